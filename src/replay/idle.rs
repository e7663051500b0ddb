//! The machines that run no job, and what they save by sleeping.
//!
//! A machine that has been idle for a while goes to sleep, as under Slurm's `SuspendTime`. A job
//! takes the machines that were busy last, and waits for any of them that must boot.

use super::meter::{Amount, Meter};
use crate::Sleep;
use crate::policy::Time;

/// When and how the scheduler puts idle machines to sleep.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Suspension {
    pub sleep: Sleep,
    pub after: Time,
}

pub(super) struct IdleMachines<'a> {
    meter: &'a Meter,
    power: f64,
    suspension: Option<Suspension>,
    /// The group that has been idle longest comes first.
    groups: Vec<Group>,
    count: usize,
}

#[derive(Clone, Copy)]
struct Group {
    since: Time,
    machines: usize,
}

/// What it took to get a job its machines.
pub(super) struct Wakening {
    /// When all of them are up.
    pub ready: Time,
    /// What they saved by their sleep, against idling.
    pub saved: Amount,
}

impl<'a> IdleMachines<'a> {
    pub fn new(meter: &'a Meter, power: f64, suspension: Option<Suspension>) -> Self {
        Self {
            meter,
            power,
            suspension,
            groups: Vec::new(),
            count: 0,
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn add(&mut self, machines: usize, since: Time) {
        self.groups.push(Group { since, machines });
        self.count += machines;
    }

    /// There must be that many.
    pub fn take(&mut self, mut machines: usize, now: Time) -> Wakening {
        let (mut ready, mut saved) = (now, Amount::default());
        self.count -= machines;
        while machines > 0
            && let Some(mut group) = self.groups.pop()
        {
            if group.machines > machines {
                let rest = group.machines - machines;
                self.groups.push(Group {
                    machines: rest,
                    ..group
                });
                group.machines = machines;
            }
            machines -= group.machines;
            if let Some((sleep, bedtime)) = self.sleep_of(group, now) {
                let (down, up) = (sleep.down.unwrap_or_default(), sleep.up.unwrap_or_default());
                let shortest = down.time.max(sleep.least_time - up.time);
                let boot = (now as f64).max(bedtime + shortest);
                saved += self.saved_until(group, sleep, bedtime, boot);
                saved += self.saved_at(group, up.power, boot, boot + up.time);
                ready = ready.max((boot + up.time).ceil() as Time);
            }
        }
        Wakening { ready, saved }
    }

    /// What the machines that are still idle have saved by `now`.
    pub fn saved_by(&self, now: Time) -> Amount {
        let mut saved = Amount::default();
        for &group in &self.groups {
            if let Some((sleep, bedtime)) = self.sleep_of(group, now) {
                saved += self.saved_until(group, sleep, bedtime, now as f64);
            }
        }
        saved
    }

    fn asleep(&self, now: Time) -> usize {
        let groups = self.groups.iter();
        let sleeping = groups.take_while(|&&group| self.sleep_of(group, now).is_some());
        sleeping.map(|group| group.machines).sum()
    }

    /// Of them all.
    pub fn draw(&self, now: Time) -> f64 {
        let spared = match self.suspension {
            Some(suspension) => self.power - suspension.sleep.power,
            None => 0.0,
        };
        self.count as f64 * self.power - self.asleep(now) as f64 * spared
    }

    /// How the group sleeps and since when, if it does so at `now`.
    fn sleep_of(&self, group: Group, now: Time) -> Option<(Sleep, f64)> {
        let Suspension { sleep, after } = self.suspension?;
        let bedtime = group.since + after;
        (bedtime < now).then_some((sleep, bedtime as f64))
    }

    /// By going down at `bedtime` and sleeping until `end`.
    fn saved_until(&self, group: Group, sleep: Sleep, bedtime: f64, end: f64) -> Amount {
        let down = sleep.down.unwrap_or_default();
        let asleep = end.min(bedtime + down.time);
        self.saved_at(group, down.power, bedtime, asleep)
            + self.saved_at(group, sleep.power, asleep, end)
    }

    fn saved_at(&self, group: Group, power: f64, start: f64, end: f64) -> Amount {
        self.meter.between(start, end) * (group.machines as f64 * (self.power - power))
    }
}
