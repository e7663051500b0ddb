//! Totals over a finished plan, its gap, and the last check that `f64` carried them.

use super::bound::Bound;
use super::seating::Seating;
use crate::problem::{Formula, Level};
use crate::schedule::Span;
use crate::solver::restate::range;
use crate::solver::tolerance::{PROMISED, ROUNDING};
use crate::support::{Sum, sum};
use crate::tariff::Tariff;
use crate::{Error, JobPlan, Problem, Schedule, Solver, Status, Summary};

/// What a planner has decided.
pub struct SeatedPlan {
    /// In any order. With energy prices, each has its bill.
    pub jobs: Vec<JobPlan>,
    pub spans: Vec<Span>,
    pub seating: Seating,
}

/// What machines without a job draw: `power` throughout, and at times more.
#[derive(Clone, Copy, Default)]
pub struct Idling {
    pub power: f64,
    pub added_energy: f64,
    pub added_bill: f64,
    /// `added_bill` with every price taken as positive.
    pub added_size: f64,
}

/// The energy, or the bill, in the terms that a gap is worked out in.
struct Objective {
    total: f64,
    /// The total with every price taken as positive.
    size: f64,
    /// The total, and its size, if no job ran.
    all_idle: f64,
    all_idle_size: f64,
}

impl Status {
    pub(crate) fn of_gap(gap: f64) -> Self {
        if gap <= PROMISED {
            Self::Optimal
        } else {
            Self::Feasible
        }
    }
}

/// The answer for a plan, with nothing yet in the lists that only some planners fill.
pub fn schedule(
    problem: &Problem,
    tariff: Option<&Tariff>,
    solver: Solver,
    plan: SeatedPlan,
    bound: Bound,
) -> Result<Schedule, Error> {
    let idling = Idling {
        power: problem.idle_power,
        ..Idling::default()
    };
    schedule_with(problem, tariff, solver, plan, bound, idling)
}

/// [`schedule`] for machines that need not stay awake. The `bound` is on what is drawn beyond
/// [`Idling::power`]. The figures at top speed remain those of awake machines.
pub fn schedule_with(
    problem: &Problem,
    tariff: Option<&Tariff>,
    solver: Solver,
    plan: SeatedPlan,
    bound: Bound,
    idling: Idling,
) -> Result<Schedule, Error> {
    let jobs = &plan.jobs;
    let machine_time = problem.machine_time();
    // Work that fits only to rounding is a hair more than the machine time.
    let idle_time_at = |busy_time: f64| (machine_time - busy_time).max(0.0);
    let busy_time = sum(jobs.iter().map(|job| job.processing_time));
    let idle_energy = idling.power * idle_time_at(busy_time) + idling.added_energy;
    let energy = sum(jobs.iter().map(|job| job.energy)) + idle_energy;
    check_range(problem, &plan, energy)?;

    let bill = tariff.map(|tariff| bill(problem, tariff, &plan, idling));
    let (objective, idle_bill) = bill.unzip();
    let objective = objective.unwrap_or(Objective {
        total: energy,
        size: energy,
        all_idle: idling.power * idle_time_at(0.0),
        all_idle_size: idling.power * idle_time_at(0.0),
    });
    let mut lower_bound = objective.lower_bound(bound)?;
    if tariff.is_none() {
        lower_bound = lower_bound.max(0.0);
    }
    let gap = share(objective.total - lower_bound, objective.size);

    let top_levels: Vec<Option<Level>> = problem.costs.iter().map(|c| c.top_level()).collect();
    let energy_at_max_speed = flat_out(problem, jobs, &top_levels)
        .map(|(energy, busy_time)| energy + problem.idle_power * idle_time_at(busy_time))
        .filter(|energy| energy.is_finite());
    let baseline_bill = tariff.and_then(|tariff| {
        let above_idle = flat_out_bill(problem, tariff, jobs, &top_levels)?;
        Some(above_idle + problem.idle_power * tariff.over_machine_time(problem))
    });
    // The least energy is never more than that at top speed, but the least bill may take more.
    let least_savings = if tariff.is_some() { f64::MIN } else { 0.0 };
    let savings = |flat_out: f64| share(flat_out - energy, flat_out).max(least_savings);
    let summary = Summary {
        utilization: share(busy_time, machine_time).min(1.0),
        energy_at_max_speed,
        savings: energy_at_max_speed.map(savings),
        baseline_bill: baseline_bill.filter(|bill| bill.is_finite()),
        ..plan.seating.summary
    };
    Ok(Schedule {
        solver,
        status: Status::of_gap(gap),
        energy,
        idle_energy,
        bill: tariff.map(|_| objective.total),
        idle_bill,
        lower_bound,
        gap,
        jobs: in_problem_order(plan.jobs, problem.jobs.len()),
        machines: plan.seating.machines,
        job_machines: plan.seating.job_machines,
        sleeps: Vec::new(),
        unscheduled: Vec::new(),
        summary,
        engine_takeovers: 0,
        shadow_prices: Vec::new(),
        spans: plan.spans,
        rests: plan.seating.rests,
        bound,
    })
}

