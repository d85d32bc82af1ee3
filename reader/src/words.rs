//! Enums that are written as one word in files, in the database and on the command line.

/// Declares a fieldless enum with `ALL`, `as_str`, `Display`, `FromStr` and serde by its words.
/// The calling crate must depend on serde.
///
/// `Variant = "word" as "Name"` is displayed as `Name`. Parsing fails with a `String`, unless the
/// enum's name is followed by `, ErrorType = |text, words| error`.
///
/// ```
/// orbital_reader::words!(Hand { Left = "l" as "left hand", Right = "r" });
/// assert_eq!(" L".parse(), Ok(Hand::Left));
/// assert_eq!(Hand::ALL.map(|hand| hand.to_string()), ["left hand", "r"]);
/// assert_eq!("x".parse::<Hand>(), Err("use one of: l, r".to_owned()));
/// ```
#[macro_export]
macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($variants:tt)+ }) => {
        $crate::words! { $(#[$doc])* $name, String = |_, words| format!("use one of: {words}"), { $($variants)+ } }

        impl TryFrom<String> for $name {
            type Error = String;

            fn try_from(word: String) -> ::std::result::Result<Self, String> {
                word.parse()
            }
        }
    };
    ($(#[$doc:meta])* $name:ident, $error:ty = $refuse:expr, {
        $($(#[$each:meta])* $variant:ident = $word:literal $(as $label:literal)?),+ $(,)?
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, ::serde::Serialize, ::serde::Deserialize)]
        pub enum $name {
            $($(#[$each])* #[serde(rename = $word)] $variant),+
        }

        impl $name {
            /// Every value, in ascending order.
            pub const ALL: [Self; [$($word),+].len()] = [$(Self::$variant),+];

            /// The word that stands for this value in files.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $word),+
                }
            }
        }

        impl ::std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                formatter.pad(match self {
                    $(Self::$variant => [$($label,)? $word][0]),+
                })
            }
        }

        impl ::std::str::FromStr for $name {
            type Err = $error;

            fn from_str(text: &str) -> ::std::result::Result<Self, $error> {
                let refuse: fn(&str, &str) -> $error = $refuse;
                let found = Self::ALL.into_iter().find(|each| each.as_str().eq_ignore_ascii_case(text.trim()));
                found.ok_or_else(|| refuse(text, &[$($word),+].join(", ")))
            }
        }
    };
}
