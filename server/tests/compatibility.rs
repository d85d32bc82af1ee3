//! What a release stored opens whole in every later one. The fixtures are never regenerated;
//! a release with a new format adds a folder. Their participants are simulated or scripted.

use crate::support::{Export, Participant, Researcher, Row, SMALL, Server, Visitor};
use std::fs;
use std::path::{Path, PathBuf};

fn fixtures() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("server/tests/fixtures");
    let found: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!found.is_empty());
    found
}

fn with_database(fixture: &Path) -> Server {
    let server = Server::stopped();
    fs::create_dir(server.path("data")).unwrap();
    fs::write(server.path("data/orbital.sqlite"), fs::read(fixture.join("orbital.sqlite")).unwrap()).unwrap();
    server
}

fn assert_exports_as_then(server: &Server, fixture: &Path) {
    let (then, now) = (Export(fixture.join("export")), server.export("simulated"));
    let thresholds = then.files().keys().any(|path| path.contains("table-thresholds")).then_some("thresholds");
    for table in ["trials", "participants", "questionnaire", "events", "pointer"].into_iter().chain(thresholds) {
        let (old, new) = (then.table(table), now.table(table));
        let kept = |(old, new): (&Row, &Row)| old.iter().all(|(column, value)| new[column] == *value);
        assert!(!old.is_empty() && old.len() == new.len() && old.iter().zip(&new).all(kept), "{table}");
    }
    let files = now.files();
    assert!(then.files().iter().all(|(path, bytes)| !path.contains("/definition/") || files[path] == *bytes));
}

#[cfg(unix)]
#[tokio::test]
async fn an_upgrade_that_is_killed_at_any_write_loses_nothing() {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("server/tests/fixtures/format-1");
    let mut stopped_after = std::collections::BTreeSet::new();
    for bytes in (32 << 10..2 << 20).step_by(12 << 10) {
        let server = with_database(&fixture);
        if server.command_killed_at(bytes, &["user", "list"]).code().is_some() {
            break;
        }
        // Looking would repair the files, so it is done in a copy.
        let copy = Server::stopped();
        fs::create_dir(copy.path("data")).unwrap();
        for (name, content) in Export(server.path("data")).files() {
            fs::write(copy.path("data").join(name), content).unwrap();
        }
        let newest = sqlx::query_scalar::<_, i64>("SELECT max(version) FROM _sqlx_migrations");
        stopped_after.insert(newest.fetch_one(&mut copy.database().await).await.unwrap());
        assert_exports_as_then(&server, &fixture);
    }
    assert!(stopped_after.len() >= 3, "killed after the migrations {stopped_after:?} only");
}

#[tokio::test]
async fn a_released_database_gives_its_export_and_its_runs_and_accounts_go_on() {
    for fixture in fixtures() {
        let mut server = with_database(&fixture);
        assert_exports_as_then(&server, &fixture);
        server.start();
        let mut returning = Participant::new(&server, "");
        returning.post("resume", &[("code", "AAAAA-AAAAA-AAAAA-AAAAA")]).await.assert(303, "");
        assert_eq!(returning.home().await.page(), "trials");
        returning.answer(2..=2).await.assert(200, r#"{"saved":2}"#);
        let mut browser = Visitor::new(&server);
        browser.post("/admin/sign-in", &[("name", "owner"), ("password", Researcher::PASSWORD)]).await.assert(303, "");
        browser.get("/admin/studies/orbital/participants/simulated/1").await.assert(200, "Trial 1");
    }
}

#[test]
fn a_released_export_gives_a_report_and_its_definition_publishes() {
    for fixture in fixtures() {
        let server = Server::stopped();
        orbital_analysis::report(&fixture.join("export"), &server.path("report"), 1).unwrap();
        assert!(server.path("report/results.json").exists());
        server
            .command(&["publish", fixture.join("export/materials/version-1/definition/study.toml").to_str().unwrap()]);
    }
}

#[tokio::test]
async fn a_database_from_a_newer_version_is_refused_untouched() {
    let server = Server::stopped();
    server.publish("orbital", SMALL);
    server.execute("INSERT INTO _sqlx_migrations VALUES (9999, 'later', '', 1, x'', 0)").await;
    let database = server.path("data/orbital.sqlite");
    let before = fs::read(&database).unwrap();
    for words in [&["serve", "--listen", "127.0.0.1:0"][..], &["export", "--out", "out"], &["publish", "study.toml"]] {
        let (code, _, err) = server.try_command(words);
        assert!(code == 1 && err.contains("newer Orbital Study"), "{err}");
    }
    assert!(fs::read(&database).unwrap() == before);
}
