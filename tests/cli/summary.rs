//! The summary's figures, against closed forms.

use serde_json::json;

use crate::run::{file, run, with_file};

/// One processor for an hour, on a cluster of one.
const LOG: &str = "1 0 0 3600 1 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1";

#[test]
fn a_bare_log_gets_a_saving_on_the_stated_curve() {
    // Logged: an hour at full power. At best the job runs at s = (0.13 / 0.74)^(1/3), and adds
    // (0.13 + 0.37 s³) / s = 0.3482 to idle power instead of 0.5.
    run("solve - -f summary", LOG)
        .prints("Energy  1 machine-hours as logged, 0.8482 machine-hours as planned")
        .prints("Saving  0.1518 machine-hours, or 15.2% of what the period took")
        .prints("30.4% of what the jobs add to idle power")
        .prints("no schedule saves more than 0.1518 machine-hours")
        .prints("give yours with --cost")
        .remarks("logged start + 2 × run time");
    run("solve - -f summary --nominal-speed 2400", LOG).prints("0.1518 machine-hours, or 15.2%");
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
    .prints("Energy  0.4 kWh as logged")
    .prints("Saving  0.2 kWh, or 50.0%");
}

#[test]
fn without_a_top_speed_the_peak_speed_stands_in() {
    // 4 units of work at speed 2 and 4 at speed 1/2, against all 8 at speed 2.
    let list = "id,release,deadline,work\nloose,0,10,4\ntight\u{1b}[2J,4,6,4";
    let outcome = run("solve - -f summary -m 1", list);
    outcome
        .prints(
            "Energy  17\nSaving  15, or 46.9% of the 32 that it takes at a constant speed of 2\n",
        )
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

/// A thousand processors for an hour from 2025-01-06 00:00 UTC.
const WIDE_LOG: &str =
    "; UnixStartTime: 1736121600\n1 0 0 3600 1000 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1";
const TABLE: &str = "speed,power (W)\n1,100\n1.5,240\n2,400";

#[test]
fn bills_are_in_money_or_kilograms() {
    // Logged: 400 kWh at 200. At best: 100 kWh in each hour, at 200 and at 100.
    let table = file(TABLE);
    let solve = |unit: &str, flags: &str| {
        let prices = format!("time,{unit}\n2025-01-06T00:00Z,200\n2025-01-06T01:00Z,100");
        let args = format!(
            "solve - -f summary -p FILE -c {} {flags}",
            table.path().display()
        );
        with_file(&args, &prices, WIDE_LOG)
    };
    solve("€/MWh", "")
        .prints("Energy  400 kWh as logged, 200 kWh as planned\n")
        .prints("Bill    80.00 EUR as logged, 30.00 EUR as planned\n")
        .prints("Saving  50.00 EUR, or 62.5% of what the period took")
        .prints("Proof   optimal: no schedule saves more than 50.00 EUR")
        .prints("Peak    400 kW as logged, 100 kW as planned");
    solve("gCO2/kWh", "")
        .prints("Carbon  80 kg CO2 as logged, 30 kg CO2 as planned\n")
        .prints("Saving  50 kg CO2, or 62.5%");
    // At speed 1.5 the log took 240 kWh at 200.
    solve("€/MWh", "--nominal-speed 1.5").prints("Bill    48.00 EUR as logged");
}

#[test]
fn a_bill_on_assumed_watts_says_so() {
    // One job at top speed for an hour: 1,000 × 16 W at 250 EUR/MWh.
    let prices = "time,EUR/MWh\n2025-01-06T00:00Z,250\n2025-01-06T01:00Z,250";
    let solve = |flags| {
        with_file(
            &format!("solve - -f summary -p FILE --deadline stretch:1 {flags}"),
            prices,
            WIDE_LOG,
        )
    };
    solve("")
        .prints("Bill    4.00 EUR")
        .prints("Assumed a typical server's power curve, at 16 W a processor");
    solve("--machine-watts 40")
        .prints("Bill    10.00 EUR")
        .prints("at 40 W a processor");
}

#[test]
fn an_income_is_no_base_for_a_percentage() {
    let problem = json!({
        "machines": 1,
        "cost": {"type": "table", "levels": [{"speed": 1, "power": 1}]},
        "jobs": [{"id": "a", "release": 0, "deadline": 2, "work": 1}],
    });
    with_file(
        "solve - -f summary -p FILE",
        "time,price\n0,-1\n1,-3",
        &problem.to_string(),
    )
    .prints("Bill    -3\nSaving  2 against the -1 that it takes at top speed\n");
}

#[test]
fn a_log_gets_the_batch_figure_beside_that_with_preemption() {
    // Of 400 kWh: one speed must be 1.5, for 320 kWh; an hour at 1.5 and half at 1 take 290.
    let solve = |flags| {
        with_file(
            &format!("solve - -f summary -c FILE --deadline stretch:1.5 {flags}"),
            TABLE,
            WIDE_LOG,
        )
    };
    solve("")
        .prints("Saving  110 kWh, or 27.5% of what the period took")
        .prints("Batch   80 kWh, or 20.0% is what a batch system can save");
    solve("--no-preemption")
        .prints("Saving  80 kWh, or 20.0% of what the period took")
        .prints("in a plan that a batch system can run");
}

#[test]
fn a_logs_saving_says_what_it_is_and_what_it_costs() {
    // At half speed the job ends an hour later.
    with_file(
        "solve - -f summary -c FILE --no-preemption",
        TABLE,
        WIDE_LOG,
    )
    .prints("of what the period took, with hindsight")
    .prints("Delay   jobs end 1 h later than logged on average, and 95% at most 1 h later")
    .prints("slackwatt replay")
    .prints(" kWh/h ");
}

#[test]
fn a_plan_that_is_not_proved_optimal_has_one_ceiling_as_a_share() {
    // Of 400 kWh, one speed saves 80. The bound allows two levels to mix, which saves 110.
    let flags = "solve - -f summary -c FILE --deadline stretch:1.5 --one-speed-per-job";
    let sentence = "this plan saves 20.0% of the energy, and no such plan can save more than 27.5%";
    with_file(flags, TABLE, WIDE_LOG).prints(&format!("Proof   {sentence}\n"));
    with_file(&flags.replace("summary", "svg"), TABLE, WIDE_LOG).prints(sentence);
}

#[test]
fn rounding_is_no_saving_and_a_long_label_is_cut() {
    let table = "speed,power\n44.97607655502392,125.88\n58.62785862785863,135.368";
    let log = "1 0 0 3607 3 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1";
    with_file(
        "solve - -f summary -c FILE --idle-power 95.1 --deadline stretch:1",
        table,
        log,
    )
    .prints("Saving  0 J, or 0.0%")
    .prints("mostly at 58.63 (100.0%)");
}

#[test]
fn the_chart_says_what_its_figure_rests_on() {
    let prices = "time,EUR/MWh\n2024-01-01T00:00Z,200\n2024-01-01T12:00Z,100";
    with_file("solve - -f svg -p FILE --replay-prices", prices, WIDE_LOG)
        .prints("with hindsight")
        .prints("with free preemption")
        .prints("assumed power")
        .prints("prices replayed from other dates");
}

#[test]
fn a_lower_case_mw_is_read_as_it_was_released_and_says_how() {
    let problem =
        json!({"machines": 1, "jobs": [{"id": "a", "release": 0, "deadline": 1, "work": 1}]});
    let convert = |flags| {
        run(
            &format!("convert - --no-preemption {flags}"),
            problem.to_string(),
        )
    };
    let converted = convert("--power-unit mw --power-cap 2mw");
    assert_eq!(converted.json()["power_caps"][0]["power"], 2e9);
    converted
        .remarks("--power-unit: mw is taken for milliwatts")
        .remarks("--power-cap: mw is taken for megawatts");
    assert_eq!(convert("--power-unit mW --power-cap 2MW").stderr, "");
}

#[test]
fn a_log_that_overfills_its_machines_still_gets_its_figures() {
    // The short job must run in the middle of the long one's window.
    let log = "; MaxProcs: 1\n1 0 0 100 1 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1\n2 50 0 10 1 -1 -1 1 -1 -1 1 1 1 -1 1 1 -1 -1";
    let solve = |flags| run(&format!("solve - --deadline stretch:1.5 {flags}"), log);
    solve("-f summary")
        .prints("Proof   optimal")
        .prints("on all but 1 job")
        .prints("(--machines 2)");
    solve("--no-preemption")
        .fails(6, "(--machines 2)")
        .remarks("--effort")
        .prints("no_plan_found");
    assert_eq!(
        solve("--no-preemption --machines 2").json()["solver"],
        "batch"
    );
    assert_eq!(solve("").json()["solver"], "single_machine");
}

#[test]
fn width_costs_nothing_until_segments_are_printed() {
    let wide = format!(
        "; MaxProcs: 200000\n{}",
        WIDE_LOG.replace(" 1000 ", " 150000 ")
    );
    let run = |args| run(&format!("{args} - --max-total-parallelism 1000"), &wide);
    run("solve -f summary").prints("1 job on 200,000 machines");
    run("solve -f svg").prints("</svg>");
    run("convert").prints("150000");
    run("solve").fails(5, "--no-segments");
}

#[test]
fn verify_shows_bills() {
    // 30 kWh at 100 and 30 at 400 EUR/MWh, against 80 kWh in the first hour.
    let problem = json!({
        "machines": 1,
        "units": {"time": "h", "power": "kW", "price": "EUR/MWh"},
        "cost": {"type": "table", "levels": [{"speed": 1, "power": 30}, {"speed": 2, "power": 80}]},
        "energy_prices": [{"start": 0, "end": 1, "price": 100}, {"start": 1, "end": 2, "price": 400}],
        "jobs": [{"id": "a", "release": 0, "deadline": 2, "work": 2}],
    });
    let slow = json!({"machines": [{"id": "0", "segments": [{"job": "a", "start": 0, "end": 2, "speed": 1}]}]});
    let verify = |problem: &serde_json::Value| {
        with_file(
            "verify FILE - -f summary",
            &problem.to_string(),
            &slow.to_string(),
        )
    };
    verify(&problem)
        .prints("Energy  60 kWh\nBill    15.00 EUR\nLeast   8.00 EUR\nExcess  7.00 EUR\n");
    let mut batch = problem;
    batch["preemption"] = false.into();
    verify(&batch).prints("8.00 EUR, with free preemption\nExcess  at most 7.00 EUR\n");
}
