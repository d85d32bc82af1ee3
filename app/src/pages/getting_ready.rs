//! The device check and the introduction.

use super::{Page, alert, figure};
use crate::device::{NOMINAL_PX_PER_MM, PX_PER_MM};
use crate::item::Purpose;
use crate::markup::*;

pub fn setup(page: &Page, objection: Option<&str>) -> Markup {
    let definition = &page.materials.definition;
    let fullscreen = definition.screening.fullscreen;
    let keys = definition.sets.iter().any(|set| !set.response.way().keys().is_empty());
    let content = view! {
        <h1>{page.say("setup_title")}</h1>
        <p>{page.say("setup_text")}{keys.then(|| format!(" {}", page.say("setup_keys")))}</p>
        {fullscreen.then(|| view! { <p>{page.say("setup_fullscreen")}</p> })}
        {page.materials.extent_mm(&page.materials.items).map(|_| calibration(page))}
        {alert(objection.map(|key| page.say(key)))}
        <div class="actions">
            <form id="device" method="post" action=page.url("setup") data-fullscreen=fullscreen>
                <button class="primary">{page.say("continue")}</button>
            </form>
            {page.button("unsuitable", "setup_leave", "quiet")}
        </div>
        {page.code_card("setup_code")}
    };
    page.shell("setup", page.say("setup_title"), content.markup())
}

fn calibration(page: &Page) -> Markup {
    // It starts too small on any screen, so that no one takes it for right.
    let start = NOMINAL_PX_PER_MM * 0.6;
    view! {
        <p>{page.say("calibrate_text")}</p>
        <input id="calibration" type="range" aria-label=page.say("calibrate_label") min=PX_PER_MM.0 max=PX_PER_MM.1 step="0.005" value=start />
        <div id="bank-card"></div>
    }
    .markup()
}

pub fn introduction(page: &Page) -> Markup {
    let examples = page.materials.with_purpose(Purpose::Example).map(|(_, item)| item);
    let own = examples.filter(|item| page.run.as_ref().is_none_or(|run| item.suits(&run.place.group)));
    let figures = own
        .map(|item| view! { <figure>{figure(item)}<figcaption>{item.caption.clone()}</figcaption></figure> }.markup());
    let content = view! {
        <h1>{page.say("introduction_title")}</h1>
        {page.prose(&page.materials.definition.texts.introduction)}
        <div class="figures">{figures.collect_view()}</div>
        {page.button("introduction", "continue", "primary")}
    };
    page.shell("introduction", page.say("introduction_title"), content.markup())
}
