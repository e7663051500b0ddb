//! `/v1/convert`: the command line's import, on uploaded files.

mod messages;
mod parameters;

use std::io;
use std::path::Path;

use super::call::{Attempt, Outcome};
use crate::baseline::Basis;
use crate::import::{Files, Flags, import};
use crate::server::body::{JOBS_PART, JSON, Part, Upload};
use crate::wire::{Refusal, Request};
pub use messages::{BASIS, NOTES, reworded};
pub use parameters::{Kind, PARAMETERS};

pub fn convert(attempt: &mut Attempt) -> Result<Outcome, Refusal> {
    let (app, upload) = (&attempt.call.app, &attempt.call.upload);
    let mut flags = parameters::flags(&attempt.call.query, upload)?;
    flags.additions.prices.most_steps = Some(app.settings.limits.max_price_steps);
    let working = app.budget.lease(upload.bytes.len());
    for part in &upload.parts {
        working.grow_work(working_memory(upload.content(part)))?;
    }

    let mut notes = Vec::new();
    let checked = checked_import(attempt, &flags, &mut notes);
    attempt.timing.lap("parse");
    attempt.headers.extend(messages::header(&notes));
    let (request, basis) = checked?;
    if let Ok(basis) = basis.to_string().try_into() {
        attempt.headers.extend([(BASIS, basis)]);
    }
    let mut json = request.to_json();
    drop(request);
    drop(working);
    json.shrink_to_fit();
    let response = attempt.packer.respond_whole(JSON, json);
    response.map(Outcome::Answered)
}

/// A problem that `/v1/solve` will take, as far as reading it can tell.
fn checked_import(
    attempt: &Attempt,
    flags: &Flags,
    notes: &mut Vec<String>,
) -> Result<(Request, Basis), Refusal> {
    let limits = &attempt.call.app.settings.limits;
    let imported = import(Path::new(JOBS_PART), flags, attempt, limits, notes);
    Refusal::if_stopped(&attempt.stop)?;
    let imported = imported.map_err(|error| messages::unreadable(&error, &attempt.call.upload))?;
    // The command line says this once a solve has failed, which this route never learns.
    if !notes.iter().any(|note| note.contains("--machines")) {
        notes.extend(imported.basis.overfilled());
    }

    match imported.draft.judge(&attempt.stop) {
        Ok(request) => Ok((request, imported.basis)),
        Err(refusal) => Err(messages::located(refusal, |pointer| {
            imported.sources.locate(pointer)
        })),
    }
}

/// About what an import holds at its peak. The factors are measured on narrow and wide tables, on
/// logs and on prices in JSON, whose rows are arrays or objects.
fn working_memory(text: &[u8]) -> usize {
    let ends = |end| memchr::memchr_iter(end, text).count();
    let nested = memchr::memchr2_iter(b'[', b'{', text).count();
    let rows = ends(b'\n').max(ends(b'\r')).max(nested);
    let cells = text.iter().filter(|byte| b",;|\t".contains(byte)).count();
    // A table is read row by row, but a JSON file becomes a tree with a node for every value.
    let first = text.iter().find(|byte| byte.is_ascii_graphic());
    let is_json = matches!(first, Some(b'[' | b'{'));
    let shares = [
        (text.len(), 6),
        (rows, 600),
        (cells, if is_json { 64 } else { 16 }),
    ];
    let bytes = shares.map(|(count, each)| count.saturating_mul(each));
    bytes.into_iter().fold(0, usize::saturating_add)
}

/// A path is the name of a part of the upload, and never leads to the server's disk.
impl Files for Attempt<'_> {
    fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.stop.check().map_err(io::Error::other)?;
        let upload = &self.call.upload;
        let part = part_at(upload, path).ok_or(io::ErrorKind::NotFound)?;
        Ok(upload.content(part).to_vec())
    }

    fn name(&self, path: &Path) -> String {
        part_at(&self.call.upload, path).map_or_else(String::new, Part::title)
    }
}

fn part_at<'a>(upload: &'a Upload, path: &Path) -> Option<&'a Part> {
    upload.parts.iter().find(|part| path == &part.name)
}
