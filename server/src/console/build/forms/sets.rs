//! The form of a trial set.

use super::Choices::{Data, Entries, Fixed, Pictures};
use super::Input::{Flag, Line, Lines, Many, Number, One, Prose, Span, Suggested};
use super::{Field, List, Page, field, group};

pub const TRIALS: Page = Page { name: "trials", title: "Trials", lists: &[SETS], groups: &[] };

const SETS: List = List {
    key: "trial_sets",
    title: "Trial sets",
    noun: "trial set",
    help: "A set is a table of trials with one way to respond. Sets are taken in this order.",
    columns: &[("Name", "name"), ("Table", "file"), ("Response", "response"), ("Prompt", "prompt")],
    fresh: &[("name", "set-#"), ("response", "choice")],
    orbital: false,
    groups: &[
        group("Task", TASK),
        group("Response", RESPONSE),
        group("Order", ORDER),
        group("Timing and size", TIMING).folded(),
        group("Staircase", STAIRCASE).folded(),
    ],
};

const TASK: &[Field] = &[
    field("name", "Name", Line, "For the export and the report."),
    field("file", "Table", One(Data), "It has a row for each trial."),
    field("prompt", "Prompt", Line, "Stands above each stimulus. {column} is that row’s value."),
    field("instructions", "Instructions", Prose, "Markdown, on the set’s first page."),
];

const WAYS: &[(&str, &str)] = &[
    ("choice", "Choose one option"),
    ("multi", "Tick several options"),
    ("number", "Type a number"),
    ("slider", "Move a slider"),
    ("click", "Click a part of an SVG picture"),
];
const NUMERIC: &[&str] = &["number", "slider"];

const RESPONSE: &[Field] = &[
    field("response", "Participants", One(Fixed(WAYS)), ""),
    field(
        "options",
        "Options",
        Lines,
        "One on each line. For a click, the ids of the SVG’s elements, if they have no class.",
    )
    .when("response", &["choice", "multi", "click"]),
    field(
        "keys",
        "Keys",
        Lines,
        "One for each option: a letter, a digit, left, right, up, down or space. Empty: buttons.",
    )
    .when("response", &["choice", "multi"]),
    field("pick_class", "Class of what can be clicked", Line, "For Graphviz it is node.")
        .usual("pick")
        .when("response", &["click"]),
    field("min", "Least", Number, "").when("response", NUMERIC),
    field("max", "Most", Number, "A slider runs from 0 to 100 unless you say otherwise.").when("response", NUMERIC),
    field("step", "Step", Number, "").when("response", NUMERIC),
    field("unit", "Unit", Line, "Such as % or cm.").when("response", NUMERIC),
    field("tolerance", "Tolerance", Number, "A response this near to the answer counts as right.")
        .usual("0")
        .when("response", NUMERIC),
    field("low", "Words at the low end", Line, "").when("response", &["slider"]),
    field("high", "Words at the high end", Line, "").when("response", &["slider"]),
    field("follow_up", "Ask after each trial", Many(Entries("questions", "id")), "Add them under Questions first."),
];

const ORDER: &[Field] = &[
    field(
        "block_by",
        "Make blocks by",
        Many(Entries("factors", "name")),
        "Blocks come in a balanced order, with a rest between them. None: one block.",
    ),
    field("repetitions", "Repetitions", Number, "Shows each row so often.").usual("1"),
    field("draw", "Rows to draw", Number, "From each combination of levels, evenly over participants. Empty: all."),
    field("shuffle", "Shuffle the trials of a block", Flag, "").usual("true"),
    field("practice_attempts", "Wrong tries in practice", Number, "So many screen a participant out. Empty: no limit."),
];

const TIMING: &[Field] = &[
    field("gap_ms", "Blank before a trial (ms)", Span, "Each of these is one number, or a range such as 500 to 900."),
    field("fixation_ms", "Fixation cross (ms)", Span, "In place of the Start button."),
    field("exposure_ms", "Exposure (ms)", Span, "Then the stimulus goes. Empty: it stays."),
    field("mask", "Mask", Suggested(Pictures), "A picture that follows the exposure."),
    field("mask_ms", "Time of the mask (ms)", Span, "Empty: until the answer.").when("mask", &[]),
    field("time_limit_s", "Time limit (s)", Number, "Then the trial is stored without a response."),
    field("width_mm", "Physical width (mm)", Number, "Participants then measure their screen with a bank card."),
];

const STEPS: &str = "staircase.column";

const STAIRCASE: &[Field] = &[
    field(STEPS, "Column to step along", Line, "Its largest value is the easiest. Empty: no staircase."),
    field("staircase.down", "Right answers to go down", Number, "").usual("2").when(STEPS, &[]),
    field("staircase.up", "Wrong answers to go up", Number, "").usual("1").when(STEPS, &[]),
    field("staircase.reversals", "Turns until it ends", Number, "").usual("8").when(STEPS, &[]),
    field("staircase.max_trials", "Most trials", Number, "For each combination of levels.")
        .usual("60")
        .when(STEPS, &[]),
];
