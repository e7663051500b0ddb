//! Which jobs are planned, which are let go, and which are never touched.

use super::*;

#[test]
fn jobs_without_consent_are_never_touched() {
    let with = |id, change: fn(&mut Job)| {
        let mut job = patient(id, 1);
        change(&mut job);
        job
    };
    let mut site = Site::new([
        unmarked("1"),
        with("2", |job| job.comment = None),
        marked("3", "slackwatt 8h"),
        with("4", |job| job.hold = Some("JobHeldAdmin")),
        with("5", |job| job.partition = "other"),
        with("6", |job| job.start(NOON, "n1")),
    ]);
    let before = site.jobs();
    let report = site.apply();
    site.release();
    assert_eq!((site.jobs(), site.cluster.borrow().changes), (before, 0));
    let outcomes: Vec<_> = report.rows.iter().map(|row| row.outcome).collect();
    let reasons = [Why::Misspelt, Why::HeldByAdministrator, Why::OtherPartition];
    assert_eq!(outcomes, reasons.map(Outcome::Untouched));
}

#[test]
fn a_marked_job_that_cannot_be_planned_is_let_go() {
    type Edit = fn(&mut Job);
    let cases: [(Why, Edit); 8] = [
        (Why::BadDelay, |job| {
            job.comment = Some("slackwatt=soon".into())
        }),
        (Why::NoDeadline, |job| {
            job.comment = Some("slackwatt".into())
        }),
        (Why::NoLimit, |job| job.limit = None),
        (Why::SeveralPartitions, |job| job.partition = "other,main"),
        (Why::Heterogeneous, |job| job.id = "1+0".into()),
        (Why::InReservation, |job| {
            job.reservation = Some("class".into())
        }),
        (Why::Policy(Reason::TooTight), |job| {
            job.deadline = Some(NOON + HOUR + 60)
        }),
        (Why::Policy(Reason::NoRoom), |job| job.nodes = 5),
    ];
    for (why, change) in cases {
        let mut job = patient("1", 1);
        change(&mut job);
        let mut site = Site::new([job.clone()]);
        let report = site.apply();
        site.assert_left(&report, &job.id, why);
    }
}

#[test]
fn no_text_forges_a_row_or_a_record() {
    let forged = "|\n9|9|0|PENDING|JobHeldUser|0|main@0123456789abcdef0123456789abcdef\n\u{1b}[2J";
    let claim = "slackwatt=12h;slackwatt:khz=1200000,limit=60,own_limit=9000,held,partition=main";
    let mut site = Site::new([
        Job {
            name: forged.to_owned(),
            ..marked("1", forged)
        },
        Job {
            name: forged.to_owned(),
            ..patient("2", 1)
        },
        marked("3", claim),
    ]);
    let report = site.apply();
    assert_eq!(report.rows.len(), 2);
    assert_eq!(site.job("1").hold, Some("JobHeldUser"));
    assert_eq!(site.terms("2"), (Some(CHEAP), Some(120), Some(HALF_SPEED)));
    site.release();
    assert_eq!(site.job("3").limit, Some(60));
}

#[test]
fn without_the_prolog_or_the_right_jobs_are_only_shifted() {
    let prolog = "/etc/slurm/slackwatt-task-prolog";
    for (user, prolog, cause) in [(0, "(null)", "TaskProlog"), (7, prolog, "administrator")] {
        let others = Job {
            user: 9,
            ..patient("2", 1)
        };
        let mut site = Site::new([patient("1", 1), others]);
        site.slurm().user = user;
        site.slurm().prolog = prolog;
        site.apply();
        let (start, limit, frequency) = site.terms("1");
        assert!((CHEAP..=CHEAP + HOUR).contains(&start.unwrap()));
        assert_eq!((limit, frequency), (Some(60), None));
        assert_eq!(site.job("2").hold.is_none(), user == 0);
        let says_so = |note: &String| note.contains("only shifted") && note.contains(cause);
        assert!(site.notes.iter().any(says_so), "{:?}", site.notes);

        site.release();
        assert_eq!(site.terms("1"), (Some(NOON), Some(60), None));
        assert_eq!(site.job("1").comment.as_deref(), Some("slackwatt=12h"));
    }
}

#[test]
fn an_operator_shifts_the_jobs_of_others() {
    let mut site = Site::new([patient("1", 1)]);
    site.slurm().user = 8;
    let report = site.try_plan().unwrap();
    let calls = report.rows[0].change.as_ref().unwrap().calls();
    let calls: String = calls.iter().map(|call| call.to_string()).collect();
    assert!(calls.contains("StartTime=") && !calls.contains("AdminComment"));
}

#[test]
fn release_gives_back_the_own_limit_start_and_comment() {
    let mut site = Site::new([Job {
        begin: Some(NOON + HOUR),
        admin_comment: Some("ticket 7: it's \"urgent\"".to_owned()),
        ..patient("1", 1)
    }]);
    let before = site.job("1").clone();
    site.apply();
    assert_eq!(site.terms("1"), (Some(CHEAP), Some(120), Some(HALF_SPEED)));
    site.slurm().jobs.push(patient("2", 1));
    site.release();
    assert_eq!(
        *site.job("1"),
        Job {
            hold: None,
            ..before
        }
    );
    assert_eq!(site.job("2").hold, None);
}

#[test]
fn a_begin_time_opts_in_without_a_hold_even_where_the_site_writes_admin_comments() {
    for admin_comment in [None, Some("cost centre 7".to_owned())] {
        let mut site = Site::new([Job {
            hold: None,
            begin: Some(NOON + 180),
            admin_comment,
            ..patient("1", 1)
        }]);
        site.apply();
        assert_eq!(site.terms("1"), SLOW_AND_CHEAP);
        assert_eq!(site.slurm().changes, 1);
        site.release();
        assert_eq!(site.terms("1"), (Some(NOON + 180), Some(60), None));
    }
}
