//! Turns a plan and its prices into the answer, checking it on the way.

use super::check;
use super::model::gang::{AllowedSpeeds, Gang, Mode, rounding};
use super::model::pools::{Share, push_range};
use super::model::rates::Rates;
use super::model::supply::CAP_ROUNDING;
use super::model::{Kept, Placement, Plan, Site};
use super::proof::Proof;
use crate::schedule::Span;
use crate::solver::answer::figures;
use crate::solver::answer::seating::{self, Pools};
use crate::solver::tolerance::PROMISED;
use crate::tariff::Tariff;
use crate::{Dropped, Error, JobPlan, Options, Problem, Schedule, ShadowPrice, Solver};

/// Every gang must have a place. `given` is the problem before its windows were settled.
pub fn schedule(
    given: &Problem,
    kept: &Kept,
    plan: &Plan,
    unscheduled: Vec<Dropped>,
    proof: &Proof,
    options: &Options,
) -> Result<Schedule, Error> {
    let placed = || kept.gangs.iter().zip(plan.iter().flatten());
    let guide = proof.guide(1.0);
    let mut jobs = Vec::with_capacity(kept.gangs.len());
    for ((gang, placed), &price) in placed().zip(&proof.jobs.prices) {
        jobs.push(job_plan(kept, gang, placed, price, &guide));
    }

    let due = given.due_at(&jobs);
    let (spans, pools) = spans(&due, kept.site, placed());
    let seating = seating::seat(&due, &spans, &pools, options)?;
    check::plan(kept.problem, &spans, &unscheduled, &seating.summary)?;

    let bound = proof
        .bound()
        .forgiving(unpaid(kept, plan, &jobs, proof, &guide));

    let plan = figures::SeatedPlan {
        jobs,
        spans,
        seating,
    };
    Ok(Schedule {
        unscheduled,
        shadow_prices: shadow_prices(proof),
        ..figures::schedule(&due, kept.tariff, Solver::Batch, plan, bound)?
    })
}

/// `price` is the gang's own in the proof: that of its work if energy has prices, else of its time.
fn job_plan(kept: &Kept, gang: &Gang, placed: &Placement, price: f64, guide: &Rates) -> JobPlan {
    let (block, width) = (&placed.block, f64::from(gang.width));
    let Mode {
        mut speed,
        mut duration,
        ..
    } = block.mode;
    // Where the window is a hair too short, either the speed or the time must give for the two to
    // make up the work. A live queue sends the speed back, so there it has to be an allowed one.
    if gang.volume / duration > speed * (1.0 + PROMISED / 2.0) {
        match kept.problem.now {
            Some(_) => duration = gang.volume / speed,
            None => speed = gang.volume / duration,
        }
    }
    let processing_time = width * duration;
    let idling = |tariff: &Tariff| width * gang.idle_power * tariff.over(block.start, block.end);
    JobPlan {
        job: gang.position as usize,
        speed,
        processing_time,
        energy: power(gang, placed) * processing_time,
        start: block.start,
        finish: block.end,
        time_price: match kept.tariff {
            Some(_) => guide.cells().mean_machine_price(block),
            None => price,
        },
        bill: kept.tariff.map(|tariff| placed.cost + idling(tariff)),
        work_price: kept.tariff.map(|_| price),
        lateness: None,
    }
}

/// What the plan saves by rounding alone, at the prices of either bound.
fn unpaid(kept: &Kept, plan: &Plan, jobs: &[JobPlan], proof: &Proof, guide: &Rates) -> f64 {
    let placed = || kept.gangs.iter().zip(plan.iter().flatten());
    // A block that rounding has shortened has not paid for all that the bound charges it.
    let lacking = placed()
        .zip(jobs)
        .map(|((gang, Placement { block, .. }), job)| {
            let (mode, (energy, machine)) = (
                block.mode,
                guide.cells().within(block.start, block.end).steepest(),
            );
            let time = rounding(mode.duration, block.start, block.end)
                + (gang.volume / mode.speed - mode.duration);
            let price =
                machine + job.time_price + job.work_price.map_or(0.0, f64::abs) * mode.speed;
            2.0 * time * (mode.draw.abs() * energy + f64::from(gang.width) * price)
        });
    let cells = proof.grid.0.iter().zip(&proof.shadows.prices);
    let beyond_caps = cells
        .filter(|(_, prices)| prices[1] > 0.0)
        .map(|(cell, prices)| {
            let cap = cell.headroom + kept.problem.idle_power * cell.machines;
            CAP_ROUNDING * cap * prices[1] * (cell.end - cell.start)
        });
    lacking.chain(beyond_caps).sum()
}

/// The draw of each of a gang's machines.
fn power(gang: &Gang, placed: &Placement) -> f64 {
    let speed = placed.block.mode.speed;
    match gang.speeds {
        AllowedSpeeds::Smooth(cost, _) => cost.power_at(speed),
        AllowedSpeeds::Levels(_) => gang.level_at(speed).map_or(f64::NAN, |level| level.power),
    }
}

/// A span for each share. A gang that names its machines has them as a pool of its own, and comes
/// first, so that no other that starts with it takes them.
fn spans<'a>(
    problem: &Problem,
    site: &Site,
    placed: impl Iterator<Item = (&'a Gang<'a>, &'a Placement)>,
) -> (Vec<Span>, Pools) {
    let (pinned, free): (Vec<_>, Vec<_>) = placed.partition(|(gang, _)| !gang.pinned.is_empty());
    let mut pools = Pools {
        machines: site
            .pools
            .iter()
            .map(|pool| pool.machines.clone())
            .collect(),
        of_span: Vec::new(),
    };
    let mut spans = Vec::with_capacity(pinned.len() + free.len());
    for (gang, placed) in pinned.into_iter().chain(free) {
        let (mut whole, mut shares) = (
            [Share {
                pool: 0,
                machines: gang.width,
            }],
            &placed.shares[..],
        );
        let running = problem.running.get(&(gang.position as usize));
        if let Some(mut named) = running.and_then(|running| running.machines.clone()) {
            let mut ranges = Vec::new();
            named.sort_unstable();
            named
                .into_iter()
                .for_each(|m| push_range(&mut ranges, m as u32..m as u32 + 1));
            (whole[0].pool, shares) = (pools.machines.len() as u32, &[]);
            pools.machines.push(ranges);
        }
        for share in if shares.is_empty() { &whole } else { shares } {
            pools.of_span.push(share.pool);
            spans.push(Span {
                start: placed.block.start,
                end: placed.block.end,
                speed: placed.block.mode.speed,
                power: power(gang, placed),
                job: gang.position,
                machines: share.machines,
            });
        }
    }
    (spans, pools)
}

/// With equal neighbours joined, and zeros left out unless they are all there is. None unless
/// the bound rests on them.
fn shadow_prices(proof: &Proof) -> Vec<ShadowPrice> {
    let cells = proof.grid.0.iter().zip(&proof.shadows.prices);
    let mut shadows: Vec<ShadowPrice> = (cells.filter(|_| proof.needs_shadows()))
        .map(|(cell, &[machine, power])| ShadowPrice {
            start: cell.start,
            end: cell.end,
            machine,
            power,
        })
        .collect();
    shadows.dedup_by(|next, kept| {
        let joins = (next.machine, next.power) == (kept.machine, kept.power);
        if joins {
            kept.end = next.end;
        }
        joins
    });
    if shadows.len() > 1 {
        shadows.retain(|shadow| shadow.machine > 0.0 || shadow.power > 0.0);
    }
    shadows
}
