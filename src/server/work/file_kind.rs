//! `/page/kind`: what an uploaded file seems to hold.

use super::call::{Attempt, Outcome};
use crate::import::FileKind;
use crate::server::body::JSON;
use crate::wire::{self, Refusal};

pub fn file_kind(attempt: &mut Attempt) -> Result<Outcome, Refusal> {
    let upload = &attempt.call.upload;
    let content = upload.parts.first().map(|part| upload.content(part));
    let kind = FileKind::of(content.unwrap_or_default());
    let response = attempt.packer.respond_whole(JSON, wire::json(&kind));
    response.map(Outcome::Answered)
}
