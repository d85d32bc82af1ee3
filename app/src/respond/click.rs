//! A click on an element of an SVG.

use super::way::{Aim, Row, RowFault, Way, index, named_options, simulate_one};
use crate::item::{Choice, Item};
use crate::markup::*;
use crate::picture::{Format, Named};
use crate::reading::problem::Fault;
use crate::reading::table::{Table, text};
use crate::strings::Strings;
use rand::RngCore;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(super) const KEYS: &[&str] = &["pick_class", "options"];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Click {
    pick_class: String,
    /// Ids, for programs that cannot give an element a class.
    options: Option<Vec<String>>,
}

pub(super) fn read(set: &Table) -> Click {
    Click {
        pick_class: set.value("pick_class", text).unwrap_or("pick".into()),
        options: set.list("options", 1..=500, text),
    }
}

impl Way for Click {
    fn prepare(&self, row: Row) -> Result<(Vec<Choice>, Option<String>), RowFault> {
        let Some(picture) = row.picture.filter(|picture| picture.format == Format::Svg) else {
            return Err(("stimulus", Fault::new("a click needs an SVG file", "Name one, or use another response.")));
        };
        let ids = row.options.as_ref().or(self.options.as_ref());
        if let Some(absent) =
            ids.into_iter().flatten().find(|id| picture.named.iter().all(|each| each.id.as_ref() != Some(id)))
        {
            let cause = format!("the picture has no element with the id `{absent}`");
            return Err(("stimulus", Fault::new(cause, "Correct `options`, or the picture.")));
        }
        let can_be_picked = |element: &&Named| match ids {
            Some(ids) => element.id.as_ref().is_some_and(|id| ids.contains(id)),
            None => element.classes.contains(&self.pick_class),
        };
        let option = |(count, element): (usize, &Named)| Choice {
            place: Some(element.place),
            ..Choice::new(element.id.clone().unwrap_or(format!("{}-{}", self.pick_class, count + 1)))
        };
        let options: Vec<Choice> = picture.named.iter().filter(can_be_picked).enumerate().map(option).collect();
        if options.is_empty() {
            let cause = format!("the picture has no element of the class `{}`", self.pick_class);
            let remedy = "Give that class to what can be clicked, set `pick_class`, or list ids in `options`.";
            return Err(("stimulus", Fault::new(cause, remedy)));
        }
        let answer =
            row.answer.map(|answer| named_options(answer, &options, "element that can be clicked")).transpose()?;
        Ok((options, answer))
    }

    fn view(&self, _: &Item, _: &Strings) -> Markup {
        ().markup()
    }

    fn response(&self, item: &Item, pick: &Value) -> Result<String, String> {
        Ok(item.option(index(pick)?)?.value.clone())
    }

    fn simulate(&self, item: &Item, aim: Aim, rng: &mut dyn RngCore) -> Value {
        simulate_one(item, aim, rng)
    }

    fn is_in_picture(&self) -> bool {
        true
    }
}
