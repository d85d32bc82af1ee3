//! Who gets into the console.

use crate::support::{Participant, Researcher, SMALL, Server, Visitor, between};
use reqwest::Method;

/// Method and path of every console route, read from the router's source so that none is forgotten.
pub fn routes() -> Vec<(Method, String)> {
    let mut routes = Vec::new();
    for route in include_str!("../src/console/mod.rs").split(".route(").skip(1) {
        let path = between(route, "\"", "\"")
            .replace("{slug}", "orbital")
            .replace("{kind}", "live")
            .replace("{number}", "1")
            .replace("{page}", "trials")
            .replace("{hash}", "0");
        for (call, method) in [("get(", Method::GET), ("post(", Method::POST)] {
            routes.extend(route.contains(call).then(|| (method, path.clone())));
        }
    }
    routes.retain(|(_, path)| !["/admin/sign-in", "/admin/setup", "/admin/join"].contains(&path.as_str()));
    assert!(routes.len() > 30);
    routes
}

/// Values that every form of a study would accept from its owner.
pub fn any_form(csrf: &str) -> String {
    format!(
        "csrf={csrf}&kind=live&state=closed&stage=trials&count=1&batch=1&excluded=true&reason=r&confirm=P0001&name=other&member=true&file=study.toml&content=x&role=member&archived=true&participants=1&id=a&invitation=a&run-1=on"
    )
}

/// What someone with the right gets. The test's study has no picture.
fn found(path: &str) -> u16 {
    if path.contains("/pictures/") { 404 } else { 200 }
}

#[tokio::test]
async fn no_console_route_lets_in_a_stranger_a_participant_or_another_researcher() {
    let server = Server::with(SMALL);
    let mut owner = Researcher::new(&server, "owner").await;
    let mut other = Researcher::new(&server, "other").await;
    let mut participant = Participant::finished(&server, "").await;
    participant.browser.cookies.insert("orbital_console".into(), participant.code());
    let mut database = server.database().await;
    let before = Server::data_version(&mut database).await;

    for (method, path) in routes() {
        let form = |csrf: &str| {
            let body = any_form(csrf);
            |request: reqwest::RequestBuilder| request.body(body)
        };
        for outsider in [&mut Visitor::new(&server), &mut participant.browser] {
            let reply = outsider.send(method.clone(), &path, form(&owner.csrf)).await;
            match method {
                Method::GET => assert_eq!(
                    (reply.status, reply.headers["location"].to_str().unwrap()),
                    (303, "/admin/sign-in"),
                    "{path}"
                ),
                _ => drop(reply.assert(403, "not signed in")),
            }
        }
        if path.contains("/orbital") {
            other.browser.send(method.clone(), &path, form(&other.csrf)).await.assert(404, "You have no study");
        }
        if method == Method::GET {
            owner.browser.get(&path).await.assert(found(&path), "");
        } else if !path.ends_with("/upload") {
            owner.browser.send(method.clone(), &path, form(&other.csrf)).await.assert(403, "earlier sign-in");
            owner
                .browser
                .send(method, &path, |request| form(&owner.csrf)(request).header("sec-fetch-site", "cross-site"))
                .await
                .assert(403, "another site");
        }
    }
    let upload = "--b\r\nContent-Disposition: form-data; name=\"files\"; filename=\"a.md\"\r\n\r\nx\r\n--b--\r\n";
    let without_token = |request: reqwest::RequestBuilder| {
        request.header("content-type", "multipart/form-data; boundary=b").body(upload)
    };
    owner
        .browser
        .send(Method::POST, "/admin/studies/orbital/definition/upload", without_token)
        .await
        .assert(403, "earlier sign-in");
    assert_eq!(Server::data_version(&mut database).await, before);
    assert!(!other.browser.get("/admin").await.text.contains("/s/orbital"));
}

#[tokio::test]
async fn a_reader_sees_every_page_and_changes_nothing_and_neither_does_anyone_in_an_archive() {
    const LOOKING: [&str; 4] = ["/results", "/export.zip", "/report.html", "/report.zip"];
    const KEEPING: [&str; 7] =
        ["/team", "/team/invite", "/team/revoke", "/archive", "/delete", "/payments.csv", "/erase"];
    let server = Server::with(SMALL);
    let mut owner = Researcher::new(&server, "owner").await;
    let mut reader = Researcher::new(&server, "reader").await;
    Participant::finished(&server, "").await;
    owner.post("/team", &[("name", "reader"), ("member", "true"), ("role", "reader")]).await.assert(303, "");
    let mut database = server.database().await;
    let mut routes = routes();
    routes.retain(|(_, path)| path.contains("/orbital"));
    for archived in [false, true] {
        let (person, refusal) = if archived { (&mut owner, "is archived") } else { (&mut reader, "") };
        if archived {
            person.post("/archive", &[("archived", "true")]).await.assert(303, "");
        }
        for (method, path) in &routes {
            let is = |ends: &[&str]| ends.iter().any(|end| path.ends_with(end));
            if archived && method == Method::POST && is(&KEEPING) {
                continue;
            }
            let before = Server::data_version(&mut database).await;
            let reply = person.browser.send(method.clone(), path, |request| request.body(any_form(&person.csrf))).await;
            match *method {
                Method::POST if is(&LOOKING) => assert!(reply.status < 400, "{path}"),
                Method::POST => assert!(reply.status == 403 && reply.text.contains(refusal), "{path}: {}", reply.text),
                _ => {
                    let page = reply.assert(found(path), "").text;
                    for action in page.split("method=\"post\"").skip(1).map(|form| between(form, "action=\"", "\"")) {
                        let allowed =
                            LOOKING.iter().chain(KEEPING.iter().filter(|_| archived)).any(|end| action.ends_with(end));
                        assert!(allowed || action == "/admin/sign-out", "{path} offers {action}");
                    }
                }
            }
            assert!(is(&LOOKING) || Server::data_version(&mut database).await == before, "{path}");
        }
    }
}

