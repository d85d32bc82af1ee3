//! HTTP as the browser script speaks it: a request is repeated until the server has answered.

use super::options::Options;
use crate::error::{Error, Result};
use crate::http::SIMULATION_PORT;
use orbital_app::definition::Definition;
use orbital_app::item::Item;
use orbital_app::materials::Materials;
use reqwest::{Method, RequestBuilder, StatusCode};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::sync::atomic::{AtomicU16, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

pub struct Client {
    http: reqwest::Client,
    home: String,
    /// The study's path.
    path: String,
    /// Where the server takes what only simulated runs may ask; 0 until it has said so.
    side_port: AtomicU16,
    patience: Duration,
    retries: AtomicUsize,
}

/// What the server tells simulated participants about the study.
pub struct Script {
    pub version: i64,
    pub materials: Materials,
}

#[derive(Deserialize)]
struct Told {
    version: i64,
    definition: Definition,
    items: Vec<Item>,
}

pub struct Reply {
    pub status: StatusCode,
    pub body: axum::body::Bytes,
}

impl Reply {
    pub fn accepted(self) -> Result<Self> {
        if !self.status.is_client_error() && !self.status.is_server_error() {
            return Ok(self);
        }
        let body: serde_json::Value = serde_json::from_slice(&self.body).unwrap_or_default();
        Err(Error::Failed(format!(
            "The server answered {}. {}",
            self.status,
            body["error"].as_str().unwrap_or_default()
        )))
    }

    pub fn json<T: DeserializeOwned>(self) -> Result<T> {
        let parsed = serde_json::from_slice(&self.accepted()?.body);
        parsed.map_err(|_| Error::Failed("The reply is not that of an Orbital Study server; check --url.".into()))
    }
}

impl Client {
    pub fn new(options: &Options) -> Result<Self> {
        let url = &options.url;
        if url.scheme() != "http" {
            return Err(Error::Invalid(
                "--url must be the server's own http:// address, such as http://127.0.0.1:3000.".into(),
            ));
        }
        let path = url.path().trim_end_matches('/');
        let path = if url.path().contains("/s/") { path.to_owned() } else { format!("{path}/s/{}", options.study) };
        let home = format!("{}{path}", url.origin().ascii_serialization());
        let builder = reqwest::Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none());
        let http = builder.user_agent("orbital-study simulate").timeout(Duration::from_secs(30)).build();
        let http = http.map_err(|cause| Error::Failed(cause.to_string()))?;
        Ok(Self {
            http,
            home,
            path,
            side_port: AtomicU16::new(0),
            patience: Duration::from_secs_f64(options.patience),
            retries: AtomicUsize::new(0),
        })
    }

    pub fn retries(&self) -> usize {
        self.retries.load(Ordering::Relaxed)
    }

    /// Tried once, so that a wrong address is reported at once.
    pub async fn script(&self) -> Result<Script> {
        let reply = self.attempt(Method::GET, "/simulation?brief=1", |request| request).await;
        let reply = reply
            .map_err(|_| Error::Failed(format!("No server answers at {}; start it, or check --url.", self.home)))?;
        let Told { version, definition, items } = reply.json()?;
        Ok(Script { version, materials: Materials::new(definition, items) })
    }

    pub async fn get(&self, route: &str, code: &str) -> Result<Reply> {
        self.send(Method::GET, route, code, |request| request).await?.accepted()
    }

    pub async fn send(
        &self,
        method: Method,
        route: &str,
        code: &str,
        fill: impl Fn(RequestBuilder) -> RequestBuilder,
    ) -> Result<Reply> {
        let began = Instant::now();
        loop {
            // Pages and stimuli are fetched to put a browser's load on the server, and are not unpacked.
            let whole =
                |request: RequestBuilder| fill(request.header("orbital-code", code).header("accept-encoding", "gzip"));
            let cause = match self.attempt(method.clone(), route, whole).await {
                Ok(reply) if reply.status == StatusCode::SERVICE_UNAVAILABLE => reply.status.to_string(),
                Ok(reply) => return Ok(reply),
                Err(cause) => cause.to_string(),
            };
            if began.elapsed() >= self.patience {
                return Err(Error::Failed(format!("Gave up after {} s: {cause}.", self.patience.as_secs_f64())));
            }
            self.retries.fetch_add(1, Ordering::Relaxed);
            tokio::time::sleep(Duration::from_millis(100)).await;
        }
    }

    /// Goes to the `--listen` port as a browser would, and to the side port for what that refuses.
    async fn attempt(
        &self,
        method: Method,
        route: &str,
        fill: impl Fn(RequestBuilder) -> RequestBuilder,
    ) -> reqwest::Result<Reply> {
        let send = |home: &str| fill(self.http.request(method.clone(), format!("{home}{route}"))).send();
        let side = |port: u16| format!("http://127.0.0.1:{port}{}", self.path);
        let known = self.side_port.load(Ordering::Relaxed);
        let mut response = if known != 0 && route.contains("simulat") {
            // After a restart the server has another side port, which the next attempt learns.
            send(&side(known)).await.inspect_err(|_| self.side_port.store(0, Ordering::Relaxed))?
        } else {
            send(&self.home).await?
        };
        let near = response.remote_addr().is_some_and(|server| server.ip().to_canonical().is_loopback());
        let named = response.headers().get(SIMULATION_PORT).and_then(|port| port.to_str().ok()?.parse().ok());
        if let Some(port) = named.filter(|_| near) {
            self.side_port.store(port, Ordering::Relaxed);
            response = send(&side(port)).await?;
        }
        Ok(Reply { status: response.status(), body: response.bytes().await? })
    }
}
