use super::{Server, between};
use reqwest::header::{HeaderMap, SET_COOKIE};
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};
use std::collections::BTreeMap;

pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub bytes: Vec<u8>,
    pub text: String,
}

impl Reply {
    /// Which of the participant's pages this is.
    pub fn page(&self) -> &str {
        between(&self.text, "data-page=\"", "\"")
    }

    /// The value of a hidden field.
    pub fn field(&self, name: &str) -> String {
        between(&self.text, &format!("name=\"{name}\" value=\""), "\"").to_owned()
    }

    #[track_caller]
    pub fn assert(self, status: u16, words: &str) -> Self {
        assert!(
            self.status == status && self.text.contains(words),
            "wanted {status} with `{words}`, got {}: {}",
            self.status,
            self.text
        );
        self
    }
}

/// Keeps cookies, and sends them everywhere; follows no redirect.
#[derive(Clone)]
pub struct Visitor {
    client: reqwest::Client,
    url: String,
    pub cookies: BTreeMap<String, String>,
}

impl Visitor {
    pub fn new(server: &Server) -> Self {
        let client =
            reqwest::Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none()).pool_max_idle_per_host(0);
        Self { client: client.build().unwrap(), url: server.url(), cookies: BTreeMap::new() }
    }

    /// At the port that the server names to `simulate`.
    pub async fn at_side_port(server: &Server) -> Self {
        let mut visitor = Self::new(server);
        let refusal = visitor.get("/s/orbital/simulation").await.assert(403, "own machine");
        visitor.url = format!("http://127.0.0.1:{}", refusal.headers["orbital-simulation-port"].to_str().unwrap());
        visitor
    }

    pub async fn send(
        &mut self,
        method: Method,
        path: &str,
        fill: impl FnOnce(RequestBuilder) -> RequestBuilder,
    ) -> Reply {
        let cookies: Vec<String> = self.cookies.iter().map(|(name, value)| format!("{name}={value}")).collect();
        let request = self.client.request(method, format!("{}{path}", self.url)).header("cookie", cookies.join("; "));
        let response = fill(request).send().await.unwrap();
        for cookie in response.headers().get_all(SET_COOKIE) {
            let (name, rest) = cookie.to_str().unwrap().split_once('=').unwrap();
            self.cookies.insert(name.to_owned(), rest.split(';').next().unwrap().to_owned());
        }
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        let bytes = response.bytes().await.unwrap().to_vec();
        Reply { status, headers, text: String::from_utf8_lossy(&bytes).into_owned(), bytes }
    }

    pub async fn get(&mut self, path: &str) -> Reply {
        self.send(Method::GET, path, |request| request).await
    }

    pub async fn post(&mut self, path: &str, form: &[(&str, &str)]) -> Reply {
        self.send(Method::POST, path, |request| request.form(form)).await
    }
}

/// A visitor of the study `orbital`.
#[derive(Clone)]
pub struct Participant {
    pub browser: Visitor,
    query: String,
}

impl Participant {
    pub fn new(server: &Server, query: &str) -> Self {
        Self { browser: Visitor::new(server), query: query.to_owned() }
    }

    pub async fn at_trials(server: &Server, query: &str) -> Self {
        let mut participant = Self::new(server, query);
        participant.consent().await.assert(303, "");
        participant.get_ready().await;
        participant
    }

    pub async fn finished(server: &Server, query: &str) -> Self {
        let mut participant = Self::at_trials(server, query).await;
        participant.answer(1..=4).await.assert(200, "");
        participant
    }

    pub fn code(&self) -> String {
        self.browser.cookies["orbital_run"].clone()
    }

    pub async fn home(&mut self) -> Reply {
        self.browser.get(&format!("/s/orbital{}", self.query)).await
    }

    pub async fn post(&mut self, route: &str, form: &[(&str, &str)]) -> Reply {
        self.browser.post(&format!("/s/orbital/{route}"), form).await
    }

    pub async fn post_json(&mut self, route: &str, body: &Value) -> Reply {
        self.browser.send(Method::POST, &format!("/s/orbital/{route}"), |request| request.json(body)).await
    }

    pub async fn consent(&mut self) -> Reply {
        let page = self.home().await;
        self.agree_to(&page).await
    }

    pub async fn agree_to(&mut self, page: &Reply) -> Reply {
        let (code, version) = (page.field("code"), page.field("version"));
        self.post(&format!("consent{}", self.query), &[("code", &code), ("version", &version), ("confirm0", "on")])
            .await
    }

    pub async fn get_ready(&mut self) {
        let device = r#"{"screen_width":1280,"screen_height":720,"pixel_ratio":1,"pointer_type":"mouse"}"#;
        self.post("setup", &[("device", device)]).await.assert(303, "");
        self.post("introduction", &[]).await.assert(303, "");
    }

    pub async fn answer(&mut self, trials: std::ops::RangeInclusive<usize>) -> Reply {
        let answers: Vec<Value> = trials.map(|trial| json!({ "trial": trial, "pick": 0, "rt_ms": 900.5 })).collect();
        self.post_json("answers", &json!({ "answers": answers })).await
    }

    pub async fn withdraw(&mut self) {
        self.post("withdraw", &[("code", &self.code())]).await.assert(200, "Your data is erased");
    }
}

pub struct Researcher {
    pub browser: Visitor,
    pub csrf: String,
}

impl Researcher {
    pub const PASSWORD: &str = "a long password";

    /// A new account, signed in. The first owns the studies that exist.
    pub async fn new(server: &Server, name: &str) -> Self {
        let printed = server.command(&["user", "add", name]);
        let mut browser = Visitor::new(server);
        let form =
            [("token", between(&printed, "token=", " ")), ("password", Self::PASSWORD), ("repeat", Self::PASSWORD)];
        browser.post("/admin/setup", &form).await.assert(303, "");
        let csrf = browser.get("/admin").await.field("csrf");
        Self { browser, csrf }
    }

    /// `route` is below the study `orbital`.
    pub async fn get(&mut self, route: &str) -> Reply {
        self.browser.get(&format!("/admin/studies/orbital{route}")).await
    }

    pub async fn post(&mut self, route: &str, form: &[(&str, &str)]) -> Reply {
        let form = [form, &[("csrf", &self.csrf)]].concat();
        self.browser.post(&format!("/admin/studies/orbital{route}"), &form).await
    }
}
