//! How a simulated person answers a question.

use super::model::{Effects, Person, normal};
use orbital_app::definition::{Question, QuestionKind};
use orbital_app::item::Item;
use orbital_app::orbital;
use orbital_app::questionnaire::Field;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

impl Person<'_> {
    /// `about` is the variant, or the trial that the question follows.
    pub fn reply(&mut self, field: &Field, about: Option<&Item>) -> String {
        let question = field.question;
        if let Some(expected) = &question.expect {
            return expected.clone();
        }
        let mut options = question.options.clone();
        match question.kind {
            QuestionKind::Likert => self.rating(field, about, (1.0, f64::from(question.points.unwrap_or(5))), 1.0),
            QuestionKind::Slider => self.rating(field, about, question.range(), question.step.unwrap_or(1.0)),
            QuestionKind::Number => {
                let (min, max) = question.range();
                (min + f64::from(self.rng.random_range(0..60)) + self.planted(&question.id, about))
                    .clamp(min, max)
                    .to_string()
            }
            QuestionKind::Choice => options.choose(&mut self.rng).cloned().unwrap_or_default(),
            QuestionKind::Multi | QuestionKind::Ranking => {
                options.shuffle(&mut self.rng);
                options.truncate(if question.kind == QuestionKind::Multi {
                    self.rng.random_range(1..=options.len())
                } else {
                    options.len()
                });
                options.join("|")
            }
            QuestionKind::Text if question.required || self.rng.random_bool(0.1) => "Simulated text.".to_owned(),
            QuestionKind::Text => String::new(),
        }
    }

    /// A scale's questions share the person's leaning, so that they hang together.
    fn rating(&mut self, field: &Field, about: Option<&Item>, (low, high): (f64, f64), step: f64) -> String {
        let Question { id, .. } = field.question;
        let unit = (high - low) / 4.0;
        let scale = self.materials.definition.scales.iter().find(|scale| scale.items.contains(id));
        let shared = scale.map_or(0.0, |scale| {
            let sign = if scale.reversed.contains(id) { -1.0 } else { 1.0 };
            sign * (0.7 * unit * self.leaning + self.planted(&scale.id, about))
        });
        let of_paper = field
            .variant
            .filter(|_| self.model.effects == Effects::Paper)
            .map_or(0.0, |variant| orbital::paper_rating(id, variant));
        let felt = low + unit * (2.3 + 0.7 * normal(&mut self.rng)) + shared + of_paper + self.planted(id, about);
        let value = low + ((felt.clamp(low, high) - low) / step).round() * step;
        ((value * 1e6).round() / 1e6).clamp(low, high).to_string()
    }
}
