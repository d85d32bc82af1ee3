//! One field of a form, with its help and its problems.

use super::document::Document;
use super::draft::Draft;
use super::forms::{Choices, Field, Input};
use super::parts::{options, paragraph};
use crate::console::widgets::{hint, text};
use orbital_app::definition::MAIN_FILE;
use orbital_app::markup::*;
use orbital_app::pages::textarea_content;
use orbital_app::questionnaire::Fields;
use orbital_app::set::Factor;

const MOST_SUGGESTIONS: usize = 200;

const MEASURES: [(&str, &str); 6] = [
    ("accuracy", "Accuracy"),
    ("time", "Response time"),
    ("abs_error", "Absolute error of a number"),
    ("log_error", "Log of the absolute error"),
    ("error", "Response minus answer"),
    ("threshold", "Threshold of a staircase"),
];

/// What a field has to say besides its help, and whether that is an error.
pub type Remark = (String, bool);

fn factors(draft: &Draft) -> Vec<&Factor> {
    let all = draft.survey.definition().into_iter().flat_map(|definition| &definition.factors);
    all.filter(|factor| factor.levels.len() > 1).collect()
}

fn choices(draft: &Draft, document: &Document, which: Choices) -> Vec<(String, String)> {
    let owned = |pairs: &[(&str, &str)]| {
        pairs.iter().map(|&(value, label)| (value.to_owned(), label.to_owned())).collect::<Vec<_>>()
    };
    let names: Vec<String> = match which {
        Choices::Fixed(pairs) => return owned(pairs),
        Choices::Entries(list, key) => document.column(list, key),
        Choices::Factors => {
            let labelled = |factor: &Factor| {
                let more = if factor.levels.len() > 6 { ", …" } else { "" };
                let levels: Vec<&str> = factor.levels.iter().take(6).map(String::as_str).collect();
                (factor.name.clone(), format!("{} ({}{more})", factor.name, levels.join(", ")))
            };
            return factors(draft).into_iter().map(labelled).collect();
        }
        Choices::Measures => {
            let mut measures = owned(&MEASURES);
            if let Some(definition) = draft.survey.definition() {
                let rated = definition.questions.iter().filter(|question| question.is_numeric());
                measures.extend(rated.map(|question| (question.id.clone(), format!("The question {}", question.id))));
                for scale in &definition.scales {
                    let parts = scale.subscales.keys().map(|part| format!("{}.{part}", scale.id));
                    let ids = scale.total.then(|| scale.id.clone()).into_iter().chain(parts);
                    measures.extend(ids.map(|id| (id.clone(), format!("The scale {id}"))));
                }
            }
            return measures;
        }
        Choices::Comparisons => {
            let mut all = vec!["differs".to_owned()];
            for factor in factors(draft).into_iter().filter(|factor| factor.levels.len() <= 6) {
                for (index, a) in factor.levels.iter().enumerate() {
                    all.extend(
                        factor.levels[index + 1..]
                            .iter()
                            .flat_map(|b| ['<', '>', '='].map(|sign| format!("{a} {sign} {b}"))),
                    );
                }
            }
            all
        }
        Choices::Data => {
            draft.files.sources.keys().filter(|path| *path != MAIN_FILE && !path.ends_with(".md")).cloned().collect()
        }
        Choices::Pictures => {
            draft.unused().into_iter().filter(|path| draft.files.pictures.contains_key(*path)).cloned().collect()
        }
    };
    names.into_iter().filter(|name| !name.is_empty()).take(MOST_SUGGESTIONS).map(|name| (name.clone(), name)).collect()
}

/// With whatever else is set, so that saving the form does not lose it.
fn offered(mut choices: Vec<(String, String)>, value: &str) -> Vec<(String, String)> {
    for set in value.lines() {
        if choices.iter().all(|(known, _)| known != set) {
            choices.push((set.to_owned(), set.to_owned()));
        }
    }
    choices
}

