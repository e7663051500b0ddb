//! The rent at which a demand takes a given total time.

use super::demand::{CurveDemand, Demand};
use super::{jumps, root};
use crate::Error;
use crate::solver::tolerance::ROUNDING;
use crate::support::Meter;

/// Sets every pace, and returns the least rent from `floor` up at which demand fits `total`.
pub fn clear(demand: &mut Demand, total: f64, floor: f64, meter: &mut Meter) -> Result<f64, Error> {
    demand
        .curves
        .iter_mut()
        .for_each(|demand| demand.tie = None);
    let least = demand.time(|demand| demand.curve.least_pace);
    if is_overloaded(demand, least, total) {
        // Everyone exceeds the top speed by one factor. The decomposition goes on, and ends
        // with the least such factor for each job.
        let share = (total / least).min(1.0);
        for demand in &mut demand.curves {
            demand.pace = demand.curve.least_pace * share;
        }
        return Ok(f64::INFINITY);
    }
    if let [only] = &mut demand.curves[..]
        && only.curve.table().is_none()
    {
        // The quadratic reduction: with one cost function, time is in proportion to work,
        // whatever that function is.
        only.pace = (total / only.work).min(only.curve.most_pace);
        return Ok(only.curve.rent(only.pace).max(floor));
    }
    let (below, rent) = search(demand, total, floor, meter)?;
    blend(demand, total, (below, rent), meter)?;
    Ok(rent)
}

/// `least` is the time that the work takes at top speeds.
fn is_overloaded(demand: &Demand, least: f64, total: f64) -> bool {
    // Without a top speed any time will do, but there must be some.
    if (demand.with_work()).any(|demand| demand.curve.least_pace == 0.0) {
        least >= total * (1.0 - ROUNDING)
    } else {
        least > total * (1.0 + ROUNDING)
    }
}

/// The clearing rent twice, or where demand jumps past `total`, the float before it and the rent.
fn search(
    demand: &mut Demand,
    total: f64,
    floor: f64,
    meter: &mut Meter,
) -> Result<(f64, f64), Error> {
    let most = total * (1.0 + ROUNDING);
    let guess = (demand.rent).unwrap_or_else(|| first_guess(demand, total));
    let (low, high) = jumps::around(demand, most, floor, meter)?;
    if high.is_finite() && demand.at(high.next_down(), meter)?.0 > most {
        return Ok((high.next_down(), high));
    }
    let high = if high.is_finite() {
        high.next_down()
    } else {
        high
    };
    root::bracket(total, (low, high), guess, |rent| demand.at(rent, meter))
}

/// The rent at which the curve with the most work would run at the mean speed.
fn first_guess(demand: &Demand, total: f64) -> f64 {
    let largest = demand.with_work().max_by(|a, b| a.work.total_cmp(&b.work));
    largest.map_or(0.0, |largest| {
        largest.curve.rent(total / demand.time(|_| 1.0))
    })
}

/// Moves the paces from their values at `rent` towards those at `below` until they take `total`.
fn blend(
    demand: &mut Demand,
    total: f64,
    (below, rent): (f64, f64),
    meter: &mut Meter,
) -> Result<(), Error> {
    demand.at(below, meter)?;
    for demand in &mut demand.curves {
        demand.pace = demand.choice.0;
    }
    if below == rent {
        return Ok(());
    }
    let slower = |demand: &CurveDemand| {
        let pace = demand.pace.min(demand.curve.most_pace);
        // Next to the floor a pace can be infinite, which no share of it could mend.
        if pace.is_finite() {
            pace
        } else {
            total / demand.work
        }
    };
    let (least, _) = demand.at(rent, meter)?;
    let share = (total - least) / (demand.time(slower) - least);
    let share = if share > 0.0 { share.min(1.0) } else { 0.0 };
    for demand in &mut demand.curves {
        let (fast, slow) = (demand.choice.0, slower(demand));
        let is_between = slow > fast && share > 0.0;
        demand.pace = if is_between {
            fast + share * (slow - fast)
        } else {
            fast
        };
        demand.tie = (slow > fast && demand.curve.table().is_some()).then_some((fast, slow));
    }
    Ok(())
}
