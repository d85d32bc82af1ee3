//! A program written against release 0.1.0. It names every public item with its exact type, builds
//! every struct field by field and matches every enum without a wildcard, so it stops compiling when
//! one of them changes. Add to it with a release; never adapt it to a change.

use std::{
    fmt::{Debug, Display},
    hash::Hash,
    panic::{RefUnwindSafe, UnwindSafe},
    str::FromStr,
    time::Duration,
};

use orbital_stimuli::{
    Distribution, Error, Feature, Figure, Instance, Labels, Leader, MAX_FILE_BYTES, Method, ModelOptions, Options,
    Perturbation, Points, ReadOptions, Solution, Status, Task, figure, generate, model, read_points, read_points_with,
    solve,
    study::{self, Appearance, Candidate, Drawing, Pair, Request, Source, Stimulus},
    working_anchor,
};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::json;

type Outcome<T> = Result<T, Error>;

const _: fn(usize, Distribution, Labels, u64) -> Outcome<Instance> = generate;
const _: fn(&Instance, Leader, &Options) -> Outcome<Solution> = solve;
const _: fn(&Instance, Leader) -> Outcome<Option<u32>> = working_anchor;
const _: fn(&Instance, Leader, &Solution) -> Outcome<Figure> = figure;
const _: fn(&Instance, Leader, &ModelOptions) -> Outcome<String> = model;
const _: fn(&str, &[u8]) -> Outcome<Points> = read_points;
const _: fn(&str, &[u8], &ReadOptions) -> Outcome<Points> = read_points_with;
const _: fn(&Instance) -> Outcome<()> = Instance::validate;
const _: fn(Instance, Labels) -> Instance = Instance::with_labels;
const _: fn(Instance) -> Instance = Instance::mirrored;
const _: fn(Error, &str) -> study::Error = Error::in_file;
const _: fn(&Request) -> Outcome<Pair> = study::make_pair;
const _: fn(Leader, Labels) -> Outcome<Stimulus> = study::example;
const _: fn(&Stimulus, Option<Task>, &Appearance) -> Drawing = study::draw;
const _: fn(&str) -> String = study::standalone;
const _: fn(&Appearance) -> Outcome<()> = Appearance::validate;
const _: &str = Leader::Sl.as_str();
const _: () = assert!(MAX_FILE_BYTES >= 16 << 20 && Instance::MAX_FEATURES >= 2000 && study::MAX_FEATURES >= 30);

const fn plain<T: Clone + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
const fn stored<T: Serialize + DeserializeOwned>() {}
const fn copied<T: Copy>() {}
const fn total<T: Eq>() {}
const fn word<T: Copy + Ord + Hash + Display + FromStr<Err = Error>>() {}
const fn failure<T: std::error::Error>() {}

macro_rules! each_is {
    ($bound:ident: $($kind:ty),+) => { $(const _: () = $bound::<$kind>();)+ };
}

each_is!(plain: Error, Feature, Figure, Instance, ModelOptions, Options, Perturbation, Points, ReadOptions, Solution);
each_is!(plain: Appearance, Candidate, Drawing, Pair, Request, Source, Stimulus);
each_is!(stored: Appearance, Feature, Instance, Perturbation, Solution, Stimulus);
each_is!(copied: Candidate, Perturbation);
each_is!(total: Error, Figure, ReadOptions);
each_is!(failure: Error);

/// Holds an enum's variants, their order, their numbers and their words.
macro_rules! has_words {
    ($kind:ident { $($variant:ident = $word:literal),+ }) => {
        each_is!(plain: $kind);
        each_is!(word: $kind);
        assert_eq!($kind::ALL, [$($kind::$variant),+]);
        assert!($kind::ALL.is_sorted());
        for (index, value) in $kind::ALL.into_iter().enumerate() {
            let word = match value { $($kind::$variant => $word),+ };
            assert_eq!((value as usize, value.as_str(), value.to_string()), (index, word, word.to_owned()));
            assert_eq!(word.to_uppercase().parse(), Ok(value));
            assert_eq!(json!(value), word);
            assert_eq!(serde_json::from_value::<$kind>(json!(word)).unwrap(), value);
        }
    };
}

#[test]
fn enums_keep_their_variants_and_words() {
    has_words!(Leader { Sl = "sl", Or = "or" });
    has_words!(Labels { Uniform = "uniform", Nonuniform = "nonuniform" });
    has_words!(Distribution { U = "u", Uo = "uo", O = "o" });
    has_words!(Task { Feature = "feature", Label = "label" });
    has_words!(Method { Auto = "auto", Exact = "exact", Heuristic = "heuristic", Paper = "paper" });
    has_words!(Status { Optimal = "optimal", Feasible = "feasible", Infeasible = "infeasible", Unknown = "unknown" });
}

#[test]
fn defaults_and_errors_are_as_released() {
    let options =
        Options { method: Method::Auto, anchor: 0.0_f64, time_limit: None::<Duration>, memory_limit: 900_usize << 20 };
    assert_eq!(Options::default(), options);
    assert_eq!(ModelOptions::default(), ModelOptions { anchor: 0.0_f64, pieces: 64_usize });
    let error = Error::Input { place: String::from("row 2"), cause: String::from("empty") };
    assert_eq!(error.in_file("a.csv").to_string(), "a.csv, row 2: empty");
    assert_eq!(Error::NoStimulus(String::from("too few")).to_string(), "too few");
}

