//! Problems that several tests send.

use serde_json::{Value, json};

pub fn job(id: &str, release: f64, deadline: f64, work: f64) -> Value {
    json!({"id": id, "release": release, "deadline": deadline, "work": work})
}

/// `object` with the fields of `extra`.
pub fn with(mut object: Value, extra: Value) -> Value {
    for (name, value) in extra.as_object().unwrap() {
        object[name] = value.clone();
    }
    object
}

/// The inner job runs at 2 and the outer at 0.5 around it, for an energy of 16 + 1.
pub fn nested() -> Value {
    json!({"machines": 1, "jobs": [job("outer", 0.0, 10.0, 4.0), job("inner", 4.0, 6.0, 4.0)]})
}

/// Every field of a problem of least energy with preemption.
pub fn rich() -> Value {
    json!({
        "machines": [
            {"id": "rack", "count": 2, "unavailable": [{"start": 1, "end": 2}]},
            {"id": "spare"},
        ],
        "cost": {"type": "power_law", "exponent": 2.5, "coefficient": 2, "max_speed": 4},
        "cost_profiles": {
            "cpu": {"type": "table", "levels": [{"speed": 1, "power": 2}, {"speed": 3, "power": 20}]},
        },
        "jobs": [
            with(job("a", 0.0, 4.0, 9.0), json!({"max_parallelism": 2, "priority": 1})),
            with(job("b", 1.0, 3.0, 3.0), json!({"cost_profile": "cpu"})),
            with(job("c", 0.5, 6.0, 5.0), json!({"cost": {
                "type": "polynomial", "static_power": 1, "min_speed": 0.5, "max_speed": 3,
                "terms": [{"coefficient": 1, "exponent": 1}, {"coefficient": 0.5, "exponent": 3}],
            }})),
            job("d", 2.0, 5.0, 2.0),
        ],
        "idle_power": 0.25, "solver": "auto", "engine": "auto", "on_infeasible": "drop",
        "one_speed_per_job": false, "include_segments": true, "time_limit_ms": 100_000,
    })
}

/// [`rich`] under one cost function, with prices of either sign.
pub fn priced() -> Value {
    let step = |start, end, price| json!({"start": start, "end": end, "price": price});
    let mut problem = rich();
    problem["cost"]["min_speed"] = json!(0.5);
    problem["jobs"][1]["cost_profile"] = json!(null);
    problem["jobs"][2]["cost"] = json!(null);
    let prices = [
        step(2.5, 4.0, -1.0),
        step(0.0, 2.5, 3.0),
        step(4.0, 7.0, 0.5),
    ];
    with(
        problem,
        json!({"energy_prices": prices, "units": {"time": "h", "price": "g/kWh"}}),
    )
}

/// [`rich`] without preemption, with a running job, a hint, a cap and a label.
pub fn batch() -> Value {
    let mut problem = rich();
    problem["cost_profiles"]["cpu"]["levels"][1]["label"] = json!("turbo");
    problem["jobs"][1]["running"] = json!({"speed": 3, "machines": ["spare"]});
    problem["jobs"][3]["hint"] = json!({"start": 2, "speed": 1});
    let caps = json!([{"start": 2, "end": 5, "power": 60}]);
    with(
        problem,
        json!({"preemption": false, "power_caps": caps, "effort": 0.05}),
    )
}

/// In hours, watts and EUR/MWh. From 10 to 20, jobs run for 6 of the 20 machine-hours.
pub fn live() -> Value {
    serde_json::from_str(include_str!("../../examples/live.json")).unwrap()
}

/// [`live`] on machines that sleep.
pub fn sleeping() -> Value {
    let (down, up) = (
        json!({"time": 0.25, "power": 100}),
        json!({"time": 0.5, "power": 120}),
    );
    with(
        live(),
        json!({"sleep": {"power": 10, "down": down, "up": up, "least_time": 1}}),
    )
}

/// Short overlapping windows on four machines: about 85 bytes a job, and quick to solve.
pub fn stream(jobs: usize) -> Value {
    let mut random = fastrand::Rng::with_seed(1);
    let jobs = (0..jobs).map(|i| {
        let release = i as f64;
        job(
            &format!("j{i}"),
            release,
            release + 2.0 + 20.0 * random.f64(),
            0.5 + 5.0 * random.f64(),
        )
    });
    json!({"machines": 4, "jobs": jobs.collect::<Value>()})
}

/// A body for the smallest lane that keeps the network engine busy for longer than any test runs.
pub fn endless() -> Value {
    const JOBS: u32 = 2500;
    let jobs = (1..=JOBS).map(|i| {
        let radius = f64::from(i);
        job(&format!("j{i}"), -radius, radius, 300.0 / radius.sqrt())
    });
    json!({"machines": 16, "engine": "network", "jobs": jobs.collect::<Value>()})
}

/// The same work as [`endless`], among so many machines that are down that it takes the last lane.
pub fn huge() -> Value {
    let outages = vec![json!({"start": -1e6, "end": 1e6}); 600];
    let down = json!({"id": "down", "count": 1000, "unavailable": outages});
    with(
        endless(),
        json!({"machines": [{"id": "up", "count": 16}, down]}),
    )
}

#[track_caller]
pub fn assert_close(actual: &Value, expected: f64) {
    let actual = actual.as_f64().unwrap();
    assert!(
        (actual - expected).abs() <= 1e-9 * expected.abs(),
        "{actual} is not {expected}"
    );
}

/// The values of `field` in a list of objects.
pub fn column(list: &Value, field: &str) -> Value {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item[field].clone())
        .collect()
}
