//! The summary's figures, against closed forms.

use serde_json::json;

use crate::run::{file, run};

/// One processor for an hour, on a cluster of one.
const LOG: &str = "1 0 0 3600 1 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1";

#[test]
fn a_bare_log_gets_a_saving_on_the_stated_curve() {
    // Logged: 1.5 hours at full power over the 2-hour window. At best the job runs at
    // s = (0.13 / 0.74)^(1/3) and adds (0.13 + 0.37 s³) / s = 0.3482 to the idle 1.
    run("solve - -f summary", LOG)
        .prints("(1.348 machine-hours at full power)")
        .prints("Saving  10.1% of the 5,400 that it takes at the logged speed")
        .prints("30.4% of what the jobs add to idle power")
        .prints("give yours with --cost")
        .remarks("logged start + 2 × run time");
    run("solve - -f summary --nominal-speed 2400", LOG).prints("Saving  10.1% of the 5,400");
}

#[test]
fn the_saving_is_against_the_logged_speed_not_the_top_one() {
    let cost = file("speed,power\n1,100\n2,400\n4,2000\n");
    run(
        &format!(
            "solve - -f summary --nominal-speed 2 -c {}",
            cost.path().display()
        ),
        LOG,
    )
    .remarks("idle machines draw nothing")
    .prints("Energy  720,000 (0.2 kWh")
    .prints("Saving  50.0% of the 1,440,000");
}

#[test]
fn without_a_top_speed_the_peak_speed_stands_in() {
    // 4 units of work at speed 2 and 4 at speed 1/2, against all 8 at speed 2.
    let list = "id,release,deadline,work\nloose,0,10,4\ntight\u{1b}[2J,4,6,4";
    let outcome = run("solve - -f summary -m 1", list);
    outcome
        .prints("Energy  17\nSaving  46.9% of the 32 that it takes at a constant speed of 2\n")
        .prints("Proof   optimal: no schedule takes less than 17\n")
        .prints("deadline\ntight�[2J ");
}

#[test]
fn dropped_jobs_are_named_and_an_empty_problem_is_summed_up() {
    run("solve examples/drop.json -f summary", "")
        .prints("1 job dropped")
        .prints("\nthumbnails: ");
    let empty = json!({"machines": 1, "jobs": []}).to_string();
    run("solve - -f summary", empty).prints("0 jobs on 1 machine\n\nEnergy  0\n");
}