impl Objective {
    /// The bound with the idle draw added. One that only rounding sets apart from the total is the
    /// total; one that is further above it proves that the plan or the bound is wrong.
    fn lower_bound(&self, bound: Bound) -> Result<f64, Error> {
        let lower_bound = bound.value + self.all_idle;
        if ![lower_bound, self.total, self.size]
            .iter()
            .all(|x| x.is_finite())
        {
            return Err(range::total_overflows());
        }
        // The bound adds the idle draw of all machine time and takes most of it off again.
        let idle_rounding = ROUNDING * self.all_idle_size;
        let excess = lower_bound - self.total;
        if excess > idle_rounding + bound.rounding + ROUNDING * self.size {
            let total = self.total;
            let cause = format!("its lower bound, {lower_bound}, is above its total, {total}");
            return Err(Error::Unsound(cause));
        }
        Ok(if excess >= -idle_rounding {
            self.total
        } else {
            lower_bound
        })
    }
}

fn check_range(problem: &Problem, plan: &SeatedPlan, energy: f64) -> Result<(), Error> {
    let is_finite = |job: &JobPlan| {
        let priced = [job.bill, job.work_price].into_iter().flatten();
        (priced.chain([job.speed, job.energy, job.time_price])).all(f64::is_finite)
    };
    if let Some(job) = plan.jobs.iter().find(|job| !is_finite(job)) {
        return Err(range::job_overflows(job.job));
    }
    if !(energy.is_finite() && plan.seating.summary.peak_power.is_finite()) {
        return Err(range::total_overflows());
    }
    // A continuous curve draws some power at any speed, so no energy at all is an underflow too.
    let draws_power = |job: &JobPlan| {
        let cost = &problem.costs[problem.jobs[job.job].cost.0];
        !matches!(cost.formula, Formula::Table(_))
    };
    if energy.is_subnormal() || (energy == 0.0 && plan.jobs.iter().any(draws_power)) {
        return Err(range::total_underflows());
    }
    Ok(())
}

/// The whole bill, and that of the idle machines.
fn bill(problem: &Problem, tariff: &Tariff, plan: &SeatedPlan, idling: Idling) -> (Objective, f64) {
    let idle_power = idling.power;
    let has_negative = tariff.prices().iter().any(|&price| price < 0.0);
    let magnitudes = has_negative.then(|| tariff.magnitudes());
    let (mut busy, mut added_size) = (Sum::default(), Sum::default());
    for span in &plan.spans {
        let over = |tariff: &Tariff| f64::from(span.machines) * tariff.over(span.start, span.end);
        let signed = over(tariff);
        busy.add(signed);
        added_size.add((span.power - idle_power) * magnitudes.as_ref().map_or(signed, over));
    }
    let all = tariff.over_machine_time(problem);
    let all_size = magnitudes.map_or(all, |magnitudes| magnitudes.over_machine_time(problem));
    let idle_bill = idle_power * (all - busy.value()) + idling.added_bill + 0.0;
    let objective = Objective {
        total: sum(plan.jobs.iter().filter_map(|job| job.bill)) + idle_bill,
        size: idle_power * all_size + added_size.value() + idling.added_size,
        all_idle: idle_power * all,
        all_idle_size: idle_power * all_size,
    };
    (objective, idle_bill)
}

fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

/// The jobs' energy and machine time at top speed, if there are jobs and all have one.
fn flat_out(problem: &Problem, plans: &[JobPlan], tops: &[Option<Level>]) -> Option<(f64, f64)> {
    let (mut energy, mut time) = (Sum::default(), Sum::default());
    for job in plans.iter().map(|plan| &problem.jobs[plan.job]) {
        let top = tops[job.cost.0]?;
        energy.add(top.power * (job.work / top.speed));
        time.add(job.work / top.speed);
    }
    (!plans.is_empty()).then(|| (energy.value(), time.value()))
}

/// What the jobs would add to the idle bill at top speed and full width, each from its hint or
/// else its release.
fn flat_out_bill(
    problem: &Problem,
    tariff: &Tariff,
    plans: &[JobPlan],
    tops: &[Option<Level>],
) -> Option<f64> {
    let (mut bill, machines) = (Sum::default(), problem.machine_count());
    for plan in plans {
        let job = &problem.jobs[plan.job];
        let (top, width) = (tops[job.cost.0]?, job.max_parallelism.min(machines) as f64);
        let start = (problem.hints.get(&plan.job)).map_or(job.release, |hint| hint.start);
        let end = start + job.work / width / top.speed;
        bill.add(width * (top.power - problem.idle_power) * tariff.over(start, end));
    }
    (!plans.is_empty()).then(|| bill.value())
}

/// [`schedule`] does this itself, unless a planner had a thread to spare for it.
pub fn in_problem_order(plans: Vec<JobPlan>, jobs: usize) -> Vec<JobPlan> {
    if plans.is_sorted_by_key(|plan| plan.job) {
        return plans;
    }
    let mut position = vec![u32::MAX; jobs];
    for (plan, index) in plans.iter().zip(0..) {
        position[plan.job] = index;
    }
    let mut ordered = Vec::with_capacity(plans.len());
    ordered.extend(
        position
            .iter()
            .filter_map(|&index| plans.get(index as usize)),
    );
    ordered
}
