//! The reader and the writer are written by hand, so these tests hold them to the schema.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::*;
use crate::render::Names;
use crate::wire::{Code, schema};

fn read(json: &str) -> Result<Request, Refusal> {
    read_problem(
        json.as_bytes(),
        &Limits::default(),
        &Stop::new(),
        Instant::now(),
    )
}

/// Each object of a request by the name of its schema, and where it stands in [`skeleton`].
const OBJECTS: [(&str, &str); 18] = [
    ("Verification", ""),
    ("Problem", "/problem"),
    ("Job", "/problem/jobs/0"),
    ("Hint", "/problem/jobs/0/hint"),
    ("Running", "/problem/jobs/0/running"),
    ("Cost", "/problem/cost"),
    ("Term", "/problem/cost/terms/0"),
    ("Level", "/problem/cost/levels/0"),
    ("MachineGroup", "/problem/machines/0"),
    ("Outage", "/problem/machines/0/unavailable/0"),
    ("Units", "/problem/units"),
    ("PriceStep", "/problem/energy_prices/0"),
    ("PowerCap", "/problem/power_caps/0"),
    ("Sleep", "/problem/sleep"),
    ("Transition", "/problem/sleep/up"),
    ("MachinePlan", "/machines/0"),
    ("Segment", "/machines/0/segments/0"),
    ("SleepPeriod", "/machines/0/sleeps/0"),
];

fn skeleton() -> Value {
    json!({
        "problem": {
            "machines": [{"unavailable": [{}]}], "jobs": [{"hint": {}, "running": {}}],
            "cost": {"terms": [{}], "levels": [{}]}, "sleep": {"up": {}},
            "units": {}, "energy_prices": [{}], "power_caps": [{}],
        },
        "machines": [{"segments": [{}], "sleeps": [{}]}],
    })
}

/// The fields of `object` that are faulted when it stands at `pointer`, each with its message.
fn faults_of(object: Value, pointer: &str) -> Vec<(String, String)> {
    let mut body = skeleton();
    *body.pointer_mut(pointer).unwrap() = object;
    let (body, limits) = (body.to_string(), Limits::default());
    let read = read_verification(body.as_bytes(), &limits, &Stop::new(), Instant::now());
    let mut faults = Vec::new();
    for error in read.unwrap_err().errors {
        if let Some((parent, field)) = error.pointer.rsplit_once('/')
            && parent == pointer
        {
            faults.push((field.to_owned(), error.message));
        }
    }
    faults
}

fn schemas() -> Value {
    let spec: Value = serde_json::from_str(&crate::server::openapi()).unwrap();
    spec["components"]["schemas"].clone()
}

#[test]
fn an_empty_object_lacks_the_fields_that_its_schema_requires() {
    let schemas = schemas();
    for (name, pointer) in OBJECTS {
        let mut lacking = faults_of(json!({}), pointer);
        lacking.retain(|(_, message)| message == "is required");
        let lacking: BTreeSet<&str> = lacking.iter().map(|(field, _)| &**field).collect();
        let required = schemas[name]["required"].as_array().into_iter().flatten();
        assert_eq!(
            lacking,
            required.flat_map(Value::as_str).collect(),
            "{name}"
        );
    }
}

/// Only a field that is really read can tell that its value has the wrong type.
#[test]
fn every_field_of_a_schema_is_read() {
    let schemas = schemas();
    for (name, pointer) in OBJECTS {
        for (field, schema) in schemas[name]["properties"].as_object().unwrap() {
            let wrong = if schema["type"] == "boolean" {
                json!(1)
            } else {
                json!(true)
            };
            let faults = faults_of(json!({field: wrong}), pointer);
            let is_read = |(faulted, message): &(String, String)| {
                faulted == field && message.starts_with("must be") && message.contains(", but is ")
            };
            assert!(faults.iter().any(is_read), "{name}.{field}: {faults:?}");
        }
    }
}

