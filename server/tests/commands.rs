//! The command line's results, messages and exit codes.

use crate::support::{SMALL, Server, Visitor, program, run};
use std::fs;

#[test]
fn a_taken_port_and_an_unwritable_folder_each_get_one_sentence() {
    let server = Server::with(SMALL);
    fs::write(server.path("file"), "").unwrap();
    for (address, folder, words) in
        [(server.address.as_str(), "fresh", "--listen"), ("127.0.0.1:0", "file/data", "--data")]
    {
        let (code, out, err) = run(program().args(["--listen", address, "--data"]).arg(server.path(folder)));
        assert!(code == 1 && out.is_empty() && err.lines().count() == 1 && err.contains(words), "{err}");
    }
    assert!(!server.path("fresh").exists());
}

#[test]
fn init_writes_a_valid_study_and_overwrites_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let command = |words: &[&str]| run(program().current_dir(folder.path()).args(words));
    assert_eq!(command(&["init", "mine"]).0, 0);
    assert!(command(&["check", "mine/study.toml"]).1.contains("72 trials in 8 blocks"));
    fs::remove_file(folder.path().join("mine/texts/debrief.md")).unwrap();
    assert_eq!(command(&["init", "mine"]).0, 2);
    let (code, _, err) = command(&["publish", "mine/study.toml"]);
    assert!(code == 2 && err.contains("there is no file `texts/debrief.md`"), "{err}");
    assert!(command(&["export", "--out", "x"]).2.contains("There is no database"));
    assert!(!folder.path().join("orbital-data").exists());
}

#[test]
fn a_text_that_the_definition_does_not_name_is_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    let command = |words: &[&str]| run(program().current_dir(folder.path()).args(words));
    command(&["init", "mine", "--example", "flanker"]);
    assert!(!command(&["check", "mine"]).2.contains("will not see"));
    let main = folder.path().join("mine/study.toml");
    fs::write(&main, fs::read_to_string(&main).unwrap().replace("consent = \"texts/consent.md\"", "")).unwrap();
    let (code, _, err) = command(&["check", "mine"]);
    assert!(code == 0 && err.contains("will not see texts/consent.md") && !err.contains("debrief"), "{err}");
}

#[test]
fn a_backup_makes_its_folder() {
    let server = Server::with(SMALL);
    server.command(&["backup", "kept/2027/a.sqlite"]);
    server.command(&["backup", "b.sqlite"]);
    assert!(fs::read(server.path("kept/2027/a.sqlite")).unwrap().starts_with(b"SQLite format 3"));
}

#[test]
fn the_examples_publish_and_can_be_taken_and_reported() {
    let mut server = Server::stopped();
    for example in ["quick", "ulm", "watch"] {
        let (code, _, warnings) =
            server.try_command(&["publish", &format!("{}/examples/{example}/study.toml", env!("CARGO_MANIFEST_DIR"))]);
        assert!(code == 0 && !warnings.contains("English"), "{warnings}");
    }
    server.start();
    for example in ["quick", "ulm", "watch"] {
        assert_eq!(server.simulate(&format!("--participants 4 --study {example}"))["finished"], 4);
        server.command(&["export", "--study", example, "--kind", "simulated", "--out", example]);
        orbital_analysis::report(&server.path(example), &server.path("report"), 1).unwrap();
    }
    let ulm = crate::support::Export(server.path("ulm")).json("materials/version-1/stimuli.json");
    let stimulus = &ulm[0]["stimulus"];
    assert_eq!(stimulus["instance"]["features"][stimulus["target"].as_u64().unwrap() as usize]["name"], "Rathaus");
}

#[test]
fn publishing_twice_makes_one_version_and_an_export_replaces_only_its_like() {
    let server = Server::with(SMALL);
    assert!(server.command(&["publish", "study.toml"]).contains("Nothing has changed since version 1"));
    server.simulate("--participants 1");
    assert!(server.try_command(&["export", "--out", "out"]).2.contains("--kind simulated"));
    server.command(&["export", "--out", "out"]);
    assert_eq!(server.try_command(&["export", "--out", "out", "--kind", "simulated"]).0, 2);
    assert!(server.try_command(&["export", "--out", "new", "--study", "orbit"]).2.contains("one of: orbital"));
}

#[test]
fn every_command_has_help_with_an_example_and_a_version() {
    for command in ["serve", "init", "check", "publish", "state", "simulate", "export", "backup", "restore", "user"] {
        assert!(run(program().args([command, "--help"])).1.contains(&format!("Example:\n  orbital-study {command}")));
        assert!(run(program().args([command, "--version"])).1.contains(env!("CARGO_PKG_VERSION")));
    }
}

#[cfg(unix)]
#[tokio::test]
async fn the_demo_links_to_a_filled_console_and_its_report_and_keeps_nothing() {
    use std::io::{BufRead, BufReader};
    let mut server = Server::stopped();
    let mut demo = program();
    demo.args(["demo", "--participants", "7"]).current_dir(server.folder.path()).env("TMPDIR", server.folder.path());
    let child = server.child.insert(demo.stdout(std::process::Stdio::piped()).spawn().unwrap());
    let lines: Vec<String> = BufReader::new(child.stdout.take().unwrap()).lines().take(6).map(Result::unwrap).collect();
    server.address = lines[5].strip_prefix("Listening on ").unwrap().to_owned();
    for (line, words) in [(&lines[1], "<dt>Finished</dt><dd>7</dd>"), (&lines[2], "<iframe title=\"The report\"")] {
        let mut browser = Visitor::new(&server);
        let door = browser.get(line.split_once(&server.url()).unwrap().1).await.assert(303, "");
        browser.get(door.headers["location"].to_str().unwrap()).await.assert(200, words);
        browser.get("/admin/studies/orbital/results/report/page?kind=simulated").await.assert(200, "7 participants");
    }
    Visitor::new(&server).get("/demo/console").await.assert(404, "");
    assert_eq!(run(std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", server.pid())])).0, 0);
    assert!(server.child.take().unwrap().wait().unwrap().success());
    assert_eq!(fs::read_dir(server.folder.path()).unwrap().count(), 0);
}
