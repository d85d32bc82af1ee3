//! The scores of scales and subscales, with their reliability.

use serde::Serialize;

use super::class::Class;
use super::comparison::Comparison;
use super::contrast::Pending;
use super::data::Data;
use super::measure::{Measure, Score};
use super::occasions;
use super::sample::Sample;
use crate::stats::Outcome;
use crate::stats::bootstrap::Estimate;
use crate::stats::describe::Spread;
use crate::stats::reliability::{Cronbach, cronbach};
use crate::stats::repeated::{Column, complete_cases};

#[derive(Serialize)]
pub struct ScaleResult<'a> {
    #[serde(skip)]
    pub score: Score<'a>,
    /// The scale's id, or `scale.subscale`.
    pub id: Measure<'a>,
    pub groups: Vec<ScoreGroup<'a>>,
    pub comparison: Option<Comparison<Class<'a>>>,
}

#[derive(Serialize)]
pub struct ScoreGroup<'a> {
    pub levels: Class<'a>,
    pub mean: Estimate,
    pub spread: Option<Spread>,
    /// Cronbach's alpha. After trials it is that of the participants' means of each item.
    pub reliability: Outcome<Cronbach>,
}

impl<'a> ScaleResult<'a> {
    pub fn of(sample: &Sample<'a>, score: Score<'a>) -> Option<Self> {
        let (items, sets) = (score.items(sample.study()), sample.study().sets.iter().collect::<Vec<_>>());
        let classes = occasions::of(sample.export, items.first()?);
        let data = Data::of(sample, Measure::Score(score), &sets);
        let answers: Vec<_> = items.iter().map(|&item| Data::of(sample, Measure::Question(item), &sets)).collect();
        let group = |levels: Class<'a>| {
            let oriented = |(item, answers): (&&_, &Data)| -> Column {
                answers.means(&levels).into_iter().map(|mean| Some(score.oriented(item, mean?))).collect()
            };
            let columns: Vec<_> = items.iter().zip(&answers).map(oriented).collect();
            let mean = Estimate::of_present(&data.means(&levels));
            let reliability = cronbach(&complete_cases(&columns)).into();
            ScoreGroup { levels, spread: Spread::of(&mean.values), mean, reliability }
        };
        let comparison = occasions::compare(&data, items[0], &classes);
        Some(Self { score, id: data.measure, groups: classes.into_iter().map(group).collect(), comparison })
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        pending.add(self.groups.iter_mut().map(|group| &mut group.mean));
        self.comparison.iter_mut().for_each(|comparison| comparison.wait(pending));
    }
}
