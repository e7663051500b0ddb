//! When each waiting job would start, if no other job came and each ran to its time limit.
//!
//! This is the scheduler's own method: job by job, the first place that is left. Jobs that hold a
//! backstop go first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Backstop, HORIZON, Queue, Room, Site, Time};

/// What a pass does with one waiting job. The default is to leave it as it was submitted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Choice {
    pub deferred_to: Option<Time>,
    pub level: usize,
    pub backstop: Option<Backstop>,
}

impl Choice {
    pub fn is_change(self) -> bool {
        self.deferred_to.is_some() || self.level > 0
    }
}

/// Where deferred jobs stand in the line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Deferred {
    /// Where the scheduler will put them once they are due.
    InTurn,
    /// Behind all others. Until it is due a job holds no place, so any other can take its machines.
    Last,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Slot {
    pub start: Time,
    pub end: Time,
}

pub(super) struct Line<'a> {
    queue: &'a Queue,
    site: &'a Site,
    /// What the running jobs and the outages leave.
    room: Room,
    /// By job, those that must wait for it.
    followers: Vec<Vec<usize>>,
}

impl<'a> Line<'a> {
    pub fn new(queue: &'a Queue, site: &'a Site) -> Self {
        let ends = queue
            .running
            .iter()
            .filter_map(|job| Some((job.end?, job.machines)));
        let mut room = Room::new(queue.now, queue.machines, ends);
        for job in queue.running.iter().filter(|job| job.end.is_none()) {
            room.take_for_ever(queue.now, job.machines);
        }
        for outage in &queue.outages {
            match outage.end {
                Some(end) => room.take(outage.start, end, outage.machines),
                None => room.take_for_ever(outage.start, outage.machines),
            }
        }
        let mut followers = vec![Vec::new(); queue.waiting.len()];
        for (follower, job) in queue.waiting.iter().enumerate() {
            for &earlier in &job.after {
                followers[earlier].push(follower);
            }
        }
        Self {
            queue,
            site,
            room,
            followers,
        }
    }

    /// By job. A job has no slot if there are never enough machines for it or for one that it
    /// follows.
    pub fn slots(&self, choices: &[Choice], deferred: Deferred) -> Vec<Option<Slot>> {
        self.fill(choices, deferred).0
    }

    /// The slots, and the room that they and the backstops leave.
    pub fn fill(&self, choices: &[Choice], deferred: Deferred) -> (Vec<Option<Slot>>, Room) {
        let (waiting, mut room) = (&self.queue.waiting, self.room.clone());
        for (job, choice) in waiting.iter().zip(choices) {
            if let Some(backstop) = choice.backstop {
                room.take(backstop.start, backstop.end, job.machines);
            }
        }
        let go_last = deferred == Deferred::Last || !self.queue.keeps_age;
        let order = self.order(|job| match choices[job] {
            Choice {
                backstop: Some(_), ..
            } => 0,
            Choice {
                deferred_to: Some(_),
                ..
            } if go_last => 2,
            _ => 1,
        });
        let mut slots = vec![None; waiting.len()];
        for job in order {
            let Some(ready) = self.ready(job, &slots) else {
                continue;
            };
            let choice = choices[job];
            let from = choice.deferred_to.unwrap_or(ready).max(ready);
            let limit = self.limit(job, choice.level);
            let start = room.line_up(from, limit, waiting[job].machines, choice.backstop);
            slots[job] = start.map(|start| Slot {
                start,
                end: start + limit,
            });
        }
        (slots, room)
    }

    /// The jobs by `rank` and then by the scheduler's order, but each behind those that it follows.
    pub fn order(&self, rank: impl Fn(usize) -> u8) -> Vec<usize> {
        let mut awaited: Vec<_> = self
            .queue
            .waiting
            .iter()
            .map(|job| job.after.len())
            .collect();
        let free = (0..awaited.len()).filter(|&job| awaited[job] == 0);
        let mut free: BinaryHeap<_> = free.map(|job| Reverse((rank(job), job))).collect();
        let mut order = Vec::with_capacity(awaited.len());
        while let Some(Reverse((_, job))) = free.pop() {
            order.push(job);
            for &follower in &self.followers[job] {
                awaited[follower] -= 1;
                if awaited[follower] == 0 {
                    free.push(Reverse((rank(follower), follower)));
                }
            }
        }
        order
    }

    /// A job without a limit counts as running through the whole horizon.
    pub fn limit(&self, job: usize, level: usize) -> Time {
        let own_limit = self.queue.waiting[job].own_limit;
        own_limit.map_or(HORIZON, |own| self.site.levels[level].limit(own))
    }

    /// Whether there will ever be enough machines for the job.
    pub fn has_room_for(&self, job: usize) -> bool {
        let waiting = &self.queue.waiting[job];
        let place = self
            .room
            .first_fit(waiting.earliest, self.limit(job, 0), waiting.machines);
        place.is_some()
    }

    /// When the job is free to start. For a job that is only load the scheduler's word counts,
    /// since it also knows of memory, licences and accounts.
    fn ready(&self, job: usize, slots: &[Option<Slot>]) -> Option<Time> {
        let job = &self.queue.waiting[job];
        let mut ready = job.earliest;
        if let (None, Some(expected)) = (job.mark, job.expected_start) {
            ready = ready.max(expected);
        }
        for &earlier in &job.after {
            ready = ready.max(slots[earlier]?.end);
        }
        Some(ready)
    }
}
