//! Who may start a study, and where they are sent back to.

use crate::reading::table::{Table, number, text, text_like, whole, word};
use crate::reading::template::placeholders;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

crate::words!(Access { Open = "open", Links = "links" });
crate::words!(Outcome {
    Finished = "finished",
    Declined = "declined",
    ScreenedOut = "screened_out",
    Withdrawn = "withdrawn",
    Full = "full",
    TakenPart = "taken_part",
    Paused = "paused",
    Closed = "closed",
});
crate::words!(Service { Prolific = "prolific", Sona = "sona" });
crate::words!(
    /// Which runs use up the quota: also those under way, or only finished ones.
    #[derive(Default)]
    QuotaCounts { #[default] Started = "started", Finished = "finished" }
);

impl Service {
    pub fn name(self) -> &'static str {
        match self {
            Self::Prolific => "Prolific",
            Self::Sona => "SONA",
        }
    }

    fn usual_parameter(self) -> &'static str {
        match self {
            Self::Prolific => "PROLIFIC_PID",
            Self::Sona => "id",
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Recruitment {
    pub access: Access,
    pub quota: Option<u32>,
    pub inactive_minutes: f64,
    pub id_parameter: Option<String>,
    pub extra_parameters: Vec<String>,
    pub completion_code: Option<String>,
    pub return_urls: BTreeMap<Outcome, String>,
    #[serde(default)]
    pub service: Option<Service>,
    #[serde(default)]
    pub quota_counts: QuotaCounts,
}

impl Recruitment {
    /// `None` if the outcome has no address, or if it needs an id and there is none.
    pub fn return_url(&self, outcome: Outcome, id: Option<&str>) -> Option<String> {
        let template = self.return_urls.get(&outcome)?;
        if !template.contains("{id}") {
            return Some(template.clone());
        }
        let id: String = form_urlencoded::byte_serialize(id?.as_bytes()).collect();
        Some(template.replace("{id}", &id))
    }

    /// For the named service, or else for each, the query in which it fills in its placeholders.
    pub fn service_queries(&self) -> Vec<(Service, String)> {
        let Some(id) = &self.id_parameter else {
            return Vec::new();
        };
        let query = |service| match service {
            Service::Sona => format!("{id}=%SURVEY_CODE%"),
            Service::Prolific => {
                let known = self.submission_parameters().filter_map(|name| Some((name, prolific_placeholder(name)?)));
                let mut pairs = vec![(id.as_str(), "PROLIFIC_PID")];
                for (name, placeholder) in known {
                    if pairs.iter().all(|pair| !pair.0.eq_ignore_ascii_case(name) && pair.1 != placeholder) {
                        pairs.push((name, placeholder));
                    }
                }
                let pairs: Vec<_> = pairs.iter().map(|(name, value)| format!("{name}={{{{%{value}%}}}}")).collect();
                pairs.join("&")
            }
        };
        let services = Service::ALL.iter().filter(|each| self.service.is_none_or(|named| named == **each));
        services.map(|&service| (service, query(service))).collect()
    }

    /// The parameters that tell one submission of a person from another.
    pub fn submission_parameters(&self) -> impl Iterator<Item = &str> {
        self.extra_parameters.iter().map(String::as_str).chain(["STUDY_ID", "SESSION_ID"])
    }

    /// A run last heard of before this time no longer holds a place.
    pub fn active_since(&self, now_ms: i64) -> i64 {
        now_ms - (self.inactive_minutes * 60_000.0) as i64
    }
}

fn prolific_placeholder(parameter: &str) -> Option<&'static str> {
    let words = [("session", "SESSION_ID"), ("submission", "SESSION_ID"), ("study", "STUDY_ID")];
    words.into_iter().find(|(word, _)| parameter.to_lowercase().contains(word)).map(|(_, placeholder)| placeholder)
}

fn is_parameter(name: &str) -> bool {
    let plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    plain && name.len() <= 40 && !["link", "simulated"].contains(&name.to_lowercase().as_str())
}

fn is_web_address(address: &str) -> bool {
    url::Url::parse(address).is_ok_and(|url| matches!(url.scheme(), "http" | "https"))
}

pub(super) fn read(table: &Table) -> Recruitment {
    let parameter =
        || text_like(is_parameter, "Use up to 40 letters, digits, _ and -; `link` and `simulated` are taken.");
    let service = table.value("service", word(&Service::ALL));
    let id_parameter =
        table.value("id_parameter", parameter()).or(service.map(|service| service.usual_parameter().to_owned()));
    let has_id = table.has("id_parameter") || table.has("service");
    let return_urls = table.section("return_urls", |urls| {
        let address = |outcome: &Outcome| {
            let key = outcome.as_str();
            let url = urls.value(key, text_like(is_web_address, "Write a whole address that starts with https://."))?;
            for name in placeholders(&url).filter(|name| *name != "id" || !has_id) {
                urls.reject(
                    key,
                    format!("{{{name}}} has no value"),
                    "Only {id} can be used, together with `id_parameter`.",
                );
            }
            Some((*outcome, url))
        };
        Outcome::ALL.iter().filter_map(address).collect()
    });
    let quota = table.value("quota", whole(1..=1_000_000));
    let quota_counts = table.value("quota_counts", word(&QuotaCounts::ALL));
    if quota.is_some() && quota_counts.is_none() && (has_id || table.has("completion_code") || table.has("return_urls"))
    {
        table.warn(
            "quota",
            "this quota turns away the replacement for someone who returns their submission",
            "On a paid panel, set quota_counts = \"finished\". To keep places for runs under way, set it to \"started\".",
        );
    }
    let extra_parameters = table.list("extra_parameters", 0..=8, parameter()).unwrap_or_default();
    if !extra_parameters.is_empty() && !has_id {
        table.reject(
            "extra_parameters",
            "extra parameters are kept only with a recruitment id",
            "Set `id_parameter` too.",
        );
    }
    Recruitment {
        access: table.value("access", word(&Access::ALL)).unwrap_or(Access::Open),
        quota,
        inactive_minutes: table.value("inactive_minutes", number(0.01..=100_000.0)).unwrap_or(30.0),
        id_parameter,
        extra_parameters,
        completion_code: table.value("completion_code", text),
        return_urls,
        service,
        quota_counts: quota_counts.unwrap_or_default(),
    }
}
