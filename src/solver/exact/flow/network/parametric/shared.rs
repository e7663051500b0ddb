//! One network that gives the cuts of all the parts in a chain.
//!
//! It keeps a forward run that stopped at a lower pace than the next part's, and a reverse run that
//! stopped at a higher one. Both go on at the part's own pace, in step. After the cut, the crowded
//! side wants lower paces and the other side higher ones; the run that suits the larger side is
//! kept, and the other, which has cost no more, is put back as it was.
//!
//! Jobs and slots that leave the chain stay in the network, since taking them out would lower
//! labels. With the demands they last had, they stay on their side of every later cut.

use std::sync::Arc;

use crate::Error;
use crate::solver::exact::flow::Ticks;
use crate::solver::exact::flow::network::graph::{Direction, Graph};
use crate::solver::exact::flow::network::push_relabel::PushRelabel;
use crate::solver::exact::part::Part;
use crate::solver::exact::ticks::Grid;
use crate::support::Meter;

#[derive(Clone)]
pub struct SharedNetwork {
    graph: Arc<Graph>,
    /// By node, its job or interval of the instance.
    names: Vec<u32>,
    /// By slot, whether dearer jobs than the chain's have taken all its machines.
    taken: Vec<bool>,
    pub forward: Option<Arc<PushRelabel>>,
    pub reverse: Option<Arc<PushRelabel>>,
}

/// How a job of a part stands in the network.
struct NetworkJob {
    node: usize,
    /// What it owns there, outside the part's slots.
    owned: Ticks,
    /// The demands that the two runs allow it, owned time included.
    least: Ticks,
    most: Ticks,
}

impl SharedNetwork {
    pub fn new(part: &Part, grid: &Grid, meter: &mut Meter) -> Result<Self, Error> {
        let jobs = part.jobs.iter().map(|job| job.index);
        Ok(Self {
            graph: Arc::new(Graph::new(&grid.flow, meter)?),
            names: jobs
                .chain(part.slots.iter().map(|slot| slot.interval))
                .collect(),
            taken: vec![false; part.slots.len()],
            forward: None,
            reverse: None,
        })
    }

    /// The crowded jobs of the chain's next part. `None` if they are none or all: then it fits.
    pub fn split(
        &mut self,
        part: &Part,
        grid: &mut Grid,
        meter: &mut Meter,
    ) -> Result<Option<Vec<bool>>, Error> {
        let members = self.members(part, grid);
        keep_between_runs(&members, grid);
        let (mut first, mut second) = self.race(&members, grid, meter)?;

        let cut = first.crowded(&self.graph, meter)?;
        let jobs = members.iter().zip(&grid.flow.jobs);
        let crowded: Vec<bool> = jobs
            .map(|(member, job)| cut[member.node] && job.amount > 0)
            .collect();
        let crowded_jobs = crowded.iter().filter(|&&job| job).count();
        if crowded_jobs == 0 || crowded_jobs == crowded.len() {
            return Ok(None);
        }
        let (jobs, intervals) = (self.graph.jobs(), &self.names[self.graph.jobs()..]);
        let slots = part
            .slots
            .iter()
            .map(|slot| position(intervals, slot.interval));
        let full: Vec<usize> = slots.filter(|slot| cut[jobs + slot]).collect();

        let most_are_crowded = 2 * (crowded_jobs + full.len()) > part.jobs.len() + part.slots.len();
        if most_are_crowded == (first.direction == Direction::Forward) {
            second.finish(&self.graph, meter)?;
            first = second;
        }
        if most_are_crowded {
            self.reverse = Some(Arc::new(first));
        } else {
            self.forward = Some(Arc::new(first));
            full.into_iter().for_each(|slot| self.taken[slot] = true);
        }
        Ok(Some(crowded))
    }

    fn members(&self, part: &Part, grid: &Grid) -> Vec<NetworkJob> {
        let problem = &self.graph.problem;
        let mut open_before = vec![0; problem.bounds.len()];
        for (slot, &taken) in self.taken.iter().enumerate() {
            open_before[slot + 1] =
                open_before[slot] + if taken { 0 } else { problem.length(slot) };
        }
        let members = part.jobs.iter().zip(&grid.flow.jobs).map(|(job, inner)| {
            let node = position(&self.names[..self.graph.jobs()], job.index);
            let outer = &problem.jobs[node];
            let open = open_before[outer.to as usize] - open_before[outer.from as usize];
            NetworkJob {
                node,
                owned: (open - (inner.deadline - inner.release)) * Ticks::from(outer.width),
                least: self.forward.as_ref().map_or(0, |run| run.demands[node]),
                most: (self.reverse.as_ref()).map_or(Ticks::MAX, |run| run.demands[node]),
            }
        });
        members.collect()
    }

    /// Takes both runs to the part's demands until one is finished, and returns that one first.
    fn race(
        &self,
        members: &[NetworkJob],
        grid: &Grid,
        meter: &mut Meter,
    ) -> Result<(PushRelabel, PushRelabel), Error> {
        let demands = members.iter().zip(&grid.flow.jobs);
        let demands =
            demands.map(|(member, job)| (member.node, member.most.min(member.owned + job.amount)));
        let mut resume = |own: &Option<Arc<PushRelabel>>, direction| {
            if let Some(run) = own {
                meter.spend(self.graph.arcs())?;
                let mut run = PushRelabel::clone(run);
                (demands.clone()).for_each(|(job, demand)| run.set_demand(job, demand));
                return Ok(run);
            }
            let other = self.forward.as_ref().or(self.reverse.as_ref());
            let mut all =
                other.map_or_else(|| vec![0; self.graph.jobs()], |run| run.demands.clone());
            demands.clone().for_each(|(job, demand)| all[job] = demand);
            PushRelabel::new(&self.graph, direction, all, meter)
        };
        let runs = [
            resume(&self.forward, Direction::Forward)?,
            resume(&self.reverse, Direction::Reverse)?,
        ];
        let [mut behind, mut ahead] = runs.map(|run| (run.work, run));
        while behind.1.step(&self.graph, meter)? {
            if behind.1.work - behind.0 > ahead.1.work - ahead.0 {
                std::mem::swap(&mut ahead, &mut behind);
            }
        }
        Ok((behind.1, ahead.1))
    }
}

fn position(sorted: &[u32], name: u32) -> usize {
    sorted.partition_point(|&other| other < name)
}

/// Exact demands would lie between those of the two runs; this puts back what rounding has moved
/// out. The total must stay within the supply, so ever larger shares of the demands then give way.
/// The forward run's demands fit, so that ends.
fn keep_between_runs(members: &[NetworkJob], grid: &mut Grid) {
    let least = |member: &NetworkJob| (member.least - member.owned).max(0);
    for (member, job) in members.iter().zip(&mut grid.flow.jobs) {
        job.amount = job
            .amount
            .min(member.most - member.owned)
            .max(least(member));
    }
    let mut excess = -grid.spare();
    for shift in (0..Ticks::BITS).step_by(4).rev() {
        for (member, job) in members.iter().zip(&mut grid.flow.jobs) {
            let share = ((member.owned + job.amount) >> shift).min(job.amount - least(member));
            let given = i128::from(share).min(excess.max(0));
            job.amount -= given as Ticks;
            excess -= given;
        }
    }
}
