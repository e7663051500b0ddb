//! Grants claims to more machine time one by one, in a given order, each if it fits beside those
//! granted before. Dropping jobs and rounding to one level are both this.
//!
//! A flow for each claim would be far too slow, so claims are tried in batches. Those of jobs that
//! the flow does not find crowded fit whatever becomes of the others. Each crowded [`group`] is
//! then worked off alone: the time it has left refuses the claims that exceed it, and bounds its
//! next batch. So a claim is only ever refused for the sake of earlier ones.

mod claims;
mod group;
mod network;
#[cfg(test)]
mod tests;

use crate::Error;
use crate::solver::exact::engine::Method;
use crate::solver::exact::part::{Part, Pieces};
use crate::solver::exact::ticks::Grid;
use crate::support::Meter;
pub use claims::Claim;
use claims::{Claims, Turn};
use group::Group;
use network::Network;

pub struct Admitted {
    /// By claim.
    pub granted: Vec<bool>,
    pub takeovers: usize,
}

enum Pending {
    /// A part whose claims before a turn are to be decided.
    New(Part, Turn),
    Group(Box<Group>),
    /// The groups of the last network are all done.
    NetworkEnd,
}

struct Admission<'a> {
    claims: Claims<'a>,
    method: &'a Method,
    stack: Vec<Pending>,
    /// The last is that of the group in hand.
    networks: Vec<Network>,
    takeovers: usize,
}

/// `times` holds what each job of `part` has, which must fit, and is raised by the granted claims.
/// A job makes at most one claim. The part need not be shrunk.
pub fn admit(
    part: &Part,
    times: &mut [f64],
    claims: &[Claim],
    method: &Method,
    meter: &mut Meter,
) -> Result<Admitted, Error> {
    let mut admission = Admission {
        claims: Claims::new(part, times, claims),
        method,
        stack: Vec::new(),
        networks: Vec::new(),
        takeovers: 0,
    };
    admission.enter(renumbered(part).shrink(|_| true, |_| {}, meter)?, Turn::MAX);
    while let Some(pending) = admission.stack.pop() {
        match pending {
            Pending::New(part, end) => admission.open(part, end),
            Pending::Group(group) => admission.try_batch(group, meter)?,
            Pending::NetworkEnd => {
                let network = admission.networks.pop();
                admission.takeovers +=
                    usize::from(network.is_some_and(|last| last.flows.taken_over));
            }
        }
    }
    Ok(Admitted {
        granted: admission.claims.granted,
        takeovers: admission.takeovers,
    })
}

/// The part as if it were a whole instance, with one curve since costs do not matter here.
fn renumbered(part: &Part) -> Part {
    let mut whole = Part {
        jobs: part.jobs.clone(),
        slots: part.slots.clone(),
        curves: vec![0],
    };
    for (job, index) in whole.jobs.iter_mut().zip(0..) {
        (job.index, job.curve) = (index, 0);
    }
    for (slot, interval) in whole.slots.iter_mut().zip(0..) {
        slot.interval = interval;
    }
    whole
}

impl Admission<'_> {
    fn enter(&mut self, pieces: Pieces, end: Turn) {
        for job in pieces.loners {
            if let Some((turn, time)) = self.claims.of(job.index).filter(|&(turn, _)| turn < end) {
                self.claims.decide(turn, time <= job.owned);
            }
        }
        let parts = pieces.parts.into_iter();
        self.stack.extend(parts.map(|part| Pending::New(part, end)));
    }

    fn open(&mut self, part: Part, end: Turn) {
        let grid = Grid::new(&part);
        let outer = self.networks.last();
        if !outer.is_some_and(|outer| outer.suits(&grid)) {
            let method = outer.map_or(self.method, |outer| &outer.flows.method);
            self.networks
                .push(Network::new(&part, &grid, method.clone()));
            self.stack.push(Pending::NetworkEnd);
        }
        let network = &self.networks[self.networks.len() - 1];
        let group = Group::new(part, grid, end, network, &self.claims);
        self.stack.push(Pending::Group(Box::new(group)));
    }

    fn try_batch(&mut self, mut group: Box<Group>, meter: &mut Meter) -> Result<(), Error> {
        let last = self.networks.len() - 1;
        let (network, claims) = (&mut self.networks[last], &mut self.claims);
        meter.spend(network.problem.jobs.len())?;
        network.demand_what_is_held(claims);
        let batch = group.next_batch(network, claims);
        let Some(&(last_sure, _)) = batch.sure.last() else {
            return claims.refuse_beyond(&group.part, &group.grid, meter);
        };

        let crowded = group.crowded(network, meter)?;
        let is_crowded = |job: usize| crowded.as_ref().is_some_and(|crowded| crowded[job]);
        let all_fit = !batch
            .sure
            .iter()
            .chain(&batch.hopeful)
            .any(|&(_, job)| is_crowded(job));
        group.note_outcome(all_fit);
        let hopeful = if all_fit { &batch.hopeful[..] } else { &[] };
        for &(turn, job) in batch.sure.iter().chain(hopeful) {
            if !is_crowded(job) {
                claims.decide(turn, true);
            }
        }
        let mut pieces = Pieces::default();
        if !all_fit {
            // The group keeps the machines that shrinking takes from its slots.
            let slots = group.part.slots.clone();
            pieces = group.part.shrink(is_crowded, |_| {}, meter)?;
            group.part.slots = slots;
        }
        self.stack.push(Pending::Group(group));
        self.enter(pieces, last_sure + 1);
        Ok(())
    }
}
