//! A table as LaTeX floats that fit a two-column paper. They need only the package `booktabs`.

mod layout;
mod text;

use super::{Cell, Table};
use crate::levels::Kind;
use layout::{COLUMN, Column, GAP, Layout, PAGE, shown};
use text::{SIZE, escape};

const LEADING: f64 = 1.2 * SIZE;
/// The lines of a float, with caption, headings and notes. The page of `article` holds 57.
const MOST_LINES: usize = 50;
/// A longer cell goes on in a further row.
const MOST_LINES_IN_CELL: usize = 20;
/// A longer caption or heading of a group is cut.
const MOST_CHARS: usize = 700;

/// A row of the source, and the lines that it takes on paper.
#[derive(Clone)]
struct Row {
    source: String,
    lines: usize,
}

pub fn render(table: &Table, kind: Kind) -> String {
    let mark = kind.mark().map(|mark| format!("\\textbf{{{mark}.}} ")).unwrap_or_default();
    let caption = cut(&table.caption, MOST_CHARS);
    let mut floats = Vec::new();
    for layout in Layout::of(table) {
        let writer = Writer { table, layout: &layout, notes: table.notes() };
        // A caption's letters are larger.
        let caption_lines = text::lines(&caption, 0.75 * if layout.spans_page { PAGE } else { COLUMN }) * 5 / 4;
        for body in writer.bodies(caption_lines + 3) {
            let caption = match floats.len() {
                0 => format!("\\caption{{{mark}{}}}\\label{{tab:{}}}", escape(&caption, 100.0), table.name),
                _ => format!("{{\\small {mark}\\tablename~\\ref{{tab:{}}}, continued.\\par}}", table.name),
            };
            floats.push(writer.float(&caption, &body));
        }
    }
    let mut source =
        "% Needs \\usepackage{booktabs}. With graphicx it also shrinks to fit a narrower page.\n".to_owned();
    if floats.iter().any(|float| float.contains(text::CHOICE)) {
        source = source + text::CHOICE_DEFINITION + "\n";
    }
    if floats.len() > 1 {
        // LaTeX keeps room for only so many waiting floats.
        source += &format!("\\extrafloats{{{}}}\n", floats.len());
    }
    source + &floats.concat()
}

fn cut(text: &str, most: usize) -> String {
    text.chars().take(most).chain(text.chars().nth(most).map(|_| '…')).collect()
}

struct Writer<'a> {
    table: &'a Table,
    layout: &'a Layout,
    notes: Vec<(char, String)>,
}

