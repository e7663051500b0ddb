//! Breadth-first labels. Layer 0 is idle time; a job is one layer above the lowest that holds
//! a machine at a moment when the job could use one more.

use super::budget::{Halt, StepBudget};
use super::job_set::{BLOCK, JobSet, bits};
use super::state::RunFlow;
use super::stretches::{Cover, Stretch, after, meets};
use crate::support::MaxTree;

pub struct Layer {
    /// By release.
    pub jobs: Vec<u32>,
    /// When the layer below holds a machine.
    pub below: Vec<Stretch>,
}

/// A search ends once it has met no short job for this many layers more than it took to meet the
/// last. The jobs found may use up the idle time, and then the long way need never be gone.
const FRUITLESS_LAYERS: usize = 64;

/// The layers from 1 up to that of a short job; none if no short job can reach idle time. If the
/// search runs out of jobs, all that it did not reach leave [`RunFlow::in_reach`].
pub fn search(flow: &mut RunFlow, budget: &mut StepBudget) -> Result<Vec<Layer>, Halt> {
    let holdings = &flow.holdings;
    budget.spend(flow.in_reach.blocks.len() + flow.idle.len())?;
    let sought = flow.short.and(&flow.in_reach).count();
    let mut unreached = Unreached {
        jobs: flow.in_reach.clone(),
        deadlines: flow.last_deadlines.clone(),
    };
    let mut cover = Cover::default();
    for run in &flow.idle {
        cover.add(run);
    }

    let mut layers = Vec::new();
    let (mut found, mut useful_layers) = (0, 0);
    while found < sought || sought == 0 {
        let below = std::mem::take(&mut cover).finish();
        let mut jobs = Vec::with_capacity(BLOCK);
        unreached.remove_with_gap_in(flow, &below, budget, |job| {
            jobs.push(job as u32);
            cover.add_all(holdings.runs(job));
            if flow.short.contains(job) {
                (found, useful_layers) = (found + 1, layers.len() + 1);
            }
        })?;
        if jobs.is_empty() {
            flow.in_reach = flow.in_reach.without(&unreached.jobs);
            break;
        }
        layers.push(Layer { jobs, below });
        if found > 0 && layers.len() > 2 * useful_layers + FRUITLESS_LAYERS {
            break;
        }
    }
    layers.truncate(useful_layers);
    Ok(layers)
}

/// The jobs without a label, under a tree that bounds each block's last deadline. Jobs are by
/// release, so a layer looks only at blocks with a job that is open at one of its moments.
struct Unreached {
    jobs: JobSet,
    deadlines: MaxTree,
}

impl Unreached {
    /// Reports those that may matter to a wave.
    fn remove_with_gap_in(
        &mut self,
        flow: &RunFlow,
        mut moments: &[Stretch],
        budget: &mut StepBudget,
        mut report: impl FnMut(usize),
    ) -> Result<(), Halt> {
        let holdings = &flow.holdings;
        let mut next = 0;
        while let Some(&(start, _)) = moments.first()
            && let Some(block) = self.deadlines.next_above(next, start)
        {
            self.remove_enclosed(flow, block, &mut moments);
            let (mut last_deadline, mut steps) = (MaxTree::ABSENT, BLOCK.min(flow.deadlines.len()));
            for job in self.jobs.in_block(block) {
                let deadline = flow.deadlines[job];
                if moments.first().is_some_and(|&(start, _)| start < deadline)
                    && meets(&mut moments, holdings.window(job).0, deadline)
                {
                    steps += holdings.run_count(job);
                    if holdings.gaps_in(job, moments).next().is_some() {
                        self.jobs.set(job, false);
                        report(job);
                        continue;
                    }
                }
                last_deadline = last_deadline.max(deadline);
            }
            budget.spend(steps)?;
            self.deadlines.set(block, last_deadline);
            next = block + 1;
        }
        Ok(())
    }

    /// A job with a gap, and with its whole window within one stretch, is reached. Unless it is
    /// short it leads nowhere new and no higher layer wants its time, so its runs need no look.
    /// On streams that is most jobs.
    fn remove_enclosed(&mut self, flow: &RunFlow, block: usize, moments: &mut &[Stretch]) {
        let first_release = flow.first_releases[block];
        *moments = after(moments, first_release);
        let served =
            self.jobs.blocks[block] & flow.with_gap.blocks[block] & !flow.short.blocks[block];
        if let Some(&(start, end)) = moments.first()
            && start <= first_release
            && served != 0
        {
            let deadlines = flow.deadlines.chunks(BLOCK).nth(block).unwrap_or_default();
            self.jobs.blocks[block] &= !(served & bits(deadlines, |&deadline| deadline <= end));
        }
    }
}
