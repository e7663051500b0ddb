//! Families of random cases. Whole numbers are common on purpose: they make ties.

use fastrand::Rng;

use super::case::Case;
use super::curve::Curve;

pub const UNIX_NOW: f64 = 1_800_000_000.0;

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// Up to `most_jobs` serial jobs under one cubic curve, all numbers multiples of 1 ÷ `grid`.
pub fn on_grid(rng: &mut Rng, most_jobs: usize, grid: f64) -> Case {
    let (machines, count) = (pick(rng, &[1, 1, 2, 2, 3, 5]), rng.usize(1..=most_jobs));
    let span = pick(rng, &[3.0, 12.0, count as f64]);
    let mut draw = |low, high| (between(rng, low, high) * grid).round();
    let mut job = |_| {
        let release = draw(0.0, span);
        (
            release / grid,
            (release + draw(1.0, 9.0)) / grid,
            draw(1.0, 6.0) / grid,
        )
    };
    Case::new(
        machines,
        Curve::cubic(),
        &Vec::from_iter((0..count).map(&mut job)),
    )
}

/// Serial jobs under one cubic curve.
pub fn plain(rng: &mut Rng, most_jobs: usize) -> Case {
    let grid = pick(rng, &[1.0, 1.0, 10.0, 1e9]);
    on_grid(rng, most_jobs, grid)
}

/// Every feature at once; often infeasible.
pub fn anything(rng: &mut Rng, most_jobs: usize) -> Case {
    let case = plain(rng, most_jobs);
    let case = with_curves(case, rng, any_curve);
    on_a_cluster(case, rng)
}

/// Low top speeds and several priorities; mostly infeasible.
pub fn overloaded(rng: &mut Rng, most_jobs: usize) -> Case {
    let capped = |rng: &mut Rng| match rng.bool() {
        true => power_law(rng).at_most(pick(rng, &[0.7, 1.0, 1.0, 2.0])),
        false => Curve::table(&[(0.5, 0.4), (pick(rng, &[1.0, 1.5]), 2.0)]),
    };
    let mut case = with_curves(plain(rng, most_jobs), rng, capped);
    let highest = pick(rng, &[0, 1, 20]);
    for job in &mut case.jobs {
        job.priority = rng.i32(-highest..=highest);
    }
    if rng.bool() {
        on_a_cluster(case, rng)
    } else {
        case
    }
}

/// Shares one new curve between all jobs, or spreads several over them.
pub fn with_curves(mut case: Case, rng: &mut Rng, curve: impl Fn(&mut Rng) -> Curve) -> Case {
    let count = pick(rng, &[1, 1, 2, 6]);
    case.curves = (0..count).map(|_| curve(rng)).collect();
    for job in &mut case.jobs {
        job.curve = rng.usize(..count);
    }
    case
}

pub fn on_a_cluster(case: Case, rng: &mut Rng) -> Case {
    let mut case = with_outages(with_wide_jobs(case, rng), rng);
    case.idle_power = pick(rng, &[0.0, 0.0, 0.25, 3.0]);
    case
}

pub fn with_outages(mut case: Case, rng: &mut Rng) -> Case {
    for outages in &mut case.machines {
        for _ in 0..pick(rng, &[0, 0, 1, 3]) {
            let start = f64::from(rng.i32(-2..18));
            outages.push((start, start + f64::from(rng.i32(1..4))));
        }
    }
    case
}

pub fn with_wide_jobs(mut case: Case, rng: &mut Rng) -> Case {
    let widths: &[usize] = pick(rng, &[&[1][..], &[1, 1, 2], &[1, 2, 3, 7]]);
    for job in &mut case.jobs {
        job.width = pick(rng, widths);
    }
    case
}

pub fn power_law(rng: &mut Rng) -> Curve {
    Curve::power_law(
        pick(rng, &[0.5, 1.0, 3.0]),
        pick(rng, &[1.5, 2.0, 2.6, 3.0]),
    )
}

pub fn polynomial(rng: &mut Rng) -> Curve {
    let [linear, square] = [(); 2].map(|()| pick(rng, &[0.0, 0.3, 2.0]));
    Curve::polynomial(&[(linear, 1.0), (square, 2.0), (0.5, pick(rng, &[1.5, 3.5]))])
}

/// Unsorted, with repeated speeds; rough and not convex, or exactly convex, or on one line.
pub fn table(rng: &mut Rng) -> Curve {
    let mut speeds = vec![pick(rng, &[4.0, 16.0])];
    speeds.extend((0..rng.usize(0..6)).map(|_| pick(rng, &[0.25, 0.5, 1.0, 1.5, 2.0, 3.0])));
    let shape = rng.usize(..4);
    let level = |speed: f64| match shape {
        0 => (speed, speed * speed),
        1 => (speed, 2.0 * speed - 0.25),
        _ => (speed, 0.2 + speed * speed * between(rng, 0.5, 1.5)),
    };
    Curve::table(&Vec::from_iter(speeds.into_iter().map(level)))
}

pub fn any_curve(rng: &mut Rng) -> Curve {
    let shape = pick(rng, &[power_law, polynomial, table]);
    let curve = Curve {
        static_power: pick(rng, &[0.0, 0.0, 0.25, 5.0]),
        ..shape(rng)
    };
    with_speed_bounds(curve, rng)
}

pub fn with_speed_bounds(curve: Curve, rng: &mut Rng) -> Curve {
    let bounded = Curve {
        min_speed: pick(rng, &[0.0, 0.0, 0.4, 1.0, 2.0]),
        max_speed: pick(rng, &[f64::INFINITY, f64::INFINITY, 2.0, 4.0, 10.0]),
        ..curve.clone()
    };
    let excludes_every_level = bounded.is_table() && bounded.speeds().next().is_none();
    if excludes_every_level { curve } else { bounded }
}

/// Steady arrivals that keep the machines about three quarters busy at speed 1.
pub fn stream(rng: &mut Rng, jobs: usize, machines: usize) -> Case {
    let mut now = 0.0;
    let mut job = |_| {
        now += between(rng, 0.0, 16.0) / machines as f64;
        let work = between(rng, 1.0, 11.0);
        (now, now + work * between(rng, 1.5, 6.0), work)
    };
    Case::new(
        machines,
        Curve::cubic(),
        &Vec::from_iter((0..jobs).map(&mut job)),
    )
}

/// Many machines and sizes over three orders of magnitude, so that flows take long paths.
pub fn heavy_tailed(rng: &mut Rng, most_jobs: usize) -> Case {
    let (machines, count) = (pick(rng, &[4, 16, 40]), rng.usize(1..=most_jobs));
    let (span, grid) = (pick(rng, &[20.0, 200.0, 1000.0]), pick(rng, &[1.0, 1e6]));
    let mut job = |_| {
        let work = between(rng, 0.0, 7.0).exp();
        let release = between(rng, 0.0, span);
        let deadline = release + work * between(rng, 1.5, 4.0);
        let [release, deadline] = [release, deadline].map(|time| (time * grid).round() / grid);
        (release, deadline, work)
    };
    let jobs = Vec::from_iter((0..count).map(&mut job));
    Case::new(machines, Curve::cubic(), &jobs)
}

/// The same case with every time mapped by the increasing function `clock`.
pub fn retimed(case: &Case, clock: impl Fn(f64) -> f64) -> Case {
    let mut case = case.clone();
    for job in &mut case.jobs {
        (job.release, job.deadline) = (clock(job.release), clock(job.deadline));
    }
    for outage in case.machines.iter_mut().flatten() {
        *outage = (clock(outage.0), clock(outage.1));
    }
    case
}
