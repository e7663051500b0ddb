//! Takes in a request's body, within its limits of size and time.

use std::borrow::Cow;
use std::io::Read;
use std::time::Duration;

use axum::body::{Body, HttpBody};
use axum::http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use axum::http::{HeaderMap, HeaderName};
use flate2::bufread::MultiGzDecoder;
use http_body_util::BodyExt;

use super::App;
use super::budget::Lease;
use crate::Stop;
use crate::wire::{self, Code, Refusal};

/// A body in memory, charged to the budget.
pub(super) struct Upload {
    pub bytes: Vec<u8>,
    /// The declared length, or else the limit.
    most: usize,
    lease: Lease,
}

impl Upload {
    pub(super) async fn receive(app: &App, mut body: Body) -> Result<Self, Refusal> {
        let mut upload = Self::new(app, 0);
        if let Some(declared) = body.size_hint().exact() {
            let declared = usize::try_from(declared).unwrap_or(usize::MAX);
            upload.check_length(declared)?;
            upload.lease.check_body(declared)?;
            upload.most = declared;
        }
        let read = async {
            while let Some(frame) = body.frame().await {
                let frame = frame.map_err(|_| {
                    Refusal::new(Code::MalformedJson, "The body broke off before its end.")
                })?;
                upload.push(frame.data_ref().map_or(&[], |data| data))?;
                if !body.is_end_stream() {
                    // Left to itself a task reads megabytes a turn, and probes wait for all turns.
                    tokio::task::yield_now().await;
                }
            }
            Ok(upload)
        };
        let timeout = app.settings.body_timeout;
        let received = tokio::time::timeout(timeout, read).await;
        received.map_err(|_| too_slow(timeout))?
    }

    /// The body as plain UTF-8, so that its size tells how large the problem is. Blocks.
    pub(super) fn decode(self, app: &App, gzipped: bool, stop: &Stop) -> Result<Self, Refusal> {
        let plain = if gzipped {
            self.inflate(app, stop)?
        } else {
            self
        };
        let Cow::Owned(utf8) = wire::to_utf8(&plain.bytes)? else {
            return Ok(plain);
        };
        let mut upload = Self::new(app, plain.bytes.len());
        upload.lease.grow_body(utf8.len())?;
        upload.bytes = utf8;
        Ok(upload)
    }

    fn inflate(self, app: &App, stop: &Stop) -> Result<Self, Refusal> {
        let mut plain = Self::new(app, self.bytes.len());
        let mut decoder = MultiGzDecoder::new(&self.bytes[..]);
        let mut block = vec![0; 64 << 10];
        loop {
            Refusal::if_stopped(stop)?;
            match decoder.read(&mut block) {
                Ok(0) => return Ok(plain),
                Ok(length) => plain.push(&block[..length])?,
                Err(error) => {
                    let detail = format!("The body is not valid gzip: {error}.");
                    return Err(Refusal::new(Code::MalformedJson, detail));
                }
            }
        }
    }

    fn new(app: &App, beside: usize) -> Self {
        Self {
            bytes: Vec::new(),
            most: app.settings.max_body_bytes,
            lease: app.budget.lease(beside),
        }
    }

    /// Memory follows the bytes that arrive, so a length that is only declared ties up nothing.
    fn push(&mut self, data: &[u8]) -> Result<(), Refusal> {
        let length = self.bytes.len() + data.len();
        self.check_length(length)?;
        self.lease.grow_body(data.len())?;
        if length > self.bytes.capacity() {
            // Eightfold steps that end at `most` copy little, and unwritten pages cost nothing.
            let mut capacity = self.most;
            while capacity / 8 >= length {
                capacity /= 8;
            }
            self.bytes.reserve_exact(capacity - self.bytes.len());
        }
        self.bytes.extend_from_slice(data);
        Ok(())
    }

    fn check_length(&self, length: usize) -> Result<(), Refusal> {
        if length > self.most {
            let counted = "bytes in a body, before or after decompression";
            return Err(Refusal::too_large(counted, self.most, "max-body-bytes"));
        }
        Ok(())
    }
}

/// Refuses only what is surely not JSON: `curl -d` and browsers label JSON as a form or as text.
pub(super) fn check_media_type(headers: &HeaderMap) -> Result<(), Refusal> {
    let media_type = first_word(headers, CONTENT_TYPE);
    let unspecific = [
        "",
        "application/x-www-form-urlencoded",
        "application/octet-stream",
        "text/plain",
    ];
    if media_type.ends_with("json") || unspecific.contains(&media_type.as_str()) {
        return Ok(());
    }
    Err(not_json(&media_type))
}

pub(super) fn is_gzipped(headers: &HeaderMap) -> Result<bool, Refusal> {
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

pub(super) fn too_slow(timeout: Duration) -> Refusal {
    let detail = format!("The body did not arrive within {timeout:?} (--body-timeout).");
    Refusal::new(Code::RequestTimeout, detail)
}

pub(super) fn not_json(media_type: &str) -> Refusal {
    let detail = format!("The body must be application/json, not {media_type:?}.");
    Refusal::new(Code::UnsupportedMediaType, detail)
}
