//! Writes the export of a simulated study whose true effects are known.

use std::fmt::Write as _;
use std::fs;
use std::io;
use std::path::Path;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use serde_json::Value;

const TRIALS: &str = "participant,trial,block,leader,labels,task,n,distribution,instance,\
    target,answer,correct,rt_ms,flag_hidden,flag_fullscreen,flag_resized,\
    flag_dropped_frames,flag_repeated,flag_timeout\n";
const PARTICIPANTS: &str = "participant,kind,version,status,stage,excluded,exclusion_reason,\
    block_order,trials_done,attention_failed,duration_s,pointer_type\n";
const QUESTIONNAIRE: &str = "participant,stage,question,leader,labels,value\n";

pub struct Simulation {
    /// The content of `study.json`. Its design and questions are followed.
    pub study: Value,
    pub participants: usize,
    /// More participants, who stop during the trials.
    pub unfinished: usize,
    /// The share of the paper's effects that is planted: 1 for all, 0 for none.
    pub effect: f64,
    /// The chance of a correct answer with SL and with OR.
    pub accuracy: [f64; 2],
    /// The spread of log times from trial to trial.
    pub noise: f64,
    /// The spread over instances of the share of time that OR adds. Its mean is zero.
    pub item_effects: f64,
    pub seed: u64,
}

impl Default for Simulation {
    fn default() -> Self {
        Self {
            study: serde_json::from_str(include_str!("../fixtures/study.json")).unwrap_or_default(),
            participants: 54,
            unfinished: 0,
            effect: 1.0,
            accuracy: [0.97; 2],
            noise: 0.18,
            item_effects: 0.0,
            seed: 1,
        }
    }
}

