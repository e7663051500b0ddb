//! The rent at which a falling demand meets a total, where no closed form gives it.

use crate::Error;
use crate::solver::tolerance::ROUNDING;
use crate::support::{from_sort_key, sort_key};

/// Newton's method is given up after this many steps; bisection then needs at most 64.
const NEWTON_STEPS: usize = 24;

/// Finds the least rent in `low..=high` at which demand fits `total`. Demand must be continuous
/// there, and fit at `high`. Returns a rent that meets `total` to rounding twice, or else the float
/// before the least that fits, and that one.
pub fn bracket(
    total: f64,
    (mut low, mut high): (f64, f64),
    mut guess: f64,
    mut demand_and_slope: impl FnMut(f64) -> Result<(f64, f64), Error>,
) -> Result<(f64, f64), Error> {
    let mut low_is_tried = false;
    for step in 0.. {
        let middle = from_sort_key(sort_key(low).midpoint(sort_key(high)));
        let rent = if step < NEWTON_STEPS && low < guess && guess < high {
            guess
        } else if !low_is_tried {
            low
        } else if low < middle && middle < high {
            middle
        } else {
            break;
        };
        let (demand, slope) = demand_and_slope(rent)?;
        let fits = demand <= total * (1.0 + ROUNDING);
        if fits && rent == low {
            return Ok((low.next_down(), low));
        }
        // On a flat stretch the search goes on to its lower end, the true saving.
        if (demand - total).abs() <= ROUNDING * total && slope < 0.0 {
            return Ok((rent, rent));
        }
        if fits {
            high = rent;
        } else {
            (low, low_is_tried) = (rent, true);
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
