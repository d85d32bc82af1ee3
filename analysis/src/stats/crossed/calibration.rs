//! False positives and power of the test over items, in simulated studies of every layout.
//!
//! `cargo test --release -p orbital-analysis --lib crossed -- --ignored --nocapture` prints the full table.

use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::{Observation, Pairing, Sources};

/// Standard deviations of the logarithm of a time.
const SUBJECT_SD: f64 = 0.3;
const SUBJECT_EFFECT_SD: f64 = 0.05;
const TRIAL_SD: f64 = 0.25;
/// Of an item's difficulty at both levels alike.
const DIFFICULTY_SD: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    Crossed,
    /// Crossed, with a fifth of the trials lost at random.
    Missing,
    /// Two lists: each subject sees an item at one level only.
    Rotated,
    /// Three lists, each with items of its own at both levels.
    OwnLists,
    /// Each subject gets a third of the items at each level, at random.
    Drawn,
    /// Each level has half of the items.
    Nested,
    /// Each level has half of the subjects.
    Between,
    BetweenNested,
    /// Crossed, in three classes of items whose effects differ.
    Classes,
}

use Layout::*;
const LAYOUTS: [Layout; 9] = [Crossed, Missing, Rotated, OwnLists, Drawn, Nested, Between, BetweenNested, Classes];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Measure {
    LogTime,
    Time,
    /// Whether the time stays within a limit, as it does nine times in ten.
    Correct,
}

#[derive(Clone, Copy)]
struct Study {
    layout: Layout,
    subjects: usize,
    items: usize,
    /// How much the effect varies between items. Where they are nested, how much they vary.
    item_sd: f64,
    effect: f64,
    measure: Measure,
}

impl Study {
    fn new(layout: Layout, subjects: usize, items: usize, item_sd: f64) -> Self {
        Self { layout, subjects, items, item_sd, effect: 0.0, measure: Measure::LogTime }
    }

    fn shows(&self, subject: usize, item: usize, level: usize) -> bool {
        match self.layout {
            Crossed | Missing | Drawn | Classes => true,
            Rotated => (subject + item) % 2 == level,
            OwnLists => subject % 3 == item % 3,
            Nested => item % 2 == level,
            Between => subject % 2 == level,
            BetweenNested => subject % 2 == level && item % 2 == level,
        }
    }

    fn p(&self, random: &mut ChaCha8Rng) -> f64 {
        let nested = matches!(self.layout, Nested | BetweenNested);
        let mut draw = |count: usize, both: f64, effect: f64| -> Vec<[f64; 2]> {
            let mut normal = || random.sample::<f64, _>(StandardNormal);
            (0..count).map(|_| (both * normal(), effect * normal() / 2.0)).map(|(a, b)| [a + b, a - b]).collect()
        };
        let subjects = draw(self.subjects, SUBJECT_SD, SUBJECT_EFFECT_SD);
        let items =
            if nested { draw(self.items, self.item_sd, 0.0) } else { draw(self.items, DIFFICULTY_SD, self.item_sd) };
        let [a, b] = [0, 1].map(|level| {
            let mut trials = Vec::new();
            for (subject, own) in subjects.iter().enumerate() {
                let count = if self.layout == Drawn { self.items / 3 } else { self.items };
                for item in sample(random, self.items, count) {
                    if self.shows(subject, item, level) && (self.layout != Missing || random.random_bool(0.8)) {
                        let noise = TRIAL_SD * random.sample::<f64, _>(StandardNormal);
                        let (class, shift) =
                            if self.layout == Classes { (item % 3, [-0.2, 0.0, 0.2][item % 3]) } else { (0, 0.0) };
                        let value = own[level] + items[item][level] + noise + (shift - self.effect) * level as f64;
                        let value = match self.measure {
                            Measure::LogTime => value,
                            Measure::Time => value.exp(),
                            Measure::Correct => f64::from(value < 0.56),
                        };
                        trials.push(Observation { class, ..Observation::new(subject, item, value) });
                    }
                }
            }
            trials
        });
        let pairing = if matches!(self.layout, Between | BetweenNested) { Pairing::Between } else { Pairing::Within };
        Sources::of(&a, &b, pairing).and_then(|sources| sources.difference()).unwrap().p()
    }

    fn rejections(&self, studies: u32) -> f64 {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        (0..studies).filter(|_| self.p(&mut random) < 0.05).count() as f64 / f64::from(studies)
    }
}

#[test]
fn false_positives_stay_near_one_in_twenty_in_every_layout() {
    for layout in LAYOUTS {
        for (item_sd, least) in [(0.0, 0.01), (0.2, 0.025)] {
            let rate = Study::new(layout, 18, 18, item_sd).rejections(1000);
            assert!((least..=0.07).contains(&rate), "{layout:?}, SD {item_sd}: {rate}");
        }
    }
}

#[test]
fn an_effect_of_eight_percent_is_found() {
    let power = Study { effect: 0.08, ..Study::new(Crossed, 54, 36, 0.05) }.rejections(100);
    assert!(power > 0.95, "{power}");
}

#[test]
#[ignore = "takes minutes"]
fn full_table() {
    let mut worst = 0.0_f64;
    use Measure::*;
    for (subjects, items, measure) in
        [(54, 36, LogTime), (54, 36, Time), (54, 36, Correct), (18, 12, LogTime), (54, 6, LogTime)]
    {
        println!("{subjects} subjects, {items} items, {measure:?}. Item SD 0, 5, 10, 20%; then power at 5%");
        // Effects that cancel in the logarithm do not cancel in the other measures.
        for layout in LAYOUTS.into_iter().filter(|&layout| measure == LogTime || layout != Classes) {
            let study = |item_sd| Study { measure, ..Study::new(layout, subjects, items, item_sd) };
            let rates = [0.0, 0.05, 0.1, 0.2].map(|item_sd| study(item_sd).rejections(4000));
            let power = Study { effect: 0.08, ..study(0.05) }.rejections(1000);
            println!("{layout:?}: {:.1?}, {:.0}", rates.map(|rate| 100.0 * rate), 100.0 * power);
            worst = rates.into_iter().fold(worst, f64::max);
        }
    }
    assert!(worst <= 0.07, "{worst}");
}
