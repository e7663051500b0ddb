//! A problem as JSON, for `convert` and for a planner elsewhere.
//!
//! A field that has its default value is left out. Each field of the problem gets a line, and so
//! does each job and each price, so that line tools can work on the text.

use std::collections::BTreeMap;
use std::time::Duration;

use jiff::fmt::temporal::DateTimePrinter;
use serde::Serialize;

use super::output::Output;
use crate::problem::{Formula, Step, Transition};
use crate::units::Units;
use crate::wire::labels::Labels;
use crate::wire::machine_ids::MachineIds;
use crate::wire::names::Names;
use crate::wire::pointers::{At, CostOrigin, Origins};
use crate::wire::{Limits, Request, schema};
use crate::{CostId, Engine, OnInfeasible, Options, Problem, Sleep, Solver};

/// A problem that has no names of its own. Jobs, cost profiles and groups of machines are called
/// by their positions.
pub(crate) fn problem_json(
    problem: &Problem,
    options: &Options,
    time_limit: Option<Duration>,
) -> Vec<u8> {
    let mut job_ids = Names::default();
    for job in 0..problem.jobs.len() {
        job_ids.push(&job.to_string());
    }
    let is_count = matches!(&problem.machines[..], [only] if *only == only.count.into());
    let mut machine_ids = MachineIds::default();
    for (position, group) in problem.machines.iter().enumerate() {
        let stem = if is_count {
            String::new()
        } else {
            format!("{position}/")
        };
        machine_ids.push(stem, Some(group.count));
    }
    let mut costs = vec![CostOrigin::Default];
    costs.extend((1..problem.costs.len()).map(|cost| CostOrigin::Profile(cost.to_string())));
    let request = Request {
        problem: problem.clone(),
        options: options.clone(),
        job_ids,
        machine_ids,
        units: Units::default(),
        labels: Labels::default(),
        origins: Origins {
            problem: At::Root,
            machines_listed: !is_count,
            costs,
            has_cost: true,
            has_idle_power: true,
        },
        limits: Limits::default(),
        time_limit,
    };
    request.to_json()
}

impl Request {
    /// The body for `/v1/solve` that is read as this request.
    pub(crate) fn to_json(&self) -> Vec<u8> {
        // Naming every field makes a new one a compile error here.
        let Problem {
            machines: _,
            costs: _,
            jobs,
            idle_power,
            energy_prices,
            power_caps,
            hints: _,
            hint_machines: _,
            running: _,
            after: _,
            now,
            sleep,
        } = &self.problem;
        let mut lines = Lines::new();
        lines.field("machines", Some(self.machines()));
        lines.field("now", *now);
        lines.field(
            "idle_power",
            self.origins.has_idle_power.then_some(idle_power),
        );
        lines.field(
            "cost",
            self.origins.has_cost.then(|| self.cost(CostId::DEFAULT)),
        );
        lines.field(
            "cost_profiles",
            Some(self.profiles()).filter(|all| !all.is_empty()),
        );
        lines.field("sleep", sleep.map(sleep_figures));
        lines.field("units", unit_names(&self.units));
        self.write_options(&mut lines);
        if !power_caps.is_empty() {
            let cap = |&Step { start, end, value }| schema::PowerCap {
                start,
                end,
                power: value,
            };
            lines.list("power_caps", power_caps.iter().map(cap));
        }
        lines.list("jobs", (0..jobs.len()).map(|job| self.job(job)));
        if let Some(steps) = energy_prices {
            let step = |&Step { start, end, value }| schema::PriceStep {
                start,
                end,
                price: value,
            };
            lines.list("energy_prices", steps.iter().map(step));
        }
        lines.finish()
    }

    fn write_options(&self, lines: &mut Lines) {
        let options = &self.options;
        let solver = options.solver.map(|solver| match solver {
            Solver::SingleMachine => schema::SolverChoice::SingleMachine,
            Solver::ParallelJobDependent => schema::SolverChoice::ParallelJobDependent,
            Solver::ParallelCommonCost => schema::SolverChoice::ParallelCommonCost,
            Solver::Batch => schema::SolverChoice::Batch,
        });
        let engine = match options.engine {
            Engine::Auto => None,
            Engine::Network => Some(schema::Engine::Network),
        };
        let on_infeasible = match options.on_infeasible {
            OnInfeasible::Reject => None,
            OnInfeasible::Drop => Some(schema::OnInfeasible::Drop),
            OnInfeasible::Late => Some(schema::OnInfeasible::Late),
        };
        lines.field("solver", solver);
        lines.field("engine", engine);
        lines.field("on_infeasible", on_infeasible);
        lines.field(
            "one_speed_per_job",
            unless(options.one_speed_per_job, false),
        );
        lines.field("include_segments", unless(options.segments, true));
        lines.field("preemption", unless(options.preemption, true));
        lines.field("effort", unless(options.effort, 1.0));
        lines.field("min_gain", unless(options.min_gain, 0.0));
        lines.field(
            "time_limit_ms",
            self.time_limit.map(|limit| limit.as_millis().max(1)),
        );
    }

