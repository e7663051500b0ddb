//! The top level of a problem.

use std::collections::BTreeMap;
use std::time::Duration;

use jiter::Jiter;
use memchr::memmem;

use super::jobs::Jobs;
use super::machines::Machines;
use super::reader::{Read, Reader};
use super::shape::Shape;
use crate::wire::pointers::At;
use crate::{Cost, Engine, OnInfeasible, Solver};

pub(super) const PROBLEM: Shape = Shape {
    required: &["machines", "jobs"],
    optional: &[
        "cost",
        "cost_profiles",
        "idle_power",
        "solver",
        "engine",
        "on_infeasible",
        "one_speed_per_job",
        "include_segments",
        "time_limit_ms",
    ],
};
pub(super) const SOLVERS: &[(&str, Option<Solver>)] = &[
    ("auto", None),
    ("single_machine", Some(Solver::SingleMachine)),
    ("parallel_job_dependent", Some(Solver::ParallelJobDependent)),
    ("parallel_common_cost", Some(Solver::ParallelCommonCost)),
];
pub(super) const ENGINES: &[(&str, Engine)] =
    &[("auto", Engine::Auto), ("network", Engine::Network)];
pub(super) const ON_INFEASIBLE: &[(&str, OnInfeasible)] = &[
    ("reject", OnInfeasible::Reject),
    ("drop", OnInfeasible::Drop),
];

/// A problem as read: its names are not yet resolved, nor its values checked.
#[derive(Default)]
pub(super) struct Draft {
    pub machines: Machines,
    pub jobs: Jobs,
    pub cost: Option<Cost>,
    pub profiles: BTreeMap<String, Cost>,
    pub idle_power: f64,
    pub solver: Option<Solver>,
    pub engine: Option<Engine>,
    pub on_infeasible: Option<OnInfeasible>,
    pub one_speed_per_job: bool,
    pub omit_segments: bool,
}

impl Reader<'_> {
    pub(super) fn problem(&mut self, at: &At) -> Read<Draft> {
        let mut draft = Draft::default();
        self.object(at, &PROBLEM, |reader, field, at| {
            match field {
                "machines" => draft.machines = reader.machines(at)?,
                "jobs" => draft.jobs = reader.jobs(at)?,
                "cost" => draft.cost = Some(reader.cost(at)?),
                "cost_profiles" => draft.profiles = reader.cost_profiles(at)?,
                "idle_power" => draft.idle_power = reader.number(at)?,
                "solver" => draft.solver = reader.choice(at, SOLVERS)?.flatten(),
                "engine" => draft.engine = reader.choice(at, ENGINES)?,
                "on_infeasible" => draft.on_infeasible = reader.choice(at, ON_INFEASIBLE)?,
                "one_speed_per_job" => draft.one_speed_per_job = reader.flag(at)?,
                "include_segments" => draft.omit_segments = !reader.flag(at)?,
                "time_limit_ms" => reader.time_limit(at)?,
                _ => unreachable!("not in the shape"),
            }
            Ok(())
        })?;
        Ok(draft)
    }

    /// Takes effect at once, so that it also bounds the rest of the reading.
    fn time_limit(&mut self, at: &At) -> Read<()> {
        let faults = self.errors.len();
        let limit = Duration::from_millis(self.count(at)? as u64);
        let deadline = self.started.checked_add(limit);
        if let Some(deadline) = deadline.filter(|_| self.errors.len() == faults) {
            self.stop = self.stop.clone().with_deadline(deadline);
        }
        Ok(())
    }
}

/// Finds `time_limit_ms` without reading the document, for a request that has to queue first.
/// In a valid request no other key of that name is followed by a number.
pub(crate) fn peek_time_limit(json: &[u8]) -> Option<Duration> {
    const KEY: &[u8] = b"\"time_limit_ms\"";
    memmem::find_iter(json, KEY).find_map(|start| {
        let value = json[start + KEY.len()..]
            .trim_ascii_start()
            .strip_prefix(b":")?;
        let millis = Jiter::new(value).next_float().ok()?;
        (millis >= 1.0).then(|| Duration::from_millis(millis as u64))
    })
}
