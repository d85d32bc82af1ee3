//! Invitations, archiving, deleting, erasing by id, revoking links and rehearsing.

use crate::support::{COMMENT, Participant, Researcher, SMALL, Server, Visitor, between};

async fn invite(owner: &mut Researcher, role: &str) -> String {
    between(&owner.post("/team/invite", &[("role", role)]).await.text, "/admin/join?token=", "<").to_owned()
}

#[tokio::test]
async fn an_invitation_admits_one_colleague_in_its_role_until_it_is_revoked_or_old() {
    let server = Server::with(SMALL);
    let mut owner = Researcher::new(&server, "owner").await;
    owner.post("/team/invite", &[("role", "owner")]).await.assert(400, "one owner");
    let token = invite(&mut owner, "reader").await;
    assert!(!server.stores(&token));
    let mut newcomer = Visitor::new(&server);
    newcomer.get(&format!("/admin/join?token={token}")).await.assert(200, "as a reader");
    let form = |name| [("token", token.as_str()), ("name", name), ("password", "0123456789"), ("repeat", "0123456789")];
    newcomer.post("/admin/join", &form("OWNER")).await.assert(409, "This name is taken");
    owner
        .browser
        .post("/admin/join", &[("token", &token), ("csrf", &owner.csrf)])
        .await
        .assert(409, "on this team already");
    newcomer.post("/admin/join", &form("new")).await.assert(303, "");
    newcomer.get("/admin/studies/orbital").await.assert(200, "read-only");
    Visitor::new(&server).post("/admin/join", &form("second")).await.assert(403, "used up");

    let mut known = Researcher::new(&server, "known").await;
    let revoked = invite(&mut owner, "member").await;
    let open = owner.get("/team").await.field("invitation");
    owner.post("/team/revoke", &[("invitation", &open)]).await.assert(303, "");
    let old = invite(&mut owner, "member").await;
    server.execute("UPDATE team_invitations SET expires_at = expires_at - 72 * 3600000").await;
    for token in [revoked, old] {
        known
            .browser
            .post("/admin/join", &[("token", &token), ("csrf", &known.csrf)])
            .await
            .assert(403, "revoked or too old");
    }
    let token = invite(&mut owner, "member").await;
    known.browser.post("/admin/join", &[("token", &token)]).await.assert(403, "earlier sign-in");
    known.browser.post("/admin/join", &[("token", &token), ("csrf", &known.csrf)]).await.assert(303, "");
    known.post("/state", &[("state", "paused")]).await.assert(303, "");
    owner.post("/team", &[("name", "known"), ("member", "true"), ("role", "reader")]).await;
    known.post("/state", &[("state", "open")]).await.assert(403, "not change it");
}

#[tokio::test]
async fn an_archived_study_is_closed_and_keeps_its_data_until_it_is_restored() {
    let server = Server::with(SMALL);
    let mut owner = Researcher::new(&server, "owner").await;
    let mut under_way = Participant::at_trials(&server, "").await;
    let mut leaving = Participant::finished(&server, "").await;
    owner.post("/archive", &[("archived", "true")]).await.assert(303, "");
    owner.browser.get("/admin").await.assert(200, "All are archived");
    Participant::new(&server, "").home().await.assert(200, "has ended");
    assert!(server.try_command(&["state", "open"]).2.contains("is archived"));
    under_way.answer(1..=4).await.assert(200, "");
    leaving.withdraw().await;
    assert_eq!(server.export("live").column("participants", "status"), ["finished"]);
    owner.post("/archive", &[("archived", "false")]).await.assert(303, "");
    Participant::new(&server, "").home().await.assert(200, "has ended");
    owner.post("/state", &[("state", "open")]).await.assert(303, "");
}

#[tokio::test]
async fn deleting_a_study_leaves_no_row_and_no_byte_of_it_and_its_name_is_free_again() {
    let mut server = Server::with(&format!("{SMALL}{COMMENT}[recruitment]\nid_parameter = 'PID'"));
    let mut owner = Researcher::new(&server, "owner").await;
    let mut person = Participant::finished(&server, "?PID=doomed-id").await;
    person.post("questionnaire", &[("comment", "doomed words")]).await.assert(303, "");
    server.simulate("--participants 30");
    owner.post("/links", &[("count", "2")]).await;
    owner.post("/definition", &[("file", "a.md"), ("content", "doomed draft")]).await;
    invite(&mut owner, "reader").await;
    owner.get("/settings").await.assert(200, "Export the live runs (1)");
    owner.post("/delete", &[("confirm", "orbit")]).await.assert(400, "Nothing was deleted");
    assert!(server.stores("doomed"));
    owner.post("/delete", &[("confirm", "orbital")]).await.assert(303, "");

    assert!(!server.stores("doomed"));
    let mut database = server.database().await;
    let tables = sqlx::query_scalar("SELECT name FROM sqlite_schema WHERE type = 'table'");
    let tables: Vec<String> = tables.fetch_all(&mut database).await.unwrap();
    for table in
        tables.iter().filter(|table| !["_sqlx_migrations", "settings", "users", "sign_ins"].contains(&table.as_str()))
    {
        let count = sqlx::query_scalar::<_, i64>(sqlx::AssertSqlSafe(format!("SELECT count(*) FROM {table}")));
        assert_eq!(count.fetch_one(&mut database).await.unwrap(), 0, "{table}");
    }
    server.publish("orbital", &SMALL.replace("[5, 6]", "[7, 8]"));
    assert_eq!(person.home().await.page(), "consent");
    server.publish("kept", SMALL);
    server.simulate("--participants 2 --study kept");
    owner.post("/delete", &[("confirm", "orbital")]).await.assert(303, "");
    assert!(
        server
            .command(&["export", "--study", "kept", "--kind", "simulated", "--out", "kept"])
            .contains("with 8 trials")
    );
    owner
        .browser
        .post("/admin/studies/kept/delete", &[("confirm", "kept"), ("csrf", &owner.csrf)])
        .await
        .assert(303, "");
    server.kill();
    server.start();
    assert!(!server.greeting.contains("Participants:"), "a deleted study must not come back, open");
}

