//! The clearing rent of several cost functions, which has no closed form.

use super::clearing::{Buyer, effort};
use crate::Error;
use crate::solver::tolerance::ROUNDING;
use crate::support::{Meter, Sum, from_sort_key, sort_key};

/// Newton's method is given up after this many steps; bisection then needs at most 64.
const NEWTON_STEPS: usize = 24;

/// Narrows `(low, high)`, where demand is continuous, exceeds `total` at `low` and fits at
/// `high`. Ends with one rent that meets `total` to rounding, or with two neighbouring floats.
pub fn bracket(
    buyers: &[Buyer],
    total: f64,
    (mut low, mut high): (f64, f64),
    meter: &mut Meter,
) -> Result<(f64, f64), Error> {
    let effort = effort(buyers);
    let mut guess = first_guess(buyers, total);
    for step in 0.. {
        meter.spend(effort)?;
        let middle = from_sort_key(sort_key(low).midpoint(sort_key(high)));
        if middle <= low || middle >= high {
            break;
        }
        let trusted = step < NEWTON_STEPS && low < guess && guess < high;
        let rent = if trusted { guess } else { middle };
        let (demand, slope) = demand_and_slope(buyers, rent);
        // On a flat stretch the search goes on to its lower end, the true saving.
        if (demand - total).abs() <= ROUNDING * total && slope < 0.0 {
            return Ok((rent, rent));
        }
        if demand > total * (1.0 + ROUNDING) {
            low = rent;
        } else {
            high = rent;
        }
        guess = if rent > 0.0 {
            // Power laws are nearly straight on log–log axes.
            rent * (total / demand).powf(demand / (slope * rent))
        } else {
            rent + (total - demand) / slope
        };
    }
    Ok((low, high))
}

/// The rent at which the largest buyer would run at the mean speed.
fn first_guess(buyers: &[Buyer], total: f64) -> f64 {
    let work: f64 = buyers.iter().map(|buyer| buyer.work).sum();
    let largest = buyers.iter().max_by(|a, b| a.work.total_cmp(&b.work));
    largest.map_or(0.0, |buyer| buyer.curve.rent(total / work))
}

fn demand_and_slope(buyers: &[Buyer], rent: f64) -> (f64, f64) {
    let (mut demand, mut slope) = (Sum::default(), 0.0);
    for buyer in buyers.iter().filter(|buyer| buyer.work > 0.0) {
        let (pace, pace_slope) = buyer.curve.pace_and_slope(rent);
        demand.add(buyer.work * pace);
        slope += buyer.work * pace_slope;
    }
    (demand.value(), slope)
}
