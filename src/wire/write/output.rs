//! A buffer of JSON text.

use serde::Serialize;

pub(super) struct Output {
    bytes: Vec<u8>,
}

impl Output {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        let bytes = Vec::with_capacity(capacity);
        Self { bytes }
    }

    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Text that is JSON already.
    #[inline]
    pub(super) fn raw(&mut self, json: &str) -> &mut Self {
        self.bytes.extend_from_slice(json.as_bytes());
        self
    }

    pub(super) fn value(&mut self, value: &impl Serialize) -> &mut Self {
        serde_json::to_writer(&mut self.bytes, value).expect("the schema's keys are all strings");
        self
    }

    #[inline]
    pub(super) fn number(&mut self, value: f64) -> &mut Self {
        self.raw(zmij::Buffer::new().format(value))
    }

    /// A field that is left out without a value; `key` has its comma, quotes and colon.
    #[inline]
    pub(super) fn optional(&mut self, key: &str, value: Option<impl Serialize>) -> &mut Self {
        match value {
            Some(value) => self.raw(key).value(&value),
            None => self,
        }
    }

    /// As [`Self::number`], but copies the digits if `last` was the same number, which saves
    /// about a tenth of the time to write an answer.
    #[inline]
    pub(super) fn recurring(&mut self, value: f64, last: &mut LastNumber) -> &mut Self {
        let start = self.bytes.len();
        if last.bits == Some(value.to_bits()) {
            self.bytes.extend_from_within(last.digits.clone());
        } else {
            self.number(value);
            last.bits = Some(value.to_bits());
            last.digits = start..self.bytes.len();
        }
        self
    }
}

/// A number and where its digits stand in one [`Output`].
#[derive(Default)]
pub(super) struct LastNumber {
    bits: Option<u64>,
    digits: std::ops::Range<usize>,
}
