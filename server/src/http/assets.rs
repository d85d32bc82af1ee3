//! The embedded style sheets, scripts, font and icon. Their path holds their hash, so browsers keep them.

use super::site::Site;
use crate::error::{Error, Result};
use axum::body::Bytes;
use axum::extract::Path;
use axum::http::{HeaderMap, HeaderValue, header};
use axum::response::{IntoResponse, Response};
use flate2::Compression;
use flate2::read::{GzDecoder, GzEncoder};
use orbital_stimuli::study::{FONT_FAMILY, FONT_WOFF2};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::io::Read;
use std::sync::LazyLock;

struct Assets {
    hash: String,
    gzipped: BTreeMap<String, Bytes>,
}

static ASSETS: LazyLock<Assets> = LazyLock::new(|| {
    let font = format!("@font-face {{ font-family: \"{FONT_FAMILY}\"; src: url(font.woff2); font-display: block; }}\n");
    let base = font + include_str!("../../../style/base.css");
    let study = base.clone() + include_str!("../../../style/study.css");
    let console = base
        + include_str!("../../../style/console.css")
        + include_str!("../../../style/build.css")
        + include_str!("../../../style/console-dark.css");
    let own = [
        ("study.css", study.as_bytes()),
        ("console.css", console.as_bytes()),
        ("console.js", include_bytes!("../../script/console.js")),
        ("build.js", include_bytes!("../../script/build.js")),
        ("icon.svg", include_bytes!("../../../style/icon.svg")),
        ("font.woff2", FONT_WOFF2),
    ];
    let modules = orbital_app::script::modules().map(|(name, code)| (name, gzip(code.as_bytes())));
    let gzipped: BTreeMap<_, _> =
        own.into_iter().map(|(name, bytes)| (name.to_owned(), gzip(bytes))).chain(modules).collect();
    let hash = gzipped.values().fold(Sha256::new(), Digest::chain_update).finalize();
    Assets { hash: format!("{hash:.12x}"), gzipped }
});

pub fn path(site: &Site) -> String {
    site.path(&format!("/assets/{}", ASSETS.hash))
}

pub fn gzip(bytes: &[u8]) -> Bytes {
    let mut out = Vec::new();
    GzEncoder::new(bytes, Compression::best()).read_to_end(&mut out).expect("compressing in memory cannot fail");
    out.into()
}

/// Sends compressed bytes as they are, or unpacked to a client that does not take them.
pub fn send_gzipped(request: &HeaderMap, content_type: &'static str, gzipped: Bytes) -> Result<Response> {
    let headers = [(header::CONTENT_TYPE, content_type), (header::VARY, "accept-encoding")];
    if request
        .get(header::ACCEPT_ENCODING)
        .and_then(|value| value.to_str().ok())
        .is_some_and(|value| value.contains("gzip"))
    {
        return Ok((headers, [(header::CONTENT_ENCODING, "gzip")], gzipped).into_response());
    }
    let mut plain = Vec::new();
    GzDecoder::new(&gzipped[..]).read_to_end(&mut plain)?;
    Ok((headers, plain).into_response())
}

/// Any hash is served, so that a page from before an upgrade keeps its font.
pub async fn serve(Path((hash, name)): Path<(String, String)>, request: HeaderMap) -> Result<Response> {
    let gzipped = ASSETS.gzipped.get(&name).ok_or_else(|| Error::NotFound("There is no such file.".into()))?;
    let content_type = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "font/woff2",
    };
    let mut response = send_gzipped(&request, content_type, gzipped.clone())?;
    if hash == ASSETS.hash {
        response
            .headers_mut()
            .insert(header::CACHE_CONTROL, HeaderValue::from_static("public, max-age=31536000, immutable"));
    }
    Ok(response)
}
