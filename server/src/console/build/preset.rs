//! Writes the settings that Prolific or SONA needs.

use super::document::Document;
use super::draft::{self, Draft};
use super::form::Unsaved;
use super::frame::Message;
use super::page;
use super::services::{PATHS, PROLIFIC_URL};
use super::values::list;
use crate::console::access::{Desk, Posted};
use crate::error::{Error, Result};
use crate::http::body::parsed;
use crate::secret::Secret;
use axum::response::Response;
use orbital_app::definition::{Outcome, Service};
use orbital_app::questionnaire::Fields;

fn way_back(outcome: Outcome) -> String {
    format!("recruitment.return_urls.{outcome}")
}

/// The code, also from its whole address.
fn prolific_code(typed: &str) -> Result<String, &'static str> {
    let code = typed.rsplit("cc=").next().unwrap_or_default();
    let is_plain = code.len() <= 40 && code.chars().all(|c| c.is_ascii_alphanumeric());
    is_plain.then(|| code.to_owned()).ok_or("A code has only letters and digits, such as C1A2B3D4.")
}

/// SONA's address, with the place for the participant's id.
fn sona_url(typed: &str) -> Result<String, &'static str> {
    let advice =
        "Paste the whole client-side address. It has webstudy_credit.aspx, experiment_id and credit_token in it.";
    let mut url = url::Url::parse(typed).map_err(|_| advice)?;
    let pairs: Vec<(String, String)> =
        url.query_pairs().into_owned().filter(|(name, _)| name != "survey_code").collect();
    let is_server_side = url.path().to_lowercase().contains("/services/");
    if is_server_side || !url.scheme().starts_with("http") || pairs.iter().all(|(name, _)| name != "credit_token") {
        return Err(advice);
    }
    url.set_fragment(None);
    url.query_pairs_mut().clear().extend_pairs(pairs);
    Ok(format!("{url}&survey_code={{id}}"))
}

/// `given` is Prolific's code or SONA's address, or empty. Codes that Prolific may know already are kept.
fn write(document: &mut Document, service: Option<Service>, given: String) -> Result<()> {
    let is_prolifics = |document: &Document| document.text(&way_back(Outcome::Finished)).starts_with(PROLIFIC_URL);
    let present =
        document.text("recruitment.service").parse().ok().or(is_prolifics(document).then_some(Service::Prolific));
    if present != service {
        for key in ["service", "id_parameter", "extra_parameters", "completion_code"] {
            document.unset(&format!("recruitment.{key}"))?;
        }
        Outcome::ALL.into_iter().try_for_each(|outcome| document.unset(&way_back(outcome)))?;
    }
    let Some(service) = service else { return Ok(()) };
    document.set("recruitment.service", service.as_str())?;
    document.set("recruitment.access", "open")?;
    document.set("recruitment.quota_counts", "finished")?;
    if service == Service::Sona {
        return if given.is_empty() { Ok(()) } else { document.set(&way_back(Outcome::Finished), given) };
    }
    if !document.has("recruitment.extra_parameters") {
        document.set("recruitment.extra_parameters", list(["STUDY_ID", "SESSION_ID"]))?;
    }
    for (_, outcomes) in PATHS {
        let fresh = format!("C{}", &Secret::random().reveal().replace('-', "")[..7]);
        for &outcome in outcomes {
            let known = document.text(&way_back(outcome)).strip_prefix(PROLIFIC_URL).map(str::to_owned);
            let typed = (outcome == Outcome::Finished && !given.is_empty()).then(|| given.clone());
            let code = typed.or(known).unwrap_or(fresh.clone());
            document.set(&way_back(outcome), format!("{PROLIFIC_URL}{code}"))?;
            if outcome == Outcome::Finished {
                document.set("recruitment.completion_code", code)?;
            }
        }
    }
    Ok(())
}

pub async fn apply(desk: Desk, Posted(form): Posted) -> Result<Response> {
    let is_none = form.get("service").is_some_and(|service| service == "none");
    let service: Option<Service> = if is_none { None } else { Some(parsed(&form, "service")?) };
    let (draft, name) = (Draft::load(&desk).await?, if service == Some(Service::Sona) { "url" } else { "code" });
    let typed = form.get(name).map_or("", |typed| typed.trim());
    let given = if name == "url" && !typed.is_empty() { sona_url(typed) } else { prolific_code(typed) };
    let given = match given {
        Ok(given) => given,
        Err(advice) => {
            let at_field = |words: &str| Fields::from([(name.to_owned(), words.to_owned())]);
            let message = Message::of(Err(Error::Invalid("Nothing was changed: see the field below.".into())));
            let unsaved = Unsaved { values: at_field(typed), errors: at_field(advice) };
            return page::respond(&desk, &draft, page::named("recruiting")?, message, &unsaved).await;
        }
    };
    let (mut files, mut document) = draft.editable()?;
    write(&mut document, service, given)?;
    document.put(&mut files);
    draft::save(&desk, &draft.files, &files).await?;
    Ok(desk.go("/build/recruiting?saved"))
}
