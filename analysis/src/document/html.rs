//! A document as one HTML file without scripts or requests.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::{Block, Cell, Document, Finding, Picture, Table};

const STYLE: &str = include_str!("report.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
/// Longer tables may break across printed pages.
const ROWS_KEPT_TOGETHER: usize = 14;

pub fn render(document: &Document) -> String {
    let (title, subtitle) = (escape(&document.title), escape(&document.subtitle));
    let mark = document.kind.mark();
    let banner = mark.map(|mark| format!("<p class=\"mark\">{mark}</p>\n")).unwrap_or_default();
    let page_mark = mark.map(|mark| format!("@page {{ @top-right {{ content: \"{mark}\"; }} }}\n")).unwrap_or_default();
    let prefix = mark.map(|mark| format!("{mark}: ")).unwrap_or_default();
    let (mut contents, mut body) = (String::new(), String::new());
    let (mut figures, mut tables) = (0, 0);
    for block in &document.blocks {
        body += &match block {
            Block::Section(title) => {
                let (id, title) = (escape(&title.to_lowercase().replace(' ', "-")), escape(title));
                contents += &format!("<a href=\"#{id}\">{title}</a>\n");
                format!("<h2 id=\"{id}\">{title}</h2>\n")
            }
            Block::Heading(text) => format!("<h3>{}</h3>\n", escape(text)),
            Block::Paragraph(text) => format!("<p>{}</p>\n", escape(text)),
            Block::Caution(text) => format!("<p class=\"caution\">{}</p>\n", escape(text)),
            Block::Finding(finding) => render_finding(finding),
            Block::Figure(figure) => {
                figures += 1;
                let caption = escape(&figure.caption);
                format!(
                    "<figure>\n<div class=\"scroll\" role=\"img\" \
                     aria-label=\"{caption}\">{}</div>\n<figcaption><b>Figure {figures}.</b> \
                     {caption}</figcaption>\n</figure>\n",
                    figure.drawing.svg
                )
            }
            Block::Table(table) => {
                tables += 1;
                render_table(table, tables)
            }
            Block::Quotes(table) => table.rows.iter().map(|row| render_quote(row)).collect(),
            Block::Passage(text) => format!("<p class=\"passage\">{}</p>\n", escape(text)),
            Block::Pictures(pictures, caption) => {
                figures += 1;
                format!(
                    "<figure>\n<div class=\"pictures\">{}</div>\n<figcaption><b>Figure {figures}.</b> \
                     {}</figcaption>\n</figure>\n",
                    pictures.iter().map(render_picture).collect::<String>(),
                    escape(caption)
                )
            }
            Block::Attachment { .. } => continue,
        };
    }
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <link rel=\"icon\" href=\"data:,\">\n\
         <title>{prefix}{title}</title>\n<style>\n{STYLE}{page_mark}</style>\n</head>\n<body>\n\
         <header>\n{banner}<h1>{title}</h1>\n<p>{subtitle}</p>\n</header>\n\
         <nav aria-label=\"Contents\">\n{contents}</nav>\n<main>\n{body}</main>\n</body>\n</html>\n"
    )
}

fn render_finding(Finding { claim, verdict, qualifier, summary, evidence }: &Finding) -> String {
    format!(
        "<div class=\"finding {verdict}\">\n<h3>{} <span>{verdict}{}</span></h3>\n<p \
         class=\"summary\">{}</p>\n<p>{}</p>\n</div>\n",
        escape(claim),
        qualifier.as_ref().map(|text| format!(", {}", escape(text))).unwrap_or_default(),
        escape(summary),
        escape(evidence),
    )
}

/// As an image, an SVG can neither run scripts nor restyle the page.
fn render_picture(Picture { description, media_type, bytes }: &Picture) -> String {
    format!("<img alt=\"{}\" src=\"data:{media_type};base64,{}\">", escape(description), BASE64_STANDARD.encode(bytes))
}

fn render_quote(row: &[Cell]) -> String {
    let mut texts = row.iter().map(|cell| escape(&cell.display().0));
    let quote = texts.next_back().unwrap_or_default();
    format!(
        "<blockquote><p dir=\"auto\">{quote}</p><cite>{}</cite></blockquote>\n",
        texts.collect::<Vec<_>>().join(", ")
    )
}

fn render_table(table: &Table, number: usize) -> String {
    let notes = table.notes();
    let columns = table.shown_columns();
    let classes: Vec<_> =
        columns.clone().map(|column| if table.is_text(column) { " class=\"text\"" } else { "" }).collect();
    let long = if table.rows.len() > ROWS_KEPT_TOGETHER { " long" } else { "" };
    let caption = escape(&table.caption);
    let mut html = format!(
        "<figure class=\"table{long}\">\n<figcaption><b>Table {number}.</b> \
         {caption}</figcaption>\n<div class=\"scroll\"><table>\n<thead><tr>"
    );
    for (name, class) in table.columns[columns.clone()].iter().zip(&classes) {
        html += &format!("<th scope=\"col\"{class}>{}</th>", escape(name));
    }
    html += "</tr></thead>\n";
    for (heading, rows) in table.groups() {
        html += "<tbody>\n";
        html.extend(heading.map(|text| {
            format!("<tr><th scope=\"rowgroup\" colspan=\"{}\">{}</th></tr>\n", columns.len(), escape(&text))
        }));
        for row in rows {
            html += "<tr>";
            for (cell, class) in row[columns.clone()].iter().zip(&classes) {
                html += &format!("<td{class}>{}</td>", render_cell(cell, &notes));
            }
            html += "</tr>\n";
        }
        html += "</tbody>\n";
    }
    html += "</table></div>\n";
    html.extend(notes.iter().map(|(letter, note)| format!("<p class=\"note\"><sup>{letter}</sup> {note}</p>\n")));
    html + "</figure>\n"
}

fn render_cell(cell: &Cell, notes: &[(char, String)]) -> String {
    let (value, interval) = cell.display();
    let mut html = if cell.is_significant() { format!("<b>{}</b>", escape(&value)) } else { escape(&value) };
    html.extend(interval.map(|interval| format!(" <small>{interval}</small>")));
    html.extend(cell.note_letter(notes).map(|letter| format!("<sup>{letter}</sup>")));
    html
}

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            _ if c.is_control() && c != '\n' => escaped.push(' '),
            _ => escaped.push(c),
        }
    }
    escaped
}
