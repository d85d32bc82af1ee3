//! The pages on which a visit ends: debrief, withdrawal, and the reasons for not taking part.

use super::{Page, alert};
use crate::definition::Outcome;
use crate::markup::*;
use crate::progress::Kind;

impl Page<'_> {
    pub(super) fn message(&self, name: &'static str, title: &str, text: &str, more: Markup) -> Markup {
        let content = view! { <h1>{self.say(title)}</h1><p class="lead">{self.say(text)}</p>{more} };
        self.shell(name, self.say(title), content.markup())
    }

    /// Whether the visitor is a lab's participant, whom no recruitment site waits for.
    fn in_lab(&self) -> bool {
        self.run.as_ref().map_or(self.lab, |run| run.in_lab) && self.recruitment_id.is_none()
    }

    /// Where the visitor goes from here: back to the site that sent them, or to the researcher in the room.
    pub(super) fn return_link(&self, outcome: Outcome) -> Option<Markup> {
        if self.in_lab() {
            return Some(view! { <p class="notice">{self.say("lab_ending")}</p> }.markup());
        }
        let rules = &self.materials.definition.recruitment;
        let by_personal_link = self.run.is_some() && rules.id_parameter.is_some() && self.recruitment_id.is_none();
        if by_personal_link && self.kind != Kind::Preview {
            return None;
        }
        let url = rules.return_url(outcome, self.recruitment_id.as_deref())?;
        Some(view! { <p><a class="button primary" href=url>{self.say("return")}</a></p> }.markup())
    }

    fn back_link(&self) -> Markup {
        view! { <a href=format!("{}{}", self.home, self.query)>{self.say("withdraw_cancel")}</a> }.markup()
    }
}

/// Served only once the server holds every answer, so the completion code proves a whole run.
pub fn finished(page: &Page) -> Markup {
    let definition = &page.materials.definition;
    let completion = definition.recruitment.completion_code.as_ref().filter(|_| !page.in_lab());
    let more = view! {
        {completion.map(|code| view! { <p class="card code">{page.strings().fill("completion_code", &[("code", code)])}</p> })}
        {page.return_link(Outcome::Finished)}
        {page.prose(&definition.texts.debrief)}
        {page.code_card("finished_code")}
    };
    page.message("finished", "finished_title", "finished_text", more.markup())
}

pub fn screened_out(page: &Page) -> Markup {
    page.message(
        "screened_out",
        "screened_out_title",
        if page.run.as_ref().is_some_and(|run| run.failed_practice) {
            "failed_practice_text"
        } else {
            "screened_out_text"
        },
        page.return_link(Outcome::ScreenedOut).markup(),
    )
}

/// `reason` is the key of the string that explains it.
pub fn unavailable(page: &Page, reason: &str) -> Markup {
    let outcome = match reason {
        "not_open" => Some(Outcome::Paused),
        "id_used" => Some(Outcome::TakenPart),
        other => other.parse().ok(),
    };
    let link = outcome.and_then(|outcome| page.return_link(outcome));
    page.message("unavailable", "unavailable_title", reason, link.markup())
}

pub fn failure(page: &Page, retryable: bool) -> Markup {
    let text = if retryable { "error_busy" } else { "error_request" };
    page.message("failure", "error_title", text, view! { <p>{page.back_link()}</p> }.markup())
}

pub fn withdraw(page: &Page, code: &str) -> Markup {
    let form = view! {
        <form method="post" action=page.url("withdraw") class="actions">
            <input type="hidden" name="code" value=code.to_owned() />
            <button class="danger">{page.say("withdraw_confirm")}</button>
            {page.back_link()}
        </form>
    };
    page.message("withdraw", "withdraw_title", "withdraw_text", form.markup())
}

pub fn withdrawn(page: &Page) -> Markup {
    page.message("withdrawn", "withdrawn_title", "withdrawn_text", page.return_link(Outcome::Withdrawn).markup())
}

/// `unknown` is a code that was just tried in vain.
pub fn code(page: &Page, unknown: Option<&str>) -> Markup {
    let content = view! {
        <h1>{page.say("code_title")}</h1>
        <form method="post" action=page.url("resume") class="card">
            {alert(unknown.map(|_| page.say("code_unknown")))}
            <div class="question">
                <label for="code">{page.say("code_label")}</label>
                <input id="code" name="code" value=unknown.map(str::to_owned) maxlength="60" autocomplete="off" spellcheck="false" />
            </div>
            <p><button class="primary">{page.say("code_resume")}</button></p>
            <h2>{page.say("withdraw_title")}</h2>
            <p>{page.say("withdraw_text")}</p>
            <button class="danger" formaction=page.url("withdraw")>{page.say("withdraw_confirm")}</button>
        </form>
    };
    page.shell("code", page.say("code_title"), content.markup())
}

/// Where a researcher starts each participant on a shared computer.
pub fn lab(page: &Page) -> Markup {
    page.message("lab", "lab_title", "lab_text", page.button("restart", "restart_lab", "primary"))
}
