//! Matches the gaps of one layer with the runs of the layer below, in one pass through time.

use super::budget::{Halt, StepBudget};
use super::idle::IDLE;
use super::queue::Queue;
use super::state::RunFlow;
use crate::solver::exact::flow::{Run, Ticks};

/// Returns what is left of the offers; some of those runs are empty.
pub fn trade(
    flow: &mut RunFlow,
    gaps: Vec<Run>,
    offers: Vec<Run>,
    budget: &mut StepBudget,
) -> Result<Vec<Run>, Halt> {
    budget.spend(gaps.len() + offers.len())?;
    let (mut gaps, mut offers) = (Queue::new(gaps), Queue::new(offers));
    let mut now = Some(0);
    while let Some(time) = now {
        budget.spend(1)?;
        // The gap that closes first is served first.
        let urgency = |gap: &Run| (flow.missing[gap.job as usize] > 0).then_some(-gap.end);
        let Some(gap) = gaps.best(time, urgency) else {
            now = gaps.next_start();
            continue;
        };
        // The giver with the most credit is least likely to be stuck with the loss. Against
        // taking the longest run, that more than halves the waves.
        let appeal = |run: &Run| match run.job {
            IDLE => Some(run.end),
            job => Some(flow.unused_credit(job)).filter(|&credit| credit > 0),
        };
        let Some(offer) = offers.best(time, appeal) else {
            now = offers.next_start();
            continue;
        };
        let slices = slices(flow, &gap, &offer, time);
        gaps.take_from_best(&slices);
        offers.take_from_best(&slices);
        for slice in slices.iter().filter(|slice| slice.amount() > 0) {
            budget.spend(flow.adjust(gap.job, slice, 1))?;
            if offer.job != IDLE {
                budget.spend(flow.adjust(offer.job, slice, -1))?;
            }
        }
    }
    Ok(offers.into_runs())
}

/// What changes hands from `now` to the end of the overlap: some machines throughout, and one
/// more for part of it. That part goes to the side where it shortens the giver's run or extends
/// one of the taker's, since anywhere else it would add a segment.
fn slices(flow: &RunFlow, gap: &Run, offer: &Run, now: Ticks) -> [Run; 2] {
    let overlap = Run {
        start: now,
        end: gap.end.min(offer.end),
        job: gap.job,
        machines: gap.machines.min(offer.machines),
    };
    let mut amount = overlap.amount().min(flow.missing[gap.job as usize]);
    if offer.job != IDLE {
        amount = amount.min(flow.unused_credit(offer.job));
    }
    let length = overlap.end - now;
    let (throughout, part) = ((amount / length) as u32, amount % length);

    let (release, deadline) = flow.holdings.window(gap.job as usize);
    let left_joints = u8::from(now == offer.start) + u8::from(now == gap.start && now > release);
    let right_joints =
        u8::from(overlap.end == offer.end) + u8::from(overlap.end == gap.end && gap.end < deadline);
    let (cut, left, right) = if left_joints >= right_joints {
        (now + part, throughout + 1, throughout)
    } else {
        (overlap.end - part, throughout, throughout + 1)
    };
    [
        Run {
            end: cut,
            machines: left,
            ..overlap
        },
        Run {
            start: cut,
            machines: right,
            ..overlap
        },
    ]
}
