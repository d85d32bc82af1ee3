//! The participants' list and the results pages, checked against the export.

use crate::support::{COMMENT, Participant, Researcher, SMALL, Server, between};
use serde_json::json;

/// Twelve trials with ten candidates each.
fn twelve() -> String {
    SMALL.replace("[5, 6]", "[10]\nrepetitions = 6")
}

/// The text of each cell of the page's first table.
fn rows(page: &str) -> Vec<Vec<String>> {
    let plain = |cell: &str| {
        cell.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect::<String>()
    };
    let cells = |row: &str| row.split("<td>").skip(1).map(|cell| plain(cell).trim().to_owned()).collect();
    between(page, "<tbody>", "</tbody>").split("<tr>").skip(1).map(cells).collect()
}

async fn names(researcher: &mut Researcher, query: &str) -> String {
    let page = researcher.get(&format!("/participants?kind=simulated&{query}")).await.text;
    rows(&page).iter().map(|row| row[0].trim_start_matches(['P', '0'])).collect::<Vec<_>>().join(" ")
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

#[tokio::test]
async fn the_list_shows_who_guesses_or_has_dropped_out_and_excludes_many_at_once() {
    let server = Server::with(&twelve());
    let mut owner = Researcher::new(&server, "owner").await;
    for flags in ["6 --accuracy 1", "2 --accuracy 0.05", "1 --accuracy 1 --drop-out 1", "1 --accuracy 1 --rt-effect 20"]
    {
        server.simulate(&format!("--participants {flags}"));
    }
    let trials = server.export("simulated").table("trials");
    let listed = rows(&owner.get("/participants?kind=simulated").await.text);
    assert_eq!(listed.len(), 10);
    for row in listed.iter().filter(|row| row[4] != "0") {
        let own: Vec<_> = trials.iter().filter(|trial| trial["participant"] == row[0]).collect();
        let right = own.iter().filter(|trial| trial["correct"] == "1").count() as f64 / own.len() as f64;
        let time = median(own.iter().map(|trial| trial["rt_ms"].parse().unwrap()).collect());
        assert_eq!(row[6..8], [format!("{:.0}%", 100.0 * right), format!("{:.2} s", time / 1000.0)]);
    }
    assert_eq!(
        listed[..5].iter().map(|row| row[8].as_str()).collect::<Vec<_>>(),
        ["Very slow", "", "Near chance", "Near chance", ""]
    );
    assert_eq!(listed[1][1], "Dropped: Trials");
    for (query, expected) in
        [("odd=on", "10 8 7"), ("status=dropped", "9"), ("find=p0003", "3"), ("odd=on&rising=on", "7 8 10")]
    {
        assert_eq!(names(&mut owner, query).await, expected);
    }
    assert!(names(&mut owner, "sort=time").await.starts_with("10 "));

    let mut decide = async |more: &[(&str, &str)]| {
        owner
            .post(
                "/participants/exclusion",
                &[&[("kind", "simulated"), ("reason", "odd"), ("excluded", "true")], more].concat(),
            )
            .await
    };
    decide(&[]).await.assert(400, "Tick at least one");
    decide(&[("odd", "on"), ("all", "2")]).await.assert(409, "3 runs match now");
    decide(&[("run-7", "on"), ("run-1", "on"), ("reason", "first")]).await.assert(303, "");
    decide(&[("odd", "on"), ("all", "3")]).await.assert(303, "");
    decide(&[("run-1", "on"), ("excluded", "false")]).await.assert(303, "");
    let export = server.export("simulated");
    assert_eq!(export.column("participants", "exclusion_reason"), ["", "", "", "", "", "", "first", "odd", "", "odd"]);
    assert_eq!(export.column("events", "event").iter().filter(|event| event.ends_with("cluded")).count(), 5);
    assert_eq!(names(&mut owner, "status=excluded").await, "10 8 7");
    owner.get("/audit").await.assert(200, "Excluded simulated participants P0008, P0010");
}

#[tokio::test]
async fn a_run_is_listed_as_it_goes_on_and_its_replay_steps_through_its_trials() {
    let server = Server::with(&twelve());
    let mut owner = Researcher::new(&server, "owner").await;
    let mut person = Participant::at_trials(&server, "").await;
    for (trials, rt_ms, median) in [(1..=3, 900, "0.90 s"), (4..=11, 160, "0.16 s")] {
        let answers: Vec<_> = trials.map(|trial| json!({ "trial": trial, "pick": 0, "rt_ms": rt_ms })).collect();
        person.post_json("answers", &json!({ "answers": answers })).await.assert(200, "");
        let row = &rows(&owner.get("/participants").await.text)[0];
        assert_eq!((&*row[1], &*row[7], row[8].contains("Very fast")), ("Active: Trials", median, rt_ms < 200));
    }
    for (trial, previous, next) in [(1, false, true), (2, true, true), (11, true, false)] {
        let page = owner.get(&format!("/participants/live/1?trial={trial}")).await.text;
        let steps = [format!("trial={}#prev", trial - 1), format!("trial={}#next", trial + 1)];
        assert_eq!(steps.map(|step| page.contains(&step)), [previous, next]);
    }
}

#[tokio::test]
async fn results_open_for_an_hour_to_whoever_has_asked_for_them() {
    let server = Server::with(&format!("{SMALL}{COMMENT}"));
    let mut owner = Researcher::new(&server, "owner").await;
    let mut reader = Researcher::new(&server, "reader").await;
    owner.post("/team", &[("name", "reader"), ("member", "true"), ("role", "reader")]).await;
    Participant::finished(&server, "").await.post("questionnaire", &[("comment", "<u>Too easy")]).await.assert(303, "");
    let pages = [
        ("", "900 ms"),
        ("/report", "<iframe"),
        ("/report/page", "<style>"),
        ("/items", "median 0.90 s"),
        ("/texts", "&lt;u&gt;Too easy"),
    ];
    let assert_open = async |researcher: &mut Researcher, open: bool| {
        for (route, result) in pages {
            let page = researcher.get(&format!("/results{route}?kind=live")).await.assert(200, "").text;
            assert_eq!((page.contains(result), page.contains("Show results so far")), (open, !open), "{route}");
        }
    };
    reader.post("/results", &[("kind", "pilot")]).await;
    assert_open(&mut reader, false).await;
    let reply = reader.post("/results", &[("kind", "live"), ("then", "/results/texts")]).await;
    assert_eq!(reply.headers["location"], "/admin/studies/orbital/results/texts?kind=live");
    assert_open(&mut reader, true).await;
    assert_open(&mut owner, false).await;
    assert!(
        reader.get("/results/report/page?kind=live").await.bytes
            == owner.post("/report.html", &[("kind", "live")]).await.bytes
    );
    server.execute("UPDATE audit SET at = at - 3600001").await;
    assert_open(&mut reader, false).await;
}

#[tokio::test]
async fn an_item_shows_the_figures_and_clicks_that_the_export_has() {
    let server = Server::with(SMALL);
    let mut owner = Researcher::new(&server, "owner").await;
    server.simulate("--participants 21 --accuracy 0.6");
    owner.post("/participants/simulated/1/exclusion", &[("excluded", "true"), ("reason", "r")]).await.assert(303, "");
    let trials = server.export("simulated").table("trials");
    let list = owner.get("/results/items?kind=simulated&sort=hard").await.text;
    let mut shares = Vec::new();
    for tile in list.split("<figcaption>").skip(1) {
        let page = owner.get(&between(tile, "studies/orbital", "\"").replace("&amp;", "&")).await.text;
        let name = between(&page, "The stimulus ", "\"");
        let own = trials
            .iter()
            .filter(|row| row["participant"] != "P0001" && format!("{}-{}", row["instance"], row["leader"]) == name);
        let own: Vec<_> = own.collect();
        let right: Vec<_> = own.iter().filter(|row| row["correct"] == "1").collect();
        let time = median(own.iter().map(|row| row["rt_ms"].parse().unwrap()).collect());
        assert!(tile.contains(&format!("{}% right, median {:.2} s, n = 20", right.len() * 5, time / 1000.0)), "{name}");
        let marks = between(&page, "class=\"clicks\"", "</svg>");
        let at_target = format!("<circle cx=\"{}\" cy=\"{}\"", right[0]["click_x"], right[0]["click_y"]);
        assert_eq!(
            (marks.matches(&at_target).count(), marks.matches("<path").count()),
            (right.len(), 20 - right.len())
        );
        assert_eq!(rows(&page)[0][1], right.len().to_string());
        shares.push(right.len());
    }
    assert!(shares.len() == 4 && shares.is_sorted());
}