/// Seconds that OR adds. The factors add up so that each class has the paper's effect, to
/// within 0.01.
fn planted_seconds(labels: &str, task: &str, n: &str, distribution: &str) -> f64 {
    let (mean, effects) = match labels {
        "uniform" => (0.23, [0.05, 0.22, 0.42, 0.12, 0.23, 0.33, 0.22, 0.24]),
        _ => (0.164, [0.09, 0.19, 0.21, 0.12, 0.15, 0.22, 0.20, 0.13]),
    };
    let classes = ["u", "uo", "o", "10", "15", "20", "feature", "label"].iter().zip(effects);
    mean + classes
        .filter(|(class, _)| [task, n, distribution].contains(class))
        .map(|(_, effect)| effect - mean)
        .sum::<f64>()
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

impl Simulation {
    /// All combinations of the levels of the design's `factors`.
    fn crossed<const N: usize>(&self, factors: [&str; N]) -> Vec<[String; N]> {
        let mut combinations = vec![factors.map(String::from)];
        for (index, factor) in factors.into_iter().enumerate() {
            let with = |combination: &[String; N], level| {
                let mut combination = combination.clone();
                combination[index] = text(level);
                combination
            };
            let levels = items(&self.study["design"][factor]);
            combinations = combinations.iter().flat_map(|c| levels.iter().map(move |level| with(c, level))).collect();
        }
        combinations
    }

    pub fn write(&self, dir: &Path) -> io::Result<()> {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        let [mut participants, mut trials, mut answers] = [PARTICIPANTS, TRIALS, QUESTIONNAIRE].map(String::from);
        let blocks = self.crossed(["labels", "leaders", "tasks"]).len();
        let planned = blocks * self.crossed(["sizes", "distributions"]).len();
        for index in 0..self.participants + self.unfinished {
            let (id, order) = (format!("P{:04}", index + 1), index % blocks + 1);
            let mut rows = self.trials(&id, order, &mut random);
            let state = if index < self.participants {
                answers += &self.answers(&id, &mut random);
                "finished,finished"
            } else {
                rows.truncate(random.random_range(0..planned));
                "unfinished,trials"
            };
            let _ = writeln!(
                participants,
                "{id},simulated,1,{state},0,,{order},{},0,{},mouse",
                rows.len(),
                random.random_range(500..1100)
            );
            trials.extend(rows);
        }
        let mut study = self.study.clone();
        study["versions"][0]["trials"] = planned.into();
        study["versions"][0]["blocks"] = blocks.into();
        fs::create_dir_all(dir.join("data"))?;
        fs::write(dir.join("study.json"), study.to_string())?;
        for (name, table) in [("participants", participants), ("trials", trials), ("questionnaire", answers)] {
            fs::write(dir.join(format!("data/study-orbital_table-{name}_data.csv")), format!("\u{feff}{table}"))?;
        }
        Ok(())
    }

    fn trials(&self, id: &str, order: usize, random: &mut ChaCha8Rng) -> Vec<String> {
        let blocks = self.crossed(["labels", "leaders", "tasks"]);
        let mut stimuli = self.crossed(["sizes", "distributions"]);
        let pace = (self.noise * random.sample::<f64, _>(StandardNormal)).exp();
        let mut rows = Vec::new();
        for position in 0..blocks.len() {
            // A row of the Williams square: 0, 1, n − 1, 2, n − 2 and so on, shifted by the order.
            let column = if position % 2 == 1 { position.div_ceil(2) } else { blocks.len() - position / 2 };
            let [labels, leader, task] = &blocks[(column + order) % blocks.len()];
            stimuli.shuffle(random);
            for [n, distribution] in &stimuli {
                let is_or = leader == "or";
                let difficulty =
                    0.02 * n.parse().unwrap_or(0.0) + 0.1 * f64::from(distribution == "o") - 0.015 * position as f64;
                let noise = (self.noise * random.sample::<f64, _>(StandardNormal)).exp();
                let planted = f64::from(is_or) * planted_seconds(labels, task, n, distribution);
                let instance = format!("{labels}-{task}-{n}-{distribution}");
                let luck = (f64::from(is_or) - 0.5) * self.item_effect(&instance);
                let ms =
                    1000.0 * noise * luck.exp() * (pace * (1.3 + self.effect * difficulty) + self.effect * planted);
                let correct = u8::from(random.random_bool(self.accuracy[usize::from(is_or)]));
                let [hidden, dropped] = [0.003, 0.01].map(|chance| u8::from(random.random_bool(chance)));
                let (trial, block) = (rows.len() + 1, position + 1);
                rows.push(format!(
                    "{id},{trial},{block},{leader},{labels},{task},{n},{distribution},\
                     {instance},1,{correct},{correct},\
                     {ms:.1},{hidden},0,0,{dropped},0,0\n"
                ));
            }
        }
        rows
    }

    /// The same for every participant.
    fn item_effect(&self, instance: &str) -> f64 {
        let seed = instance.bytes().fold(self.seed, |seed, byte| seed.wrapping_mul(257).wrapping_add(byte.into()));
        self.item_effects * ChaCha8Rng::seed_from_u64(seed).sample::<f64, _>(StandardNormal)
    }

    fn answers(&self, id: &str, random: &mut ChaCha8Rng) -> String {
        let mut rows = String::new();
        for question in items(&self.study["questions"]) {
            let variants = if question["per_variant"] == true {
                self.crossed(["leaders", "labels"])
            } else {
                vec![Default::default()]
            };
            for [leader, labels] in variants {
                let name = text(&question["id"]);
                let lead_of_sl = match (name.as_str(), leader.as_str()) {
                    ("confidence", "sl") => 0.8,
                    ("aesthetics", "sl") => -0.4,
                    _ => 0.0,
                };
                let latent = self.effect * lead_of_sl + 0.9 * random.sample::<f64, _>(StandardNormal);
                let points = question["points"].as_f64().unwrap_or(5.0);
                let value = match text(&question["kind"]).as_str() {
                    "likert" => ((0.64 + latent / 5.0) * points).round().clamp(1.0, points).to_string(),
                    "number" => format!("{:.1}", 30.0 + 5.0 * latent),
                    "choice" => items(&question["options"]).choose(random).map(text).unwrap_or_default(),
                    _ if random.random_bool(0.1) => format!("Simulated comment of {id}."),
                    _ => continue,
                };
                let [name, value] = [name, value].map(|cell| cell.replace('"', "\"\""));
                let _ = writeln!(rows, "{id},{},\"{name}\",{leader},{labels},\"{value}\"", text(&question["stage"]));
            }
        }
        rows
    }
}
