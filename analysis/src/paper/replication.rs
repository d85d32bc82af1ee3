//! Each finding of the paper, and whether this study found it again.

use serde::Serialize;

use super::analysis::Analysis;
use super::published::time_effect;
use crate::export::plan::Plan;
use crate::export::study::Study;
use crate::results::class::Class;
use crate::results::contrast::{Difference, Pending};
use crate::results::data::Data;
use crate::results::measure::Measure;
use crate::results::test::{Test, holm};
use crate::stats::repeated::Column;
use crate::stats::{Outcome, adjust};

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Replicated,
    PartlyReplicated,
    /// The paper found no difference, and nor did this study. That does not show that there is none.
    Consistent,
    /// The paper's difference is not significant here, or a difference that it did not find is.
    NotReplicated,
    /// Significant the other way.
    Contradicted,
    NotTested,
}

#[derive(Serialize)]
pub struct Replication<'a> {
    pub finding: &'static str,
    pub published: &'static str,
    pub status: Status,
    /// The differences that it rests on, corrected as one family.
    pub parts: Vec<Part<'a>>,
    /// Where it rests on many tests: how many are significant, and of how many.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub significant: Option<[usize; 2]>,
}

#[derive(Serialize)]
pub struct Part<'a> {
    pub name: &'static str,
    pub measure: Measure<'a>,
    pub difference: Difference,
    pub test: Outcome<Test>,
    pub p_holm: Option<f64>,
}

/// What the paper found of some differences.
#[derive(Clone, Copy, PartialEq)]
enum Found {
    Positive,
    Negative,
    Some,
    None,
}

/// Each factor with its level.
type Levels<'k> = &'k [(&'k str, &'k str)];

const OR: (&str, &str) = ("leader", "or");
const SL: (&str, &str) = ("leader", "sl");
const UNIFORM: (&str, &str) = ("labels", "uniform");
const NONUNIFORM: (&str, &str) = ("labels", "nonuniform");
const EVEN: (&str, &str) = ("distribution", "u");
const MIXED: (&str, &str) = ("distribution", "uo");
const OFF_CENTRE: (&str, &str) = ("distribution", "o");

fn class<'a>(study: &'a Study, levels: Levels) -> Option<Class<'a>> {
    let picks = levels.iter().map(|(factor, level)| study.factor(factor)?.pick(level).filter(|pick| pick.is_used()));
    picks.collect::<Option<Vec<_>>>().map(Class::of)
}

impl<'a> Part<'a> {
    fn new(name: &'static str, data: &Data<'a>, [a, b]: [Column; 2], independent: bool) -> Option<Self> {
        let (difference, test) = Difference::tested([&a, &b], independent, false, data.plan());
        difference.enough(data.plan().alpha).ok()?;
        Some(Self { name, measure: data.measure, difference, test, p_holm: None })
    }

    /// Class `a` minus class `b`. None if the study lacks either, or has too few participants.
    fn of(name: &'static str, data: &Data<'a>, a: Levels, b: Levels) -> Option<Self> {
        let [a, b] = [class(&data.export.study, a)?, class(&data.export.study, b)?];
        Self::new(name, data, [data.means(&a), data.means(&b)], a.group() != b.group())
    }

    /// OR minus SL at level `a`, minus the same at level `b`.
    fn of_advantage(
        name: &'static str,
        data: &Data<'a>,
        labels: (&str, &str),
        sides: [(&str, &str); 2],
    ) -> Option<Self> {
        let study = &data.export.study;
        let advantage = |level| -> Option<Column> {
            let [or, sl] =
                [class(study, &[OR, labels, level])?, class(study, &[SL, labels, level])?].map(|c| data.means(&c));
            Some(or.into_iter().zip(sl).map(|(or, sl)| Some(or? - sl?)).collect())
        };
        Self::new(name, data, [advantage(sides[0])?, advantage(sides[1])?], study.factor(sides[0].0)?.between)
    }
}

