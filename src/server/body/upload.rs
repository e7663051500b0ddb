//! Takes in a request's body, within its limits of size and time.

use std::borrow::Cow;
use std::io::{self, Read};

use axum::body::{Body, HttpBody};
use flate2::bufread::MultiGzDecoder;
use http_body_util::BodyExt;

use super::{Format, Part};
use crate::Stop;
use crate::server::admission::Lease;
use crate::server::app::App;
use crate::server::refusals;
use crate::wire::{self, Code, Refusal};

/// A body in memory, charged to the budget.
pub struct Upload {
    pub bytes: Vec<u8>,
    /// The files and fields that `bytes` consists of, unless it is JSON.
    pub parts: Vec<Part>,
    /// The declared length, or else the limit.
    most: usize,
    lease: Lease,
}

impl Upload {
    pub async fn receive(app: &App, mut body: Body) -> Result<Self, Refusal> {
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
                    // Left to itself one upload reads megabytes a turn, and probes wait for all turns.
                    tokio::task::yield_now().await;
                }
            }
            Ok(upload)
        };
        let timeout = app.settings.body_timeout;
        let received = tokio::time::timeout(timeout, read).await;
        received.map_err(|_| refusals::too_slow(timeout))?
    }

    /// The body as plain UTF-8 or as plain files, so that its size tells how large the problem is.
    /// Blocks.
    pub fn decode(
        self,
        app: &App,
        format: &Format,
        gzipped: bool,
        stop: &Stop,
    ) -> Result<Self, Refusal> {
        let plain = if gzipped {
            self.inflate(app, stop)?
        } else {
            self
        };
        if let Format::Files { boundary } = format {
            return plain.split(app, boundary.as_deref(), stop);
        }
        let Cow::Owned(utf8) = wire::to_utf8(&plain.bytes)? else {
            return Ok(plain);
        };
        let mut upload = Self::new(app, plain.bytes.len());
        upload.lease.grow_body(utf8.len())?;
        upload.bytes = utf8;
        Ok(upload)
    }

    pub fn content(&self, part: &Part) -> &[u8] {
        &self.bytes[part.range.clone()]
    }

    pub fn is_files(&self) -> bool {
        !self.parts.is_empty()
    }

    /// Whether it begins like a table, a log or a gzip file.
    pub fn is_surely_not_json(&self) -> bool {
        let first = self.bytes.trim_ascii_start().first();
        first.is_some_and(|first| first.is_ascii() && !b"{[".contains(first))
    }

    fn inflate(self, app: &App, stop: &Stop) -> Result<Self, Refusal> {
        let mut plain = Self::new(app, self.bytes.len());
        plain.push_inflated(&self.bytes, stop, |error| {
            let detail = format!("The body is not valid gzip: {error}.");
            Refusal::new(Code::MalformedJson, detail)
        })?;
        Ok(plain)
    }

    pub(super) fn push_inflated(
        &mut self,
        packed: &[u8],
        stop: &Stop,
        if_damaged: impl FnOnce(io::Error) -> Refusal,
    ) -> Result<(), Refusal> {
        let mut decoder = MultiGzDecoder::new(packed);
        let mut block = vec![0; 64 << 10];
        loop {
            Refusal::if_stopped(stop)?;
            match decoder.read(&mut block) {
                Ok(0) => return Ok(()),
                Ok(length) => self.push(&block[..length])?,
                Err(error) => return Err(if_damaged(error)),
            }
        }
    }

    pub(super) fn new(app: &App, beside: usize) -> Self {
        Self {
            bytes: Vec::new(),
            parts: Vec::new(),
            most: app.settings.max_body_bytes,
            lease: app.budget.lease(beside),
        }
    }

    /// Memory follows the bytes that arrive, so a length that is only declared ties up nothing.
    pub(super) fn push(&mut self, data: &[u8]) -> Result<(), Refusal> {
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
