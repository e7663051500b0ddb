//! Breadth-first labels. Level 0 is idle time; a job is one level above the lowest that holds
//! a machine at a moment when the job could use one more.

use super::holdings::Holdings;
use crate::Error;
use crate::solver::flow::{Run, Ticks};
use crate::solver::support::{MaxTree, Meter};

pub struct Levels {
    /// By job; 0 for one that was not reached.
    pub label: Vec<u32>,
    /// The runs of each level, by start.
    pub runs: Vec<Run>,
    /// Where each level's runs begin, and where the last level's end.
    pub starts: Vec<usize>,
    /// The jobs that were reached and lack time, lowest level first.
    pub short: Vec<u32>,
}

impl Levels {
    /// Stops at the level of the last short job. If it runs dry before, the jobs it did not
    /// reach are marked `crowded`; those already marked are skipped.
    pub fn search(
        holdings: &Holdings,
        idle: Vec<Run>,
        missing: &[Ticks],
        crowded: &mut [bool],
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let jobs = 0..crowded.len();
        let is_sought = |&job: &usize| missing[job] > 0 && !crowded[job];
        let sought = jobs.clone().filter(is_sought).count();
        let mut unreached = MaxTree::new(jobs.clone().map(|job| {
            if crowded[job] {
                MaxTree::ABSENT
            } else {
                holdings.window(job).1
            }
        }));
        let mut levels = Self {
            label: vec![0; jobs.len()],
            starts: vec![0, idle.len()],
            runs: idle,
            short: Vec::new(),
        };
        let mut frontier = Vec::new();
        while levels.short.len() < sought || sought == 0 {
            let level = levels.starts.len() - 1;
            cover(&levels.runs[levels.starts[level - 1]..], &mut frontier);
            if frontier.is_empty() {
                for job in jobs {
                    crowded[job] = levels.label[job] == 0;
                }
                break;
            }
            reach(holdings, &frontier, &mut unreached, meter, |job| {
                levels.label[job] = level as u32;
                levels.runs.extend_from_slice(holdings.runs(job));
                if missing[job] > 0 {
                    levels.short.push(job as u32);
                }
            })?;
            let found = &mut levels.runs[levels.starts[level]..];
            found.sort_unstable_by_key(|run| run.start);
            meter.spend(found.len())?;
            levels.starts.push(levels.runs.len());
        }
        Ok(levels)
    }
}

/// The moments that runs sorted by start cover, as disjoint stretches in time order.
fn cover(runs: &[Run], stretches: &mut Vec<(Ticks, Ticks)>) {
    stretches.clear();
    for run in runs {
        match stretches.last_mut() {
            Some((_, end)) if run.start <= *end => *end = run.end.max(*end),
            _ => stretches.push((run.start, run.end)),
        }
    }
}

/// Reports and removes each unreached job that has a gap within the frontier. The tree holds
/// deadlines and the jobs are by release, so only jobs open in the frontier are looked at.
fn reach(
    holdings: &Holdings,
    mut frontier: &[(Ticks, Ticks)],
    unreached: &mut MaxTree,
    meter: &mut Meter,
    mut report: impl FnMut(usize),
) -> Result<(), Error> {
    let mut next = 0;
    while let Some(&(start, end)) = frontier.first()
        && let Some(job) = unreached.next_above(next, start)
    {
        next = job;
        if holdings.window(job).0 >= end {
            frontier = &frontier[1..];
            continue;
        }
        meter.spend(1)?;
        if has_gap_in(holdings, job, frontier) {
            unreached.set(job, MaxTree::ABSENT);
            report(job);
        }
        next += 1;
    }
    Ok(())
}

fn has_gap_in(holdings: &Holdings, job: usize, mut frontier: &[(Ticks, Ticks)]) -> bool {
    while let Some(&(start, end)) = frontier.first()
        && let Some(gap) = holdings.next_gap(job, start)
    {
        if gap.start < end {
            return true;
        }
        frontier = &frontier[frontier.partition_point(|&(_, end)| end <= gap.start)..];
    }
    false
}