#[tokio::test]
async fn a_member_sees_the_study_until_the_owner_removes_them() {
    let server = Server::with(SMALL);
    let mut owner = Researcher::new(&server, "owner").await;
    let mut member = Researcher::new(&server, "member").await;
    owner.post("/team", &[("name", "nobody"), ("member", "true")]).await.assert(404, "no account `nobody`");
    owner.post("/team", &[("name", "Member"), ("member", "true")]).await.assert(303, "");
    member.get("").await.assert(200, "Median duration");
    member.post("/team", &[("name", "owner"), ("member", "false")]).await.assert(403, "Only the study's owner");
    for route in ["/team/invite", "/team/revoke", "/archive", "/delete"] {
        member.post(route, &[("archived", "true"), ("confirm", "orbital")]).await.assert(403, "Only the study's owner");
    }
    owner.post("/team", &[("name", "member"), ("member", "false")]).await.assert(303, "");
    member.get("").await.assert(404, "");

    assert_eq!(server.try_command(&["user", "remove", "owner"]).0, 2);
    owner.get("").await.assert(200, "");
    server.command(&["user", "remove", "owner", "--heir", "member"]);
    owner.get("").await.assert(303, "");
    member.get("/team").await.assert(200, "Add to the team");
}

#[tokio::test]
async fn the_set_up_link_works_once_and_sign_ins_expire_and_are_throttled() {
    let server = Server::with(SMALL);
    let mut browser = Visitor::new(&server);
    let token = between(&server.greeting, "token=", " ");
    let setup = |token, password| [("token", token), ("name", "first"), ("password", password), ("repeat", password)];
    browser.post("/admin/setup", &setup("AAAAA-AAAAA-AAAAA-AAAAA", "long enough")).await.assert(403, "used up");
    browser.post("/admin/setup", &setup(token, "short")).await.assert(400, "from 10");
    browser.post("/admin/setup", &setup(token, "long enough")).await.assert(303, "");
    browser.get("/admin").await.assert(200, "/s/orbital");
    Visitor::new(&server).post("/admin/setup", &setup(token, "long enough")).await.assert(403, "used up");

    server.execute("UPDATE sign_ins SET expires_at = expires_at - 12 * 3600000").await;
    browser.get("/admin").await.assert(303, "");
    let sign_in = |password| [("name", "first"), ("password", password)];
    browser.post("/admin/sign-in", &sign_in("long enough")).await.assert(303, "");
    let (mut copy, csrf) = (browser.clone(), browser.get("/admin").await.field("csrf"));
    let change =
        [("csrf", csrf.as_str()), ("present", "long enough"), ("password", "even longer"), ("repeat", "even longer")];
    browser.post("/admin/password", &change).await.assert(303, "");
    copy.get("/admin").await.assert(303, "");
    let (mut copy, csrf) = (browser.clone(), browser.get("/admin").await.field("csrf"));
    browser.post("/admin/sign-out", &[("csrf", &csrf)]).await.assert(303, "");
    copy.get("/admin").await.assert(303, "");

    for _ in 0..10 {
        browser.post("/admin/sign-in", &sign_in("long enough")).await.assert(403, "is wrong");
    }
    browser.post("/admin/sign-in", &sign_in("even longer")).await.assert(429, "too many tries");
}

#[tokio::test]
async fn a_public_address_sets_cookies_links_and_policy_and_turns_simulation_off() {
    let mut server = Server::stopped();
    server.publish("orbital", SMALL);
    server.flags = vec!["--public-url".into(), "https://uni.example/lab/".into()];
    server.start();
    assert!(server.greeting.contains("https://uni.example/lab/s/orbital"));
    let mut person = Participant::new(&server, "");
    let page = person.browser.get("/lab/s/orbital").await.assert(200, "action=\"/lab/s/orbital/consent\"");
    let policy = page.headers["content-security-policy"].to_str().unwrap();
    assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe") && !page.text.contains("<script>"));
    let reply = person.agree_to(&page).await;
    assert_eq!(reply.headers["location"], "/lab/s/orbital");
    let cookie = reply.headers["set-cookie"].to_str().unwrap();
    assert!(
        ["Path=/lab/s/orbital;", "HttpOnly", "SameSite=Lax", "Secure"].iter().all(|part| cookie.contains(part)),
        "{cookie}"
    );
    person.browser.get("/s/orbital/simulation").await.assert(403, "--allow-simulation");
    person
        .browser
        .send(Method::POST, "/s/orbital/setup", |request| request.header("origin", "https://else.example"))
        .await
        .assert(403, "another site");

    server.kill();
    server.flags.push("--allow-simulation".into());
    server.start();
    assert_eq!(server.simulate("--participants 1")["finished"], 1);
    person
        .browser
        .send(Method::GET, "/s/orbital/simulation", |request| request.header("x-forwarded-proto", "https"))
        .await
        .assert(403, "own machine");
}
