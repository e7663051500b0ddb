//! Where jobs are put.

use super::*;

#[test]
fn a_job_is_slowed_into_the_cheap_period_and_its_saving_is_the_closed_form() {
    let mut site = Site::new([patient("1", 2)]);
    let saving = site.apply().rows[0].saving.unwrap();
    assert_eq!(site.terms("1"), SLOW_AND_CHEAP);
    assert_eq!(site.job("1").hold, None);
    // Beyond idling, two nodes draw 150 W for an hour at 100, or 30 W for two hours at 10.
    assert_eq!(saving.energy, 2.0 * (150.0 - 60.0) * 3600.0);
    assert_eq!(saving.bill, Some(2.0 * (15_000.0 - 600.0) * 3600.0));
    assert_eq!(saving.share(), Some(14_400.0 / 20_000.0));
}

#[test]
fn a_job_gets_a_start_only_if_waiting_gains_something() {
    let mut site = Site::new([patient("1", 4), patient("2", 4)]);
    site.flags = String::new();
    site.apply();
    assert!(
        site.jobs()
            .iter()
            .all(|job| job.begin.is_none() && job.hold.is_none())
    );
}

#[test]
fn the_limit_ends_a_tenth_of_the_time_before_the_deadline() {
    let mut site = Site::new([Job {
        deadline: Some(NOON + 10 * HOUR),
        limit: Some(61),
        needs: 61,
        ..marked("1", "slackwatt")
    }]);
    site.prices = (0..24).map(|hour| 0.5_f64.powi(hour)).collect();
    site.apply();
    let (start, limit, _) = site.terms("1");
    let spare = NOON + 9 * HOUR - (start.unwrap() + 60 * limit.unwrap());
    assert!((0..60).contains(&spare), "{spare}");
    assert!(site.job("1").has_time_enough());
}

#[test]
fn a_delay_counts_from_the_submission_or_the_own_start_and_includes_the_slowing() {
    for (begin, end) in [(None, 4), (Some(NOON + 2 * HOUR), 6)] {
        let mut site = Site::new([Job {
            begin,
            ..marked("1", "slackwatt=3h")
        }]);
        site.prices = (0..24).map(|hour| 0.5_f64.powi(hour)).collect();
        for _ in 0..2 {
            site.slurm().now += HOUR / 2;
            site.apply();
            let (start, limit, _) = site.terms("1");
            assert_eq!(start.unwrap() + 60 * limit.unwrap(), NOON + end * HOUR);
        }
    }
}

#[test]
fn no_limit_passes_that_of_the_partition() {
    let mut site = Site::new([patient("1", 1)]);
    site.slurm().longest_limit = "1:30:00";
    site.apply();
    let (_, limit, frequency) = site.terms("1");
    assert_eq!((limit, frequency), (Some(80), Some(1_800_000)));
}

#[test]
fn a_sensitivity_changes_the_limit_but_not_the_frequency() {
    let mut site = Site::new([patient("1", 1)]);
    site.flags += " --frequency-sensitivity 0.25";
    site.apply();
    let (_, limit, frequency) = site.terms("1");
    assert_eq!((limit, frequency), (Some(75), Some(HALF_SPEED)));
}

#[test]
fn other_jobs_reservations_and_the_cap_are_planned_around() {
    fn hog(partition: &'static str, begin: Option<Time>) -> Job {
        Job {
            partition,
            begin,
            limit: Some(if begin.is_some() { 120 } else { 360 }),
            ..unmarked("9")
        }
    }
    let obstacles: [fn(&mut Site); 5] = [
        |site| site.slurm().jobs.push(hog("main", Some(CHEAP))),
        |site| site.slurm().jobs.push(hog("main", None)),
        |site| {
            site.slurm().jobs.push(hog("other", None));
            site.job("9").start(NOON, "n1");
        },
        |site| {
            let end = CHEAP + 2 * HOUR;
            site.slurm().reservations = vec![format!("StartTime={CHEAP} EndTime={end} Nodes=n4")];
        },
        // The idle nodes draw 200 W, and the other job 150 W more.
        |site| {
            site.slurm().node_states.push("idle");
            site.slurm().jobs.push(hog("main", Some(CHEAP)));
            site.flags += " --power-cap 510W";
        },
    ];
    for (case, obstacle) in obstacles.into_iter().enumerate() {
        let mut site = Site::new([patient("1", 4)]);
        site.prices[9..11].fill(20.0);
        site.apply();
        assert_eq!(site.terms("1"), SLOW_AND_CHEAP);
        obstacle(&mut site);
        site.slurm().now += HOUR / 4;
        site.apply();
        assert_eq!(site.job("1").begin, Some(NOON + 9 * HOUR), "{case}");
    }
}

