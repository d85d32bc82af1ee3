//! Paid panels, personal links and the lab, in the set-ups that researchers use.

use crate::support::{Participant, Researcher, SMALL, Server, between, program, run};

fn panel(settings: &str) -> String {
    let outcomes = ["finished", "declined", "screened_out", "withdrawn", "full", "taken_part", "paused", "closed"];
    let urls: String = outcomes.map(|outcome| format!("{outcome} = \"https://panel.example/{outcome}\"\n")).concat();
    format!("{SMALL}[recruitment]\ncompletion_code = \"PAY123\"\n{settings}\n[recruitment.return_urls]\n{urls}")
}

#[tokio::test]
async fn the_link_to_paste_has_the_placeholders_of_its_service_whatever_the_parameters_are_called() {
    let server = Server::with(SMALL);
    let mut researcher = Researcher::new(&server, "owner").await;
    let usual = "STUDY_ID={{%STUDY_ID%}}&SESSION_ID={{%SESSION_ID%}}";
    for (settings, queries) in [
        (
            "id_parameter = 'prolific_pid'",
            vec![format!("prolific_pid={{{{%PROLIFIC_PID%}}}}&{usual}"), "prolific_pid=%SURVEY_CODE%".into()],
        ),
        ("service = 'Prolific'", vec![format!("PROLIFIC_PID={{{{%PROLIFIC_PID%}}}}&{usual}")]),
        (
            "service = 'prolific'\nid_parameter = 'participant'\nextra_parameters = ['session', 'study_id']",
            vec!["participant={{%PROLIFIC_PID%}}&session={{%SESSION_ID%}}&study_id={{%STUDY_ID%}}".into()],
        ),
        ("service = 'sona'", vec!["id=%SURVEY_CODE%".into()]),
    ] {
        server.publish("orbital", &panel(settings));
        let page = researcher.get("/recruitment").await.text.replace("&amp;", "&");
        let shown: Vec<&str> = page.split("/s/orbital?").skip(1).map(|rest| rest.split('<').next().unwrap()).collect();
        assert_eq!(shown, queries);
        let filled = shown[0].replace(['{', '}', '%'], "");
        assert_eq!(Participant::new(&server, &format!("?{filled}")).home().await.page(), "consent");
    }
}

#[tokio::test]
async fn a_quota_of_finished_runs_admits_a_replacement_at_once_and_check_advises_it() {
    let server = Server::with(&panel("service = 'prolific'\nquota = 2"));
    let advises =
        || run(program().arg("check").arg(server.path("study.toml"))).2.contains("quota_counts = \"finished\"");
    assert!(advises());
    server.publish("orbital", &format!("{SMALL}[recruitment]\nquota = 2"));
    assert!(!advises());
    server.publish("orbital", &panel("service = 'prolific'\nquota = 2\nquota_counts = 'finished'"));
    assert!(!advises());
    Participant::finished(&server, "?PROLIFIC_PID=a").await;
    Participant::at_trials(&server, "?PROLIFIC_PID=returned").await;
    Participant::finished(&server, "?PROLIFIC_PID=replacement").await;
    Participant::new(&server, "?PROLIFIC_PID=late").home().await.assert(200, "panel.example/full");
}

#[tokio::test]
async fn a_second_submission_is_sent_back_without_the_completion_code() {
    for extra in ["", "extra_parameters = ['STUDY_ID', 'SESSION_ID']"] {
        let server = Server::with(&panel(&format!("id_parameter = 'PID'\n{extra}")));
        let first = "?PID=a&STUDY_ID=s&SESSION_ID=1";
        let mut person = Participant::finished(&server, first).await;
        if !extra.is_empty() {
            // As a release stored it.
            server.execute("UPDATE recruits SET submission = '{}'").await;
        }
        for query in ["?PID=A&STUDY_ID=s&session_id=2", "?PID=a&STUDY_ID=t&SESSION_ID=1"] {
            for mut browser in [person.browser.clone(), Participant::new(&server, "").browser] {
                let page = browser.get(&format!("/s/orbital{query}")).await.assert(200, "panel.example/taken_part");
                assert!(page.text.contains("taken part in this study before") && !page.text.contains("PAY123"));
            }
        }
        for query in [first, "?PID=a", "?PID=a&SESSION_ID={{%SESSION_ID%}}", ""] {
            person.browser.get(&format!("/s/orbital{query}")).await.assert(200, "PAY123");
        }
        for (state, outcome) in [("draft", "paused"), ("paused", "paused"), ("closed", "closed")] {
            server.command(&["state", state]);
            Participant::new(&server, "?PID=b").home().await.assert(200, &format!("panel.example/{outcome}"));
        }
    }
}

