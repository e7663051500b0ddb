//! How many machines are free over time, as a backfill scheduler counts them.

use super::{Backstop, Time};

#[derive(Debug, Clone)]
pub(crate) struct Room {
    /// In time order, and never empty. The last lasts for ever.
    steps: Vec<Step>,
}

/// What is free from `start` until the next step's. It is below zero where claims conflict.
#[derive(Debug, Clone, Copy)]
struct Step {
    start: Time,
    free: isize,
}

impl Room {
    /// `running` has the end and the machines of each running job.
    pub fn new(now: Time, machines: usize, running: impl Iterator<Item = (Time, usize)>) -> Self {
        let mut ends: Vec<_> = running.filter(|&(end, _)| end > now).collect();
        ends.sort_unstable();
        let busy: usize = ends.iter().map(|&(_, machines)| machines).sum();
        let mut free = machines as isize - busy as isize;
        let mut steps = vec![Step { start: now, free }];
        for (start, machines) in ends {
            free += machines as isize;
            steps.pop_if(|last| last.start == start);
            steps.push(Step { start, free });
        }
        Self { steps }
    }

    pub fn take(&mut self, start: Time, end: Time, machines: usize) {
        self.add(start, end, -(machines as isize));
    }

    pub fn give_back(&mut self, start: Time, end: Time, machines: usize) {
        self.add(start, end, machines as isize);
    }

    pub fn take_for_ever(&mut self, start: Time, machines: usize) {
        let first = self.cut(start);
        for step in &mut self.steps[first..] {
            step.free -= machines as isize;
        }
    }

    pub fn fits(&self, start: Time, end: Time, machines: usize) -> bool {
        self.first_fit(start, end - start, machines) == Some(start)
    }

    /// The first time at or after `from` at which so many machines stay free for `length`.
    pub fn first_fit(&self, from: Time, length: Time, machines: usize) -> Option<Time> {
        let current = self.steps.partition_point(|step| step.start <= from);
        let mut candidate = None;
        for step in &self.steps[current.saturating_sub(1)..] {
            if candidate.is_some_and(|start| step.start >= start + length) {
                break;
            }
            if step.free < machines as isize {
                candidate = None;
            } else if candidate.is_none() {
                candidate = Some(step.start.max(from));
            }
        }
        candidate
    }

    /// Gives a job its first place, and returns when that begins. The job may use its own
    /// backstop, which must have been taken.
    pub fn line_up(
        &mut self,
        from: Time,
        length: Time,
        machines: usize,
        backstop: Option<Backstop>,
    ) -> Option<Time> {
        if let Some(own) = backstop {
            self.give_back(own.start, own.end, machines);
        }
        let start = self.first_fit(from, length, machines)?;
        self.take(start, start + length, machines);
        // The reservation stays until the job has really started.
        if let Some(own) = backstop {
            self.take(own.start.max(start + length), own.end, machines);
        }
        Some(start)
    }

    fn add(&mut self, start: Time, end: Time, machines: isize) {
        if start < end {
            let (first, after_last) = (self.cut(start), self.cut(end));
            for step in &mut self.steps[first..after_last] {
                step.free += machines;
            }
        }
    }

    /// The position of the step that starts at `time`, which is made if there is none. A time in
    /// the past counts as now.
    fn cut(&mut self, time: Time) -> usize {
        match self.steps.binary_search_by_key(&time, |step| step.start) {
            Ok(position) | Err(position @ 0) => position,
            Err(position) => {
                let free = self.steps[position - 1].free;
                self.steps.insert(position, Step { start: time, free });
                position
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_agree_with_counting_every_second() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let ends = [rng.usize(..20), rng.usize(..20)];
            let mut room = Room::new(0, 5, ends.iter().map(|&end| (end as Time, 2)));
            room.take_for_ever(30, 1);
            let running = |time| 2 * ends.iter().filter(|&&end| time < end).count();
            let mut taken: Vec<_> = (0..500)
                .map(|t| running(t) + usize::from(t >= 30))
                .collect();
            for _ in 0..20 {
                let (from, length, machines) = (rng.usize(..40), rng.usize(1..20), rng.usize(1..6));
                let fits =
                    |&start: &usize| taken[start..][..length].iter().all(|n| n + machines <= 5);
                let expected = (from..480).find(fits);
                let found = room.line_up(from as Time, length as Time, machines, None);
                assert_eq!(found, expected.map(|start| start as Time));
                if let Some(start) = expected {
                    taken[start..][..length]
                        .iter_mut()
                        .for_each(|n| *n += machines);
                }
            }
        }
    }
}
