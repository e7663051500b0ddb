//! Whole documents for the spec: requests that work as they stand, and errors in their real words.

use serde_json::{Value, json};

use crate::wire::limits::Size;
use crate::wire::names::Names;
use crate::wire::pointers::At;
use crate::wire::{Limits, Refusal, overload, read};
use crate::{Conflict, DropReason, Dropped};

pub(crate) fn problem() -> Value {
    json!({
        "machines": 1,
        "cost": {"type": "power_law", "exponent": 3},
        "jobs": [
            {"id": "backup", "release": 0, "deadline": 10, "work": 4},
            {"id": "report", "release": 4, "deadline": 6, "work": 4},
        ],
    })
}

pub(crate) fn live() -> Value {
    serde_json::from_str(include_str!("../../../examples/live.json")).unwrap_or_default()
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

pub(super) fn drawing() -> Value {
    let mut answer = Vec::new();
    crate::solve_json(problem().to_string().as_bytes(), &mut answer).ok();
    let schedule: Value = serde_json::from_slice(&answer).unwrap_or_default();
    json!({"problem": problem(), "schedule": schedule})
}

pub(super) fn cost() -> Value {
    json!({"type": "power_law", "exponent": 3, "static_power": 0.5, "max_speed": 4})
}

pub(crate) fn malformed() -> Refusal {
    read::malformed("trailing comma", br#"{"machines": 1,"#)
}

pub(crate) fn too_large() -> Refusal {
    Size::Jobs.exceeds(Limits::default().max_jobs)
}

pub(crate) fn invalid() -> Refusal {
    let message = "is not a known field; did you mean \"idle_power\"?";
    Refusal::invalid(vec![At::Root.key("idle_powr").error(message)])
}

pub(crate) fn infeasible() -> Refusal {
    let conflict = Conflict {
        jobs: vec![0, 1],
        required_time: 5.0,
        available_time: 4.0,
        start: 0.0,
        end: 4.0,
        speedup_needed: Some(1.25),
    };
    overload::infeasible(&conflict, &job_ids(), &Default::default())
}

pub(crate) fn no_plan_found() -> Refusal {
    let (job, reason) = (1, DropReason::NoRoomFound);
    overload::no_plan_found(&[Dropped { job, reason }], &job_ids())
}

fn job_ids() -> Names {
    let mut job_ids = Names::default();
    job_ids.push("backup");
    job_ids.push("report");
    job_ids
}
