//! Reads a long list of objects on several threads, with exactly the result of reading it on one.
//!
//! Where the items begin is guessed: at text that opens as the item under the cursor does. A guess
//! is right if the text before it, from a known beginning, reads as whole items with a comma after
//! each. So slices are kept up to the first that does not, or that has a fault, and the caller goes
//! on from there item by item. A wrong guess costs time and changes nothing.
//!
//! On one thread the reader takes about the time of `serde_json` with derived types, which could
//! not list every fault. Split over two, it saves 4 to 8% of a whole request of 100,000 jobs against
//! that. More threads save more, and without it every large request would be that much slower.

use memchr::memmem;
use rayon::prelude::*;

use super::reader::{Read, Reader};
use crate::wire::Refusal;

const SLICE_BYTES: usize = 128 << 10;
/// Bounds the work between two checks of the limits, and the work that a wrong guess wastes.
const SLICES_PER_ROUND: usize = 32;
const LONGEST_OPENING: usize = 64;

pub(super) struct Round<T> {
    /// Slices of items, in order. The cursor is at the item that follows them.
    pub slices: Vec<T>,
    /// Where in the text another round is worth trying.
    pub end: usize,
}

impl<'a> Reader<'a> {
    /// With the cursor at an item, reads slices of items by having `item` add each to its slice.
    pub(super) fn read_ahead<T: Default + Send>(
        &mut self,
        item: impl Fn(&mut Reader<'a>, &mut T) -> Read<()> + Sync,
    ) -> Read<Round<T>> {
        let starts = guess_starts(self.text, self.position());
        let end = starts[starts.len() - 1].max(starts[0] + SLICE_BYTES);
        // One slice would only wake the pool for nothing.
        if starts.len() <= 2 {
            let slices = Vec::new();
            return Ok(Round { slices, end });
        }
        Refusal::if_stopped(&self.stop)?;
        let attempts = starts.par_windows(2);
        let attempts: Vec<_> = attempts
            .map(|slice| self.slice(slice[0], slice[1], &item))
            .collect();
        let slices: Vec<T> = attempts.into_iter().map_while(|slice| slice).collect();
        self.seek(starts[slices.len()]);
        Ok(Round { slices, end })
    }

    /// The items from `start` on, if all are faultless and another begins exactly at `end`.
    fn slice<T: Default>(
        &self,
        start: usize,
        end: usize,
        item: impl Fn(&mut Reader<'a>, &mut T) -> Read<()>,
    ) -> Option<T> {
        let text = &self.text[start..=end];
        let mut reader = Reader::new(text, self.limits, self.stop.clone(), self.started);
        let mut slice = T::default();
        while start + reader.position() < end {
            item(&mut reader, &mut slice).ok()?;
            reader.json.array_step().ok()??;
        }
        reader.errors.is_empty().then_some(slice)
    }
}

/// `first`, and then places about [`SLICE_BYTES`] apart that open as it does up to its first colon.
fn guess_starts(text: &[u8], first: usize) -> Vec<usize> {
    let mut starts = vec![first];
    let mut ahead = text[first..].iter().take(LONGEST_OPENING);
    let Some(colon) = ahead.position(|&byte| byte == b':') else {
        return starts;
    };
    let opening = &text[first..=first + colon];
    let guesses = (1..=SLICES_PER_ROUND).map_while(|slice| {
        let from = first + slice * SLICE_BYTES;
        let window = text.get(from..text.len().min(from + SLICE_BYTES))?;
        Some(from + memmem::find(window, opening)?)
    });
    starts.extend(guesses);
    starts
}
