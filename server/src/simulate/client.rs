//! HTTP as the browser script speaks it: a request is repeated until the server has answered.

use super::line::{Fault, Line};
use super::options::Options;
use crate::error::{Error, Result};
use crate::http::SIMULATION_PORT;
use axum::body::Bytes;
use axum::http::{Request, StatusCode, header};
use orbital_app::definition::Definition;
use orbital_app::item::Item;
use orbital_app::materials::Materials;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::atomic::{AtomicU16, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

const MOST_SIDE_LINES: usize = 64;

pub struct Client {
    addresses: Vec<SocketAddr>,
    host: String,
    home: String,
    /// The study's path.
    path: String,
    /// Where the server takes what only simulated runs may ask; 0 until it has said so.
    side_port: AtomicU16,
    /// Idle ones. They are shared, since no real participant would hold one.
    side_lines: Mutex<Vec<Line>>,
    patience: Duration,
    retries: AtomicUsize,
}

/// What a participant's browser keeps between requests.
#[derive(Default)]
pub struct Browser {
    code: String,
    line: Line,
}

impl Browser {
    pub fn new(code: String) -> Self {
        Self { code, line: Line::default() }
    }
}

/// The media type and the bytes of a POST.
pub struct Content(&'static str, Bytes);

impl Content {
    pub fn form(fields: &[(String, String)]) -> Self {
        let encoded = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        Self("application/x-www-form-urlencoded", encoded.into())
    }

    pub fn json(value: &impl serde::Serialize) -> Result<Self> {
        Ok(Self("application/json", serde_json::to_vec(value)?.into()))
    }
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
    pub body: Bytes,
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
        Ok(Self {
            // A name that is unknown is reported as a server that does not answer.
            addresses: url.socket_addrs(|| None).unwrap_or_default(),
            host: url[url::Position::BeforeHost..url::Position::AfterPort].to_owned(),
            side_lines: Mutex::default(),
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
        let reply = self.attempt(&mut Browser::default(), "/simulation?brief=1", None).await;
        let reply = reply
            .map_err(|_| Error::Failed(format!("No server answers at {}; start it, or check --url.", self.home)))?;
        let Told { version, definition, items } = reply.json()?;
        Ok(Script { version, materials: Materials::new(definition, items) })
    }

    pub async fn get(&self, browser: &mut Browser, route: &str) -> Result<Reply> {
        self.send(browser, route, None).await?.accepted()
    }

    pub async fn post(&self, browser: &mut Browser, route: &str, content: Content) -> Result<()> {
        self.send(browser, route, Some(&content)).await?.accepted().map(drop)
    }

    pub async fn send(&self, browser: &mut Browser, route: &str, content: Option<&Content>) -> Result<Reply> {
        let began = Instant::now();
        loop {
            let cause = match self.attempt(browser, route, content).await {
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
    async fn attempt(&self, browser: &mut Browser, route: &str, content: Option<&Content>) -> Result<Reply, Fault> {
        let Browser { code, line } = browser;
        let request = |host: &str| {
            // Pages and stimuli are fetched to put a browser's load on the server, and are not unpacked.
            let request = Request::builder()
                .uri(format!("{}{route}", self.path))
                .header(header::HOST, host)
                .header(header::USER_AGENT, "orbital-study simulate")
                .header(header::ACCEPT_ENCODING, "gzip")
                .header("orbital-code", &*code);
            match content {
                Some(Content(kind, bytes)) => {
                    request.method("POST").header(header::CONTENT_TYPE, *kind).body(bytes.clone().into())
                }
                None => request.body(().into()),
            }
        };
        let mut port = self.side_port.load(Ordering::Relaxed);
        if port == 0 || !route.contains("simulat") {
            let (response, server) = line.exchange(&self.addresses, request(&self.host)?).await?;
            let named = response.headers().get(SIMULATION_PORT).and_then(|port| port.to_str().ok()?.parse().ok());
            match named.filter(|_| server.ip().to_canonical().is_loopback()) {
                Some(named) => port = named,
                None => return Ok(Reply { status: response.status(), body: response.into_body() }),
            }
            self.side_port.store(port, Ordering::Relaxed);
        }
        let side = SocketAddr::from((Ipv4Addr::LOCALHOST, port));
        let idle = || self.side_lines.lock().unwrap_or_else(PoisonError::into_inner);
        let mut line = idle().pop().unwrap_or_default();
        let exchanged = line.exchange(&[side], request(&side.to_string())?).await;
        // After a restart the server has another side port, which the next attempt learns.
        let (response, _) = exchanged.inspect_err(|_| self.side_port.store(0, Ordering::Relaxed))?;
        if idle().len() < MOST_SIDE_LINES {
            idle().push(line);
        }
        Ok(Reply { status: response.status(), body: response.into_body() })
    }
}
