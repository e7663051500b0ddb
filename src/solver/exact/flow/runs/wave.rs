//! One wave: from the top layer down, short jobs take time from the layer below, whose jobs are
//! then short in turn, until the lowest take idle time.
//!
//! Each job makes up for all it lost at once. Following one path at a time, as Dinic does, cuts
//! every run on the path for every small piece, and real traces then crumble into millions.

use super::budget::{Halt, StepBudget};
use super::holdings::Holdings;
use super::layers::Layer;
use super::state::RunFlow;
use super::stretches::{Cover, Stretch, after, meets};
use super::trade::trade;
use crate::solver::exact::flow::{Run, Ticks};

/// Room that spares small problems their reallocations, a tenth of their time.
const FEW: usize = 32;

pub fn push(flow: &mut RunFlow, layers: &[Layer], budget: &mut StepBudget) -> Result<(), Halt> {
    for (index, layer) in layers.iter().enumerate().rev() {
        let (gaps, wanted) = gaps_of_short_jobs(flow, layer, budget)?;
        if gaps.is_empty() {
            continue;
        }
        if let Some(givers) = layers[..index].last() {
            let offers = offers(flow, givers, &wanted, budget)?;
            trade(flow, gaps, offers, budget)?;
        } else {
            let mut wanted = &wanted[..];
            let offers = flow
                .idle
                .extract_if(.., |run| meets(&mut wanted, run.start, run.end));
            let offers = offers.collect();
            let left = trade(flow, gaps, offers, budget)?;
            flow.idle
                .extend(left.into_iter().filter(|run| run.start < run.end));
            flow.idle.sort_by_key(|run| run.start);
        }
    }
    Ok(())
}

/// The gaps in which the layer below has something to give, and the moments they cover.
fn gaps_of_short_jobs(
    flow: &RunFlow,
    layer: &Layer,
    budget: &mut StepBudget,
) -> Result<(Vec<Run>, Vec<Stretch>), Halt> {
    budget.spend(layer.jobs.len())?;
    let mut gaps = Vec::with_capacity(FEW);
    let mut below = &layer.below[..];
    for &job in layer
        .jobs
        .iter()
        .filter(|&&job| flow.short.contains(job as usize))
    {
        budget.spend(flow.holdings.run_count(job as usize))?;
        below = after(below, flow.holdings.window(job as usize).0);
        gaps.extend(flow.holdings.gaps_in(job as usize, below));
    }
    let mut cover = Cover::default();
    for gap in &gaps {
        cover.add(gap);
    }
    Ok((gaps, cover.finish()))
}

/// The runs of `givers` that meet `wanted`. Also sets how much each of their jobs may owe.
fn offers(
    flow: &mut RunFlow,
    givers: &Layer,
    mut wanted: &[Stretch],
    budget: &mut StepBudget,
) -> Result<Vec<Run>, Halt> {
    let mut offers = Vec::with_capacity(FEW);
    let mut below = &givers.below[..];
    for job in givers.jobs.iter().map(|&job| job as usize) {
        let (release, deadline) = flow.holdings.window(job);
        if !meets(&mut wanted, release, deadline) {
            if wanted.is_empty() {
                break;
            }
            continue;
        }
        budget.spend(flow.holdings.run_count(job))?;
        let (mut wanted, before) = (wanted, offers.len());
        let mut runs = flow.holdings.runs(job);
        while let Some(&(start, _)) = wanted.first()
            && let Some((run, later)) = after(runs, start).split_first()
        {
            offers.extend(meets(&mut wanted, run.start, run.end).then_some(run));
            runs = later;
        }
        if offers.len() > before {
            below = after(below, release);
            flow.credit[job] = obtainable(&flow.holdings, job, below, budget)?;
        }
    }
    Ok(offers)
}

/// The most that a job could take from the layer below if it had that layer to itself.
fn obtainable(
    holdings: &Holdings,
    job: usize,
    mut below: &[Stretch],
    budget: &mut StepBudget,
) -> Result<Ticks, Halt> {
    let (mut amount, mut steps) = (0, 0);
    for gap in holdings.gaps_in(job, below) {
        below = after(below, gap.start);
        for &(start, end) in below.iter().take_while(|stretch| stretch.0 < gap.end) {
            amount += (end.min(gap.end) - start.max(gap.start)) * Ticks::from(gap.machines);
            steps += 1;
        }
    }
    budget.spend(steps)?;
    Ok(amount)
}
