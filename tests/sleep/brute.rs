//! The least cost of a tiny case, by trying every start, level, machine and sleep.

use crate::case::{Case, Period};
use crate::check::{self, Draw};

/// The best plan whose jobs start at whole times.
pub fn best_plan(case: &Case) -> Option<f64> {
    let blocks_of = |&(release, deadline, volume, _): &(f64, f64, f64, usize)| {
        let mut blocks = Vec::new();
        for &(speed, power) in &case.levels {
            for start in release as i32..=(deadline - volume / speed).floor() as i32 {
                let start = f64::from(start);
                blocks.push(((start, start + volume / speed), power));
            }
        }
        blocks
    };
    let plans = product(case.jobs.iter().map(blocks_of).collect());
    least(plans.iter().filter_map(|blocks| best_seating(case, blocks)))
}

/// The best machines and sleeps for a block of each job.
pub fn best_seating(case: &Case, blocks: &[Draw]) -> Option<f64> {
    let count = case.machines.len();
    let sets_of = |width: usize| {
        let sets = 0..1_usize << count;
        sets.filter(|set| set.count_ones() as usize == width)
            .collect()
    };
    let seatings = product(case.jobs.iter().map(|job| sets_of(job.3)).collect());
    least(seatings.iter().filter_map(|sets| {
        let on = |machine: usize| {
            let own = blocks
                .iter()
                .zip(sets)
                .filter(|(_, set)| *set >> machine & 1 == 1);
            own.map(|(&block, _)| block).collect()
        };
        best_sleeps(case, &(0..count).map(on).collect::<Vec<_>>())
    }))
}

/// The best choice of sleeps for what each machine runs.
pub fn best_sleeps(case: &Case, machines: &[Vec<Draw>]) -> Option<f64> {
    let mut ways = vec![vec![machines.concat()]];
    for (machine, runs) in machines.iter().enumerate() {
        let runs: Vec<Period> = runs.iter().map(|run| run.0).collect();
        for rest in check::rests(case, machine, &runs)? {
            let both = [false, true].map(|sleeps| check::draws(case, machine, rest, sleeps));
            ways.push(both.into_iter().flatten().collect());
        }
    }
    let bill = |draws: &Vec<Draw>| check::bill(&case.prices, draws);
    if case.cap.is_none() {
        return ways.iter().map(|ways| least(ways.iter().map(bill))).sum();
    }
    let choices = product(ways).into_iter().map(|choice| choice.concat());
    least(
        choices
            .filter(|draws| check::keeps_cap(case, draws))
            .map(|draws| bill(&draws)),
    )
}

fn least(costs: impl Iterator<Item = f64>) -> Option<f64> {
    costs.reduce(f64::min)
}

/// Every way to take one item from each list.
fn product<T: Clone>(lists: Vec<Vec<T>>) -> Vec<Vec<T>> {
    let mut ways = vec![Vec::new()];
    for list in lists {
        let extended = |way: &Vec<T>| -> Vec<Vec<T>> {
            let with = |item: &T| way.iter().chain([item]).cloned().collect();
            list.iter().map(with).collect()
        };
        ways = ways.iter().flat_map(extended).collect();
    }
    ways
}
