//! Gives a job its speeds on the time that it holds, for the least bill.

use super::clearing::{Mix, Supply, Undecided};
use super::one_speed;
use crate::schedule::Span;
use crate::solver::exact::decompose::{Allocation, Bracket, Holding};
use crate::solver::exact::layout::{LaidOut, add_span, rounding_of_ends};
use crate::solver::restate::instance::{Instance, InstanceJob};
use crate::solver::restate::response::Response;
use crate::solver::restate::{prices, range};
use crate::solver::tolerance::{FITS, PROMISED, SLIVER};
use crate::support::{Sum, sum};
use crate::tariff::Tariff;
use crate::{Error, JobPlan, Problem};

pub struct Layout<'a> {
    problem: &'a Problem,
    instance: &'a Instance,
    tariff: &'a Tariff,
    response: &'a Response,
    allocation: &'a Allocation<Bracket>,
    /// From this θ on, jobs run at top speed at every price, so any higher one proves no more.
    flat_out_price: f64,
    one_speed: Option<one_speed::Speeds<'a>>,
}

/// Buffers for one job after another. The lists by step begin with the first of its window.
#[derive(Default)]
pub struct Scratch {
    held: Vec<Holding>,
    /// The holdings cut where the price changes, each with its step.
    pieces: Vec<(usize, Holding)>,
    times: Vec<f64>,
    mixes: Vec<Mix>,
    undecided: Undecided,
    spans: Vec<Span>,
}

impl<'a> Layout<'a> {
    pub fn new(
        problem: &'a Problem,
        instance: &'a Instance,
        (tariff, response): (&'a Tariff, &'a Response),
        allocation: &'a Allocation<Bracket>,
        one_speed: Option<one_speed::Speeds<'a>>,
    ) -> Self {
        let flat_out = tariff
            .prices()
            .iter()
            .map(|&price| response.flat_out_price(price));
        Self {
            problem,
            instance,
            tariff,
            response,
            allocation,
            flat_out_price: flat_out.fold(f64::NEG_INFINITY, f64::max),
            one_speed,
        }
    }

    /// Adds the job's spans.
    pub fn job(
        &self,
        index: usize,
        scratch: &mut Scratch,
        spans: &mut Vec<Span>,
    ) -> Result<LaidOut, Error> {
        let (job, bracket) = (&self.instance.jobs[index], self.allocation.grants[index]);
        let prices = self.cut_by_step(index, scratch);
        let mut work_price = self.run_within(job, bracket, prices, scratch);
        if !does_work(&scratch.spans, job.work, SLIVER) {
            // The job is so small beside the others that ticks could not resolve its time.
            work_price = self.run_within(job, Bracket::ANY, prices, scratch);
        }
        self.check_no_crawl(job, prices, scratch)?;
        let is_flat_out = work_price.max(bracket.least) == f64::INFINITY;
        let work_price = bracket.nearest(work_price).min(self.flat_out_price);

        let first_speed = scratch.spans.first().map(|span| span.speed);
        let changes_speed = scratch
            .spans
            .iter()
            .any(|span| Some(span.speed) != first_speed);
        let restricted = self.one_speed.as_ref().filter(|_| changes_speed);
        if let Some(speeds) = restricted {
            speeds.choose(job.work, prices, &scratch.times, &mut scratch.mixes);
            scratch.run(job);
        }
        if !does_work(&scratch.spans, job.work, FITS.midpoint(PROMISED)) {
            return Err(range::run_too_short(self.instance, job));
        }
        spans.extend_from_slice(&scratch.spans);
        let is_marginal = !is_flat_out && restricted.is_none();
        let (plan, forgiven) = self.figures(job, &scratch.spans, work_price, is_marginal);
        let steps = prices.len() * self.instance.effort(index);
        Ok(LaidOut {
            plan,
            forgiven,
            steps,
        })
    }

