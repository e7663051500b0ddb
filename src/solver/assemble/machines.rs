//! Gives each stint a machine, in one pass through time.
//!
//! There are never more stints than machines up, so a free one can always be found. A job goes
//! back to the machine it left if that is free, and others take such a machine last.

use super::check_segments;
use super::stints::Stint;
use crate::solver::outages::{self, Switch};
use crate::solver::support::{Meter, RankSet, Sum, from_sort_key, parallel};
use crate::{Error, Options, Problem, Segment, Summary};

pub struct Roster {
    pub machines: Vec<Vec<Segment>>,
    /// The figures that follow from the segments alone.
    pub summary: Summary,
}

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Lane {
    /// Where it ran last.
    machine: u32,
    /// Stints that have not begun.
    to_come: u32,
}

struct Floor<'a> {
    stints: &'a [Stint],
    lanes: Vec<Lane>,
    /// By machine, the stint it runs.
    running: Vec<u32>,
    /// Free machines that no job is due to come back to, and those that one is.
    unclaimed: RankSet,
    claimed: RankSet,
    /// What the running stints draw.
    busy_power: Sum,
    idle_power: f64,
    idle_machines: i64,
    roster: Roster,
}

pub fn assign(
    problem: &Problem,
    stints: &[Stint],
    lanes: usize,
    options: &Options,
) -> Result<Roster, Error> {
    let by = |time: fn(&Stint) -> f64| {
        parallel::order_by(stints.iter().map(time))
            .into_iter()
            .peekable()
    };
    let (mut starts, mut ends) = parallel::join(
        stints.len(),
        || by(|stint| stint.start),
        || by(|stint| stint.end),
    );
    let mut outages = outages::switches(problem).into_iter().peekable();

    let (first_release, last_deadline) = problem.horizon();
    let mut floor = Floor::new(problem, stints, lanes);
    let mut meter = Meter::new(&options.stop);
    let mut arrivals = Vec::new();
    let mut previous = f64::NEG_INFINITY;
    loop {
        let next = [
            starts.peek().map(|next| next.0),
            ends.peek().map(|next| next.0),
            outages.peek().map(|next| next.at),
        ];
        let key = next.into_iter().flatten().min();
        let now = key.map_or(f64::INFINITY, from_sort_key);
        if previous.max(first_release) < now.min(last_deadline) {
            floor.note_power();
        }
        let Some(key) = key else {
            return Ok(floor.roster);
        };
        previous = now;
        while let Some((_, stint)) = ends.next_if(|next| next.0 == key) {
            floor.leave(
                floor.lanes[stints[stint as usize].lane as usize].machine,
                now,
            );
        }
        while let Some(switch) = outages.next_if(|next| next.at == key) {
            meter.spend(switch.machines.len())?;
            floor.switch(switch, now, &mut arrivals);
        }
        while let Some((_, stint)) = starts.next_if(|next| next.0 == key) {
            floor.lanes[stints[stint as usize].lane as usize].to_come -= 1;
            arrivals.push(stint);
        }
        meter.spend(1 + arrivals.len())?;
        floor.seat(&mut arrivals, now);
        check_segments(floor.roster.summary.segments, options)?;
    }
}

impl<'a> Floor<'a> {
    fn new(problem: &Problem, stints: &'a [Stint], lanes: usize) -> Self {
        let count = problem.machine_count();
        let mut lanes = vec![
            Lane {
                machine: NONE,
                to_come: 0
            };
            lanes
        ];
        stints
            .iter()
            .for_each(|stint| lanes[stint.lane as usize].to_come += 1);
        let mut unclaimed = RankSet::new(count);
        (0..count).for_each(|machine| unclaimed.set(machine, true));
        Self {
            stints,
            lanes,
            running: vec![NONE; count],
            unclaimed,
            claimed: RankSet::new(count),
            busy_power: Sum::default(),
            idle_power: problem.idle_power,
            idle_machines: count as i64,
            roster: Roster {
                machines: (0..count)
                    .map(|_| Vec::with_capacity(stints.len() / count))
                    .collect(),
                summary: Summary::default(),
            },
        }
    }

