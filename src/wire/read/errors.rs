//! The list of a request's faults.

use crate::Fault;
use crate::wire::{FieldError, Refusal};

/// The faults of a request: first those of reading, then those of its values.
pub(super) struct Errors {
    listed: Vec<FieldError>,
    of_reading: usize,
}

impl Errors {
    pub(super) fn after(listed: Vec<FieldError>) -> Self {
        let of_reading = listed.len();
        Self { listed, of_reading }
    }

    /// Leaves out faults at or below a value that could not be read: they are its placeholder's.
    pub(super) fn extend(&mut self, found: impl Iterator<Item = FieldError>) {
        let unread = &self.listed[..self.of_reading];
        let is_real = |error: &FieldError| {
            let mut rests = unread
                .iter()
                .filter_map(|bad| error.pointer.strip_prefix(&bad.pointer));
            !rests.any(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        let room = Fault::MOST_REPORTED - self.listed.len();
        let real: Vec<FieldError> = found.filter(is_real).take(room).collect();
        self.listed.extend(real);
    }

    pub(super) fn into_result(self) -> Result<(), Refusal> {
        if self.listed.is_empty() {
            return Ok(());
        }
        Err(Refusal::invalid(self.listed))
    }
}
