//! The first page, and the one for declining it.

use super::{Page, alert};
use crate::definition::Outcome;
use crate::device::{NOMINAL_PX_PER_MM, screen_for};
use crate::markup::*;
use crate::questionnaire::Fields;

/// `code` becomes the run's private code, so that sending the form twice starts one run.
pub fn consent(page: &Page, version: i64, code: &str, form: &Fields, problem: Option<&str>) -> Markup {
    let definition = &page.materials.definition;
    let statements = definition.screening.confirm.iter().enumerate().map(|(index, statement)| {
        let name = format!("confirm{index}");
        let checked = form.contains_key(&name);
        view! { <label class="choice"><input type="checkbox" name=name checked=checked />{statement.clone()}</label> }
            .markup()
    });
    // The script enables the fields once it knows that the browser and the screen will do.
    let agreement = view! {
        <form method="post" action=page.url("consent") + page.query.as_str() class="card">
            <fieldset id="agreement" disabled>
                <legend>{page.say("consent_heading")}</legend>
                {alert(problem.map(|key| page.say(key)))}
                <input type="hidden" name="version" value=version />
                <input type="hidden" name="code" value=code.to_owned() />
                {statements.collect_view()}
                <p class="actions">
                    <button class="primary">{page.say("consent_agree")}</button>
                    <a href=page.url("declined") + page.query.as_str()>{page.say("consent_decline")}</a>
                </p>
            </fieldset>
        </form>
    }
    .markup();
    // Before the calibration, a pixel can only be taken at its nominal size.
    let (width, height) =
        page.materials.extent_mm(&page.materials.items).map_or((0, 0), |extent| screen_for(extent, NOMINAL_PX_PER_MM));
    let content = view! {
        <h1>{definition.title.clone()}</h1>
        <p id="needs-storage" class="notice error" hidden>{page.say("needs_storage")}</p>
        <div id="small-screen" class="notice error" data-width=width.max(definition.screening.min_width) data-height=height.max(definition.screening.min_height) hidden>
            <p>{page.say("small_screen")}</p>
            {page.return_link(Outcome::ScreenedOut)}
        </div>
        {page.prose(&definition.texts.consent)}
        {agreement}
    };
    page.shell("consent", definition.title.clone(), content.markup())
}

pub fn declined(page: &Page) -> Markup {
    let back = view! { <p><a href=format!("{}{}", page.home, page.query)>{page.say("withdraw_cancel")}</a></p> };
    page.message("declined", "declined_title", "declined_text", (page.return_link(Outcome::Declined), back).markup())
}
