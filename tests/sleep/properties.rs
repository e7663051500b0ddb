//! What holds for any problem with sleep.

use fastrand::Rng;
use slackwatt::{Hint, OnInfeasible, Options, Schedule, Status, solve};

use crate::case::{Case, cost};
use crate::check::Draw;
use crate::{assert_close, batch, brute, for_all};

fn both_planners() -> [Options; 2] {
    [batch(), Options::new()].map(|options| options.with_on_infeasible(OnInfeasible::Drop))
}

fn uncapped(rng: &mut Rng) -> Case {
    Case::small(rng).without_cap()
}

fn runs(case: &Case, schedule: &Schedule) -> Vec<Vec<Draw>> {
    let power = |speed| case.levels.iter().find(|level| level.0 == speed).unwrap().1;
    let machines = schedule.machines.iter();
    machines
        .map(|own| {
            own.iter()
                .map(|s| ((s.start, s.end), power(s.speed)))
                .collect()
        })
        .collect()
}

#[test]
fn no_other_choice_of_sleeps_is_cheaper() {
    for_all(80, uncapped, |case| {
        for options in both_planners() {
            let schedule = case.solve(&options).unwrap();
            let best = brute::best_sleeps(case, &runs(case, &schedule));
            assert_close(cost(&schedule), best.unwrap());
        }
        true
    });
}

#[test]
fn no_plan_undercuts_the_bound() {
    for_all(80, Case::tiny, |case| {
        let Some(best) = brute::best_plan(case) else {
            return false;
        };
        let preemptive = case.clone().without_cap().solve(&Options::new());
        let mut bounds = vec![preemptive.unwrap().lower_bound];
        match case.solve(&batch()) {
            Ok(schedule) => bounds.push(schedule.lower_bound),
            Err(error) => assert!(case.cap.is_some(), "{error}"),
        }
        assert!(bounds.iter().all(|&bound| bound <= best + 1e-9), "{best}");
        true
    });
}

#[test]
fn the_bound_is_that_at_the_sleeps_power_less_what_negative_prices_pay() {
    let always_up = |rng: &mut Rng| {
        let mut case = uncapped(rng);
        case.machines.fill(Default::default());
        case
    };
    for_all(80, always_up, |case| {
        let Ok(schedule) = case.solve(&Options::new()) else {
            return false;
        };
        let mut relaxed = case.awake_problem();
        relaxed.set_idle_power(case.sleep_power);
        let (first, last) = case.horizon();
        let prices = case
            .prices
            .get(first as usize..last as usize)
            .unwrap_or(&[]);
        let negative: f64 = prices.iter().map(|price| price.min(0.0)).sum();
        let added_power = case.idle_power.max(case.down.1).max(case.up.1) - case.sleep_power;
        let refund = added_power * negative * case.machines.len() as f64;
        let optimum = cost(&solve(&relaxed, &Options::new()).unwrap());
        assert_close(schedule.lower_bound, optimum + refund);
        true
    });
}

#[test]
fn free_switching_is_proved_optimal_with_preemption() {
    let free = |rng: &mut Rng| {
        let mut case = uncapped(rng);
        (case.down.0, case.up.0, case.least_time) = (0.0, 0.0, 0.0);
        case.prices
            .iter_mut()
            .for_each(|price| *price = price.max(0.0));
        case
    };
    for_all(100, free, |case| {
        let [_, preemptive] = both_planners();
        assert_eq!(case.solve(&preemptive).unwrap().status, Status::Optimal);
        true
    });
}

#[test]
fn sleep_never_costs_more_than_the_best_plan_without() {
    let awake = |rng: &mut Rng| uncapped(rng).all_awake();
    for_all(100, awake, |case| {
        let Ok(without) = solve(&case.awake_problem(), &Options::new()) else {
            return false;
        };
        assert!(cost(&case.solve(&Options::new()).unwrap()) <= cost(&without) + 1e-9);
        true
    });
}

#[test]
fn caps_that_awake_machines_keep_are_kept_with_sleep() {
    let capped = |rng: &mut Rng| {
        let mut case = Case::small(rng).all_awake();
        let power = f64::from(rng.i32(6..11)) / 2.0 * case.machines.len() as f64;
        case.cap = Some((case.horizon(), power));
        case
    };
    for_all(30, capped, |case| {
        let [dropping, _] = both_planners();
        let without = solve(&case.awake_problem(), &dropping).unwrap();
        let schedule = case.solve(&dropping).unwrap();
        assert!(schedule.jobs.len() >= without.jobs.len());
        true
    });
}

#[test]
fn every_answer_keeps_its_cap() {
    let capped = |rng: &mut Rng| loop {
        let case = Case::small(rng);
        if case.cap.is_some() {
            return case;
        }
    };
    for_all(30, capped, |case| case.solve(&both_planners()[0]).is_ok());
}

#[test]
fn the_figures_are_the_same_without_segments() {
    for_all(40, uncapped, |case| {
        for options in both_planners() {
            let mut with = case.solve(&options).unwrap();
            let without = solve(&case.problem(), &options.with_segments(false)).unwrap();
            (with.machines, with.sleeps) = (Vec::new(), Vec::new());
            assert_eq!(with, without);
        }
        true
    });
}

#[test]
fn an_answer_is_no_worse_than_its_hints() {
    let flat = |rng: &mut Rng| Case {
        prices: Vec::new(),
        ..Case::random(1, 3, rng).without_cap()
    };
    for_all(100, flat, |case| {
        // Each job ends at its deadline, at a level that suits neither idle power.
        let (mut problem, mut blocks) = (case.problem(), Vec::new());
        for (job, &(_, deadline, volume, _)) in case.jobs.iter().enumerate() {
            let (speed, power) = case.levels[job % 2];
            let start = deadline - volume / speed;
            problem.set_hint(job, Hint::new(start).with_speed(speed));
            blocks.push(((start, deadline), power));
        }
        let Some(hinted) = brute::best_seating(case, &blocks) else {
            return false;
        };
        assert!(solve(&problem, &batch()).unwrap().energy <= hinted + 1e-9);
        true
    });
}
