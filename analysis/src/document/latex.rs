//! A table as LaTeX, for the packages `booktabs` and `longtable`.

use super::{Cell, Table};
use crate::levels::Kind;

/// A text column with more characters than this in a cell wraps.
const WRAP_AT: usize = 40;

pub fn render(table: &Table, kind: Kind) -> String {
    let notes = table.notes();
    let columns = table.shown_columns();
    let span = |width: &str, text: String| format!("\\multicolumn{{{}}}{{{width}}}{{{text}}} \\\\", columns.len());
    let alignment: String = columns.clone().map(|column| alignment(table, column)).collect();
    let header: Vec<_> = table.columns[columns.clone()].iter().map(|name| stacked(name)).collect();
    let header = format!("\\toprule\n{} \\\\\n\\midrule", header.join(" & "));
    let mark = kind.mark().map(|mark| format!("\\textbf{{{mark}.}} ")).unwrap_or_default();

    let mut lines = vec![
        "% Needs \\usepackage{booktabs,longtable}.".to_owned(),
        "\\begingroup\\scriptsize\\setlength{\\tabcolsep}{3pt}".to_owned(),
        format!("\\begin{{longtable}}{{{alignment}}}"),
        format!("\\caption{{{mark}{}}}\\label{{tab:{}}} \\\\", escape(&table.caption), table.name),
        format!("{header}\n\\endfirsthead\n{header}\n\\endhead"),
    ];
    for (heading, rows) in table.groups() {
        lines.extend(heading.map(|heading| {
            let width = if heading.chars().count() > WRAP_AT { "p{0.6\\linewidth}" } else { "l" };
            span(width, format!("\\emph{{{}}}", escape(&heading))) + "*"
        }));
        for row in rows {
            let cells: Vec<_> = row[columns.clone()].iter().map(|cell| render_cell(cell, &notes)).collect();
            lines.push(format!("{} \\\\", cells.join(" & ")));
        }
    }
    lines.push("\\bottomrule\\addlinespace".to_owned());
    lines.extend(
        notes.iter().map(|(letter, note)| span("l", format!("\\textsuperscript{{{letter}}} {}", escape(note)))),
    );
    lines.push("\\end{longtable}\n\\endgroup\n".to_owned());
    lines.join("\n")
}

fn alignment(table: &Table, column: usize) -> &'static str {
    if !table.is_text(column) {
        "r"
    } else if table.column(column).any(|cell| cell.display().0.chars().count() > WRAP_AT) {
        "p{0.4\\linewidth}"
    } else {
        "l"
    }
}

/// A long heading on two lines, broken before its unit or at its last space.
fn stacked(heading: &str) -> String {
    match heading.find(" (").or_else(|| heading.rfind(' ')).filter(|_| heading.len() > 10) {
        Some(at) => format!("\\shortstack{{{} \\\\ {}}}", escape(&heading[..at]), escape(&heading[at + 1..])),
        None => escape(heading),
    }
}

fn render_cell(cell: &Cell, notes: &[(char, String)]) -> String {
    let (value, interval) = cell.display();
    let mut text = escape(&interval.map_or(value.clone(), |interval| format!("{value} {interval}")));
    if cell.is_significant() {
        text = format!("\\textbf{{{text}}}");
    }
    text.extend(cell.note_letter(notes).map(|letter| format!("\\textsuperscript{{{letter}}}")));
    text
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            // After `\\` these would start its optional argument or starred form.
            '[' | '*' if escaped.is_empty() => escaped.extend(['{', c, '}']),
            _ if c.is_control() => escaped.push(' '),
            _ => match command(c) {
                Some(command) => escaped.push_str(command),
                None => escaped.push(c),
            },
        }
    }
    escaped
}

fn command(c: char) -> Option<&'static str> {
    Some(match c {
        '\\' => "\\textbackslash{}",
        '~' => "\\textasciitilde{}",
        '^' => "\\textasciicircum{}",
        '<' => "\\textless{}",
        '>' => "\\textgreater{}",
        '|' => "\\textbar{}",
        '\u{a0}' => "~",
        '−' => "$-$",
        '±' => "$\\pm$",
        '×' => "$\\times$",
        'α' => "$\\alpha$",
        'ρ' => "$\\rho$",
        'χ' => "$\\chi$",
        '²' => "$^2$",
        _ => return None,
    })
}
