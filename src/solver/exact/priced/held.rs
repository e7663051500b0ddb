//! The time that one job holds, cut where the price changes, and the spans that it runs there.

use std::ops::Range;

use super::clearing::Undecided;
use super::supply::Mix;
use crate::schedule::Span;
use crate::solver::exact::decompose::Holding;
use crate::solver::exact::layout::{add_span, rounding_of_ends};
use crate::solver::restate::instance::InstanceJob;
use crate::solver::tolerance::SLIVER;
use crate::support::sum;
use crate::tariff::Tariff;

/// Serves one job after another. Steps are counted from the first of the job's window.
#[derive(Default)]
pub struct HeldTime {
    pub holdings: Vec<Holding>,
    /// The holdings as cut, each with its step.
    by_step: Vec<(usize, Holding)>,
    /// By step, the machine time held and how it is run.
    pub times: Vec<f64>,
    pub mixes: Vec<Mix>,
    pub spans: Vec<Span>,
    pub undecided: Undecided,
}

impl HeldTime {
    /// Cuts the `holdings`, which lie within `steps`, and sets the `times`.
    pub fn cut(&mut self, tariff: &Tariff, steps: Range<usize>) {
        self.by_step.clear();
        self.times.clear();
        self.times.resize(steps.len(), 0.0);
        let mut step = 0;
        for mut rest in self.holdings.iter().copied() {
            while rest.start < rest.end {
                let end = tariff.bounds(steps.start + step).1.min(rest.end);
                if end <= rest.start {
                    step += 1;
                    continue;
                }
                let piece = Holding { end, ..rest };
                self.times[step] += piece.time();
                self.by_step.push((step, piece));
                rest.start = end;
            }
        }
    }

    /// Whether the spans do `work` to within `tolerance`, plus the rounding of their ends.
    pub fn do_work(&self, work: f64, tolerance: f64) -> bool {
        let held = self.spans.iter().map(|span| {
            let (start, end, machines) = (span.start, span.end, span.machines);
            (
                Holding {
                    start,
                    end,
                    machines,
                },
                span.speed,
            )
        });
        let done = sum(held.clone().map(|(holding, speed)| holding.time() * speed));
        let miss = (done - work).abs() - tolerance * work;
        done > 0.0 && (miss <= 0.0 || miss <= 2.0 * rounding_of_ends(held))
    }

    /// The first of the `chosen` steps in which the job leaves time unused, and when it holds it.
    pub fn first_at_rest(&self, chosen: impl Fn(usize) -> bool) -> Option<(usize, f64)> {
        let is_at_rest = |mix: Mix| mix.slow.speed == 0.0 && mix.share < 1.0 - SLIVER;
        let mut starts = self
            .by_step
            .iter()
            .map(|&(step, piece)| (step, piece.start));
        starts.find(|&(step, _)| is_at_rest(self.mixes[step]) && chosen(step))
    }

    /// Sets the spans to the pieces at their steps' mixes.
    pub fn run(&mut self, job: &InstanceJob) {
        self.spans.clear();
        for pieces in self.by_step.chunk_by(|a, b| a.0 == b.0) {
            let step = pieces[0].0;
            let Mix { slow, fast, share } = self.mixes[step];
            let (first, second, share) = if share > 0.0 && is_faster_after(&self.mixes, step) {
                (slow, fast, 1.0 - share)
            } else {
                (fast, slow, share)
            };
            let sliver = SLIVER * job.work / fast.speed;
            let mut left = share * self.times[step];
            for (_, piece) in pieces {
                let switch = if share == 0.0 || left <= sliver {
                    piece.start
                } else if left >= piece.time() - sliver {
                    piece.end
                } else {
                    // Both speeds get a segment, however short, so that its rounding is allowed for.
                    let exact = piece.start + left / f64::from(piece.machines);
                    exact.min(piece.end.next_down()).max(piece.start.next_up())
                };
                left -= piece.time();
                for (start, end, level) in
                    [(piece.start, switch, first), (switch, piece.end, second)]
                {
                    let span = Span {
                        start,
                        end,
                        speed: level.speed,
                        power: level.power,
                        job: job.position,
                        machines: if level.speed > 0.0 { piece.machines } else { 0 },
                    };
                    add_span(&mut self.spans, span);
                }
            }
        }
    }
}

/// Whether a step that mixes should end on its faster speed, to join its neighbours.
fn is_faster_after(mixes: &[Mix], step: usize) -> bool {
    let Mix { slow, fast, .. } = mixes[step];
    let pull = |neighbour: Option<&Mix>| match neighbour.map_or(0.0, |mix| mix.slow.speed) {
        speed if speed >= fast.speed => 1,
        0.0 if slow.speed > 0.0 => 0,
        _ => -1,
    };
    pull(mixes.get(step + 1)) > pull(mixes[..step].last())
}
