//! One job's spans as stints: stretches on one machine, not yet named, at one speed.

use super::check_segments;
use crate::solver::curve::{Gear, Gears};
use crate::solver::decompose::{Allocation, Span};
use crate::solver::instance::Instance;
use crate::solver::range;
use crate::solver::support::spacing;
use crate::solver::tolerance::{FITS, PROMISED, SLIVER};
use crate::{Error, JobPlan, Options};

#[derive(Debug, Clone, Copy)]
pub struct Stint {
    pub start: f64,
    pub end: f64,
    pub speed: f64,
    pub power: f64,
    /// Position in the caller's problem.
    pub job: u32,
    /// A job has a lane for each machine it uses at once. A lane's stints follow each other,
    /// on one machine if possible.
    pub lane: u32,
}

#[derive(Default)]
pub struct Stints {
    pub all: Vec<Stint>,
    pub lanes: u32,
    /// The current job's pieces, by start.
    pieces: Vec<Piece>,
    /// By lane, the piece that the current job is running.
    open: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Piece {
    start: f64,
    end: f64,
    lane: u32,
}

impl Stints {
    pub fn append(&mut self, other: Self) {
        let offset = self.lanes;
        let renumbered = other.all.iter().map(|stint| Stint {
            lane: stint.lane + offset,
            ..*stint
        });
        self.all.extend(renumbered);
        self.lanes += other.lanes;
    }

    pub fn add_task(
        &mut self,
        instance: &Instance,
        allocation: &Allocation,
        index: usize,
        time_price: f64,
        options: &Options,
    ) -> Result<JobPlan, Error> {
        let task = &instance.tasks[index];

        let mut gears = instance.gears(task, allocation.grants[index].time);
        self.gather(instance, allocation, index, gears.time(), options)?;
        // A cut that only rounding sets apart from an outage would leave a sliver beside it.
        let snap = |time: f64, blur: f64| instance.snapped(task, time, blur / 2.0);
        self.trim(gears.time(), snap);
        self.drop_slivers(gears.time());
        if !holds(&self.pieces, gears.time()) {
            // The job is so small beside the others that ticks could not resolve its time.
            gears = instance.gears(task, self.pieces.iter().map(Piece::length).sum());
        }
        if self.pieces.is_empty() || !holds(&self.pieces, gears.time()) {
            return Err(range::run_too_short(instance, task));
        }

        self.add_stints(task.job, gears, snap);
        let processing_time = gears.time();
        Ok(JobPlan {
            job: task.job as usize,
            speed: gears
                .boost
                .map_or(gears.main.speed, |_| task.work / processing_time),
            processing_time,
            energy: gears.energy(),
            start: self.pieces[0].start,
            finish: (self.pieces.iter().map(|piece| piece.end)).fold(f64::MIN, f64::max),
            time_price,
        })
    }

    /// Takes the task's spans until they hold more than `time`.
    fn gather(
        &mut self,
        instance: &Instance,
        allocation: &Allocation,
        index: usize,
        time: f64,
        options: &Options,
    ) -> Result<(), Error> {
        self.pieces.clear();
        self.open.clear();
        let width = instance.tasks[index].width as usize;
        let (mut last_end, mut held, mut within_limit) = (f64::NEG_INFINITY, 0.0, Ok(()));
        allocation.spans(instance, index, |span| {
            self.add_span(span, last_end);
            last_end = span.end;
            held += (span.end - span.start) * f64::from(span.machines);
            // One wide job can pass the limit alone. The last span's pieces may yet be trimmed.
            within_limit = check_segments(self.pieces.len().saturating_sub(width), options);
            within_limit.is_ok() && held <= time * (1.0 + PROMISED)
        });
        self.close_lanes(0, last_end);
        within_limit
    }

    /// Lanes open and close like a stack, so the lowest run on unbroken.
    fn add_span(&mut self, span: Span, last_end: f64) {
        let continued = if span.start == last_end {
            span.machines
        } else {
            0
        };
        self.close_lanes(continued as usize, last_end);
        for lane in self.open.len() as u32..span.machines {
            self.open.push(self.pieces.len());
            let (start, end) = (span.start, span.end);
            self.pieces.push(Piece { start, end, lane });
        }
    }

    fn close_lanes(&mut self, kept: usize, end: f64) {
        for piece in self.open.drain(kept.min(self.open.len())..) {
            self.pieces[piece].end = end;
        }
    }

    /// Gives back the time that a job owns but does not want.
    fn trim(&mut self, time: f64, snap: impl Fn(f64, f64) -> f64) {
        let mut left = time;
        for (index, piece) in self.pieces.iter_mut().enumerate() {
            let length = piece.length();
            if left < length - piece.sliver(time) {
                piece.end = snap(piece.start + left.max(0.0), piece.sliver(time));
                let kept = index + usize::from(piece.start < piece.end);
                self.pieces.truncate(kept);
                return;
            }
            left -= length;
        }
    }

    fn drop_slivers(&mut self, time: f64) {
        let is_solid = |piece: &Piece| piece.length() > piece.sliver(time);
        if self.pieces.iter().all(is_solid) {
            return;
        }
        let solid: Vec<Piece> = self.pieces.iter().copied().filter(is_solid).collect();
        if holds(&solid, time) {
            self.pieces = solid;
        }
    }

    /// Runs the faster of two levels first, which leaves the job ahead if plans change.
    fn add_stints(&mut self, job: u32, gears: Gears, snap: impl Fn(f64, f64) -> f64) {
        let (main, time) = (gears.main, gears.time());
        let boost = gears.boost.unwrap_or(Gear { time: 0.0, ..main });
        // Leaving out a moment of boost weighs this much more than rounding a slow segment.
        let weight = (boost.speed / main.speed).max(boost.power / main.power);
        let (mut boost_left, mut boosted, mut lanes) = (boost.time, false, 0);
        for piece in &self.pieces {
            let sliver = piece.sliver(time);
            let switch =
                if boost_left <= 0.0 || boost_left * if boosted { 1.0 } else { weight } <= sliver {
                    piece.start
                } else if boost_left >= piece.length() - sliver {
                    piece.end
                } else {
                    snap(piece.start + boost_left, sliver / weight).max(piece.start.next_up())
                };
            boosted |= switch > piece.start;
            boost_left = if switch == piece.end {
                boost_left - piece.length()
            } else {
                0.0
            };
            for (start, end, gear) in [(piece.start, switch, boost), (switch, piece.end, main)] {
                if start < end {
                    self.all.push(Stint {
                        start,
                        end,
                        speed: gear.speed,
                        power: gear.power,
                        job,
                        lane: self.lanes + piece.lane,
                    });
                }
            }
            lanes = lanes.max(piece.lane + 1);
        }
        self.lanes += lanes;
    }
}

impl Piece {
    fn length(&self) -> f64 {
        self.end - self.start
    }

    /// A length that only rounding makes, here and for a job that runs for `time`.
    fn sliver(&self, time: f64) -> f64 {
        SLIVER * time + 2.0 * spacing(self.start, self.end)
    }
}

/// Whether the pieces add up to `time` as promised: to 1e-9, plus the rounding of their ends.
fn holds(pieces: &[Piece], time: f64) -> bool {
    let ulp = |moment: f64| spacing(moment, moment);
    let rounding: f64 = pieces
        .iter()
        .map(|piece| ulp(piece.start) + ulp(piece.end))
        .sum();
    let length: f64 = pieces.iter().map(Piece::length).sum();
    (length - time).abs() <= FITS.midpoint(PROMISED) * time + 2.0 * rounding
}
