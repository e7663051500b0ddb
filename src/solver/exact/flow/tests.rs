//! Each flow algorithm against minimum cuts found by trying every set of jobs.

use fastrand::Rng;

use super::runs::{self, Halt, Preemption, StepBudget};
use super::{FlowJob, FlowProblem, Outcome, Run, Ticks, hochbaum_shamir, network};
use crate::Stop;
use crate::support::Meter;

/// Jobs are `(from, to, width, amount)`.
fn problem(lengths: &[Ticks], machines: Vec<u32>, jobs: &[(u32, u32, u32, Ticks)]) -> FlowProblem {
    let mut bounds = vec![0];
    lengths
        .iter()
        .for_each(|length| bounds.push(bounds[bounds.len() - 1] + length));
    let jobs = jobs.iter().map(|&(from, to, width, amount)| FlowJob {
        from,
        to,
        width,
        amount,
        release: bounds[from as usize],
        deadline: bounds[to as usize],
    });
    let mut jobs: Vec<FlowJob> = jobs.collect();
    jobs.sort_by_key(|job| job.from);
    FlowProblem {
        bounds,
        machines,
        jobs,
    }
}

/// Few ticks, so that exact fits and intervals of one tick are common.
fn random(rng: &mut Rng, most_machines: u32) -> FlowProblem {
    let slots = rng.u32(1..8);
    let lengths: Vec<Ticks> = (0..slots).map(|_| rng.i64(1..7)).collect();
    let machines = (0..slots).map(|_| rng.u32(1..=most_machines)).collect();
    let jobs = (0..rng.usize(1..10)).map(|_| {
        let from = rng.u32(..slots);
        (
            from,
            rng.u32(from + 1..=slots),
            rng.u32(1..=most_machines),
            0,
        )
    });
    let mut problem = problem(&lengths, machines, &jobs.collect::<Vec<_>>());
    let share = rng.i64(1..5);
    for job in &mut problem.jobs {
        job.amount = rng.i64(0..=job.room() / share);
    }
    problem
}

/// φ(X) − p(X) for the jobs whose bits are set.
fn slack(problem: &FlowProblem, set: u32) -> Ticks {
    let jobs = || {
        (problem.jobs.iter().zip(0..)).filter_map(|(job, bit)| (set >> bit & 1 == 1).then_some(job))
    };
    let capacity = problem.machines.iter().zip(0..).map(|(&machines, slot)| {
        let open = jobs().filter(|job| (job.from..job.to).contains(&slot));
        Ticks::from(machines.min(open.map(|job| job.width).sum())) * problem.length(slot as usize)
    });
    capacity.sum::<Ticks>() - jobs().map(|job| job.amount).sum::<Ticks>()
}

/// The jobs with a demand in the largest minimum cut, unless all fit.
fn true_cut(problem: &FlowProblem) -> Option<Vec<bool>> {
    let sets = 0..1_u32 << problem.jobs.len();
    let (least, _, set) = sets
        .map(|set| (slack(problem, set), set.count_zeros(), set))
        .min()?;
    let jobs = problem.jobs.iter().zip(0..);
    (least < 0).then(|| {
        jobs.map(|(job, bit)| set >> bit & 1 == 1 && job.amount > 0)
            .collect()
    })
}

fn assert_schedules(problem: &FlowProblem, runs: &[Run]) {
    assert!(runs.is_sorted_by(|a, b| (a.job, a.end) <= (b.job, b.start)));
    for (job, index) in problem.jobs.iter().zip(0..) {
        let own = || runs.iter().filter(|run| run.job == index);
        assert_eq!(own().map(Run::amount).sum::<Ticks>(), job.amount);
        assert!(own().all(|run| job.release <= run.start
            && run.end <= job.deadline
            && run.machines <= job.width));
    }
    for (bounds, &machines) in problem.bounds.windows(2).zip(&problem.machines) {
        for tick in bounds[0]..bounds[1] {
            let running = runs
                .iter()
                .filter(|run| (run.start..run.end).contains(&tick));
            assert!(running.map(|run| run.machines).sum::<u32>() <= machines);
        }
    }
}

