//! One wave: from the top level down, short jobs take time from the level below, whose jobs are
//! then short in turn, until the lowest take idle time.
//!
//! Each job makes up for all it lost at once. Following one path at a time, as Dinic does, cuts
//! every run on the path for every small piece, and real traces then crumble into millions.

use super::Plan;
use super::holdings::Holdings;
use super::levels::Level;
use super::stretches::{Cover, Stretch, after, meets, overlap};
use super::trade::trade;
use crate::Error;
use crate::solver::exact::flow::{Run, Ticks};
use crate::support::Meter;

/// Room that spares small problems their reallocations, a tenth of their time.
const FEW: usize = 32;

pub fn push(plan: &mut Plan, levels: &[Level], meter: &mut Meter) -> Result<(), Error> {
    for (index, level) in levels.iter().enumerate().rev() {
        let (gaps, wanted) = gaps_of_short_jobs(plan, level);
        meter.spend(level.jobs.len() + gaps.len())?;
        if gaps.is_empty() {
            continue;
        }
        if let Some(givers) = levels[..index].last() {
            let offers = offers(plan, givers, &wanted);
            trade(plan, gaps, offers, meter)?;
        } else {
            let mut wanted = &wanted[..];
            let offers = plan
                .idle
                .extract_if(.., |run| meets(&mut wanted, run.start, run.end));
            let offers = offers.collect();
            let left = trade(plan, gaps, offers, meter)?;
            plan.idle
                .extend(left.into_iter().filter(|run| run.start < run.end));
            plan.idle.sort_by_key(|run| run.start);
        }
    }
    Ok(())
}

/// The gaps in which the level below has something to give, and the moments they cover.
fn gaps_of_short_jobs(plan: &Plan, level: &Level) -> (Vec<Run>, Vec<Stretch>) {
    let mut gaps = Vec::with_capacity(FEW);
    let mut below = &level.below[..];
    for &job in level
        .jobs
        .iter()
        .filter(|&&job| plan.missing[job as usize] > 0)
    {
        below = after(below, plan.holdings.window(job as usize).0);
        gaps.extend(plan.holdings.gaps_in(job as usize, below));
    }
    let mut cover = Cover::default();
    gaps.iter().for_each(|gap| cover.add(gap));
    (gaps, cover.finish())
}

/// The runs of `givers` that meet `wanted`. Also sets how much each of their jobs may owe.
fn offers(plan: &mut Plan, givers: &Level, mut wanted: &[Stretch]) -> Vec<Run> {
    let mut offers = Vec::with_capacity(FEW);
    let mut below = &givers.below[..];
    for job in givers.jobs.iter().map(|&job| job as usize) {
        let (release, deadline) = plan.holdings.window(job);
        if !meets(&mut wanted, release, deadline) {
            if wanted.is_empty() {
                break;
            }
            continue;
        }
        let (mut wanted, before) = (wanted, offers.len());
        let runs = plan.holdings.runs(job).iter();
        offers.extend(runs.filter(|run| meets(&mut wanted, run.start, run.end)));
        if offers.len() > before {
            below = after(below, release);
            plan.credit[job] = obtainable(&plan.holdings, job, below);
        }
    }
    offers
}

/// The most that a job could take from the level below if it had that level to itself.
fn obtainable(holdings: &Holdings, job: usize, mut below: &[Stretch]) -> Ticks {
    let amounts = holdings.gaps_in(job, below).map(|gap| {
        below = after(below, gap.start);
        overlap(below, gap.start, gap.end) * Ticks::from(gap.machines)
    });
    amounts.sum()
}