#[test]
fn no_field_is_read_that_its_schema_lacks() {
    let schemas = schemas();
    let closed = |(_, pointer): &(&str, &str)| !pointer.starts_with("/machines");
    for (name, pointer) in OBJECTS.into_iter().filter(closed) {
        let faults = faults_of(json!({"?": 1}), pointer);
        let (_, message) = faults.iter().find(|(field, _)| field == "?").unwrap();
        let known = message.split_once("the fields here are ").unwrap().1;
        let declared = schemas[name]["properties"].as_object().unwrap().keys();
        let declared: BTreeSet<&str> = declared.map(String::as_str).collect();
        assert_eq!(declared, known.split(", ").collect(), "{name}");
    }
}

#[test]
fn a_date_is_refused_with_its_unix_seconds() {
    for (date, advice) in [
        ("2024-05-13T06:00:00Z", "that is 1715580000"),
        ("2024-05-13 08:00:00.5+02:00", "that is 1715580000.5"),
        ("2024-05-13T08:00[Europe/Berlin]", "that is 1715580000"),
        ("2024-05-13", "that is 1715558400, if it is in UTC"),
        ("20240513", "but is the text \"20240513\""),
    ] {
        for (pointer, field) in [
            ("/problem", "now"),
            ("/problem/jobs/0", "deadline"),
            ("/problem/jobs/0/running", "since"),
            ("/problem/energy_prices/0", "start"),
        ] {
            let faults = faults_of(json!({field: date}), pointer);
            let (_, message) = faults.iter().find(|(name, _)| name == field).unwrap();
            assert!(message.ends_with(advice), "{field} {message}");
        }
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

#[test]
fn so_it_does_with_prices_labels_late_jobs_and_sleeps() {
    for example in [
        include_str!("../../../examples/prices.json"),
        include_str!("../../../examples/batch.json"),
        include_str!("../../../examples/live.json"),
        &include_str!("../../../examples/live.json").replacen('{', r#"{"sleep": {"power": 0},"#, 1),
    ] {
        let request = read(example).unwrap();
        let written = request.answer(&request.solve().unwrap()).unwrap().concat();
        let typed: schema::Schedule = serde_json::from_slice(&written).unwrap();
        assert_eq!(
            str::from_utf8(&written),
            str::from_utf8(&crate::wire::json(&typed))
        );
    }
}

/// A problem of many jobs. `job` gives the text of each, but for its braces.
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
fn hints_running_jobs_and_labels_stay_with_their_jobs_in_a_long_list() {
    let text = long_problem(|i| {
        let level = format!(r#"{{"speed":2,"power":1,"label":{i}}}"#);
        plain_job(i)
            + &match i % 3 {
                0 => format!(r#","hint":{{"start":{i}}}"#),
                1 => format!(r#","running":{{"machines":["m{i}","m0"]}}"#),
                _ => format!(r#","cost":{{"type":"table","levels":[{level}]}}"#),
            }
    });
    let request = read(&text).unwrap();
    for i in 0..12_000 {
        let hint = request.problem.hints.get(&i).map(|hint| hint.start);
        assert_eq!(hint, (i % 3 == 0).then_some(i as f64));
        let running = request.problem.running.get(&i);
        let machines = running.and_then(|running| running.machines.clone());
        assert_eq!(machines, (i % 3 == 1).then(|| vec![i, 0]));
        let label = (i % 3 == 2).then(|| i.to_string());
        assert_eq!(request.label(i, 2.0), label.as_deref());
    }
}

#[test]
fn weight_counts_prices_searches_and_only_the_width_that_is_written() {
    let weight = |fields: &str| {
        let job = r#"{"id":1,"release":0,"deadline":2,"work":1,"max_parallelism":640}"#;
        let request = read(&format!(r#"{{"machines":640,"jobs":[{job}]{fields}}}"#));
        request.unwrap().weight()
    };
    let prices =
        r#","energy_prices":[{"start":0,"end":1,"price":1},{"start":1,"end":2,"price":2}]"#;
    assert!(weight(r#","include_segments":false"#) < 20);
    assert!(weight(prices) >= weight("") + 640);
    assert!(weight(r#","preemption":false"#) > weight(""));
    assert!(weight(r#","preemption":false,"effort":1e300"#) > 1 << 50);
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
