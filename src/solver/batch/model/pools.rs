//! Sorts the machines into pools, within each of which counting is enough to seat gangs.
//!
//! A gang needs machines that stay free for its whole block, so machines differ by the moments at
//! which an outage or a running job takes them. What takes them before any other job can start
//! only ever gives them back, and sets no machine apart.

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

#[derive(Debug, Default)]
pub struct Pool {
    pub machines: Vec<Range<u32>>,
    /// Start, end and the number of machines that are down.
    pub outages: Vec<(f64, f64, u32)>,
    /// Ascending: when an outage or a running job takes all its machines.
    pub closings: Vec<f64>,
}

impl Pool {
    pub fn size(&self) -> u32 {
        self.machines.iter().map(|range| range.len() as u32).sum()
    }
}

/// What sets machines apart: their outages by [`sort_key`], and the running jobs that name them.
type Traits = (Vec<(u64, u64)>, Vec<usize>);

/// The pools in the order of their first machines, and by position the shares of each running job
/// that names its machines.
pub fn partition(problem: &Problem) -> (Vec<Pool>, BTreeMap<usize, Vec<Share>>) {
    let (first, last) = problem.horizon();
    let claims = claims(problem);
    let opening = opening(problem);
    let release = |job: usize| problem.jobs[job].release;

    let mut pools: Vec<Pool> = Vec::new();
    let mut known: BTreeMap<Traits, usize> = BTreeMap::new();
    let mut pinned: BTreeMap<usize, Vec<Share>> = BTreeMap::new();
    let mut next = 0;
    for group in &problem.machines {
        let outages = group.merged_outages().into_iter();
        let outages: Vec<_> = (outages.map(|(start, end)| (start.max(first), end.min(last))))
            .filter(|(start, end)| start < end)
            .collect();
        let end = next + group.count as u32;
        while next < end {
            let (machines, jobs) = match claims.range(next..end).next() {
                Some((&machine, jobs)) if machine == next => (next..next + 1, &jobs[..]),
                Some((&machine, _)) => (next..machine, &[][..]),
                None => (next..end, &[][..]),
            };
            next = machines.end;
            let telling = (outages.iter()).filter(|outage| outage.0 > opening || !jobs.is_empty());
            let keys = telling.clone().map(|&(a, b)| (sort_key(a), sort_key(b)));
            let rivals = match jobs {
                [only] if release(*only) <= opening => &[],
                jobs => jobs,
            };
            let traits = (keys.collect(), rivals.to_vec());
            let index = *known.entry(traits).or_insert(pools.len());
            if index == pools.len() {
                let closings = telling.map(|outage| outage.0);
                let mut pool = Pool::default();
                (pool.closings).extend(closings.chain(rivals.iter().map(|&job| release(job))));
                pool.closings.sort_by(f64::total_cmp);
                pools.push(pool);
            }
            let (pool, count) = (&mut pools[index], machines.len() as u32);
            (pool.outages).extend(outages.iter().map(|&(start, end)| (start, end, count)));
            push_range(&mut pool.machines, machines);
            for &job in jobs {
                add_share(pinned.entry(job).or_default(), index as u32, 1);
            }
        }
    }
    (pools, pinned)
}

/// By machine, the running jobs that name it.
fn claims(problem: &Problem) -> BTreeMap<u32, Vec<usize>> {
    let mut claims: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (&job, running) in &problem.running {
        for &machine in running.machines.iter().flatten() {
            claims.entry(machine as u32).or_default().push(job);
        }
    }
    claims
}

/// The first moment at which a job may start on machines of the planner's choosing.
fn opening(problem: &Problem) -> f64 {
    let names_machines = |job| (problem.running.get(&job)).is_some_and(|r| r.machines.is_some());
    let free = (0..problem.jobs.len()).filter(|&job| !names_machines(job));
    (free.map(|job| problem.jobs[job].release)).fold(f64::INFINITY, f64::min)
}

/// Joins `machines` to the last range if they follow it.
pub fn push_range(ranges: &mut Vec<Range<u32>>, machines: Range<u32>) {
    match ranges.last_mut() {
        Some(last) if last.end == machines.start => last.end = machines.end,
        _ => ranges.push(machines),
    }
}

/// Adds machines of a pool to `shares`, or takes them off.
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
