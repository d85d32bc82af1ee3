//! What the user says about a file, and how messages tell them what else they can say.

use crate::draw::text;

/// The largest file that is read, in bytes. It holds for a packed file's content as well.
pub const MAX_FILE_BYTES: usize = 16 << 20;

/// Names what a file does not make plain. Columns are matched without regard to case; in GeoJSON
/// they are properties. The two numbers of a geometry, or of a column that holds both coordinates,
/// are called `geometry.x` and `geometry.y`, or `COLUMN.x` and `COLUMN.y`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// The column with the labels' texts.
    pub name: Option<String>,
    /// The column with latitudes. If `lon` names the same, it holds "latitude, longitude".
    pub lat: Option<String>,
    /// The column with longitudes.
    pub lon: Option<String>,
    /// The column with plane coordinates that grow to the right.
    pub x: Option<String>,
    /// The column with plane coordinates that grow upwards.
    pub y: Option<String>,
    /// The column with the labels' relative lengths. With `none` or an empty name, a map's labels
    /// follow their texts.
    pub size: Option<String>,
    /// The encoding of a file without a byte-order mark, such as `windows-1251`.
    pub encoding: Option<String>,
}

/// What messages call the fields of [`ReadOptions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Naming {
    /// The command's flags, such as `--name`.
    Flags,
    /// The settings of a definition's point set, such as `name_column`.
    Settings,
}

impl Naming {
    /// An option, given by the name of its field.
    pub(super) fn option(self, field: &str) -> String {
        match (self, field) {
            (Self::Flags, _) => format!("--{field}"),
            (Self::Settings, "name" | "size") => format!("{field}_column"),
            (Self::Settings, _) => field.to_owned(),
        }
    }

    /// Options with their values, as they can be pasted.
    pub(super) fn set(self, values: &[(&str, &str)]) -> String {
        let one = |&(field, value): &(&str, &str)| {
            let (option, value) = (self.option(field), text::tidy(&value.chars().take(200).collect::<String>()));
            let is_word = value.starts_with(char::is_alphanumeric)
                && value.chars().all(|c| c.is_alphanumeric() || "._-".contains(c));
            match self {
                Self::Flags if is_word => format!("{option} {value}"),
                Self::Flags if value.contains(['"', '$', '`', '\\', '!']) => {
                    format!("{option} '{}'", value.replace('\'', "'\\''"))
                }
                Self::Flags => format!("{option} \"{value}\""),
                Self::Settings => format!("{option} = {}", serde_json::Value::from(value)),
            }
        };
        values.iter().map(one).collect::<Vec<_>>().join(if self == Self::Flags { " " } else { " and " })
    }
}

/// The reading of one file.
pub(super) struct Reading<'a> {
    pub options: &'a ReadOptions,
    pub naming: Naming,
    pub warnings: Vec<String>,
}

impl Reading<'_> {
    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// Tells what happened to some rows, if there are any.
    pub fn warn_of(&mut self, what: &str, rows: &[impl AsRef<str>]) {
        if !rows.is_empty() {
            self.warn(format!("{what}: {}.", text::list(rows)));
        }
    }
}
