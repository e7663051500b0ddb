//! Parts of a problem that come in a file, a cell or a flag of their own.

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use utoipa::PartialSchema;

use super::cost::LabelledCost;
use super::reader::{Read, Reader};
use crate::wire::pointers::At;
use crate::wire::{FieldError, Limits, Refusal};

/// A value for [`Draft::accept`](super::Draft::accept). Its size is checked with the draft's.
pub(crate) struct Fragment<T> {
    pub value: T,
    /// Their pointers begin at the value.
    pub(super) faults: Vec<FieldError>,
}

impl<T> From<T> for Fragment<T> {
    fn from(value: T) -> Self {
        let faults = Vec::new();
        Self { value, faults }
    }
}

impl<T> Fragment<T> {
    /// Whether the required field at `pointer` is missing.
    pub fn lacks(&self, pointer: &str) -> bool {
        let mut faults = self.faults.iter();
        faults.any(|fault| fault.pointer == pointer && fault.message == super::object::REQUIRED)
    }

    fn read(json: &str, value: impl FnOnce(&mut Reader, &At) -> Read<T>) -> Result<Self, Refusal> {
        let mut reader = Reader::untimed(json.as_bytes(), &Limits::NONE);
        Ok(Self {
            value: reader.document(|reader| value(reader, &At::Root))?,
            faults: reader.errors,
        })
    }
}

pub(crate) fn read_cost(json: &str) -> Result<Fragment<LabelledCost>, Refusal> {
    Fragment::read(json, |reader, at| reader.cost(at))
}

pub(crate) fn read_cost_profiles(
    json: &str,
) -> Result<Fragment<BTreeMap<String, LabelledCost>>, Refusal> {
    Fragment::read(json, |reader, at| reader.cost_profiles(at))
}

/// The variant of one of the schema's enums that is called `name`; else `None` and a fault.
pub(crate) fn read_choice<T: DeserializeOwned + PartialSchema>(name: &str) -> Fragment<Option<T>> {
    let json = serde_json::Value::from(name).to_string();
    let choice = Fragment::read(&json, |reader, at| reader.choice(at));
    choice.expect("a string is valid JSON, and has one fault at most")
}
