//! A table of trials as the console shows it: what each column is, and the rows with their pictures.

use super::columns::{Columns, Meaning, OVERRIDES, among, holds_trials};
use super::document::Document;
use super::draft::Draft;
use super::form::Unsaved;
use super::frame::wording;
use super::parts::{chooser, counted, encoded, folded, form, options, paragraph, scrolling, submit};
use super::placing::pair;
use super::values::named_file;
use crate::console::access::Desk;
use crate::console::widgets::{button, card, hidden, hint, link, notice, row, table, tabs, text};
use crate::error::Result;
use crate::http::body::parsed;
use orbital_app::definition::{Files, column_key};
use orbital_app::markup::*;
use orbital_app::picture::Picture;
use std::collections::{BTreeMap, BTreeSet};

const ROWS_ON_PAGE: usize = 40;

pub struct Sheet {
    path: String,
    /// All tables of trials, with those first that no set uses yet.
    paths: Vec<String>,
    /// The first set that uses it.
    set: Option<usize>,
    read: Result<(Columns, Vec<Meaning>), String>,
}

impl Sheet {
    pub fn is_new(&self) -> bool {
        self.set.is_none()
    }
}

/// The path of each set's table.
pub fn tables(files: &Files, document: &Document) -> Vec<String> {
    let sets = 0..document.column("trial_sets", "file").len();
    sets.map(|set| named_file(files, document, &format!("trial_sets.{set}.file"))).collect()
}

/// The picture that each of these cells means, or will once its table is in use.
pub fn pictures<'a>(files: &'a Files, cells: &[&'a str]) -> BTreeMap<&'a str, &'a Picture> {
    let meant = pair(files.pictures.keys().map(String::as_str), cells.iter().copied(), true);
    let mut found: BTreeMap<_, _> =
        meant.into_iter().filter_map(|(path, cell)| Some((cell, files.pictures.get(path)?))).collect();
    for cell in cells {
        if !found.contains_key(cell) {
            found
                .extend(files.spelling(cell).and_then(|path| files.pictures.get(path)).map(|picture| (*cell, picture)));
        }
    }
    found
}

/// The table that the address names, or else the first.
pub async fn open(desk: &Desk, draft: &Draft, document: &Document) -> Result<Option<Sheet>> {
    let (used, is_orbital) = (tables(&draft.files, document), document.is_orbital());
    let (sources, named, asked) =
        (draft.files.sources.clone(), draft.survey.paths.clone(), desk.query.get("table").cloned());
    let sheet = tokio::task::spawn_blocking(move || {
        let is_table =
            |path: &str| among("csv tsv xlsx xls ods", &path.rsplit('.').next().unwrap_or_default().to_lowercase());
        let spare = sources.iter().filter(|(path, _)| !named.contains(*path) && !used.contains(path) && is_table(path));
        let spare = spare.filter(|(path, content)| !is_orbital || holds_trials(path, content)).map(|(path, _)| path);
        let mut seen = BTreeSet::new();
        let paths: Vec<String> =
            spare.chain(&used).filter(|path| sources.contains_key(*path) && seen.insert(*path)).cloned().collect();
        let path = asked.filter(|asked| paths.contains(asked)).or(paths.first().cloned())?;
        let read = Columns::read(&path, sources.get(&path)?).map(|columns| {
            let proposal = columns.proposal();
            (columns, proposal)
        });
        Some(Sheet { set: used.iter().position(|each| *each == path), path, paths, read })
    });
    Ok(sheet.await?)
}

