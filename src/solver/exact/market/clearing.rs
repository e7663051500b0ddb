//! The rent at which work, summed by cost function, takes a given total time.

use super::root;
use crate::Error;
use crate::solver::restate::curve::Curve;
use crate::solver::tolerance::ROUNDING;
use crate::support::{Meter, sum};

/// All the free work of one cost function.
pub struct Buyer<'a> {
    pub curve: &'a Curve,
    pub work: f64,
    /// The pace that clears the market.
    pub pace: f64,
    /// The paces of two table levels that are equally good at the clearing rent, least first.
    pub tie: Option<(f64, f64)>,
}

impl<'a> Buyer<'a> {
    pub fn new(curve: &'a Curve) -> Self {
        Self {
            curve,
            work: 0.0,
            pace: 0.0,
            tie: None,
        }
    }
}

/// The time that the buyers take at the given paces.
pub fn demand(buyers: &[Buyer], pace: impl Fn(&Buyer) -> f64) -> f64 {
    let active = buyers.iter().filter(|buyer| buyer.work > 0.0);
    sum(active.map(|buyer| buyer.work * pace(buyer)))
}

/// Steps to charge for one look at every buyer's curve.
pub fn effort(buyers: &[Buyer]) -> usize {
    buyers.iter().map(|buyer| buyer.curve.effort()).sum()
}

/// Sets every pace, and returns the least rent from `floor` up at which demand fits `total`.
pub fn clear(
    buyers: &mut [Buyer],
    total: f64,
    floor: f64,
    meter: &mut Meter,
) -> Result<f64, Error> {
    buyers.iter_mut().for_each(|buyer| buyer.tie = None);
    if is_overloaded(buyers, total) {
        // Everyone exceeds the top speed by one factor. The decomposition goes on, and ends
        // with the least such factor for each job.
        let share = (total / demand(buyers, |buyer| buyer.curve.least_pace)).min(1.0);
        for buyer in buyers {
            buyer.pace = buyer.curve.least_pace * share;
        }
        return Ok(f64::INFINITY);
    }
    if let [only] = buyers
        && only.curve.table().is_none()
    {
        // The quadratic reduction: with one cost function, time is in proportion to work,
        // whatever that function is.
        only.pace = (total / only.work).min(only.curve.most_pace);
        return Ok(only.curve.rent(only.pace).max(floor));
    }

    let fits =
        |rent: f64| demand(buyers, |buyer| buyer.curve.pace(rent)) <= total * (1.0 + ROUNDING);
    let tables = buyers.iter().filter_map(|buyer| buyer.curve.table());
    let mut jumps: Vec<f64> = tables.flat_map(|table| &table.ties).copied().collect();
    jumps.retain(|&rent| rent > floor);
    jumps.push(floor);
    jumps.sort_unstable_by(f64::total_cmp);
    let effort = effort(buyers);
    let first_fit = jumps.partition_point(|&rent| meter.spend(effort).is_ok() && !fits(rent));
    meter.spend(effort)?;
    let (below, rent) = match jumps.get(first_fit) {
        Some(&jump) if first_fit == 0 || !fits(jump.next_down()) => (jump.next_down(), jump),
        above => {
            let above = above.map_or(f64::INFINITY, |jump| jump.next_down());
            root::bracket(buyers, total, (jumps[first_fit - 1], above), meter)?
        }
    };
    blend(buyers, total, below, rent);
    Ok(rent)
}

fn is_overloaded(buyers: &[Buyer], total: f64) -> bool {
    let least = demand(buyers, |buyer| buyer.curve.least_pace);
    // Without a top speed any time will do, but there must be some.
    let unbounded = |buyer: &Buyer| buyer.work > 0.0 && buyer.curve.least_pace == 0.0;
    if buyers.iter().any(unbounded) {
        least >= total * (1.0 - ROUNDING)
    } else {
        least > total * (1.0 + ROUNDING)
    }
}

/// Moves the paces from their values at `rent` towards those at `below` until they take `total`.
fn blend(buyers: &mut [Buyer], total: f64, below: f64, rent: f64) {
    for buyer in buyers.iter_mut() {
        buyer.pace = buyer.curve.pace(rent);
    }
    if below == rent {
        return;
    }
    let slower = |buyer: &Buyer| {
        let pace = buyer.curve.pace(below).min(buyer.curve.most_pace);
        // Next to the floor a pace can be infinite, which no share of it could mend.
        if pace.is_finite() {
            pace
        } else {
            total / buyer.work
        }
    };
    let least = demand(buyers, |buyer| buyer.pace);
    let share = (total - least) / (demand(buyers, slower) - least);
    let share = if share > 0.0 { share.min(1.0) } else { 0.0 };
    for buyer in buyers {
        let (fast, slow) = (buyer.pace, slower(buyer));
        if slow > fast && share > 0.0 {
            buyer.pace = fast + share * (slow - fast);
        }
        buyer.tie = (slow > fast && buyer.curve.table().is_some()).then_some((fast, slow));
    }
}
