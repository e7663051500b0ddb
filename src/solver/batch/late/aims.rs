//! When each gang should end, and which of two plans is the less late.

use std::cmp::Ordering;

use crate::Problem;
use crate::solver::batch::model::gang::{Block, Gang, rounding};
use crate::solver::batch::search::draft::Draft;
use crate::support::sort_key;

#[derive(Debug, Clone, Copy)]
pub struct Aim {
    /// The [`sort_key`] of the job's own priority.
    pub rank: u64,
    pub deadline: f64,
    /// The later of the deadline and the hinted end; infinite without a hint that fits.
    pub promise: f64,
    /// When the gang would end with only the running gangs beside it.
    pub soonest: f64,
}

impl Aim {
    pub fn of(given: &Problem, gang: &Gang) -> Self {
        let job = &given.jobs[gang.position as usize];
        Self {
            rank: sort_key(job.priority),
            deadline: job.deadline,
            promise: f64::INFINITY,
            soonest: gang.release + gang.hurried.duration,
        }
    }

    pub fn is_late(&self, block: &Block) -> bool {
        block.ends_after(self.deadline)
    }

    /// Whether the gang is late at `block`, and another plan might end it sooner.
    pub fn could_gain(&self, block: &Block) -> bool {
        self.is_late(block) && block.ends_after(self.soonest)
    }

    /// Whether no earlier plan has had the gang late, and the running gangs let it be on time.
    pub fn hopes_to_be_on_time(&self) -> bool {
        self.soonest <= self.deadline
            && (self.promise.is_infinite() || self.promise == self.deadline)
    }

    /// The end to plan for: the deadline if that can be kept, or else the promise.
    pub fn due(&self) -> f64 {
        if self.soonest <= self.deadline {
            self.deadline
        } else {
            self.promise
        }
    }

    /// What counts against a plan, the weightiest first: the time past the promise, being late at
    /// all, the lateness, and its square. Of two orders with equal sums of lateness, the square
    /// prefers the one with the earlier deadline first.
    fn faults(&self, block: &Block) -> [f64; 4] {
        let past = |time: f64| {
            if block.ends_after(time) {
                block.end - time
            } else {
                0.0
            }
        };
        let lateness = past(self.deadline);
        [
            past(self.promise),
            f64::from(lateness > 0.0),
            lateness,
            lateness * lateness,
        ]
    }
}

/// Whether the move in hand makes the plan less late or more. The highest priority at which it
/// changes anything decides. Every gang that it has touched must have a place.
pub fn compare(draft: &Draft, aims: &[Aim]) -> Ordering {
    let mut moved = Vec::new();
    for (gang, old) in draft.touched() {
        if let (Some(old), Some(new)) = (old, draft.block(*gang))
            && (aims[*gang].is_late(&old.block) || aims[*gang].is_late(&new))
        {
            moved.push((aims[*gang], old.block, new));
        }
    }
    moved.sort_by_key(|(aim, ..)| !aim.rank);
    for equals in moved.chunk_by(|a, b| a.0.rank == b.0.rank) {
        let (mut change, mut noise) = ([0.0; 4], [0.0; 4]);
        for (aim, old, new) in equals {
            let (before, after) = (aim.faults(old), aim.faults(new));
            let blur = rounding(
                old.mode.duration,
                old.end.min(aim.deadline),
                old.end.max(new.end),
            );
            let blurs = [blur, 0.0, blur, 2.0 * blur * (before[2] + after[2])];
            for kind in (0..4).filter(|&kind| after[kind] != before[kind]) {
                change[kind] += after[kind] - before[kind];
                noise[kind] += blurs[kind];
            }
        }
        if let Some(kind) = (0..4).find(|&kind| change[kind].abs() > noise[kind]) {
            return change[kind].total_cmp(&0.0);
        }
    }
    Ordering::Equal
}
