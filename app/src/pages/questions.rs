//! The questionnaire and the demographics page.

use super::{Alert, Page, textarea_content};
use crate::definition::{QuestionKind, QuestionStage};
use crate::materials::Purpose;
use crate::questionnaire::{self, Field, Fields, MAX_TEXT};
use leptos::prelude::*;

/// `form` holds what was entered so far, and `errors` what was wrong with it.
pub fn questions(page: &Page, stage: QuestionStage, form: &Fields, errors: &Fields) -> AnyView {
    let fields = questionnaire::fields(&page.materials.definition, stage);
    let groups = fields.chunk_by(|a, b| a.variant == b.variant).map(|group| {
        let inputs = group.iter().map(|field| input(page, field, form, errors)).collect_view();
        let mut pictures = page.materials.with_purpose(Purpose::Picture).map(|(_, item)| item);
        match pictures.find(|item| Some((item.stimulus.leader, item.labels)) == group[0].variant) {
            Some(item) => view! {
                <fieldset class="card variant"><legend>{page.variant_name(item)}</legend>{page.picture(item)}<div>{inputs}</div></fieldset>
            }
            .into_any(),
            None => view! { <div class="card">{inputs}</div> }.into_any(),
        }
    });
    let title = page.say(&format!("{stage}_title"));
    let content = view! {
        <h1>{title.clone()}</h1>
        <p>{page.say(&format!("{stage}_text"))}</p>
        <Alert text=(!errors.is_empty()).then(|| page.say("form_errors")) />
        <form id="questions" method="post" action=page.url(stage.as_str()) novalidate>
            {groups.collect_view()}
            <button class="primary">{page.say("continue")}</button>
        </form>
    };
    page.shell(stage.as_str(), title, content.into_any())
}

fn input(page: &Page, field: &Field, form: &Fields, errors: &Fields) -> AnyView {
    let (question, name) = (field.question, field.name());
    let given = form.get(&name).cloned();
    let prompt = match question.required {
        true => question.prompt.clone(),
        false => format!("{} {}", question.prompt, page.say("optional")),
    };
    let error_id = errors.get(&name).map(|_| format!("{name}:error"));
    let error = errors
        .get(&name)
        .map(|text| view! { <p class="field-error" id=error_id.clone()>{text.clone()}</p> }.into_any());
    let control = match question.kind {
        QuestionKind::Likert | QuestionKind::Choice => {
            let choices = choices(page, field, given.as_deref());
            return view! { <fieldset class="question" aria-describedby=error_id><legend>{prompt}</legend>{error}{choices}</fieldset> }.into_any();
        }
        QuestionKind::Number => view! {
            <input type="number" step="any" id=name.clone() name=name.clone() value=given min=question.range().0 max=question.max aria-describedby=error_id />
        }
        .into_any(),
        QuestionKind::Text => view! {
            <textarea id=name.clone() name=name.clone() rows="4" maxlength=MAX_TEXT aria-describedby=error_id
                inner_html=textarea_content(&given.unwrap_or_default())></textarea>
        }
        .into_any(),
    };
    view! { <div class="question"><label for=name>{prompt}</label>{error}{control}</div> }.into_any()
}

fn choices(page: &Page, field: &Field, given: Option<&str>) -> AnyView {
    let question = field.question;
    let radio = |value: String, text: String, meaning: Option<String>| {
        let checked = given == Some(&value);
        view! {
            <label class="choice"><input type="radio" name=field.name() value=value checked=checked /><span>{text}</span>
                {meaning.map(|meaning| view! { <small>{meaning}</small> })}</label>
        }
        .into_any()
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
    view! { <div class=class>{radios.collect_view()}</div>{none} }.into_any()
}
