//! No job with a deadline is deferred without a backstop, and no backstop outlives its job.

use super::*;

impl Site {
    /// The start and end of the reservation that a job holds.
    pub fn backstop(&self, id: &str) -> Option<(Time, Time)> {
        let name = format!("ReservationName={} ", self.job(id).reservation.as_ref()?);
        let slurm = self.slurm();
        let line = slurm.reservations.iter().find(|it| it.starts_with(&name))?;
        let time = |field| {
            line.split(' ')
                .find_map(|it| it.strip_prefix(field)?.parse().ok())
        };
        time("StartTime=").zip(time("EndTime="))
    }

    /// A deferred job's backstop must come after its start, last as long as its limit, and end by its
    /// deadline.
    pub fn assert_safe(&self, id: &str) {
        let job = self.job(id).clone();
        if job.begin > Some(self.slurm().now) {
            let (start, end) = self.backstop(id).unwrap();
            assert!(
                job.begin <= Some(start) && Some(end) <= job.deadline,
                "{job:?}"
            );
            assert!(end - start >= 60 * job.limit.unwrap(), "{job:?}");
        }
    }
}

fn deferred_site() -> Site {
    let mut site = Site::new([due("1")]);
    site.apply();
    assert_eq!(site.terms("1"), SLOW_AND_CHEAP);
    site
}

#[test]
fn a_deadline_gets_a_backstop_and_a_delay_only_with_the_flag() {
    for has_flag in [false, true] {
        let constrained = due("1").showing("Feature", "ib&big");
        let mut site = Site::new([constrained, patient("2", 1)]);
        site.settings.backstops_for_delays = has_flag;
        site.apply();
        assert_eq!([site.terms("1"), site.terms("2")], [SLOW_AND_CHEAP; 2]);
        site.assert_safe("1");
        assert_eq!(site.backstop("2").is_some(), has_flag);
        let made = site.slurm().reservations.join("\n");
        for field in [
            "NodeCnt=1 PartitionName=main Users=7 Flags=FLEX,",
            "Features=ib&big",
        ] {
            assert!(made.contains(field), "{made}");
        }
    }
}

#[test]
fn a_job_is_not_deferred_if_slurm_refuses_its_backstop() {
    let mut site = Site::new([due("1")]);
    site.slurm().refuses_reservations = true;
    let report = site.apply();
    site.assert_left(&report, "1", Why::Policy(Reason::NoBackstop));
}

#[test]
fn a_job_is_not_deferred_if_no_reservation_would_suit_it() {
    let excluding = Job {
        excluded: "n1",
        ..due("1")
    };
    let on_gpus = due("1").showing("tres-per-node", "gres/gpu:1");
    for (job, user) in [
        (due("1"), 7),
        (due("1").showing("ReqNodes", "n2"), 0),
        (due("1").showing("Licenses", "matlab:1"), 0),
        (excluding, 0),
        (on_gpus, 0),
    ] {
        let mut site = Site::new([job]);
        site.slurm().user = user;
        let report = site.try_plan().unwrap();
        site.carry_out(report);
        let job = site.job("1").clone();
        assert!(job.begin.is_none() && job.hold.is_none(), "{job:?}");
        assert!(site.slurm().reservations.is_empty());
    }
}

#[test]
fn a_backstop_goes_with_its_job_or_its_mark() {
    let events: [fn(&mut Cluster); 5] = [
        |slurm| slurm.job("1").start(NOON, "n1"),
        |slurm| slurm.jobs.clear(),
        |slurm| slurm.job("1").comment = None,
        |slurm| slurm.job("1").partition = "other",
        |slurm| {
            // Its owner has put another job into the reservation.
            slurm.jobs[0] = Job {
                reservation: slurm.jobs[0].reservation.clone(),
                ..unmarked("2")
            };
        },
    ];
    for event in events {
        let mut site = deferred_site();
        event(&mut site.slurm());
        site.apply();
        assert_eq!(site.slurm().reservations, [""; 0]);
    }
}

#[test]
fn release_removes_all_backstops_and_no_other_reservation() {
    let mut site = Site::new([due("1"), due("2"), due("3")]);
    site.apply();
    assert_eq!(site.slurm().reservations.len(), 3);
    site.job("2").hold = Some("JobHeldAdmin");
    site.job("3").admin_comment = Some("overwritten".to_owned());
    let others = ["slackwatt-class", "slackwatt-9-1-1-other"]
        .map(|name| format!("ReservationName={name} StartTime={CHEAP} EndTime={CHEAP} Nodes=n1"));
    site.slurm().reservations.extend(others.clone());
    site.release();
    assert_eq!(site.slurm().reservations, others);
    assert_eq!(site.terms("1"), (Some(NOON), Some(60), None));
}

#[test]
fn a_kill_at_any_point_leaves_no_deferred_job_without_a_backstop_and_no_backstop_for_long() {
    for moment in 0.. {
        // One job is new, and the other needs an earlier backstop than it has.
        let mut site = deferred_site();
        site.job("1").deadline = Some(NOON + 7 * HOUR);
        site.slurm().jobs.push(due("2"));
        let mut report = site.try_plan().unwrap();
        site.slurm().changes = 0;
        site.slurm().meanwhile = Some(Box::new(move |slurm| slurm.changes != moment));
        let was_killed = apply(&site.cluster, &mut report).is_err();
        site.slurm().meanwhile = None;
        assert!(site.backstop("1").is_some(), "at {moment}");
        site.assert_safe("2");

        site.apply();
        for id in ["1", "2"] {
            assert_eq!(site.terms(id), SLOW_AND_CHEAP, "at {moment}");
            site.assert_safe(id);
        }
        assert_eq!(site.slurm().reservations.len(), 2, "at {moment}");
        if !was_killed {
            assert!(moment >= 3, "a pass of {moment} calls made no backstop");
            break;
        }
    }
}

#[test]
fn a_job_keeps_its_backstop_when_it_cannot_have_another() {
    let mut site = deferred_site();
    let held = site.backstop("1");
    site.slurm().refuses_reservations = true;
    site.job("1").deadline = Some(NOON + 20 * HOUR);
    site.prices = cheap_from(14);
    let report = site.try_plan().unwrap();
    site.carry_out(report);
    assert_eq!(site.backstop("1"), held);
    site.assert_safe("1");
}

#[test]
fn a_job_that_grows_gets_a_larger_backstop() {
    let mut site = deferred_site();
    site.job("1").nodes = 3;
    site.apply();
    site.assert_safe("1");
    let made = site.slurm().reservations.clone();
    assert!(made.len() == 1 && made[0].contains("NodeCnt=3"), "{made:?}");
}