    fn machines(&self) -> schema::Machines {
        if !self.origins.machines_listed {
            return schema::Machines::Count(self.problem.machine_count());
        }
        let mut groups = Vec::new();
        for (position, group) in self.problem.machines.iter().enumerate() {
            let (id, count) = self.machine_ids.group(position);
            let outages = group
                .outages
                .iter()
                .map(|&(start, end)| schema::Outage { start, end });
            groups.push(schema::MachineGroup {
                id: id.to_owned(),
                count,
                unavailable: (!group.outages.is_empty()).then(|| outages.collect()),
                asleep: unless(group.is_asleep, false),
            });
        }
        schema::Machines::Groups(groups)
    }

    fn profiles(&self) -> BTreeMap<&str, schema::Cost> {
        let mut profiles = BTreeMap::new();
        for (cost, origin) in self.origins.costs.iter().enumerate() {
            if let CostOrigin::Profile(name) = origin {
                profiles.insert(name.as_str(), self.cost(CostId(cost)));
            }
        }
        profiles
    }

    fn cost(&self, id: CostId) -> schema::Cost {
        let cost = &self.problem.costs[id.0];
        let mut written = schema::Cost {
            kind: schema::CostType::PowerLaw,
            exponent: None,
            coefficient: None,
            terms: None,
            levels: None,
            static_power: unless(cost.static_power, 0.0),
            min_speed: unless(cost.min_speed, 0.0),
            max_speed: unless(cost.max_speed, f64::INFINITY),
        };
        match &cost.formula {
            Formula::PowerLaw(term) => {
                written.exponent = Some(term.exponent);
                written.coefficient = Some(term.coefficient);
            }
            Formula::Polynomial(terms) => {
                let terms = terms.iter().map(|term| schema::Term {
                    coefficient: term.coefficient,
                    exponent: term.exponent,
                });
                written.kind = schema::CostType::Polynomial;
                written.terms = Some(terms.collect());
            }
            Formula::Table(levels) => {
                let levels = levels
                    .iter()
                    .enumerate()
                    .map(|(position, level)| schema::Level {
                        speed: level.speed,
                        power: level.power,
                        label: self.labels.at(id, position).map(str::to_owned),
                    });
                written.kind = schema::CostType::Table;
                written.levels = Some(levels.collect());
            }
        }
        written
    }

    fn job(&self, position: usize) -> schema::Job {
        let problem = &self.problem;
        let job = &problem.jobs[position];
        let (cost, cost_profile) = match &self.origins.costs[job.cost.0] {
            CostOrigin::Default => (None, None),
            CostOrigin::Profile(name) => (None, Some(name.clone())),
            CostOrigin::Job(_) => (Some(self.cost(job.cost)), None),
        };
        let job_id = |job: usize| self.job_ids.get(job).to_owned();
        let machine_ids = |machines: &Vec<usize>| {
            Vec::from_iter(
                machines
                    .iter()
                    .map(|&machine| self.machine_ids.get(machine)),
            )
        };
        schema::Job {
            id: job_id(position),
            release: job.release,
            deadline: job.deadline,
            work: job.work,
            cost,
            cost_profile,
            max_parallelism: unless(job.max_parallelism, 1),
            priority: unless(job.priority, 0.0),
            hint: problem.hints.get(&position).map(|hint| schema::Hint {
                start: hint.start,
                speed: hint.speed,
                machines: problem.hint_machines.get(&position).map(machine_ids),
            }),
            running: problem
                .running
                .get(&position)
                .map(|running| schema::Running {
                    speed: running.speed,
                    machines: running.machines.as_ref().map(machine_ids),
                    since: running.since,
                }),
            after: problem
                .after
                .get(&position)
                .map(|jobs| jobs.iter().copied().map(job_id).collect()),
        }
    }
}

fn unless<T: PartialEq>(value: T, default: T) -> Option<T> {
    (value != default).then_some(value)
}

fn sleep_figures(sleep: Sleep) -> schema::Sleep {
    let transition = |Transition { time, power }| schema::Transition { time, power };
    schema::Sleep {
        power: sleep.power,
        down: sleep.down.map(transition),
        up: sleep.up.map(transition),
        least_time: unless(sleep.least_time, 0.0),
    }
}

/// A zone is written only if it has a name or one offset.
fn unit_names(units: &Units) -> Option<schema::Units> {
    let zone_name = |zone| DateTimePrinter::new().time_zone_to_string(zone).ok();
    (*units != Units::default()).then(|| schema::Units {
        time: units.time.clone(),
        power: units.power.clone(),
        price: units.price.clone(),
        time_zone: units.time_zone.as_ref().and_then(zone_name),
    })
}

/// A JSON object as it is written, a line at a time.
struct Lines {
    output: Output,
    /// What stands before the next field.
    separator: &'static str,
}

impl Lines {
    fn new() -> Self {
        Self {
            output: Output::with_capacity(1024),
            separator: "{\n  ",
        }
    }

    fn key(&mut self, name: &str) -> &mut Output {
        let separator = std::mem::replace(&mut self.separator, ",\n  ");
        self.output.raw(separator).value(&name).raw(": ")
    }

    fn field(&mut self, name: &str, value: Option<impl Serialize>) {
        if let Some(value) = value {
            self.key(name).value(&value);
        }
    }

    fn list(&mut self, name: &str, items: impl Iterator<Item = impl Serialize>) {
        let output = self.key(name).raw("[");
        for (position, item) in items.enumerate() {
            output.raw(if position == 0 { "\n    " } else { ",\n    " });
            output.value(&item);
        }
        output.raw("\n  ]");
    }

    fn finish(mut self) -> Vec<u8> {
        self.output.raw("\n}\n");
        self.output.into_bytes()
    }
}
