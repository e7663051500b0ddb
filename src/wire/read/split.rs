//! Reads a long list of objects on several threads, with exactly the result of reading it on one.
//!
//! Where the items begin is guessed: at text that opens as the item under the cursor does. A guess
//! is right if the text before it, from a known beginning, reads as whole items with a comma after
//! each. So runs are kept up to the first that does not, or that has a fault, and the caller goes
//! on from there item by item. A wrong guess costs time and changes nothing.

use memchr::memmem;
use rayon::prelude::*;

use super::reader::{Read, Reader};
use crate::wire::Refusal;

const RUN_BYTES: usize = 128 << 10;
/// Bounds the work between two checks of the limits, and the work that a wrong guess wastes.
const RUNS_PER_ROUND: usize = 32;
const LONGEST_OPENING: usize = 64;

pub(super) struct Round<T> {
    /// Runs of items, in order. The cursor is at the item that follows them.
    pub runs: Vec<T>,
    /// Where in the text another round is worth trying.
    pub end: usize,
}

impl<'a> Reader<'a> {
    /// With the cursor at an item, reads runs of items by having `item` add each to its run.
    pub(super) fn read_ahead<T: Default + Send>(
        &mut self,
        item: impl Fn(&mut Reader<'a>, &mut T) -> Read<()> + Sync,
    ) -> Read<Round<T>> {
        let starts = guess_starts(self.text, self.position());
        let end = starts[starts.len() - 1].max(starts[0] + RUN_BYTES);
        // One run would only wake the pool for nothing.
        if starts.len() <= 2 {
            let runs = Vec::new();
            return Ok(Round { runs, end });
        }
        Refusal::if_stopped(&self.stop)?;
        let attempts = starts.par_windows(2);
        let attempts: Vec<_> = attempts
            .map(|run| self.run(run[0], run[1], &item))
            .collect();
        let runs: Vec<T> = attempts.into_iter().map_while(|run| run).collect();
        self.seek(starts[runs.len()]);
        Ok(Round { runs, end })
    }

    /// The items from `start` on, if all are faultless and another begins exactly at `end`.
    fn run<T: Default>(
        &self,
        start: usize,
        end: usize,
        item: impl Fn(&mut Reader<'a>, &mut T) -> Read<()>,
    ) -> Option<T> {
        let text = &self.text[start..=end];
        let mut reader = Reader::new(text, self.limits, self.stop.clone(), self.started);
        let mut run = T::default();
        while start + reader.position() < end {
            item(&mut reader, &mut run).ok()?;
            reader.json.array_step().ok()??;
        }
        reader.errors.is_empty().then_some(run)
    }
}

/// `first`, and then places about [`RUN_BYTES`] apart that open as it does up to its first colon.
fn guess_starts(text: &[u8], first: usize) -> Vec<usize> {
    let mut starts = vec![first];
    let mut ahead = text[first..].iter().take(LONGEST_OPENING);
    let Some(colon) = ahead.position(|&byte| byte == b':') else {
        return starts;
    };
    let opening = &text[first..=first + colon];
    let guesses = (1..=RUNS_PER_ROUND).map_while(|run| {
        let from = first + run * RUN_BYTES;
        let window = text.get(from..text.len().min(from + RUN_BYTES))?;
        Some(from + memmem::find(window, opening)?)
    });
    starts.extend(guesses);
    starts
}
