//! Whole documents for the spec, chosen so that they work when pasted into a request.

use serde_json::{Value, json};

pub(super) fn problem() -> Value {
    json!({
        "machines": 1,
        "cost": {"type": "power_law", "exponent": 3},
        "jobs": [
            {"id": "backup", "release": 0, "deadline": 10, "work": 4},
            {"id": "report", "release": 4, "deadline": 6, "work": 4},
        ],
    })
}

pub(super) fn verification() -> Value {
    json!({
        "problem": problem(),
        "machines": [{"id": "0", "segments": [
            {"job": "backup", "start": 0, "end": 4, "speed": 1},
            {"job": "report", "start": 4, "end": 6, "speed": 2},
        ]}],
    })
}

pub(super) fn cost() -> Value {
    json!({"type": "power_law", "exponent": 3, "static_power": 0.5, "max_speed": 4})
}
