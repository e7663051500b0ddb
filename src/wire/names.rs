//! Many short strings in one allocation.

use std::collections::HashMap;

use super::Refusal;
use crate::Stop;

const NAMES_BETWEEN_POLLS: usize = 1 << 14;

/// A list of strings, such as the job ids, stored end to end.
#[derive(Debug, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    pub(crate) fn get(&self, position: usize) -> &str {
        let start = position.checked_sub(1).map_or(0, |last| self.ends[last]);
        &self.text[start..self.ends[position]]
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|position| self.get(position))
    }

    /// All the names, with nothing between them.
    pub(super) fn joined(&self) -> &str {
        &self.text
    }

    pub(super) fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    /// Where each name first occurs.
    pub(super) fn index(&self, stop: &Stop) -> Result<HashMap<&str, usize>, Refusal> {
        let mut index = HashMap::with_capacity(self.len());
        for (position, name) in self.iter().enumerate() {
            if position % NAMES_BETWEEN_POLLS == 0 {
                Refusal::if_stopped(stop)?;
            }
            index.entry(name).or_insert(position);
        }
        Ok(index)
    }
}
