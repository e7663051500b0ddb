//! Sorts the machines into pools, so that the planner can count machines instead of naming them.
//!
//! A gang needs machines that stay free for its whole block. If four machines are free at noon and
//! four at night, they need not be the same four: an outage may have taken some and given others
//! back. Counting is enough only among machines that are taken away at the same moments. Such
//! machines form a *pool*, and a placed gang records how many machines it has from each.
//!
//! Two things take a particular machine away: an outage, and a running job that names it. Either
//! can be ignored if it has begun by the *opening*, the first moment at which the planner chooses
//! machines for any job. From then on it can only free a machine, which breaks no block. So a live
//! queue, in which all running jobs hold their machines from `now`, has one pool.
//!
//! For example, with the opening at 0:
//!
//! | machine | what takes it away | pool |
//! |---|---|---|
//! | 0 | nothing | 0 |
//! | 1 | a running job, from 0 | 0 |
//! | 2 | an outage from 0 to 5 | 0 |
//! | 3 and 4 | an outage from 8 to 9 | 1 |

use std::collections::BTreeMap;
use std::ops::Range;

use crate::Problem;
use crate::support::sort_key;

/// Some machines of one pool.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Share {
    pub pool: u32,
    pub machines: u32,
}

/// Machines that any gang may exchange for each other.
#[derive(Debug, Clone, Default)]
pub struct Pool {
    pub machines: Vec<Range<u32>>,
    /// Every outage of its machines: start, end and the number of machines that are down.
    pub outages: Vec<(f64, f64, u32)>,
    /// The moments at which an outage or a running job takes all its machines, ascending.
    pub closings: Vec<f64>,
}

impl Pool {
    pub fn size(&self) -> u32 {
        self.machines.iter().map(|range| range.len() as u32).sum()
    }
}

/// Every machine is in exactly one pool.
#[derive(Debug, Clone, Default)]
pub struct Partition {
    /// In the order of their first machines.
    pub pools: Vec<Pool>,
    /// By position of a running job that names its machines, the pools that those are in.
    pub running: BTreeMap<usize, Vec<Share>>,
    /// The same for the machines of hints. Empty if there is only one pool.
    pub hinted: BTreeMap<usize, Vec<Share>>,
}

/// All that sets a machine apart. Machines with equal traits are in one pool.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Traits {
    /// Start and end, each as its [`sort_key`].
    outages: Vec<(u64, u64)>,
    running_jobs: Vec<usize>,
}

/// Neighbouring machines that are in one group and are named by the same running jobs.
struct Row<'a> {
    machines: Range<u32>,
    outages: &'a [(f64, f64)],
    running_jobs: &'a [usize],
}

impl Partition {
    pub fn of(problem: &Problem) -> Self {
        let (jobs_on, opening) = (running_jobs_by_machine(problem), opening(problem));
        let horizon = problem.horizon();
        let mut partition = Self::default();
        let mut pool_of: BTreeMap<Traits, usize> = BTreeMap::new();
        let mut first = 0;
        for group in &problem.machines {
            let machines = first..first + group.count as u32;
            first = machines.end;
            let outages = within(group.merged_outages(), horizon);
            for row in rows(machines, &outages, &jobs_on) {
                let (traits, closings) = row.traits(problem, opening);
                let pool = *pool_of.entry(traits).or_insert(partition.pools.len());
                if pool == partition.pools.len() {
                    partition.pools.push(Pool {
                        closings,
                        ..Pool::default()
                    });
                }
                partition.add(&row, pool);
            }
        }
        if partition.pools.len() > 1 {
            partition.hinted = hinted_shares(problem, &partition.pools);
        }
        partition
    }

    fn add(&mut self, row: &Row, index: usize) {
        let (pool, count) = (&mut self.pools[index], row.machines.len() as u32);
        for &(start, end) in row.outages {
            pool.outages.push((start, end, count));
        }
        push_range(&mut pool.machines, row.machines.clone());
        for &job in row.running_jobs {
            add_share(
                self.running.entry(job).or_default(),
                index as u32,
                count as i32,
            );
        }
    }
}

