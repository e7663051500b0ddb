//! Objects with a fixed set of fields.

use jiter::Peek;

use super::reader::{Read, Reader};
use super::values::did_you_mean;
use crate::wire::pointers::At;

pub(super) const REQUIRED: &str = "is required";

/// The keys of one kind of object. A test holds those of a request to the OpenAPI schemas.
#[derive(Clone, Copy)]
pub(super) struct Fields {
    pub required: &'static [&'static str],
    pub optional: &'static [&'static str],
}

/// A key as it stands in the document.
enum Key {
    /// `position` counts the required fields first, and then the optional ones.
    Known { name: &'static str, position: usize },
    /// The beginning of a key that the object does not have.
    Unknown(String),
}

impl Fields {
    #[inline]
    fn look_up(self, key: &str) -> Key {
        const LONGEST_ECHOED: usize = 256;
        for (position, &name) in self.required.iter().chain(self.optional).enumerate() {
            if name == key {
                return Key::Known { name, position };
            }
        }
        Key::Unknown(key.chars().take(LONGEST_ECHOED).collect())
    }
}

impl Reader<'_> {
    /// Calls `read` with the name of each field that is present, once at most. An optional field
    /// that is `null` counts as absent. Missing, repeated and unknown fields are faults.
    #[inline]
    pub(super) fn object(
        &mut self,
        at: &At,
        fields: Fields,
        read: impl FnMut(&mut Self, &'static str, &At) -> Read<()>,
    ) -> Read<()> {
        self.object_with(at, fields, read, |reader, key| {
            reader.unknown(at, key, fields)
        })
    }

    /// As [`Self::object`], for a piece of an answer that is sent back. Answers may gain fields,
    /// so unknown ones are passed over.
    #[inline]
    pub(super) fn open_object(
        &mut self,
        at: &At,
        fields: Fields,
        read: impl FnMut(&mut Self, &'static str, &At) -> Read<()>,
    ) -> Read<()> {
        self.object_with(at, fields, read, |reader, _| reader.skip())
    }

    #[inline]
    fn object_with(
        &mut self,
        at: &At,
        fields: Fields,
        mut read: impl FnMut(&mut Self, &'static str, &At) -> Read<()>,
        unknown: impl Fn(&mut Self, &str) -> Read<()>,
    ) -> Read<()> {
        const MOST_FIELDS: usize = 32;
        if !self.expect(Peek::Object, at, "an object")? {
            return Ok(());
        }
        let mut is_seen = [false; MOST_FIELDS];
        let mut next = self.json.known_object()?.map(|key| fields.look_up(key));
        while let Some(key) = next {
            match key {
                Key::Known { name, position } if is_seen[position] => {
                    self.repeated(&at.key(name))?;
                }
                Key::Known { name, position } => {
                    is_seen[position] = true;
                    let is_optional = position >= fields.required.len();
                    if is_optional && self.json.peek()? == Peek::Null {
                        self.json.known_null()?;
                    } else {
                        read(self, name, &at.key(name))?;
                    }
                }
                Key::Unknown(key) => unknown(self, &key)?,
            }
            next = self.json.next_key()?.map(|key| fields.look_up(key));
        }
        for (name, is_seen) in fields.required.iter().zip(is_seen) {
            if !is_seen {
                self.fault(&at.key(name), REQUIRED)?;
            }
        }
        Ok(())
    }

    /// Faults and skips the value of a key that came before.
    #[cold]
    pub(super) fn repeated(&mut self, at: &At) -> Read<()> {
        self.skip()?;
        self.fault(at, "is given more than once")
    }

    #[cold]
    fn unknown(&mut self, object: &At, key: &str, fields: Fields) -> Read<()> {
        self.skip()?;
        let known = [fields.required, fields.optional].concat();
        let hint = did_you_mean(key, known.iter().copied())
            .unwrap_or_else(|| format!("; the fields here are {}", known.join(", ")));
        self.fault(&object.key(key), format!("is not a known field{hint}"))
    }
}
