//! A sign-in that expires loses neither the page that was asked for nor what was typed.

use crate::support::{Researcher, SMALL, Server, Visitor, between};
use reqwest::Method;

const EDITOR: &str = "/admin/studies/orbital/definition";

#[tokio::test]
async fn signing_in_leads_to_the_page_that_was_asked_for_and_to_no_other_site() {
    let server = Server::with(SMALL);
    Researcher::new(&server, "owner").await;
    let mut browser = Visitor::new(&server);
    let asked = format!("{EDITOR}?file=a%20b.md");
    browser.get(&asked).await.assert(303, "");
    let next = browser.get("/admin/sign-in").await.field("next");
    for (next, reached) in
        [(next.as_str(), asked.as_str()), ("//else.example/admin/", "/admin"), ("/admin/\n", "/admin")]
    {
        let form = [("name", "owner"), ("password", Researcher::PASSWORD), ("next", next)];
        assert_eq!(browser.post("/admin/sign-in", &form).await.headers["location"], reached);
    }
}

#[tokio::test]
async fn a_form_is_kept_through_a_wrong_password_and_a_sign_in_in_another_tab() {
    let server = Server::with(SMALL);
    let Researcher { mut browser, csrf } = Researcher::new(&server, "owner").await;
    Researcher::new(&server, "other").await;
    server.execute("DELETE FROM sign_ins").await;
    let send = async |browser: &mut Visitor, more: &[(&str, &str)]| {
        let form = [&[("file", "notes.md"), ("content", "An hour's <work>")], more].concat();
        browser.send(Method::POST, EDITOR, |request| request.header("accept", "text/html").form(&form)).await
    };
    let sign_in = |name, password| [("sign_in_name", name), ("sign_in_password", password)];
    for more in [&[("csrf", csrf.as_str())][..], &sign_in("owner", "not the password")] {
        let page = send(&mut browser, more).await.assert(403, "Sign in and go on");
        assert!(page.field("content").starts_with("An hour's &lt;work") && !page.text.contains("not the password"));
        assert_eq!(between(&page.text, "action=\"", "\""), EDITOR);
    }
    send(&mut browser, &sign_in("other", Researcher::PASSWORD)).await.assert(404, "You have no study");
    assert!(!server.stores("An hour's"));
    send(&mut browser, &sign_in("owner", Researcher::PASSWORD)).await.assert(200, "Saved the draft");
    browser.get(&format!("{EDITOR}?file=notes.md")).await.assert(200, "An hour's &lt;work>");

    let stale = send(&mut browser, &[("csrf", &csrf)]).await.assert(403, "Send it again");
    send(&mut browser, &[("csrf", &stale.field("csrf"))]).await.assert(200, "Saved the draft");
}
