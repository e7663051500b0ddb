//! Numbers, flags and names. Each reader faults a value of another type and returns a placeholder.

use jiter::Peek;
use serde::de::DeserializeOwned;
use serde::de::value::{self, StrDeserializer};
use utoipa::PartialSchema;

use super::reader::{Read, Reader};
use crate::wire::limits::Size;
use crate::wire::names::Names;
use crate::wire::pointers::At;

impl Reader<'_> {
    /// A finite number; the placeholder is NaN.
    #[inline]
    pub(super) fn number(&mut self, at: &At) -> Read<f64> {
        let kind = self.json.peek()?;
        if !kind.is_num() {
            self.reject(at, "a number")?;
            return Ok(f64::NAN);
        }
        let number = self.json.known_float(kind)?;
        if number.is_infinite() {
            self.fault(
                at,
                "is beyond the range of a 64-bit float; rescale it to a larger unit",
            )?;
            return Ok(f64::NAN);
        }
        Ok(number)
    }

    /// A whole number of at least 1, however it is spelt (`2`, `2.0`, `1e3`), saturating at
    /// `usize::MAX`; the placeholder is 1.
    pub(super) fn count(&mut self, at: &At) -> Read<usize> {
        const EXPECTED: &str = "a whole number of at least 1";
        let kind = self.json.peek()?;
        let start = self.position();
        if kind.is_num() {
            let number = self.json.known_float(kind)?;
            if number >= 1.0 && number.floor() == number {
                return Ok(number as usize);
            }
            self.seek(start);
        }
        self.reject(at, EXPECTED)?;
        Ok(1)
    }

    pub(super) fn flag(&mut self, at: &At) -> Read<bool> {
        let kind = self.json.peek()?;
        if matches!(kind, Peek::True | Peek::False) {
            return Ok(self.json.known_bool(kind)?);
        }
        self.reject(at, "true or false")?;
        Ok(false)
    }

    /// Hands `keep` a string, or the digits of an integer; the placeholder is not to call it.
    #[inline]
    pub(super) fn id(&mut self, at: &At, keep: impl FnOnce(&str)) -> Read<()> {
        let kind = self.json.peek()?;
        let start = self.position();
        let id = match kind {
            Peek::String => Some(self.json.known_str()?),
            _ if kind.is_num() => str::from_utf8(self.json.known_number_bytes(kind)?)
                .ok()
                .filter(|digits| !digits.contains(['.', 'e', 'E'])),
            _ => None,
        };
        let Some(id) = id else {
            self.seek(start);
            return self.reject(at, "a string or an integer");
        };
        self.limits.check(Size::IdBytes, id.len())?;
        keep(id);
        Ok(())
    }

    /// Adds an id to `ids`; the placeholder is the empty one.
    #[inline]
    pub(super) fn id_into(&mut self, at: &At, ids: &mut Names) -> Read<()> {
        let before = ids.len();
        self.id(at, |id| ids.push(id))?;
        if ids.len() == before {
            ids.push("");
        }
        Ok(())
    }

    /// A string that is as short as an id.
    pub(super) fn text(&mut self, at: &At) -> Read<Option<String>> {
        if !self.expect(Peek::String, at, "a string")? {
            return Ok(None);
        }
        let text = self.json.known_str()?;
        self.limits.check(Size::IdBytes, text.len())?;
        Ok(Some(text.to_owned()))
    }

    /// A variant of one of the schema's enums; the placeholder is `None`.
    pub(super) fn choice<T: DeserializeOwned + PartialSchema>(
        &mut self,
        at: &At,
    ) -> Read<Option<T>> {
        let kind = self.json.peek()?;
        let start = self.position();
        let mut given = None;
        if kind == Peek::String {
            let name = self.json.known_str()?;
            if let Ok(choice) = T::deserialize(StrDeserializer::<value::Error>::new(name)) {
                return Ok(Some(choice));
            }
            given = Some(name.to_owned());
        } else {
            self.skip()?;
        }
        let schema = serde_json::to_value(T::schema()).unwrap_or_default();
        let names = schema["enum"].as_array().into_iter().flatten();
        let names: Vec<&str> = names.filter_map(|name| name.as_str()).collect();
        let hint = given.and_then(|given| did_you_mean(&given, names.iter().copied()));
        let message = format!(
            "must be one of {}, but is {}{}",
            names.join(", "),
            self.excerpt(start),
            hint.unwrap_or_default()
        );
        self.fault(at, message)?;
        Ok(None)
    }
}

/// A question that ends a message, if one of `known` is close to the name that was `given`.
pub(crate) fn did_you_mean<'a>(
    given: &str,
    known: impl Iterator<Item = &'a str>,
) -> Option<String> {
    // Comparing two names takes the product of their lengths.
    const LONGEST_COMPARED: usize = 64;
    const MOST_COMPARED: usize = 200;
    const LEAST_SIMILARITY: f64 = 0.8;
    if given.len() > LONGEST_COMPARED {
        return None;
    }
    let given = given.trim().to_lowercase();
    let known = known
        .take(MOST_COMPARED)
        .filter(|name| name.len() <= LONGEST_COMPARED);
    let (_, closest) = known
        .map(|name| (strsim::jaro_winkler(&given, &name.to_lowercase()), name))
        .filter(|&(similarity, _)| similarity >= LEAST_SIMILARITY)
        .max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(format!("; did you mean {closest:?}?"))
}
