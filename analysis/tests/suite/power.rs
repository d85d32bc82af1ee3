//! `power` against the theory of the t test.

use crate::support::{Export, Run, Simulation, assert_close, number, quick};

#[test]
fn a_medium_effect_needs_a_little_more_than_the_t_test() {
    // The paired t test needs 34 for d = 0.5, and Wilcoxon's efficiency is 3/π.
    for effect in ["0.1", "-0.1"] {
        let answer = Run::of(&format!("power --effect {effect} --sd 0.2 --json"), &[]).json();
        assert!((34.0..=37.0).contains(&number(&answer["participants"])), "{answer}");
        assert!((0.8..0.83).contains(&number(&answer["power"])));
    }
}

#[test]
fn equivalence_has_the_power_of_its_normal_approximation() {
    // 2 Φ(0.2 √215 − 1.645) − 1 = 0.80
    let answer = Run::of("power --margin 0.2 --sd 1 --participants 215 --json", &[]).json();
    assert!((number(&answer["power"]) - 0.8).abs() < 0.02, "{answer}");
}

#[test]
fn a_huge_effect_needs_the_six_that_can_be_significant() {
    assert_eq!(Run::of("power --effect 50 --sd 1 --json", &[]).json()["participants"], 6);
}

#[test]
fn a_pilot_supplies_the_spread() {
    let table = "id,cond,rt\na,x,1\na,y,0\nb,x,2\nb,y,0\nc,x,3\nc,y,0\n";
    let answer =
        Run::on(table, "power --pilot {} --subject id --factor cond --value rt --effect 0.5 --runs 500 --json").json();
    assert_close(&answer["sd"], 1.0);
    // With two degrees of freedom the 20% point of chi-squared is −2 ln 0.8.
    assert!((number(&answer["pilot"]["cautious_sd"]) - (-1.0 / 0.8_f64.ln()).sqrt()).abs() < 1e-6);
    assert!(number(&answer["pilot"]["cautious_participants"]) > 3.0 * number(&answer["participants"]));

    let export = Export::of(&quick(8));
    let answer = Run::of("power --pilot {} --measure seconds --runs 500 --json", &[export.path()]).json();
    assert_close(&answer["effect"], number(&export.report().json["overall"]["seconds"]["difference"]["mean"]));
}

#[test]
fn impossible_plans_are_refused() {
    for (options, cause) in [
        ("--effect 0 --sd 1", "give --margin"),
        ("--effect 0.001 --sd 1", "more than 5,000 participants"),
        ("--effect 0.3 --sd 1 --margin 0.2", "must lie within --margin"),
        ("--effect 1 --sd 0", "expected a number from"),
        ("--effect NaN --sd 1", "expected a number from"),
        ("--effect 1", "--sd"),
    ] {
        Run::of(&format!("power {options}"), &[]).refused(cause);
    }
    let perfect = Export::of(&Simulation { accuracy: [1.0; 2], ..quick(8) });
    Run::of("power --pilot {} --measure accuracy --margin 0.05", &[perfect.path()])
        .refused("the pilot shows no spread");
}
