//! `--frequency-sensitivity` and its column, against T(f) = T(top) · (1 + β · (top ÷ f − 1)).

use serde_json::{Value, json};

use crate::run::{Outcome, run, with_file};

const TABLE: &str = "frequency (MHz),power (W)\nidle,20\n1000,40\n1600,70\n2000,100";
const LOG: &str = "JobID|Start|Elapsed|AllocCPUS\n1|1767225600|00:16:40|1\n";
const LIST: &str = "id,release,deadline,work (s),frequency sensitivity\n\
                    memory,0,1300,1000,0.25\nalso,0,1300,1000,25%\ncompute,0,1300,1000,\n";

fn with_table(args: &str, jobs: &str) -> Outcome {
    with_file(&format!("{args} --cost FILE"), TABLE, jobs)
}

#[track_caller]
fn assert_near(found: &Value, right: f64, share: f64) {
    let found = found.as_f64().unwrap();
    assert!(
        (found - right).abs() <= share * right,
        "{found}, not {right}"
    );
}

#[test]
fn a_logged_job_takes_as_long_as_the_formula_says() {
    for preemption in ["", "--no-preemption"] {
        let args = format!("solve - -f json --frequency-sensitivity 0.25 {preemption}");
        let job = with_table(&args, LOG).json()["jobs"][0].take();
        assert_eq!(job["label"], "1000 MHz");
        assert_near(&job["processing_time"], 1250.0, 1e-9);
        assert_near(&job["energy"], 1250.0 * 40.0, 1e-9);
    }
}

#[test]
fn without_any_a_job_runs_at_the_lowest_frequency_even_with_no_time_to_spare() {
    for flags in ["0", "1e-12", "0 --no-preemption"] {
        let args = format!("solve - -f json --deadline stretch:1 --frequency-sensitivity {flags}");
        let answer = with_table(&args, LOG).json();
        assert_eq!(answer["jobs"][0]["label"], "1000 MHz");
        // The levels are a millionth apart.
        assert_near(&answer["energy"], 40_000.0, 1e-6);
        assert_near(&answer["summary"]["energy_at_max_speed"], 100_000.0, 1e-6);
    }
}

#[test]
fn a_run_time_holds_at_the_frequency_that_it_was_logged_at() {
    let problem = with_table(
        "convert - --nominal-speed 1000 --frequency-sensitivity 0.25",
        LOG,
    )
    .json();
    let (job, level) = (&problem["jobs"][0], &problem["cost"]["levels"][0]);
    assert_eq!(job["hint"]["speed"], level["speed"]);
    assert_near(&level["speed"], 2000.0 / 1.25, 1e-15);
    assert_near(&job["work"], 1000.0 * 2000.0 / 1.25, 1e-15);
}

#[test]
fn the_typical_server_becomes_a_table_of_shares_of_its_top_frequency() {
    let problem = run("convert - --frequency-sensitivity 0.5", LOG).json();
    let levels = problem["cost"]["levels"].as_array().unwrap();
    assert_eq!(
        [
            &levels[0]["label"],
            &levels[1]["label"],
            &levels[11]["label"]
        ],
        ["45%", "50%", "100%"]
    );
    assert_near(&levels[1]["speed"], 1.0 / 1.5, 1e-15);
    assert_near(&levels[1]["power"], 0.63 + 0.37 / 8.0, 1e-15);
    assert_eq!(
        run("convert - --frequency-sensitivity 1", LOG).json(),
        run("convert -", LOG).json()
    );
}

#[test]
fn jobs_of_a_list_share_the_table_of_their_sensitivity() {
    let shared = json!(["sensitivity 0.25", "sensitivity 0.25", null]);
    assert_eq!(
        with_table("convert - -m 3", LIST).jobs("cost_profile"),
        shared
    );
    let labels = |flags| {
        with_table(
            &format!("solve - -m 3 --no-preemption -f json {flags}"),
            LIST,
        )
        .jobs("label")
    };
    assert_eq!(labels(""), json!(["1000 MHz", "1000 MHz", "1600 MHz"]));
    assert_eq!(labels("--frequency-sensitivity 0.1")[2], "1000 MHz");
    with_table("solve - -m 3 --no-preemption -f summary", LIST).prints("1600 MHz");
}

#[test]
fn a_json_problem_keeps_its_profiles_labels_and_running_jobs() {
    let job = |id, field: &str, value| json!({"id": id, "release": 0, "deadline": 9, "work": 4, field: value});
    let problem = json!({
        "machines": 3,
        "preemption": false,
        "cost": {"type": "power_law", "max_speed": 2},
        "cost_profiles": {"gpu": {"type": "table", "static_power": 1, "max_speed": 2, "levels": [
            {"speed": 1, "power": 1, "label": 900}, {"speed": 2, "power": 8}, {"speed": 4, "power": 9},
        ]}},
        "jobs": [
            job("named", "cost_profile", json!("gpu")),
            job("begun", "running", json!({"speed": 1.25})),
            job("own", "cost", json!({"type": "table", "levels": [{"speed": 4, "power": 3}]})),
        ],
    });
    let outcome = run(
        "solve - -f json --frequency-sensitivity 0.5",
        problem.to_string(),
    );
    assert_eq!(outcome.jobs("label"), json!(["900", "62.5%", "4"]));
    let (times, energies) = (outcome.jobs("processing_time"), outcome.jobs("energy"));
    for (job, (time, power)) in [(3.0, 2.0), (3.2, 1.25_f64.powi(3)), (1.0, 3.0)]
        .into_iter()
        .enumerate()
    {
        assert_near(&times[job], time, 1e-12);
        assert_near(&energies[job], time * power, 1e-12);
    }
}

#[test]
fn prices_with_preemption_take_one_sensitivity() {
    let prices = crate::run::file("start,end,price\n0,600,1\n600,1300,2");
    let solve = |flags| {
        with_table(
            &format!(
                "solve - -m 3 -f json -p {} {flags}",
                prices.path().display()
            ),
            LIST,
        )
    };
    solve("")
        .fails(2, "2 frequency sensitivities")
        .remarks("add --no-preemption");
    assert_eq!(solve("--no-preemption").jobs("label")[0], "1000 MHz");
    assert_eq!(
        solve("--frequency-sensitivity 0.25").json()["status"],
        "optimal"
    );
}

#[test]
fn a_sensitivity_that_cannot_apply_is_refused() {
    run("convert - --frequency-sensitivity 1.5", LOG).fails(2, "from 0 to 1");
    with_table("convert - -m 1", &LIST.replace("25%", "25")).fails(2, "line 3, column 5");
    run("convert - -m 1", LIST).fails(2, "needs a top frequency");
    let measured = "frequency,runtime,power\n1,5,1\n2,4,3";
    with_file(
        "convert - -c FILE --frequency-sensitivity 0.5",
        measured,
        LOG,
    )
    .fails(2, "count twice");

    let levels = (1..=40).map(|level| format!("{level},1,{}\n", "x".repeat(1000)));
    let table = format!("speed,power,label\n{}", String::from_iter(levels));
    let jobs = (1..=900).map(|job| format!("0,9,1,0.{job:03}\n"));
    let list = format!("release,deadline,work,beta\n{}", String::from_iter(jobs));
    with_file("convert - -m 1 -c FILE", &table, &list).fails(2, "round the frequency");
}
