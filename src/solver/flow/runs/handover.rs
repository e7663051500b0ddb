//! One blocking flow. A short job takes a slice of a run from the level below it, whose holder
//! has first made up for it from the level below that, down to idle time.

use super::holdings::Holdings;
use super::levels::Levels;
use super::stock::{Place, Stock};
use crate::Error;
use crate::solver::flow::{Run, Ticks};
use crate::solver::support::Meter;

struct Phase<'a> {
    holdings: &'a mut Holdings,
    stock: Stock,
    label: Vec<u32>,
    /// By job: the level below has nothing for it before this time. `EXHAUSTED` if nothing at all.
    searched_until: Vec<Ticks>,
}

const EXHAUSTED: Ticks = Ticks::MAX;

/// A run that overlaps a gap of the job that wants time.
#[derive(Clone, Copy, Default)]
struct Offer {
    place: Place,
    run: Run,
    gap: Run,
}

/// A job on the current path. Paths can be as long as there are jobs, too long for recursion.
struct Taker {
    job: usize,
    wanted: Ticks,
    got: Ticks,
    /// What it takes once the next job on the path has made up for it.
    offer: Offer,
}

/// Lowers `missing` as far as these levels allow, and returns the idle time that is left.
/// Gives up early once the meter passes `step_limit`.
pub fn blocking_flow(
    holdings: &mut Holdings,
    levels: Levels,
    missing: &mut [Ticks],
    step_limit: u64,
    meter: &mut Meter,
) -> Result<Vec<Run>, Error> {
    let mut phase = Phase {
        holdings,
        stock: Stock::new(levels.runs, levels.starts),
        searched_until: vec![0; levels.label.len()],
        label: levels.label,
    };
    let mut path = Vec::new();
    for job in levels.short {
        path.push(Taker::new(job as usize, missing[job as usize]));
        missing[job as usize] -= phase.pull(&mut path, meter)?;
        if meter.steps() > step_limit {
            break;
        }
    }
    Ok(phase.stock.into_idle())
}

impl Phase<'_> {
    /// Works off `path`, and returns what its first job got.
    fn pull(&mut self, path: &mut Vec<Taker>, meter: &mut Meter) -> Result<Ticks, Error> {
        let mut made_up = 0;
        while let Some(taker) = path.last_mut() {
            meter.spend(1)?;
            if made_up > 0 {
                self.hand_over(&taker.offer, made_up);
                taker.got += made_up;
            }
            let lacking = taker.wanted - taker.got;
            let Some(offer) = (lacking > 0).then(|| self.next_offer(taker.job)).flatten() else {
                made_up = taker.got;
                path.pop();
                continue;
            };
            taker.offer = offer;
            let amount = lacking.min(offer.overlap().amount());
            if self.label[taker.job] == 1 {
                made_up = amount;
            } else {
                made_up = 0;
                path.push(Taker::new(offer.run.job as usize, amount));
            }
        }
        Ok(made_up)
    }

    fn next_offer(&mut self, job: usize) -> Option<Offer> {
        let level = self.label[job] as usize - 1;
        let mut from = self.searched_until[job];
        while let Some(gap) = self.holdings.next_gap(job, from) {
            let usable =
                |run: &Run| level == 0 || self.searched_until[run.job as usize] != EXHAUSTED;
            if let Some((place, run)) = self.stock.find(level, (gap.start, gap.end), usable) {
                self.searched_until[job] = gap.start;
                return Some(Offer { place, run, gap });
            }
            from = gap.end;
        }
        self.searched_until[job] = EXHAUSTED;
        None
    }

    fn hand_over(&mut self, offer: &Offer, amount: Ticks) {
        let (taker, giver) = (offer.gap.job as usize, offer.run.job as usize);
        let slices = offer.slices(amount, self.holdings.window(taker));
        self.stock.take(offer.place, &slices);
        for slice in slices {
            if slice.amount() == 0 {
                continue;
            }
            let machines = i64::from(slice.machines);
            self.holdings
                .adjust(taker, slice.start, slice.end, machines);
            if self.label[taker] > 1 {
                self.holdings
                    .adjust(giver, slice.start, slice.end, -machines);
            }
        }
    }
}

impl Taker {
    fn new(job: usize, wanted: Ticks) -> Self {
        Self {
            job,
            wanted,
            got: 0,
            offer: Offer::default(),
        }
    }
}

impl Offer {
    fn overlap(&self) -> Run {
        Run {
            start: self.run.start.max(self.gap.start),
            end: self.run.end.min(self.gap.end),
            job: self.gap.job,
            machines: self.run.machines.min(self.gap.machines),
        }
    }

    /// Cuts `amount` from the overlap: some machines throughout, and one more for part of it.
    /// That part goes to the side where it shortens the giver's run or extends one of the
    /// taker's, since anywhere else it would add a segment.
    fn slices(&self, amount: Ticks, (release, deadline): (Ticks, Ticks)) -> [Run; 2] {
        let overlap = self.overlap();
        let length = overlap.end - overlap.start;
        let (throughout, part) = ((amount / length) as u32, amount % length);
        let left_joints = u8::from(overlap.start == self.run.start)
            + u8::from(overlap.start == self.gap.start && overlap.start > release);
        let right_joints = u8::from(overlap.end == self.run.end)
            + u8::from(overlap.end == self.gap.end && overlap.end < deadline);
        let (cut, left, right) = if left_joints >= right_joints {
            (overlap.start + part, throughout + 1, throughout)
        } else {
            (overlap.end - part, throughout, throughout + 1)
        };
        [
            Run {
                end: cut,
                machines: left,
                ..overlap
            },
            Run {
                start: cut,
                machines: right,
                ..overlap
            },
        ]
    }
}
