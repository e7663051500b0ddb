//! The least energy or bill that a checked schedule is compared with.
//!
//! It always comes from the exact solver, so it is proved and takes no search. Rules that the
//! exact solver does not have are relaxed, which can only lower it.

use super::Relaxation;
use super::sleeps::highest_resting_power;
use crate::tariff::Tariff;
use crate::{
    CostId, Error, Limit, OnInfeasible, Options, Problem, Schedule, Solver, Status, solve,
};

pub(super) struct Optimum {
    pub total: f64,
    /// How far it may be above the true optimum.
    pub unproved: f64,
    /// By position of the job: what one more unit of its work would add to the total.
    pub work_prices: Vec<f64>,
    pub relaxation: Option<Relaxation>,
}

/// The optimum for the jobs at the positions `kept`; `None` where they do not fit, where no
/// schedule attains it, or where `f64` cannot carry it through.
pub(super) fn find(
    problem: &Problem,
    tariff: Option<&Tariff>,
    kept: Vec<usize>,
    options: &Options,
) -> Result<Option<Optimum>, Error> {
    let Some(sleep) = &problem.sleep else {
        return find_awake(problem, tariff, kept, options);
    };
    let mut relaxed = problem.clone();
    relaxed.idle_power = sleep.power;
    for group in &mut relaxed.machines {
        group.is_asleep = false;
    }
    let Some(mut optimum) = find_awake(&relaxed, tariff, kept, options)? else {
        return Ok(None);
    };
    // At a negative price, a machine earns most by drawing the most that it can without a job.
    if let Some(tariff) = tariff {
        let (signed, size) = (
            tariff.over_machine_time(problem),
            tariff.magnitudes().over_machine_time(problem),
        );
        let negative_part = (signed - size) / 2.0;
        optimum.total += (highest_resting_power(problem, sleep) - sleep.power) * negative_part;
    }
    optimum.relaxation.get_or_insert(Relaxation::FreeSleep);
    Ok(optimum.total.is_finite().then_some(optimum))
}

/// [`find`], for machines that never sleep.
fn find_awake(
    problem: &Problem,
    tariff: Option<&Tariff>,
    mut kept: Vec<usize>,
    options: &Options,
) -> Result<Option<Optimum>, Error> {
    let cost = |job: &usize| &problem.costs[problem.jobs[*job].cost.0];
    let mut optimum = Optimum {
        total: 0.0,
        unproved: 0.0,
        work_prices: vec![0.0; problem.jobs.len()],
        relaxation: (!options.preemption).then_some(Relaxation::Preemption),
    };
    let apart = tariff.filter(|_| kept.iter().any(|job| cost(job) != cost(&kept[0])));
    let groups: Vec<&[usize]> = if apart.is_some() {
        optimum.relaxation = Some(Relaxation::CostsApart);
        kept.sort_by(|a, b| cost(a).compare(cost(b)));
        kept.chunk_by(|a, b| cost(a) == cost(b)).collect()
    } else {
        vec![&kept]
    };

    let machine_time = |problem: &Problem| match tariff {
        Some(tariff) => tariff.over_machine_time(problem),
        None => problem.machine_time(),
    };
    // Machines also idle at the times that no group's own problem covers.
    let (mut idle_time, mut steps) = (machine_time(problem), 0);
    for jobs in groups {
        let group = match apart {
            Some(tariff) => on_their_own(problem, tariff, jobs),
            None => together(problem, jobs),
        };
        steps += group.energy_prices.as_ref().map_or(0, Vec::len);
        if apart.is_some() && steps > options.max_price_pairs {
            let (limit, allowed) = (Limit::PricePairs, options.max_price_pairs);
            return Err(Error::TooLarge { limit, allowed });
        }
        let Some(schedule) = solve_exactly(&group, options)? else {
            return Ok(None);
        };
        idle_time -= machine_time(&group);
        optimum.add(problem, jobs, &schedule);
    }
    optimum.total += problem.idle_power * idle_time;
    Ok(optimum.total.is_finite().then_some(optimum))
}

impl Optimum {
    /// Adds the best `schedule` for the jobs of `problem` at the positions `jobs`.
    fn add(&mut self, problem: &Problem, jobs: &[usize], schedule: &Schedule) {
        let total = schedule.bill.unwrap_or(schedule.energy);
        self.total += total;
        self.unproved += total - schedule.lower_bound;
        for (&job, plan) in jobs.iter().zip(&schedule.jobs) {
            let rent = plan.time_price - problem.idle_power;
            let with_rent = plan.energy + rent * plan.processing_time;
            self.work_prices[job] = plan
                .work_price
                .unwrap_or(with_rent / problem.jobs[job].work);
        }
    }
}

/// The problem with only these jobs, and without what binds only a plan without preemption.
fn together(problem: &Problem, jobs: &[usize]) -> Problem {
    Problem {
        machines: problem.machines.clone(),
        costs: problem.costs.clone(),
        jobs: jobs.iter().map(|&job| problem.jobs[job]).collect(),
        idle_power: problem.idle_power,
        energy_prices: problem.energy_prices.clone(),
        now: problem.now,
        ..Problem::new()
    }
}

/// Jobs of one cost function with all the machines to themselves, never down. The problem holds
/// only what they can use, since there may be as many of these as jobs.
fn on_their_own(problem: &Problem, tariff: &Tariff, jobs: &[usize]) -> Problem {
    let jobs = jobs.iter().map(|&job| problem.jobs[job]);
    let mut own = Problem::new();
    own.set_idle_power(problem.idle_power);
    own.costs = Vec::from_iter(
        jobs.clone()
            .take(1)
            .map(|job| problem.costs[job.cost.0].clone()),
    );
    own.jobs = jobs.map(|job| job.with_cost(CostId::DEFAULT)).collect();
    let widths = own.jobs.iter().map(|job| job.max_parallelism);
    own.add_machines(
        widths
            .fold(0, usize::saturating_add)
            .min(problem.machine_count()),
    );
    let (first, last) = own.horizon();
    own.set_energy_prices(tariff.steps(first, last).map(|step| {
        let (start, end) = tariff.bounds(step);
        (start.max(first), end.min(last), tariff.prices()[step])
    }));
    own
}

fn solve_exactly(problem: &Problem, options: &Options) -> Result<Option<Schedule>, Error> {
    let mut exact = (options.clone())
        .with_on_infeasible(OnInfeasible::Reject)
        .with_one_speed_per_job(false)
        .with_segments(false);
    // Any other solver does not fit such a problem, which `solve` says before it would search.
    if !options.preemption && matches!(options.solver, None | Some(Solver::Batch)) {
        (exact.preemption, exact.solver) = (true, None);
    }
    match solve(problem, &exact) {
        Ok(schedule) => Ok((schedule.status == Status::Optimal).then_some(schedule)),
        Err(Error::Infeasible(_)) => Ok(None),
        // The values are valid, so any fault but the choice of solver means that there is no optimum.
        Err(Error::Invalid(faults)) if faults.iter().all(|fault| fault.field != "solver") => {
            Ok(None)
        }
        Err(other) => Err(other),
    }
}