impl<'a> Replication<'a> {
    fn of<const N: usize>(
        (finding, published): (&'static str, &'static str),
        found: Found,
        parts: [Option<Part<'a>>; N],
        plan: &Plan,
    ) -> Self {
        let mut parts: Vec<_> = parts.into_iter().flatten().collect();
        holm(parts.iter_mut().map(|part| (part.test.map(Test::p), &mut part.p_holm)));
        let standing = parts.iter().filter(|part| part.p_holm.is_some_and(|p| p < plan.alpha));
        let signs: Vec<f64> = standing.filter_map(|part| part.test.get().ok()?.direction()).collect();
        let agrees = |sign: &&f64| found == Found::Some || (**sign > 0.0) == (found == Found::Positive);
        let status = match found {
            _ if parts.is_empty() => Status::NotTested,
            Found::None if signs.is_empty() => Status::Consistent,
            Found::None => Status::NotReplicated,
            _ => status(signs.iter().filter(agrees).count(), signs.len(), parts.len()),
        };
        Self { finding, published, status, parts, significant: None }
    }

    pub fn wait<'e>(&'e mut self, pending: &mut Pending<'e>) {
        self.parts.iter_mut().for_each(|part| part.difference.wait(pending));
    }
}

/// From how many tests agree with the paper, how many are significant, and how many there are.
fn status(agreeing: usize, significant: usize, all: usize) -> Status {
    match (agreeing, significant) {
        _ if all == 0 => Status::NotTested,
        _ if agreeing == all => Status::Replicated,
        (0, 0) => Status::NotReplicated,
        (0, _) => Status::Contradicted,
        _ => Status::PartlyReplicated,
    }
}

pub fn all_of<'a>(analysis: &Analysis<'_, 'a>) -> Vec<Replication<'a>> {
    [accuracy(analysis), time(analysis), ratings(analysis)].into_iter().flatten().collect()
}

fn accuracy<'a>(analysis: &Analysis<'_, 'a>) -> Vec<Replication<'a>> {
    let (plan, data) =
        (&analysis.results.study.analysis, Data::of(&analysis.results.sample, Measure::Accuracy, &[analysis.set]));
    let words = ("SL and OR are about equally accurate", "no significant difference in 15 of 16 classes");
    let mut equal = Replication::of(words, Found::None, [Part::of("OR − SL", &data, &[OR], &[SL])], plan);
    let test = equal.parts.first().map(|part| part.difference.equivalence(plan.equivalence_margin, plan.alpha));
    if test.is_some_and(|test| test.is_ok_and(|test| test.p < plan.alpha)) {
        equal.status = if equal.status == Status::Consistent { Status::Replicated } else { Status::PartlyReplicated };
    }
    let lower = [
        Part::of("o − u, SL", &data, &[UNIFORM, SL, OFF_CENTRE], &[UNIFORM, SL, EVEN]),
        Part::of("20 − 10, SL", &data, &[UNIFORM, SL, ("n", "20")], &[UNIFORM, SL, ("n", "10")]),
        Part::of("15 − 10, OR", &data, &[UNIFORM, OR, ("n", "15")], &[UNIFORM, OR, ("n", "10")]),
    ];
    let words = ("With uniform labels, off-centre and larger instances are slightly less accurate", "−3 points each");
    vec![equal, Replication::of(words, Found::Negative, lower, plan)]
}