fn tick(id: Option<&'static str>, name: String, value: usize, ticked: bool, label: String, about: String) -> Markup {
    view! { <label class="choice"><input type="checkbox" id=id name=name value=value.to_string() checked=ticked aria-describedby=about />{label}</label> }
        .markup()
}

/// `values` has what each field of the form shows.
pub fn control(draft: &Draft, document: &Document, field: &Field, values: &Fields, remarks: Vec<Remark>) -> Markup {
    let (key, value) = (field.key, values.get(field.key).map_or("", String::as_str));
    let (about, invalid) = (format!("about-{key}"), remarks.iter().any(|(_, error)| *error).then_some("true"));
    let mut notes: Vec<Markup> = remarks
        .into_iter()
        .map(|(words, error)| paragraph(if error { "field-error" } else { "field-warning" }, vec![text(words)]))
        .collect();
    notes.extend((!field.help.is_empty()).then(|| hint(field.help)));
    let notes = view! { <div id=about.clone()>{notes}</div> }.markup();
    let label = view! { <label for=key>{field.label}</label> }.markup();
    let parts = match field.input {
        Input::Flag => vec![tick(Some(key), key.to_owned(), 1, value == "true", field.label.to_owned(), about), notes],
        Input::Many(which) => {
            let boxes = offered(choices(draft, document, which), value).into_iter().enumerate().map(
                |(place, (each, label))| {
                    tick(
                        None,
                        format!("{key}:{each}"),
                        place,
                        value.lines().any(|set| set == each),
                        label,
                        about.clone(),
                    )
                },
            );
            let mut boxes: Vec<Markup> = boxes.collect();
            if boxes.is_empty() {
                boxes.push(hint("There are none yet."));
            }
            vec![
                view! { <fieldset id=key><legend>{field.label}</legend><div class="ticks">{boxes}</div></fieldset> }
                    .markup(),
                notes,
            ]
        }
        Input::One(which) => {
            let mut all = offered(choices(draft, document, which), value);
            if all.iter().all(|(each, _)| !each.is_empty()) && (value.is_empty() || !matches!(which, Choices::Fixed(_)))
            {
                all.insert(0, (String::new(), "None".to_owned()));
            }
            let select = view! { <select id=key name=key aria-describedby=about aria-invalid=invalid>{options(all, value)}</select> };
            vec![label, select.markup(), notes]
        }
        Input::Lines | Input::Prose => {
            let rows = value.lines().map(|line| 1 + line.len() / 90).sum::<usize>().clamp(2, 18) + 1;
            let area = view! {
                <textarea id=key name=key rows=rows.to_string() aria-describedby=about aria-invalid=invalid inner_html=textarea_content(value)></textarea>
            };
            vec![label, area.markup(), notes]
        }
        Input::Line | Input::Suggested(_) | Input::Number | Input::Numbers | Input::Span => {
            let (list, suggestions) = match field.input {
                Input::Suggested(which) => {
                    let (id, all) = (format!("for-{key}"), options(choices(draft, document, which), ""));
                    (Some(id.clone()), Some(view! { <datalist id=id>{all}</datalist> }))
                }
                _ => (None, None),
            };
            let usual = matches!(field.input, Input::Line | Input::Number)
                .then_some(field.usual)
                .filter(|usual| !usual.is_empty());
            let input = view! {
                <input type="text" id=key name=key value=value.to_owned() placeholder=usual list=list autocomplete="off" aria-describedby=about aria-invalid=invalid />
            };
            vec![label, input.markup(), suggestions.markup(), notes]
        }
    };
    let is_short = matches!(field.input, Input::Number | Input::Numbers | Input::Span | Input::One(_))
        || matches!(field.input, Input::Line) && !["title", "prompt", "text"].contains(&key) && !key.contains("_urls.");
    let (when, is) = field.when.map(|(key, values)| (key, values.join(" "))).unzip();
    let (class, is_hidden) = (if is_short { "setting" } else { "setting long" }, !field.applies(values));
    view! { <div class=class data-when=when data-is=is hidden=is_hidden>{parts}</div> }.markup()
}
