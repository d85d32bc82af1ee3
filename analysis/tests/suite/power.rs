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
        ("--effect 1 --sd 1 --items 10", "give --item-sd"),
        ("--effect 1 --sd 1 --between group", "only with a pilot in a table"),
        ("--effect 1 --sd 1 --between --item-sd 1 --layout rotated", "crossed or nested"),
    ] {
        Run::of(&format!("power {options}"), &[]).refused(cause);
    }
    let perfect = Export::of(&Simulation { accuracy: [1.0; 2], ..quick(8) });
    Run::of("power --pilot {} --measure accuracy --margin 0.05", &[perfect.path()])
        .refused("the pilot shows no spread");
}

#[test]
fn two_groups_need_a_little_more_than_the_t_test() {
    // R's power.t.test gives 64 in each group for d = 0.5, and 3/π of that efficiency makes 67.
    let answer = Run::of("power --effect 0.5 --sd 1 --between --runs 2000 --json", &[]).json();
    assert!((128.0..=142.0).contains(&number(&answer["participants"])), "{answer}");
    assert_eq!((number(&answer["participants"]) % 2.0, &answer["test"]), (0.0, &"mann_whitney".into()));

    let table = "id,g,rt\na,x,1\nb,x,3\nc,y,4\nd,y,6\ne,y,8\n";
    let answer = Run::on(table, "power --pilot {} --subject id --between g --value rt --runs 200 --json").json();
    assert_close(&answer["effect"], -4.0);
    assert_close(&answer["sd"], (10.0_f64 / 3.0).sqrt());
    assert_eq!(answer["between"], true);
}

#[test]
fn with_endless_participants_items_need_what_a_t_test_over_them_does() {
    // For d = 0.5, R's power.t.test gives 34 paired items, or 64 at each level.
    for (layout, expected) in [("crossed", 34.0), ("nested", 128.0)] {
        let command = format!("power --effect 0.5 --sd 0.5 --item-sd 1 --layout {layout} --runs 2000 --json");
        let answer = &Run::of(&command, &[]).json()["over_items"];
        assert!((number(&answer["fewest_items"]) / expected - 1.0).abs() < 0.08, "{answer}");
        assert!(number(&answer["items"]) > expected && number(&answer["power"]) >= 0.8, "{answer}");
    }
    let hopeless = Run::of("power --effect 0.5 --sd 0.5 --item-sd 1 --items 20 --runs 200", &[]);
    assert!(hopeless.stdout.contains("no such study reaches the power"), "{}", hopeless.stdout);
}

#[test]
fn a_pilot_with_items_supplies_their_spread() {
    // Differences of 1, 2, 3 by participant plus 0, 2, 4, 6 by item, without noise.
    let rows =
        (1..=3).flat_map(|id| (0..4).map(move |item| format!("{id},{item},x,{}\n{id},{item},y,0\n", id + 2 * item)));
    let command = "power --pilot {} --subject id --factor cond --item item --value rt --effect 1 --runs 200 --json";
    let answer = Run::on(format!("id,item,cond,rt\n{}", rows.collect::<String>()), command).json();
    assert_close(&answer["over_items"]["variance"]["participants"], 1.0);
    assert_close(&answer["over_items"]["variance"]["items"], 20.0 / 3.0);
}

#[test]
fn an_export_is_planned_for_a_hypothesis_and_its_items() {
    let export = Export::of(&quick(8));
    let plan = |id: &str| {
        Run::of(&format!("power --pilot {{}} --hypothesis {id} --margin 0.05 --runs 200 --json"), &[export.path()])
    };
    let answer = plan("h1").json();
    let difference = number(&export.report().json["overall"]["accuracy"]["difference"]["mean"]);
    assert_close(
        &answer["pilot"]["effect"],
        if answer["pilot"]["levels"][0] == "or" { difference } else { -difference },
    );
    assert_eq!(answer["pilot"]["items"], 36);
    assert!(number(&answer["over_items"]["power"]) >= 0.8, "{answer}");
    let text = Run::of("power --pilot {} --effect 0.1 --runs 200", &[export.path()]).stdout;
    assert!(text.contains("That SD is for 36 items"), "{text}");
    plan("h9").refused("there is no hypothesis \"h9\"");
}