fn assert_exact(most_machines: u32, max_flow: impl Fn(&FlowProblem, &mut Meter) -> Outcome) {
    let mut fitting = 0;
    for seed in 0..600 {
        let problem = random(&mut Rng::with_seed(seed), most_machines);
        let cut = match max_flow(&problem, &mut Meter::new(&Stop::default())) {
            Outcome::Fits(runs) => {
                assert_schedules(&problem, &runs);
                fitting += 1;
                None
            }
            Outcome::Crowded(crowded) => {
                let jobs = crowded.iter().zip(&problem.jobs);
                Some(
                    jobs.map(|(&crowded, job)| crowded && job.amount > 0)
                        .collect(),
                )
            }
        };
        assert_eq!(cut, true_cut(&problem), "seed {seed}");
    }
    assert!((100..500).contains(&fitting), "{fitting} fit");
}

#[test]
fn the_documented_example_is_right() {
    let jobs = [(0, 1, 1, 2), (0, 1, 1, 2), (0, 1, 1, 2), (0, 2, 1, 1)];
    let cut = true_cut(&problem(&[2, 2], vec![2, 2], &jobs));
    assert_eq!(cut, Some(vec![true, true, true, false]));
}

#[test]
fn hochbaum_and_shamirs_pass_is_exact() {
    assert_exact(1, |problem, _| hochbaum_shamir::max_flow(problem));
}

#[test]
fn push_relabel_is_exact() {
    assert_exact(4, |problem, meter| {
        network::max_flow(problem, meter).unwrap()
    });
}

#[test]
fn the_fast_engine_is_exact_from_either_start() {
    for start in [Preemption::WhenUrgent, Preemption::AtOnce] {
        assert_exact(4, |problem, meter| {
            runs::max_flow(
                problem,
                &mut { start },
                &mut StepBudget::new(u64::MAX, meter),
            )
            .unwrap()
        });
    }
}

/// Also returns the steps taken.
fn maximize(
    problem: &FlowProblem,
    earlier: Option<runs::RunFlow>,
    allowed: u64,
) -> (Result<runs::RunFlow, Halt>, u64) {
    let stop = Stop::default();
    let mut meter = Meter::new(&stop);
    let budget = &mut StepBudget::new(allowed, &mut meter);
    let flow = runs::maximize(problem, earlier, &mut Preemption::default(), budget);
    (flow, meter.steps())
}

#[test]
fn the_fast_engine_stays_exact_as_demands_change() {
    let rng = &mut Rng::with_seed(1);
    let problems = (0..).map(|seed| random(&mut Rng::with_seed(seed), 4));
    for mut problem in problems.filter(|problem| problem.jobs.len() == 8).take(20) {
        let mut flow = None;
        for _ in 0..20 {
            let job = &mut problem.jobs[rng.usize(..8)];
            job.amount = rng.i64(0..=job.room() / 2);
            let next = maximize(&problem, flow, u64::MAX).0.unwrap();
            assert_eq!(next.crowded(), true_cut(&problem));
            flow = Some(next);
        }
    }
}

/// A stream on eight machines that grows from too little work to too much.
fn rising_stream() -> FlowProblem {
    let rng = &mut Rng::with_seed(1);
    let jobs = (0..1000).map(|from| {
        let slots = rng.u32(2..60) * if from % 16 == 0 { 6 } else { 1 };
        (
            from,
            (from + slots).min(1000),
            1,
            Ticks::from(slots.min(1000 - from) * rng.u32(15..25 + from / 40)),
        )
    });
    problem(&[100; 1000], vec![8; 1000], &jobs.collect::<Vec<_>>())
}

#[test]
fn the_fast_engine_stops_within_a_pass_of_its_budget() {
    let problem = rising_stream();
    let (_, needed) = maximize(&problem, None, u64::MAX);
    let pass = (problem.jobs.len() + problem.machines.len()) as u64;
    assert!(needed > 5 * pass, "only {needed} steps");
    for allowed in (0..20).map(|share| needed * share / 20) {
        let (flow, steps) = maximize(&problem, None, allowed);
        assert!(matches!(flow, Err(Halt::BudgetSpent)));
        assert!(steps <= allowed + pass, "{steps} steps of {allowed}");
    }
}

#[test]
fn the_fast_engine_goes_on_from_an_earlier_flow() {
    let mut problem = rising_stream();
    let (earlier, anew) = maximize(&problem, None, u64::MAX);
    problem.jobs[500].amount += 1;
    let (_, steps) = maximize(&problem, earlier.ok(), u64::MAX);
    assert!(3 * steps < anew, "{steps} steps against {anew}");
}
