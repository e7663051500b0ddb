//! The machines and power that are taken over time.

use crate::slurm::Time;

/// Sums of draws carry rounding noise of far less than this share of the budget.
const NOISE: f64 = 1e-9;

#[derive(Debug, Clone, Copy)]
pub(super) struct Block {
    pub start: Time,
    pub length: Time,
    pub machines: usize,
    /// Of all its machines, beyond idling.
    pub draw: f64,
}

/// What is taken from `start` until the next step's.
#[derive(Debug, Clone, Copy, Default)]
struct Step {
    start: Time,
    machines: usize,
    draw: f64,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Room {
    pub machines: usize,
    pub budget: Option<f64>,
    /// In time order. Nothing is taken before the first, or from the last on.
    steps: Vec<Step>,
}

impl Room {
    pub fn new(machines: usize, budget: Option<f64>) -> Self {
        Self {
            machines,
            budget,
            steps: Vec::new(),
        }
    }

    pub fn take(&mut self, block: Block) {
        let (first, end) = (self.cut(block.start), self.cut(block.start + block.length));
        for step in &mut self.steps[first..end] {
            step.machines += block.machines;
            step.draw += block.draw;
        }
    }

    /// Takes the first place for `block` from its start to `latest`, and returns that start.
    /// Slurm knows nothing of the cap, so a job that it places does not heed it.
    pub fn take_first(&mut self, block: Block, latest: Time, heeds_cap: bool) -> Option<Time> {
        let free = self.machines.checked_sub(block.machines)?;
        let budget = self.budget.filter(|_| heeds_cap && block.draw > 0.0);
        let spare = budget.map_or(f64::INFINITY, |budget| budget * (1.0 + NOISE) - block.draw);
        let mut start = block.start;
        let first = self.steps.partition_point(|step| step.start <= start);
        for [step, next] in self.steps[first.saturating_sub(1)..].array_windows() {
            if step.start >= start + block.length || start > latest {
                break;
            }
            if step.machines > free || step.draw > spare {
                start = next.start;
            }
        }
        (start <= latest && spare >= 0.0).then(|| {
            self.take(Block { start, ..block });
            start
        })
    }

    /// All that is taken between two times, as blocks that follow one another without a gap.
    pub fn stretches(&self, from: Time, until: Time) -> impl Iterator<Item = Block> {
        let ends = self.steps.iter().map(|step| step.start).chain([until]);
        let steps = [Step::default()]
            .into_iter()
            .chain(self.steps.iter().copied());
        let blocks = steps.zip(ends).map(move |(step, end)| Block {
            start: step.start.max(from),
            length: end.min(until) - step.start.max(from),
            machines: step.machines,
            draw: step.draw,
        });
        blocks.filter(|block| block.length > 0)
    }

    /// The machines that are taken between two times, as few blocks that lie on one another.
    pub fn layers(&self, from: Time, until: Time) -> Vec<Block> {
        let heights = (self.stretches(from, until)).map(|block| (block.start, block.machines));
        let (mut blocks, mut open, mut height) = (Vec::new(), Vec::<(Time, usize)>::new(), 0);
        for (time, wanted) in heights.chain([(until, 0)]) {
            while height > wanted
                && let Some((start, thickness)) = open.pop()
            {
                let machines = thickness.min(height - wanted);
                open.extend((machines < thickness).then_some((start, thickness - machines)));
                height -= machines;
                blocks.push(Block {
                    start,
                    length: time - start,
                    machines,
                    draw: 0.0,
                });
            }
            open.extend((wanted > height).then_some((time, wanted - height)));
            height = wanted;
        }
        blocks
    }

    /// The position of the step that starts at `time`, which is made if there is none.
    fn cut(&mut self, time: Time) -> usize {
        let found = self.steps.binary_search_by_key(&time, |step| step.start);
        found.unwrap_or_else(|at| {
            let mut step = self.steps[..at].last().copied().unwrap_or_default();
            step.start = time;
            self.steps.insert(at, step);
            at
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_and_layers_agree_with_counting_every_second() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let (mut room, mut taken) = (Room::new(4, Some(6.0)), [(0, 0.0); 70]);
            for _ in 0..20 {
                let (start, length) = (rng.usize(..40), rng.usize(1..20));
                let (machines, draw) = (rng.usize(1..6), f64::from(rng.u8(1..8)));
                let fits = |used: &(usize, f64)| used.0 + machines <= 4 && used.1 + draw <= 6.0;
                let expected = (start..=50).find(|&at| taken[at..at + length].iter().all(fits));
                let block = Block {
                    start: start as Time,
                    length: length as Time,
                    machines,
                    draw,
                };
                let found = room.take_first(block, 50, true);
                assert_eq!(found, expected.map(|at| at as Time));
                for used in expected.map_or(&mut [][..], |at| &mut taken[at..at + length]) {
                    *used = (used.0 + machines, used.1 + draw);
                }
            }
            let layers = room.layers(5, 60);
            for time in 5..60 {
                let over = |layer: &&Block| (0..layer.length).contains(&(time - layer.start));
                let height: usize = layers.iter().filter(over).map(|layer| layer.machines).sum();
                assert_eq!(height, taken[time as usize].0);
            }
        }
    }
}
