//! Breadth-first labels. Level 0 is idle time; a job is one level above the lowest that holds
//! a machine at a moment when the job could use one more.

use super::Plan;
use super::holdings::Holdings;
use super::stretches::{Cover, Stretch, meets};
use crate::Error;
use crate::solver::exact::flow::Ticks;
use crate::support::{MaxTree, Meter};

pub struct Level {
    /// By release.
    pub jobs: Vec<u32>,
    /// When the level below holds a machine.
    pub below: Vec<Stretch>,
}

/// The levels from 1 up to that of the last short job that can reach idle time. If some cannot,
/// all jobs that cannot are marked `crowded`; those already marked are skipped.
pub fn search(plan: &Plan, crowded: &mut [bool], meter: &mut Meter) -> Result<Vec<Level>, Error> {
    let Plan {
        holdings,
        idle,
        missing,
        ..
    } = plan;
    let mut unreached = Unreached::new(holdings, crowded);
    let is_sought = |(&missing, &crowded): (&Ticks, &bool)| usize::from(missing > 0 && !crowded);
    let sought: usize = missing.iter().zip(&*crowded).map(is_sought).sum();
    let mut cover = Cover::default();
    idle.iter().for_each(|run| cover.add(run));

    let mut levels = Vec::new();
    let (mut found, mut useful_levels) = (0, 0);
    while found < sought || sought == 0 {
        let below = std::mem::take(&mut cover).finish();
        let mut jobs = Vec::with_capacity(BLOCK);
        unreached.remove_with_gap_in(holdings, &below, meter, |job| {
            jobs.push(job as u32);
            holdings.runs(job).iter().for_each(|run| cover.add(run));
            if missing[job] > 0 {
                (found, useful_levels) = (found + 1, levels.len() + 1);
            }
        })?;
        if jobs.is_empty() {
            unreached.mark(crowded);
            break;
        }
        levels.push(Level { jobs, below });
    }
    levels.truncate(useful_levels);
    Ok(levels)
}

/// The jobs without a label, in blocks under a tree of each block's last deadline. Jobs are by
/// release, so a level looks only at blocks with a job that is open at one of its moments.
struct Unreached {
    blocks: Vec<u32>,
    deadlines: MaxTree,
}

const BLOCK: usize = u32::BITS as usize;

impl Unreached {
    fn new(holdings: &Holdings, crowded: &[bool]) -> Self {
        let mask = |block: &[bool]| {
            block
                .iter()
                .rfold(0, |mask, &crowded| mask << 1 | u32::from(!crowded))
        };
        let blocks: Vec<u32> = crowded.chunks(BLOCK).map(mask).collect();
        let deadlines = blocks.iter().enumerate().map(|(block, &mask)| {
            let deadlines = jobs_in(block, mask).map(|job| holdings.window(job).1);
            deadlines.max().unwrap_or(MaxTree::ABSENT)
        });
        Self {
            deadlines: MaxTree::new(deadlines),
            blocks,
        }
    }

    fn remove_with_gap_in(
        &mut self,
        holdings: &Holdings,
        mut moments: &[Stretch],
        meter: &mut Meter,
        mut report: impl FnMut(usize),
    ) -> Result<(), Error> {
        let mut next = 0;
        while let Some(&(start, _)) = moments.first()
            && let Some(block) = self.deadlines.next_above(next, start)
        {
            meter.spend(BLOCK)?;
            let mut last_deadline = MaxTree::ABSENT;
            for job in jobs_in(block, self.blocks[block]) {
                let (release, deadline) = holdings.window(job);

                let is_open = meets(&mut moments, release, deadline);
                if is_open && holdings.gaps_in(job, moments).next().is_some() {
                    self.blocks[block] &= !(1 << (job % BLOCK));
                    report(job);
                } else {
                    last_deadline = last_deadline.max(deadline);
                }
            }
            self.deadlines.set(block, last_deadline);
            next = block + 1;
        }
        Ok(())
    }

    fn mark(&self, crowded: &mut [bool]) {
        for (block, &mask) in self.blocks.iter().enumerate() {
            jobs_in(block, mask).for_each(|job| crowded[job] = true);
        }
    }
}

fn jobs_in(block: usize, mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros())?;
        mask &= mask - 1;
        Some(block * BLOCK + bit as usize)
    })
}
