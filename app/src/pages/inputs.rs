//! The controls of each kind of question.

use super::{Page, textarea_content};
use crate::markup::*;
use crate::question::{QuestionKind, part_name};
use crate::questionnaire::{Field, Fields, MAX_TEXT};
use crate::slider::Track;

pub(super) fn input(page: &Page, field: &Field, form: &Fields, error: Option<&String>) -> Markup {
    let (question, name) = (field.question, field.name());
    let given = form.get(&name).cloned();
    let prompt = match question.required {
        true => question.prompt.clone(),
        false => format!("{} {}", question.prompt, page.say("optional")),
    };
    let error_id = error.map(|_| format!("{name}:error"));
    let error = error.map(|text| view! { <p class="field-error" id=error_id.clone()>{text.clone()}</p> }.markup());
    let control = match question.kind {
        QuestionKind::Likert | QuestionKind::Choice => choices(page, field, given.as_deref()),
        QuestionKind::Multi => boxes(page, field, form),
        QuestionKind::Ranking => ranks(page, field, form),
        QuestionKind::Slider => {
            let ends = (question.low.as_deref(), question.high.as_deref());
            Track { name: &name, label: &prompt, range: question.range(), step: question.step, ends, unit: None, value: given.as_deref() }.view()
        }
        QuestionKind::Number => view! {
            <input type="number" step="any" id=name.clone() name=name.clone() value=given min=question.range().0 max=question.range().1 aria-describedby=error_id.clone() />
        }
        .markup(),
        QuestionKind::Text => view! {
            <textarea id=name.clone() name=name.clone() rows="4" maxlength=MAX_TEXT aria-describedby=error_id.clone()
                inner_html=textarea_content(&given.unwrap_or_default())></textarea>
        }
        .markup(),
    };
    match question.kind {
        QuestionKind::Number | QuestionKind::Text => view! { <div class="question"><label for=name>{prompt}</label>{error}{control}</div> }.markup(),
        _ => view! { <fieldset class="question" aria-describedby=error_id><legend>{prompt}</legend>{error}{control}</fieldset> }.markup(),
    }
}

fn choices(page: &Page, field: &Field, given: Option<&str>) -> Markup {
    let question = field.question;
    let radio = |value: String, text: String, meaning: Option<String>| {
        let checked = given == Some(&value);
        view! {
            <label class="choice"><input type="radio" name=field.name() value=value checked=checked /><span>{text}</span>
                {meaning.map(|meaning| view! { <small>{meaning}</small> })}</label>
        }
        .markup()
    };
    let values = question.choices();
    let radios = values.iter().enumerate().map(|(index, value)| {
        let meaning = if index == 0 {
            &question.low
        } else if index + 1 == values.len() {
            &question.high
        } else {
            &None
        };
        radio(value.clone(), value.clone(), meaning.clone())
    });
    let class = if question.kind == QuestionKind::Likert { "scale" } else { "options" };
    // A radio button cannot be unticked, so an optional question needs a way back to no answer.
    let none = (!question.required).then(|| radio(String::new(), page.say("no_answer"), None));
    view! { <div class=class>{radios.collect_view()}</div>{none} }.markup()
}

fn boxes(page: &Page, field: &Field, form: &Fields) -> Markup {
    let boxes = field.question.options.iter().enumerate().map(|(index, option)| {
        let name = part_name(&field.name(), index);
        let checked = form.contains_key(&name);
        view! { <label class="choice"><input type="checkbox" name=name checked=checked />{option.clone()}</label> }
            .markup()
    });
    view! { <p class="hint">{page.say("multi_hint")}</p>{boxes.collect_view()} }.markup()
}

/// A list of places for each option works by any pointer and by keyboard, which dragging does not.
fn ranks(page: &Page, field: &Field, form: &Fields) -> Markup {
    let options = &field.question.options;
    let rows = options.iter().enumerate().map(|(index, option)| {
        let name = part_name(&field.name(), index);
        let places = [String::new()].into_iter().chain((1..=options.len()).map(|place| place.to_string()));
        let places = places.map(|place| view! { <option value=place.clone() selected={form.get(&name) == Some(&place)}>{place.clone()}</option> }.markup()).collect_view();
        view! { <label class="choice rank"><select name=name>{places}</select>{option.clone()}</label> }.markup()
    });
    view! { <p class="hint">{page.say("ranking_hint")}</p>{rows.collect_view()} }.markup()
}
