//! Edits `study.toml` and keeps its comments. A setting is named by a path such as `questions.2.prompt`.

use crate::error::{Error, Result};
use orbital_app::definition::{Files, MAIN_FILE};
use std::ops::Range;
use toml_edit::{DocumentMut, InlineTable, Item, RawString, Table, TableLike, Value};

#[derive(Clone)]
pub struct Document(DocumentMut);

/// A heading with the comments right above it, and all up to the next.
struct Block {
    start: usize,
    /// The first key of the heading, and whether it is the only one.
    section: String,
    is_top: bool,
}

fn tangled() -> Error {
    Error::Invalid("This cannot be changed in a form as study.toml is written. Please use the text editor.".into())
}

/// Keys take any letter case.
fn spelling(table: &dyn TableLike, key: &str) -> String {
    table.iter().map(|(name, _)| name).find(|name| name.eq_ignore_ascii_case(key)).unwrap_or(key).to_owned()
}

fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('.').unwrap_or(("", path))
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.value().clone(),
        Value::Integer(number) => number.value().to_string(),
        other => other.clone().decorated("", "").to_string(),
    }
}

impl Document {
    /// `None` if its syntax is broken.
    pub fn of(files: &Files) -> Option<Self> {
        files.text(MAIN_FILE).ok()?.parse().ok().map(Self)
    }

    pub fn put(&self, files: &mut Files) {
        let source = self.0.to_string();
        if files.text(MAIN_FILE).ok().as_ref() != Some(&source) {
            files.sources.insert(MAIN_FILE.to_owned(), source.into_bytes());
        }
    }

    fn reread(&mut self, source: &str) -> Result<()> {
        self.0 = source.parse().map_err(|_| tangled())?;
        Ok(())
    }

    fn item(&self, path: &str) -> Option<&Item> {
        path.split_terminator('.').try_fold(self.0.as_item(), |item, part| match part.parse::<usize>() {
            Ok(index) => item.get(index),
            Err(_) => item.as_table_like().and_then(|table| table.get(&spelling(table, part))),
        })
    }

    fn item_mut(&mut self, path: &str) -> Option<&mut Item> {
        path.split_terminator('.').try_fold(self.0.as_item_mut(), |item, part| match part.parse::<usize>() {
            Ok(index) => item.get_mut(index),
            Err(_) => {
                let key = spelling(item.as_table_like()?, part);
                item.as_table_like_mut()?.get_mut(&key)
            }
        })
    }

    pub fn has(&self, path: &str) -> bool {
        self.item(path).is_some()
    }

    /// Whether the study has orbital trials.
    pub fn is_orbital(&self) -> bool {
        self.has("design") || self.has("point_sets") || !self.has("trial_sets")
    }

    /// A value as a list of plain texts. A single one counts as a list of one.
    pub fn texts(&self, path: &str) -> Option<Vec<String>> {
        let value = self.item(path)?.as_value()?;
        Some(value.as_array().map_or_else(|| vec![plain(value)], |values| values.iter().map(plain).collect()))
    }

    /// Empty if it is not set.
    pub fn text(&self, path: &str) -> String {
        self.texts(path).unwrap_or_default().join(", ").replace('\n', " ").trim().to_owned()
    }

    /// One key of each entry of a list.
    pub fn column(&self, list: &str, key: &str) -> Vec<String> {
        let entries = (0..).take_while(|index| self.has(&format!("{list}.{index}")));
        entries.map(|index: usize| self.text(&format!("{list}.{index}.{key}"))).collect()
    }

    pub fn set(&mut self, path: &str, value: impl Into<Value>) -> Result<()> {
        let ((parent, key), mut value) = (split(path), value.into());
        self.make_table(parent)?;
        let item = self.item_mut(parent).ok_or_else(tangled)?;
        let table = item.as_table_like_mut().ok_or_else(tangled)?;
        let key = spelling(table, key);
        if let Some(Item::Value(old)) = table.get_mut(&key) {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        } else {
            table.insert(&key, Item::Value(value));
            if let Some(inline) = item.as_inline_table_mut().filter(|inline| !inline.to_string().contains('\n')) {
                inline.fmt();
            }
        }
        self.reread(&self.0.to_string())
    }

    /// A setting with a comment becomes a comment itself, so that the two stay together.
    pub fn unset(&mut self, path: &str) -> Result<()> {
        let (parent, key) = split(path);
        let Some(item) = self.item_mut(parent) else { return Ok(()) };
        let is_inline = item.is_inline_table();
        let table = item.as_table_like_mut().ok_or_else(tangled)?;
        let key = spelling(table, key);
        let Some((mut name, item)) = table.get_key_value_mut(&key) else { return Ok(()) };
        let raw = |raw: Option<&RawString>| raw.and_then(RawString::as_str).unwrap_or_default().to_owned();
        let above = raw(name.leaf_decor().prefix());
        let beside = raw(item.as_value().and_then(|value| value.decor().suffix()));
        match item.as_value_mut() {
            Some(value) if !is_inline && (above.contains('#') || beside.contains('#')) => {
                name.leaf_decor_mut().set_prefix(above + "# ");
                if value.to_string().contains('\n') {
                    *value = Value::from("…").decorated(" ", beside);
                }
            }
            _ => {
                table.remove(&key);
            }
        }
        // A table inside an entry, such as a staircase, means something by being there.
        if table.is_empty() && parent.matches('.').count() > 1 {
            return self.unset(parent);
        }
        self.reread(&self.0.to_string())
    }

