//! The document around every participant page: progress, save status, withdrawal and contact.

use super::{Page, Run};
use crate::markup::*;
use crate::progress::{Kind, Stage};

const STEPS: [(Stage, &str); 5] = [
    (Stage::Introduction, "step_start"),
    (Stage::Tutorial, "step_tutorial"),
    (Stage::Trials, "step_trials"),
    (Stage::Questionnaire, "step_questionnaire"),
    (Stage::Demographics, "step_demographics"),
];

impl Page<'_> {
    /// `name` tells the script and the style sheet which page this is.
    pub(super) fn shell(&self, name: &'static str, title: String, content: Markup) -> Markup {
        let definition = &self.materials.definition;
        let whole_title = if title == definition.title { title } else { format!("{title} – {}", definition.title) };
        // The script hides this. A run can be resumed in any browser, so consent alone will not do.
        let needs_script = matches!(name, "consent" | "setup" | "tutorial" | "trials").then(|| {
            view! { <p id="needs-script" class="notice error">{self.say("needs_script")}</p> }
        });
        view! {
            <!DOCTYPE html>
            <html lang=definition.language.clone() dir=direction(&definition.language)>
                {self.head(whole_title)}
                <body data-page=name data-home=self.home.clone() data-run=self.run.as_ref().map(|run| run.key.clone())>
                    {self.header()}
                    <p id="retrying" class="notice floating" role="alert" hidden>{self.say("retrying")}</p>
                    <main>{needs_script}{content}</main>
                    {self.footer(matches!(name, "finished" | "screened_out" | "withdrawn"))}
                </body>
            </html>
        }
        .markup()
    }

    fn head(&self, title: String) -> Markup {
        view! {
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <meta name="color-scheme" content="only light" />
                <meta name="darkreader-lock" />
                <meta name="robots" content="noindex" />
                <title>{title}</title>
                <link rel="icon" href=format!("{}/icon.svg", self.assets) />
                <link rel="stylesheet" href=format!("{}/study.css", self.assets) />
                <script type="module" src=format!("{}/study.js", self.assets)></script>
            </head>
        }
        .markup()
    }

    fn header(&self) -> Markup {
        let banner = match self.kind {
            Kind::Pilot => Some(self.say("banner_pilot")),
            Kind::Preview => Some(self.say("banner_preview")),
            Kind::Live | Kind::Simulated => None,
        };
        let own = self.run.as_ref().filter(|run| run.progress.stage != Stage::Consent).map(|_| {
            view! {
                <span id="saved" role="status" data-saved=self.say("saved") data-saving=self.say("saving")
                    data-unsaved=self.say("unsaved") data-refused=self.say("refused")>{self.say("saved")}</span>
                <a href=self.url("withdraw")>{self.say("withdraw")}</a>
            }
        });
        view! {
            <header class="bar">
                {banner.map(|text| view! { <strong class="badge">{text}</strong> })}
                {self.step()}
                {own}
            </header>
        }
        .markup()
    }

    fn step(&self) -> Markup {
        let definition = &self.materials.definition;
        let stage = self.run.as_ref().map_or(Stage::Finished, |run| run.progress.stage);
        // The practice of a later set is part of the tasks, so that the steps never go backwards.
        let is_later = |run: &Run| {
            let set = |number: Option<&usize>| number.map(|number| self.materials.items[*number].set);
            set(run.course(self.materials).practice.get(run.progress.done)) > set(run.sequence.first())
        };
        let stage =
            if stage == Stage::Tutorial && self.run.as_ref().is_some_and(is_later) { Stage::Trials } else { stage };
        let steps: Vec<_> =
            STEPS.iter().filter(|(last, _)| last.is_in(definition) || *last == Stage::Introduction).collect();
        let Some(index) = steps.iter().position(|(last, _)| stage <= *last) else {
            return view! { <span class="step">{definition.title.clone()}</span> }.markup();
        };
        let text = self
            .strings()
            .fill("step", &[("step", &(index + 1)), ("steps", &steps.len()), ("name", &self.say(steps[index].1))]);
        let dots = (0..steps.len()).map(|each| view! { <i class=if each <= index { "reached" } else { "ahead" }></i> });
        view! { <span class="step"><span class="dots" aria-hidden="true">{dots.collect_view()}</span>{text}</span> }
            .markup()
    }

    fn footer(&self, over: bool) -> Markup {
        let contact = self.strings().fill("contact", &[("contact", &self.materials.definition.contact_line())]);
        let link = match self.run {
            Some(_) => view! { <a href=self.url("consent.txt") download>{self.say("save_consent")}</a> }.markup(),
            None => view! { <a href=self.url("code")>{self.say("have_code")}</a> }.markup(),
        };
        let restart = match self.kind {
            Kind::Preview => Some("leave_preview"),
            _ if self.lab && over => Some("restart_lab"),
            Kind::Pilot if over => Some("restart"),
            _ => None,
        };
        view! { <footer><span>{contact}</span>{link}{restart.map(|key| self.button("restart", key, "quiet"))}</footer> }
            .markup()
    }
}

fn direction(language: &str) -> &'static str {
    let primary = language.split('-').next().unwrap_or_default().to_ascii_lowercase();
    if ["ar", "fa", "he", "ur"].contains(&primary.as_str()) { "rtl" } else { "ltr" }
}