pub fn view(desk: &Desk, draft: &Draft, document: &Document, sheet: &Sheet, unsaved: &Unsaved) -> Markup {
    let address = |path: &str| desk.url(&format!("/build/trials?table={}", encoded(path)));
    let switch = (sheet.paths.len() > 1).then(|| {
        tabs("Tables", "switch", sheet.paths.iter().map(|path| (address(path), path.clone(), *path == sheet.path)))
    });
    let (columns, proposal) = match &sheet.read {
        Ok(read) => read,
        Err(cause) => {
            return vec![switch.markup(), notice("error", format!("The table cannot be read. {cause}."))].markup();
        }
    };
    let meanings = meanings(document, sheet, columns, proposal, unsaved);
    let open = sheet.is_new() || draft.checked().is_none() || !unsaved.values.is_empty();
    let form = columns_form(desk, document, sheet, columns, &meanings, proposal);
    let rows = rows(desk, draft, document, sheet, columns, &meanings);
    vec![
        switch.markup(),
        folded(format!("The columns of {}", sheet.path), open, vec![form]),
        card(&format!("{} in {}", counted(columns.table.rows.len(), "row"), sheet.path), rows),
    ]
    .markup()
}

/// What was sent, else what the definition says, else the proposal.
fn meanings(
    document: &Document,
    sheet: &Sheet,
    columns: &Columns,
    proposal: &[Meaning],
    unsaved: &Unsaved,
) -> Vec<Meaning> {
    let factors: Vec<String> = document.column("factors", "name").iter().map(|name| column_key(name)).collect();
    let is_settled = !sheet.is_new() && factors.iter().any(|factor| columns.keys.contains(factor));
    let each = columns.keys.iter().zip(proposal).enumerate().map(|(column, (key, proposed))| {
        let declared = match factors.iter().position(|factor| factor == key) {
            Some(factor) if document.text(&format!("factors.{factor}.between")) == "true" => Meaning::Between,
            Some(_) => Meaning::Within,
            None if is_settled && proposed.is_factor() => Meaning::Other,
            None => *proposed,
        };
        parsed(&unsaved.values, &format!("column-{column}")).unwrap_or(declared)
    });
    each.collect()
}

fn columns_form(
    desk: &Desk,
    document: &Document,
    sheet: &Sheet,
    columns: &Columns,
    meanings: &[Meaning],
    proposal: &[Meaning],
) -> Markup {
    let rows = columns.table.header.iter().enumerate().filter(|(column, _)| !columns.keys[*column].is_empty()).map(|(column, heading)| {
        let values = columns.values(column);
        let first: Vec<String> = values.iter().take(4).map(|value| value.chars().take(24).collect()).collect();
        let more = if values.len() > 4 { format!(", … ({} in all)", values.len()) } else { String::new() };
        let choices = options(Meaning::ALL.map(|meaning| (meaning.as_str().to_owned(), meaning.to_string())), meanings[column].as_str());
        let select = view! { <select name=format!("column-{column}") aria-label=format!("The column {heading} is")>{choices}</select> };
        let remark = match meanings[column] {
            Meaning::Other if among(OVERRIDES, &columns.keys[column]) => Some(hint("With this heading, each row’s value changes how its trial is shown.")),
            Meaning::Other if proposal[column].is_factor() => Some(hint("It could be a factor.")),
            _ => None,
        };
        vec![text(heading), text(first.join(", ") + &more), vec![select.markup(), remark.markup()].markup()]
    });
    let sets = document.column("trial_sets", "name").into_iter().enumerate();
    let sets: Vec<(String, String)> =
        sets.map(|(set, name)| (set.to_string(), format!("The set {name}, in place of its table"))).collect();
    let target = (sheet.is_new() && !sets.is_empty()).then(|| {
        chooser(
            "Use it for",
            "set",
            [(String::new(), "A new trial set".to_owned())].into_iter().chain(sets).collect(),
            "",
        )
    });
    let label = if sheet.is_new() { "Use this table" } else { "Save the columns" };
    let parts = vec![
        hidden("stamp", columns.keys.join(",")),
        hint(
            "A factor is something that you compare. Columns with a few repeated values are proposed as factors. Other columns go into the export.",
        ),
        scrolling("Columns", table(&["Column", "Values", "It is"], rows, "")),
        desk.may_post("/definition/columns")
            .is_ok()
            .then(|| row(vec![target.markup(), button(label, "primary")]))
            .markup(),
    ];
    form(desk, &format!("/definition/columns?table={}", encoded(&sheet.path)), "guarded", parts)
}

