//! Jobs that an earlier release planned are taken over, and can be given back.

use super::*;

/// What `squeue` showed on Slurm 22.05 after `slurm apply` of commit 171d1cc: each job's id, start,
/// limit in minutes, deadline, comment and `AdminComment`.
const SAVED: &str = include_str!("records-171d1cc.txt");
const SUBMITTED: Time = 1_797_744_535;
const PLANNED: Time = 1_797_758_935;

/// The times are moved, so that the jobs were submitted at noon.
fn saved_site() -> Site {
    let job = |line: &str| {
        let mut line = line.to_owned();
        for time in [PLANNED, 1_797_744_715, 1_797_748_135, 1_797_830_935] {
            line = line.replace(&time.to_string(), &(time - SUBMITTED + NOON).to_string());
        }
        let cells: Vec<_> = line.split('|').collect();
        Job {
            begin: cells[1].parse().ok(),
            limit: cells[2].parse().ok(),
            deadline: cells[3].parse().ok(),
            comment: Some(cells[4].to_owned()),
            admin_comment: Some(cells[5].to_owned()),
            ..unmarked(cells[0])
        }
    };
    let mut site = Site::new(SAVED.lines().map(job));
    site.per = Per::Cpu;
    site
}

#[test]
fn their_plans_stand_and_a_deadline_gets_its_backstop() {
    let mut site = saved_site();
    let report = site.apply();
    for id in ["1", "3", "4"] {
        assert_eq!(site.terms(id), SLOW_AND_CHEAP, "job {id}");
    }
    assert!(site.job("4").reservation.is_some());
    assert_eq!(outcome(&report, "5"), Outcome::Left(Why::BadDelay));
    let changed = report.rows.iter().filter(|row| row.is_applied);
    assert!(
        changed
            .map(|row| &row.id)
            .all(|id| id == "4" || id.starts_with("2_"))
    );
    // The throttle of the array is known only from the records.
    let follows = site
        .picture()
        .0
        .waiting
        .into_iter()
        .flat_map(|job| job.after);
    assert_eq!(follows.count(), 1);
}

#[test]
fn release_gives_them_back_their_own_terms() {
    let site = saved_site();
    site.release();
    for (id, start, limit, comment) in [
        ("1", 180, 60, ""),
        ("2_1", 180, 30, ""),
        ("2_2", 180, 30, ""),
        ("3", HOUR, 60, "ticket 7"),
        ("4", 180, 60, ""),
        ("5", HOUR, 60, ""),
    ] {
        assert_eq!(site.terms(id), (Some(NOON + start), Some(limit), None));
        assert_eq!(site.job(id).admin_comment.as_deref(), Some(comment));
    }
}
