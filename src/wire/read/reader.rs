//! A cursor over a JSON document that collects faults as it goes.

use std::time::Instant;

use jiter::{Jiter, JiterError, Peek};

use super::syntax::{malformed, syntax_error};
use crate::wire::limits::Size;
use crate::wire::pointers::At;
use crate::wire::{FieldError, Limits, Refusal};
use crate::{Fault, Stop};

const ITEMS_BETWEEN_POLLS: usize = 4096;
const DEEPEST_NESTING: usize = 64;

/// Why reading cannot go on. Boxed, since every step of the hot path returns room for one.
pub(super) enum Halt {
    Syntax(Box<JiterError>),
    Refused(Box<Refusal>),
}

pub(super) type Read<T> = Result<T, Halt>;

impl From<JiterError> for Halt {
    #[cold]
    fn from(error: JiterError) -> Self {
        Self::Syntax(Box::new(error))
    }
}

impl From<Refusal> for Halt {
    #[cold]
    fn from(refusal: Refusal) -> Self {
        Self::Refused(Box::new(refusal))
    }
}

pub(super) struct Reader<'a> {
    pub text: &'a [u8],
    /// Reads `text` from `offset` on.
    pub json: Jiter<'a>,
    offset: usize,
    pub limits: &'a Limits,
    pub stop: Stop,
    /// What a time limit counts from. `None` if none is to bound the reading.
    pub started: Option<Instant>,
    pub errors: Vec<FieldError>,
    items_read: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a [u8], limits: &'a Limits, stop: Stop, started: Instant) -> Self {
        Self {
            stop,
            started: Some(started),
            ..Self::untimed(text, limits)
        }
    }

    pub(super) fn untimed(text: &'a [u8], limits: &'a Limits) -> Self {
        Self {
            text,
            json: Jiter::new(text),
            offset: 0,
            limits,
            stop: Stop::new(),
            started: None,
            errors: Vec::new(),
            items_read: 0,
        }
    }

    /// Reads the one value that the text holds.
    pub(super) fn document<T>(
        &mut self,
        value: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Result<T, Refusal> {
        let read = value(self).and_then(|value| {
            self.json.finish()?;
            Ok(value)
        });
        read.map_err(|halt| match halt {
            Halt::Syntax(error) => syntax_error(&error, self.text, self.offset),
            Halt::Refused(refusal) => *refusal,
        })
    }

    pub(super) fn position(&self) -> usize {
        self.offset + self.json.current_index()
    }

    /// Goes on at `position`, which must be where a value begins.
    pub(super) fn seek(&mut self, position: usize) {
        self.json = Jiter::new(&self.text[position..]);
        self.offset = position;
    }

    /// Notes a fault. With as many as an answer lists, there is no point in reading on.
    #[cold]
    pub(super) fn fault(&mut self, at: &At, message: impl Into<String>) -> Read<()> {
        self.errors.push(at.error(message));
        if self.errors.len() >= Fault::MOST_REPORTED {
            return Err(Refusal::invalid(std::mem::take(&mut self.errors)).into());
        }
        Ok(())
    }

    /// Takes one more item into a list that has `count` with it.
    pub(super) fn admit(&mut self, size: Size, count: usize) -> Read<()> {
        self.poll()?;
        Ok(self.limits.check(size, count)?)
    }

    fn poll(&mut self) -> Read<()> {
        self.items_read += 1;
        if self.items_read.is_multiple_of(ITEMS_BETWEEN_POLLS) {
            Refusal::if_stopped(&self.stop)?;
        }
        Ok(())
    }

    /// Passes over a value. The parser's own skip could not be stopped in a huge one.
    pub(super) fn skip(&mut self) -> Read<()> {
        self.skip_nested(DEEPEST_NESTING)
    }

    fn skip_nested(&mut self, room: usize) -> Read<()> {
        self.poll()?;
        let kind = self.json.peek()?;
        let mut more = match kind {
            _ if room == 0 => {
                let before = &self.text[..self.position()];
                return Err(malformed("nesting that is too deep", before).into());
            }
            Peek::Array => self.json.known_array()?.is_some(),
            Peek::Object => self.json.known_object()?.is_some(),
            _ => return Ok(self.json.known_skip(kind)?),
        };
        while more {
            self.skip_nested(room - 1)?;
            more = match kind {
                Peek::Array => self.json.array_step()?.is_some(),
                _ => self.json.next_key()?.is_some(),
            };
        }
        Ok(())
    }

    /// Enters a list, and says whether an item follows.
    pub(super) fn open_list(&mut self, at: &At) -> Read<bool> {
        Ok(self.expect(Peek::Array, at, "a list")? && self.json.known_array()?.is_some())
    }

    /// Reads a list whose length is limited as `size`.
    pub(super) fn list<T>(
        &mut self,
        at: &At,
        size: Size,
        mut item: impl FnMut(&mut Self, &At) -> Read<T>,
    ) -> Read<Vec<T>> {
        // Most tables fit, and a request may have one for each job.
        const FIRST_CAPACITY: usize = 8;
        let mut more = self.open_list(at)?;
        let mut items = Vec::with_capacity(if more { FIRST_CAPACITY } else { 0 });
        while more {
            self.admit(size, items.len() + 1)?;
            items.push(item(self, &at.item(items.len()))?);
            more = self.json.array_step()?.is_some();
        }
        Ok(items)
    }

    /// Says whether the next value is of `kind`; if not, faults and skips it.
    #[inline]
    pub(super) fn expect(&mut self, kind: Peek, at: &At, expected: &str) -> Read<bool> {
        let matches = self.json.peek()? == kind;
        if !matches {
            self.reject(at, expected)?;
        }
        Ok(matches)
    }

    /// Faults and skips a value that is not what was `expected`.
    #[cold]
    pub(super) fn reject(&mut self, at: &At, expected: &str) -> Read<()> {
        let kind = self.json.peek()?;
        let start = self.position();
        self.skip()?;
        let found = match kind {
            Peek::Array => "a list".to_owned(),
            Peek::Object => "an object".to_owned(),
            Peek::String => format!("the text {}", self.excerpt(start)),
            _ => self.excerpt(start),
        };
        self.fault(at, format!("must be {expected}, but is {found}"))
    }

    /// The source from `start` to the cursor, cut short if it is long.
    pub(super) fn excerpt(&self, start: usize) -> String {
        const LONGEST: usize = 60;
        let source = &self.text[start..self.position()];
        match source.split_at_checked(LONGEST) {
            Some((head, [_, ..])) => format!("{}…", String::from_utf8_lossy(head)),
            _ => String::from_utf8_lossy(source).into_owned(),
        }
    }
}
