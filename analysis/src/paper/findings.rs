//! Each finding of the paper, as differences in this study.

use super::analysis::Analysis;
use super::published::time_effect;
use super::replication::{Found, Part, Replication, Status, class, status};
use crate::results::class::Class;
use crate::results::data::Data;
use crate::results::measure::Measure;
use crate::stats::adjust;
use crate::stats::repeated::Column;

const OR: (&str, &str) = ("leader", "or");
const SL: (&str, &str) = ("leader", "sl");
const UNIFORM: (&str, &str) = ("labels", "uniform");
const NONUNIFORM: (&str, &str) = ("labels", "nonuniform");
const EVEN: (&str, &str) = ("distribution", "u");
const MIXED: (&str, &str) = ("distribution", "uo");
const OFF_CENTRE: (&str, &str) = ("distribution", "o");

/// OR minus SL at level `a`, minus the same at level `b`.
fn advantage<'a>(
    name: &'static str,
    data: &Data<'a>,
    labels: (&str, &str),
    sides: [(&str, &str); 2],
) -> Option<Part<'a>> {
    let study = &data.export.study;
    let lead = |level| -> Option<Column> {
        let [or, sl] =
            [class(study, &[OR, labels, level])?, class(study, &[SL, labels, level])?].map(|c| data.means(&c));
        Some(or.into_iter().zip(sl).map(|(or, sl)| Some(or? - sl?)).collect())
    };
    Part::new(name, data, [lead(sides[0])?, lead(sides[1])?], study.factor(sides[0].0)?.between)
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
    let means = data.means(&Class::default());
    let bar = vec![Some(0.95); means.len()];
    let high = [Part::new("accuracy − 95%", &data, [means, bar], false)];
    let high = Replication::of(("Mean accuracy is above 95%", "with a median of 100%"), Found::Positive, high, plan);
    vec![equal, high, Replication::of(words, Found::Negative, lower, plan)]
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
        [("uniform", UNIFORM), ("non-uniform", NONUNIFORM)].map(|(name, labels)| advantage(name, &data, labels, sides))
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
