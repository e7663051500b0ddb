//! What Slurm's settings and versions change.

use super::*;
use crate::policy::Outage;

/// A job gains one point of priority a minute.
const AGEING: &str =
    "PriorityType = priority/multifactor\nPriorityWeightAge = 10080\nPriorityMaxAge = 7-00:00:00";

fn ageing_site(config: &str) -> Site {
    let site = Site::new([Job {
        hold: None,
        nice: 5,
        ..patient("1", 1)
    }]);
    site.slurm().config = format!("{config}\n{AGEING}").leak();
    site
}

#[test]
fn a_deferred_job_gets_the_priority_of_its_whole_wait_and_no_more() {
    let mut site = ageing_site("");
    site.slurm().now += HOUR;
    for (hour, nice) in [(4, 5 - 240), (8, 5 - 480), (2, 5 - 120)] {
        site.prices = cheap_from(hour);
        site.apply();
        assert_eq!(site.job("1").nice, nice);
    }
    site.release();
    assert_eq!(site.job("1").nice, 5 - 60);
}

#[test]
fn no_priority_is_given_where_none_was_lost() {
    for config in [
        "PriorityFlags = CALCULATE_RUNNING,ACCRUE_ALWAYS",
        "PriorityType = priority/basic",
        "AccountingStorageType = accounting_storage/none",
    ] {
        let mut site = ageing_site(config);
        site.apply();
        assert_eq!(site.terms("1"), SLOW_AND_CHEAP);
        assert_eq!(site.job("1").nice, 5, "{config}");
    }
}

#[test]
fn age_that_slurm_fails_to_count_is_made_up_by_the_hour() {
    let mut site = ageing_site("");
    site.apply();
    site.job("1").shown = vec![("AccrueTime", (CHEAP + 9 * HOUR).to_string())];
    for (minutes, nice) in [(50, 5 - 240), (70, 5 - 310)] {
        site.slurm().now = CHEAP + 60 * minutes;
        site.apply();
        assert_eq!(site.job("1").nice, nice);
    }
}

#[test]
fn an_owner_gains_no_priority_by_taking_the_mark_away_or_by_forging_a_record() {
    let mut site = ageing_site("");
    site.apply();
    site.slurm().now += HOUR;
    site.job("1").comment = None;
    site.apply();
    assert_eq!(site.job("1").nice, 5);

    let forged = "slackwatt=12h;slackwatt:aged=1,nice=5,own_nice=-9000,partition=main";
    site.job("1").comment = Some(forged.to_owned());
    site.apply();
    assert_eq!(site.job("1").nice, 5);
}

#[test]
fn no_limit_passes_that_of_a_qos_or_an_association() {
    for (limits, limit) in [
        ("QOS=normal(1) MaxWallPJ=90 MaxTRESMinsPJ=", 80),
        (
            "QOS=normal(1) MaxWallPJ= MaxTRESMinsPJ=cpu=200,billing=9",
            80,
        ),
        ("QOS=short(2) MaxWallPJ=90 MaxTRESMinsPJ=", 80),
        ("QOS=other(3) MaxWallPJ=90 MaxTRESMinsPJ=", 120),
        (
            "ClusterName=c Account=normal UserName=ada(7) MaxWallPJ=90",
            80,
        ),
        (
            "ClusterName=c Account=normal UserName=bob(9) MaxWallPJ=90",
            120,
        ),
    ] {
        let mut site = Site::new([patient("1", 2)]);
        site.slurm().limits = limits;
        site.slurm().partition_settings = "PartitionName=main AllowQos=ALL QoS=short";
        site.apply();
        assert_eq!(site.job("1").limit, Some(limit), "{limits}");
    }
}

#[test]
fn a_job_that_was_requeued_or_waits_for_minutes_gets_its_own_terms_back() {
    for (field, value, why) in [
        ("Reason", "AssocGrpCPUMinutesLimit", Why::Limited),
        ("Reason", "QOSMaxWallDurationPerJobLimit", Why::Limited),
        ("RestartCnt", "1", Why::StartChanged),
    ] {
        let mut site = Site::new([patient("1", 1)]);
        site.apply();
        site.job("1").shown = vec![(field, value.to_owned())];
        let report = site.apply();
        site.assert_left(&report, "1", why);
    }
}