    fn note_power(&mut self) {
        let power = self.busy_power.value() + self.idle_power * self.idle_machines as f64;
        self.roster.summary.peak_power = self.roster.summary.peak_power.max(power);
    }

    /// Takes machines down or brings them up. Stints that were on them arrive anew.
    fn switch(&mut self, switch: Switch, now: f64, arrivals: &mut Vec<u32>) {
        self.idle_machines += switch.change();
        for machine in switch.machines {
            if self.running[machine as usize] != NONE {
                arrivals.push(self.running[machine as usize]);
                self.leave(machine, now);
            }
            self.claimed.set(machine as usize, false);
            self.unclaimed.set(machine as usize, !switch.goes_down);
        }
    }

    /// Seats first the stints that only change speed, then those that can go back, then the rest.
    fn seat(&mut self, arrivals: &mut Vec<u32>, now: f64) {
        if arrivals.len() > 1 {
            arrivals.sort_unstable_by_key(|&stint| match self.free_home(stint) {
                Some(machine) => (u8::from(!self.continues(machine, stint, now)), stint),
                None => (2, stint),
            });
            arrivals.retain(|&stint| {
                let home = self.free_home(stint);
                home.map(|machine| self.enter(machine, stint, now))
                    .is_none()
            });
        }
        for stint in arrivals.drain(..) {
            let free = self.free_home(stint).or_else(|| self.unclaimed.first());
            let free = free.or_else(|| self.claimed.first());
            self.enter(
                free.expect("the flows fit the machines that are up"),
                stint,
                now,
            );
        }
    }

    fn free_home(&self, stint: u32) -> Option<usize> {
        let home = self.lanes[self.stints[stint as usize].lane as usize].machine;
        let is_free = |&home: &usize| self.claimed.contains(home) || self.unclaimed.contains(home);
        (home != NONE).then_some(home as usize).filter(is_free)
    }

    fn continues(&self, machine: usize, stint: u32, now: f64) -> bool {
        let job = self.stints[stint as usize].job as usize;
        (self.roster.machines[machine].last())
            .is_some_and(|last| last.end == now && last.job == job)
    }

    fn enter(&mut self, machine: usize, index: u32, now: f64) {
        let stint = &self.stints[index as usize];
        let continues = self.continues(machine, index, now);
        let home = std::mem::replace(&mut self.lanes[stint.lane as usize].machine, machine as u32);
        let summary = &mut self.roster.summary;
        if home != NONE && !continues {
            summary.preemptions += 1;
            summary.migrations += usize::from(home != machine as u32);
        }
        summary.peak_speed = summary.peak_speed.max(stint.speed);
        match self.roster.machines[machine].last_mut() {
            Some(last) if continues && last.speed == stint.speed => last.end = stint.end,
            _ => {
                summary.segments += 1;
                let segment = Segment::new(stint.job as usize, now, stint.end, stint.speed);
                self.roster.machines[machine].push(segment);
            }
        }
        self.running[machine] = index;
        self.claimed.set(machine, false);
        self.unclaimed.set(machine, false);
        self.busy_power.add(stint.power);
        self.idle_machines -= 1;
    }

    fn leave(&mut self, machine: u32, now: f64) {
        let machine = machine as usize;
        let stint = &self.stints[std::mem::replace(&mut self.running[machine], NONE) as usize];
        if now < stint.end
            && let Some(segment) = self.roster.machines[machine].last_mut()
        {
            segment.end = now;
        }
        if self.lanes[stint.lane as usize].to_come > 0 {
            self.claimed.set(machine, true);
        } else {
            self.unclaimed.set(machine, true);
        }
        self.busy_power.add(-stint.power);
        self.idle_machines += 1;
    }
}