impl Writer<'_> {
    fn float(&self, caption: &str, body: &str) -> String {
        let environment = if self.layout.spans_page { "table*" } else { "table" };
        let alignment: String =
            self.layout.columns.iter().map(|column| if column.is_text { 'l' } else { 'r' }).collect();
        format!(
            "\\begin{{{environment}}}[tp]\n\\centering\n{caption}\n\\smallskip\n\
             \\fontsize{{{SIZE}}}{{{LEADING:.1}}}\\selectfont\\setlength{{\\tabcolsep}}{{{}pt}}\n\
             \\sbox0{{\\begin{{tabular}}{{@{{}}{alignment}@{{}}}}\n{body}\\end{{tabular}}}}%\n\
             \\ifdim\\wd0>\\linewidth\\ifdefined\\resizebox\\sbox0{{\\resizebox{{\\linewidth}}{{!}}{{\\usebox0}}}}\\fi\\fi\\usebox0\n\
             \\end{{{environment}}}\n",
            GAP / 2.0
        )
    }

    /// The content of each float, of which there are several if the rows do not fit a page.
    fn bodies(&self, caption_lines: usize) -> Vec<String> {
        let headings = self
            .layout
            .columns
            .iter()
            .map(|column| wrapped(&cut(&self.table.columns[column.index], 200), column, 'b', |text| text));
        let header = joined(headings.collect());
        let notes = self.notes.iter().map(|(letter, note)| {
            self.across(&format!("{letter} {note}"), |text| format!("\\textsuperscript{{{letter}}}{}", &text[1..]))
        });
        let notes: Vec<Row> = notes.collect();
        let fixed = caption_lines + header.lines + notes.iter().map(|note| note.lines).sum::<usize>();
        let mut parts: Vec<Vec<Row>> = vec![Vec::new()];
        let mut used = fixed;
        for (heading, rows) in self.table.groups() {
            let heading = heading.map(|text| self.across(&cut(&text, MOST_CHARS), |text| format!("\\emph{{{text}}}")));
            for (index, row) in rows.iter().flat_map(|cells| self.rows(cells)).enumerate() {
                let with_heading = row.lines + heading.as_ref().map_or(0, |heading| heading.lines);
                let is_full = used > fixed && used + if index == 0 { with_heading } else { row.lines } > MOST_LINES;
                if is_full {
                    parts.push(Vec::new());
                    used = fixed;
                }
                let added: Vec<Row> =
                    heading.clone().filter(|_| index == 0 || is_full).into_iter().chain([row]).collect();
                used += added.iter().map(|row| row.lines).sum::<usize>();
                parts.last_mut().into_iter().for_each(|part| part.extend(added.iter().cloned()));
            }
        }
        let source = |rows: &[Row]| rows.iter().map(|row| format!("{} \\\\\n", row.source)).collect::<String>();
        let body = |rows: &Vec<Row>| {
            format!("\\toprule\n{} \\\\\n\\midrule\n{}\\bottomrule\n{}", header.source, source(rows), source(&notes))
        };
        parts.iter().map(body).collect()
    }

    /// A row of the table, or several if a text is too long for one.
    fn rows(&self, cells: &[Cell]) -> Vec<Row> {
        let columns = &self.layout.columns;
        let pieces: Vec<Vec<String>> =
            columns.iter().map(|column| pieces(&shown(&cells[column.index]), column.width)).collect();
        let row = |index: usize| {
            let cell = |(column, pieces): (&Column, &Vec<String>)| {
                let cell = &cells[column.index];
                wrapped(pieces.get(index).map_or("", String::as_str), column, 't', |text| {
                    let letter = cell.note_letter(&self.notes).filter(|_| index == 0);
                    let text = if cell.is_significant() && index == 0 { format!("\\textbf{{{text}}}") } else { text };
                    text + &letter.map(|letter| format!("\\textsuperscript{{{letter}}}")).unwrap_or_default()
                })
            };
            joined(columns.iter().zip(&pieces).map(cell).collect())
        };
        (0..pieces.iter().map(Vec::len).max().unwrap_or(1)).map(row).collect()
    }

    /// A row of one text.
    fn across(&self, text: &str, style: impl Fn(String) -> String) -> Row {
        let room = self.layout.width().max(0.9 * COLUMN);
        let (source, lines) = boxed(text, room, "t", "\\raggedright", style);
        Row { source: format!("\\multicolumn{{{}}}{{@{{}}l@{{}}}}{{{source}}}", self.layout.columns.len()), lines }
    }
}

fn joined(cells: Vec<(String, usize)>) -> Row {
    let lines = cells.iter().map(|cell| cell.1).max().unwrap_or(1);
    Row { source: cells.into_iter().map(|cell| cell.0).collect::<Vec<_>>().join(" & "), lines }
}

/// A cell, aligned with its neighbours at its top or bottom line.
fn wrapped(text: &str, column: &Column, side: char, style: impl Fn(String) -> String) -> (String, usize) {
    boxed(text, column.width, &side.to_string(), if column.is_text { "\\raggedright" } else { "\\raggedleft" }, style)
}

fn boxed(text: &str, room: f64, side: &str, alignment: &str, style: impl Fn(String) -> String) -> (String, usize) {
    let source = style(escape(text, room));
    if text::width(text) <= room + 0.01 {
        return (source, 1);
    }
    (format!("\\parbox[{side}]{{{room:.1}pt}}{{{alignment}\\strut {source}\\strut}}"), text::lines(text, room))
}

/// The text in pieces that each fit a cell, cut between words where there are any.
fn pieces(text: &str, room: f64) -> Vec<String> {
    let most = 0.8 * room * MOST_LINES_IN_CELL as f64;
    if text::width(text) <= most {
        return vec![text.to_owned()];
    }
    let (mut pieces, mut piece, mut used) = (Vec::new(), String::new(), 0.0);
    for letter in text.chars() {
        piece.push(letter);
        used += text::width(letter.encode_utf8(&mut [0; 4]));
        if used > most || letter == ' ' && used > 0.9 * most {
            pieces.push(std::mem::take(&mut piece));
            used = 0.0;
        }
    }
    pieces.push(piece);
    pieces
}
