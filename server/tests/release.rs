//! The flags, routes, JSON keys and columns of release 0.1.0. The lists in `released/` were
//! taken from that release's executable, and are never changed.

use crate::support::{Export, Participant, Researcher, Server, Visitor, between, program, run};
use reqwest::Method;
use serde_json::{Value, json};
use std::collections::BTreeSet;

const STUDY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/server/tests/released/study.toml");
const DEVICE: &str = r#"{"screen_width":1280,"screen_height":720,"pixel_ratio":1,"refresh_hz":60,"pointer_type":"mouse","timer_resolution_ms":0.1}"#;

fn server() -> Server {
    let mut server = Server::stopped();
    server.command(&["publish", STUDY]);
    server.start();
    server
}

/// Adds a line with path and type for each value that is not null.
fn list_keys(path: &str, value: &Value, found: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Null => return,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(values) => return values.iter().for_each(|each| list_keys(&format!("{path}[]"), each, found)),
        Value::Object(map) => {
            return map.iter().for_each(|(key, each)| list_keys(&format!("{path}.{key}"), each, found));
        }
    };
    found.insert(format!("{path} {kind}"));
}

fn header(csv: &str) -> &str {
    csv.trim_start_matches('\u{feff}').lines().next().unwrap()
}

#[test]
fn every_flag_is_listed_with_its_default() {
    for line in include_str!("released/flags.txt").lines() {
        let (command, flag) = line.split_once(": ").unwrap();
        let (flag, default) = flag.split_once(" = ").map_or((flag, None), |(flag, default)| (flag, Some(default)));
        let (code, help, _) = run(program().args(command.split(' ').skip(1)).arg("-h"));
        let help = help.split_once("Options:").unwrap().1.split_whitespace().collect::<Vec<_>>().join(" ");
        let about = help.split_once(&format!("{flag} ")).unwrap_or_else(|| panic!("{line}")).1;
        assert!(code == 0 && default.is_none_or(|default| between(about, "[default: ", "]") == default), "{line}");
    }
}

#[test]
fn every_command_works_with_all_its_flags() {
    let mut server = Server::stopped();
    let command = |server: &Server, line: &str| server.command(&line.split(' ').collect::<Vec<_>>());
    assert_eq!(run(program().arg("init").arg(server.path("new"))).0, 0);
    assert_eq!(run(program().args(["check", STUDY])).0, 0);
    assert!(server.command(&["publish", STUDY, "--state", "draft"]).contains("(draft)"));
    for line in ["user add a", "user add b", "user reset a"] {
        assert!(command(&server, line).contains("/admin/setup?token="));
    }
    server.command(&["publish", STUDY, "--owner", "b"]);
    command(&server, "user remove a --heir b");
    assert_eq!(command(&server, "user list"), "b (no password yet)\n");
    for state in ["draft", "pilot", "paused", "closed", "open"] {
        assert_eq!(
            command(&server, &format!("state {state} --study orbital")),
            format!("The state of `orbital` is now {state}.\n")
        );
    }
    server.flags = ["--public-url", "https://uni.example/lab/", "--allow-simulation"].map(String::from).into();
    server.start();
    let model = "--rt-effect -0.1 --accuracy 0 --accuracy-effect 1 --drop-out 0 --pace 0.001 --patience 30";
    for effects in ["paper", "none"] {
        server.simulate(&format!(
            "--study orbital --participants 2 --concurrency 2 --seed 5 --ack-log acks --effects {effects} {model}"
        ));
    }
    assert!(std::fs::read_to_string(server.path("acks")).unwrap().contains("P0004,4\n"));
    for kind in ["live", "pilot", "simulated"] {
        command(&server, &format!("export --study orbital --kind {kind} --study-version 1 --out {kind}"));
    }
    let trials = Export(server.path("simulated")).table("trials");
    assert!(trials.len() == 16 && trials.iter().all(|row| (row["leader"] == "or") == (row["correct"] == "1")));
    command(&server, "backup copy.sqlite");
    server.kill();
    command(&server, "restore copy.sqlite");
}

