//! Jobs that compete for the same slots, and the batches in which their claims are tried.

use super::claims::{Claims, Turn};
use super::network::Network;
use crate::Error;
use crate::solver::exact::flow::Ticks;
use crate::solver::exact::part::Part;
use crate::solver::exact::ticks::Grid;
use crate::support::Meter;

pub struct Group {
    pub part: Part,
    /// Its demands are what the jobs held when the last batch was chosen.
    pub grid: Grid,
    /// By job, its index in the network and the ticks it owns there outside the group's slots.
    nodes: Vec<(usize, Ticks)>,
    /// The claims to decide before the group is left, by turn; some may be decided by now.
    waiting: Vec<(Turn, usize)>,
    /// The most claims in [`Batch::hopeful`].
    most_hopeful: usize,
}

/// Claims as turn and job, which together fit the group's total time.
#[derive(Default)]
pub struct Batch {
    /// The next claims, none left out.
    pub sure: Vec<(Turn, usize)>,
    /// Later ones, chosen by passing over those that the total has no room for. That is the right
    /// choice only if the whole batch fits. Without them, claims that are by turns tiny and nearly
    /// filling would take a flow for each pair.
    pub hopeful: Vec<(Turn, usize)>,
}

impl Group {
    const FEW_HOPEFUL: usize = 4;

    /// For the claims before the turn `end`.
    pub fn new(part: Part, grid: Grid, end: Turn, network: &Network, claims: &Claims) -> Self {
        let mut node = 0;
        let nodes = part.jobs.iter().zip(&grid.flow.jobs).map(|(job, inner)| {
            while network.jobs[node].0 < job.index {
                node += 1;
            }
            let outer = &network.problem.jobs[node];
            let inside = (inner.deadline - inner.release) * Ticks::from(outer.width);
            (node, outer.room() - inside)
        });
        let turns = part.jobs.iter().map(|job| claims.of(job.index));
        let waiting = turns
            .zip(0..)
            .filter_map(|(claim, job)| Some((claim?.0, job)));
        let mut waiting: Vec<_> = waiting.filter(|&(turn, _)| turn < end).collect();
        waiting.sort_unstable_by_key(|&(turn, _)| turn);
        Self {
            nodes: nodes.collect(),
            part,
            grid,
            waiting,
            most_hopeful: Self::FEW_HOPEFUL,
        }
    }

    /// Decides the claims that need no flow, and adds a batch of the others to the demands of
    /// `network`, which must be what the jobs hold. No batch is left once `sure` is empty.
    pub fn next_batch(&mut self, network: &mut Network, claims: &mut Claims) -> Batch {
        for (job, &(node, owned)) in self.grid.flow.jobs.iter_mut().zip(&self.nodes) {
            job.amount = (network.problem.jobs[node].amount - owned).clamp(0, job.room());
        }
        let (jobs, spare) = (&self.part.jobs, self.grid.spare());
        self.waiting
            .retain(|&(_, job)| claims.of(jobs[job].index).is_some());

        let mut batch = Batch::default();
        let (mut left, mut any_passed_over) = (spare, false);
        for &(turn, job) in &self.waiting {
            let Some((_, time)) = claims.of(jobs[job].index) else {
                continue;
            };
            let ((node, owned), held) = (self.nodes[job], &self.grid.flow.jobs[job]);
            let wanted = network.demand(node, time);
            let extra = i128::from(wanted - owned) - i128::from(held.amount);
            if extra <= 0 {
                claims.decide(turn, true);
            } else if extra > spare || wanted - owned > held.room() {
                claims.decide(turn, false);
            } else if extra > left {
                any_passed_over = true;
            } else if batch.hopeful.len() < self.most_hopeful {
                left -= extra;
                network.problem.jobs[node].amount = wanted;
                let list = if any_passed_over {
                    &mut batch.hopeful
                } else {
                    &mut batch.sure
                };
                list.push((turn, job));
            } else {
                break;
            }
        }
        batch
    }

    /// By job, whether the demands of `network` leave it crowded; `None` if they fit the group.
    pub fn crowded(
        &self,
        network: &mut Network,
        meter: &mut Meter,
    ) -> Result<Option<Vec<bool>>, Error> {
        let Some(cut) = network.flows.crowded(&network.problem, meter)? else {
            return Ok(None);
        };
        let nodes = self.nodes.iter();
        let crowded =
            nodes.map(|&(node, owned)| cut[node] && network.problem.jobs[node].amount > owned);
        let crowded: Vec<bool> = crowded.collect();
        // If all are in the minimum cut, no subset is worse off than the total, which fits.
        Ok(crowded.contains(&false).then_some(crowded))
    }

    /// Doubles the hope after a batch that fits and halves it otherwise, so that a later claim that
    /// spoils batches does so only a logarithm of times.
    pub fn note_outcome(&mut self, all_fit: bool) {
        let most = self.most_hopeful;
        self.most_hopeful = if all_fit {
            (2 * most).min(self.waiting.len())
        } else {
            most / 2
        }
        .max(1);
    }
}
