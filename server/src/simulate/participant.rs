//! One simulated participant's way through the stages.

use super::client::{Browser, Client, Content, Script};
use super::model::Person;
use super::options::Options;
use crate::error::Result;
use crate::secret::Secret;
use crate::store::participant_name;
use axum::http::StatusCode;
use orbital_app::definition::QuestionStage;
use orbital_app::device::NOMINAL_PX_PER_MM;
use orbital_app::progress::{Course, Progress, Stage, Step, Transition};
use orbital_app::questionnaire;
use orbital_app::respond::Aim;
use orbital_app::sequence::Place;
use rand::Rng;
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
    place: Place,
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
        let browser = &mut Browser::new(code.clone());
        let mut place = self.under_way.read().await;
        if !self.consent(browser, &code).await? {
            drop(place);
            let alone = self.under_way.write().await;
            if !self.consent(browser, &code).await? {
                return Ok(Ending::Refused);
            }
            place = alone.downgrade();
        }
        let ending = self.go_through(browser, &mut pace).await;
        drop(place);
        ending
    }

    /// `false` if the study is full.
    async fn consent(&self, browser: &mut Browser, code: &str) -> Result<bool> {
        let confirmations = (0..self.script.materials.definition.screening.confirm.len())
            .map(|index| (format!("confirm{index}"), "on".to_owned()));
        let form: Form = confirmations
            .chain([("code".into(), code.to_owned()), ("version".into(), self.script.version.to_string())])
            .collect();
        let reply = self.client.send(browser, "/consent?simulated=1", Some(&Content::form(&form))).await?;
        if reply.status == StatusCode::CONFLICT && self.client.script().await?.version == self.script.version {
            return Ok(false);
        }
        reply.accepted().map(|_| true)
    }

    /// Loads the page that is due, and sends its form.
    async fn page(&self, browser: &mut Browser, route: &str, form: &Form, pace: &mut Pace) -> Result<()> {
        self.client.get(browser, "").await?;
        pace.wait().await;
        self.client.post(browser, route, Content::form(form)).await
    }

    async fn post(&self, browser: &mut Browser, route: &str, body: &impl serde::Serialize) -> Result<()> {
        self.client.post(browser, route, Content::json(body)?).await
    }

    async fn go_through(&self, browser: &mut Browser, pace: &mut Pace) -> Result<Ending> {
        let (materials, Options { model, seed, drop_out, .. }) = (&self.script.materials, self.options);
        let Dealt { number, mut sequence, place } = self.client.get(browser, "/simulation").await?.json()?;
        let mut person = Person::new(model, materials, *seed, number, &place.group);
        let leaves_at = person.rng.random_bool(*drop_out).then(|| person.rng.random_range(1..=sequence.len()));
        let mut course = Course::new(materials, &place.group, &sequence);
        let mut progress = Progress::at(Stage::Setup);
        while let Some(leg) = course.leg(progress) {
            let trial = progress.done + 1;
            if matches!(leg.stage, Stage::Tutorial | Stage::Trials) && leg.steps.start == progress.done {
                self.client.get(browser, "").await?;
                // A browser keeps the drawings, which only the first set can have.
                if progress == course.start(Stage::Tutorial) && materials.definition.design.is_some() {
                    self.client.get(browser, "/stimuli").await?;
                }
            }
            match leg.stage {
                Stage::Tutorial => {
                    let item = &materials.items[course.practice[progress.done]];
                    let pick = materials.set_of(item).response.way().simulate(item, Aim::PERFECT, &mut person.rng);
                    pace.wait().await;
                    self.post(browser, "/practice", &json!({ "trial": trial, "pick": pick })).await?;
                }
                Stage::Trials if leaves_at == Some(trial) => {
                    return self.post(browser, "/simulation/drop-out", &Value::Null).await.map(|()| Ending::Dropped);
                }
                Stage::Trials => {
                    let item = &materials.items[sequence[progress.done]];
                    let body = Batch { answers: [person.answer(trial, item)] };
                    pace.wait().await;
                    let sent = Instant::now();
                    self.post(browser, "/answers", &body).await?;
                    self.acknowledged(number, trial, sent.elapsed())?;
                    if item.step.is_some() {
                        sequence = self.client.get(browser, "/simulation").await?.json::<Dealt>()?.sequence;
                        course = Course::new(materials, &place.group, &sequence);
                    }
                }
                stage => {
                    let asked = stage
                        .as_str()
                        .parse::<QuestionStage>()
                        .map(|stage| questionnaire::fields(materials, stage, &place, number));
                    let mut form: Form = asked
                        .iter()
                        .flatten()
                        .map(|field| (field.name(), person.reply(field, field.variant)))
                        .collect();
                    form.extend((stage == Stage::Setup).then(|| ("device".to_owned(), self.device().to_string())));
                    self.page(browser, &format!("/{stage}"), &form, pace).await?;
                }
            }
            let Transition::To(next) = progress.apply(Step::Complete(progress.stage, trial), &course)? else { break };
            progress = next;
        }
        self.client.get(browser, "").await.map(|_| Ending::Finished)
    }

    fn device(&self) -> Value {
        let materials = &self.script.materials;
        let screening = &materials.definition.screening;
        let extent = materials.extent_mm(&materials.items);
        let (width, height) =
            extent.map_or((0, 0), |extent| orbital_app::device::screen_for(extent, NOMINAL_PX_PER_MM));
        json!({
            "screen_width": screening.min_width.max(1920).max(width), "screen_height": screening.min_height.max(1080).max(height),
            "pixel_ratio": 1, "pointer_type": screening.pointers.first(), "px_per_mm": extent.map(|_| NOMINAL_PX_PER_MM),
        })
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
