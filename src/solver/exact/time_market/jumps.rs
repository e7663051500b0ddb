//! The rents at which tables change level, where demand jumps.

use super::demand::Demand;
use crate::Error;
use crate::support::{Meter, Sum, sort_key, sum};

struct LevelChange {
    rent: f64,
    /// How much more time is wanted just below that rent.
    time: f64,
}

/// The last jump above `floor` at which demand exceeds `most`, or else `floor`, and the first at
/// which it does not, or else infinity. A weighted selection: linear in the jumps, and a logarithm
/// of them times the continuous curves.
pub fn around(
    demand: &Demand,
    most: f64,
    floor: f64,
    meter: &mut Meter,
) -> Result<(f64, f64), Error> {
    let (mut jumps, mut smooth) = (Vec::new(), Vec::new());
    // What the tables want above all undecided jumps.
    let mut wanted = Sum::default();
    for demand in demand.with_work() {
        let Some(table) = demand.curve.table() else {
            smooth.push(demand);
            continue;
        };
        meter.spend(table.corners.len())?;
        wanted.add(demand.work * demand.curve.least_pace);
        let pairs = table.corners.windows(2).filter(|pair| pair[1].rent > floor);
        jumps.extend(pairs.map(|pair| LevelChange {
            rent: pair[1].rent,
            time: demand.work * (pair[0].pace - pair[1].pace),
        }));
    }

    let (mut below, mut above) = (floor, f64::INFINITY);
    let mut undecided = &mut jumps[..];
    while !undecided.is_empty() {
        meter.spend(
            smooth
                .iter()
                .map(|demand| demand.curve.effort())
                .sum::<usize>()
                + undecided.len(),
        )?;
        let half = undecided.len() / 2;
        let (lower, middle, higher) =
            undecided.select_nth_unstable_by_key(half, |jump| sort_key(jump.rent));
        let mut tables = wanted;
        higher.iter().for_each(|jump| tables.add(jump.time));
        let others = smooth
            .iter()
            .map(|demand| demand.work * demand.curve.pace(middle.rent));
        if tables.value() + sum(others) <= most {
            tables.add(middle.time);
            (above, wanted, undecided) = (middle.rent, tables, lower);
        } else {
            (below, undecided) = (middle.rent, higher);
        }
    }
    Ok((below, above))
}