#[tokio::test]
async fn erasing_by_recruitment_id_names_neither_the_run_nor_the_id() {
    let server = Server::with(&format!("{SMALL}[recruitment]\nid_parameter = 'PID'"));
    let mut owner = Researcher::new(&server, "owner").await;
    server.command(&["state", "pilot"]);
    Participant::finished(&server, "?PID=leaving-id").await;
    server.command(&["state", "open"]);
    for id in ["staying-id", "leaving-id"] {
        Participant::finished(&server, &format!("?PID={id}")).await;
    }
    owner.post("/recruits/erase", &[("id", "leaving")]).await.assert(404, "Nothing was erased");
    let pages = [
        owner.post("/recruits/erase", &[("id", " LEAVING-id ")]).await.assert(200, "is erased"),
        owner.get("/audit").await.assert(200, "Erased a live run by its recruitment id"),
    ];
    assert!(pages.iter().all(|page| !page.text.contains("P000") && !page.text.to_lowercase().contains("leaving-id")));
    assert!(server.stores("staying-id") && !server.stores("leaving-id"));
    assert_eq!(server.export("live").column("participants", "participant"), ["P0001"]);
}

#[tokio::test]
async fn a_revoked_link_admits_no_one_and_a_used_one_keeps_its_run() {
    let server = Server::with(&format!("{SMALL}[recruitment]\naccess = 'links'"));
    let mut owner = Researcher::new(&server, "owner").await;
    owner.post("/links", &[("count", "3")]).await;
    let list = owner.post("/links.csv", &[("batch", "1")]).await.text;
    let links: Vec<&str> = list.lines().skip(1).map(|line| line.split(',').next().unwrap()).collect();
    let visitor = |index: usize| Participant::new(&server, links[index].split_once("/s/orbital").unwrap().1);
    let (mut using, mut reading) = (visitor(0), visitor(1));
    using.consent().await.assert(303, "");
    let page = reading.home().await;
    owner.post("/links/revoke", &[("link", links[0])]).await.assert(404, "Nothing was revoked");
    owner.post("/links/revoke", &[("link", links[1])]).await.assert(200, "The link is revoked");
    reading.agree_to(&page).await.assert(403, "no longer valid");
    assert_eq!(visitor(2).home().await.page(), "consent");
    owner.post("/links/revoke", &[("batch", "1")]).await.assert(200, "revoked");
    assert_eq!((visitor(2).home().await.page(), using.home().await.page()), ("unavailable", "setup"));
    let list = owner.post("/links.csv", &[("batch", "1")]).await.text;
    assert_eq!(
        list.lines().skip(1).map(|line| line.split_once(',').unwrap().1).collect::<Vec<_>>(),
        ["1,0", "0,1", "0,1"]
    );
}

#[tokio::test]
async fn the_console_rehearses_behind_a_public_address_and_clears_only_simulated_runs() {
    let mut server = Server::stopped();
    server.publish("orbital", &format!("{SMALL}[recruitment]\nquota = 4"));
    server.flags = vec!["--public-url".into(), "https://uni.example/lab/".into()];
    server.start();
    let mut owner = Researcher::new(&server, "owner").await;
    Participant::finished(&server, "").await;
    owner.post("/rehearsal", &[("participants", "1001")]).await.assert(400, "from 1 to 1000");
    for (count, words) in [("6", "2 of 6 found the study full"), ("2", "who finished: 2")] {
        owner.post("/rehearsal/clear", &[]).await.assert(303, "");
        owner.post("/rehearsal", &[("participants", count)]).await.assert(303, "");
        for _ in 0..1_200 {
            if !owner.get("/rehearsal").await.text.contains("<progress") {
                break;
            }
            tokio::time::sleep(std::time::Duration::from_millis(50)).await;
        }
        owner.get("/rehearsal").await.assert(200, words);
    }
    assert_eq!(server.export("simulated").column("participants", "participant"), ["P0001", "P0002"]);
    assert_eq!(server.export("live").table("trials").len(), 4);
}

#[tokio::test]
async fn the_kind_of_run_that_was_chosen_stays_across_the_tabs() {
    let server = Server::with(SMALL);
    let mut owner = Researcher::new(&server, "owner").await;
    owner.get("/participants?kind=pilot").await;
    owner.get("?kind=simulated&renew").await;
    for route in ["/definition", "/team"] {
        owner.get(route).await;
    }
    for route in ["", "/results", "/participants"] {
        owner.get(route).await.assert(200, "Showing pilot data");
    }
    owner.get("/results?kind=live").await;
    assert!(!owner.get("").await.text.contains("Showing"));
}
