//! A participant's requests: in order, out of order, repeated, malformed and too large.

use crate::support::{COMMENT, Participant, SMALL, Server, Visitor};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use reqwest::Method;
use serde_json::{Value, json};

#[tokio::test]
async fn steps_out_of_order_are_refused_and_change_nothing() {
    let server = Server::with(&format!("{}{COMMENT}", SMALL.replace("enabled = false", "")));
    let mut person = Participant::new(&server, "");
    person.answer(1..=1).await.assert(410, "no run");
    person.consent().await.assert(303, "");
    let before = server.export("live").files();
    person.post("introduction", &[]).await.assert(409, "step 1 of the stage `setup`");
    person.post("questionnaire", &[("comment", "early")]).await.assert(409, "out of order");
    person.post_json("practice", &json!({ "trial": 1, "pick": 0 })).await.assert(409, "out of order");
    person.answer(1..=1).await.assert(409, "out of order");
    person.post("setup", &[("device", "{}")]).await.assert(400, "screen_width");
    assert!(server.export("live").files() == before);

    person.get_ready().await;
    for trial in 1..=2 {
        let mut right = 0;
        for pick in 0..8 {
            if right == 0 {
                assert_eq!(person.home().await.page(), "tutorial", "only the right pick goes on");
            }
            right += usize::from(
                person.post_json("practice", &json!({ "trial": trial, "pick": pick })).await.text.contains("true"),
            );
        }
        assert_eq!(right, 1);
    }
    person.answer(2..=2).await.assert(409, "step 1 of the stage `trials`");
    person.answer(1..=5).await.assert(409, "out of order");
    assert_eq!(server.export("live").table("trials").len(), 0, "a request is stored whole or not at all");
    person.answer(1..=4).await.assert(200, r#"{"saved":4}"#);
    person.post("questionnaire", &[("comment", &"x".repeat(5_001))]).await.assert(422, "at most 5000 characters");
    person.post("questionnaire", &[("comment", "first")]).await.assert(303, "");
    person.post("questionnaire", &[("comment", "second")]).await.assert(303, "");
    assert_eq!(person.home().await.page(), "finished");
    assert_eq!(server.export("live").column("questionnaire", "value"), ["first"]);
}

#[tokio::test]
async fn an_answer_sent_many_times_at_once_is_stored_once_and_the_first_stands() {
    let server = Server::with(SMALL);
    let mut person = Participant::at_trials(&server, "").await;
    let copies = (0..12)
        .map(|_| person.clone())
        .map(|mut tab| async move { tab.answer(1..=2).await.assert(200, r#"{"saved":2}"#) });
    futures_util::future::join_all(copies).await;
    person.post_json("answers", &json!({ "answers": [{ "trial": 1, "pick": 3, "rt_ms": 1 }] })).await.assert(200, "");
    assert_eq!(server.export("live").column("trials", "rt_ms"), ["900.5", "900.5"]);
}

#[tokio::test]
async fn bad_answers_and_oversized_requests_are_refused_with_the_cause() {
    let server = Server::with(SMALL);
    let mut person = Participant::at_trials(&server, "").await;
    for (field, value, cause) in [
        ("pick", json!(6), "no candidate 6"),
        ("pick", Value::Null, "no time limit"),
        ("rt_ms", json!(0), "rt_ms"),
        ("rt_ms", json!("fast"), "expected f64"),
        ("trail", json!(vec![[0, 0, 0]; 129]), "128 trail points"),
        ("hovers", json!([[5, 77]]), "no candidate 77"),
        ("flags", json!(["sleepy"]), "unknown variant"),
    ] {
        let mut answer = json!({ "trial": 1, "pick": 0, "rt_ms": 500 });
        answer[field] = value;
        person.post_json("answers", &json!({ "answers": [answer] })).await.assert(400, cause);
    }
    person.answer(1..=21).await.assert(400, "1 to 20 answers");
    person.post_json("answers", &json!({ "answers": "x".repeat(270_000) })).await.assert(413, "256 kB");
    person.browser.get(&format!("/s/orbital?x={}", "y".repeat(5_000))).await.assert(413, "4 kB");
    assert_eq!(server.export("live").table("trials").len(), 0);
}

#[tokio::test]
async fn a_run_is_reached_by_its_own_code_and_in_its_own_study_only() {
    let server = Server::with(SMALL);
    server.publish("other", SMALL);
    let mut first = Participant::at_trials(&server, "").await;
    let mut second = Participant::at_trials(&server, "").await;
    second
        .post_json("answers", &json!({ "participant": "P0001", "answers": [{ "trial": 1, "pick": 0, "rt_ms": 5 }] }))
        .await
        .assert(200, "");
    assert_eq!(server.export("live").column("trials", "participant"), ["P0002"]);
    assert!(!second.home().await.text.contains(&first.code()));
    assert_eq!(first.browser.get("/s/other").await.page(), "consent");
    first.browser.post("/s/other/withdraw", &[("code", &first.code())]).await.assert(404, "");
    for route in ["stimuli", "consent.txt"] {
        Visitor::new(&server).get(&format!("/s/orbital/{route}")).await.assert(410, "");
    }
    let mut side = crate::support::Visitor::at_side_port(&server).await;
    side.cookies = first.browser.cookies.clone();
    side.post("/s/orbital/simulation/drop-out", &[]).await.assert(403, "not simulated");
    assert_eq!(first.home().await.page(), "trials");
}

#[tokio::test]
async fn an_error_is_shown_in_the_language_of_the_study() {
    let server = Server::with(&format!("{SMALL}[strings]\nerror_request = \"Veraltet.\"\n"));
    let as_browser = |request: reqwest::RequestBuilder| request.header("accept", "text/html");
    Visitor::new(&server).send(Method::POST, "/s/orbital/introduction", as_browser).await.assert(410, "Veraltet.");
    Visitor::new(&server).send(Method::GET, "/s/missing", as_browser).await.assert(404, "<h1>Not found</h1>");
}

/// A valid body with a few bytes replaced, dropped or added.
pub fn damage(valid: &str, rng: &mut impl Rng) -> Vec<u8> {
    const PIECES: [&[u8]; 14] = [
        b"",
        b"0",
        b"-1",
        b"1e999",
        b"99999999999999999999",
        b"null",
        b"[]",
        b"\"",
        b"&",
        b"=",
        b"%",
        b"%00",
        b"\xff",
        "é".as_bytes(),
    ];
    let mut body = valid.as_bytes().to_vec();
    for _ in 0..rng.random_range(1..4) {
        let at = rng.random_range(0..=body.len());
        let end = (at + rng.random_range(0..3)).min(body.len());
        body.splice(at..end, PIECES.choose(rng).unwrap().iter().copied());
    }
    body
}

#[tokio::test]
async fn damaged_requests_never_fail_the_server() {
    let server = Server::with(&format!("{SMALL}time_limit_s = 5\n{COMMENT}"));
    let answer = r#"{"answers":[{"trial":1,"pick":1,"rt_ms":8.5,"click":[1,2],"hovers":[[3,1]],"trail":[[1,2,3]],"flags":["hidden"],"zoom":1}]}"#;
    let requests = [
        ("consent", "code=AAAAA-AAAAA-AAAAA-AAAAA&version=1&confirm0=on"),
        ("setup", r#"device={"screen_width":1280,"screen_height":720,"pixel_ratio":1,"refresh_hz":60}"#),
        ("practice", r#"{"trial":1,"pick":0}"#),
        ("answers", answer),
        ("questionnaire", "comment=fine"),
        ("resume", "code=AAAAA-AAAAA-AAAAA-AAAAA"),
    ];
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let mut statuses = std::collections::BTreeSet::new();
    for _ in 0..25 {
        let mut consented = Participant::new(&server, "");
        consented.consent().await;
        let people = [
            Participant::new(&server, ""),
            consented,
            Participant::at_trials(&server, "").await,
            Participant::finished(&server, "").await,
        ];
        for mut person in people {
            for (route, valid) in requests {
                let body = damage(valid, &mut rng);
                let reply = person
                    .browser
                    .send(Method::POST, &format!("/s/orbital/{route}"), |request| request.body(body.clone()))
                    .await;
                assert!(reply.status < 500, "{route}: {}", String::from_utf8_lossy(&body));
                statuses.insert(reply.status);
            }
        }
    }
    assert!([200, 303, 400, 409].iter().all(|status| statuses.contains(status)), "{statuses:?}");
    assert!(!server.log().contains("panicked"));
    assert!(server.export("live").table("trials").len() >= 100);
}
