//! Who gets in, with which number, order and version.

use crate::support::{Participant, Researcher, SMALL, Server, between};
use futures_util::future::join_all;
use std::collections::BTreeMap;

const FULL: &str = "All places are taken";

#[tokio::test]
async fn a_place_returns_on_withdrawal_exclusion_and_inactivity_and_a_late_returner_finishes() {
    let server = Server::with(&format!("{SMALL}[recruitment]\nquota = 1\n"));
    let mut researcher = Researcher::new(&server, "owner").await;
    let mut waiting = Participant::new(&server, "");

    let mut withdrawing = Participant::at_trials(&server, "").await;
    waiting.home().await.assert(200, FULL);
    withdrawing.withdraw().await;

    Participant::finished(&server, "").await;
    waiting.home().await.assert(200, FULL);
    researcher
        .post("/participants/live/2/exclusion", &[("excluded", "true"), ("reason", "asked to")])
        .await
        .assert(303, "");

    let mut late = Participant::at_trials(&server, "").await;
    waiting.home().await.assert(200, FULL);
    server.execute("UPDATE participants SET seen_at = seen_at - 31 * 60000").await;
    Participant::finished(&server, "").await;
    late.answer(1..=4).await.assert(200, "");
    assert_eq!(late.home().await.page(), "finished");
    assert_eq!(server.export("live").column("participants", "participant"), ["P0002", "P0003", "P0004"]);
}

#[test]
fn with_drop_outs_a_quota_of_64_ends_even_over_the_eight_orders() {
    let server = Server::with(
        "[tutorial]\nenabled = false\n[design]\nsizes = [5]\ndistributions = [\"u\"]\n[recruitment]\nquota = 64\n",
    );
    let summary = server.simulate("--participants 200 --drop-out 0.3");
    assert!(summary["dropped"].as_u64().unwrap() > 10 && summary["refused"].as_u64().unwrap() > 0, "{summary}");
    let mut finished = BTreeMap::<String, u32>::new();
    for row in server.export("simulated").table("participants").iter().filter(|row| row["status"] == "finished") {
        *finished.entry(row["block_order"].clone()).or_default() += 1;
    }
    assert_eq!(finished.into_values().collect::<Vec<_>>(), [8; 8]);
}

#[tokio::test]
async fn live_pilot_simulated_and_preview_runs_have_separate_places_and_exports() {
    let server = Server::with(&format!("{SMALL}[recruitment]\nquota = 1\n"));
    let mut researcher = Researcher::new(&server, "owner").await;
    server.command(&["state", "pilot"]);
    Participant::finished(&server, "").await;
    let mut pilot = Participant::at_trials(&server, "").await;
    assert_eq!(server.simulate("--participants 3")["finished"], 1);
    researcher.post("/preview", &[("stage", "trials")]).await.assert(303, "");
    server.command(&["state", "open"]);
    pilot.answer(1..=4).await.assert(200, "");
    Participant::finished(&server, "").await;
    for (kind, people) in [("live", 1), ("pilot", 2), ("simulated", 1)] {
        let export = server.export(kind);
        assert_eq!(export.column("participants", "kind"), vec![kind; people]);
        assert_eq!(
            (export.table("trials").len(), export.json("study.json")["kind"].as_str()),
            (4 * people, Some(kind))
        );
    }
}

#[tokio::test]
async fn people_who_arrive_together_get_their_own_numbers_and_one_gets_the_last_place() {
    let server = Server::with(&format!("{SMALL}[recruitment]\nquota = 6\n"));
    let mut crowd = Vec::new();
    for _ in 0..20 {
        let mut person = Participant::new(&server, "");
        crowd.push((person.home().await, person));
    }
    let replies = join_all(crowd.iter_mut().map(|(page, person)| person.agree_to(page))).await;
    assert_eq!(replies.iter().filter(|reply| reply.status == 303).count(), 6);
    assert_eq!(replies.iter().filter(|reply| reply.text.contains(FULL)).count(), 14);
    let export = server.export("live");
    assert_eq!(export.column("participants", "participant"), (1..=6).map(|n| format!("P000{n}")).collect::<Vec<_>>());
    assert_eq!(export.column("participants", "block_order").iter().filter(|order| *order == "1").count(), 3);
}

#[tokio::test]
async fn a_consent_whose_reply_was_lost_starts_one_run() {
    let server = Server::with(SMALL);
    let page = Participant::new(&server, "").home().await;
    let mut tries = [Participant::new(&server, ""), Participant::new(&server, "")];
    join_all(tries.iter_mut().map(|person| person.agree_to(&page))).await;
    assert_eq!(tries[0].code(), tries[1].code());
    assert_eq!(server.export("live").table("participants").len(), 1);
}

