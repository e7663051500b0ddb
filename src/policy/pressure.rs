//! How full the cluster is, and how much that holds the policy back.
//!
//! A plan sees only the jobs that are here. Those still to come need machines too, and the load
//! that is here is the only sign of how many. The constants were chosen by replaying three windows
//! of the KTH log at two loads. Higher ones give less saving and shorter waits.

use super::{DAY, Queue, Time};

/// Prices repeat daily, so a day is as far as jobs usually move.
const OUTLOOK: Time = DAY;

/// What the time of a machine is worth to jobs still to come when the cluster is half full, as a
/// share of what a job adds to its draw.
const WORTH_TO_MARKED_JOBS: f64 = 0.2;
/// Unmarked jobs have accepted no delay, so every wait of theirs is a cost.
const WORTH_TO_UNMARKED_JOBS: f64 = 6.0;
/// The worth would grow without bound as the cluster fills. At this one, only a level that saves
/// much for little time is still taken.
const HIGHEST_WORTH: f64 = 2.0;

/// The share of its bill that a job must gain by waiting, on an empty cluster and on a full one.
const LEAST_GAIN_WHEN_EMPTY: f64 = 0.02;
const LEAST_GAIN_WHEN_FULL: f64 = 0.8;

/// The share of a job's slack that a new plan leaves unused on a full cluster.
const RESERVE_WHEN_FULL: f64 = 0.4;

pub(super) struct Pressure {
    now: Time,
    /// The machine time within the outlook.
    capacity: f64,
    /// How much of it the jobs and outages claim, and how much of that is for unmarked jobs.
    claimed: f64,
    unmarked: f64,
}

impl Pressure {
    pub fn of(queue: &Queue) -> Self {
        let mut pressure = Self {
            now: queue.now,
            capacity: queue.machines.max(1) as f64 * OUTLOOK as f64,
            claimed: 0.0,
            unmarked: 0.0,
        };
        for job in &queue.running {
            pressure.claim(job.machines, job.start, job.end, job.is_marked);
        }
        for job in &queue.waiting {
            let end = job.own_limit.map(|limit| job.earliest + limit);
            pressure.claim(job.machines, job.earliest, end, job.mark.is_some());
        }
        for outage in &queue.outages {
            pressure.claimed += pressure.machine_time(outage.machines, outage.start, outage.end);
        }
        pressure
    }

    /// What a busy machine is charged on top of its draw, as a share of what a job adds to that.
    /// It grows as the waits in a queue do: with the load, divided by the room that is left.
    pub fn worth_of_time(&self) -> f64 {
        let unmarked = self.unmarked / self.claimed.max(1.0);
        let when_half_full =
            (1.0 - unmarked) * WORTH_TO_MARKED_JOBS + unmarked * WORTH_TO_UNMARKED_JOBS;
        let room = (self.capacity - self.claimed).max(1.0);
        (when_half_full * self.claimed / room).min(HIGHEST_WORTH)
    }

    /// The share of its bill that a job must gain by waiting. Machines that idle while it waits
    /// are lost to later jobs.
    pub fn least_gain(&self) -> f64 {
        let load = self.claimed / self.capacity;
        LEAST_GAIN_WHEN_EMPTY + (LEAST_GAIN_WHEN_FULL - LEAST_GAIN_WHEN_EMPTY) * load
    }

    /// The part of its `slack` that a job keeps for what other jobs may do to it.
    pub fn reserve(&self, machines: usize, earliest: Time, limit: Time, slack: Time) -> Time {
        let own = self.machine_time(machines, earliest, Some(earliest + limit));
        let load_of_others = ((self.claimed - own) / self.capacity).min(1.0);
        (RESERVE_WHEN_FULL * load_of_others * slack as f64) as Time
    }

    fn claim(&mut self, machines: usize, start: Time, end: Option<Time>, is_marked: bool) {
        let machine_time = self.machine_time(machines, start, end);
        self.claimed += machine_time;
        if !is_marked {
            self.unmarked += machine_time;
        }
    }

    fn machine_time(&self, machines: usize, start: Time, end: Option<Time>) -> f64 {
        let last = self.now + OUTLOOK;
        let length = end.unwrap_or(last).min(last) - start.max(self.now);
        machines as f64 * length.max(0) as f64
    }
}
