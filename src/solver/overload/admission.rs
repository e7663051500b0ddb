//! Grants requests for more machine time one by one, in a given order, each if it fits beside
//! those granted before. Dropping jobs and rounding to one level are both this.
//!
//! A flow for each request would be far too slow, so requests are tried in batches. Those of
//! jobs that the flow does not find crowded fit whatever becomes of the others. Each crowded
//! group is then worked off alone: the time it has left refuses the requests that exceed it,
//! and bounds its next batch. So a request is only ever refused for the sake of earlier ones.

use crate::Error;
use crate::solver::exact::engine::Method;
use crate::solver::exact::flow::Outcome;
use crate::solver::exact::part::{Part, Pieces};
use crate::solver::exact::ticks::Grid;
use crate::solver::restate::instance::Instance;
use crate::solver::tolerance::NEGLIGIBLE;
use crate::support::{MaxTree, Meter};

#[derive(Debug, Clone, Copy)]
pub struct Request {
    pub job: usize,
    /// The machine time that the job would have in all.
    pub time: f64,
}

/// The requests of a part with a turn below `batch_end` are decided before the part is left.
struct Group {
    part: Part,
    batch_end: u32,
}

struct Admission<'a> {
    instance: &'a Instance,
    requests: &'a [Request],
    /// By job.
    times: &'a mut [f64],
    /// By job: the position of its request while that is undecided.
    turns: Vec<u32>,
    /// By job: the end of its window while its request is undecided.
    undecided: MaxTree,
    granted: Vec<bool>,
    groups: Vec<Group>,
}

const DECIDED: u32 = u32::MAX;

/// `times` holds what each job has, which must fit, and is raised by the granted requests.
/// A job makes at most one request. Returns whether each was granted.
pub fn admit(
    instance: &Instance,
    times: &mut [f64],
    requests: &[Request],
    method: &Method,
    meter: &mut Meter,
) -> Result<Vec<bool>, Error> {
    let mut turns = vec![DECIDED; times.len()];
    for (request, turn) in requests.iter().zip(0..) {
        turns[request.job] = turn;
    }
    let ends = (instance.jobs.iter().zip(&turns)).map(|(job, &turn)| {
        if turn == DECIDED {
            MaxTree::ABSENT
        } else {
            i64::from(job.to)
        }
    });
    let mut admission = Admission {
        instance,
        requests,
        times,
        undecided: MaxTree::new(ends),
        turns,
        granted: vec![false; requests.len()],
        groups: Vec::new(),
    };
    admission.enter(
        Part::whole(instance).shrink(|_| true, |_| {}, meter)?,
        DECIDED,
    );
    while let Some(group) = admission.groups.pop() {
        meter.spend(group.part.jobs.len())?;
        admission.try_batch(group, method, meter)?;
    }
    Ok(admission.granted)
}

impl Admission<'_> {
    fn enter(&mut self, pieces: Pieces, batch_end: u32) {
        for job in pieces.loners {
            let turn = self.turns[job.index as usize];
            if turn < batch_end {
                self.decide(turn, self.requests[turn as usize].time <= job.owned);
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
        self.turns[request.job] = DECIDED;
        self.undecided.set(request.job, MaxTree::ABSENT);
        self.granted[turn as usize] = granted;
        if granted {
            self.times[request.job] = request.time;
        }
    }

    fn try_batch(&mut self, group: Group, method: &Method, meter: &mut Meter) -> Result<(), Error> {
        let mut grid = Grid::new(&group.part);
        let batch = self.next_batch(&group, &mut grid);
        let Some(&(last_turn, _)) = batch.last() else {
            return self.refuse_later_requests(&group.part, &grid, meter);
        };
        let crowded = match method.clone().max_flow(&group.part, &grid, meter)?.outcome {
            Outcome::Fits(_) => vec![false; group.part.jobs.len()],
            Outcome::Crowded(crowded) => crowded,
        };
        let is_crowded = |job: usize| crowded[job] && grid.flow.jobs[job].amount > 0;
        let mut any_crowded = false;
        for &(turn, job) in &batch {
            if is_crowded(job) {
                any_crowded = true;
            } else {
                self.decide(turn, true);
            }
        }
        let pieces = any_crowded.then(|| group.part.clone().shrink(is_crowded, |_| {}, meter));
        self.groups.push(group);
        self.enter(pieces.transpose()?.unwrap_or_default(), last_turn + 1);
        Ok(())
    }

    /// Sets the demands to what the jobs have, plus as many next requests as the group's
    /// total time allows. Returns these as turn and job.
    fn next_batch(&mut self, group: &Group, grid: &mut Grid) -> Vec<(u32, usize)> {
        let jobs = &group.part.jobs;
        let mut waiting = Vec::new();
        for (index, job) in jobs.iter().enumerate() {
            let held = grid.ticks(self.times[job.index as usize] - job.owned);
            grid.flow.jobs[index].amount = held.min(grid.flow.jobs[index].room());
            let turn = self.turns[job.index as usize];
            if turn < group.batch_end {
                waiting.push((turn, index));
            }
        }
        waiting.sort_unstable();

        let spare = grid.spare();
        let mut left = spare;
        waiting.retain(|&(turn, index)| {
            let wanted = grid.ticks(self.requests[turn as usize].time - jobs[index].owned);
            let room = grid.flow.jobs[index].room();
            let demand = &mut grid.flow.jobs[index].amount;
            let extra = i128::from(wanted - *demand);
            if extra <= 0 || extra > spare || wanted > room {
                self.decide(turn, extra <= 0);
                return false;
            }
            left -= extra;
            if left >= 0 {
                *demand = wanted;
            }
            left >= 0
        });
        waiting
    }

    /// A finished group's slots are nearly full. Refuses every request, in the group or not,
    /// that needs more of them than is left. Otherwise each would take flows of its own to find
    /// the same group again, which made dropping up to a hundred times slower.
    fn refuse_later_requests(
        &mut self,
        part: &Part,
        grid: &Grid,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let [first, last] = [0, part.slots.len() - 1].map(|slot| part.slots[slot].interval);
        let spare = grid.spare().max(0) as f64 / grid.scale + NEGLIGIBLE * grid.time(grid.supply);
        let ticks_before = |interval: u32| {
            grid.flow.bounds[part.slots.partition_point(|slot| slot.interval < interval)]
        };
        let jobs = &self.instance.jobs;
        let mut next = 0;
        while let Some(index) = self.undecided.next_above(next, i64::from(first))
            && jobs[index].from <= last
        {
            meter.spend(1)?;
            let (job, turn) = (&jobs[index], self.turns[index]);
            let (release, deadline) = self.instance.window(job);
            let inside = grid.time(ticks_before(job.to) - ticks_before(job.from));
            let outside =
                f64::from(job.width) * ((deadline - release) * (1.0 + NEGLIGIBLE) - inside);
            if self.requests[turn as usize].time - self.times[index].max(outside) > spare {
                self.decide(turn, false);
            }
            next = index + 1;
        }
        Ok(())
    }
}
