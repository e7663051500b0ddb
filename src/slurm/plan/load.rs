//! The load that a plan must go around.

use std::collections::{BTreeMap, HashMap};

use super::SLIP;
use super::fate::{Entry, Fate, Why};
use super::model::Model;
use super::room::{Block, Room};
use crate::slurm::pass::Pass;
use crate::slurm::read::{Job, Reservation, State, hosts};
use crate::slurm::{MINUTE, Time};

/// Slurm starts no job whose limit reaches into a reservation. Limits are rounded up, and starts
/// slip.
const BEFORE_RESERVATION: Time = MINUTE + SLIP;

pub(in crate::slurm) struct Load<'a> {
    pass: &'a Pass,
    model: &'a Model,
    horizon: Time,
    /// With the running jobs and the reservations.
    certain: Room,
    /// For each throttled array, when its running tasks end, in order.
    task_ends: HashMap<u32, Vec<Time>>,
}

impl<'a> Load<'a> {
    pub fn new(
        pass: &'a Pass,
        model: &'a Model,
        reservations: &[Reservation],
        horizon: Time,
    ) -> Self {
        let (partition, now) = (&pass.partition, pass.now);
        // In the order of names, so that sums round alike in every pass.
        let names = partition.nodes.keys().map(String::as_str);
        let mut claims: BTreeMap<_, _> = names.map(|name| (name, Room::default())).collect();
        let mut claim = |nodes: &[String], block| {
            for node in nodes {
                (claims.get_mut(node.as_str()).into_iter()).for_each(|node| node.take(block));
            }
        };
        let mut task_ends: HashMap<_, Vec<_>> = HashMap::new();
        for job in pass.jobs.iter().filter(|job| job.state == State::Running) {
            let block = share_of_a_node(pass, model, job, horizon);
            claim(&hosts(&job.node_list), block);
            if pass.throttle(job).is_some() {
                let ends = task_ends.entry(job.family).or_default();
                ends.push(now + block.length);
            }
        }
        task_ends.values_mut().for_each(|ends| ends.sort_unstable());
        for Reservation { nodes, times } in reservations {
            for &(start, end) in times {
                let start = (start - BEFORE_RESERVATION).max(now);
                let whole_node = Block {
                    start,
                    length: (end - start).max(0),
                    machines: u16::MAX.into(),
                    draw: 0.0,
                };
                claim(nodes, whole_node);
            }
        }

        // However many claim a node, it is only taken once.
        let mut certain = Room::new(partition.usable_machines(), model.budget);
        for (&name, claims) in &claims {
            let node = partition.nodes[name];
            let stretches = claims.stretches(now, horizon);
            for block in stretches.filter(|block| block.machines > 0) {
                certain.take(Block {
                    machines: block.machines.min(node.machines) * usize::from(node.is_usable),
                    draw: block.draw.min(node.machines as f64 * model.top().draw),
                    ..block
                });
            }
        }
        Self {
            pass,
            model,
            horizon,
            certain,
            task_ends,
        }
    }

    /// When the running tasks of a job's array will have ended, if it has a throttle.
    pub(super) fn last_task_end(&self, job: &Job) -> Option<Time> {
        self.task_ends.get(&job.family)?.last().copied()
    }

    /// The room that is left once the waiting jobs that are not ours to move have each taken the
    /// first place from their expected start. A slowed job that is due and would end late there
    /// is left to run at top speed.
    pub(super) fn room(&self, entries: &mut [Entry]) -> Room {
        loop {
            let (room, late) = self.line_up(entries);
            if late.is_empty() {
                return room;
            }
            (late.into_iter()).for_each(|at| entries[at].fate = Fate::Left(Why::Late));
        }
    }

    fn line_up(&self, entries: &[Entry]) -> (Room, Vec<usize>) {
        let mut line: Vec<_> = (0..entries.len())
            .filter_map(|at| Some((at, self.expected_start(&entries[at])?)))
            .collect();
        // A job that is due was planned around all the others. Slurm lists jobs in no steady order.
        line.sort_by_key(|&(at, start)| match entries[at] {
            Entry {
                fate: Fate::Due(due),
                job,
                ..
            } => (true, due.start, job.family, &job.id),
            Entry { job, .. } => (false, start, job.family, &job.id),
        });
        let (mut room, mut task_ends) = (self.certain.clone(), self.task_ends.clone());
        let mut late = Vec::new();
        for (at, start) in line {
            let Entry { job, fate, window } = entries[at];
            let throttle = self.pass.throttle(job);
            let ends = throttle.map(|_| task_ends.entry(job.family).or_default());
            let turn = (ends.as_deref().zip(throttle))
                .and_then(|(ends, most)| ends.get(ends.len().checked_sub(most)?));
            let block = self.block(job, fate, turn.map_or(start, |&turn| turn.max(start)));
            let start = room.take_first(block, self.horizon, false);
            let start = start.unwrap_or(self.horizon);
            (ends.into_iter()).for_each(|ends| ends.push(start + block.length));
            let is_slowed = matches!(fate, Fate::Due(due) if due.kilohertz.is_some());
            let own = job.own_limit().unwrap_or(0);
            if is_slowed && window.is_missed(start, own, block.length, throttle.is_some()) {
                late.push(at);
            }
        }
        (room, late)
    }

    fn expected_start(&self, Entry { job, fate, window }: &Entry) -> Option<Time> {
        let stays_held = job.hold.is_some() && !job.has_first_hold();
        match fate {
            // A reservation is counted already.
            _ if job.has_reservation || stays_held => None,
            Fate::Open | Fate::Planned(_) | Fate::Left(Why::Dependent) => None,
            Fate::Left(_) | Fate::Due(_) | Fate::GivenBack => Some(window.earliest),
            Fate::Unmarked | Fate::Untouched(_) => {
                let start = job.start.or(job.is_in_line.then_some(self.pass.now));
                Some(start.filter(|_| job.hold.is_none())?.max(self.pass.now))
            }
        }
    }

    fn block(&self, job: &Job, fate: Fate, start: Time) -> Block {
        let (partition, model) = (&self.pass.partition, self.model);
        let width = partition.width(job);
        let machines = match &hosts(&job.node_list)[..] {
            _ if job.partitions == partition.name => width,
            [] if job.is_in(&partition.name) => width,
            nodes => {
                let ours = (nodes.iter()).filter(|&node| partition.nodes.contains_key(node));
                (width * ours.count()).div_ceil(nodes.len().max(1))
            }
        };
        let level = match fate {
            Fate::Due(due) => model.level(due.kilohertz).unwrap_or(model.top()),
            _ => model.top(),
        };
        let run = job.own_limit().map(|own| level.run(own));
        Block {
            start,
            length: run.unwrap_or(self.horizon - self.pass.now),
            machines,
            draw: machines as f64 * level.draw,
        }
    }
}

/// What a running job takes of each of its nodes.
fn share_of_a_node(pass: &Pass, model: &Model, job: &Job, horizon: Time) -> Block {
    let level = model.level(job.kilohertz()).unwrap_or(model.top());
    // A slowed job's limit is rounded up, and its plan was not.
    let limits = level.kilohertz.and(job.limit.zip(job.own_limit()));
    let rounding = limits.map_or(0, |(limit, own)| limit * MINUTE - level.run(own));
    let end = job
        .end
        .map_or(horizon, |end| end - rounding.clamp(0, MINUTE));
    let machines = pass.partition.width(job).div_ceil(job.nodes);
    Block {
        start: pass.now,
        // One that has overrun is about to be ended.
        length: (end - pass.now).max(1),
        machines,
        draw: machines as f64 * level.draw,
    }
}