#[test]
fn a_node_that_is_down_takes_no_job() {
    for state in ["down*", "drained", "failing"] {
        let mut site = Site::new([patient("1", 3), patient("2", 4)]);
        site.slurm().node_states[0] = state;
        let report = site.apply();
        assert_eq!(site.terms("1"), SLOW_AND_CHEAP);
        site.assert_left(&report, "2", Why::Policy(Reason::NoRoom));
    }
}

#[test]
fn jobs_share_a_node_where_machines_are_processors() {
    let mut site = Site::new((1..=8).map(|id| patient(&id.to_string(), 1)));
    site.per = Per::Cpu;
    site.apply();
    assert!((1..=8).all(|id| site.terms(&id.to_string()) == SLOW_AND_CHEAP));
}

#[test]
fn the_tasks_of_a_throttled_array_take_turns() {
    let task = |task| Job {
        throttle: Some(2),
        limit: Some(30),
        needs: 30,
        ..patient(&format!("1_{task}"), 1)
    };
    let mut site = Site::new((1..=4).map(task));
    site.apply();
    let waves = [CHEAP, CHEAP, CHEAP + HOUR, CHEAP + HOUR];
    let waves = waves.map(|start| (Some(start), Some(60), Some(HALF_SPEED)));
    assert_eq!(
        [1, 2, 3, 4].map(|task| site.terms(&format!("1_{task}"))),
        waves
    );

    // The second task still has a free place, the third takes the first's, and so on.
    site.slurm().now = CHEAP;
    site.job("1_1").start(CHEAP, "n1");
    let waiting = site.picture().0.waiting;
    let turns: Vec<_> = waiting
        .into_iter()
        .map(|job| (job.earliest, job.after))
        .collect();
    assert_eq!(
        turns,
        [(CHEAP, vec![]), (CHEAP + HOUR, vec![]), (CHEAP, vec![0])]
    );
}

#[test]
fn a_dependent_job_is_deferred_only_for_a_gain_and_never_just_to_the_others_limit() {
    for dependency in ["afterok:1(unfulfilled)", "singleton(unfulfilled)"] {
        let first = Job {
            limit: Some(420),
            hold: Some("JobHeldAdmin"),
            ..unmarked("1")
        };
        let second = Job {
            dependency: Some(dependency.to_owned()),
            ..patient("2", 1)
        };
        let mut site = Site::new([first, second]);
        let report = site.apply();
        site.assert_left(&report, "2", Why::Policy(Reason::Dependent));

        site.job("1").hold = None;
        site.apply();
        assert_eq!(site.picture().0.waiting[1].after, [0]);
        site.job("1").start(NOON, "n1");
        site.apply();
        assert_eq!(site.job("2").begin, None);
        site.prices = cheap_from(9);
        site.apply();
        assert_eq!(site.job("2").begin, Some(NOON + 9 * HOUR));
    }
}

#[test]
fn a_job_is_not_delayed_if_one_with_a_deadline_waits_for_it_in_any_partition() {
    for partition in ["main", "other"] {
        let after = |id, dependency: &str, deadline| Job {
            dependency: Some(dependency.to_owned()),
            deadline,
            ..unmarked(id)
        };
        let mut site = Site::new([
            patient("1_1", 1),
            after("2", "afterok:1_*(unfulfilled)", None),
            after("3", "afterany:2(unfulfilled)", Some(NOON + 4 * HOUR)),
        ]);
        site.job("3").partition = partition;
        let report = site.apply();
        site.assert_left(&report, "1_1", Why::Policy(Reason::Awaited));
    }
}
