//! A setting as a form shows and sends it, which is always one text, and its way back into the files.

use super::document::Document;
use super::forms::{Choices, Field, Input, Spot};
use crate::error::Result;
use orbital_app::definition::{Files, default_text, is_safe_path};
use orbital_app::picture::is_picture;
use orbital_app::questionnaire::Fields;
use std::collections::BTreeSet;
use toml_edit::{Array, Value};

/// The path of the file that a setting names, as the draft holds it.
pub fn named_file(files: &Files, document: &Document, path: &str) -> String {
    let written = document.text(path).replace('\\', "/");
    let written = written.trim_start_matches("./");
    files.spelling(written).unwrap_or(written).to_owned()
}

pub fn stored(files: &Files, document: &Document, spot: Spot, field: &Field) -> String {
    let path = spot.path(field.key);
    let Some(texts) = document.texts(&path) else {
        return match field.input {
            Input::Prose => default_text(path.strip_prefix("texts.").unwrap_or_default(), document.is_orbital()),
            Input::Line | Input::Number => "",
            _ => field.usual,
        }
        .trim_end()
        .to_owned();
    };
    let lines = || texts.iter().map(|text| text.replace('\n', " ").trim().to_owned()).collect::<Vec<_>>().join("\n");
    match field.input {
        Input::Prose => files.text(&named_file(files, document, &path)).unwrap_or_default().trim_end().to_owned(),
        Input::One(Choices::Fixed(_)) | Input::Many(Choices::Fixed(_)) => lines().to_lowercase(),
        Input::Many(_) | Input::Lines => lines(),
        Input::Span => texts.join(" to "),
        _ => document.text(&path),
    }
}

pub fn typed(form: &Fields, field: &Field) -> String {
    let sent = form.get(field.key).map_or("", String::as_str);
    match field.input {
        Input::Flag => form.contains_key(field.key).to_string(),
        // A box is called `key:value`, and sends its place in the form.
        Input::Many(_) => {
            let ticked = form.iter().filter_map(|(name, place)| {
                Some((place.parse::<usize>().ok()?, name.strip_prefix(field.key)?.strip_prefix(':')?))
            });
            ticked.collect::<BTreeSet<_>>().into_iter().map(|(_, value)| value).collect::<Vec<_>>().join("\n")
        }
        Input::Lines => sent.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n"),
        Input::Prose => sent.replace("\r\n", "\n").trim_end().to_owned(),
        _ => sent.trim().to_owned(),
    }
}

pub fn same(field: &Field, a: &str, b: &str) -> bool {
    a == b || matches!(field.input, Input::Many(_)) && a.lines().collect::<BTreeSet<_>>() == b.lines().collect()
}

/// What is no number is kept as it was typed, for the check to object to. `1,000` could be either of two.
fn number(typed: &str) -> Value {
    let is_decimal = typed.split_once(',').is_some_and(|(whole, rest)| whole == "0" || rest.len() != 3);
    let plain = if is_decimal { typed.replace(',', ".") } else { typed.to_owned() };
    match (plain.parse::<i64>(), plain.parse::<f64>()) {
        (Ok(whole), _) => whole.into(),
        (_, Ok(real)) if real.is_finite() => real.into(),
        _ => typed.into(),
    }
}

/// A long list gets a line for each entry.
pub fn list(values: impl IntoIterator<Item = impl Into<Value>>) -> Value {
    let mut array: Array = values.into_iter().collect();
    if array.to_string().len() > 100 {
        array.iter_mut().for_each(|value| value.decor_mut().set_prefix("\n  "));
        array.set_trailing("\n");
        array.set_trailing_comma(true);
    }
    array.into()
}

/// The first of `stem.ending`, `stem-2.ending` and so on that is free.
pub fn free_path(files: &Files, stem: &str, ending: &str) -> String {
    let mut path = format!("{stem}.{ending}");
    for number in 2.. {
        if files.spelling(&path).is_none() {
            break;
        }
        path = format!("{stem}-{number}.{ending}");
    }
    path
}

pub fn write(files: &mut Files, document: &mut Document, spot: Spot, field: &Field, typed: &str) -> Result<()> {
    let path = spot.path(field.key);
    let numbers = |text: &str| -> Vec<Value> { text.split_whitespace().map(number).collect() };
    let value = match field.input {
        Input::Prose => {
            let mut file = named_file(files, document, &path);
            if !is_safe_path(&file) || is_picture(&file) {
                file = free_path(files, &format!("texts/{}", field.key.trim_start_matches("texts.")), "md");
                document.set(&path, file.as_str())?;
            }
            files.sources.insert(file, format!("{typed}\n").into_bytes());
            return Ok(());
        }
        Input::Many(_) | Input::Numbers if typed.is_empty() && !field.usual.is_empty() => Array::new().into(),
        _ if typed.is_empty() => return document.unset(&path),
        Input::Flag | Input::One(Choices::Fixed(_)) => typed.parse::<bool>().map_or(Value::from(typed), Value::from),
        Input::Line | Input::Suggested(_) | Input::One(_) => Value::from(typed),
        Input::Number => number(typed),
        Input::Numbers => list(numbers(&typed.replace([',', ';'], " "))),
        Input::Span => match &numbers(&typed.replace("to", " ").replace(", ", " ").replace(['-', '–'], " "))[..] {
            [one] => one.clone(),
            several => list(several.to_vec()),
        },
        Input::Many(_) | Input::Lines => list(typed.lines()),
    };
    document.set(&path, value)
}
