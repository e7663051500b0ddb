//! `/v1/verify` on schedules made by hand for a running cluster and for machines that sleep.

use serde_json::{Value, json};

use crate::problems::{assert_close, column, job, with};
use crate::server::Server;

/// A machine's segments as job, start and end, all at speed 1, and its sleeps.
type Machine<'a> = (&'a [(&'a str, f64, f64)], &'a [(f64, f64)]);

/// One level: a busy machine draws 4, and an idle one 2.
fn site(extra: Value) -> Value {
    let cost = json!({"type": "table", "levels": [{"speed": 1, "power": 4}]});
    let site = json!({"machines": 1, "preemption": false, "cost": cost, "idle_power": 2});
    with(site, extra)
}

fn verdict(server: &Server, problem: &Value, machines: &[Machine]) -> Value {
    let mut plans = Vec::new();
    for (id, (segments, sleeps)) in machines.iter().enumerate() {
        let segment = |&(job, start, end): &(&str, f64, f64)| json!({"job": job, "start": start, "end": end, "speed": 1});
        let sleep = |&(start, end): &(f64, f64)| json!({"start": start, "end": end});
        let segments: Value = segments.iter().map(segment).collect();
        let sleeps: Value = sleeps.iter().map(sleep).collect();
        plans.push(json!({"id": id, "segments": segments, "sleeps": sleeps}));
    }
    let body = json!({"problem": problem, "machines": plans});
    server.post("/v1/verify", &body).ok()
}

#[track_caller]
fn assert_breaks(verdict: &Value, kind: &str, amount: f64) {
    assert_eq!(column(&verdict["violations"], "kind"), json!([kind]));
    assert_close(&verdict["violations"][0]["amount"], amount);
}

#[track_caller]
fn assert_valid(verdict: &Value, energy: f64) {
    assert_eq!(verdict["violations"], json!([]));
    assert_close(&verdict["energy"], energy);
}

fn running(id: &str, deadline: f64, work: f64) -> Value {
    let running = json!({"running": {"since": 0, "machines": ["0"]}});
    with(job(id, 0.0, deadline, work), running)
}

#[test]
fn a_running_job_may_be_late_but_not_dropped() {
    let server = Server::start("");
    let jobs = [running("old", 5.0, 8.0), job("new", 0.0, 20.0, 3.0)];
    let problem = site(json!({"now": 2, "on_infeasible": "drop", "jobs": jobs}));
    let check = |segments| verdict(&server, &problem, &[(segments, &[])]);
    // Nine busy hours and nine idle ones from 2 to 20.
    assert_valid(&check(&[("old", 2.0, 8.0), ("new", 8.0, 11.0)]), 54.0);
    assert_breaks(&check(&[("new", 2.0, 5.0)]), "work_missing", 6.0);
    assert_breaks(&check(&[("old", 3.0, 9.0)]), "running_job_paused", 1.0);
    assert_breaks(
        &check(&[("old", 2.0, 8.0), ("new", 18.0, 21.0)]),
        "after_deadline",
        1.0,
    );
}

#[test]
fn nothing_starts_before_now_and_an_overrun_needs_a_tenth_more() {
    let server = Server::start("");
    let jobs = [running("old", 5.0, 10.0), job("new", 0.0, 0.0, 1.0)];
    let problem = site(json!({"machines": 2, "now": 12, "on_infeasible": "late", "jobs": jobs}));
    let old: Machine = (&[("old", 12.0, 13.0)], &[]);
    let check = |segments| verdict(&server, &problem, &[old, (segments, &[])]);
    assert_valid(&check(&[("new", 13.0, 14.0)]), 12.0);
    assert_breaks(&check(&[("new", 11.0, 12.0)]), "before_release", 1.0);
    assert_breaks(&check(&[]), "work_missing", 1.0);
}

#[test]
fn an_outage_and_a_cap_give_way_to_a_running_job_alone() {
    let server = Server::start("");
    let down = json!([{"start": 1, "end": 6}]);
    let problem = site(json!({
        "now": 0, "jobs": [running("old", 9.0, 4.0), job("new", 0.0, 9.0, 1.0)],
        "machines": [{"id": "0", "unavailable": down}, {"id": "1"}],
        "power_caps": [{"start": 0, "end": 5, "power": 5}],
    }));
    let old = ("old", 0.0, 4.0);
    let check = |machines: &[Machine]| verdict(&server, &problem, machines);
    // Machine 0 is down from 4 to 6, which leaves 16 hours, five of them busy.
    assert_valid(&check(&[(&[old], &[]), (&[("new", 4.0, 5.0)], &[])]), 42.0);
    assert_breaks(
        &check(&[(&[old, ("new", 5.0, 6.0)], &[])]),
        "in_outage",
        1.0,
    );
    assert_breaks(
        &check(&[(&[old], &[]), (&[("new", 0.0, 1.0)], &[])]),
        "over_power_cap",
        2.0,
    );
}

#[test]
fn a_job_waits_for_those_that_it_follows() {
    let server = Server::start("");
    let second = with(job("second", 0.0, 9.0, 1.0), json!({"after": ["first"]}));
    let jobs = [job("first", 0.0, 9.0, 2.0), second];
    let problem = site(json!({"on_infeasible": "drop", "jobs": jobs}));
    let check = |segments| verdict(&server, &problem, &[(segments, &[])]);
    assert_valid(&check(&[("first", 0.0, 2.0), ("second", 2.0, 3.0)]), 24.0);
    assert_breaks(
        &check(&[("second", 0.0, 1.0), ("first", 1.0, 3.0)]),
        "before_earlier_job",
        3.0,
    );
    assert_breaks(&check(&[("second", 0.0, 1.0)]), "before_earlier_job", 1.0);
}

/// Going down and coming up take 3 hours and an energy of 11 together.
fn sleeping_site(extra: Value) -> Value {
    let sleep = json!({"power": 0, "down": {"time": 1, "power": 1}, "up": {"time": 2, "power": 5}});
    site(with(json!({"sleep": sleep}), extra))
}

#[test]
fn sleeps_are_costed_and_held_to_their_gaps() {
    let server = Server::start("");
    let jobs = [job("a", 0.0, 1.0, 1.0), job("b", 11.0, 16.0, 1.0)];
    let problem = sleeping_site(json!({"jobs": jobs}));
    let segments = [("a", 0.0, 1.0), ("b", 11.0, 12.0)];
    let check = |sleeps| verdict(&server, &problem, &[(&segments, sleeps)]);

    // The last sleep does not come up.
    let best = check(&[(12.0, 16.0), (1.0, 11.0)]);
    assert_valid(&best, 8.0 + 11.0 + 1.0);
    assert_close(&best["optimal_energy"], 8.0);
    assert_breaks(&check(&[(12.0, 16.0)]), "wasteful_gap", 20.0 - 11.0);
    assert_breaks(&check(&[(2.0, 11.0), (12.0, 16.0)]), "wasteful_gap", 2.0);
    assert_breaks(&check(&[(1.0, 3.5), (12.0, 16.0)]), "sleep_too_short", 0.5);
    assert_breaks(
        &check(&[(1.0, 11.5), (12.0, 16.0)]),
        "sleep_outside_gap",
        10.5,
    );

    let awake = site(json!({"jobs": jobs}));
    let unasked = verdict(&server, &awake, &[(&segments, &[(1.0, 11.0)])]);
    assert_breaks(&unasked, "sleep_outside_gap", 10.0);
    assert_eq!(
        unasked["violations"][0]["message"],
        r#"machine "0" sleeps while it is not free to"#
    );
}

#[test]
fn a_machine_that_is_off_must_come_up_and_a_cap_counts_that() {
    let server = Server::start("");
    let machines = json!([{"id": "0", "asleep": true}]);
    let problem = sleeping_site(json!({"machines": machines, "jobs": [job("a", 0.0, 3.0, 1.0)]}));
    let woken: Machine = (&[("a", 2.0, 3.0)], &[(0.0, 2.0)]);
    assert_valid(&verdict(&server, &problem, &[woken]), 14.0);
    let hasty: Machine = (&[("a", 0.0, 1.0)], &[(1.0, 3.0)]);
    assert_breaks(&verdict(&server, &problem, &[hasty]), "awake_too_soon", 2.0);

    let caps = json!([{"start": 0, "end": 3, "power": 4.5}]);
    let capped = with(problem, json!({"power_caps": caps}));
    assert_breaks(
        &verdict(&server, &capped, &[woken]),
        "idle_over_power_cap",
        0.5,
    );
}
