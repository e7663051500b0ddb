//! From a plan that was made without sleep to the answer with it.

use std::mem::take;

use super::caps::{self, Overdraft};
use super::rests::RestCosts;
use super::waking;
use crate::schedule::{Rest, Span};
use crate::solver::answer::bound::{self, Bound};
use crate::solver::answer::figures::{self, Idling, SeatedPlan};
use crate::solver::answer::seating::{Seating, check_segments};
use crate::solver::restate::instance::Instance;
use crate::support::{Meter, load_over_time, sort_key};
use crate::tariff::Tariff;
use crate::{Error, JobPlan, Options, Problem, Schedule, ShadowPrice, Sleep, SleepPeriod};

pub enum Outcome {
    Valid(Box<Schedule>),
    OverCap(Overdraft),
}

/// The bound of the plan that was made at the sleep's power, and the prices that it rests on.
pub struct Proof {
    jobs: Vec<JobPlan>,
    shadow_prices: Vec<ShadowPrice>,
    bound: Bound,
}

impl Proof {
    pub fn of(schedule: &Schedule) -> Self {
        Self {
            jobs: schedule.jobs.clone(),
            shadow_prices: schedule.shadow_prices.clone(),
            bound: schedule.bound,
        }
    }

    /// Gives `plan` the prices that prove a bound for its jobs at the sleep's power.
    fn lend_to(
        &self,
        plan: &mut Schedule,
        problem: &Problem,
        sleep: &Sleep,
        meter: &mut Meter,
    ) -> Result<Bound, Error> {
        let mut lent = plan.jobs.clone();
        let mut proved = self.jobs.iter().peekable();
        for job in &mut lent {
            while proved.next_if(|proved| proved.job < job.job).is_some() {}
            if let Some(proved) = proved.next_if(|proved| proved.job == job.job) {
                (job.time_price, job.work_price) = (proved.time_price, proved.work_price);
            }
        }
        let task = |job: &JobPlan| (job.job, job.lateness);
        if plan.jobs.iter().map(task).eq(self.jobs.iter().map(task)) {
            (plan.jobs, plan.shadow_prices) = (lent, self.shadow_prices.clone());
            return Ok(self.bound);
        }
        // Other jobs are dropped or late. Any prices prove some bound, so the better set is taken.
        plan.shadow_prices.clear();
        let relaxed = waking::at_sleep_power(problem, sleep);
        let by_own = bound_of_prices(&relaxed, &plan.jobs, meter)?;
        let by_lent = bound_of_prices(&relaxed, &lent, meter)?;
        if by_own.value > by_lent.value {
            return Ok(by_own);
        }
        plan.jobs = lent;
        Ok(by_lent)
    }
}

/// The bound that the prices of `jobs` prove, if only those run.
fn bound_of_prices(problem: &Problem, jobs: &[JobPlan], meter: &mut Meter) -> Result<Bound, Error> {
    let mut price_of = vec![None; problem.jobs.len()];
    for plan in jobs {
        price_of[plan.job] = Some(plan.work_price.unwrap_or(plan.time_price));
    }
    let mut instance = Instance::new(problem, meter)?;
    let mut prices = Vec::with_capacity(jobs.len());
    instance.jobs.retain(|job| {
        let price = price_of[job.position as usize];
        prices.extend(price);
        price.is_some()
    });
    match Tariff::of(problem) {
        Some(tariff) => bound::of_work_prices(problem, &instance, &tariff, &prices, meter),
        None => bound::of_time_prices(&instance, &prices, meter),
    }
}

