//! Seeded random cases.

use fastrand::Rng;

use super::case::{Case, Curve, Gang};
use super::check::{self, Block};

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn whole(rng: &mut Rng, range: std::ops::Range<i32>) -> f64 {
    f64::from(rng.i32(range))
}

fn add_prices(case: &mut Case, rng: &mut Rng, length: f64) {
    let (mut start, last) = case.horizon();
    while start < last {
        let end = start + length * whole(rng, 1..4);
        case.prices
            .push((start, end, pick(rng, &[-2.0, 0.0, 1.0, 1.0, 3.0, 7.0])));
        start = end;
    }
}

/// Small enough for brute force, with every feature, and often without a plan.
pub fn tiny(rng: &mut Rng) -> Case {
    let table =
        |rng: &mut Rng| Curve::Table(vec![(1.0, whole(rng, 1..4)), (2.0, whole(rng, 3..10))]);
    let machines = rng.usize(1..=3);
    let mut case = Case {
        machines: vec![Vec::new(); machines],
        curves: vec![table(rng), table(rng)],
        idle_power: pick(rng, &[0.0, 1.0, 2.0]),
        ..Case::default()
    };
    for name in 0..rng.u64(2..=4) {
        let (release, width) = (whole(rng, 0..5), rng.usize(1..=machines));
        let named = rng.bool().then(|| (machines - width..machines).collect());
        case.gangs.push(Gang {
            release,
            deadline: release + whole(rng, 2..7),
            volume: pick(rng, &[2.0, 2.0, 4.0]),
            width,
            curve: rng.usize(..2),
            running: (rng.u8(..8) == 0).then(|| (rng.bool().then_some(2.0), named)),
            name,
            ..Gang::default()
        });
    }
    for outages in &mut case.machines {
        let start = whole(rng, 0..9);
        outages.extend((rng.u8(..4) == 0).then_some((start, start + 1.0)));
    }
    if rng.bool() {
        add_prices(&mut case, rng, 1.0);
    }
    if rng.u8(..3) == 0 {
        let (start, power) = (
            whole(rng, 0..6),
            case.idle_power * machines as f64 + whole(rng, -1..8),
        );
        case.caps
            .push((start, start + whole(rng, 1..6), power.max(0.0)));
    }
    case
}

/// Up to 24 gangs and outages on up to 8 machines, with every feature.
pub fn planted(rng: &mut Rng) -> Case {
    let (gangs, machines) = (pick(rng, &[3, 8, 24]), pick(rng, &[1, 2, 4, 8]));
    planted_of(gangs, machines, rng)
}

/// Built around a tight plan, which the hints give away.
pub fn planted_of(count: u64, machines: usize, rng: &mut Rng) -> Case {
    let table = |rng: &mut Rng| {
        let level = |speed: f64| (speed, 0.5 + speed * speed * (0.6 + rng.f64()));
        Curve::Table([0.3, 0.8, 1.0, 2.0].map(level).to_vec())
    };
    let cubic = Curve::Cubic {
        base: 1.0,
        slowest: 0.25,
        fastest: 2.0,
    };
    let mut case = Case {
        machines: vec![Vec::new(); machines],
        curves: vec![
            table(rng),
            if rng.u8(..4) == 0 { cubic } else { table(rng) },
        ],
        idle_power: pick(rng, &[0.0, 0.75, 1.5]),
        ..Case::default()
    };
    let mut free = vec![pick(rng, &[0.0, -50.0, 1_790_000_000.0]); machines];
    let outages = pick(rng, &[0.0, 0.1, 0.3]);
    for name in 0..count {
        let mut seats: Vec<usize> = (0..machines).collect();
        rng.shuffle(&mut seats);
        seats.truncate(if rng.bool() {
            1
        } else {
            rng.usize(1..=machines)
        });
        let ready = seats
            .iter()
            .map(|&seat| free[seat])
            .fold(f64::MIN, f64::max);
        let (start, length) = (
            ready + pick(rng, &[0.0, 0.0, 1.0]),
            pick(rng, &[0.5, 1.0, 2.0, 5.0]),
        );
        seats.iter().for_each(|&seat| free[seat] = start + length);
        if name > 0 && rng.f64() < outages {
            seats
                .iter()
                .for_each(|&seat| case.machines[seat].push((start, start + length)));
            continue;
        }
        let (speed, is_running) = (pick(rng, &[1.0, 2.0, 2.0]), name < 4 && rng.u8(..4) == 0);
        case.gangs.push(Gang {
            release: start
                - if is_running {
                    0.0
                } else {
                    pick(rng, &[0.0, 1.0, 6.0])
                },
            deadline: start + length + pick(rng, &[0.0, 2.0, 10.0]),
            volume: speed * length,
            width: seats.len(),
            curve: rng.usize(..2),
            priority: whole(rng, 0..3),
            hint: Some((start, speed)),
            running: is_running.then(|| (rng.bool().then_some(speed), rng.bool().then_some(seats))),
            name,
        });
    }
    if rng.bool() {
        add_prices(&mut case, rng, 1.5);
    }
    if rng.u8(..3) == 0 {
        add_tight_cap(&mut case);
    }
    case
}

pub fn hinted_blocks(case: &Case) -> Vec<Block> {
    let hints = case.gangs.iter().enumerate();
    hints
        .filter_map(|(job, gang)| gang.hint.map(|(start, speed)| (job, start, speed)))
        .collect()
}

/// The least whole cap that the hints keep.
fn add_tight_cap(case: &mut Case) {
    let ((first, last), blocks) = (case.horizon(), hinted_blocks(case));
    case.caps.push((first, last, 0.0));
    while check::cost(case, &blocks).is_none() {
        case.caps[0].2 += 1.0;
    }
}

/// Gangs that arrive faster than 16 machines can run them at their cheapest, with room to spare at
/// top speed. Long enough to be searched in stretches.
pub fn stream(count: u64) -> Case {
    let rng = &mut Rng::with_seed(count);
    let gang = |index: u64| {
        let (release, volume) = (index as f64, 1.0 + 3.0 * rng.f64());
        (
            release,
            release + 8.0 + 8.0 * rng.f64(),
            volume,
            rng.usize(1..=6),
        )
    };
    let table = Curve::Table(vec![(0.25, 0.05), (0.5, 0.2), (0.7, 0.5), (1.0, 1.2)]);
    Case::new(16, table, &(0..count).map(gang).collect::<Vec<_>>())
}
