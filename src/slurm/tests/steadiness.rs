//! What later passes make of a plan.

use fastrand::Rng;

use super::*;

#[test]
fn crowded_queues_defer_only_behind_backstops_that_fit() {
    let mut deferred = 0;
    for seed in 0..3 {
        let rng = &mut Rng::with_seed(seed);
        let job = |id: usize| {
            let minutes = rng.i64(1..150);
            Job {
                limit: Some(minutes),
                needs: minutes,
                nodes: rng.usize(1..=3),
                deadline: Some(NOON + rng.i64(3..20) * HOUR),
                ..marked(&id.to_string(), "slackwatt")
            }
        };
        let mut site = Site::new((1..=6 + 3 * seed as usize).map(job));
        site.prices = (0..24).map(|_| 100.0 * rng.f64() - 10.0).collect();
        site.flags += if seed % 2 == 0 {
            ""
        } else {
            " --power-cap 80%"
        };
        site.apply();
        let mut changes = Vec::new();
        for job in site.jobs() {
            assert!(job.has_time_enough() && job.hold.is_none(), "{job:?}");
            site.assert_safe(&job.id);
            if let Some((start, end)) = site.backstop(&job.id) {
                changes.extend([(start, job.nodes as i64), (end, -(job.nodes as i64))]);
            }
        }
        changes.sort();
        let mut reserved = 0;
        for (_, nodes) in &changes {
            reserved += nodes;
            assert!(reserved <= 4, "seed {seed}");
        }
        deferred += changes.len() / 2;

        // The fake starts no job, so those in line slip into the plans of the others.
        site.slurm().now += 20;
        site.apply();
        for job in site.jobs() {
            site.assert_safe(&job.id);
        }
    }
    assert!(deferred >= 5, "only {deferred} jobs were deferred");
}

#[test]
fn time_alone_costs_slurm_no_call() {
    let mut site = Site::new([patient("1", 2), due("2")]);
    site.apply();
    site.slurm().changes = 0;
    for seconds in [20, 600, HOUR, 2 * HOUR] {
        site.slurm().now += seconds;
        site.apply();
    }
    assert_eq!(site.slurm().changes, 0);
    assert_eq!([site.terms("1"), site.terms("2")], [SLOW_AND_CHEAP; 2]);
}

#[test]
fn jobs_that_overfill_the_next_hours_cost_the_patient_ones_no_plan() {
    let hurried = (1..=12).map(|id| marked(&id.to_string(), "slackwatt=1h"));
    let mut site = Site::new(hurried.chain([patient("13", 2), patient("14", 2)]));
    site.apply();
    assert!(site.jobs().iter().all(|job| job.hold.is_none()));
    assert_eq!(["13", "14"].map(|id| site.job(id).begin), [Some(CHEAP); 2]);
}

#[test]
fn limits_never_compound_as_prices_move_a_job() {
    let mut site = Site::new([patient("1", 1)]);
    for hour in [4, 8, 2, 6] {
        site.prices = cheap_from(hour);
        site.apply();
        let start = NOON + hour as Time * HOUR;
        assert_eq!(site.terms("1"), (Some(start), Some(120), Some(HALF_SPEED)));
    }
}

#[test]
fn plans_outlast_a_restart_of_slurm() {
    let mut site = Site::new([patient("1", 4)]);
    site.apply();
    site.slurm().node_states = vec!["unknown*", "idle*", "unknown", "idle"];
    site.apply();
    assert_eq!(site.job("1").begin, Some(CHEAP));
}

#[test]
fn room_that_comes_free_is_used_at_the_next_search() {
    let mut long = Job {
        limit: Some(420),
        ..unmarked("9")
    };
    long.start(NOON, "n1");
    let mut site = Site::new([long, patient("1", 4)]);
    site.prices[9..11].fill(20.0);
    site.apply();
    assert_eq!(site.job("1").begin, Some(NOON + 9 * HOUR));
    site.slurm().jobs.remove(0);
    site.slurm().now += HOUR / 4;
    site.apply();
    assert_eq!(site.job("1").begin, Some(CHEAP));
}

#[test]
fn a_job_whose_start_has_passed_waits_on_and_gets_faster_as_its_time_runs_out() {
    let mut site = Site::new([Job {
        deadline: Some(NOON + 10 * HOUR),
        ..marked("1", "slackwatt")
    }]);
    site.apply();
    let planned = site.job("1").clone();
    site.prices = cheap_from(7);
    site.slurm().now = NOON + 7 * HOUR;
    site.apply();
    assert_eq!(*site.job("1"), planned);
    site.slurm().now += 120;
    site.apply();
    assert_eq!(site.terms("1"), (Some(CHEAP), Some(80), Some(1_800_000)));
    site.slurm().now += HOUR;
    let report = site.apply();
    site.assert_left(&report, "1", Why::Policy(Reason::Late));
}

#[test]
fn a_due_job_is_sped_up_as_soon_as_the_job_before_it_will_make_it_late() {
    let mut site = Site::new([patient("1", 4)]);
    site.apply();
    site.slurm().now = CHEAP;
    site.slurm().jobs.push(unmarked("9"));
    site.job("9").start(CHEAP - 2 * HOUR, "n1");
    site.apply();
    assert_eq!(site.job("1").limit, Some(120), "an overrun ends soon");
    site.job("9").limit = Some(600);
    site.apply();
    assert_eq!(site.terms("1"), (Some(CHEAP), Some(60), None));
}

#[test]
fn plans_outlast_a_short_or_broken_price_file_and_new_jobs_still_run() {
    let mut site = Site::new([patient("1", 1)]);
    site.apply();
    let planned = site.job("1").clone();
    site.prices.truncate(3);
    site.apply();
    assert_eq!(*site.job("1"), planned);

    site.prices.clear();
    site.slurm().jobs.push(patient("2", 1));
    assert!(matches!(site.try_plan(), Err(Error::BadInput(_))));
    let report = site.carry_out(site.pass().without_plan());
    site.assert_left(&report, "2", Why::NoPlan);
    assert_eq!(*site.job("1"), planned);

    site.prices = cheap_from(4);
    site.apply();
    assert_eq!(site.job("2").begin, Some(CHEAP));
}

#[test]
fn prices_that_have_run_out_let_jobs_go_unless_they_are_replayed() {
    let mut site = Site::new([marked("1", "slackwatt=2d")]);
    site.slurm().now += 25 * HOUR;
    let report = site.apply();
    site.assert_left(&report, "1", Why::Policy(Reason::BeyondPrices));
    site.flags += " --replay-prices";
    site.apply();
    assert_eq!(site.job("1").begin, Some(CHEAP + 24 * HOUR));
}