#[test]
fn a_user_who_cannot_see_the_load_defers_nothing() {
    let mut site = Site::new([patient("1", 1)]);
    site.slurm().config = "PrivateData = jobs,usage";
    assert!(site.picture().0.waiting[0].mark.is_some());
    site.slurm().user = 7;
    let report = site.apply();
    site.assert_left(&report, "1", Why::LoadHidden);
}

#[test]
fn whole_nodes_are_told_by_the_field_of_each_version() {
    for (config, exclusive, processors) in [
        ("SLURM_VERSION = 25.11.2", "NO", 2),
        ("SLURM_VERSION = 26.05.0", "NO", 1),
        ("SLURM_VERSION = 26.05.0", "NODE", 2),
    ] {
        let job = unmarked("1").showing("OverSubscribe", "NO");
        let mut site = Site::new([job.showing("Exclusive", exclusive)]);
        (site.per, site.slurm().config) = (Per::Cpu, config);
        assert_eq!(site.picture().0.waiting[0].machines, processors, "{config}");
    }
}

#[test]
fn a_running_job_counts_until_its_overtime_ends() {
    for (config, partition, end) in [
        (
            "OverTimeLimit = 30 min",
            "OverTimeLimit=NONE",
            Some(NOON + 5400),
        ),
        (
            "OverTimeLimit = 30 min",
            "OverTimeLimit=10",
            Some(NOON + 4200),
        ),
        ("OverTimeLimit = UNLIMITED", "", None),
    ] {
        let site = Site::new([unmarked("1")]);
        site.job("1").start(NOON, "n1");
        site.slurm().config = config;
        site.slurm().partition_settings = partition;
        assert_eq!(site.picture().0.running[0].end, end);
    }
}

#[test]
fn a_node_is_counted_once_and_a_floating_reservation_never_ends() {
    let site = Site::new([unmarked("1"), unmarked("2")]);
    site.job("1").start(NOON, "n1");
    site.job("2").start(NOON - 600, "n1");
    site.slurm().node_states[0] = "draining";
    let end = CHEAP + HOUR;
    site.slurm().reservations = vec![
        format!("StartTime={CHEAP} EndTime={end} Nodes=n[1-3]"),
        format!("StartTime={CHEAP} EndTime={end} Nodes=n3 Flags=TIME_FLOAT"),
    ];
    let (queue, _) = site.picture();
    let one_node = |start, end| Outage {
        start,
        end,
        machines: 1,
    };
    let expected = [
        one_node(NOON + HOUR, None),
        one_node(CHEAP - 120, Some(end)),
        one_node(CHEAP - 120, None),
    ];
    assert_eq!(
        (queue.running.len(), &queue.outages[..]),
        (1, &expected[..])
    );
}

#[test]
fn machines_sleep_where_slurm_suspends_them_and_only_after_its_suspend_time() {
    let mut site = Site::new([patient("1", 1)]);
    site.power = "frequency (MHz),power (W)\nidle,50\noff,5\n1200,80\n2400,200\n";
    assert_eq!(site.picture().1.sleep, None);
    site.flags += " --shutdown-time 200s --shutdown-power 90 --boot-time 3min";
    site.try_plan().unwrap();
    site.assert_noted("Slurm suspends no nodes");

    site.slurm().config = "SuspendTime = 600 sec\nSuspendProgram = /sbin/off";
    let sleep = site.picture().1.sleep.unwrap();
    let (down, up) = (sleep.down.unwrap(), sleep.up.unwrap());
    // Ten minutes at 50 W, and then 200 s at 90 W.
    assert_eq!((down.time, down.power), (800.0, 60.0));
    assert_eq!((sleep.power, up.time), (5.0, 180.0));

    // A partition may have a time of its own, which older versions do not show.
    site.slurm().config = "";
    site.slurm().node_states[0] = "idle~";
    assert!(site.picture().1.sleep.is_some());
}
