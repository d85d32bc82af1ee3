//! The device check and the introduction.

use super::{Alert, Page, Prose};
use crate::materials::{Item, Purpose};
use leptos::prelude::*;

pub fn setup(page: &Page, objection: Option<&str>) -> AnyView {
    let fullscreen = page.materials.definition.screening.fullscreen;
    let content = view! {
        <h1>{page.say("setup_title")}</h1>
        <p>{page.say("setup_text")}</p>
        {fullscreen.then(|| view! { <p>{page.say("setup_fullscreen")}</p> })}
        <Alert text=objection.map(|key| page.say(key)) />
        <div class="actions">
            <form id="device" method="post" action=page.url("setup") data-fullscreen=fullscreen>
                <button class="primary">{page.say("continue")}</button>
            </form>
            {page.button("unsuitable", "setup_leave", "quiet")}
        </div>
        {page.code_card("setup_code")}
    };
    page.shell("setup", page.say("setup_title"), content.into_any())
}

pub fn introduction(page: &Page) -> AnyView {
    let figures = page.materials.with_purpose(Purpose::Example).map(|(_, item)| {
        let caption = page.say(&format!("leader_{}", item.stimulus.leader));
        view! { <figure>{page.picture(item)}<figcaption>{caption}</figcaption></figure> }.into_any()
    });
    let content = view! {
        <h1>{page.say("introduction_title")}</h1>
        <Prose markdown=page.materials.definition.texts.introduction.clone() />
        <div class="figures">{figures.collect_view()}</div>
        {page.button("introduction", "continue", "primary")}
    };
    page.shell("introduction", page.say("introduction_title"), content.into_any())
}

impl Page<'_> {
    pub(super) fn variant_name(&self, item: &Item) -> String {
        let leader = self.say(&format!("leader_{}", item.stimulus.leader));
        self.strings()
            .fill("variant", &[("leader", &leader), ("labels", &self.say(&format!("labels_{}", item.labels)))])
    }

    pub(super) fn picture(&self, item: &Item) -> AnyView {
        let label = self.strings().fill("picture", &[("variant", &self.variant_name(item))]);
        view! { <div class="picture" role="img" aria-label=label translate="no" dir="ltr" inner_html=item.svg.clone()></div> }.into_any()
    }
}
