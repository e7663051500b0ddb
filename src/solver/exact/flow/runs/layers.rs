//! Breadth-first labels. Layer 0 is idle time; a job is one layer above the lowest that holds
//! a machine at a moment when the job could use one more.

use super::budget::{Budget, Halt};
use super::holdings::Holdings;
use super::job_set::{BLOCK, JobSet};
use super::state::RunFlow;
use super::stretches::{Cover, Stretch, after, meets};
use crate::support::MaxTree;

pub struct Layer {
    /// By release.
    pub jobs: Vec<u32>,
    /// When the layer below holds a machine.
    pub below: Vec<Stretch>,
}

/// The layers from 1 up to that of the last short job that can reach idle time. If some cannot,
/// all jobs that cannot leave [`RunFlow::in_reach`].
pub fn search(flow: &mut RunFlow, budget: &mut Budget) -> Result<Vec<Layer>, Halt> {
    let holdings = &flow.holdings;
    budget.spend(flow.in_reach.blocks.len() + flow.idle.len())?;
    let sought = flow.short.and(&flow.in_reach).count();
    let mut unreached = Unreached {
        jobs: flow.in_reach.clone(),
        deadlines: flow.last_deadlines.clone(),
    };
    let mut cover = Cover::default();
    flow.idle.iter().for_each(|run| cover.add(run));

    let mut layers = Vec::new();
    let (mut found, mut useful_layers) = (0, 0);
    while found < sought || sought == 0 {
        let below = std::mem::take(&mut cover).finish();
        let mut jobs = Vec::with_capacity(BLOCK);
        unreached.remove_with_gap_in(holdings, &below, budget, |job| {
            jobs.push(job as u32);
            holdings.runs(job).iter().for_each(|run| cover.add(run));
            if flow.short.contains(job) {
                (found, useful_layers) = (found + 1, layers.len() + 1);
            }
        })?;
        if jobs.is_empty() {
            flow.in_reach = flow.in_reach.without(&unreached.jobs);
            break;
        }
        layers.push(Layer { jobs, below });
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
    fn remove_with_gap_in(
        &mut self,
        holdings: &Holdings,
        mut moments: &[Stretch],
        budget: &mut Budget,
        mut report: impl FnMut(usize),
    ) -> Result<(), Halt> {
        let mut next = 0;
        while let Some(&(start, _)) = moments.first()
            && let Some(block) = self.deadlines.next_above(next, start)
        {
            let (mut last_deadline, mut steps) = (MaxTree::ABSENT, 1);
            moments = after(moments, holdings.window(block * BLOCK).0);
            for job in self.jobs.in_block(block) {
                let (release, deadline) = holdings.window(job);
                steps += 1 + holdings.run_count(job);
                let is_open = meets(&mut moments, release, deadline);
                if is_open && holdings.gaps_in(job, moments).next().is_some() {
                    self.jobs.set(job, false);
                    report(job);
                } else {
                    last_deadline = last_deadline.max(deadline);
                }
            }
            budget.spend(steps)?;
            self.deadlines.set(block, last_deadline);
            next = block + 1;
        }
        Ok(())
    }
}
