//! Cuts an answer into chunks of about equal size that can be written independently.

use std::ops::Range;

use crate::Schedule;

/// A few hundred kilobytes: small enough to stay in the cache and to share out evenly.
const ITEMS_PER_CHUNK: usize = 2048;

/// A stretch of the answer. One that begins or ends its list also writes the brackets.
pub(super) enum Part {
    Head,
    Jobs(Range<usize>),
    Unscheduled(Range<usize>),
    Segments { machine: usize, range: Range<usize> },
    Tail,
}

impl Part {
    fn items(&self) -> usize {
        match self {
            Self::Head | Self::Tail => 1,
            Self::Jobs(range) | Self::Unscheduled(range) | Self::Segments { range, .. } => {
                range.len() + 1
            }
        }
    }
}

/// The parts of each chunk, in order.
pub(super) fn chunks(schedule: &Schedule, include_segments: bool) -> Vec<Vec<Part>> {
    let machines = schedule.machines.iter().enumerate();
    let segments = machines
        .take_while(|_| include_segments)
        .flat_map(|(machine, segments)| {
            ranges(segments.len()).map(move |range| Part::Segments { machine, range })
        });
    let parts = std::iter::once(Part::Head)
        .chain(ranges(schedule.jobs.len()).map(Part::Jobs))
        .chain(ranges(schedule.unscheduled.len()).map(Part::Unscheduled))
        .chain(segments)
        .chain([Part::Tail]);

    let (mut chunks, mut chunk, mut items) = (Vec::new(), Vec::new(), 0);
    for part in parts {
        if items >= ITEMS_PER_CHUNK {
            chunks.push(std::mem::take(&mut chunk));
            items = 0;
        }
        items += part.items();
        chunk.push(part);
    }
    chunks.push(chunk);
    chunks
}

/// Ranges that cover a list; an empty list gets one too, for its brackets.
fn ranges(len: usize) -> impl Iterator<Item = Range<usize>> {
    let starts = (0..len.max(1)).step_by(ITEMS_PER_CHUNK);
    starts.map(move |start| start..len.min(start + ITEMS_PER_CHUNK))
}
