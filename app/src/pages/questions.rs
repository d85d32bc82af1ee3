//! The questionnaire and the demographics page.

use super::inputs::input;
use super::{Page, alert, figure};
use crate::definition::QuestionStage;
use crate::markup::*;
use crate::questionnaire::{Field, Fields};

/// `form` holds what was entered so far, and `errors` what was wrong with it.
pub fn questions(page: &Page, stage: QuestionStage, fields: &[Field], form: &Fields, errors: &Fields) -> Markup {
    let groups = fields.chunk_by(|a, b| a.variant.map(|item| &item.name) == b.variant.map(|item| &item.name)).map(|group| {
        let inputs = group.iter().map(|field| input(page, field, form, errors.get(&field.name()))).collect_view();
        match group[0].variant {
            Some(item) => view! {
                <fieldset class="card variant"><legend>{item.caption.clone()}</legend>{figure(item)}<div>{inputs}</div></fieldset>
            }
            .markup(),
            None => view! { <div class="card">{inputs}</div> }.markup(),
        }
    });
    let title = page.say(&format!("{stage}_title"));
    let content = view! {
        <h1>{title.clone()}</h1>
        <p>{page.say(&format!("{stage}_text"))}</p>
        {alert((!errors.is_empty()).then(|| page.say("form_errors")))}
        <form id="questions" method="post" action=page.url(stage.as_str()) novalidate>
            {groups.collect_view()}
            <button class="primary">{page.say("continue")}</button>
        </form>
    };
    page.shell(stage.as_str(), title, content.markup())
}
