//! The policy beside the scheduler, as `slackwatt slurm apply --every` runs it.

use super::Scenario;
use super::backfill::{Backfill, room};
use super::cluster::{Cluster, Manager, Running, Waiting};
use super::published::Published;
use crate::policy::{
    Backstop, Decision, InProcess, Mark, Plan, Queue, Reason, RunningJob, Search, Time, WaitingJob,
    decide,
};

pub(super) struct Beside<'a> {
    scheduler: Backfill,
    published: Published<'a>,
    next_pass: Time,
    last_search: Option<Search>,
}

impl<'a> Beside<'a> {
    pub fn new(scenario: &'a Scenario) -> Self {
        Self {
            scheduler: Backfill {
                holds_marked_jobs: true,
            },
            published: Published::new(scenario),
            next_pass: scenario.first_submit(),
            last_search: None,
        }
    }

    fn pass(&mut self, cluster: &mut Cluster) -> Result<(), String> {
        let (site, settings) = (self.published.at(cluster.now), &cluster.scenario.settings);
        let queue = queue(cluster, self.last_search);
        let decisions = decide(&queue, site, settings, &InProcess, &mut Vec::new())?;
        for (place, decision) in decisions.into_iter().enumerate() {
            match decision {
                Some(Decision::Planned { plan, backstop, .. }) => {
                    // The client stores nothing but the records of the jobs that it changes.
                    if cluster.waiting[place].plan != Some(plan) {
                        self.last_search = Some(Search::current(&queue, site));
                    }
                    set_plan(cluster, place, plan, backstop);
                }
                Some(Decision::Left(reason)) => leave(&mut cluster.waiting[place], reason),
                None => {}
            }
            cluster.waiting[place].was_seen = true;
        }
        Ok(())
    }
}

impl Manager for Beside<'_> {
    fn next_turn(&self, cluster: &Cluster) -> Option<Time> {
        let pass = has_marked_jobs(cluster).then_some(self.next_pass);
        [pass, self.scheduler.next_turn(cluster)]
            .into_iter()
            .flatten()
            .min()
    }

    fn act(&mut self, cluster: &mut Cluster) -> Result<(), String> {
        self.scheduler.act(cluster)?;
        if cluster.now >= self.next_pass && has_marked_jobs(cluster) {
            self.pass(cluster)?;
            self.next_pass = cluster.now + cluster.scenario.every;
            self.scheduler.act(cluster)?;
        }
        Ok(())
    }
}

fn has_marked_jobs(cluster: &Cluster) -> bool {
    cluster.waiting.iter().any(|waiting| waiting.is_marked)
}

/// What the scheduler shows of the cluster: time limits, and no run times.
fn queue(cluster: &Cluster, last_search: Option<Search>) -> Queue {
    let running = |running: Running| RunningJob {
        machines: running.job.machines,
        start: running.start,
        end: Some(running.limit_end),
        level: running.level,
        is_marked: running.job.is_marked,
    };
    let waiting = |waiting: &Waiting| WaitingJob {
        machines: waiting.job.machines,
        own_limit: Some(waiting.job.limit),
        earliest: cluster.now,
        deadline: waiting.deadline,
        backstop: waiting.backstop,
        mark: waiting.is_marked.then_some(Mark {
            since: waiting.job.submit,
            delay: waiting.deadline.is_none().then_some(cluster.delay),
            longest_limit: Some(Time::MAX),
            may_have_backstop: true,
            plan: waiting.plan,
        }),
        ..WaitingJob::default()
    };
    Queue {
        now: cluster.now,
        machines: cluster.scenario.machines,
        outages: Vec::new(),
        running: cluster.running().into_iter().map(running).collect(),
        waiting: cluster.waiting.iter().map(waiting).collect(),
        keeps_age: true,
        last_search,
    }
}

/// Like Slurm, the scheduler refuses a reservation that overlaps running jobs or other
/// reservations.
fn set_plan(cluster: &mut Cluster, place: usize, plan: Plan, backstop: Option<Backstop>) {
    let before = cluster.waiting[place];
    let is_refused = backstop.is_some_and(|wanted| {
        before.backstop != backstop
            && !room(cluster).fits(wanted.start, wanted.end, before.job.machines)
    });
    let waiting = &mut cluster.waiting[place];
    if !is_refused {
        (waiting.plan, waiting.backstop) = (Some(plan), backstop);
        waiting.was_deferred |= plan.start > cluster.now;
    } else if before.backstop.is_none() {
        leave(waiting, Reason::NoBackstop);
    }
}

fn leave(waiting: &mut Waiting, reason: Reason) {
    waiting.plan = None;
    waiting.is_marked = !reason.is_final();
}
