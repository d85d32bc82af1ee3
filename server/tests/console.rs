//! What the console shows and does for someone who is let in.

use crate::support::{COMMENT, Participant, Researcher, SMALL, Server, between};
use rand::SeedableRng;
use reqwest::Method;

#[tokio::test]
async fn the_dashboard_counts_people_and_shows_results_only_when_asked() {
    let server = Server::with(SMALL);
    let mut researcher = Researcher::new(&server, "owner").await;
    for _ in 0..3 {
        Participant::finished(&server, "").await;
    }
    Participant::at_trials(&server, "").await.answer(1..=1).await;
    Participant::at_trials(&server, "").await.withdraw().await;
    server
        .execute(
            "UPDATE participants SET seen_at = 0, consented_at = 0, finished_at = finished_at * 0 + number * 60000",
        )
        .await;
    Participant::at_trials(&server, "").await;
    researcher.post("/participants/live/3/exclusion", &[("excluded", "true"), ("reason", "r")]).await.assert(303, "");

    let page = researcher.get("").await.text;
    let figure = |name: &str| between(&page, &format!("<dt>{name}</dt><dd>"), "<");
    let names =
        ["Started", "Active", "Finished", "Dropped", "Excluded", "Withdrawn", "Median duration", "Trials stored"];
    assert_eq!(names.map(figure), ["6", "1", "2", "1", "1", "1", "1 min 30 s", "13"]);
    assert!(!page.contains(" ms") && !researcher.get("/results").await.text.contains(" ms"));
    researcher.post("/results", &[("kind", "live")]).await.assert(200, "900 ms");
}

#[tokio::test]
async fn the_audit_log_names_exports_exclusions_erasures_and_state_changes() {
    let server = Server::with(SMALL);
    let mut researcher = Researcher::new(&server, "owner").await;
    Participant::finished(&server, "").await;
    let exclusion = "/participants/live/1/exclusion";
    researcher.post(exclusion, &[("excluded", "true"), ("reason", " ")]).await.assert(400, "Give a reason");
    researcher.post(exclusion, &[("excluded", "true"), ("reason", "too fast")]).await.assert(303, "");
    assert_eq!(server.export("live").column("participants", "exclusion_reason"), ["too fast"]);
    researcher.post(exclusion, &[("excluded", "false"), ("reason", "a mistake")]).await.assert(303, "");
    assert_eq!(server.export("live").column("participants", "excluded"), ["0"]);
    researcher.post("/export.zip", &[("kind", "live")]).await.assert(200, "");
    researcher.post("/participants/live/1/erase", &[("confirm", "p0001")]).await.assert(303, "");
    researcher.post("/state", &[("state", "closed")]).await.assert(303, "");
    let log = researcher.get("/audit").await.text;
    for action in [
        "Excluded live participant P0001",
        "Included live participant P0001",
        "Exported the live data",
        "Erased live participant P0001",
        "Set the state to closed",
    ] {
        assert!(log.contains(action), "{action}");
    }
}

#[tokio::test]
async fn the_editor_keeps_a_broken_draft_and_does_not_overwrite_a_colleague_unasked() {
    let server = Server::with(SMALL);
    let mut researcher = Researcher::new(&server, "owner").await;
    let opened = researcher.get("/definition").await.field("stamp");
    let form =
        |content, stamp, action| [("file", "study.toml"), ("content", content), ("stamp", stamp), ("action", action)];
    researcher
        .post("/definition", &form("slug = \"orbital\"\ntitel = \"A\"", &opened, "publish"))
        .await
        .assert(400, "Did you mean `title`?");
    researcher.get("/definition").await.assert(200, "titel = ");
    let stale = researcher
        .post("/definition", &form("slug = \"other\"\ntitle = \"B\"", &opened, "save"))
        .await
        .assert(409, "title = \"B\"");
    let current = stale.field("stamp");
    researcher
        .post("/definition", &form("slug = \"other\"\ntitle = \"B\"", &current, "publish"))
        .await
        .assert(400, "slug cannot change");
    researcher
        .post("/definition", &[("file", "../x.md"), ("content", "x")])
        .await
        .assert(400, "not a usable file name");
    for (file, status) in [("a.md", 200), ("b.md", 200), ("c.md", 400)] {
        let reply = researcher.post("/definition", &[("file", file), ("content", &"x".repeat(3 << 20))]).await;
        assert!(reply.status == status && reply.text.contains("128 files and 8 MB") == (status == 400));
    }
    researcher.post("/definition/discard", &[]).await.assert(303, "");
    researcher.get("/definition").await.assert(200, "published as version 1");
}

