//! The ways to respond. Each is a module here and one of the same name in `script/respond`.

mod choice;
mod click;
mod multi;
mod number;
mod slider;
mod way;

pub use click::Click;
pub(crate) use way::Row;
pub use way::{Aim, Way};

use crate::reading::table::{Table, word};
use serde::{Deserialize, Serialize};

macro_rules! ways {
    ($($name:literal => $way:ident in $module:ident),+ $(,)?) => {
        /// A way to respond, with its settings.
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[serde(tag = "response")]
        pub enum Response {
            $(#[serde(rename = $name)] $way($module::$way)),+
        }

        /// Each way's name and the source of its script.
        pub const SCRIPTS: &[(&str, &str)] = &[$(($name, include_str!(concat!("../../script/respond/", $name, ".js")))),+];

        impl Response {
            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$way(_) => $name),+
                }
            }

            pub fn way(&self) -> &dyn Way {
                match self {
                    $(Self::$way(way) => way),+
                }
            }

            /// From a set's `response` and the keys of that way.
            pub(crate) fn read(set: &Table) -> Option<Self> {
                set.require("response", "\"choice\"");
                let name = set.value("response", word(&[$($name),+]));
                let keys = [$(($name, $module::KEYS)),+];
                let own = keys.iter().find(|(way, _)| Some(*way) == name).map_or(&[][..], |(_, keys)| keys);
                let others: std::collections::BTreeSet<_> = keys.iter().flat_map(|(_, keys)| *keys).filter(|key| !own.contains(key)).collect();
                for key in others.into_iter().filter(|key| set.get(key).is_some()) {
                    if let Some(name) = name {
                        let remedy = format!("Remove it. This response takes: {}.", own.join(", "));
                        set.reject(key, format!("a {name} response has no `{key}`"), remedy);
                    }
                }
                match name? {
                    $($name => Some(Self::$way($module::read(set))),)+
                    _ => None,
                }
            }
        }
    };
}

ways! {
    "click" => Click in click,
    "choice" => Single in choice,
    "multi" => Multi in multi,
    "number" => Number in number,
    "slider" => Slider in slider,
}