#[tokio::test]
async fn opening_a_single_use_link_changes_nothing_and_consent_claims_it() {
    let server = Server::with(&format!("{SMALL}[recruitment]\naccess = \"links\"\n"));
    let mut researcher = Researcher::new(&server, "owner").await;
    researcher.post("/links", &[("count", "10001")]).await.assert(400, "1 to 10000");
    researcher.post("/links", &[("count", "2")]).await.assert(303, "");
    let list = researcher.post("/links.csv", &[("batch", "1")]).await.text;
    let query = between(&list, "/s/orbital", ",");
    Participant::new(&server, "").home().await.assert(200, "needs a personal link");
    Participant::new(&server, "?link=made-up").home().await.assert(200, "needs a personal link");

    let mut database = server.database().await;
    let before = Server::data_version(&mut database).await;
    let mut previewer = Participant::new(&server, query);
    let preview = previewer.home().await;
    assert_eq!((preview.page(), Server::data_version(&mut database).await), ("consent", before));

    let mut invited = Participant::at_trials(&server, query).await;
    assert_ne!(Server::data_version(&mut database).await, before);
    assert_eq!(invited.home().await.page(), "trials");
    previewer.agree_to(&preview).await.assert(403, "This link has been used");
    researcher.post("/links.csv", &[("batch", "1")]).await.assert(200, &format!("{query},1"));
}

#[tokio::test]
async fn each_participant_stays_on_the_version_they_consented_to() {
    let server = Server::with(SMALL);
    let mut early = Participant::at_trials(&server, "").await;
    let mut reading = Participant::new(&server, "");
    let old_page = reading.home().await;
    server.publish("orbital", &SMALL.replace("[5, 6]", "[7]"));

    reading.agree_to(&old_page).await.assert(409, "The study was updated");
    Participant::at_trials(&server, "").await.answer(1..=2).await.assert(200, "");
    early.answer(1..=4).await.assert(200, "");
    let export = server.export("live");
    assert_eq!(export.column("participants", "version"), ["1", "2"]);
    assert_eq!(export.column("participants", "status"), ["finished", "finished"]);
    let mut sizes = export.column("trials", "n");
    sizes[..4].sort();
    assert_eq!(sizes, ["5", "5", "6", "6", "7", "7"]);
    assert!(
        server
            .command(&["export", "--out", "second", "--study-version", "2"])
            .contains("1 live participants with 2 trials")
    );
    let change = sqlx::query("UPDATE versions SET hash = ''").execute(&mut server.database().await).await;
    assert!(change.unwrap_err().to_string().contains("cannot change"));
}

#[tokio::test]
async fn a_recruitment_id_gets_one_run_and_a_missing_or_unfilled_one_a_message() {
    let server = Server::with(&format!("{SMALL}[recruitment]\nid_parameter = \"PROLIFIC_PID\"\n"));
    for query in ["", "?PROLIFIC_PID=", "?PROLIFIC_PID={{%PROLIFIC_PID%}}", "?PROLIFIC_PID=%SURVEY_CODE%"] {
        Participant::new(&server, query).home().await.assert(200, "does not say who sent you");
    }
    let mut first = Participant::at_trials(&server, "?PROLIFIC_PID=abc").await;
    assert_eq!(first.home().await.page(), "trials");
    Participant::new(&server, "?prolific_pid=ABC").home().await.assert(200, "started this study before");
    assert_eq!(first.browser.get("/s/orbital?PROLIFIC_PID=flatmate").await.page(), "consent");
}

#[tokio::test]
async fn only_an_open_study_admits_but_whoever_is_under_way_finishes() {
    let server = Server::with(SMALL);
    let mut under_way = Participant::at_trials(&server, "").await;
    let mut reading = Participant::new(&server, "");
    let page = reading.home().await;
    for (trial, (state, words)) in
        (1..).zip([("draft", "not opened yet"), ("paused", "is paused"), ("closed", "has ended")])
    {
        server.command(&["state", state]);
        reading.home().await.assert(200, words);
        reading.agree_to(&page).await.assert(403, words);
        under_way.answer(trial..=trial).await.assert(200, "");
    }
}

#[tokio::test]
async fn a_lecture_hall_behind_one_address_gets_in_and_a_flood_is_told_to_wait() {
    let server = Server::with(SMALL);
    let stranger = Participant::new(&server, "");
    let mut statuses = Vec::new();
    for wave in 0..21 {
        let arrive = |seat: usize| {
            let (mut person, code) = (stranger.clone(), format!("{:020}", wave * 50 + seat));
            async move { person.post("consent", &[("code", &code), ("version", "1"), ("confirm0", "on")]).await.status }
        };
        statuses.extend(join_all((0..50).map(arrive)).await);
    }
    assert_eq!(statuses, [[303; 1_000].as_slice(), &[429; 50]].concat());
}
