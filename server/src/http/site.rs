//! The address under which people reach the server. Every link and cookie follows it.

use crate::secret::Secret;
use axum::http::{HeaderMap, HeaderName, header};
use url::{Host, Url};

#[derive(Clone, Debug)]
pub struct Site(Url);

impl std::str::FromStr for Site {
    type Err = String;

    fn from_str(address: &str) -> Result<Self, String> {
        let plain = |url: &Url| {
            url.path().chars().all(|c| c.is_ascii_alphanumeric() || "/-._~%".contains(c)) && !url.path().contains("//")
        };
        let usable = |url: &Url| {
            matches!(url.scheme(), "http" | "https") && url.query().is_none() && url.fragment().is_none() && plain(url)
        };
        Url::parse(address).ok().filter(usable).map(Self).ok_or("write an address like https://uni.example/lab/".into())
    }
}

impl Site {
    /// The path before every route: empty, or like `/lab`.
    pub fn base(&self) -> &str {
        self.0.path().trim_end_matches('/')
    }

    pub fn origin(&self) -> String {
        self.0.origin().ascii_serialization()
    }

    pub fn path(&self, route: &str) -> String {
        format!("{}{route}", self.base())
    }

    pub fn url(&self, route: &str) -> String {
        self.origin() + &self.path(route)
    }

    pub fn is_local(&self) -> bool {
        match self.0.host() {
            Some(Host::Ipv4(address)) => address.is_loopback(),
            Some(Host::Ipv6(address)) => address.is_loopback(),
            host => host == Some(Host::Domain("localhost")),
        }
    }

    /// A cookie for the routes below `route`. Without `seconds` it ends with the browser.
    pub fn cookie(&self, name: &str, value: &str, route: &str, seconds: Option<i64>) -> (HeaderName, String) {
        let secure = if self.0.scheme() == "https" { "; Secure" } else { "" };
        let age = seconds.map(|seconds| format!("; Max-Age={seconds}")).unwrap_or_default();
        (header::SET_COOKIE, format!("{name}={value}; Path={}; HttpOnly; SameSite=Lax{age}{secure}", self.path(route)))
    }

    pub fn no_cookie(&self, name: &str, route: &str) -> (HeaderName, String) {
        self.cookie(name, "", route, Some(0))
    }
}

fn cookies(headers: &HeaderMap, name: &str) -> impl Iterator<Item = String> {
    let lines = headers.get_all(header::COOKIE).iter();
    let pairs = lines.flat_map(|line| line.as_bytes().split(|byte| *byte == b';')).map(String::from_utf8_lossy);
    pairs.filter_map(move |pair| Some(pair.trim().strip_prefix(name)?.strip_prefix('=')?.to_owned()))
}

/// A cookie's value, without its percent-encoding.
pub fn plain_cookie(headers: &HeaderMap, name: &str) -> Option<String> {
    let value = cookies(headers, name).next()?;
    form_urlencoded::parse(value.as_bytes()).next().map(|(decoded, _)| decoded.into_owned())
}

pub fn secret_cookie(headers: &HeaderMap, name: &str) -> Option<Secret> {
    cookies(headers, name).find_map(|value| Secret::parse(&value))
}
