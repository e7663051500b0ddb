//! Why a gang has no place.

use std::collections::BTreeSet;

use crate::solver::batch::model::Site;
use crate::solver::batch::model::gang::{AllowedSpeeds, Gang};
use crate::solver::batch::room::occupancy::Occupancy;
use crate::solver::batch::search::draft::Draft;
use crate::support::Meter;
use crate::{DropReason, Dropped, Error, Fault, Problem, Subject};

/// Tries gangs with the cluster to themselves.
pub struct Examiner<'a> {
    capped: Draft<'a>,
    uncapped: Draft<'a>,
}

impl<'a> Examiner<'a> {
    pub fn new(gangs: &'a [Gang<'a>], site: &'a Site) -> Self {
        Self {
            capped: Draft::empty(gangs, site),
            uncapped: Draft::new(gangs, Occupancy::without_caps(site), 0),
        }
    }

    /// What keeps a gang from running even alone; `None` if nothing does.
    pub fn obstacle(
        &mut self,
        gang: usize,
        meter: &mut Meter,
    ) -> Result<Option<DropReason>, Error> {
        let mut fits = |draft: &mut Draft| {
            let fits = draft.hurry(gang);
            draft.keep_if(false);
            draft.charge(meter).map(|()| fits)
        };
        let (own, site) = (&self.capped.gangs[gang], self.capped.occupancy.site);
        let offers = site.supply.within(own.release, own.deadline);
        Ok(if fits(&mut self.capped)? {
            None
        } else if fits(&mut self.uncapped)? {
            Some(DropReason::PowerCap)
        } else if offers.iter().all(|offer| offer.machines == 0) {
            Some(DropReason::NoMachine)
        } else if own.is_running {
            Some(DropReason::CannotContinue)
        } else {
            Some(DropReason::TooFewMachines)
        })
    }
}

/// Names the running gangs as the reason for each of `dropped` that has no room beside them alone,
/// since no further search can help it.
pub fn blame_running(
    gangs: &[Gang],
    site: &Site,
    dropped: &mut [Dropped],
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut draft = Draft::empty(gangs, site);
    let mut are_blocked = BTreeSet::new();
    let (mut order, waiting): (Vec<usize>, Vec<usize>) =
        (0..gangs.len()).partition(|&gang| gangs[gang].is_running);
    order.sort_by_key(|&gang| gangs[gang].pinned.is_empty());
    for gang in order.into_iter().chain(waiting) {
        let own = &gangs[gang];
        // Under a cap, a running gang that may slow down could leave more than it does here.
        let has_one_speed = matches!(own.speeds, AllowedSpeeds::Levels([_]));
        let is_fixed = own.is_running && (has_one_speed || !site.has_caps);
        let fits = draft.hurry(gang);
        draft.keep_if(fits && is_fixed);
        if !fits {
            are_blocked.insert(own.position as usize);
        }
        draft.charge(meter)?;
    }
    for dropped in dropped {
        if dropped.reason == DropReason::NoRoomFound && are_blocked.contains(&dropped.job) {
            dropped.reason = DropReason::BesideRunning;
        }
    }
    Ok(())
}

/// Whether a gang can draw less than its machines do when idle, and so make room under a cap.
pub fn relieves(gang: &Gang) -> bool {
    gang.draw_above(f64::NEG_INFINITY)
        .is_some_and(|draw| draw < 0.0)
}

/// Refuses a cap that the idle machines pass at a time when no job could lower their draw.
pub fn check_caps(problem: &Problem, gangs: &[Gang], site: &Site) -> Result<(), Error> {
    if !site.idles_over_cap() {
        return Ok(());
    }
    let mut windows = gangs.iter().filter(|gang| relieves(gang)).peekable();
    let mut covered = f64::NEG_INFINITY;
    for [offer, next] in site.supply.0.array_windows() {
        // Gangs are in the order of their releases.
        covered = covered.max(offer.start);
        while let Some(gang) = windows.next_if(|gang| gang.release <= covered) {
            covered = covered.max(gang.deadline);
        }
        if offer.allowance() >= 0.0 || covered >= next.start {
            continue;
        }
        let mut caps = problem.power_caps.iter();
        let index = caps.position(|c| c.value == offer.cap && (c.start..c.end).contains(&covered));
        let message = format!(
            "is {:?}, but at {covered:?} the {} machine(s) that are up draw {:?} when idle",
            offer.cap,
            offer.machines,
            problem.idle_power * f64::from(offer.machines),
        );
        let field = format!("power_caps/{}/power", index.unwrap_or_default());
        return Err(Fault::new(Subject::Problem, field, message).into());
    }
    Ok(())
}

pub fn no_plan(mut unplaced: Vec<Dropped>) -> Error {
    unplaced.sort_by_key(|dropped| dropped.job);
    Error::NoPlanFound(unplaced)
}