#[tokio::test]
async fn every_json_key_keeps_its_type_and_every_column_its_place() {
    let server = server();
    let mut found = BTreeSet::new();
    let mut list = |name: &str, text: &str| list_keys(name, &serde_json::from_str(text).unwrap(), &mut found);
    list("simulate", &server.simulate("--participants 2").to_string());
    let mut person = Participant::at_trials(&server, "?PID=a&VISIT=1").await;
    list("/stimuli", &person.browser.get("/s/orbital/stimuli").await.text);
    list("/practice", &person.post_json("practice", &json!({ "trial": 1, "pick": 0 })).await.text);
    list("error", &person.answer(1..=1).await.text);
    pass_practice(&mut person).await;
    list("/answers", &person.answer(1..=1).await.text);
    let mut side = Visitor::at_side_port(&server).await;
    list("/simulation", &side.get("/s/orbital/simulation").await.text);
    side.cookies = person.browser.cookies;
    list("/simulation", &side.get("/s/orbital/simulation").await.text);
    let export = server.export("simulated");
    for file in ["study.json", "dataset_description.json", "materials/version-1/stimuli.json"] {
        list(file, &export.json(file).to_string());
    }
    let lost: Vec<_> = include_str!("released/keys.txt").lines().filter(|key| !found.contains(*key)).collect();
    assert!(lost.is_empty(), "{lost:#?}");

    let (mut owner, files) = (Researcher::new(&server, "owner").await, export.files());
    owner.post("/links", &[("count", "1")]).await;
    for (table, columns) in include_str!("released/columns.txt").lines().map(|line| line.split_once(": ").unwrap()) {
        let text = match files.get(&format!("data/study-orbital_table-{table}_data.csv")) {
            Some(bytes) => String::from_utf8(bytes.clone()).unwrap(),
            None => owner.post(table, &[("kind", "live"), ("batch", "1")]).await.text,
        };
        assert!(format!("{},", header(&text)).starts_with(&format!("{columns},")), "{table}: {}", header(&text));
    }
}

async fn pass_practice(person: &mut Participant) {
    for (trial, pick) in (1..=2).flat_map(|trial| (0..5).map(move |pick| (trial, pick))) {
        person.post_json("practice", &json!({ "trial": trial, "pick": pick })).await.assert(200, "correct");
    }
}

/// Each line is a request in the release's words, and the status that it gets.
async fn walk(browser: &mut Visitor, prefix: &str, extra: &str, script: &str) {
    for line in script.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let [status, method, route, body] = [0, 1, 2, 3].map(|word| line.split(' ').nth(word).unwrap_or_default());
        let (method, path) = (method.parse::<Method>().unwrap(), format!("{prefix}{}", route.trim_start_matches('.')));
        let body = if body.starts_with('{') { body.to_owned() } else { format!("{body}&{extra}") };
        let posts = method == Method::POST;
        let reply = browser.send(method, &path, |request| if posts { request.body(body) } else { request }).await;
        assert_eq!(reply.status.to_string(), status, "{line}: {}", reply.text);
    }
}

