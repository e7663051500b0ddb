//! Which of the jobs that mix two levels had better take the slower.
//!
//! At its own price λ such a job is indifferent between the two. But the time between them is not
//! worth λ throughout: what a long job gives back may lie where nobody wants it, and what it adds
//! may be dear. To see what that time costs, the job bids for machines at prices from 0 to 2λ. If
//! it wins more than half of that time on average, the time costs less than λ.

use super::ladder::{Choice, Ladder};
use super::speeds;
use crate::solver::answer::bound::auction::{self, Bid};
use crate::solver::exact::time_market::Allocation;
use crate::solver::restate::instance::Instance;
use crate::support::{Meter, parallel};
use crate::{Error, Stop};

/// How many prices a job tries. Each takes a pass over all jobs.
const BIDS: u32 = 8;

/// By job, the slower level where that is the better one. Also returns what those should gain.
pub fn slower_levels(
    instance: &Instance,
    optimum: &Allocation,
    stop: &Stop,
) -> Result<(Vec<Choice>, f64), Error> {
    let jobs = 0..instance.jobs.len();
    let price = |job: usize| optimum.grants[job].rent + instance.idle_power;
    let mixes = |job: usize| speeds(instance, optimum, job).boost.is_some();
    let mixes: Vec<bool> = jobs.clone().map(mixes).collect();
    let won_by_bid = parallel::map(jobs.len(), (0..BIDS).collect(), |bid| {
        let factor = f64::from(2 * bid + 1) / f64::from(BIDS);
        let bids = instance.jobs.iter().enumerate().map(|(index, job)| Bid {
            from: job.from,
            to: job.to,
            width: job.width,
            price: price(index) * if mixes[index] { factor } else { 1.0 },
        });
        let (bids, meter) = (bids.collect::<Vec<_>>(), &mut Meter::new(stop));
        auction::time_sold(&instance.times, &instance.machines, &bids, meter)
    });
    let won_by_bid: Vec<Vec<f64>> = won_by_bid.into_iter().collect::<Result<_, _>>()?;

    let free = |job: usize| Choice::new(None, optimum.grants[job].time);
    let (mut choices, mut total_gain) = (jobs.clone().map(free).collect::<Vec<_>>(), 0.0);
    for job in jobs.filter(|&job| mixes[job]) {
        let ladder = Ladder::of(instance, job);
        let faster = ladder.within(optimum.grants[job].time);
        let Some((slower, _)) = ladder.below(faster) else {
            continue;
        };
        let won = || won_by_bid.iter().map(|won| won[job]);
        let between = won().map(|time| time.max(faster.time).min(slower.time));
        let mean_won = between.sum::<f64>() / f64::from(BIDS);
        let gain = 2.0 * price(job) * (mean_won - faster.time.midpoint(slower.time));
        if gain > 0.0 && won().any(|time| time >= slower.time) {
            choices[job] = slower;
            total_gain += gain;
        }
    }
    Ok((choices, total_gain))
}