impl Row<'_> {
    /// The traits of its machines, and the closings of their pool.
    fn traits(&self, problem: &Problem, opening: f64) -> (Traits, Vec<f64>) {
        let release = |job: usize| problem.jobs[job].release;
        // A running job has no choice of machine, so for it even an early outage matters.
        let is_named = !self.running_jobs.is_empty();
        let (mut outages, mut closings) = (Vec::new(), Vec::new());
        for &(start, end) in self.outages {
            if start > opening || is_named {
                outages.push((sort_key(start), sort_key(end)));
                closings.push(start);
            }
        }
        // Several running jobs on one machine must be kept apart in time, however early they are.
        let running_jobs = match *self.running_jobs {
            [only] if release(only) <= opening => Vec::new(),
            _ => self.running_jobs.to_vec(),
        };
        closings.extend(running_jobs.iter().map(|&job| release(job)));
        closings.sort_by(f64::total_cmp);
        (
            Traits {
                outages,
                running_jobs,
            },
            closings,
        )
    }
}

/// Cuts one group into rows: each machine that a running job names, and the ranges between those.
fn rows<'a>(
    machines: Range<u32>,
    outages: &'a [(f64, f64)],
    jobs_on: &'a BTreeMap<u32, Vec<usize>>,
) -> Vec<Row<'a>> {
    let row = |machines, running_jobs| Row {
        machines,
        outages,
        running_jobs,
    };
    let (mut rows, mut next) = (Vec::new(), machines.start);
    for (&machine, jobs) in jobs_on.range(machines.clone()) {
        rows.push(row(next..machine, &[]));
        rows.push(row(machine..machine + 1, jobs));
        next = machine + 1;
    }
    rows.push(row(next..machines.end, &[]));
    rows.retain(|row| !row.machines.is_empty());
    rows
}

/// The parts of `outages` that lie in the horizon.
fn within(mut outages: Vec<(f64, f64)>, (first, last): (f64, f64)) -> Vec<(f64, f64)> {
    for (start, end) in &mut outages {
        (*start, *end) = (start.max(first), end.min(last));
    }
    outages.retain(|(start, end)| start < end);
    outages
}

fn running_jobs_by_machine(problem: &Problem) -> BTreeMap<u32, Vec<usize>> {
    let mut jobs_on: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (&job, running) in &problem.running {
        for &machine in running.machines.iter().flatten() {
            jobs_on.entry(machine as u32).or_default().push(job);
        }
    }
    jobs_on
}

/// The first moment at which a job may start on machines of the planner's choosing.
fn opening(problem: &Problem) -> f64 {
    let mut opening = f64::INFINITY;
    for (position, job) in problem.jobs.iter().enumerate() {
        let running = problem.running.get(&position);
        if running.is_none_or(|running| running.machines.is_none()) {
            opening = opening.min(job.release);
        }
    }
    opening
}

/// A hint that names more or fewer machines than its job takes is left out.
fn hinted_shares(problem: &Problem, pools: &[Pool]) -> BTreeMap<usize, Vec<Share>> {
    // By the first machine of a range, its pool.
    let mut pool_from: BTreeMap<usize, u32> = BTreeMap::new();
    for (pool, index) in pools.iter().zip(0..) {
        pool_from.extend(
            pool.machines
                .iter()
                .map(|range| (range.start as usize, index)),
        );
    }
    let mut hinted: BTreeMap<usize, Vec<Share>> = BTreeMap::new();
    for (&job, machines) in &problem.hint_machines {
        if machines.len() != problem.jobs[job].max_parallelism {
            continue;
        }
        for &machine in machines {
            if let Some((_, &pool)) = pool_from.range(..=machine).next_back() {
                add_share(hinted.entry(job).or_default(), pool, 1);
            }
        }
    }
    hinted
}

/// Joins `machines` to the last range if they follow it.
pub fn push_range(ranges: &mut Vec<Range<u32>>, machines: Range<u32>) {
    match ranges.last_mut() {
        Some(last) if last.end == machines.start => last.end = machines.end,
        _ => ranges.push(machines),
    }
}

/// Adds machines of a pool to `shares`, or takes them off. No share is left at zero.
pub fn add_share(shares: &mut Vec<Share>, pool: u32, change: i32) {
    let found = shares.iter().rposition(|share| share.pool == pool);
    let index = found.unwrap_or_else(|| {
        shares.push(Share { pool, machines: 0 });
        shares.len() - 1
    });
    shares[index].machines = shares[index].machines.saturating_add_signed(change);
    if shares[index].machines == 0 {
        shares.remove(index);
    }
}

/// The machines of a pool among `shares`.
pub fn held(shares: &[Share], pool: u32) -> u32 {
    let share = shares.iter().find(|share| share.pool == pool);
    share.map_or(0, |share| share.machines)
}
