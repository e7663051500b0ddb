//! Judges the bill of a schedule under energy prices, and the bound that its work prices prove.

use slackwatt::{Schedule, Segment};

use super::case::Case;
use super::curve::Curve;
use super::{EXACT, proof};

impl Case {
    pub fn price_at(&self, time: f64) -> f64 {
        let covers = |step: &&(f64, f64, f64)| (step.0..step.1).contains(&time);
        self.prices.iter().find(covers).unwrap().2
    }
}

/// The bills are true. Returns the gap that the work prices prove.
pub fn assert_true(case: &Case, schedule: &Schedule) -> f64 {
    let segments = schedule.machines.concat();
    let added = |on: &Segment| case.curve_of(on.job).power(on.speed) - case.idle_power;
    let total = |of: fn(f64) -> f64| {
        let idle = case.intervals().into_iter();
        let idle = idle.map(|at| of(case.price_at(at.start)) * at.length * at.machines_up as f64);
        let running = segments.iter().map(|on| added(on) * over(case, on, of));
        case.idle_power * idle.sum::<f64>() + running.sum::<f64>()
    };
    let (found, size) = (total(|price| price), total(f64::abs));
    let steepest = case
        .prices
        .iter()
        .map(|step| step.2.abs())
        .fold(0.0, f64::max);
    let ulps = |on: &Segment| {
        [on.start, on.end]
            .map(|t| t.abs().next_up() - t.abs())
            .iter()
            .sum::<f64>()
    };
    let rounding: f64 = segments
        .iter()
        .map(|on| steepest * ulps(on) * added(on).abs())
        .sum();

    let bill = schedule.bill.unwrap();
    assert!(
        (bill - found).abs() <= EXACT * size + 2.0 * rounding,
        "the bill is {bill}, not {found}"
    );
    let parts = schedule
        .jobs
        .iter()
        .map(|plan| plan.bill.unwrap())
        .sum::<f64>()
        + schedule.idle_bill.unwrap();
    assert!(
        (bill - parts).abs() <= EXACT * size,
        "the bill is {bill}, its parts {parts}"
    );

    let mut forgiven = 0.0;
    for plan in &schedule.jobs {
        let own = segments.iter().filter(|on| on.job == plan.job);
        let done: f64 = own.map(|on| (on.end - on.start) * on.speed).sum();
        forgiven += (plan.work_price.unwrap() * (case.jobs[plan.job].work - done)).abs();
    }
    let prices = schedule
        .jobs
        .iter()
        .map(|plan| (plan.job, plan.work_price.unwrap()));
    let bound = lower_bound(case, &Vec::from_iter(prices));
    proof::assert_bound(schedule, (bill, size), bound, forgiven)
}

/// The integral over a segment of a function of the price.
fn over(case: &Case, segment: &Segment, of: fn(f64) -> f64) -> f64 {
    let within = |&(start, end, price): &(f64, f64, f64)| {
        of(price) * (end.min(segment.end) - start.max(segment.start)).max(0.0)
    };
    case.prices.iter().map(within).sum()
}

/// No schedule of the jobs, given as `(job, work price)`, has a lower bill.
pub fn lower_bound(case: &Case, prices: &[(usize, f64)]) -> f64 {
    let mut bound: f64 = prices
        .iter()
        .map(|&(job, price)| price * case.jobs[job].work)
        .sum();
    for interval in case.intervals() {
        let energy_price = case.price_at(interval.start);
        let mut bids = Vec::new();
        for &(job, price) in prices
            .iter()
            .filter(|bid| case.jobs[bid.0].is_open_in(&interval))
        {
            let bid = profit(case.curve_of(job), price, energy_price, case.idle_power);
            bids.extend(std::iter::repeat_n(bid, case.jobs[job].width));
        }
        bids.sort_by(|a, b| b.total_cmp(a));
        let idle = case.idle_power * energy_price * interval.machines_up as f64;
        bound += interval.length * (idle - bids.iter().take(interval.machines_up).sum::<f64>());
    }
    bound
}

fn profit(curve: &Curve, work_price: f64, energy_price: f64, idle_power: f64) -> f64 {
    let at = |speed: f64| work_price * speed - energy_price * (curve.power(speed) - idle_power);
    let mut speeds = Vec::from_iter(curve.speeds());
    if !curve.is_table() && energy_price > 0.0 {
        let slope = |s: f64| {
            curve
                .terms
                .iter()
                .map(|(a, e)| a * e * s.powf(e - 1.0))
                .sum::<f64>()
        };
        let best = proof::least_speed(|speed| energy_price * slope(speed) >= work_price);
        speeds.push(best.clamp(curve.min_speed, curve.max_speed));
    } else if !curve.is_table() {
        speeds.extend([curve.min_speed, curve.max_speed]);
    }
    speeds.into_iter().map(at).fold(0.0, f64::max)
}
