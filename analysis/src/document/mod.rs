//! A report as plain text, figures and tables, and the files that are written from it.
//!
//! Nothing in a [`Document`] is markup. Each writer escapes all of it for its own format.

mod csv;
mod files;
pub mod format;
mod html;
mod latex;
pub mod table;

pub use table::{Cell, Table};

use crate::levels::Kind;

pub struct Document {
    pub title: String,
    pub subtitle: String,
    pub kind: Kind,
    pub blocks: Vec<Block>,
}

pub enum Block {
    Section(String),
    Heading(String),
    Paragraph(String),
    Caution(String),
    Finding(Finding),
    Figure(Figure),
    Table(Table),
    /// A table of (who, what they wrote), shown as quotations.
    Quotes(Table),
    /// Sentences for an author to copy.
    Passage(String),
    /// Pictures side by side, with one caption.
    Pictures(Vec<Picture>, String),
    /// A file beside the report, which the page does not show.
    Attachment {
        name: &'static str,
        content: String,
    },
}

/// An image file that the page embeds as it is.
pub struct Picture {
    pub description: String,
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

/// A hypothesis with its verdict.
pub struct Finding {
    pub claim: String,
    /// One lower-case word, which is also the name of its style.
    pub verdict: &'static str,
    /// Follows the verdict: what limits it.
    pub qualifier: Option<String>,
    pub summary: String,
    pub evidence: String,
}

pub struct Figure {
    /// The file's name without its extension.
    pub name: String,
    pub caption: String,
    pub drawing: Drawing,
}

/// A figure for the page and for a paper.
pub struct Drawing {
    pub svg: String,
    pub pdf: Vec<u8>,
    /// Texts that the PDF has in Latin letters, because no font has theirs.
    pub transcribed: Vec<String>,
}

impl Document {
    pub fn section(&mut self, title: impl Into<String>) {
        self.blocks.push(Block::Section(title.into()));
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    pub fn caution(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Caution(text.into()));
    }

    pub fn figure(&mut self, name: impl Into<String>, caption: impl Into<String>, drawing: Drawing) {
        let name = name.into();
        let caution = drawing.transcribed.first().map(|text| {
            format!(
                "In figures/{name}.pdf, “{text}” is written in Latin letters, since no installed font has its own. \
                 Install one, such as Noto Sans for that script, and make the report again."
            )
        });
        self.blocks.push(Block::Figure(Figure { name, caption: caption.into(), drawing }));
        self.blocks.extend(caution.map(Block::Caution));
    }

    /// Adds the table unless it has no rows.
    pub fn table(&mut self, table: Table) {
        if !table.rows.is_empty() {
            self.blocks.push(Block::Table(table));
        }
    }
}
