//! Cuts an answer into chunks of about equal size that can be written independently.

use std::ops::Range;

use crate::Schedule;

/// A few hundred kilobytes: small enough to stay in the cache and to share out evenly.
const ITEMS_PER_CHUNK: usize = 2048;

/// A stretch of the answer. One that begins or ends its list also writes the brackets.
pub(super) enum Section {
    Head,
    Jobs(Range<usize>),
    Unscheduled(Range<usize>),
    Segments { machine: usize, range: Range<usize> },
    Tail,
}

impl Section {
    fn items(&self) -> usize {
        match self {
            Self::Head | Self::Tail => 1,
            Self::Jobs(range) | Self::Unscheduled(range) | Self::Segments { range, .. } => {
                range.len() + 1
            }
        }
    }
}

/// The sections of each chunk, in order.
pub(super) fn chunks(schedule: &Schedule) -> Vec<Vec<Section>> {
    let machines = schedule.machines.iter().enumerate();
    let segments = machines.flat_map(|(machine, segments)| {
        ranges(segments.len()).map(move |range| Section::Segments { machine, range })
    });
    let sections = std::iter::once(Section::Head)
        .chain(ranges(schedule.jobs.len()).map(Section::Jobs))
        .chain(ranges(schedule.unscheduled.len()).map(Section::Unscheduled))
        .chain(segments)
        .chain([Section::Tail]);

    let (mut chunks, mut chunk, mut items) = (Vec::new(), Vec::new(), 0);
    for section in sections {
        if items >= ITEMS_PER_CHUNK {
            chunks.push(std::mem::take(&mut chunk));
            items = 0;
        }
        items += section.items();
        chunk.push(section);
    }
    chunks.push(chunk);
    chunks
}

/// Ranges that cover a list; an empty list gets one too, for its brackets.
fn ranges(len: usize) -> impl Iterator<Item = Range<usize>> {
    let starts = (0..len.max(1)).step_by(ITEMS_PER_CHUNK);
    starts.map(move |start| start..len.min(start + ITEMS_PER_CHUNK))
}
