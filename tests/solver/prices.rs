//! The least bill under energy prices that change.

use std::cell::Cell;

use fastrand::Rng;
use slackwatt::{Error, Hint, Limit, OnInfeasible, Options, Status, Subject, solve};

use crate::support::case::Case;
use crate::support::convex::{Opinion, Program};
use crate::support::curve::Curve;
use crate::support::random::{self, UNIX_NOW};
use crate::support::seeds::for_all;
use crate::support::{EXACT, assert_close, check, every_method, outcome, solved, solved_every_way};

fn hourly(case: Case, prices: &[f64]) -> Case {
    let step = |(&price, hour): (&f64, u32)| (f64::from(hour), f64::from(hour + 1), price);
    let prices = prices.iter().zip(0..).map(step).collect();
    Case { prices, ..case }
}

/// Steps of several lengths over the case's horizon, none below `least`.
fn with_prices(mut case: Case, rng: &mut Rng, least: f64) -> Case {
    let mut now = case
        .jobs
        .iter()
        .map(|job| job.release)
        .fold(f64::MAX, f64::min)
        .floor();
    while case.jobs.iter().any(|job| job.deadline > now) {
        let end = now + random::pick(rng, &[0.5, 1.0, 1.0, 4.0]);
        let any = random::between(rng, 0.1, 9.0);
        let price: f64 = random::pick(rng, &[-2.0, -0.5, 0.0, 1.0, 1.0, 3.0, any]);
        case.prices.push((now, end, price.max(least)));
        now = end;
    }
    rng.shuffle(&mut case.prices);
    case
}

fn cluster(rng: &mut Rng, most_jobs: usize, curve: Curve) -> Case {
    let curves = vec![curve];
    let case = Case {
        curves,
        ..random::plain(rng, most_jobs)
    };
    random::on_a_cluster(case, rng)
}

fn bounded(curve: Curve, rng: &mut Rng) -> Curve {
    Curve {
        min_speed: random::pick(rng, &[0.1, 0.5]),
        max_speed: random::pick(rng, &[2.0, 6.0, 12.0]),
        ..curve
    }
}

/// One shared cost of any type, with all that a cluster can add, at prices of any sign.
fn anything(rng: &mut Rng, most_jobs: usize) -> Case {
    let curve = match rng.u8(0..3) {
        0 => random::table(rng),
        1 => bounded(random::polynomial(rng), rng),
        _ => bounded(random::power_law(rng), rng),
    };
    let static_power = random::pick(rng, &[0.0, 0.0, 0.5, 6.0]);
    let case = cluster(
        rng,
        most_jobs,
        Curve {
            static_power,
            ..curve
        },
    );
    let origin = random::pick(rng, &[0.0, 0.0, UNIX_NOW]);
    let least = random::pick(rng, &[-2.0, 0.25]);
    with_prices(random::retimed(&case, |time| time + origin), rng, least)
}

fn bill(case: &Case) -> Option<f64> {
    outcome(case, &Options::new()).map(|schedule| schedule.bill.unwrap())
}

fn fault(case: &Case) -> (Subject, String, String) {
    match solve(&case.problem(), &Options::new()) {
        Err(Error::Invalid(mut faults)) => {
            let fault = faults.remove(0);
            (fault.subject, fault.field, fault.message)
        }
        other => panic!("no fault in {other:?}"),
    }
}

#[test]
fn a_job_runs_faster_where_energy_is_cheap() {
    let case = hourly(
        Case::new(1, Curve::cubic(), &[(0.0, 2.0, 3.0)]),
        &[1.0, 4.0],
    );
    for schedule in solved_every_way(&case) {
        assert_close("bill", schedule.bill.unwrap(), 12.0, EXACT);
        assert_close("energy", schedule.energy, 9.0, EXACT);
        // θ = c · 3s², and a machine earns θ·s − c·s³ = 16 and then 8.
        assert_close(
            "work_price",
            schedule.jobs[0].work_price.unwrap(),
            12.0,
            EXACT,
        );
        assert_close("time_price", schedule.jobs[0].time_price, 12.0, EXACT);
    }
}

#[test]
fn a_job_pauses_through_dear_hours_and_keeps_its_machine() {
    let case = Case::new(3, Curve::table(&[(1.0, 2.0)]), &[(0.0, 5.0, 3.0)]);
    let schedule = solved(&hourly(case, &[5.0, -1.0, 3.0, 2.0, 1.0]), &Options::new());
    assert_eq!(schedule.bill, Some(4.0));
    let times = Vec::from_iter(schedule.machines[0].iter().map(|on| (on.start, on.end)));
    assert_eq!(times, [(1.0, 2.0), (3.0, 5.0)]);
    assert_eq!(schedule.summary.baseline_bill, Some(14.0));
}

