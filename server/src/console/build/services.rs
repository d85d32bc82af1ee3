//! The presets for Prolific and SONA, and what to enter on their side.

use super::draft::Draft;
use super::form::Unsaved;
use super::parts::{boxed, counted, form, heading, paragraph, scrolling, submit};
use crate::console::access::Desk;
use crate::console::widgets::{card, columns, copyable, facts, hint, table, text};
use orbital_app::definition::{Definition, Outcome, Service};
use orbital_app::markup::*;

pub const PROLIFIC_URL: &str = "https://app.prolific.com/submissions/complete?cc=";

/// The outcomes that share a completion code, and what to call that code.
pub const PATHS: [(&str, &[Outcome]); 4] = [
    ("Finished", &[Outcome::Finished]),
    ("No consent", &[Outcome::Declined, Outcome::Withdrawn]),
    ("Unsuitable device, or failed practice", &[Outcome::ScreenedOut]),
    ("No place", &[Outcome::Full, Outcome::TakenPart, Outcome::Paused, Outcome::Closed]),
];

pub fn view(desk: &Desk, draft: &Draft, unsaved: &Unsaved) -> Markup {
    let chosen = draft.survey.definition().and_then(|definition| Some((definition, definition.recruitment.service?)));
    let preset = |service: Service, name: &'static str, label: &'static str, help: &'static str| {
        let error = unsaved.errors.get(name).map(|error| paragraph("field-error", vec![text(error)]));
        let (value, invalid) =
            (unsaved.values.get(name).cloned().unwrap_or_default(), error.is_some().then_some("true"));
        let (about, notes) = (format!("about-{name}"), vec![error.markup(), hint(help)]);
        let field = view! {
            <label for=name>{label}</label>
            <input type="text" id=name name=name value=value autocomplete="off" aria-describedby=about.clone() aria-invalid=invalid />
            <div id=about>{notes}</div>
        };
        let press = submit(("service", service.as_str()), &format!("Set up for {}", service.name()), None, "");
        form(
            desk,
            "/definition/preset",
            "",
            vec![heading(service.name()), boxed("setting", vec![field.markup()]), press],
        )
    };
    let presets = columns(vec![
        preset(
            Service::Prolific,
            "code",
            "Prolific’s completion code",
            "If you have one already. Otherwise one is made.",
        ),
        preset(
            Service::Sona,
            "url",
            "SONA’s client-side completion URL",
            "SONA shows it once it has the study’s link. Until then, leave this empty.",
        ),
    ]);
    let none = chosen
        .map(|_| desk.post("/definition/preset", vec![submit(("service", "none"), "Use neither", None, "quiet")]));
    let steps = chosen.map(|(definition, service)| {
        let query = definition.recruitment.service_queries().pop().map(|(_, query)| query).unwrap_or_default();
        let link = copyable("the study’s link", format!("{}?{query}", desk.app.site.url(&desk.study.route())));
        let mut parts = if service == Service::Prolific { prolific(definition, link) } else { sona(definition, link) };
        parts.extend(draft.published.is_none().then(|| hint("This holds once you have published the draft.")));
        parts.extend(
            desk.app
                .site
                .is_local()
                .then(|| hint("This link works on this computer only. Run the server with --public-url first.")),
        );
        card(&format!("What to enter on {}", service.name()), parts)
    });
    let about = hint("A preset fills in the link’s parameters, the completion codes and the ways back.");
    vec![steps.markup(), card("Prolific or SONA", vec![about, presets, none.markup()])].markup()
}

fn prolific(definition: &Definition, link: Markup) -> Vec<Markup> {
    let (rules, mut rows) = (&definition.recruitment, Vec::new());
    for (name, outcomes) in PATHS {
        let mut codes: Vec<&str> =
            outcomes.iter().filter_map(|outcome| rules.return_urls.get(outcome)?.strip_prefix(PROLIFIC_URL)).collect();
        codes.dedup();
        let action = if outcomes == [Outcome::Finished] { "Approve, or review by hand" } else { "Ask for a return" };
        rows.extend(
            codes
                .into_iter()
                .map(|code| vec![text(name), copyable(&format!("the code {code}"), code.to_owned()), text(action)]),
        );
    }
    let has_touch = definition.screening.pointers.contains(&orbital_app::device::Pointer::Touch);
    vec![
        heading("1. The study’s URL"),
        link,
        hint("Choose to record Prolific IDs by URL parameters."),
        heading("2. Completion codes"),
        scrolling(
            "Completion codes",
            table(&["Add a code for", "Code", "Its action"], rows, "No outcome leads back to Prolific yet."),
        ),
        hint("Choose that participants are redirected by URL. Each gets a link back with the code of their outcome."),
        heading("3. The rest"),
        facts(vec![
            (
                "Participants",
                rules.quota.map_or("As many as you want; no quota is set here".to_owned(), |quota| quota.to_string()),
            ),
            ("Time", format!("About {}; your pilot tells better", counted(definition.estimated_minutes(), "minute"))),
            ("Devices", if has_touch { "Desktop and tablet" } else { "Desktop" }.to_owned()),
        ]),
    ]
}

fn sona(definition: &Definition, link: Markup) -> Vec<Markup> {
    let credit = match definition.recruitment.return_urls.get(&Outcome::Finished) {
        Some(_) => hint("Done: whoever finishes gets a link that grants their credit."),
        None => paragraph(
            "field-warning",
            vec![text(
                "No one gets credit yet. Save the study on SONA, copy the client-side completion URL that it then shows, and paste it below.",
            )],
        ),
    };
    vec![
        heading("1. The Study URL"),
        link,
        hint("Make it an Online External Study. SONA fills in %SURVEY_CODE%, and needs no completion code."),
        heading("2. Credit"),
        credit,
    ]
}
