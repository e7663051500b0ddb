//! What is placed as one block: a job, or the tasks of a throttled array, which run in waves.

use std::collections::BTreeMap;

use super::fate::{Entry, Fate, Placement, Why};
use super::load::Load;
use super::model::{Level, Model};
use super::room::{Block, Room};
use super::window::{Window, whole_minutes};
use crate::slurm::Time;
use crate::slurm::pass::Pass;
use crate::slurm::read::Place;

/// The longest time limit that Slurm takes, in minutes.
const LONGEST_LIMIT: i64 = 365 * 24 * 60;

#[derive(Debug)]
pub(super) struct Unit<'a> {
    /// Positions of entries, which share its fate.
    pub members: Vec<usize>,
    pub machines: usize,
    /// The time limit at top speed.
    pub minutes: i64,
    pub waves: i64,
    pub window: Window,
    /// Those that it may run at, the top level first.
    pub levels: Vec<&'a Level>,
    pub fate: Fate,
    /// Whether this pass has placed it.
    pub is_new: bool,
}

/// The units of the entries that are open or planned, in the order of their ids.
pub(super) fn units<'a>(
    pass: &Pass,
    model: &'a Model,
    load: &Load,
    entries: &[Entry],
) -> Vec<Unit<'a>> {
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (position, Entry { job, fate, .. }) in entries.iter().enumerate() {
        if matches!(fate, Fate::Open | Fate::Planned(_)) {
            let alone = pass.throttle(job).is_none().then_some(&job.id);
            groups
                .entry((job.family, alone))
                .or_default()
                .push(position);
        }
    }
    let unit = |members: Vec<usize>| {
        let (first, all) = (&entries[members[0]], members.iter().map(|&at| &entries[at]));
        let jobs = all.clone().map(|entry| entry.job);
        let at_once = pass.throttle(first.job).unwrap_or(1).min(members.len());
        let minutes = jobs
            .clone()
            .filter_map(|job| job.own_limit())
            .fold(1, i64::max);
        let width = jobs.clone().map(|job| pass.partition.width(job)).max();
        let mut window = (all.clone()).fold(first.window, |both, entry| both.and(entry.window));
        window.earliest = (window.earliest).max(load.last_task_end(first.job).unwrap_or(0));
        let may_slow = jobs.clone().all(|job| job.place() != Some(Place::Comment));
        let longest = pass.partition.longest_limit.unwrap_or(LONGEST_LIMIT);
        let is_allowed = |level: &&Level| may_slow && whole_minutes(level.run(minutes)) <= longest;
        let lower = model.levels[1..].iter().filter(is_allowed);
        let is_agreed = all.clone().all(|entry| entry.fate == first.fate);
        Unit {
            machines: width.unwrap_or(1) * at_once,
            minutes,
            waves: members.len().div_ceil(at_once) as i64,
            window,
            levels: [model.top()].into_iter().chain(lower).collect(),
            fate: if is_agreed { first.fate } else { Fate::Open },
            is_new: false,
            members,
        }
    };
    groups.into_values().map(unit).collect()
}

pub(super) fn shared<'a, 'm>(units: &'a [&mut Unit<'m>]) -> Vec<&'a Unit<'m>> {
    units.iter().map(|unit| &**unit).collect()
}

impl Unit<'_> {
    pub fn length(&self, level: &Level) -> Time {
        self.waves * level.run(self.minutes)
    }

    fn latest_start(&self, level: &Level) -> Time {
        (self.window).latest_start(self.minutes, level.run(self.minutes), self.waves)
    }

    /// A time by which it may end at every level.
    pub fn deadline(&self) -> Time {
        let ends = (self.levels.iter()).map(|level| self.latest_start(level) + self.length(level));
        ends.min().unwrap_or(self.window.earliest)
    }

    /// The part of its window that has prices.
    pub fn priced_window(&self, model: &Model) -> (Time, Time) {
        let (start, end) = model.priced;
        (start.max(self.window.earliest), end.min(self.deadline()))
    }

    /// Why no search can place it.
    pub fn obstacle(&self, model: &Model, room: &Room) -> Option<Why> {
        let (length, (start, end)) = (self.length(model.top()), self.priced_window(model));
        if self.window.earliest + length > self.deadline() {
            Some(Why::TooTight)
        } else if start + length > end {
            Some(Why::BeyondPrices)
        } else {
            (self.machines > room.machines).then_some(Why::NoRoom)
        }
    }

    pub fn is_planned(&self) -> bool {
        matches!(self.fate, Fate::Planned(_))
    }

    pub fn at_top_speed(&self, start: Time) -> Block {
        self.at(start, self.levels[0])
    }

    /// The block of its plan, if it has one that is still allowed.
    pub fn block(&self) -> Option<Block> {
        let Fate::Planned(placement) = self.fate else {
            return None;
        };
        self.block_at(placement)
    }

    /// `None` if it may not take that level, or start that late.
    pub fn block_at(&self, Placement { start, kilohertz }: Placement) -> Option<Block> {
        let level = (self.levels.iter()).find(|level| level.kilohertz == kilohertz)?;
        (start <= self.latest_start(level)).then(|| self.at(start, level))
    }

    pub fn at(&self, start: Time, level: &Level) -> Block {
        Block {
            start,
            length: self.length(level),
            machines: self.machines,
            draw: self.machines as f64 * level.draw,
        }
    }
}