#[test]
fn the_baseline_runs_each_job_at_top_speed_from_its_hint() {
    let case = Case::new(
        1,
        Curve::table(&[(1.0, 2.0), (2.0, 10.0)]),
        &[(0.0, 3.0, 2.0)],
    );
    let mut problem = hourly(
        Case {
            idle_power: 1.0,
            ..case
        },
        &[1.0, 2.0, 4.0],
    )
    .problem();
    problem.set_hint(0, Hint::new(1.5));
    let summary = solve(&problem, &Options::new()).unwrap().summary;
    assert_eq!(summary.baseline_bill, Some(7.0 + 9.0 * 3.0));
}

#[test]
fn a_negative_price_pays_for_the_most_wasteful_level() {
    let case = Case::new(
        1,
        Curve::table(&[(1.0, 3.0), (2.0, 4.0)]),
        &[(0.0, 2.0, 2.0)],
    );
    let schedule = solved(&hourly(case, &[-1.0, -1.0]), &Options::new());
    assert_eq!(
        (schedule.bill, schedule.summary.savings),
        (Some(-6.0), Some(-0.5))
    );
}

#[test]
fn every_method_proves_its_bill_or_names_the_conflict() {
    for_all(
        |rng| anything(rng, 14),
        |case| {
            let plain = Case {
                prices: Vec::new(),
                ..case.clone()
            };
            let fits = outcome(&plain, &Options::new()).is_some();
            for method in every_method(case) {
                assert_eq!(outcome(case, &method).is_some(), fits);
            }
        },
    );
}

/// Returns whether Clarabel was sure of a bill, so that there was one to compare.
fn compare_with_clarabel(case: &Case) -> bool {
    let ours = outcome(case, &Options::new());
    match (ours, Program::of_bill(case).solve()) {
        (Some(ours), Opinion::Least(theirs)) => {
            let (bill, size) = (ours.bill.unwrap(), 9.0 * ours.energy);
            let is_close = (bill - theirs).abs() <= 1e-6 * size.max(1.0);
            assert!(is_close, "{bill}, not {theirs}");
            true
        }
        (None, Opinion::Least(theirs)) => panic!("a conflict, but Clarabel pays {theirs}"),
        (Some(_), Opinion::Infeasible) => panic!("a schedule, but Clarabel finds none"),
        (None, Opinion::Infeasible) | (_, Opinion::Roughly(_) | Opinion::Unsure) => false,
    }
}

#[test]
fn tables_agree_with_a_linear_program() {
    let generate = |rng: &mut Rng| {
        let table = random::table(rng);
        with_prices(cluster(rng, 5, table), rng, -2.0)
    };
    let (tried, compared) = (Cell::new(0), Cell::new(0));
    for_all(generate, |case| {
        tried.update(|count| count + 1);
        compared.update(|count| count + u32::from(compare_with_clarabel(case)));
    });
    let (tried, compared) = (tried.get(), compared.get());
    assert!(
        2 * compared > tried,
        "only {compared} of {tried} were compared"
    );
}

#[test]
fn curves_agree_with_a_conic_program() {
    let mut compared = 0;
    for seed in 0..25 {
        let rng = &mut Rng::with_seed(seed);
        let static_power = random::pick(rng, &[0.0, 2.0]);
        let curve = bounded(
            Curve {
                static_power,
                ..random::polynomial(rng)
            },
            rng,
        );
        let case = with_prices(cluster(rng, 4, curve), rng, 0.25);
        compared += u32::from(compare_with_clarabel(&case));
    }
    assert!(compared >= 10, "Clarabel solved only {compared}");
}

/// With power s^α, prices are the plain problem in the time τ = ∫ c^(−1/(α − 1)) dt.
#[test]
fn a_bare_power_law_is_the_plain_problem_in_warped_time() {
    let generate = |rng: &mut Rng| {
        let curve = Curve::power_law(2.0, random::pick(rng, &[1.5, 2.0, 3.0]));
        let case = Case {
            idle_power: 0.0,
            ..cluster(rng, 12, curve)
        };
        with_prices(case, rng, 0.25)
    };
    for_all(generate, |case| {
        let exponent = -1.0 / (case.curves[0].terms[0].1 - 1.0);
        let before = |time: f64, &(start, end, price): &(f64, f64, f64)| {
            (time.clamp(start, end) - start) * price.powf(exponent)
        };
        let mut warped = random::retimed(case, |time| {
            case.prices.iter().map(|step| before(time, step)).sum()
        });
        warped.prices.clear();
        (warped.machines.iter_mut()).for_each(|down| down.retain(|(start, end)| start < end));
        let energy = outcome(&warped, &Options::new()).map(|schedule| schedule.energy);
        assert_eq!(bill(case).is_some(), energy.is_some());
        assert_close(
            "bill",
            bill(case).unwrap_or(0.0),
            energy.unwrap_or(0.0),
            EXACT,
        );
    });
}

