//! What others do to jobs, and to the client, between calls and between passes.

use super::*;

/// Jobs that a pass must plan, move, speed up and give back.
fn busy_site() -> Site {
    let mut site = Site::new((1..=3).map(|id| patient(&id.to_string(), 1)));
    site.apply();
    site.prices = cheap_from(8);
    site.job("2").comment = Some("slackwatt=25m".to_owned());
    site.job("3").comment = None;
    site.slurm().jobs.push(patient("4", 1));
    site.slurm().changes = 0;
    site
}

/// Runs a pass in which `event` happens before each of its changes in turn.
fn at_every_moment(event: fn(&mut Cluster) -> bool, check: fn(Site, Result<Vec<String>, Error>)) {
    let mut undisturbed = busy_site();
    undisturbed.apply();
    let changes = undisturbed.slurm().changes;
    assert_eq!(changes, 7);
    for moment in 0..changes {
        let mut site = busy_site();
        let mut report = site.try_plan().unwrap();
        site.slurm().meanwhile = Some(Box::new(move |slurm| {
            slurm.changes != moment || event(slurm)
        }));
        let result = apply(&site.cluster, &mut report);
        site.slurm().meanwhile = None;
        assert!(site.jobs().iter().all(Job::has_time_enough), "at {moment}");
        check(site, result);
    }
}

#[test]
fn a_kill_at_any_point_leaves_every_changed_job_free_to_start_and_the_next_pass_finishes() {
    at_every_moment(
        |_| false,
        |mut site, result| {
            assert!(result.is_err());
            let is_whole = |job: &Job| job.hold.is_none() || *job == patient("4", 1);
            assert!(site.jobs().iter().all(is_whole));
            site.apply();
            assert_eq!(site.terms("3"), (Some(NOON), Some(60), None));
            assert_eq!(site.terms("2").1, Some(80));
            assert_eq!(site.terms("4").0, Some(NOON + 8 * HOUR));
            assert!(!format!("{:?}", site.jobs()).contains("held"));
        },
    );
}

#[test]
fn a_job_that_starts_or_is_cancelled_meanwhile_is_no_error_and_keeps_time_enough() {
    let start: fn(&mut Cluster) -> bool = |slurm| {
        slurm.jobs.iter_mut().for_each(|job| job.start(NOON, "n1"));
        true
    };
    let cancel: fn(&mut Cluster) -> bool = |slurm| {
        slurm.jobs.clear();
        true
    };
    for event in [start, cancel] {
        at_every_moment(event, |_, result| assert_eq!(result, Ok(Vec::new())));
    }
}

#[test]
fn a_hold_that_outlived_its_update_is_lifted_by_the_next_pass() {
    let mut site = Site::new([Job {
        admin_comment: Some("two words".to_owned()),
        ..patient("1", 1)
    }]);
    let mut report = site.try_plan().unwrap();
    site.slurm().meanwhile = Some(Box::new(|slurm| slurm.changes == 0));
    assert!(apply(&site.cluster, &mut report).is_err());
    site.slurm().meanwhile = None;
    site.apply();
    assert_eq!(site.job("1").hold, None);
    assert_eq!(site.terms("1"), (Some(CHEAP), Some(120), Some(HALF_SPEED)));
}

#[test]
fn a_refused_update_is_reported_and_the_job_still_runs() {
    let mut site = Site::new([patient("1", 1)]);
    let mut report = site.try_plan().unwrap();
    site.slurm().user = 7;
    let refusal = "job 1: Access/permission denied".to_owned();
    assert_eq!(apply(&site.cluster, &mut report), Ok(vec![refusal]));
    assert_eq!(site.job("1").hold, None);
}

#[test]
fn a_refusal_is_reported_even_if_the_job_then_starts_at_once() {
    let mut site = Site::new([patient("1", 1), patient("2", 1)]);
    let mut report = site.try_plan().unwrap();
    site.slurm().user = 7;
    site.slurm().meanwhile = Some(Box::new(|slurm| {
        let released = slurm.jobs.iter_mut().filter(|job| job.hold.is_none());
        released.for_each(|job| job.start(NOON, "n1"));
        true
    }));
    assert_eq!(apply(&site.cluster, &mut report).unwrap().len(), 2);
}

#[test]
fn an_administrator_who_holds_a_job_while_it_is_planned_has_the_last_word() {
    let mut site = Site::new([patient("1", 1)]);
    let report = site.try_plan().unwrap();
    site.job("1").hold = Some("JobHeldAdmin");
    site.carry_out(report);
    assert_eq!(site.slurm().changes, 0);
}

#[test]
fn a_later_hold_stays_and_only_a_limit_that_is_of_no_more_use_goes() {
    for hold in ["JobHeldUser", "JobHeldAdmin"] {
        let mut site = Site::new([patient("1", 1)]);
        site.apply();
        site.job("1").hold = Some(hold);
        let held = site.job("1").clone();
        site.prices = cheap_from(8);
        site.apply();
        assert_eq!(*site.job("1"), held);
        site.slurm().now += 12 * HOUR;
        site.apply();
        assert_eq!(site.terms("1"), (Some(CHEAP), Some(60), None));
        assert_eq!(site.job("1").hold, Some(hold));
    }
}

#[test]
fn a_limit_that_somebody_sets_becomes_the_jobs_own() {
    let mut site = Site::new([patient("1", 1)]);
    site.apply();
    site.job("1").limit = Some(40);
    site.apply();
    assert_eq!(site.job("1").limit, Some(80));
    site.release();
    assert_eq!(site.job("1").limit, Some(40));
}

#[test]
fn a_start_that_somebody_sets_stands_as_does_that_of_a_requeued_job() {
    for (now, start) in [
        (NOON, NOON),
        (NOON, NOON + HOUR),
        (CHEAP + 600, CHEAP + 720),
    ] {
        let mut site = Site::new([patient("1", 1)]);
        site.apply();
        site.slurm().now = now;
        site.job("1").begin = Some(start);
        let report = site.apply();
        assert_eq!(outcome(&report, "1"), Outcome::Left(Why::StartChanged));
        assert_eq!(site.terms("1"), (Some(start), Some(60), None));
    }
}

#[test]
fn a_job_that_leaves_the_partition_gets_its_own_terms_back() {
    let mut site = Site::new([patient("1", 1)]);
    site.apply();
    site.job("1").partition = "other";
    site.apply();
    assert_eq!(site.terms("1"), (Some(NOON), Some(60), None));
}

#[test]
fn a_job_whose_record_was_overwritten_is_not_slowed_again() {
    for text in ["", "checked"] {
        let mut site = Site::new([patient("1", 1)]);
        site.apply();
        site.job("1").admin_comment = Some(text.to_owned());
        let report = site.apply();
        assert_eq!(outcome(&report, "1"), Outcome::Untouched(Why::RecordLost));
        assert_eq!(site.terms("1"), (Some(CHEAP), Some(120), None));
    }
}

#[test]
fn a_slow_pass_reads_the_whole_queue_only_twice_and_still_sees_a_new_hold() {
    let mut site = Site::new((1..=4).map(|id| patient(&id.to_string(), 1)));
    let report = site.try_plan().unwrap();
    site.slurm().slowness = 2;
    site.slurm().meanwhile = Some(Box::new(|slurm| {
        slurm.job("4").hold = Some("JobHeldAdmin");
        true
    }));
    site.carry_out(report);
    assert_eq!(site.slurm().whole_queues_read, 2);
    assert_eq!(site.terms("3"), SLOW_AND_CHEAP);
    assert_eq!(site.job("4").hold, Some("JobHeldAdmin"));
}
