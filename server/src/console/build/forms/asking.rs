//! The forms for questions, scales, hypotheses and the rules of the analysis.

use super::Choices::{Comparisons, Entries, Factors, Fixed, Measures};
use super::Input::{Flag, Line, Lines, Many, Number, Numbers, One, Suggested};
use super::{Field, List, Page, field, group};

pub const QUESTIONS: Page = Page { name: "questions", title: "Questions", lists: &[ASKED, SCALES], groups: &[] };

const ASKED: List = List {
    key: "questions",
    title: "Questions",
    noun: "question",
    help: "They are asked after the trials, in this order.",
    columns: &[("Id", "id"), ("Kind", "kind"), ("Question", "prompt")],
    fresh: &[("id", "question-#"), ("kind", "likert")],
    orbital: false,
    groups: &[group("Question", QUESTION), group("When it is asked", WHEN), group("Variants", VARIANTS).orbital()],
};

const KINDS: &[(&str, &str)] = &[
    ("likert", "Rating scale"),
    ("choice", "One of several options"),
    ("multi", "Any of several options"),
    ("ranking", "Ranking"),
    ("number", "Number"),
    ("slider", "Slider"),
    ("text", "Free text"),
];

const QUESTION: &[Field] = &[
    field("id", "Id", Line, "Its name in the export and the report."),
    field("prompt", "Wording", Line, ""),
    field("kind", "Kind of answer", One(Fixed(KINDS)), ""),
    field("points", "Points", Number, "From 2 to 11.").usual("5").when("kind", &["likert"]),
    field("low", "Words at the low end", Line, "").when("kind", &["likert", "slider"]),
    field("high", "Words at the high end", Line, "").when("kind", &["likert", "slider"]),
    field("options", "Options", Lines, "One on each line.").when("kind", &["choice", "multi", "ranking"]),
    field("min", "Least", Number, "").usual("0").when("kind", &["number", "slider"]),
    field("max", "Most", Number, "A slider ends at 100 unless you say otherwise.").when("kind", &["number", "slider"]),
    field("step", "Step", Number, "").when("kind", &["slider"]),
    field("expect", "Expected answer", Line, "Only for an attention check, which this answer passes."),
];

const STAGES: &[(&str, &str)] = &[("", "In the questionnaire"), ("demographics", "With the demographics")];
const REQUIRED: &[(&str, &str)] = &[("", "Yes, unless it is demographic"), ("true", "Yes"), ("false", "No")];

const WHEN: &[Field] = &[
    field("stage", "Asked", One(Fixed(STAGES)), "To ask it after each trial instead, tick it in the trial set’s form."),
    field("required", "Must be answered", One(Fixed(REQUIRED)), ""),
];

const VARIANTS: &[Field] =
    &[field("per_variant", "Ask it for each leader and label size", Flag, "Beside a picture of that variant.")
        .usual("false")];

const SCALES: List = List {
    key: "scales",
    title: "Scales",
    noun: "scale",
    help: "A scale is one score that the report makes of several ratings.",
    columns: &[("Id", "id"), ("Title", "title"), ("Questions", "items")],
    fresh: &[("id", "scale-#")],
    orbital: false,
    groups: &[group("Scale", SCALE)],
};

const SCALE: &[Field] = &[
    field("id", "Id", Line, "Its name in the report and in hypotheses."),
    field("title", "Title", Line, ""),
    field(
        "items",
        "Its questions",
        Many(Entries("questions", "id")),
        "Ratings, sliders or numbers. Subscales are written in the text editor.",
    ),
    field("reversed", "Of these, reverse", Many(Entries("questions", "id")), ""),
    field("score", "Score", One(Fixed(&[("mean", "Mean"), ("sum", "Sum")])), "").usual("mean"),
    field("range", "Rescale to", Numbers, "Two numbers, such as 0, 100. Empty: as it is."),
];

pub const HYPOTHESES: Page = Page {
    name: "hypotheses",
    title: "Hypotheses",
    lists: &[EXPECTED],
    groups: &[group("Exclusion rules", EXCLUSION), group("Analysis", ANALYSIS).folded()],
};

const EXPECTED: List = List {
    key: "hypotheses",
    title: "Hypotheses",
    noun: "hypothesis",
    help: "The report gives a verdict on each. Only the paper’s study has some by itself.",
    columns: &[("Id", "id"), ("In words", "text"), ("Measure", "measure"), ("Expected", "expect")],
    fresh: &[("id", "h#")],
    orbital: false,
    groups: &[group("Hypothesis", HYPOTHESIS)],
};

const HYPOTHESIS: &[Field] = &[
    field("id", "Id", Line, "Its name in the report."),
    field("text", "In words", Line, "Such as: Bars are read faster than pies."),
    field("measure", "Measure", One(Measures), ""),
    field("factor", "Factor", One(Factors), "Whose levels are compared."),
    field(
        "expect",
        "Expected",
        Suggested(Comparisons),
        "Two levels, as in “a < b” if the measure is smaller for a. Or “a > b”, “a = b” or “differs”.",
    ),
    field("margin", "Margin", Number, "Only for “a = b”: the largest difference that would not matter."),
    field(
        "set",
        "Only in the trial set",
        One(Entries("trial_sets", "name")),
        "None: in all that have the factor and the measure.",
    ),
];

const FLAGS: &[(&str, &str)] = &[
    ("hidden", "Hidden tab"),
    ("fullscreen", "Not in fullscreen"),
    ("resized", "Resized window"),
    ("dropped_frames", "Dropped frames"),
    ("repeated", "Shown before"),
    ("timeout", "Time-out"),
    ("exposure", "Missed exposure"),
    ("zoom", "Changed zoom"),
];

const EXCLUSION: &[Field] = &[
    field(
        "exclusion.min_accuracy",
        "Least accuracy",
        Number,
        "A share, such as 0.75. The report drops participants by this and the next three. The export keeps everyone.",
    ),
    field("exclusion.max_failed_attention_checks", "Most failed attention checks", Number, ""),
    field("exclusion.max_failed_catch_trials", "Most failed catch trials", Number, ""),
    field("exclusion.max_flagged_share", "Greatest share of flagged trials", Number, ""),
    field("exclusion.min_rt_ms", "Drop trials faster than (ms)", Number, ""),
    field("exclusion.max_rt_ms", "Drop trials slower than (ms)", Number, ""),
    field("exclusion.drop_flags", "Drop trials flagged for", Many(Fixed(FLAGS)), ""),
];

const ZEROS: &[(&str, &str)] = &[("zsplit", "Split their ranks"), ("pratt", "Pratt’s way"), ("wilcox", "Drop them")];

const ANALYSIS: &[Field] = &[
    field("analysis.alpha", "Alpha", Number, "").usual("0.05"),
    field("analysis.correct_only", "Use the times of correct trials only", Flag, "").usual("false"),
    field("analysis.zero_method", "Zero differences", One(Fixed(ZEROS)), "In the signed-rank test.").usual("zsplit"),
    field("analysis.interval", "Bootstrap interval", One(Fixed(&[("percentile", "Percentile"), ("bca", "BCa")])), "")
        .usual("percentile"),
    field("analysis.bootstrap_draws", "Bootstrap draws", Number, "").usual("10000"),
    field("analysis.equivalence_margin", "Equivalence margin", Number, "For accuracy, as a share.").usual("0.05"),
];
