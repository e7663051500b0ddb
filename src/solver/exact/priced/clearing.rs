//! The cheapest way to do an amount of work in given machine time at several energy prices: the
//! least work price θ at which the speeds s(θ, c) do it.

use std::ops::Range;

use super::supply::{Clearing, Jump, StepTimes};
use crate::Error;
use crate::solver::exact::decompose::Bracket;
use crate::solver::tolerance::ROUNDING;
use crate::support::{Meter, from_sort_key, sort_key, sum};

/// The steps whose jumps are not yet known to be taken or not, each with the range of those.
pub type Undecided = Vec<(u32, Range<u32>)>;

/// Newton's method is given up after this many steps; bisection then needs at most 64.
const NEWTON_STEPS: usize = 24;

/// Does `work`, or comes as near to it as a θ within `bracket` can. `undecided` is a buffer.
pub fn clear(
    supply: &StepTimes,
    work: f64,
    bracket: Bracket,
    undecided: &mut Undecided,
    meter: &mut Meter,
) -> Result<Clearing, Error> {
    let enough = work * (1.0 - ROUNDING);
    let mut low = Jump::before_all_at(bracket.least);
    let mut high = Jump::after_all_at(bracket.most);
    if bracket.least > f64::NEG_INFINITY && supply.work_before(low, meter)?.0 >= enough {
        return Ok(Clearing::at(low));
    }
    if bracket.most < f64::INFINITY && supply.work_before(high, meter)?.0 < enough {
        return Ok(Clearing::at(high));
    }
    let steps = (0..supply.times.len() as u32).filter(|&step| supply.times[step as usize] > 0.0);
    let between = |step| supply.jumps_before(step, low)..supply.jumps_before(step, high);
    undecided.clear();
    undecided.extend(steps.map(|step| (step, between(step))));

    // A selection: each round tries one jump, and settles all on one side of it.
    let mut round = 0_u32;
    loop {
        undecided.retain(|(_, jumps)| !jumps.is_empty());
        if undecided.is_empty() {
            return between_jumps(supply, work, (low, high), meter);
        }
        // Multiples of the golden ratio pick evenly, whatever the order of the prices.
        round += 1;
        let pick = (u64::from(round.wrapping_mul(0x9E37_79B9)) * undecided.len() as u64) >> 32;
        let (step, jumps) = &mut undecided[pick as usize];
        let tried = supply.jump(*step, jumps.start.midpoint(jumps.end - 1));
        let (before, added) = (supply.work_before(tried, meter)?.0, supply.work_of(tried));
        if before + added < enough {
            (low, jumps.start) = (tried.successor(), tried.corner + 1);
            for (step, jumps) in undecided.iter_mut() {
                jumps.start = jumps.start.max(supply.jumps_before(*step, low));
            }
        } else if before >= enough {
            (high, jumps.end) = (tried, tried.corner);
            for (step, jumps) in undecided.iter_mut() {
                jumps.end = jumps.end.min(supply.jumps_before(*step, high));
            }
        } else {
            let (next, share) = (tried, ((work - before) / added).min(1.0));
            return Ok(Clearing {
                share,
                ..Clearing::at(next)
            });
        }
    }
}

/// No jump lies between `low`, which does too little, and `high`: speeds can only rise smoothly.
fn between_jumps(
    supply: &StepTimes,
    work: f64,
    (low, high): (Jump, Jump),
    meter: &mut Meter,
) -> Result<Clearing, Error> {
    let (time, enough) = (sum(supply.times.iter().copied()), work * (1.0 - ROUNDING));
    let marginal = supply.response.marginal_power(work / time);
    let Some(marginal) = marginal.filter(|_| time * supply.response.top_speed >= enough) else {
        return Ok(Clearing::at(high));
    };
    let place = |work_price: f64| match Jump::before_all_at(work_price) {
        jump if jump < low => low,
        jump => jump,
    };
    let steps = supply.times.iter().zip(supply.prices);
    let mean_price = sum(steps.map(|(time, price)| time * price.max(0.0))) / time;
    let mut guess = marginal * mean_price;
    // A continuous speed rises only at a positive θ.
    let (mut below, mut above) = (low.work_price.max(0.0), high.work_price);
    for round in 0.. {
        let middle = from_sort_key(sort_key(below).midpoint(sort_key(above)));
        if !(below < middle && middle < above) {
            break;
        }
        let is_trusted = round < NEWTON_STEPS && below < guess && guess < above;
        let tried = if is_trusted { guess } else { middle };
        let (done, slope) = supply.work_before(place(tried), meter)?;
        // On a flat stretch the search goes on to its lower end, the true price.
        if (done - work).abs() <= ROUNDING * work && slope > 0.0 {
            return Ok(Clearing::at(place(tried)));
        }
        if done < enough {
            below = tried;
        } else {
            above = tried;
        }
        // Power laws are nearly straight on log–log axes.
        guess = tried * (work / done).powf(done / (slope * tried));
    }
    let least = supply.work_before(place(below), meter)?.0;
    let blend = (work - least) / (supply.work_before(place(above), meter)?.0 - least);
    if !(blend > 0.0 && blend < 1.0) {
        return Ok(Clearing::at(place(above)));
    }
    let next = if low.work_price == below {
        low
    } else {
        Jump::after_all_at(below)
    };
    Ok(Clearing {
        blend,
        ..Clearing::at(next)
    })
}
