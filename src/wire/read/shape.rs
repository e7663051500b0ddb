//! Objects with a fixed set of fields.

use jiter::Peek;

use super::reader::{Read, Reader};
use super::values::did_you_mean;
use crate::wire::pointers::At;

/// The fields of an object, at most 32. A test holds each shape against the OpenAPI schema.
pub(super) struct Shape {
    pub required: &'static [&'static str],
    pub optional: &'static [&'static str],
}

/// A key of an object, looked up in its shape.
enum Key {
    /// The field's number and name.
    Known(usize, &'static str),
    Unknown(String),
}

impl Shape {
    fn fields(&self) -> impl Iterator<Item = &'static str> + Clone {
        self.required.iter().chain(self.optional).copied()
    }

    #[inline]
    fn look_up(&self, key: &str) -> Key {
        const LONGEST_ECHOED: usize = 256;
        match self.fields().enumerate().find(|&(_, field)| field == key) {
            Some((number, field)) => Key::Known(number, field),
            None => Key::Unknown(key.chars().take(LONGEST_ECHOED).collect()),
        }
    }
}

impl Reader<'_> {
    /// Has `value` read each field of `shape` that is present, once at most. An optional field
    /// that is `null` counts as absent. Missing, repeated and unknown fields are faults.
    #[inline]
    pub(super) fn object(
        &mut self,
        at: &At,
        shape: &Shape,
        mut value: impl FnMut(&mut Self, &'static str, &At) -> Read<()>,
    ) -> Read<()> {
        if !self.expect(Peek::Object, at, "an object")? {
            return Ok(());
        }
        let mut seen = 0_u32;
        let mut next = self.json.known_object()?.map(|key| shape.look_up(key));
        while let Some(key) = next {
            match key {
                Key::Known(number, field) if seen & 1 << number == 0 => {
                    seen |= 1 << number;
                    if number >= shape.required.len() && self.json.peek()? == Peek::Null {
                        self.json.known_null()?;
                    } else {
                        value(self, field, &at.key(field))?;
                    }
                }
                Key::Known(_, field) => self.repeated(&at.key(field))?,
                Key::Unknown(key) => self.unknown(&at.key(&key), &key, shape)?,
            }
            next = self.json.next_key()?.map(|key| shape.look_up(key));
        }
        for (number, field) in shape.required.iter().enumerate() {
            if seen & 1 << number == 0 {
                self.fault(&at.key(field), "is required")?;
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
    fn unknown(&mut self, at: &At, key: &str, shape: &Shape) -> Read<()> {
        self.skip()?;
        let hint = did_you_mean(key, shape.fields()).unwrap_or_else(|| {
            let fields: Vec<&str> = shape.fields().collect();
            format!("; the fields here are {}", fields.join(", "))
        });
        self.fault(at, format!("is not a known field{hint}"))
    }
}
