//! A scheduler like Slurm's: first come, first served, with conservative backfilling.
//!
//! Whenever something happens it gives each job in line the first place that the jobs before it
//! leave, going by time limits, and starts those whose place is now. Jobs with backstops go first.

use super::cluster::{Cluster, Manager, Waiting};
use crate::policy::{Room, Time};

/// Like Slurm with its default `bf_max_job_test`, the scheduler looks no further down the line.
const MOST_JOBS_TESTED: usize = 500;

pub(super) struct Backfill {
    /// Whether a marked job stays out of the line until a pass of the policy has seen it.
    pub holds_marked_jobs: bool,
}

impl Manager for Backfill {
    fn next_turn(&self, cluster: &Cluster) -> Option<Time> {
        let times = cluster.waiting.iter().flat_map(|waiting| {
            let start = waiting.plan.map(|plan| plan.start);
            let reserved = waiting.backstop.map(|backstop| backstop.start);
            let freed = waiting.backstop.map(|backstop| backstop.end);
            [start, reserved, freed]
        });
        times.flatten().filter(|&time| time > cluster.now).min()
    }

    fn act(&mut self, cluster: &mut Cluster) -> Result<(), String> {
        if cluster.scenario.has_deadlines {
            cluster.remove_overdue();
        }
        let now = cluster.now;
        let mut has_backstops = false;
        for waiting in &mut cluster.waiting {
            waiting.backstop.take_if(|backstop| backstop.end <= now);
            has_backstops |= waiting.backstop.is_some();
        }
        if !has_backstops {
            self.start_the_head(cluster);
        }
        self.backfill(cluster);
        Ok(())
    }
}

impl Backfill {
    /// Without the policy.
    pub fn alone() -> Self {
        Self {
            holds_marked_jobs: false,
        }
    }

    /// Places in [`Cluster::waiting`], in the order of submission.
    fn line<'a>(&'a self, cluster: &'a Cluster) -> impl Iterator<Item = usize> + 'a {
        let is_in_line = |waiting: &Waiting| {
            let is_held = self.holds_marked_jobs && waiting.is_marked && !waiting.was_seen;
            !is_held && waiting.plan.is_none_or(|plan| plan.start <= cluster.now)
        };
        (0..cluster.waiting.len()).filter(move |&place| is_in_line(&cluster.waiting[place]))
    }

    /// While nothing is reserved, the first job in line only needs machines that are idle now.
    fn start_the_head(&self, cluster: &mut Cluster) {
        let (mut idle, mut starting) = (cluster.idle.count(), Vec::new());
        for place in self.line(cluster) {
            let machines = cluster.waiting[place].job.machines;
            if machines > idle {
                break;
            }
            idle -= machines;
            starting.push(place);
        }
        cluster.start(starting);
    }

    fn backfill(&self, cluster: &mut Cluster) {
        let mut line: Vec<usize> = self.line(cluster).collect();
        line.sort_by_key(|&place| cluster.waiting[place].backstop.is_none());
        line.truncate(MOST_JOBS_TESTED);
        // The jobs behind the last one that could start now change nothing.
        let could_start =
            |&place: &usize| cluster.waiting[place].job.machines <= cluster.idle.count();
        let Some(last) = line.iter().rposition(could_start) else {
            return;
        };
        let (mut room, mut starting) = (room(cluster), Vec::new());
        for &place in &line[..=last] {
            let waiting = &cluster.waiting[place];
            let (limit, machines) = (cluster.limit(waiting), waiting.job.machines);
            if room.line_up(cluster.now, limit, machines, waiting.backstop) == Some(cluster.now) {
                starting.push(place);
            }
        }
        cluster.start(starting);
    }
}

/// What the running jobs and the backstops leave.
pub(super) fn room(cluster: &Cluster) -> Room {
    let running = cluster.running();
    let ends = running.iter().map(|run| (run.limit_end, run.job.machines));
    let mut room = Room::new(cluster.now, cluster.scenario.machines, ends);
    for waiting in &cluster.waiting {
        if let Some(backstop) = waiting.backstop {
            room.take(backstop.start, backstop.end, waiting.job.machines);
        }
    }
    room
}
