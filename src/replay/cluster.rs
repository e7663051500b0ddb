//! The simulated cluster: jobs arrive, wait, run and end. A [`Manager`] says when they start.
//!
//! It holds only the jobs that wait or run, and hands out each job's [`Outcome`] once it is known.

use std::collections::{BTreeMap, VecDeque};

use super::Scenario;
use super::idle::{IdleMachines, Suspension};
use super::meter::Amount;
use super::workload::ReplayedJob;
use crate::policy::{Backstop, Plan, Time};

/// Whoever starts the jobs of a cluster.
pub(super) trait Manager {
    /// When it next wants to act, even if no job arrives or ends by then.
    fn next_turn(&self, cluster: &Cluster) -> Option<Time>;

    /// Acts at [`Cluster::now`]. The error is a sentence for the operator.
    fn act(&mut self, cluster: &mut Cluster) -> Result<(), String>;
}

pub(super) struct Cluster<'a> {
    pub scenario: &'a Scenario,
    /// What the owners of marked jobs accept.
    pub delay: Time,
    pub now: Time,
    /// In the order of submission.
    pub waiting: Vec<Waiting>,
    /// By the time at which they will end, which no manager may look at, and then by position.
    running: BTreeMap<(Time, usize), Running>,
    pub idle: IdleMachines<'a>,
    /// Whether a job arrived or ended at `now`.
    pub has_news: bool,
    pub peak_power: f64,
    /// Of the machines of the running jobs.
    busy_power: f64,
    /// The position of the next job to arrive.
    arrived: usize,
    outcomes: VecDeque<Outcome>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Waiting {
    /// In [`Scenario::jobs`].
    pub position: usize,
    pub job: ReplayedJob,
    /// The job is removed once its limit no longer ends by then.
    pub deadline: Option<Time>,
    /// Whether a manager may still plan it.
    pub is_marked: bool,
    /// Whether a pass of the policy has seen it.
    pub was_seen: bool,
    pub was_deferred: bool,
    pub plan: Option<Plan>,
    pub backstop: Option<Backstop>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Running {
    pub job: ReplayedJob,
    /// When its machines were up.
    pub start: Time,
    pub level: usize,
    /// When its time limit ends.
    pub limit_end: Time,
}

/// What became of a job.
#[derive(Debug, Clone, Copy)]
pub(super) struct Outcome {
    pub position: usize,
    /// `None` if the job was removed at its deadline.
    pub run: Option<Run>,
    pub was_deferred: bool,
    /// What its machines saved by sleeping, since their last job.
    pub slept: Amount,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Run {
    pub start: Time,
    pub end: Time,
    pub level: usize,
}

impl Waiting {
    pub fn level(&self) -> usize {
        self.plan.map_or(0, |plan| plan.level)
    }
}

impl<'a> Cluster<'a> {
    pub fn new(scenario: &'a Scenario, delay: Time, suspension: Option<Suspension>) -> Self {
        let now = scenario.first_submit();
        let mut idle = IdleMachines::new(&scenario.meter, scenario.site.idle_power, suspension);
        idle.add(scenario.machines, now);
        Self {
            scenario,
            delay,
            now,
            waiting: Vec::new(),
            running: BTreeMap::new(),
            idle,
            has_news: false,
            peak_power: 0.0,
            busy_power: 0.0,
            arrived: 0,
            outcomes: VecDeque::new(),
        }
    }

    /// Runs until one more job's outcome is known. After the last, the cluster runs empty.
    pub fn next_outcome(&mut self, manager: &mut dyn Manager) -> Result<Option<Outcome>, String> {
        while self.outcomes.is_empty() {
            let arrival = self.scenario.jobs.get(self.arrived).map(|job| job.submit);
            let end = self.running.first_key_value().map(|(&(end, _), _)| end);
            let turn = manager.next_turn(self);
            let Some(now) = [arrival, end, turn].into_iter().flatten().min() else {
                break;
            };
            self.advance_to(now);
            manager.act(self)?;
            self.peak_power = self.peak_power.max(self.busy_power + self.idle.draw(now));
        }
        Ok(self.outcomes.pop_front())
    }

    /// In the order in which their limits end.
    pub fn running(&self) -> Vec<Running> {
        let mut running: Vec<_> = self.running.iter().collect();
        running.sort_by_key(|&(&(_, position), job)| (job.limit_end, position));
        running.into_iter().map(|(_, &job)| job).collect()
    }

    /// The time limit that the scheduler sees.
    pub fn limit(&self, waiting: &Waiting) -> Time {
        self.scenario.site.levels[waiting.level()].limit(waiting.job.limit)
    }

    /// Starts the jobs at these places in [`Self::waiting`]. There must be machines for them all.
    pub fn start(&mut self, mut places: Vec<usize>) {
        places.sort_unstable();
        for &place in &places {
            self.start_one(self.waiting[place]);
        }
        for &place in places.iter().rev() {
            self.waiting.remove(place);
        }
    }

    fn start_one(&mut self, waiting: Waiting) {
        let (job, level) = (waiting.job, &self.scenario.site.levels[waiting.level()]);
        let wakening = self.idle.take(job.machines, self.now);
        let run = Run {
            start: wakening.ready,
            end: wakening.ready + level.run_time(job.run_time),
            level: waiting.level(),
        };
        let running = Running {
            job,
            start: run.start,
            level: run.level,
            limit_end: run.start + self.limit(&waiting),
        };
        self.running.insert((run.end, waiting.position), running);
        self.busy_power += job.machines as f64 * level.power;
        self.outcomes.push_back(Outcome {
            position: waiting.position,
            run: Some(run),
            was_deferred: waiting.was_deferred,
            slept: wakening.saved,
        });
    }

    /// Removes the jobs whose limits no longer end by their deadlines, as Slurm does.
    pub fn remove_overdue(&mut self) {
        for waiting in std::mem::take(&mut self.waiting) {
            let end = self.now + self.limit(&waiting);
            if waiting.deadline.is_some_and(|deadline| end > deadline) {
                self.outcomes.push_back(Outcome {
                    position: waiting.position,
                    run: None,
                    was_deferred: waiting.was_deferred,
                    slept: Amount::default(),
                });
            } else {
                self.waiting.push(waiting);
            }
        }
    }

    fn advance_to(&mut self, now: Time) {
        (self.now, self.has_news) = (now, false);
        while let Some(first) = self.running.first_entry()
            && first.key().0 <= now
        {
            let Running { job, level, .. } = first.remove();
            self.idle.add(job.machines, now);
            self.busy_power -= job.machines as f64 * self.scenario.site.levels[level].power;
            self.has_news = true;
        }
        while let Some(&job) = self.scenario.jobs.get(self.arrived)
            && job.submit <= now
        {
            let has_deadline = job.is_marked && self.scenario.has_deadlines;
            self.waiting.push(Waiting {
                position: self.arrived,
                job,
                deadline: has_deadline.then_some(job.submit + self.delay + job.limit),
                is_marked: job.is_marked,
                was_seen: false,
                was_deferred: false,
                plan: None,
                backstop: None,
            });
            self.arrived += 1;
            self.has_news = true;
        }
    }
}
