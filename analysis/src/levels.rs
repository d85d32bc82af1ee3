//! Enums that are words: their keys in files and their names in prose.

pub trait Level: Copy + 'static {
    const ALL: &'static [Self];
    /// The spelling in CSV and JSON. `Display` gives the name for people.
    fn key(self) -> &'static str;
}

macro_rules! levels {
    ($(#[$doc:meta])* $name:ident { $($level:ident = $key:literal, $label:literal;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize, serde::Serialize)]
        pub enum $name {
            $(#[serde(rename = $key)] $level,)+
        }

        impl $crate::levels::Level for $name {
            const ALL: &'static [Self] = &[$(Self::$level),+];

            fn key(self) -> &'static str {
                match self {
                    $(Self::$level => $key,)+
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str(match self {
                    $(Self::$level => $label,)+
                })
            }
        }
    };
}
pub(crate) use levels;

levels!(
    /// Where data come from.
    Kind {
        Live = "live", "live";
        Pilot = "pilot", "pilot";
        Simulated = "simulated", "simulated";
    }
);

impl Kind {
    /// The words that every page, figure and table of such data carries.
    pub fn mark(self) -> Option<&'static str> {
        match self {
            Self::Live => None,
            Self::Pilot => Some("Pilot data"),
            Self::Simulated => Some("Simulated data"),
        }
    }
}

levels!(Status {
    Finished = "finished", "finished";
    Unfinished = "unfinished", "unfinished";
});
