//! A pool's runs as the console lists them: how each stands, what looks odd, filters and orders.

use super::access::Desk;
use super::preview::stage_name;
use super::widgets::{badge, duration};
use crate::clock;
use crate::digest::Usual;
use crate::error::Result;
use crate::http::body::parsed;
use crate::store::Entry;
use orbital_app::markup::*;
use orbital_app::progress::{Kind, Stage};
use orbital_app::questionnaire::Fields;

orbital_app::words!(Status {
    Finished = "finished",
    Active = "active",
    Dropped = "dropped",
    ScreenedOut = "screened_out",
    Excluded = "excluded",
});
orbital_app::words!(Order {
    Number = "number",
    Status = "status",
    Duration = "duration",
    Trials = "trials",
    Accuracy = "accuracy",
    Time = "time",
    Flagged = "flagged",
    Odd = "odd",
});

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Finished => "Finished",
            Self::Active => "Active",
            Self::Dropped => "Dropped",
            Self::ScreenedOut => "Screened out",
            Self::Excluded => "Excluded",
        }
    }
}

pub struct Listed {
    pub run: Entry,
    pub status: Status,
    pub oddities: Vec<&'static str>,
}

/// By number.
pub async fn pool(desk: &Desk, kind: Kind) -> Result<Vec<Listed>> {
    let store = &desk.app.store;
    let runs = store.roster(&desk.study, kind).await?;
    if runs.is_empty() {
        return Ok(Vec::new());
    }
    let active_since = store.newest_version(&desk.study).await?.definition().recruitment.active_since(clock::now());
    let usual = Usual::among(runs.iter().filter(|run| !run.excluded).map(|run| &*run.digest));
    let listed = runs.into_iter().map(|run| {
        let status = match run.stage {
            _ if run.excluded => Status::Excluded,
            Stage::Finished => Status::Finished,
            Stage::ScreenedOut => Status::ScreenedOut,
            _ if run.seen_at >= active_since => Status::Active,
            _ => Status::Dropped,
        };
        let mut oddities = run.digest.oddities(&usual);
        oddities.extend((run.failed_checks > 0).then_some("Failed a check"));
        oddities.extend((run.trials_flagged * 2 > run.trials_done).then_some("Mostly flagged"));
        Listed { run, status, oddities }
    });
    Ok(listed.collect())
}

impl Listed {
    pub fn badge(&self) -> Markup {
        let at_stage = || format!("{}: {}", self.status.name(), stage_name(self.run.stage));
        match self.status {
            Status::Finished => badge(self.status.name(), "open"),
            Status::Active => badge(at_stage(), "draft"),
            Status::Dropped => badge(at_stage(), "pilot"),
            Status::ScreenedOut => badge(self.status.name(), "pilot"),
            Status::Excluded => badge(self.status.name(), "closed"),
        }
    }

    fn duration_ms(&self) -> Option<f64> {
        self.run.finished_at.map(|end| (end - self.run.consented_at) as f64)
    }

    pub fn duration(&self) -> String {
        self.duration_ms().map_or("–".into(), duration)
    }

    pub fn accuracy(&self) -> String {
        let share = self.run.digest.accuracy.map(|share| format!("{:.0}%", 100.0 * share));
        share
            .or(self.run.digest.error.map(|error| format!("median error {}", (error * 100.0).round() / 100.0)))
            .unwrap_or("–".into())
    }

    pub fn median_time(&self) -> String {
        self.run.digest.median_ms.map_or("–".into(), |ms| format!("{:.2} s", ms / 1000.0))
    }

    fn key(&self, order: Order) -> Option<f64> {
        let Self { run, status, oddities } = self;
        match order {
            Order::Number => Some(run.number as f64),
            Order::Status => Some(f64::from(*status as u8)),
            Order::Duration => self.duration_ms(),
            Order::Trials => Some(run.trials_done.into()),
            Order::Accuracy => run.digest.accuracy.or(run.digest.error.map(|error| -error)),
            Order::Time => run.digest.median_ms,
            Order::Flagged => Some(run.trials_flagged.into()),
            Order::Odd => Some(oddities.len() as f64),
        }
    }
}

/// Which runs are listed, and in which order. What a query lacks or garbles is left at its default.
#[derive(Clone, Copy)]
pub struct Filter {
    pub status: Option<Status>,
    pub odd_only: bool,
    pub number: Option<i64>,
    pub order: Order,
    pub rising: bool,
}

impl Filter {
    pub fn read(fields: &Fields) -> Self {
        let typed = fields.get("find").map(|name| name.trim().trim_start_matches(['P', 'p']));
        Self {
            status: parsed(fields, "status").ok(),
            odd_only: fields.contains_key("odd"),
            // No run has the number 0.
            number: typed.filter(|digits| !digits.is_empty()).map(|digits| digits.parse().unwrap_or(0)),
            order: parsed(fields, "sort").unwrap_or(Order::Number),
            rising: fields.contains_key("rising"),
        }
    }

    /// What [`Self::read`] takes.
    pub fn fields(self) -> impl Iterator<Item = (&'static str, String)> {
        let on = |set: bool| set.then(|| "on".to_owned());
        let fields = [
            ("status", self.status.map(|status| status.to_string())),
            ("odd", on(self.odd_only)),
            ("find", self.number.map(|number| number.to_string())),
            ("sort", Some(self.order.to_string())),
            ("rising", on(self.rising)),
        ];
        fields.into_iter().filter_map(|(name, value)| Some((name, value?)))
    }

    /// Runs without the measure come last, either way.
    pub fn apply(self, mut runs: Vec<Listed>) -> Vec<Listed> {
        runs.retain(|each| {
            self.status.is_none_or(|status| status == each.status)
                && self.number.is_none_or(|number| number == each.run.number)
                && !(self.odd_only && each.oddities.is_empty())
        });
        let key =
            |each: &Listed| each.key(self.order).map_or(f64::INFINITY, |key| if self.rising { key } else { -key });
        runs.sort_by(|a, b| key(a).total_cmp(&key(b)));
        runs
    }
}