/// Chooses the sleeps of `plan`, whatever idle power it was made for, and works out its figures.
pub fn with_sleeps(
    problem: &Problem,
    sleep: &Sleep,
    mut plan: Schedule,
    proof: &Proof,
    options: &Options,
) -> Result<Outcome, Error> {
    // A plan that was found in time is handed over.
    let stop = options.stop.without_deadline();
    let meter = &mut Meter::new(&stop);
    let problem = &*problem.due_at(&plan.jobs);
    let tariff = Tariff::of(problem);
    let costs = RestCosts {
        sleep,
        idle_power: problem.idle_power,
        tariff: tariff.as_ref(),
    };
    let mut rests = take(&mut plan.rests);
    rests.extend(waking::before_outages(problem, sleep));
    costs.sleep_where_cheaper(&mut rests);
    if let Some(overdraft) = caps::keep(problem, costs, &plan.spans, &mut rests, meter)? {
        return Ok(Outcome::OverCap(overdraft));
    }

    let own_rounding = plan.bound.rounding;
    let mut bound = proof.lend_to(&mut plan, problem, sleep, meter)?;
    bound.rounding += own_rounding;
    let magnitudes = tariff.as_ref().map(Tariff::magnitudes);
    if let (Some(tariff), Some(magnitudes)) = (&tariff, &magnitudes) {
        // Where energy has a negative price, a free machine earns by drawing more than a sleep.
        let negative_part =
            (tariff.over_machine_time(problem) - magnitudes.over_machine_time(problem)) / 2.0;
        bound.value += (sleep.highest_power(problem.idle_power) - sleep.power) * negative_part;
    }
    let surplus = |tariff| RestCosts { tariff, ..costs }.surplus(&rests);
    let idling = Idling {
        power: sleep.power,
        added_energy: surplus(None),
        added_bill: surplus(tariff.as_ref()),
        added_size: surplus(magnitudes.as_ref()),
    };

    let sleeps = rests.iter().filter(|rest| rest.is_asleep);
    plan.summary.sleeps = Some(sleeps.map(|rest| rest.machines.len()).sum());
    plan.summary.peak_power = peak_power(costs, &plan.spans, &rests);
    let seated = SeatedPlan {
        jobs: plan.jobs,
        spans: plan.spans,
        seating: Seating {
            machines: plan.machines,
            job_machines: plan.job_machines,
            rests,
            summary: plan.summary,
        },
    };
    let tariff = tariff.as_ref();
    Ok(Outcome::Valid(Box::new(Schedule {
        unscheduled: plan.unscheduled,
        engine_takeovers: plan.engine_takeovers,
        shadow_prices: plan.shadow_prices,
        ..figures::schedule_with(problem, tariff, plan.solver, seated, bound, idling)?
    })))
}

fn peak_power(costs: RestCosts, spans: &[Span], rests: &[Rest]) -> f64 {
    let mut draws = Vec::with_capacity(spans.len() + 3 * rests.len());
    for span in spans {
        draws.push((span.start, span.end, f64::from(span.machines) * span.power));
    }
    for rest in rests {
        for step in costs.draws(rest) {
            draws.push((
                step.start,
                step.end,
                rest.machines.len() as f64 * step.value,
            ));
        }
    }
    let totals = load_over_time(draws).into_iter().map(|(_, total)| total);
    totals.fold(0.0, f64::max)
}

/// Writes out the sleeps of each machine that has a list of segments.
pub fn list_sleeps(schedule: &mut Schedule, options: &Options) -> Result<(), Error> {
    if schedule.machines.is_empty() {
        return Ok(());
    }
    let is_shown = |rest: &&Rest| {
        let view = options.segments_within;
        rest.is_asleep && view.is_none_or(|(from, until)| rest.start < until && rest.end > from)
    };
    let mut shown: Vec<&Rest> = schedule.rests.iter().filter(is_shown).collect();
    check_segments(shown.iter().map(|rest| rest.machines.len()).sum(), options)?;
    shown.sort_by_key(|rest| sort_key(rest.start));
    schedule.sleeps = vec![Vec::new(); schedule.machines.len()];
    for rest in shown {
        for machine in rest.machines.clone() {
            schedule.sleeps[machine as usize].push(SleepPeriod::new(rest.start, rest.end));
        }
    }
    Ok(())
}