#[tokio::test]
async fn markup_formulas_and_latex_stay_text_everywhere() {
    const TEXT: &str = "=<u>$x$&\\y</textarea>";
    let mut server = Server::stopped();
    std::fs::write(server.path("p.csv"), "name,x,y\n<u>a,0,1\n&b;,3,2\n=c,-4,1\n\\d,1,-5\n").unwrap();
    let own = "[[point_sets]]\nname = \"own\"\nfile = \"p.csv\"\n";
    let questions =
        format!("{}[contact]\nname = '{TEXT}'\n", COMMENT.replace("\"Anything else?\"", &format!("'{TEXT}'")));
    std::fs::write(
        server.path("s.toml"),
        format!("slug = 'orbital'\ntitle = '{TEXT}'\n{}{own}{questions}", SMALL.replace("5, 6", "5")),
    )
    .unwrap();
    server.command(&["publish", "s.toml"]);
    server.start();
    let mut researcher = Researcher::new(&server, TEXT).await;
    let mut pages = vec![Participant::new(&server, "?x=\"><u>").home().await];
    let mut person = Participant::finished(&server, "").await;
    pages.push(person.home().await);
    person.post("questionnaire", &[("comment", TEXT)]).await.assert(303, "");
    Participant::finished(&server, "").await;
    researcher.post("/participants/live/2/exclusion", &[("excluded", "true"), ("reason", TEXT)]).await.assert(303, "");
    for route in ["", "/definition", "/stimuli", "/participants/live/1", "/participants/live/2", "/team", "/audit"] {
        pages.push(researcher.get(route).await);
    }
    pages.push(researcher.post("/report.html", &[("kind", "live")]).await);
    for page in pages {
        assert!(!page.assert(200, "&lt;u").text.contains("<u>"));
    }
    let export = server.export("live");
    assert_eq!(export.column("questionnaire", "value"), [format!("'{TEXT}")]);
    assert_eq!(export.column("participants", "exclusion_reason")[1], format!("'{TEXT}"));
    assert!(
        export
            .files()
            .iter()
            .filter(|(path, _)| path.ends_with(".svg"))
            .all(|(_, svg)| !String::from_utf8_lossy(svg).contains("<u>"))
    );
}

#[tokio::test]
async fn damaged_forms_never_fail_the_console() {
    let server = Server::with(SMALL);
    let mut researcher = Researcher::new(&server, "owner").await;
    Participant::finished(&server, "").await;
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(2);
    let mut routes = crate::access::routes();
    routes.retain(|(_, path)| {
        !["sign-out", "lab", "erase", "archive", "report.html", "report.zip"].iter().any(|end| path.ends_with(end))
    });
    for (method, path) in routes.iter().cycle().take(routes.len() * 12) {
        let body = [
            format!("csrf={}&", researcher.csrf).into_bytes(),
            crate::flow::damage(&crate::access::any_form("")[6..], &mut rng),
        ]
        .concat();
        let query =
            String::from_utf8_lossy(&crate::flow::damage("skip=1&trial=2&version=1&kind=live&file=a", &mut rng))
                .into_owned();
        let fill = |request: reqwest::RequestBuilder| {
            if method == Method::POST { request.body(body) } else { request }
        };
        let reply = researcher.browser.send(method.clone(), &format!("{path}?{query}"), fill).await;
        assert!(reply.status < 500, "{method} {path}: {}", server.log());
    }
    researcher.get("/audit").await.assert(200, "single-use links");
}
