//! Studies from a researcher's own table: publishing, dealing, simulation and export.

use crate::support::{Export, Participant, Researcher, Row, Server, Visitor, between, program, run};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fs;

const CHOICE: &str =
    "[[trial_sets]]\nname = \"s\"\nfile = \"t.csv\"\nresponse = \"choice\"\noptions = [\"l\", \"r\"]\n";
const CHART: &str = "[[factors]]\nname = \"chart\"\n";

fn serve(settings: &str, table: &str) -> Server {
    let mut server = Server::stopped();
    fs::write(server.path("t.csv"), table).unwrap();
    server.publish("orbital", settings);
    server.start();
    server
}

fn example(name: &str) -> Server {
    let mut server = Server::stopped();
    assert_eq!(run(program().arg("init").arg(server.path("own")).args(["--example", name])).0, 0);
    let file = server.path("own/study.toml");
    fs::write(&file, fs::read_to_string(&file).unwrap().replace(&format!("slug = \"{name}\""), "slug = \"orbital\""))
        .unwrap();
    server.command(&["publish", "own"]);
    server.start();
    server
}

fn tally<K: Ord>(keys: impl IntoIterator<Item = K>) -> Vec<usize> {
    let mut counts = BTreeMap::new();
    keys.into_iter().for_each(|key| *counts.entry(key).or_default() += 1);
    counts.into_values().collect()
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

fn mean(rows: &[Row], (column, level): (&str, &str), value: impl Fn(&Row) -> f64) -> f64 {
    let values: Vec<f64> = rows.iter().filter(|row| row[column] == level).map(value).collect();
    values.iter().sum::<f64>() / values.len() as f64
}

async fn at_first_set(server: &Server) -> Participant {
    let mut person = Participant::new(server, "");
    let page = person.home().await;
    let (code, version) = (page.field("code"), page.field("version"));
    person.post("consent", &[("code", &code), ("version", &version), ("confirm0", "on")]).await.assert(303, "");
    person
        .post("setup", &[("device", r#"{"screen_width":1280,"screen_height":720,"pixel_ratio":1}"#)])
        .await
        .assert(303, "");
    person
}

#[test]
fn with_drop_outs_finished_runs_are_even_over_groups_orders_and_drawn_rows() {
    let rows: String = (0..48).map(|n| format!("t{n},c{},a{},L{},l\n", n % 3, n / 3 % 2, n / 6 % 2)).collect();
    let between = "[[factors]]\nname = \"aid\"\nbetween = true\n";
    let server = serve(
        &format!("recruitment.quota = 48\n{CHART}{between}{CHOICE}block_by = \"chart\"\ndraw = 1"),
        &format!("text,chart,aid,list,answer\n{rows}"),
    );
    let summary = server.simulate("--participants 110 --drop-out 0.3 --concurrency 12");
    assert!(summary["finished"] == 48 && summary["dropped"].as_u64() > Some(8), "{summary}");
    let export = server.export("simulated");
    let finished: Vec<Row> =
        export.table("participants").into_iter().filter(|row| row["status"] == "finished").collect();
    assert_eq!(tally(finished.iter().map(|row| [&row["aid"], &row["list"], &row["block_order"]])), [2; 24]);
    let trials: Vec<Row> = export
        .table("trials")
        .into_iter()
        .filter(|row| finished.iter().any(|run| run["participant"] == row["participant"]))
        .collect();
    assert_eq!(tally(trials.iter().map(|row| &row["stimulus"])), [3; 48]);
    assert_eq!(tally(trials.iter().map(|row| [&row["block"], &row["chart"]])), [16; 9]);
}

#[test]
fn planted_effects_show_in_the_export() {
    let server = example("proportions");
    server
        .simulate("--participants 60 --plant time:chart=pie:0.5 --plant error:aid=ticks:-2 --plant ease:aid=ticks:-1");
    let export = server.export("simulated");
    let trials = export.table("trials");
    let time = |level| mean(&trials, ("chart", level), |row| number(row, "rt_ms"));
    let bias = |level| mean(&trials, ("aid", level), |row| number(row, "response") - number(row, "expected"));
    assert!((time("pie") - time("bar") - 500.0).abs() < 130.0 && (bias("ticks") - bias("plain") + 2.0).abs() < 0.8);
    assert!(!trials[0].contains_key("leader"));
    let (code, _, error) = run(&mut server.simulation("--participants 1 --plant time:chart=Pies:1"));
    assert!(code == 2 && error.contains("no level `Pies`. Use one of: bar, pie"), "{error}");
}

#[tokio::test]
async fn the_console_gives_the_mean_error_that_the_export_has_and_the_report_accounts_for_catch_trials() {
    let server = example("proportions");
    let mut owner = Researcher::new(&server, "owner").await;
    server.simulate("--participants 4");
    let export = server.export("simulated");
    let trials: Vec<_> = export.table("trials").into_iter().filter(|row| row["role"] != "catch").collect();
    let error = mean(&trials, ("chart", "pie"), |row| (number(row, "response") - number(row, "expected")).abs());
    let page = owner.get("/results?kind=simulated").await.assert(200, "Mean absolute error").text;
    assert!(between(&page, "chart = pie", "</tr>").contains(&format!(">{error:.2}<")), "{error}");
    owner.get("/results/report/page?kind=simulated").await.assert(200, "leaves 64 trials, not counting 4 catch trials");
}

#[test]
fn item_effects_vary_a_difference_from_item_to_item_by_the_planted_sd() {
    let rows: String = (0..120).map(|n| format!("t,i{},c{}\n", n / 2, n % 2)).collect();
    let spread = |flags: &str| {
        let server = serve(&format!("{CHART}{CHOICE}"), &format!("text,item,chart\n{rows}"));
        server.simulate(&format!("--participants 16 {flags}"));
        let trials = server.export("simulated").table("trials");
        let effect = |item| {
            mean(&trials, ("item", &format!("i{item}")), |row| {
                number(row, "rt_ms").ln() * if row["chart"] == "c0" { 2.0 } else { -2.0 }
            })
        };
        ((0..60).map(|item| effect(item).powi(2)).sum::<f64>() / 60.0).sqrt()
    };
    // Trials alone give 0.25 * sqrt(2 / 16) = 0.09.
    let (without, with) = (spread("--item-sd 0"), spread("--item-sd 0.3"));
    assert!(without < 0.12 && (with - 0.31).abs() < 0.08, "{without} and {with}");
}

#[test]
fn staircases_find_simulated_thresholds() {
    let server = example("staircase");
    server.simulate("--participants 16 --threshold 70 --plant threshold:marks=disks:100");
    let thresholds = server.export("simulated").table("thresholds");
    let [bars, disks] =
        ["bars", "disks"].map(|marks| mean(&thresholds, ("marks", marks), |row| number(row, "threshold")));
    assert!(
        thresholds.len() == 32 && (45.0..100.0).contains(&bars) && (125.0..215.0).contains(&disks),
        "{bars} and {disks}"
    );
}

#[tokio::test]
async fn a_picture_is_stored_once_and_goes_only_to_those_who_may_see_it() {
    let server = example("proportions");
    let stored = async || {
        sqlx::query_scalar::<_, i64>("SELECT count(*) FROM pictures")
            .fetch_one(&mut server.database().await)
            .await
            .unwrap()
    };
    let (before, table) = (stored().await, server.path("own/trials.csv"));
    fs::copy(server.path("own/pictures/bar-plain-8.svg"), server.path("own/pictures/Copy.svg")).unwrap();
    fs::write(&table, fs::read_to_string(&table).unwrap().replace("bar-plain-8.", "copy.")).unwrap();
    assert!(server.command(&["publish", "own"]).contains("version 2"));
    assert_eq!((before, stored().await), (37, 37));

    let mut person = at_first_set(&server).await;
    let plan: Value = serde_json::from_str(&person.browser.get("/s/orbital/plan").await.text).unwrap();
    let url = plan["trials"][0]["file"]["url"].as_str().unwrap();
    assert!(!plan.to_string().contains("pictures/bar") && !plan.to_string().contains("\"40\""), "{plan}");
    person.browser.get(url).await.assert(200, "<svg");
    Visitor::new(&server).get(url).await.assert(410, "");
    person.browser.get(&format!("/s/orbital/pictures/{}", "0".repeat(64))).await.assert(404, "");
    let mut owner = Researcher::new(&server, "owner").await;
    owner.get(url.trim_start_matches("/s/orbital")).await.assert(200, "<svg");
    owner.get("/stimuli").await.assert(200, "Right: 83");

    let Export(folder) = server.export("live");
    let (code, out, _) = run(program().arg("check").arg(folder.join("materials/version-2/definition")));
    assert!(code == 0 && out.contains("2 groups, each with 17 trials"), "{out}");
    owner.post("/delete", &[("confirm", "orbital")]).await.assert(303, "");
    assert_eq!(stored().await, 0);
}

#[tokio::test]
async fn a_wrong_try_that_is_sent_again_counts_once_and_each_set_has_tries_of_its_own() {
    let second = CHOICE.replace("\"s\"", "\"z\"");
    let server = serve(
        &format!("{CHOICE}practice_attempts = 2\n{second}practice_attempts = 2"),
        "text,answer,role\np,l,practice\nt,l,\n",
    );
    let mut person = at_first_set(&server).await;
    let attempt = |trial: u32, pick: u32, attempt: u32| json!({ "trial": trial, "pick": pick, "attempt": attempt });
    for _ in 0..3 {
        assert!(
            !person
                .post_json("practice", &attempt(1, 1, 7))
                .await
                .assert(200, "The right answer is l.")
                .text
                .contains("over")
        );
    }
    person.answer(1..=1).await.assert(409, "out of order");
    person.post_json("practice", &attempt(1, 0, 8)).await.assert(200, r#""correct":true"#);
    person.answer(1..=2).await.assert(409, "out of order");
    person.answer(1..=1).await.assert(200, "");
    assert!(!person.post_json("practice", &attempt(2, 1, 9)).await.text.contains("over"));
    person.post_json("practice", &attempt(2, 1, 10)).await.assert(200, r#""over":true"#);
    person.home().await.assert(200, "too many wrong answers");
}

#[tokio::test]
async fn a_response_that_no_page_could_give_is_refused() {
    let server = serve("[[trial_sets]]\nname = \"s\"\nfile = \"t.csv\"\nresponse = \"number\"\nmax = 10", "text\na\n");
    let mut person = at_first_set(&server).await;
    for (pick, status) in
        [(json!(11), 400), (json!("3"), 400), (json!([1]), 400), (Value::Null, 400), (json!(0.1), 200)]
    {
        person
            .post_json("answers", &json!({ "answers": [{ "trial": 1, "pick": pick, "rt_ms": 5 }] }))
            .await
            .assert(status, "");
    }
    assert_eq!(server.export("live").column("trials", "response"), ["0.1"]);
}

#[test]
fn orbital_and_own_trials_share_one_export_in_which_no_column_can_clash() {
    let design = crate::support::SMALL;
    let server = serve(
        &format!("{design}{CHOICE}staircase = {{ column = \"target\", max_trials = 3 }}"),
        "text,answer,target,Note\na,l,1,=1+1\nb,l,2,=1+1\n",
    );
    server.simulate("--participants 1");
    let export = server.export("simulated");
    let trials = export.table("trials");
    assert_eq!(trials.iter().map(|row| &row["set"][..1]).collect::<String>(), "oooosss");
    assert_eq!(
        [&trials[4]["target"], &trials[4]["table_target"], &trials[4]["note"], &trials[4]["block"]],
        ["", "2", "'=1+1", "3"]
    );
    assert!(
        trials[..4]
            .iter()
            .all(|row| row["response"] == row["answer"] && (number(row, "arc_px") >= 15.0) == (row["leader"] == "or"))
    );
    let taken =
        [orbital_app::definition::EXPORT_COLUMNS, orbital_app::definition::ORBITAL_COLUMNS, "note table_target"]
            .join(" ");
    for table in ["trials", "participants", "thresholds"] {
        let unlisted: Vec<String> = export
            .table(table)
            .remove(0)
            .into_keys()
            .filter(|name| !name.starts_with("flag_") && !taken.split(' ').any(|each| each == name))
            .collect();
        assert!(unlisted.is_empty(), "{unlisted:?}");
    }
}

#[tokio::test]
async fn the_questionnaire_s_variants_come_in_a_balanced_order() {
    let question = "[[questions]]\nid = \"q\"\nkind = \"likert\"\nprompt = \"?\"\nper_variant = true\n";
    let server =
        Server::with(&(crate::support::SMALL.replace("[\"uniform\"]", "[\"uniform\", \"nonuniform\"]") + question));
    let mut places = Vec::new();
    for _ in 0..4 {
        let mut person = Participant::at_trials(&server, "").await;
        person.answer(1..=8).await.assert(200, "");
        let page = person.home().await.text;
        let mut variants: Vec<String> =
            page.split("name=\"q.").skip(1).map(|rest| rest.split('"').next().unwrap().to_owned()).collect();
        variants.dedup();
        places.extend(variants.into_iter().enumerate());
    }
    assert_eq!(tally(places), [1; 16]);
}

#[test]
fn an_own_map_has_another_target_in_each_trial() {
    let map = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/ulm/points/umland.csv");
    let server = serve(
        "[design]\nlabels = \"uniform\"\nsizes = []\n[[point_sets]]\nname = \"m\"\nfile = \"t.csv\"",
        &fs::read_to_string(map).unwrap(),
    );
    server.simulate("--participants 1");
    assert_eq!(tally(server.export("simulated").column("trials", "target")), [2, 2]);
}