#[tokio::test]
async fn the_payment_list_outlasts_the_id_parameter() {
    let server = Server::with(&panel("id_parameter = 'PID'"));
    let mut researcher = Researcher::new(&server, "owner").await;
    let mut person = Participant::finished(&server, "?PID=to-pay").await;
    server.publish("orbital", SMALL);
    researcher.get("/recruitment").await.assert(200, "Download the payment list");
    researcher.post("/payments.csv", &[("kind", "live")]).await.assert(200, "to-pay,finished");
    person.withdraw().await;
    assert!(!researcher.get("/recruitment").await.text.contains("payment list"));
}

#[tokio::test]
async fn a_single_use_link_needs_no_id_and_does_not_end_at_the_recruitment_site() {
    for access in ["open", "links"] {
        let server = Server::with(&panel(&format!("id_parameter = 'PID'\naccess = '{access}'")));
        let mut researcher = Researcher::new(&server, "owner").await;
        researcher.post("/links", &[("count", "1")]).await;
        let list = researcher.post("/links.csv", &[("batch", "1")]).await.text;
        let query = between(&list, "/s/orbital", ",");
        let end = Participant::finished(&server, query).await.home().await;
        assert!(end.page() == "finished" && !end.text.contains("panel.example"));
        Participant::new(&server, query).home().await.assert(200, "This link has been used");
    }
}

#[tokio::test]
async fn a_lab_run_ends_in_the_lab_at_every_ending() {
    for settings in ["", "id_parameter = 'PID'"] {
        let server = Server::with(&panel(settings));
        let mut researcher = Researcher::new(&server, "owner").await;
        researcher.post("/lab", &[]).await.assert(303, "");
        let mut station = Participant::new(&server, "");
        station.browser = researcher.browser;
        let (mut finishing, mut unsuitable) = (station.clone(), station.clone());
        let mut endings = vec![station.browser.get("/s/orbital/declined").await];
        unsuitable.consent().await;
        unsuitable.post("unsuitable", &[]).await;
        endings.push(unsuitable.home().await);
        endings.push(unsuitable.post("withdraw", &[("code", &unsuitable.code())]).await);
        finishing.consent().await;
        finishing.get_ready().await;
        finishing.answer(1..=4).await;
        endings.push(finishing.home().await);
        finishing.browser.cookies.remove("orbital_lab");
        endings.push(finishing.home().await);
        for ending in endings {
            let text = ending.assert(200, "let the researcher know").text;
            assert!(!text.contains("panel.example") && !text.contains("PAY123"));
        }
    }
}

#[tokio::test]
async fn unpublished_changes_are_shown_wherever_the_state_is_set() {
    let server = Server::with(SMALL);
    let mut researcher = Researcher::new(&server, "owner").await;
    let source = std::fs::read_to_string(server.path("study.toml")).unwrap();
    let changed = source.replace("Test", "Changed");
    for (file, content, action, shown) in [
        ("study.toml", &source, "save", false),
        ("unused.md", &source, "save", false),
        ("study.toml", &"broken".to_owned(), "save", true),
        ("study.toml", &changed, "save", true),
        ("study.toml", &changed, "publish", false),
    ] {
        researcher
            .post("/definition", &[("file", file), ("content", content), ("action", action)])
            .await
            .assert(200, "");
        let mut places = vec![researcher.get("").await.text, server.try_command(&["state", "open"]).2];
        if action == "save" {
            places.push(server.try_command(&["publish", "study.toml", "--state", "open"]).2);
        }
        assert!(places.iter().all(|place| place.contains("unpublished changes") == shown), "{file} {action}");
    }
    assert!(server.try_command(&["state", "open"]).2.contains("Newcomers get version 2"));
}