#[test]
fn a_constant_price_gives_the_plain_answer_times_that_price() {
    let generate = |rng: &mut Rng| {
        let curve = random::any_curve(rng);
        cluster(
            rng,
            12,
            Curve {
                min_speed: if curve.is_table() { 0.0 } else { 0.01 },
                max_speed: f64::INFINITY,
                ..curve
            },
        )
    };
    for_all(generate, |case| {
        let priced = Case {
            prices: vec![(-1e3, 1e3, 2.5)],
            ..case.clone()
        };
        let energy = outcome(case, &Options::new()).map_or(0.0, |schedule| schedule.energy);
        assert_close("bill", bill(&priced).unwrap_or(0.0), 2.5 * energy, EXACT);
    });
}

#[test]
fn splitting_a_step_changes_nothing() {
    for_all(
        |rng| anything(rng, 10),
        |case| {
            let halves = |&(start, end, price): &(f64, f64, f64)| {
                [
                    (start, start.midpoint(end), price),
                    (start.midpoint(end), end, price),
                ]
            };
            let split = Case {
                prices: case.prices.iter().flat_map(halves).collect(),
                ..case.clone()
            };
            let answer = |case: &Case| solve(&case.problem(), &Options::new());
            assert_eq!(answer(&split), answer(case));
        },
    );
}

#[test]
fn prices_change_nothing_about_which_jobs_are_dropped() {
    let generate = |rng: &mut Rng| {
        let mut case = anything(rng, 14);
        case.jobs
            .iter_mut()
            .for_each(|job| (job.work, job.priority) = (4.0 * job.work, rng.i32(0..3)));
        case
    };
    for_all(generate, |case| {
        let options = Options::new().with_on_infeasible(OnInfeasible::Drop);
        let plain = Case {
            prices: Vec::new(),
            ..case.clone()
        };
        assert_eq!(
            solved(case, &options).unscheduled,
            solved(&plain, &options).unscheduled
        );
    });
}

#[test]
fn one_speed_gives_a_valid_plan_with_an_honest_gap() {
    for_all(
        |rng| anything(rng, 12),
        |case| {
            let Some(free) = outcome(case, &Options::new()) else {
                return;
            };
            let held = solve(
                &case.problem(),
                &Options::new().with_one_speed_per_job(true),
            )
            .unwrap();
            let gap = check::assert_sound(case, &held);
            assert_eq!(check::mixing_jobs(case, &held), 0);
            assert!(held.status == Status::Feasible || gap <= 2.0 * EXACT);
            let prices =
                |jobs: &[slackwatt::JobPlan]| Vec::from_iter(jobs.iter().map(|job| job.work_price));
            assert_eq!(prices(&held.jobs), prices(&free.jobs));
        },
    );
}

#[test]
fn one_speed_takes_the_cheapest_that_its_time_allows() {
    let case = hourly(
        Case::new(1, Curve::cubic(), &[(0.0, 2.0, 3.0)]),
        &[1.0, 4.0],
    );
    let held = solve(
        &case.problem(),
        &Options::new().with_one_speed_per_job(true),
    )
    .unwrap();
    assert_eq!((held.jobs[0].speed, held.status), (1.5, Status::Feasible));
    assert_close("gap", held.gap, 1.0 - 12.0 / (5.0 * 1.5_f64.powi(3)), EXACT);
}

#[test]
fn one_speed_at_a_constant_price_is_as_good_as_without_prices() {
    let curves = vec![Curve::table(&[(0.5, 0.2), (1.0, 1.0), (2.0, 8.0)])];
    let plain = Case {
        curves,
        ..random::stream(&mut Rng::with_seed(6), 200, 8)
    };
    let priced = Case {
        prices: vec![(-1e6, 1e6, 2.0)],
        ..plain.clone()
    };
    let options = Options::new().with_one_speed_per_job(true);
    let held = solve(&priced.problem(), &options).unwrap();
    check::assert_sound(&priced, &held);
    let energy = solve(&plain.problem(), &options).unwrap().energy;
    assert!(held.bill.unwrap() <= 2.0 * energy * (1.0 + EXACT));
}