#[test]
fn a_map_is_read_solved_drawn_and_modelled() {
    let none = || None::<String>;
    let unnamed =
        ReadOptions { name: none(), lat: none(), lon: none(), x: none(), y: none(), size: none(), encoding: none() };
    assert_eq!(unnamed, ReadOptions::default());
    let csv = b"name,x,y\nUlm,0,1\nJena,4,4\nKiel,1,9\n";
    let Points { instance, warnings } = read_points_with("a.csv", csv, &unnamed).unwrap();
    assert_eq!(warnings, Vec::<String>::new());
    let solution = solve(&instance, Leader::Or, &Options::default()).unwrap();
    let Figure { svg, warnings } = figure(&instance, Leader::Or, &solution).unwrap();
    assert_eq!((svg.matches("class=\"leader\"").count(), warnings), (3, Vec::<String>::new()));
    assert!(model(&instance, Leader::Or, &ModelOptions::default()).unwrap().contains("before_0_1"));
}

#[test]
fn a_stimulus_keeps_its_fields_and_their_json() {
    let feature = Feature { name: String::from("Ulm"), x: -50.0_f64, y: 0.0_f64, size: 2.0_f64 };
    let solution = Solution {
        status: Status::Optimal,
        order: vec![0_usize],
        ports: vec![3.5_f64],
        total_length: Some(150.0_f64),
        lower_bound: Some(149.0_f64),
        solve_ms: 0.5_f64,
        anchor: 0.25_f64,
        perturbations: vec![Perturbation { feature: 0_usize, x: -50.5_f64, y: 0.0_f64 }],
    };
    let instance = Instance { radius: 200.0_f64, features: vec![feature] };
    let stimulus = Stimulus { instance, leader: Leader::Sl, mirrored: true, solution, target: 0_usize };
    let written = json!({
        "instance": {"radius": 200.0, "features": [{"name": "Ulm", "x": -50.0, "y": 0.0, "size": 2.0}]},
        "leader": "sl",
        "mirrored": true,
        "solution": {
            "status": "optimal", "order": [0], "ports": [3.5], "total_length": 150.0, "lower_bound": 149.0,
            "solve_ms": 0.5, "anchor": 0.25, "perturbations": [{"feature": 0, "x": -50.5, "y": 0.0}],
        },
        "target": 0,
    });
    assert_eq!(json!(stimulus), written);
    assert_eq!(serde_json::from_value::<Stimulus>(written).unwrap(), stimulus);
}

fn appearance() -> Appearance {
    Appearance {
        background: String::from("#ffffff"),
        label_fill: String::from("#cfe6f5"),
        ink: String::from("#333333"),
        highlight: String::from("#e00000"),
        font_pt: 10.0_f64,
        feature_px: 5.0_f64,
        leader_px: 1.0_f64,
        hit_radius_px: 12.0_f64,
    }
}

#[test]
fn the_appearance_keeps_its_default_and_its_json() {
    let written = json!({
        "background": "#ffffff", "label_fill": "#cfe6f5", "ink": "#333333", "highlight": "#e00000",
        "font_pt": 10.0, "feature_px": 5.0, "leader_px": 1.0, "hit_radius_px": 12.0,
    });
    assert_eq!((Appearance::default(), json!(appearance())), (appearance(), written));
}

#[test]
fn a_pair_is_made_and_drawn_from_either_source() {
    let london = study::example(Leader::Sl, Labels::Uniform).unwrap().instance;
    for source in [Source::Generated { n: 8_usize, distribution: Distribution::Uo }, Source::Points(london)] {
        let count = match &source {
            Source::Generated { n, distribution: _ } => *n,
            Source::Points(instance) => instance.features.len(),
        };
        let (mirrored, target) = (Some(Leader::Sl), Some(2_usize));
        let request =
            Request { source, labels: Labels::Uniform, seed: 1_u64, mirrored, target, appearance: appearance() };
        let Pair { sl, or, warnings } = study::make_pair(&request).unwrap();
        let _: Vec<String> = warnings;
        assert_eq!((sl.leader, sl.mirrored, or.leader, or.target), (Leader::Sl, true, Leader::Or, 2));

        let Drawing { svg, candidates } = study::draw(&or, Some(Task::Label), &request.appearance);
        let Candidate { feature, x, y } = candidates[0];
        assert!(candidates.len() == count && feature < count && f64::hypot(x - 240.0, y - 240.0) < 220.0);
        for markup in [r#"<g class="pick" data-pick="0">"#, "label target", "feature mark", r#"width="480""#] {
            assert!(svg.contains(markup), "{markup}");
        }
        let (family, font): (&str, &[u8]) = (study::FONT_FAMILY, study::FONT_WOFF2);
        assert!(svg.contains(family) && font.starts_with(b"wOF2") && study::standalone(&svg).contains("@font-face"));
    }
}
