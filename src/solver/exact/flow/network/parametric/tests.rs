//! The parametric flow, driven as the decomposition drives it, beside a new flow for each part.

use fastrand::Rng;

use super::{Chain, OWN_FLOWS, SharedNetwork, max_flow};
use crate::solver::exact::decompose::Market;
use crate::solver::exact::flow::network::push_relabel::PushRelabel;
use crate::solver::exact::flow::{Outcome, network};
use crate::solver::exact::part::Part;
use crate::solver::exact::ticks::Grid;
use crate::solver::exact::time_market::TimeMarket;
use crate::solver::restate::instance::Instance;
use crate::support::Meter;
use crate::{Cost, Job, Problem, Stop};

/// Nested windows and work that falls steeply, so that each cut takes off only the densest few.
fn deep(jobs: u32) -> Problem {
    let mut problem = Problem::new();
    problem.add_machines(2);
    let square = problem.add_cost(Cost::power_law(1.0, 2.0));
    for rank in (1..=jobs).map(f64::from) {
        let job = Job::new(0.0, rank, 0.25_f64.powf(rank));
        problem.add_job(job.with_cost(square).with_max_parallelism(2));
    }
    problem
}

fn stream(seed: u64, jobs: u32) -> Problem {
    let rng = &mut Rng::with_seed(seed);
    let mut problem = Problem::new();
    problem.add_machines(rng.usize(2..5));
    let cost = problem.add_cost(match seed % 3 {
        0 => Cost::power_law(1.0, 3.0),
        1 => Cost::power_law(1.0, 2.0)
            .with_min_speed(0.3)
            .with_max_speed(3.0),
        _ => Cost::table([0.2, 0.5, 1.0, 2.0, 4.0].map(|speed| (speed, speed * speed))),
    });
    for _ in 0..jobs {
        let (release, length) = (20.0 * rng.f64(), 1.0 + 15.0 * rng.f64());
        let job = Job::new(release, release + length, (5.0 * rng.f64() - 2.5).exp());
        problem.add_job(job.with_cost(cost).with_max_parallelism(rng.usize(1..3)));
    }
    problem
}

fn runs(chain: &Chain) -> [Option<&PushRelabel>; 2] {
    let shared = chain.shared.as_deref();
    shared.map_or([None; 2], |shared| {
        [shared.forward.as_deref(), shared.reverse.as_deref()]
    })
}

fn first_parts(instance: &Instance, meter: &mut Meter) -> Vec<Part> {
    Part::whole(instance)
        .shrink(|_| true, |_| {}, meter)
        .unwrap()
        .parts
}

fn demands(instance: &Instance, part: &Part, meter: &mut Meter) -> Grid {
    TimeMarket::new(instance, None)
        .offer(part, meter)
        .unwrap()
        .grid
}

/// Takes every cut from a shared network. Checks that demands move only by rounding, that the cut
/// is that of a new flow, and that no label falls within a chain. Counts the cuts that went on
/// from a forward and from a reverse run.
fn decompose(problem: &Problem, carried: &mut [usize; 2]) {
    let stop = Stop::default();
    let meter = &mut Meter::new(&stop);
    let instance = Instance::new(problem, meter).unwrap();
    let parts = first_parts(&instance, meter);
    let mut stack: Vec<_> = parts
        .into_iter()
        .map(|part| (part, Chain::default()))
        .collect();
    while let Some((mut part, chain)) = stack.pop() {
        let mut grid = demands(&instance, &part, meter);
        let chain = Chain {
            parts: OWN_FLOWS,
            ..chain.or_new(&part, &grid)
        };
        let asked = grid.flow.jobs.clone();
        let (outcome, next) = max_flow(&part, &mut grid, chain.clone(), meter).unwrap();
        for (asked, job) in asked.iter().zip(&grid.flow.jobs) {
            assert!((asked.amount - job.amount).abs() <= grid.supply >> 40);
        }
        let crowded = |outcome| match outcome {
            Outcome::Fits(_) => None,
            Outcome::Crowded(crowded) => {
                let jobs = crowded.into_iter().zip(&grid.flow.jobs);
                Some(
                    jobs.map(|(crowded, job)| crowded && job.amount > 0)
                        .collect::<Vec<_>>(),
                )
            }
        };
        let cut = crowded(outcome);
        // Where all demands fit, the shared network may still find jobs that fill their time.
        let anew = crowded(network::max_flow(&grid.flow, meter).unwrap());
        assert!(cut == anew || anew.is_none());

        for (direction, pair) in runs(&chain).into_iter().zip(runs(&next)).enumerate() {
            let (Some(before), Some(after)) = pair else {
                continue;
            };
            assert!(
                before
                    .labels
                    .iter()
                    .zip(&after.labels)
                    .all(|(before, after)| before <= after)
            );
            carried[direction] += usize::from(before.work < after.work);
        }
        for side in cut.iter().flat_map(|cut| [(cut, true), (cut, false)]) {
            let pieces = part
                .shrink(|job| side.0[job] == side.1, |_| {}, meter)
                .unwrap();
            stack.extend(pieces.parts.into_iter().map(|part| (part, next.clone())));
        }
    }
}

#[test]
fn cuts_are_exact_and_labels_never_fall() {
    let mut carried = [0; 2];
    decompose(&deep(80), &mut carried);
    (0..60).for_each(|seed| decompose(&stream(seed, 40), &mut carried));
    assert!(carried.iter().all(|&cuts| cuts >= 5), "{carried:?}");
}

#[test]
fn flow_and_labels_are_carried() {
    let stop = Stop::default();
    let meter = &mut Meter::new(&stop);
    let instance = Instance::new(&stream(0, 150), meter).unwrap();
    let part = first_parts(&instance, meter).remove(0);
    let mut grid = demands(&instance, &part, meter);
    let new = SharedNetwork::new(&part, &grid, meter).unwrap();
    let mut split = |shared: &mut SharedNetwork| {
        let meter = &mut Meter::new(&stop);
        (
            shared.split(&part, &mut grid, meter).unwrap().unwrap(),
            meter.steps(),
        )
    };
    let mut first = new.clone();
    let (cut, anew) = split(&mut first);
    let mut second = new;
    (second.forward, second.reverse) = (first.forward, first.reverse);
    let (same_cut, again) = split(&mut second);
    assert_eq!(cut, same_cut);

    // The kept run is copied and has nothing to do; the other begins with a flow and labels, which
    // takes three passes over the arcs. Reading the cut takes less than two.
    let allowed = 6 * grid.flow.arcs();
    assert!(
        again <= allowed && anew > 2 * allowed,
        "{anew} steps, then {again}, of {allowed}"
    );
}