#[test]
fn a_stream_is_the_same_on_any_number_of_threads() {
    let mut rng = Rng::with_seed(3);
    let curves = vec![Curve::table(&[
        (0.5, 0.3),
        (1.0, 1.0),
        (2.0, 8.0),
        (8.0, 512.0),
    ])];
    let case = Case {
        curves,
        ..random::stream(&mut rng, 5000, 16)
    };
    let problem = with_prices(case, &mut rng, -2.0).problem();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| solve(&problem, &Options::new())).unwrap()
    };
    let schedule = on(1);
    assert_eq!(schedule.status, Status::Optimal);
    assert!(schedule == on(3));
}

#[test]
fn holes_overlaps_and_numbers_that_are_not_finite_are_named() {
    let with = |prices: &[(f64, f64, f64)]| {
        let prices = prices.to_vec();
        fault(&Case {
            prices,
            ..Case::new(1, Curve::cubic(), &[(0.0, 4.0, 1.0)])
        })
    };
    for (prices, field, words) in [
        (
            &[(3.0, 4.0, 1.0), (0.0, 1.5, 1.0)][..],
            "energy_prices",
            "from 1.5 to 3.0",
        ),
        (&[(1.0, 9.0, 1.0)], "energy_prices", "from 0.0 to 1.0"),
        (
            &[(0.0, 2.0, 1.0), (7.0, 8.0, 1.0)],
            "energy_prices",
            "from 2.0 to 4.0",
        ),
        (
            &[(0.0, 3.0, 1.0), (2.5, 4.0, 1.0)],
            "energy_prices/1/start",
            "from 2.5 to 3.0",
        ),
        (&[(0.0, 4.0, f64::NAN)], "energy_prices/0/price", "finite"),
    ] {
        let (subject, found, message) = with(prices);
        assert_eq!((subject, found.as_str()), (Subject::Problem, field));
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_least_bill_that_no_schedule_attains_names_the_bound_to_add() {
    let case = |curve: Curve, idle_power: f64, prices: &[f64]| {
        hourly(
            Case {
                idle_power,
                ..Case::new(1, curve, &[(0.0, 2.0, 0.1)])
            },
            prices,
        )
    };
    assert_eq!(
        fault(&case(Curve::cubic(), 0.0, &[1.0, 0.0])).1,
        "max_speed"
    );
    let warm = Curve {
        static_power: 1.0,
        ..Curve::cubic().at_most(2.0)
    };
    assert_eq!(fault(&case(warm, 0.0, &[-1.0, -2.0])).1, "min_speed");
    let linear = Curve::polynomial(&[(1.0, 1.0), (1.0, 3.0)]);
    assert_eq!(fault(&case(linear, 1.0, &[1.0, 9.0])).1, "min_speed");
    // Without a linear term some speed always pays.
    solved(&case(Curve::cubic(), 1.0, &[1.0, 9.0]), &Options::new());
}

#[test]
fn several_cost_functions_are_sent_to_the_batch_planner() {
    let mut case = hourly(Case::new(1, Curve::cubic(), &[(0.0, 1.0, 1.0); 2]), &[1.0]);
    case.curves.push(Curve::power_law(1.0, 2.0));
    case.jobs[1].curve = 1;
    assert!(fault(&case).2.contains("`preemption: false`"));
}

#[test]
fn the_pairs_of_a_job_and_a_step_are_limited() {
    let case = Case::new(1, Curve::cubic(), &[(0.0, 3.0, 1.0), (0.5, 2.0, 1.0)]);
    let problem = hourly(case, &[1.0, 2.0, 3.0]).problem();
    let within = |pairs| solve(&problem, &Options::new().with_max_price_pairs(pairs));
    assert!(within(5).is_ok());
    assert!(matches!(
        within(4),
        Err(Error::TooLarge {
            limit: Limit::PricePairs,
            ..
        })
    ));
}

#[test]
fn wild_values_get_an_answer_or_a_refusal_but_no_fault() {
    let generate = |rng: &mut Rng| {
        let decades = random::pick(rng, &[3.0, 8.0, 30.0, 300.0]);
        let mut case = anything(rng, 6);
        let mut magnitude = || 10_f64.powf(random::between(rng, -decades, decades));
        case.prices
            .iter_mut()
            .for_each(|step| step.2 *= magnitude());
        case.jobs
            .iter_mut()
            .for_each(|job| job.work *= magnitude().min(1.0));
        case
    };
    for_all(generate, |case| {
        match solve(&case.problem(), &Options::new()) {
            Ok(schedule) => {
                let verdict =
                    slackwatt::verify(&case.problem(), &schedule.machines, &Options::new());
                assert!(verdict.unwrap().is_valid());
                assert_eq!(schedule.status, Status::Optimal, "gap {}", schedule.gap);
            }
            Err(error) => assert!(
                matches!(error, Error::Invalid(_) | Error::Infeasible(_)),
                "{error}"
            ),
        }
    });
}