    pub fn make_table(&mut self, path: &str) -> Result<()> {
        if self.has(path) {
            return Ok(());
        }
        let (parent, key) = split(path);
        self.make_table(parent)?;
        if parent.is_empty() {
            self.add_heading(key, &format!("[{key}]"))
        } else if self.0.get(parent).is_some_and(Item::is_table) {
            self.add_heading(parent, &format!("[{path}]"))
        } else {
            self.set(path, InlineTable::new())
        }
    }

    /// Appends an empty entry to a list, and gives its index.
    pub fn add_entry(&mut self, list: &str) -> Result<usize> {
        // Without the heading, a first set of one's own would put an end to the orbital trials.
        if list == "trial_sets" && self.is_orbital() {
            self.make_table("design")?;
        }
        self.give_headings(list)?;
        let (index, name) = (self.column(list, "").len(), spelling(self.0.as_table(), list));
        self.add_heading(list, &format!("[[{name}]]"))?;
        Ok(index)
    }

    /// Whole lines of comment stay.
    pub fn remove_entry(&mut self, list: &str, index: usize) -> Result<()> {
        let was_orbital = self.is_orbital();
        self.give_headings(list)?;
        let mut source = self.0.to_string();
        let extent = extent(&source, list, index)?;
        let lines = source[extent.clone()].lines().filter(|line| line.trim().is_empty() || line.starts_with('#'));
        let comments = lines.collect::<Vec<_>>().join("\n").trim().to_owned();
        source.replace_range(extent, &if comments.is_empty() { comments } else { comments + "\n\n" });
        self.reread(&source)?;
        match (was_orbital, self.is_orbital()) {
            (false, true) => self.set("trial_sets", toml_edit::Array::new()),
            _ => Ok(()),
        }
    }

    /// Swaps an entry with the one before it.
    pub fn move_up(&mut self, list: &str, index: usize) -> Result<()> {
        self.give_headings(list)?;
        let mut source = self.0.to_string();
        let first = extent(&source, list, index.checked_sub(1).ok_or_else(tangled)?)?;
        let second = extent(&source, list, index)?;
        let [upper, lower] = [&first, &second].map(|range| format!("{}\n\n", source[range.clone()].trim_end()));
        source.replace_range(second, &upper);
        source.replace_range(first, &lower);
        self.reread(&source)
    }

    /// Rewrites a list that stands on one line with a heading for each entry.
    fn give_headings(&mut self, list: &str) -> Result<()> {
        let Some(item) = self.item(list).filter(|item| item.is_array()).cloned() else { return Ok(()) };
        self.unset(list)?;
        for entry in item.as_array().into_iter().flatten() {
            let index = self.column(list, "").len();
            self.add_heading(list, &format!("[[{list}]]"))?;
            for (key, value) in entry.as_inline_table().ok_or_else(tangled)? {
                self.set(&format!("{list}.{index}.{key}"), value.clone().decorated(" ", ""))?;
            }
        }
        Ok(())
    }

    /// After the last block of its section, or else before the long `[strings]`. It is done in the text,
    /// since toml_edit would put it between a section and the commented settings at that section's end.
    fn add_heading(&mut self, section: &str, heading: &str) -> Result<()> {
        let source = self.0.to_string();
        let blocks = blocks(&source)?;
        let own = blocks.iter().rposition(|block| block.section == section).map(|last| last + 1);
        let next = own.or_else(|| blocks.iter().position(|block| block.section == "strings"));
        let (before, after) =
            source.split_at(next.and_then(|next| blocks.get(next)).map_or(source.len(), |next| next.start));
        self.reread(&format!("{}\n\n{heading}\n{}{after}", before.trim_end(), if after.is_empty() { "" } else { "\n" }))
    }
}

fn blocks(source: &str) -> Result<Vec<Block>> {
    fn walk(source: &str, table: &Table, section: Option<&str>, found: &mut Vec<Block>) {
        for (key, item) in table {
            for inner in item.as_table().into_iter().chain(item.as_array_of_tables().into_iter().flatten()) {
                if let Some(span) = inner.span().filter(|_| !inner.is_implicit() && !inner.is_dotted()) {
                    let line = source[..span.start].rfind('\n').map_or(0, |end| end + 1);
                    let above = source[..line].split_inclusive('\n').rev().take_while(|line| line.starts_with('#'));
                    let start = line - above.map(str::len).sum::<usize>();
                    found.push(Block {
                        start,
                        section: section.unwrap_or(key).to_lowercase(),
                        is_top: section.is_none(),
                    });
                }
                walk(source, inner, section.or(Some(key)), found);
            }
        }
    }
    let mut found = Vec::new();
    walk(source, toml_edit::Document::parse(source).map_err(|_| tangled())?.as_table(), None, &mut found);
    found.sort_by_key(|block| block.start);
    Ok(found)
}

/// The text of one entry of a list, with the tables inside it.
fn extent(source: &str, list: &str, index: usize) -> Result<Range<usize>> {
    let blocks = blocks(source)?;
    let start =
        blocks.iter().filter(|block| block.section == list && block.is_top).nth(index).ok_or_else(tangled)?.start;
    let next = blocks.iter().find(|block| block.start > start && (block.section != list || block.is_top));
    Ok(start..next.map_or(source.len(), |next| next.start))
}
