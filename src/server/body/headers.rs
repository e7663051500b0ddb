//! What a request's headers say of its body, and of the answer that it wants.

use axum::http::header::{ACCEPT_ENCODING, CONTENT_ENCODING, CONTENT_TYPE};
use axum::http::{HeaderMap, HeaderName};

use crate::server::refusals;
use crate::wire::{Code, Refusal};

/// What a body holds.
pub enum Format {
    Json,
    /// A multipart form with this boundary, or else a single file.
    Files {
        boundary: Option<String>,
    },
}

impl Format {
    /// Refuses only what is surely not JSON: `curl -d` and browsers label JSON as a form or as text.
    pub fn json(headers: &HeaderMap) -> Result<Self, Refusal> {
        let media_type = first_word(headers, CONTENT_TYPE);
        let unspecific = [
            "",
            "application/x-www-form-urlencoded",
            "application/octet-stream",
            "text/plain",
        ];
        if media_type.ends_with("json") || unspecific.contains(&media_type.as_str()) {
            return Ok(Self::Json);
        }
        Err(refusals::not_json(&media_type))
    }

    /// A file is known by its content, so its label does not matter.
    pub fn files(headers: &HeaderMap) -> Result<Self, Refusal> {
        if first_word(headers, CONTENT_TYPE) != "multipart/form-data" {
            return Ok(Self::Files { boundary: None });
        }
        let label = headers.get(CONTENT_TYPE).map(|label| label.to_str());
        let boundary = label.and_then(|label| multer::parse_boundary(label.ok()?).ok());
        let boundary = Some(boundary.ok_or_else(refusals::no_boundary)?);
        Ok(Self::Files { boundary })
    }
}

pub fn is_gzipped(headers: &HeaderMap) -> Result<bool, Refusal> {
    match first_word(headers, CONTENT_ENCODING).as_str() {
        "" | "identity" => Ok(false),
        "gzip" | "x-gzip" => Ok(true),
        other => {
            let detail = format!("The body may be plain or gzip, but not {other:?}.");
            Err(Refusal::new(Code::UnsupportedMediaType, detail))
        }
    }
}

/// A header's value up to its parameters, in lower case; empty if there is none.
fn first_word(headers: &HeaderMap, name: HeaderName) -> String {
    let value = headers.get(name).map_or(&[][..], |value| value.as_bytes());
    let word = value.split(|&byte| byte == b';').next().unwrap_or_default();
    String::from_utf8_lossy(word.trim_ascii()).to_ascii_lowercase()
}

/// Whether gzip is acceptable and weighs no less than no coding, by RFC 9110, section 12.5.3.
/// A client that accepts neither gets none.
pub fn prefers_gzip(headers: &HeaderMap) -> bool {
    let named = |names: &[&str]| {
        let values = headers.get_all(ACCEPT_ENCODING).iter();
        let offers = values.flat_map(|value| value.to_str().unwrap_or_default().split(','));
        offers.filter_map(weighed).find_map(|(coding, weight)| {
            let is_named = names.iter().any(|name| coding.eq_ignore_ascii_case(name));
            is_named.then_some(weight)
        })
    };
    let weight = |names| named(names).or_else(|| named(&["*"])).unwrap_or(0.0);
    let gzip = weight(&["gzip", "x-gzip"]);
    gzip > 0.0 && gzip >= weight(&["identity"])
}

/// Reads `gzip;q=0.5`. An offer whose weight is not one counts for nothing.
fn weighed(offer: &str) -> Option<(&str, f32)> {
    let (coding, parameter) = offer.split_once(';').unwrap_or((offer, "q=1"));
    let (name, weight) = parameter.split_once('=')?;
    let weight = weight.trim().parse().ok()?;
    let is_weight = name.trim().eq_ignore_ascii_case("q") && (0.0..=1.0).contains(&weight);
    is_weight.then_some((coding.trim(), weight))
}
