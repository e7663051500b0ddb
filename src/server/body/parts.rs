//! Splits an upload into its files and fields, and unpacks them within the limits of one body.

use std::convert::Infallible;
use std::ops::Range;

use bytes::Bytes;
use futures_util::FutureExt;

use super::Upload;
use crate::Stop;
use crate::import::GZIP;
use crate::server::app::App;
use crate::wire::{Code, Refusal};
use crate::words::printable;

/// The part that holds the jobs. A body that is not a form is this part.
pub const JOBS_PART: &str = "file";

/// Well above the number of parameters that there are.
const MOST_PARTS: usize = 100;
const LONGEST_NAME: usize = 80;

/// A file or a field of an upload. Its names are safe to print.
pub struct Part {
    pub name: String,
    pub file_name: Option<String>,
    /// Where its unpacked bytes are.
    pub range: Range<usize>,
}

impl Part {
    /// What messages call it.
    pub fn title(&self) -> String {
        let name = self.file_name.clone();
        name.unwrap_or_else(|| format!("`{}`", self.name))
    }
}

impl Upload {
    /// The parts one after another, so that the size tells how much there is to read. Blocks.
    pub(super) fn split(
        mut self,
        app: &App,
        boundary: Option<&str>,
        stop: &Stop,
    ) -> Result<Self, Refusal> {
        let mut unpacked = Self::new(app, self.bytes.len());
        let body = Bytes::from(std::mem::take(&mut self.bytes));
        let parts = match boundary {
            Some(boundary) => read_form(body, boundary)?,
            None => vec![(part(JOBS_PART, Some("the body")), body)],
        };
        for (part, content) in parts {
            unpacked.append(part, &content, stop)?;
        }
        Ok(unpacked)
    }

    fn append(&mut self, mut part: Part, content: &[u8], stop: &Stop) -> Result<(), Refusal> {
        let start = self.bytes.len();
        let refusal = |cause: &str| {
            let detail = format!("{}: cannot unpack the gzip file: {cause}", part.title());
            Refusal::new(Code::InvalidRequest, detail)
        };
        if content.starts_with(GZIP) {
            self.push_inflated(content, stop, |error| {
                refusal(&format!("it is damaged or cut short ({error})"))
            })?;
        } else {
            self.push(content)?;
        }
        // The import would unpack it once more, outside all limits.
        if self.bytes[start..].starts_with(GZIP) {
            return Err(refusal("it holds another gzip file; unpack it first"));
        }
        part.range = start..self.bytes.len();
        self.parts.push(part);
        Ok(())
    }
}

fn part(name: &str, file_name: Option<&str>) -> Part {
    let file_name = file_name.filter(|name| !matches!(*name, "" | "-"));
    Part {
        name: printable(name, LONGEST_NAME),
        file_name: file_name.map(|name| printable(name, LONGEST_NAME)),
        range: 0..0,
    }
}

fn read_form(body: Bytes, boundary: &str) -> Result<Vec<(Part, Bytes)>, Refusal> {
    let whole = futures_util::stream::iter([Ok::<_, Infallible>(body)]);
    let mut form = multer::Multipart::new(whole, boundary);
    let read = async {
        let mut parts = Vec::new();
        while let Some(field) = form.next_field().await? {
            let part = part(field.name().unwrap_or_default(), field.file_name());
            parts.push((part, field.bytes().await?));
            if parts.len() > MOST_PARTS {
                break;
            }
        }
        Ok(parts)
    };
    // All of the body is there, so a reader that waits for more has found it cut short.
    let parts = read.now_or_never();
    let cause = match parts.unwrap_or(Err(multer::Error::IncompleteStream)) {
        Ok(parts) if parts.len() <= MOST_PARTS => return Ok(parts),
        Ok(_) => format!("it has more than {MOST_PARTS} parts"),
        Err(error) => printable(&error.to_string(), 200),
    };
    let detail = format!("The multipart form cannot be read: {cause}.");
    Err(Refusal::new(Code::InvalidRequest, detail))
}
