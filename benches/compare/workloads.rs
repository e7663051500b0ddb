//! Seeded problems of any size.

use std::f64::consts::TAU;
use std::fmt;

use fastrand::Rng;

use crate::case::Case;
use crate::curve::Curve;

pub const HOUR: f64 = 3600.0;
pub const DAY: f64 = 24.0 * HOUR;

#[derive(Debug, Clone, Copy)]
pub enum Family {
    /// Arrivals on a daily cycle, with a few windows open for each machine.
    Stream,
    /// Windows that cover a third of one day on average.
    Wide,
    /// Each window inside the next and the inner ones denser, which makes many distinct speeds.
    Nested,
    /// Unix seconds on the half hours of one week, which makes many ties.
    Slots,
    /// A stream whose sizes follow a Pareto law over four orders of magnitude.
    HeavyTail,
    /// A stream of jobs that may use up to 32 machines.
    Parallel,
    /// A stream under eight power laws with different exponents.
    Mixed,
    /// A stream under three tables of speeds.
    Tables,
    /// Work that falls geometrically, so that each split takes off only a few jobs.
    Deep,
}

/// A family on a number of machines.
#[derive(Clone, Copy)]
pub struct Workload(pub Family, pub usize);

impl fmt::Display for Workload {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?} × {}", self.0, self.1)
    }
}

/// `(release, deadline, work)`
type Window = (f64, f64, f64);

impl Workload {
    pub fn case(self, jobs: usize) -> Case {
        let Self(family, machines) = self;
        let rng = &mut Rng::with_seed(1);
        let (n, m) = (jobs as f64, machines as f64);
        let windows: Vec<Window> = match family {
            Family::Stream | Family::Mixed | Family::Tables => stream(rng, jobs, m, log_normal),
            Family::Parallel => stream(rng, jobs, m / MEAN_WIDTH, log_normal),
            Family::HeavyTail => stream(rng, jobs, m, pareto),
            Family::Wide => (0..jobs).map(|_| wide(rng, DAY * m / n)).collect(),
            Family::Slots => (0..jobs).map(|_| slot(rng, 7.0 * DAY * m / n)).collect(),
            Family::Nested => (1..=jobs).map(|rank| nested(rng, rank as f64, m)).collect(),
            Family::Deep => (1..=jobs).map(|rank| deep(rank as f64, n)).collect(),
        };
        let mut case = Case::new(machines, Curve::cubic(), &windows);
        case.curves = curves(family);
        for job in &mut case.jobs {
            job.curve = rng.usize(..case.curves.len());
            if let Family::Parallel = family {
                job.width = WIDTHS[rng.usize(..WIDTHS.len())];
                job.work *= job.width as f64;
            }
        }
        case
    }
}

const WIDTHS: [usize; 8] = [1, 1, 1, 2, 4, 7, 16, 32];
const MEAN_WIDTH: f64 = 8.0;

fn curves(family: Family) -> Vec<Curve> {
    let power_law = |step: f64| Curve::power_law(2.0 - step / 5.0, 2.0 + step / 7.0);
    let table = |scale: f64| {
        let level = |speed: f64| (speed, scale * (0.1 + speed.powi(3)));
        Curve::table(&[0.4, 0.8, 1.2, 1.8, 2.5].map(level))
    };
    match family {
        Family::Mixed => (0..8).map(f64::from).map(power_law).collect(),
        Family::Tables => [1.0, 1.3, 1.7].map(table).into(),
        // Squares leave the speeds twice the range that cubes would.
        Family::Deep => vec![Curve::power_law(1.0, 2.0)],
        _ => vec![Curve::cubic()],
    }
}

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn exponential(rng: &mut Rng) -> f64 {
    -(1.0 - rng.f64()).ln()
}

/// Mean 1.
fn log_normal(rng: &mut Rng) -> f64 {
    let normal = (2.0 * exponential(rng)).sqrt() * (TAU * rng.f64()).cos();
    (normal - 0.5).exp()
}

/// Mean about 1.
fn pareto(rng: &mut Rng) -> f64 {
    exponential(rng).exp().min(1e4) / 10.0
}

/// Keeps `machines` machines busy at speed 1 on average.
fn stream(rng: &mut Rng, jobs: usize, machines: f64, size: fn(&mut Rng) -> f64) -> Vec<Window> {
    const MEAN_WORK: f64 = 180.0;
    let mut now = 0.0;
    let next = |_| {
        let rate = machines / MEAN_WORK * (1.0 + 0.5 * f64::sin(TAU * now / DAY));
        now += exponential(rng) / rate;
        let work = MEAN_WORK * size(rng);
        (now, now + work * between(rng, 1.5, 6.5), work)
    };
    (0..jobs).map(next).collect()
}

fn wide(rng: &mut Rng, mean_work: f64) -> Window {
    let (a, b) = (DAY * rng.f64(), DAY * rng.f64());
    (a.min(b), a.max(b) + 1.0, mean_work * between(rng, 0.1, 1.9))
}

fn slot(rng: &mut Rng, mean_work: f64) -> Window {
    let release = 1.8e9 + HOUR / 2.0 * f64::from(rng.u32(..7 * 48));
    let deadline = release + HOUR / 2.0 * f64::from(rng.u32(1..=48));
    (release, deadline, mean_work * between(rng, 0.1, 1.9))
}

fn nested(rng: &mut Rng, rank: f64, machines: f64) -> Window {
    (
        -rank - rng.f64(),
        rank + rng.f64(),
        16.0 * machines / rank.sqrt(),
    )
}

/// Halves the work from job to job, as far as the range of `f64` allows.
fn deep(rank: f64, jobs: f64) -> Window {
    const MOST_HALVINGS: f64 = 800.0;
    let halvings = (MOST_HALVINGS / jobs).min(1.0) * (rank - jobs / 2.0);
    (0.0, rank, (-halvings).exp2())
}
