//! JSON as programs write it: keys in their order, several values in a row, and Python's `NaN`.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Serialize, Serializer};

use crate::Source;
use crate::error::{Error, Result};

/// Unlike `serde_json::Value`, it keeps an object's keys in the file's order.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Null,
    Truth(bool),
    Number(serde_json::Number),
    Text(String),
    List(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl Value {
    /// An object's member, whatever the letter case of its key.
    pub fn member(&self, key: &str) -> Option<&Self> {
        self.members().iter().find(|(name, _)| name.trim().eq_ignore_ascii_case(key)).map(|(_, value)| value)
    }

    /// Empty unless this is an object.
    pub fn members(&self) -> &[(String, Self)] {
        if let Self::Object(members) = self { members } else { &[] }
    }

    pub fn list(&self) -> Option<&[Self]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    /// The value as the text of a cell.
    pub fn cell(&self) -> Cow<'_, str> {
        match self {
            Self::Null => "".into(),
            Self::Text(text) => text.into(),
            other => serde_json::to_string(other).unwrap_or_default().into(),
        }
    }

    /// An object's cells under their keys. Those of an inner object are called `outer.inner`.
    pub fn cells(&self) -> Vec<(Cow<'_, str>, Cow<'_, str>)> {
        /// Longer keys are not joined, since each inner key would repeat them.
        const LONGEST_KEY: usize = 100;
        let mut cells = Vec::new();
        for (key, value) in self.members() {
            if matches!(value, Self::Object(_)) && key.len() <= LONGEST_KEY {
                cells.extend(value.cells().into_iter().map(|(inner, cell)| (format!("{key}.{inner}").into(), cell)));
            } else {
                cells.push((key.into(), value.cell()));
            }
        }
        cells
    }
}

/// The values that follow each other in a file: usually one, or one on each line.
pub fn values(source: &Source) -> Result<Vec<Value>> {
    let text = standardised(source.whole_text()?);
    serde_json::Deserializer::from_str(&text).into_iter().map(|value| value.map_err(|e| invalid(source, &e))).collect()
}

pub(crate) fn invalid(source: &Source, error: &serde_json::Error) -> Error {
    let cause = error.to_string();
    let cause = cause.split(" at line ").next().unwrap_or_default();
    let place = format!("line {}, column {}", error.line(), error.column());
    Error::new(source, place, format!("this is not valid JSON: {cause}"))
}

/// Quotes `NaN` and `Infinity`, which JSON lacks, and drops the record separators of RFC 7464.
pub(crate) fn standardised(text: String) -> String {
    if !(text.contains("NaN") || text.contains("Infinity") || text.contains('\u{1e}')) {
        return text;
    }
    let mut result = String::with_capacity(text.len());
    let (mut rest, mut in_string, mut escaped) = (text.as_str(), false, false);
    while let Some(letter) = rest.chars().next() {
        let word = ["NaN", "Infinity", "-Infinity"].into_iter().find(|word| !in_string && rest.starts_with(word));
        match word {
            Some(word) => result.extend(["\"", word, "\""]),
            None => result.push(if letter == '\u{1e}' { ' ' } else { letter }),
        }
        in_string ^= letter == '"' && !escaped;
        escaped = letter == '\\' && !escaped;
        rest = &rest[word.map_or(letter.len_utf8(), str::len)..];
    }
    result
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Truth(truth) => truth.serialize(serializer),
            Self::Number(number) => number.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::List(items) => items.serialize(serializer),
            Self::Object(members) => serializer.collect_map(members.iter().map(|(key, value)| (key, value))),
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(AnyValue)
    }
}

struct AnyValue;

type Visited<E> = std::result::Result<Value, E>;

impl<'de> Visitor<'de> for AnyValue {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Visited<E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, truth: bool) -> Visited<E> {
        Ok(Value::Truth(truth))
    }

    fn visit_i64<E>(self, number: i64) -> Visited<E> {
        Ok(Value::Number(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Visited<E> {
        Ok(Value::Number(number.into()))
    }

    fn visit_f64<E>(self, number: f64) -> Visited<E> {
        Ok(serde_json::Number::from_f64(number).map_or(Value::Null, Value::Number))
    }

    fn visit_str<E>(self, text: &str) -> Visited<E> {
        Ok(Value::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Visited<A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<std::result::Result<_, _>>().map(Value::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Visited<A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect::<std::result::Result<_, _>>().map(Value::Object)
    }
}
