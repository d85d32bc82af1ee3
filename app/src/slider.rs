//! The slider of trials and questions. Until it is touched it has no thumb, and no name to be sent under.

use crate::markup::*;

pub(crate) struct Track<'a> {
    pub name: &'a str,
    pub label: &'a str,
    pub range: (f64, f64),
    pub step: Option<f64>,
    /// The words at its ends, in place of the numbers.
    pub ends: (Option<&'a str>, Option<&'a str>),
    pub unit: Option<&'a str>,
    pub value: Option<&'a str>,
}

/// The power of ten that gives from 100 to 999 steps, or whole numbers where those give 20.
pub(crate) fn usual_step((min, max): (f64, f64)) -> f64 {
    let fine = 10_f64.powi(((max - min) / 100.0).log10().floor() as i32);
    if max - min >= 20.0 { fine.max(1.0) } else { fine }
}

impl Track<'_> {
    pub fn view(&self) -> Markup {
        let (min, max) = self.range;
        let unit = self.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        let end = |words: Option<&str>, value: f64| words.map_or(format!("{value}{unit}"), str::to_owned);
        let (name, value) = (self.name.to_owned(), self.value.map(str::to_owned));
        view! {
            <div class="slider">
                <input type="range" aria-label=self.label.to_owned() min=min max=max step=self.step data-unit=unit.clone()
                    name=value.as_ref().map(|_| name.clone()) data-name=name.clone() value=value.clone() />
                <small>{end(self.ends.0, min)}</small>
                <output aria-hidden="true">{value.map(|value| value + &unit)}</output>
                <small>{end(self.ends.1, max)}</small>
            </div>
        }
        .markup()
    }
}
