//! One simulated participant's way through the stages.

use super::client::{Client, Script};
use super::{Options, model};
use crate::error::Result;
use crate::secret::Secret;
use crate::store::participant_name;
use orbital_app::definition::QuestionStage;
use orbital_app::materials::{Purpose, derive_seed};
use orbital_app::questionnaire;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reqwest::{Method, StatusCode};
use serde_json::{Value, json};
use std::io::Write;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

pub struct Simulation<'a> {
    pub options: &'a Options,
    pub client: Client,
    pub script: Script,
    pub ack_log: Option<Mutex<std::fs::File>>,
    pub latencies_ms: Mutex<Vec<f64>>,
    /// Shared by all who hold a place, so that someone who finds the study full can wait for them.
    pub under_way: tokio::sync::RwLock<()>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Dropped,
    Refused,
}

#[derive(serde::Deserialize)]
struct Dealt {
    number: i64,
    sequence: Vec<usize>,
}

type Form = Vec<(String, String)>;

/// Keeps a steady pace, however long requests take.
struct Pace(Option<tokio::time::Interval>);

impl Pace {
    async fn wait(&mut self) {
        if let Some(interval) = &mut self.0 {
            interval.tick().await;
        }
    }
}

impl Simulation<'_> {
    pub async fn take_part(&self, arrival: u32) -> Result<Ending> {
        let Options { pace, concurrency, .. } = *self.options;
        let period = Some(Duration::from_secs_f64(pace)).filter(|period| !period.is_zero());
        // The first wave is spread over one period; later arrivals inherit that spread.
        let share = if arrival < concurrency { f64::from(arrival) / f64::from(concurrency) } else { 0.0 };
        let mut pace = Pace(
            period.map(|period| tokio::time::interval_at(tokio::time::Instant::now() + period.mul_f64(share), period)),
        );
        pace.wait().await;

        let code = Secret::random().reveal();
        let mut place = self.under_way.read().await;
        if !self.consent(&code).await? {
            drop(place);
            let alone = self.under_way.write().await;
            if !self.consent(&code).await? {
                return Ok(Ending::Refused);
            }
            place = alone.downgrade();
        }
        let ending = self.go_through(&code, &mut pace).await;
        drop(place);
        ending
    }

    /// `false` if the study is full.
    async fn consent(&self, code: &str) -> Result<bool> {
        let confirmations = (0..self.script.definition.screening.confirm.len())
            .map(|index| (format!("confirm{index}"), "on".to_owned()));
        let form: Form = confirmations
            .chain([("code".into(), code.to_owned()), ("version".into(), self.script.version.to_string())])
            .collect();
        let reply = self.client.send(Method::POST, "/consent?simulated=1", code, |request| request.form(&form)).await?;
        if reply.status == StatusCode::CONFLICT && self.client.script().await?.version == self.script.version {
            return Ok(false);
        }
        reply.accepted().map(|_| true)
    }

    /// Loads the page that is due, and sends its form.
    async fn page(&self, code: &str, route: &str, form: &Form, pace: &mut Pace) -> Result<()> {
        self.client.get("", code).await?;
        pace.wait().await;
        self.client.send(Method::POST, route, code, |request| request.form(form)).await?.accepted().map(drop)
    }

    async fn post(&self, code: &str, route: &str, body: &impl serde::Serialize) -> Result<()> {
        self.client.send(Method::POST, route, code, |request| request.json(body)).await?.accepted().map(drop)
    }

    async fn go_through(&self, code: &str, pace: &mut Pace) -> Result<Ending> {
        let Script { definition, items, .. } = &self.script;
        let Options { model, seed, drop_out, .. } = self.options;
        let Dealt { number, sequence } = self.client.get("/simulation", code).await?.json()?;
        // Seeded by the participant's number, so that the order of arrival does not matter.
        let mut rng = ChaCha8Rng::seed_from_u64(derive_seed(*seed, &number.to_string()));
        let speed = model::spread(&mut rng, 0.2);
        let leaves_at = rng.random_bool(*drop_out).then(|| rng.random_range(1..=sequence.len()));

        let screening = &definition.screening;
        let device = json!({
            "screen_width": screening.min_width.max(1920), "screen_height": screening.min_height.max(1080),
            "pixel_ratio": 1, "pointer_type": screening.pointers.first(),
        });
        self.page(code, "/setup", &vec![("device".into(), device.to_string())], pace).await?;
        self.page(code, "/introduction", &Form::new(), pace).await?;
        self.client.get("", code).await?;
        self.client.get("/stimuli", code).await?;
        for (trial, item) in (1..).zip(items.iter().filter(|item| item.purpose == Purpose::Practice)) {
            pace.wait().await;
            self.post(code, "/practice", &json!({ "trial": trial, "pick": model::right_pick(item) })).await?;
        }
        self.client.get("", code).await?;
        for (trial, &stimulus) in (1..).zip(&sequence) {
            if leaves_at == Some(trial) {
                return self.post(code, "/simulation/drop-out", &Value::Null).await.map(|()| Ending::Dropped);
            }
            let answer = model.answer(trial, &items[stimulus], speed, definition.design.time_limit_s, &mut rng);
            let body = Batch { answers: [answer] };
            pace.wait().await;
            let sent = Instant::now();
            self.post(code, "/answers", &body).await?;
            self.acknowledged(number, trial, sent.elapsed())?;
        }
        for &stage in QuestionStage::ALL {
            let fields = questionnaire::fields(definition, stage);
            let form: Form = fields.iter().map(|field| (field.name(), model.reply(field, &mut rng))).collect();
            if !form.is_empty() {
                self.page(code, &format!("/{stage}"), &form, pace).await?;
            }
        }
        self.client.get("", code).await.map(|_| Ending::Finished)
    }

    fn acknowledged(&self, number: i64, trial: usize, latency: Duration) -> Result<()> {
        self.latencies_ms.lock().unwrap_or_else(PoisonError::into_inner).push(latency.as_secs_f64() * 1000.0);
        if let Some(log) = &self.ack_log {
            let line = format!("{},{trial}\n", participant_name(number));
            log.lock().unwrap_or_else(PoisonError::into_inner).write_all(line.as_bytes())?;
        }
        Ok(())
    }
}

#[derive(serde::Serialize)]
struct Batch {
    answers: [orbital_app::answer::Answer; 1],
}
