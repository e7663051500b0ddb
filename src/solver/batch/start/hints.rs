//! The plan that the hints describe, and the way back to it where leaving it gained nothing.

use super::reseat;
use crate::solver::batch::model::gang::{AllowedSpeeds, Block, Gang, on_curve, rounding};
use crate::solver::batch::model::{Placement, Plan, Site};
use crate::solver::batch::search::draft::Draft;
use crate::solver::tolerance::{NEGLIGIBLE, PROMISED};
use crate::support::{Meter, sort_key};
use crate::{Error, Problem};

/// As many of the hints as fit together. A running gang is its own hint. Finding them machines
/// among several pools may take `steps`.
pub fn plan(
    problem: &Problem,
    gangs: &[Gang],
    site: &Site,
    steps: u64,
    meter: &mut Meter,
) -> Result<Plan, Error> {
    let blocks = blocks(problem, gangs, site);
    let mut hinted: Vec<(usize, Block)> = blocks.collect();
    hinted.sort_by_cached_key(|&(gang, block)| {
        let own = &gangs[gang];
        (
            block.mode.draw >= 0.0,
            !sort_key(own.priority),
            sort_key(block.start),
        )
    });
    // First by count and power alone.
    let mut draft = Draft::empty(gangs, site);
    for (gang, block) in hinted {
        let placement = draft.placement(gang, block, Vec::new());
        let is_free = draft.occupancy.obstacle(&gangs[gang], &block).is_none();
        if is_free && draft.is_in_order(gang, &block) && placement.cost.is_finite() {
            draft.set(gang, Some(placement));
            draft.keep_if(true);
        }
        draft.charge(meter)?;
    }
    match site.pools.len() {
        1 => Ok(draft.into_plan()),
        _ => reseat::plan(gangs, site, draft.into_plan(), steps, meter),
    }
}

/// Each hint that lies in its window at an allowed speed. An end that only rounding carries past
/// the next start, outage or cap is put back.
fn blocks(problem: &Problem, gangs: &[Gang], site: &Site) -> impl Iterator<Item = (usize, Block)> {
    let wish = |gang: &Gang| {
        let hint = problem.hints.get(&(gang.position as usize));
        let start = if gang.is_running {
            gang.release
        } else {
            hint?.start
        };
        let speed = hint.and_then(|hint| hint.speed);
        let mode = match (speed.map(|speed| gang.level_at(speed)), gang.speeds) {
            (Some(Some(level)), _) => gang.mode(level),
            // Where there is no top speed, that takes no time and gives no block.
            (_, AllowedSpeeds::Smooth(cost, _)) => gang.mode(on_curve(cost, cost.max_speed)),
            (_, AllowedSpeeds::Levels(_)) => gang.hurried,
        };
        (start >= gang.release).then_some((start, mode))
    };
    let wishes: Vec<_> = gangs.iter().map(wish).collect();
    let starts = wishes.iter().flatten().map(|&(start, _)| start);
    let mut moments: Vec<f64> = starts
        .chain(site.supply.0.iter().map(|offer| offer.start))
        .collect();
    moments.sort_by(f64::total_cmp);
    wishes
        .into_iter()
        .enumerate()
        .filter_map(move |(gang, wish)| {
            let (start, mode) = wish?;
            let end = (start + mode.duration).min(gangs[gang].deadline);
            let earliest = start + (mode.duration - rounding(mode.duration, start, end));
            let near = moments[moments.partition_point(|&moment| moment < earliest)..].iter();
            let mut ends = near
                .copied()
                .take_while(|&moment| moment < end)
                .chain([end]);
            Some((gang, ends.find_map(|end| mode.between(start, end))?))
        })
}

/// Takes gangs back to their hints wherever that costs nothing: first each group that has moved
/// about in one stretch of time, which makes the plan no worse than valid hints, then one by one.
pub fn return_to(hinted: &Plan, draft: &mut Draft, meter: &mut Meter) -> Result<(), Error> {
    let mut moved: Vec<(f64, f64, usize)> = Vec::new();
    for (gang, (hint, placed)) in hinted.iter().zip(draft.plan()).enumerate() {
        if let (Some(Placement { block: a, .. }), Some(Placement { block: b, .. })) = (hint, placed)
            && hint != placed
        {
            moved.push((a.start.min(b.start), a.end.max(b.end), gang));
        }
    }
    moved.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut reach = f64::NEG_INFINITY;
    let groups = moved.chunk_by(|earlier, later| {
        reach = reach.max(earlier.1);
        later.0 < reach
    });
    for group in groups {
        let hints = group
            .iter()
            .filter_map(|&(.., gang)| Some((gang, hinted[gang].clone()?)));
        go_back(draft, hints.collect());
        draft.charge(meter)?;
    }
    // One that goes back may make room for another, on either side.
    let mut moved: Vec<usize> = moved.into_iter().map(|(.., gang)| gang).collect();
    loop {
        let count = moved.len();
        let mut still_moved = Vec::new();
        for gang in moved.into_iter().rev() {
            if !hinted[gang]
                .as_ref()
                .is_some_and(|hint| goes_back_alone(draft, gang, hint))
            {
                still_moved.push(gang);
            }
            draft.charge(meter)?;
        }
        moved = still_moved;
        if moved.len() == count {
            return Ok(());
        }
    }
}

/// To its hint, or else at least to the hint's start.
fn goes_back_alone(draft: &mut Draft, gang: usize, hint: &Placement) -> bool {
    let Some(now) = draft.block(gang).filter(|&now| now != hint.block) else {
        return true;
    };
    if go_back(draft, vec![(gang, hint.clone())]) {
        return true;
    }
    let same_start = now
        .mode
        .starting(hint.block.start, draft.gangs[gang].deadline);
    same_start.is_some_and(|block| {
        let placement = draft.placement(gang, block, hint.shares.clone());
        block.start != now.start && go_back(draft, vec![(gang, placement)])
    })
}

fn go_back(draft: &mut Draft, mut to: Vec<(usize, Placement)>) -> bool {
    let (mut loss, mut noise) = (0.0, 0.0);
    for (gang, Placement { block, cost, .. }) in &to {
        loss += cost - draft.gangs[*gang].least_cost - draft.excess(*gang);
        // Far from zero, a start is not exactly where it was meant to be.
        let blur = rounding(block.mode.duration, block.start, block.end) / block.mode.duration;
        noise += cost.abs() * blur.clamp(NEGLIGIBLE, PROMISED / 8.0);
    }
    if loss > noise {
        return false;
    }
    to.iter().for_each(|&(gang, _)| draft.lift(gang));
    to.sort_by_key(|(_, placement)| placement.block.mode.draw >= 0.0);
    let fits = to
        .iter()
        .all(|(gang, placement)| draft.restore(*gang, placement));
    draft.keep_if(fits && draft.keeps_caps())
}
