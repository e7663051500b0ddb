//! Moves from delimiter to delimiter, within a budget of steps.

use std::cell::Cell;
use std::iter;

use crate::import::formats::jobs::sacct::shape::Shape;

/// Keeps the time linear in the text. A step looks at one cell, or at this many bytes of it.
const STEPS_PER_BYTE: usize = 32;

pub struct Scanner<'a> {
    pub delimiter: &'a str,
    steps_left: Cell<usize>,
}

impl<'a> Scanner<'a> {
    /// `length` is that of all the text to be searched.
    pub fn new(delimiter: &'a str, length: usize) -> Self {
        Self {
            delimiter,
            steps_left: Cell::new(STEPS_PER_BYTE * (length + 1000)),
        }
    }

    /// Whether searches fail only because the text has taken too long.
    pub fn is_exhausted(&self) -> bool {
        self.steps_left.get() == 0
    }

    /// Where a value of this shape that starts at `at` may end.
    pub fn piece_ends(&self, text: &str, at: usize, shape: Shape) -> Vec<usize> {
        let first = self.piece_end(text, at);
        let most = first.map_or(0, |end| shape.most_pieces(self.delimiter, &text[at..end]));
        let next = |&end: &usize| self.piece_end(text, self.past_delimiter(text, end)?);
        iter::successors(first, next).take(most).collect()
    }

    pub fn after_delimiters(&self, text: &str, from: usize, count: usize) -> Option<usize> {
        (0..count).try_fold(from, |at, _| {
            let distance = text[at..].find(self.delimiter);
            self.spend(distance.unwrap_or(text.len() - at))?;
            Some(at + distance? + self.delimiter.len())
        })
    }

    pub fn past_delimiter(&self, text: &str, at: usize) -> Option<usize> {
        (text[at..].starts_with(self.delimiter)).then_some(at + self.delimiter.len())
    }

    /// The next delimiter or line end.
    pub fn piece_end(&self, text: &str, at: usize) -> Option<usize> {
        let rest = &text.as_bytes()[at..];
        let ends =
            |&end: &usize| rest[end] == b'\n' || rest[end..].starts_with(self.delimiter.as_bytes());
        let length = (0..rest.len()).find(ends).unwrap_or(rest.len());
        self.spend(length).map(|()| at + length)
    }

    /// `None` once no step is left.
    pub fn spend(&self, bytes: usize) -> Option<()> {
        let left = self
            .steps_left
            .get()
            .saturating_sub(1 + bytes / STEPS_PER_BYTE);
        self.steps_left.set(left);
        (left > 0).then_some(())
    }
}