fn time<'a>(analysis: &Analysis<'_, 'a>) -> Vec<Replication<'a>> {
    let (study, plan) = (analysis.results.study, &analysis.results.study.analysis);
    let data = Data::of(&analysis.results.sample, Measure::time_of(study, &[analysis.set]), &[analysis.set]);
    let measure =
        analysis.results.sets[analysis.set.index].measures.iter().find(|result| result.measure == data.measure);
    let breakdown =
        measure.and_then(|result| result.contrasts.iter().find(|found| found.pair() == analysis.time.pair()));
    let classes = breakdown.iter().flat_map(|found| &found.classes).filter(|row| time_effect(row).is_some());
    let classes: Vec<_> = classes.filter(|row| row.contrast.difference.enough(plan.alpha).is_ok()).collect();
    let standing = classes.iter().filter(|row| row.p_holm.is_some_and(|p| p < plan.alpha));
    let faster = standing.clone().filter(|row| row.contrast.direction() > 0.0).count();
    let everywhere = Replication {
        finding: "SL is faster in every class",
        published: "in 16 of 16",
        status: status(faster, standing.count(), classes.len()),
        parts: Vec::new(),
        significant: Some([faster, classes.len()]),
    };
    let step = |name, a, b| Part::of(name, &data, &[a], &[b]);
    let growth = |sides| {
        [("uniform", UNIFORM), ("non-uniform", NONUNIFORM)]
            .map(|(name, labels)| Part::of_advantage(name, &data, labels, sides))
    };
    let sizes = [step("15 − 10", ("n", "15"), ("n", "10")), step("20 − 15", ("n", "20"), ("n", "15"))];
    let positive = |words, parts| Replication::of(words, Found::Positive, parts, plan);
    vec![
        Replication::of(
            ("SL is faster than OR", "0.05 to 0.42 by class"),
            Found::Positive,
            [step("OR − SL", OR, SL)],
            plan,
        ),
        everywhere,
        positive(
            ("Off-centre points take longer", "u < uo < o"),
            [step("uo − u", MIXED, EVEN), step("o − uo", OFF_CENTRE, MIXED)],
        ),
        positive(("More features take longer", "10 < 15 < 20"), sizes),
        positive(
            ("SL’s lead is larger with off-centre than with even points", "by 0.37 and 0.12"),
            growth([OFF_CENTRE, EVEN]),
        ),
        positive(
            ("SL’s lead is larger with 20 features than with 10", "by 0.21 and 0.10"),
            growth([("n", "20"), ("n", "10")]),
        ),
        Replication::of(
            ("The two tasks differ in time", "no direction given"),
            Found::Some,
            [step("label − feature given", ("task", "label"), ("task", "feature"))],
            plan,
        ),
    ]
}

fn ratings<'a>(analysis: &Analysis<'_, 'a>) -> Vec<Replication<'a>> {
    let (results, plan) = (analysis.results, &analysis.results.study.analysis);
    let rated = |id| {
        let question = results.study.question(id).filter(|question| question.per_variant && question.is_numeric())?;
        Some(Data::of(&results.sample, Measure::Question(question), &[]))
    };
    let by_leader = |id| {
        let data = rated(id);
        [("OR − SL, uniform", UNIFORM), ("non-uniform", NONUNIFORM)]
            .map(|(name, labels)| Part::of(name, data.as_ref()?, &[OR, labels], &[SL, labels]))
    };
    let looks = rated("aesthetics");
    let by_labels = [("non-uniform − uniform, SL", SL), ("OR", OR)]
        .map(|(name, leader)| Part::of(name, looks.as_ref()?, &[leader, NONUNIFORM], &[leader, UNIFORM]));
    let theirs = results
        .questions
        .iter()
        .filter(|result| ["preference", "aesthetics", "confidence"].contains(&result.question.id.as_str()));
    let p: Vec<_> = theirs
        .flat_map(|result| &result.correlations)
        .map(|found| found.spearman.map(|test| test.p))
        .filter(Result::is_ok)
        .collect();
    let correlated = adjust::holm(&p).into_iter().flatten().filter(|&p| p < plan.alpha).count();
    let unrelated = Replication {
        finding: "Ratings are unrelated to accuracy and time",
        published: "no correlation found",
        status: if p.is_empty() {
            Status::NotTested
        } else if correlated == 0 {
            Status::Consistent
        } else {
            Status::NotReplicated
        },
        parts: Vec::new(),
        significant: Some([correlated, p.len()]),
    };
    vec![
        Replication::of(
            ("Confidence is higher with SL", "−0.73 and −0.69"),
            Found::Negative,
            by_leader("confidence"),
            plan,
        ),
        Replication::of(("OR looks better", "0.34 and 0.40"), Found::Positive, by_leader("aesthetics"), plan),
        Replication::of(("Uniform labels look better", "−0.42 and −0.36"), Found::Negative, by_labels, plan),
        Replication::of(
            ("Neither leader is preferred", "no significant difference"),
            Found::None,
            by_leader("preference"),
            plan,
        ),
        unrelated,
    ]
}