fn rows(
    desk: &Desk,
    draft: &Draft,
    document: &Document,
    sheet: &Sheet,
    columns: &Columns,
    meanings: &[Meaning],
) -> Vec<Markup> {
    let all = &columns.table.rows;
    let asked =
        parsed::<u64>(&desk.query, "row").ok().and_then(|number| all.iter().position(|row| row.number >= number));
    let skip = asked.map_or(desk.skipped() as usize, |index| index - index % ROWS_ON_PAGE);
    let stimulus = meanings.iter().position(|meaning| *meaning == Meaning::Stimulus);
    let cells = stimulus.map(|column| columns.values(column)).unwrap_or_default();
    let pictures = pictures(&draft.files, &cells);
    let set = sheet.set.filter(|_| draft.checked().is_some() && desk.may_post("/preview").is_ok());
    let set = set.map(|set| document.text(&format!("trial_sets.{set}.name")).to_lowercase());
    let shown = all.iter().enumerate().skip(skip).take(ROWS_ON_PAGE).map(|(index, record)| {
        let cell = stimulus.map_or("", |column| record.cell(column));
        let thumbnail = match pictures.get(cell) {
            Some(picture) => {
                let address = desk.url(&format!("/pictures/{}", picture.hash));
                view! { <img class="picture thumbnail" alt=format!("The picture {cell}") loading="lazy" src=address /> }
                    .markup()
            }
            None => (!cell.is_empty()).then(|| paragraph("field-error", vec![text("Missing")])).markup(),
        };
        let problems =
            draft.problems().iter().filter(|each| each.file == sheet.path && each.line as u64 == record.number);
        let problems: Vec<_> = problems.collect();
        let class = if draft.checked().is_some() { "field-warning" } else { "field-error" };
        let values = columns.keys.iter().enumerate().map(|(column, key)| {
            let own = problems.iter().filter(|problem| problem.column.as_ref() == Some(key));
            let own = own.map(|problem| paragraph(class, vec![text(wording(problem))]));
            [text(record.cell(column).chars().take(200).collect::<String>())]
                .into_iter()
                .chain(own)
                .collect::<Vec<_>>()
                .markup()
        });
        let label = format!("Try row {}", record.number);
        let trying =
            set.as_ref().map(|set| submit(("trial", &format!("{set}-{}", index + 1)), "Try", Some(label), "quiet"));
        let number = view! { <span id=format!("row-{}", record.number)>{record.number.to_string()}</span> }.markup();
        [row(vec![number, trying.markup()])]
            .into_iter()
            .chain(stimulus.map(|_| thumbnail))
            .chain(values)
            .collect::<Vec<_>>()
    });
    let headings =
        columns.table.header.iter().map(|heading| if heading.is_empty() { "No heading" } else { heading.as_str() });
    let header: Vec<&str> = ["Row"].into_iter().chain(stimulus.map(|_| "Picture")).chain(headings).collect();
    let page = |skip: usize, label: &str| {
        link(desk.url(&format!("/build/trials?table={}&skip={skip}", encoded(&sheet.path))), label)
    };
    let earlier = (skip > 0).then(|| page(skip.saturating_sub(ROWS_ON_PAGE), "Earlier rows"));
    let later = (skip + ROWS_ON_PAGE < all.len()).then(|| page(skip + ROWS_ON_PAGE, "Later rows"));
    let missing = cells.len() - pictures.len();
    let list = scrolling("Rows", table(&header, shown, "There are no rows here."));
    vec![
        (missing > 0)
            .then(|| {
                paragraph("field-error", vec![text(format!("Not uploaded yet: {}.", counted(missing, "picture")))])
            })
            .markup(),
        if set.is_some() { form(desk, "/preview", "", vec![hidden("of", "draft"), list]) } else { list },
        row(earlier.into_iter().chain(later).collect()),
    ]
}
