//! The reader and the writer are written by hand, so these tests hold them to the schema.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::*;
use crate::wire::{Code, schema};

fn read(json: &str) -> Result<Request, Refusal> {
    read_problem(
        json.as_bytes(),
        &Limits::default(),
        &Stop::new(),
        Instant::now(),
    )
}

fn schemas() -> Value {
    let spec: Value = serde_json::from_str(&crate::server::openapi()).unwrap();
    spec["components"]["schemas"].clone()
}

fn strings(list: &Value) -> BTreeSet<&str> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|name| name.as_str().unwrap())
        .collect()
}

#[test]
fn every_shape_has_the_fields_of_its_schema() {
    let schemas = schemas();
    for (name, shape) in [
        ("Verification", VERIFICATION),
        ("Problem", problem::PROBLEM),
        ("Job", jobs::JOB),
        ("Cost", cost::COST),
        ("Term", cost::TERM),
        ("Level", cost::LEVEL),
        ("MachineGroup", machines::GROUP),
        ("Outage", machines::OUTAGE),
        ("MachinePlan", segments::MACHINE_PLAN),
        ("Segment", segments::SEGMENT),
    ] {
        let properties = schemas[name]["properties"].as_object().unwrap();
        let properties: BTreeSet<&str> = properties.keys().map(String::as_str).collect();
        let required: BTreeSet<&str> = shape.required.iter().copied().collect();
        assert_eq!(required, strings(&schemas[name]["required"]), "{name}");
        let optional: BTreeSet<&str> = shape.optional.iter().copied().collect();
        assert_eq!(optional, &properties - &required, "{name}");
    }
}

#[test]
fn every_choice_has_the_names_of_its_schema() {
    fn names<T>(choices: &[(&'static str, T)]) -> BTreeSet<&'static str> {
        choices.iter().map(|choice| choice.0).collect()
    }
    let schemas = schemas();
    for (name, names) in [
        ("SolverChoice", names(problem::SOLVERS)),
        ("Engine", names(problem::ENGINES)),
        ("OnInfeasible", names(problem::ON_INFEASIBLE)),
        ("CostType", names(cost::TYPES)),
    ] {
        assert_eq!(names, strings(&schemas[name]["enum"]), "{name}");
    }
}

#[test]
fn the_writer_writes_what_serde_would_for_the_schema() {
    for (count, name, machines) in [
        (0, "", 2),
        (3, "é\"\\\n", 5),
        (5000, "j", 1),
        (5000, "j", 3),
    ] {
        let jobs: Vec<Value> = (0..count)
            .map(|i| {
                let work = if i % 2 == 0 {
                    1.0 + f64::from(i % 7) / 7.0
                } else {
                    99.0
                };
                json!({"id": format!("{name}{i}"), "release": i, "deadline": i + 3, "work": work})
            })
            .collect();
        for include_segments in [true, false] {
            let problem = json!({
                "machines": [{"id": name, "count": machines}], "jobs": jobs,
                "cost": {"type": "power_law", "max_speed": 9},
                "on_infeasible": "drop", "include_segments": include_segments,
            });
            let request = read(&problem.to_string()).unwrap();
            let written = request.answer(&request.solve().unwrap()).unwrap().concat();
            let typed: schema::Schedule = serde_json::from_slice(&written).unwrap();
            assert!(written == crate::wire::json(&typed), "{count} jobs");
            assert_eq!(typed.unscheduled.unwrap().len(), count as usize / 2);
            assert_eq!(typed.machines.is_some(), include_segments);
        }
    }
}

/// Enough jobs for several runs. `job` gives the text of each, but for its braces.
fn long_problem(job: impl Fn(usize) -> String) -> String {
    let jobs: Vec<String> = (0..12_000).map(|i| format!("{{{}}}", job(i))).collect();
    let machines: Vec<String> = (0..20_000).map(|i| format!(r#"{{"id":"m{i}"}}"#)).collect();
    format!(
        r#"{{"jobs":[{}],"machines":[{}],"cost_profiles":{{"p":{{"type":"power_law"}}}}}}"#,
        jobs.join(",\n"),
        machines.join(",")
    )
}

fn plain_job(i: usize) -> String {
    format!(
        r#""id":"j{i}","release":{i}.5,"deadline":1e6,"work":{}"#,
        i + 1
    )
}

#[test]
fn a_long_list_reads_as_serde_reads_it_wherever_the_guesses_land() {
    let spellings: [fn(usize) -> String; 4] = [
        plain_job,
        |i| {
            plain_job(i)
                + [
                    r#","cost_profile":"p""#,
                    r#","cost":{"type":"power_law","exponent":2}"#,
                    "",
                ][i % 3]
        },
        // The openings of the later jobs differ from the first one's.
        |i| " ".repeat(i / 2500) + &plain_job(i),
        // Every id holds text that looks like the start of a job.
        |i| {
            format!(
                r#""release":{i}.5,"deadline":1e6,"work":{},"id":"{i}}},{{\"release\":""#,
                i + 1
            )
        },
    ];
    for spelling in spellings {
        let text = long_problem(spelling);
        let expected: schema::Problem = serde_json::from_str(&text).unwrap();
        let request = read(&text).unwrap();
        assert_eq!(request.problem.jobs.len(), expected.jobs.len());
        for (i, (job, expected)) in request.problem.jobs.iter().zip(expected.jobs).enumerate() {
            assert_eq!(request.job_ids.get(i), expected.id);
            assert_eq!((job.release, job.work), (expected.release, expected.work));
            assert_eq!(job.cost.0 == 1, expected.cost_profile.is_some());
            assert_eq!(job.cost.0 > 1, expected.cost.is_some());
        }
    }
}

#[test]
fn faults_deep_in_a_long_list_keep_their_places() {
    let text = long_problem(|i| match i {
        4_000 => plain_job(i) + r#","priority":"high""#,
        8_000 => plain_job(7),
        11_000 => plain_job(i) + r#","cost":{"type":"power_law","exponent":1}"#,
        _ => plain_job(i),
    });
    let errors = read(&text).unwrap_err().errors;
    let pointers: Vec<&str> = errors.iter().map(|error| &*error.pointer).collect();
    assert_eq!(
        pointers,
        [
            "/jobs/4000/priority",
            "/jobs/8000/id",
            "/jobs/11000/cost/exponent"
        ]
    );

    let text = long_problem(|i| if i == 9_000 { "]".into() } else { plain_job(i) });
    let refusal = read(&text).unwrap_err();
    assert_eq!(refusal.code, Code::MalformedJson);
    assert!(refusal.detail.contains("line 9001, column 2"), "{refusal}");
}
