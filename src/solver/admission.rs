//! Grants requests for more machine time one by one, in a given order, each if it fits beside
//! those granted before. Dropping jobs and rounding to one level are both this.
//!
//! A flow for each request would be far too slow, so requests are tried in batches. Those of
//! jobs that the flow does not find crowded fit whatever becomes of the others. Each crowded
//! group is then worked off alone: the time it has left refuses the requests that exceed it,
//! and bounds its next batch.

use super::engine::Method;
use super::flow::{Outcome, Ticks};
use super::instance::Instance;
use super::part::{Part, Pieces};
use super::support::Meter;
use super::ticks::Grid;
use crate::Error;

#[derive(Debug, Clone, Copy)]
pub struct Request {
    pub task: usize,
    /// The machine time that the task would have in all.
    pub time: f64,
}

/// The requests of a part with a turn below `batch_end` are decided before the part is left.
struct Group {
    part: Part,
    batch_end: u32,
}

struct Admission<'a> {
    requests: &'a [Request],
    /// By task.
    times: &'a mut [f64],
    /// By task: the position of its request while that is undecided.
    turns: Vec<u32>,
    granted: Vec<bool>,
    groups: Vec<Group>,
}

const DECIDED: u32 = u32::MAX;

/// `times` holds what each task has, which must fit, and is raised by the granted requests.
/// A task makes at most one request. Returns whether each was granted.
pub fn admit(
    instance: &Instance,
    times: &mut [f64],
    requests: &[Request],
    method: &Method,
    meter: &mut Meter,
) -> Result<Vec<bool>, Error> {
    let mut admission = Admission {
        requests,
        turns: vec![DECIDED; times.len()],
        times,
        granted: vec![false; requests.len()],
        groups: Vec::new(),
    };
    for (request, turn) in requests.iter().zip(0..) {
        admission.turns[request.task] = turn;
    }
    admission.enter(Part::whole(instance).shrink(|_| true, |_| {}), DECIDED);
    while let Some(group) = admission.groups.pop() {
        meter.spend(group.part.members.len())?;
        admission.try_batch(group, method, meter)?;
    }
    Ok(admission.granted)
}

impl Admission<'_> {
    fn enter(&mut self, pieces: Pieces, batch_end: u32) {
        for member in pieces.loners {
            let turn = self.turns[member.task as usize];
            if turn < batch_end {
                self.decide(turn, self.requests[turn as usize].time <= member.owned);
            }
        }
        let groups = pieces
            .parts
            .into_iter()
            .map(|part| Group { part, batch_end });
        self.groups.extend(groups);
    }

    fn decide(&mut self, turn: u32, granted: bool) {
        let request = self.requests[turn as usize];
        self.turns[request.task] = DECIDED;
        self.granted[turn as usize] = granted;
        if granted {
            self.times[request.task] = request.time;
        }
    }

    fn try_batch(&mut self, group: Group, method: &Method, meter: &mut Meter) -> Result<(), Error> {
        let mut grid = Grid::new(&group.part);
        let (batch, is_last) = self.next_batch(&group, &mut grid);
        let Some(&(last_turn, _)) = batch.last() else {
            return Ok(());
        };
        let crowded = match method.clone().max_flow(&group.part, &grid, meter)?.outcome {
            Outcome::Fits(_) => vec![false; group.part.members.len()],
            Outcome::Crowded(crowded) => crowded,
        };
        let is_crowded = |member: usize| crowded[member] && grid.flow.jobs[member].amount > 0;
        let mut any_crowded = false;
        for &(turn, member) in &batch {
            if is_crowded(member) {
                any_crowded = true;
            } else {
                self.decide(turn, true);
            }
        }
        let pieces = any_crowded.then(|| group.part.clone().shrink(is_crowded, |_| {}));
        if !is_last {
            self.groups.push(group);
        }
        self.enter(pieces.unwrap_or_default(), last_turn + 1);
        Ok(())
    }

    /// Sets the demands to what the members have, plus as many next requests as the group's
    /// total time allows. Returns these as turn and member, and whether none is left over.
    fn next_batch(&mut self, group: &Group, grid: &mut Grid) -> (Vec<(u32, usize)>, bool) {
        let members = &group.part.members;
        let mut spare = i128::from(grid.supply);
        let mut waiting = Vec::new();
        for (index, member) in members.iter().enumerate() {
            let held = grid.ticks(self.times[member.task as usize] - member.owned);
            let held = held.min(grid.flow.room(&grid.flow.jobs[index]));
            grid.flow.jobs[index].amount = held;
            spare -= i128::from(held);
            let turn = self.turns[member.task as usize];
            if turn < group.batch_end {
                waiting.push((turn, index));
            }
        }
        waiting.sort_unstable();

        let (mut left, mut is_last) = (spare, true);
        waiting.retain(|&(turn, index)| {
            let wanted: Ticks =
                grid.ticks(self.requests[turn as usize].time - members[index].owned);
            let room = grid.flow.room(&grid.flow.jobs[index]);
            let demand = &mut grid.flow.jobs[index].amount;
            let extra = i128::from(wanted - *demand);
            if extra <= 0 || extra > spare || wanted > room {
                self.decide(turn, extra <= 0);
                return false;
            }
            is_last &= extra <= left;
            if is_last {
                (*demand, left) = (wanted, left - extra);
            }
            is_last
        });
        (waiting, is_last)
    }
}
