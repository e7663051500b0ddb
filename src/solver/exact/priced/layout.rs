//! Gives a job its speeds on the time that it holds, for the least bill.

use super::clearing;
use super::held::HeldTime;
use super::one_speed;
use super::supply::{Mix, StepTimes};
use crate::schedule::Span;
use crate::solver::exact::decompose::{Allocation, Bracket};
use crate::solver::exact::layout::{LaidOut, Layouts};
use crate::solver::restate::instance::{Instance, InstanceJob};
use crate::solver::restate::response::Response;
use crate::solver::restate::{prices, range};
use crate::solver::tolerance::{FITS, PROMISED, SLIVER};
use crate::support::{Meter, Sum};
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
    one_speed: Option<one_speed::Candidates<'a>>,
}

impl<'a> Layout<'a> {
    pub fn new(
        problem: &'a Problem,
        instance: &'a Instance,
        (tariff, response): (&'a Tariff, &'a Response),
        allocation: &'a Allocation<Bracket>,
        one_speed: Option<one_speed::Candidates<'a>>,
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

    /// Adds the job's spans. `held` is a buffer.
    pub fn job(
        &self,
        index: usize,
        held: &mut HeldTime,
        spans: &mut Vec<Span>,
        meter: &mut Meter,
    ) -> Result<LaidOut, Error> {
        let (job, bracket) = (&self.instance.jobs[index], self.allocation.grants[index]);
        let (release, deadline) = self.instance.window(job);
        let steps = self.tariff.steps(release, deadline);
        let prices = &self.tariff.prices()[steps.clone()];
        (self.allocation).holdings(self.instance, index, f64::INFINITY, &mut held.holdings);
        held.cut(self.tariff, steps);

        let mut work_price = self.run_within(job, bracket, prices, held, meter)?;
        if !held.do_work(job.work, SLIVER) {
            // The job is so small beside the others that ticks could not resolve its time.
            work_price = self.run_within(job, Bracket::ANY, prices, held, meter)?;
        }
        let crawls = |step: usize| self.response.crawls(prices[step]);
        if let Some((step, time)) = held.first_at_rest(crawls) {
            let job = job.position as usize;
            return Err(prices::crawl(self.problem, job, time, prices[step]));
        }
        let is_flat_out = work_price.max(bracket.least) == f64::INFINITY;
        let work_price = bracket.nearest(work_price).min(self.flat_out_price);

        let restricted = self.one_speed.as_ref().filter(|_| !is_steady(&held.spans));
        if let Some(speeds) = restricted {
            speeds.choose(job.work, prices, &held.times, &mut held.mixes);
            held.run(job);
        }
        if !held.do_work(job.work, FITS.midpoint(PROMISED)) {
            return Err(range::run_too_short(self.instance, job));
        }
        spans.extend_from_slice(&held.spans);
        let is_marginal = !is_flat_out && restricted.is_none();
        Ok(self.figures(job, &held.spans, work_price, is_marginal))
    }

    /// Lays the job out as well as a θ within `bracket` allows, and returns that θ.
    fn run_within(
        &self,
        job: &InstanceJob,
        bracket: Bracket,
        prices: &[f64],
        held: &mut HeldTime,
        meter: &mut Meter,
    ) -> Result<f64, Error> {
        let (response, times) = (self.response, &held.times[..]);
        let supply = StepTimes {
            response,
            prices,
            times,
        };
        let clearing = clearing::clear(&supply, job.work, bracket, &mut held.undecided, meter)?;
        held.mixes.clear();
        for (step, &time) in times.iter().enumerate() {
            meter.spend(response.effort)?;
            let mix = (time > 0.0).then(|| supply.mix(&clearing, step));
            held.mixes.push(mix.unwrap_or(Mix::IDLE));
        }
        held.run(job);
        Ok(clearing.work_price())
    }

    /// Other `spans` for all jobs, in the instance's order, held to the work prices of `optimum`.
    pub fn of_spans(&self, spans: Vec<Span>, optimum: &[JobPlan]) -> Layouts {
        let (mut plans, mut forgiven) = (Vec::with_capacity(optimum.len()), 0.0);
        let jobs = self.instance.jobs.iter().zip(optimum);
        for ((job, best), own) in jobs.zip(spans.chunk_by(|a, b| a.job == b.job)) {
            let laid_out = self.figures(job, own, best.work_price.unwrap_or_default(), false);
            plans.push(laid_out.plan);
            forgiven += laid_out.forgiven;
        }
        Layouts {
            plans,
            spans,
            forgiven,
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
    ) -> LaidOut {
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
        let is_exact = is_steady(spans) && (done - job.work).abs() <= SLIVER * job.work;
        let plan = JobPlan {
            job: job.position as usize,
            speed: if is_exact {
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
            lateness: None,
        };
        let forgiven = if is_marginal { 0.0 } else { lacking.abs() };
        LaidOut { plan, forgiven }
    }
}

fn is_steady(spans: &[Span]) -> bool {
    spans.iter().all(|span| span.speed == spans[0].speed)
}
