//! What is not stored, not logged, and gone after a withdrawal.

use crate::support::{COMMENT, Participant, Researcher, SMALL, Server, between};
use reqwest::Method;

fn recruiting() -> String {
    format!("{SMALL}{COMMENT}[recruitment]\nid_parameter = \"PID\"\nextra_parameters = [\"VISIT\"]\n")
}

#[tokio::test]
async fn withdrawing_erases_the_bytes_from_the_files_and_leaves_a_count() {
    let server = Server::with(&recruiting());
    let mut researcher = Researcher::new(&server, "owner").await;
    let mut people = Vec::new();
    for number in 10..40 {
        let mut person =
            Participant::finished(&server, &format!("?PID=id-{number}-end&VISIT=visit-{number}-end")).await;
        person
            .post("questionnaire", &[("comment", &format!("said-{number}-end ").repeat(number * 8))])
            .await
            .assert(303, "");
        people.push(person);
    }
    researcher
        .post("/participants/live/8/exclusion", &[("excluded", "true"), ("reason", "reason-17-end")])
        .await
        .assert(303, "");
    let traces = ["id-17-end", "visit-17-end", "said-17-end", "reason-17-end", "id-30-end", "said-30-end"];
    assert!(traces.iter().all(|trace| server.stores(trace)));

    // Later, from another browser, with the code typed loosely.
    let typed = people[7].code().to_lowercase().replace('-', " ");
    Participant::new(&server, "").post("withdraw", &[("code", &typed)]).await.assert(200, "Your data is erased");
    researcher.post("/participants/live/21/erase", &[("confirm", "P0020")]).await.assert(400, "Nothing was erased");
    researcher.post("/participants/live/21/erase", &[("confirm", "P0021")]).await.assert(303, "");

    assert_eq!(traces.iter().filter(|trace| server.stores(trace)).count(), 0);
    let export = server.export("live");
    assert_eq!((export.table("participants").len(), export.table("trials").len()), (28, 112));
    assert_eq!(export.json("study.json")["withdrawn"], 2);
    people[7].answer(1..=1).await.assert(410, "");
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn a_rewrite_that_finds_no_room_is_reported_and_tried_again() {
    let mut server = Server::stopped();
    server.publish("orbital", &recruiting());
    server.publish("large", "");
    server.start();
    let mut researcher = Researcher::new(&server, "owner").await;
    let mut person = Participant::finished(&server, "?PID=leaver-id").await;
    let is_due = async |server: &Server| {
        let query = sqlx::query("SELECT 1 FROM settings WHERE name = 'scrub'");
        query.fetch_optional(&mut server.database().await).await.unwrap().is_some()
    };
    let size = |name| std::fs::metadata(server.path(name)).unwrap().len();
    server.execute("PRAGMA wal_checkpoint(TRUNCATE)").await;
    server.limit_files(size("data/orbital.sqlite") / 2);
    person.withdraw().await;
    researcher.get("").await.assert(200, "rewriting it failed");
    assert!(server.log().contains("twice its size") && is_due(&server).await);

    server.kill();
    server.start();
    for _ in 0..1_000 {
        if !is_due(&server).await {
            break;
        }
        tokio::time::sleep(std::time::Duration::from_millis(30)).await;
    }
    assert!(!is_due(&server).await && !server.stores("leaver-id"));
    assert!(!researcher.get("").await.assert(200, "Withdrawn").text.contains("rewriting it failed"));
}

#[tokio::test]
async fn reading_and_declining_write_nothing() {
    let server = Server::with(&recruiting());
    let mut database = server.database().await;
    let before = Server::data_version(&mut database).await;
    let mut person = Participant::new(&server, "?PID=onlooker");
    let page = person.home().await;
    person
        .post("consent?PID=onlooker", &[("code", &page.field("code")), ("version", "1")])
        .await
        .assert(422, "confirm each statement");
    assert_eq!(person.browser.get("/s/orbital/declined?PID=onlooker").await.page(), "declined");
    assert_eq!(Server::data_version(&mut database).await, before);
    assert!(person.browser.cookies.is_empty() && !server.stores("onlooker"));
}

#[tokio::test]
async fn no_address_is_stored_and_no_secret_is_stored_or_logged() {
    let server = Server::with(SMALL);
    let researcher = Researcher::new(&server, "owner").await;
    let mut person = Participant::new(&server, "");
    let form = [("code", person.home().await.field("code")), ("version", "1".into()), ("confirm0", "on".into())];
    let proxied = |request: reqwest::RequestBuilder| request.header("x-forwarded-for", "203.0.113.77").form(&form);
    person.browser.send(Method::POST, "/s/orbital/consent", proxied).await.assert(303, "");
    person.get_ready().await;
    // A failure is what gets logged, so cause one.
    server.execute("DROP TABLE answers").await;
    assert!(!person.answer(1..=1).await.assert(500, "Its log has the cause").text.contains("answers"));
    assert!(server.log().contains("no such table"));

    let setup_token = between(&server.greeting, "token=", " ");
    for secret in [
        &person.code(),
        &researcher.browser.cookies["orbital_console"],
        setup_token,
        Researcher::PASSWORD,
        "203.0.113.77",
    ] {
        for form in [secret.to_owned(), secret.replace('-', "")] {
            assert!(!server.stores(&form) && !server.log().contains(&form), "{form}");
        }
    }
    assert!(server.stores("$argon2id$"));
}

#[tokio::test]
async fn recruitment_ids_leave_only_in_the_payment_list() {
    let server = Server::with(&recruiting());
    let mut researcher = Researcher::new(&server, "owner").await;
    Participant::finished(&server, "?PID=zz-recruited&VISIT=v1").await.post("questionnaire", &[("comment", "x")]).await;
    Participant::at_trials(&server, "?PID=%3Dcmd-recruited").await;
    assert!(server.export("live").files().values().all(|bytes| !String::from_utf8_lossy(bytes).contains("-recruited")));
    for route in ["/participants", "/participants/live/1", "/audit"] {
        assert!(!researcher.get(route).await.assert(200, "").text.contains("-recruited"));
    }
    let list = researcher.post("/payments.csv", &[("kind", "live")]).await.text;
    let lines: Vec<&str> = list.lines().collect();
    assert_eq!(lines[0], "\u{feff}recruitment_id,outcome,excluded,attention_failed,date,VISIT");
    assert!(
        lines[1].starts_with("'=cmd-recruited,unfinished,0,")
            && lines[2].starts_with("zz-recruited,finished,0,0,")
            && lines[2].ends_with(",v1"),
        "{list}"
    );
}
