//! One measure of one set, as all parts of its section show it.

use super::unit::Unit;
use crate::document::Document;
use crate::error::Result;
use crate::export::factor::Pick;
use crate::export::set::Set;
use crate::figure::Look;
use crate::figure::violin::{Slot, Violins};
use crate::results::measure::Measure;

const VIOLIN_LEGEND: &str = "A violin shows how the participants’ means are spread; where they \
    are few or all equal, lines show the values. The dot is their mean and the bar its 95% \
    interval.";

pub struct Topic<'a> {
    pub set: &'a Set,
    pub measure: Measure<'a>,
    pub unit: Unit,
    /// Begins the names of its files.
    pub prefix: String,
    pub alpha: f64,
}

impl Topic<'_> {
    pub fn file_name(&self, ending: &str) -> String {
        format!("{}{}{ending}", self.prefix, self.unit.slug)
    }

    pub fn violins(
        &self,
        document: &mut Document,
        (name, title): (&str, &str),
        series: Vec<(String, Look)>,
        panels: Vec<(String, Vec<Slot>)>,
    ) -> Result<()> {
        let figure = Violins {
            title,
            axis_title: &self.unit.heading(),
            scale: self.unit.scale,
            anchors: self.unit.anchors,
            cuts_outliers: self.measure.is_time(),
            series,
            panels,
        };
        let cut = figure.cut_note().map(|note| format!(" {note}")).unwrap_or_default();
        document.figure(name, format!("{title}. {VIOLIN_LEGEND}{cut}"), figure.draw(document.kind)?);
        Ok(())
    }
}

pub fn series(level: Pick) -> (String, Look) {
    (level.long_name(), Look::nth(level.index))
}