#[tokio::test]
async fn every_route_takes_the_requests_of_the_release() {
    let server = server();
    let mut person = Participant::new(&server, "?PID=a");
    let assets = between(&person.home().await.text, "href=\"/assets/", "/").to_owned();
    let code = "code=AAAAA-AAAAA-AAAAA-AAAAA";
    let start = format!(
        "200 GET .?PID=a \n 200 GET /?PID=a \n 200 GET /declined \n 200 GET /code \n 403 GET /lab
        303 POST /consent?PID=a version=1&confirm0=on \n 200 GET /consent.txt
        303 POST /setup device={DEVICE} \n 303 POST /introduction \n 200 GET /stimuli"
    );
    walk(&mut person.browser, "/s/orbital", code, &start).await;
    pass_practice(&mut person).await;
    let rest = r#"
        200 POST /answers {"answers":[{"trial":1,"pick":1,"rt_ms":812.5,"click":[1.5,2],"hovers":[[700,1],[750,null]],"trail":[[0,240,240]],"flags":["hidden","fullscreen","resized","dropped_frames","repeated"],"pointer_type":"pen","pixel_ratio":2,"zoom":1.25}]}
        200 POST /answers {"answers":[{"trial":2,"pick":null,"rt_ms":60000},{"trial":3,"pick":0,"rt_ms":5},{"trial":4,"pick":0,"rt_ms":5}]}
        303 POST /questionnaire liking.sl.uniform=2&liking.or.uniform=7&attention=b&comments=Fine
        303 POST /demographics age=30
        303 POST /resume
        403 POST /restart
        200 GET /withdraw"#;
    walk(&mut person.browser, "/s/orbital", code, rest).await;
    let export = server.export("live");
    let first = &export.table("trials")[0];
    let stored = ["rt_ms", "click_x", "flag_repeated", "pointer_type", "pixel_ratio", "zoom"].map(|name| &first[name]);
    assert_eq!(stored, ["812.5", "1.5", "1", "pen", "2", "1.25"]);
    assert_eq!(export.column("questionnaire", "value"), ["30", "b", "Fine", "7", "2"]);
    let leaving = "303 POST /consent?PID=b version=1&confirm0=on \n 303 POST /unsuitable \n 200 POST /withdraw";
    walk(&mut Visitor::new(&server), "/s/orbital", "code=BBBBB-BBBBB-BBBBB-BBBBB", leaving).await;
    let simulated =
        "200 GET /simulation \n 303 POST /consent?simulated=1 version=1&confirm0=on \n 200 POST /simulation/drop-out";
    walk(&mut Visitor::at_side_port(&server).await, "/s/orbital", "code=CCCCC-CCCCC-CCCCC-CCCCC", simulated).await;
    let open = format!(
        "200 GET / \n 200 GET /healthz \n 200 GET /assets/{assets}/study.js \n 200 GET /assets/old/font.woff2 \n 200 GET /admin/sign-in"
    );
    walk(&mut Visitor::new(&server), "", "", &open).await;

    let Researcher { mut browser, csrf } = Researcher::new(&server, "owner").await;
    let token = between(&server.command(&["user", "add", "other"]), "token=", " ").to_owned();
    let study = "
        200 GET .?kind=live \n 200 GET /definition?file=text.md \n 200 GET /definition.zip \n 200 GET /stimuli?version=1
        200 GET /preview \n 200 GET /recruitment \n 200 GET /participants?kind=live&skip=0 \n 200 GET /participants/live/1?trial=2
        200 GET /results \n 200 GET /team \n 200 GET /audit?skip=1
        303 POST /state state=paused
        200 POST /definition file=text.md&content=New&action=save
        303 POST /definition/discard
        200 POST /definition file=text.md&content=Newer&action=publish
        303 POST /preview stage=questionnaire
        303 POST /links count=2
        200 POST /links.csv batch=1
        200 POST /payments.csv kind=live
        200 POST /results kind=live
        200 POST /export.zip kind=live&version=1
        200 POST /report.html kind=live
        200 POST /report.zip kind=live
        303 POST /participants/live/1/exclusion excluded=true&reason=r
        303 POST /participants/live/1/erase confirm=P0001
        303 POST /team name=other&member=true
        303 POST /team name=other&member=false";
    walk(&mut browser, "/admin/studies/orbital", &format!("csrf={csrf}"), study).await;
    let part =
        |name: &str, content: &str| format!("--b\r\nContent-Disposition: form-data; name={name}\r\n\r\n{content}\r\n");
    let upload = part("\"csrf\"", &csrf) + &part("\"files\"; filename=\"text.md\"", "Uploaded text") + "--b--\r\n";
    let fill = |request: reqwest::RequestBuilder| {
        request.header("content-type", "multipart/form-data; boundary=b").body(upload)
    };
    browser.send(Method::POST, "/admin/studies/orbital/definition/upload", fill).await.assert(200, "");
    browser.get("/admin/studies/orbital/definition?file=text.md").await.assert(200, "Uploaded text");
    let account = format!(
        "200 GET . \n 200 GET / \n 200 GET /password \n 200 GET /setup?token={token}
        303 POST /studies slug=copy&template=orbital \n 303 POST /studies slug=paper&template= \n 303 POST /studies/orbital/lab"
    );
    walk(&mut browser, "/admin", &format!("csrf={csrf}"), &account).await;
    walk(&mut browser, "/s/orbital", "", "200 GET /lab \n 303 POST /restart").await;
    walk(&mut browser, "/admin", "", "303 POST /sign-in name=owner&password=a+long+password").await;
    for line in
        ["303 POST /password present=a+long+password&password=0123456789&repeat=0123456789", "303 POST /sign-out"]
    {
        let csrf = browser.get("/admin").await.field("csrf");
        walk(&mut browser, "/admin", &format!("csrf={csrf}"), line).await;
    }
}
