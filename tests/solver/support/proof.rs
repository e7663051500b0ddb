//! The lower bound that a set of prices proves, computed the slow and obvious way.

use slackwatt::Schedule;

use super::EXACT;
use super::case::Case;
use super::curve::Curve;

/// No schedule of the priced jobs, given as `(job, price)`, takes less energy.
pub fn lower_bound(case: &Case, prices: &[(usize, f64)]) -> f64 {
    let own_best = |&(job, price): &(usize, f64)| {
        let task = &case.jobs[job];
        let longest = (task.deadline - task.release) * task.width.min(case.machines.len()) as f64;
        let rent = price - case.idle_power;
        task.work * cheapest(case.curve_of(job), rent, task.work / longest)
    };
    let paid: f64 = prices.iter().map(own_best).sum();
    case.idle_power * case.machine_time() + paid - best_revenue(case, prices)
}

/// The schedule states the `bound` that its prices prove, and the gap that follows for an energy or
/// bill of `total`, measured against `size`. Returns that gap.
///
/// A true bound is never above the total, but for rounding and for what the jobs are `forgiven`:
/// the worth, at their prices, of the time or work that they lack within the tolerance.
pub fn assert_bound(
    schedule: &Schedule,
    (total, size): (f64, f64),
    bound: f64,
    forgiven: f64,
) -> f64 {
    if size == 0.0 {
        assert_eq!(schedule.gap, 0.0);
        return 0.0;
    }
    let margin = EXACT * size;
    assert!(
        bound <= total + margin + forgiven,
        "the bound {bound} is above {total}"
    );
    let (stated, expected) = (schedule.lower_bound, bound.min(total));
    assert!(
        (stated - expected).abs() <= margin,
        "lower_bound is {stated}, not {expected}"
    );
    let gap = schedule.gap;
    assert!(
        (gap * size - (total - stated)).abs() <= margin,
        "the gap is {gap}"
    );
    (total - bound) / size
}

/// The most machine time that these jobs can use together: the rank function φ.
pub fn capacity(case: &Case, jobs: &[usize]) -> f64 {
    best_revenue(case, &Vec::from_iter(jobs.iter().map(|&job| (job, 1.0))))
}

/// The machine time that these jobs need at top speed.
pub fn least_time(case: &Case, jobs: &[usize]) -> f64 {
    let time = |&job: &usize| case.jobs[job].work / top_speed(case.curve_of(job));
    jobs.iter().map(time).sum()
}

pub fn top_speed(curve: &Curve) -> f64 {
    curve.speeds().reduce(f64::max).unwrap_or(curve.max_speed)
}

/// The takings if every machine goes at every instant to the highest open bid.
fn best_revenue(case: &Case, prices: &[(usize, f64)]) -> f64 {
    let mut bids = prices.to_vec();
    bids.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut revenue = 0.0;
    for interval in case.intervals() {
        let open = bids
            .iter()
            .filter(|bid| case.jobs[bid.0].is_open_in(&interval));
        let per_machine =
            open.flat_map(|&(job, price)| std::iter::repeat_n(price, case.jobs[job].width));
        revenue += interval.length * per_machine.take(interval.machines_up).sum::<f64>();
    }
    revenue
}

/// The least energy plus rent for a unit of work, at a mean speed of at least `floor`.
fn cheapest(curve: &Curve, rent: f64, floor: f64) -> f64 {
    let per_work = |speed: f64| (curve.power(speed) + rent) / speed;
    let floor = floor.min(top_speed(curve));
    if !curve.is_table() {
        let best = unbounded_best_speed(curve, rent);
        return per_work(best.max(floor).max(curve.min_speed).min(curve.max_speed));
    }
    let mut least = f64::INFINITY;
    for fast in curve.speeds().filter(|&speed| speed >= floor) {
        least = least.min(per_work(fast));
        for slow in curve.speeds().filter(|&speed| speed < floor) {
            let share = (1.0 / floor - 1.0 / fast) / (1.0 / slow - 1.0 / fast);
            least = least.min(share * per_work(slow) + (1.0 - share) * per_work(fast));
        }
    }
    least
}

/// Solves s·f′(s) − f(s) = rent.
fn unbounded_best_speed(curve: &Curve, rent: f64) -> f64 {
    let too_fast = |speed: f64| {
        let curved = curve.terms.iter().filter(|(a, e)| *a > 0.0 && *e > 1.0);
        let gain: f64 = curved.map(|(a, e)| a * (e - 1.0) * speed.powf(*e)).sum();
        gain >= curve.static_power + rent
    };
    least_speed(too_fast)
}

/// The least speed that is `too_fast`, by bisection on its bits, which are ordered as it is.
pub fn least_speed(too_fast: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (0, f64::MAX.to_bits());
    while high - low > 1 {
        let middle = u64::midpoint(low, high);
        *(if too_fast(f64::from_bits(middle)) {
            &mut high
        } else {
            &mut low
        }) = middle;
    }
    f64::from_bits(high)
}