    /// Fills in the job's pieces and its time by step, and returns the prices of those steps.
    fn cut_by_step(&self, index: usize, scratch: &mut Scratch) -> &'a [f64] {
        let (release, deadline) = self.instance.window(&self.instance.jobs[index]);
        let steps = self.tariff.steps(release, deadline);
        (self.allocation).holdings(self.instance, index, f64::INFINITY, &mut scratch.held);
        scratch.pieces.clear();
        scratch.times.clear();
        scratch.times.resize(steps.len(), 0.0);
        let mut step = steps.start;
        for mut rest in scratch.held.iter().copied() {
            while rest.start < rest.end {
                let end = self.tariff.bounds(step).1.min(rest.end);
                if end <= rest.start {
                    step += 1;
                    continue;
                }
                let piece = Holding { end, ..rest };
                scratch.times[step - steps.start] += piece.time();
                scratch.pieces.push((step - steps.start, piece));
                rest.start = end;
            }
        }
        &self.tariff.prices()[steps]
    }

    /// Lays the job out as well as a θ within `bracket` allows, and returns that θ.
    fn run_within(
        &self,
        job: &InstanceJob,
        bracket: Bracket,
        prices: &[f64],
        scratch: &mut Scratch,
    ) -> f64 {
        let (response, times) = (self.response, &scratch.times[..]);
        let supply = Supply {
            response,
            prices,
            times,
        };
        let clearing = supply.clear(job.work, bracket, &mut scratch.undecided);
        let mix = |step: usize| {
            if times[step] > 0.0 {
                supply.mix(&clearing, step)
            } else {
                Mix::IDLE
            }
        };
        scratch.mixes.clear();
        scratch.mixes.extend((0..times.len()).map(mix));
        scratch.run(job);
        clearing.work_price()
    }

    fn check_no_crawl(
        &self,
        job: &InstanceJob,
        prices: &[f64],
        scratch: &Scratch,
    ) -> Result<(), Error> {
        let crawls = |&&(step, _): &&(usize, Holding)| {
            let (mix, time) = (scratch.mixes[step], scratch.times[step]);
            let at_rest = if mix.slow.speed == 0.0 {
                (1.0 - mix.share) * time
            } else {
                0.0
            };
            at_rest > SLIVER * time && self.response.crawls(prices[step])
        };
        match scratch.pieces.iter().find(crawls) {
            Some(&(step, piece)) => Err(prices::crawl(
                self.problem,
                job.position as usize,
                piece.start,
                prices[step],
            )),
            None => Ok(()),
        }
    }

    /// The bill leaves out the rounding of the spans' ends. Work that rounding adds or takes
    /// costs θ where the job `is_marginal`, and otherwise is not paid for but forgiven.
    fn figures(
        &self,
        job: &InstanceJob,
        spans: &[Span],
        work_price: f64,
        is_marginal: bool,
    ) -> (JobPlan, f64) {
        let [mut time, mut done, mut energy, mut bill, mut idle_bill] = [Sum::default(); 5];
        for span in spans {
            let held = f64::from(span.machines) * (span.end - span.start);
            let price = f64::from(span.machines) * self.tariff.over(span.start, span.end);
            time.add(held);
            done.add(held * span.speed);
            energy.add(held * span.power);
            bill.add(price * span.power);
            idle_bill.add(price * self.instance.idle_power);
        }
        let [time, done, energy, bill, idle_bill] =
            [time, done, energy, bill, idle_bill].map(Sum::value);
        let lacking = work_price * (job.work - done);
        let is_steady = spans.iter().all(|span| span.speed == spans[0].speed)
            && (done - job.work).abs() <= SLIVER * job.work;
        let plan = JobPlan {
            job: job.position as usize,
            speed: if is_steady {
                spans[0].speed
            } else {
                job.work / time
            },
            processing_time: time,
            energy,
            start: spans[0].start,
            finish: spans[spans.len() - 1].end,
            time_price: ((work_price * done - (bill - idle_bill)) / time).max(0.0),
            bill: Some(if is_marginal { bill + lacking } else { bill }),
            work_price: Some(work_price + 0.0),
        };
        (plan, if is_marginal { 0.0 } else { lacking.abs() })
    }
}

impl Scratch {
    /// Sets the spans to the pieces at their steps' mixes.
    fn run(&mut self, job: &InstanceJob) {
        self.spans.clear();
        for pieces in self.pieces.chunk_by(|a, b| a.0 == b.0) {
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

/// Whether the spans do `work` to within `tolerance`, plus the rounding of their ends.
fn does_work(spans: &[Span], work: f64, tolerance: f64) -> bool {
    let holding = |&Span {
                       start,
                       end,
                       machines,
                       speed,
                       ..
                   }: &Span| {
        (
            Holding {
                start,
                end,
                machines,
            },
            speed,
        )
    };
    let done = sum(spans
        .iter()
        .map(holding)
        .map(|(holding, speed)| holding.time() * speed));
    let miss = (done - work).abs() - tolerance * work;
    done > 0.0 && (miss <= 0.0 || miss <= 2.0 * rounding_of_ends(spans.iter().map(holding)))
}
