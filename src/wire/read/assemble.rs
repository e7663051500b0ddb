//! Turns a draft into a request: resolves its names, and checks its values and sizes.

use std::collections::BTreeMap;

use super::jobs::Jobs;
use super::problem::Draft;
use super::reader::Reader;
use super::values::did_you_mean;
use crate::wire::limits::Size;
use crate::wire::machine_ids::MachineIds;
use crate::wire::names::Names;
use crate::wire::pointers::{At, CostOrigin, Origins};
use crate::wire::{FieldError, Refusal, Request};
use crate::{Cost, Fault, Job, Options, Problem};

impl Draft {
    /// `at` is where the problem stood in the document that `reader` has read.
    pub(super) fn assemble(self, at: At<'static>, reader: Reader) -> Result<Request, Refusal> {
        let options = self.options(&reader);
        let (mut jobs, machines) = (self.jobs, self.machines);
        let mut problem = Problem::new();
        problem.machines = machines.groups;
        problem.jobs = std::mem::take(&mut jobs.jobs);
        problem.set_idle_power(self.idle_power);
        if let Some(cost) = self.cost {
            problem.set_default_cost(cost);
        }

        let mut errors = Errors::after(reader.errors);
        let costs = attach_costs(&mut problem, self.profiles, &mut jobs, &at, &mut errors);
        let origins = Origins {
            problem: at,
            machines_listed: machines.listed,
            costs,
        };
        if machines.listed {
            check_machine_ids(&machines.ids, &at.key("machines"), &mut errors);
        }
        Refusal::if_stopped(&options.stop)?;
        if hashes_repeat(&problem.jobs) {
            check_job_ids(&jobs.ids, &at.key("jobs"), &options, &mut errors)?;
        }
        Refusal::if_stopped(&options.stop)?;
        errors.extend(
            problem
                .all_faults(&options)
                .map(|fault| origins.locate(fault)),
        );
        if !errors.listed.is_empty() {
            return Err(Refusal::invalid(errors.listed));
        }

        let machine_count = machines.ids.len();
        let widths = problem.jobs.iter();
        let parallelism = widths
            .map(|job| job.max_parallelism.min(machine_count))
            .sum();
        reader.limits.check(Size::TotalParallelism, parallelism)?;
        Ok(Request {
            problem,
            options,
            job_ids: jobs.ids,
            machine_ids: machines.ids,
            weight: parallelism + machine_count + machines.outages,
            include_segments: !self.omit_segments,
            origins,
        })
    }

    fn options(&self, reader: &Reader) -> Options {
        let options = Options::new()
            .with_engine(self.engine.unwrap_or_default())
            .with_on_infeasible(self.on_infeasible.unwrap_or_default())
            .with_one_speed_per_job(self.one_speed_per_job)
            .with_max_network_arcs(reader.limits.max_network_arcs)
            .with_max_segments(reader.limits.max_segments)
            .with_stop(reader.stop.clone());
        match self.solver {
            Some(solver) => options.with_solver(solver),
            None => options,
        }
    }
}

/// The faults of a request: first those of reading, then those of its values.
struct Errors {
    listed: Vec<FieldError>,
    of_reading: usize,
}

impl Errors {
    fn after(listed: Vec<FieldError>) -> Self {
        let of_reading = listed.len();
        Self { listed, of_reading }
    }

    /// Leaves out faults at or below a value that could not be read: they are its placeholder's.
    fn extend(&mut self, found: impl Iterator<Item = FieldError>) {
        let unread = &self.listed[..self.of_reading];
        let is_real = |error: &FieldError| {
            let mut rests = unread
                .iter()
                .filter_map(|bad| error.pointer.strip_prefix(&bad.pointer));
            !rests.any(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        let room = Fault::MOST_REPORTED - self.listed.len();
        let real: Vec<FieldError> = found.filter(is_real).take(room).collect();
        self.listed.extend(real);
    }
}

/// Registers the profiles and the jobs' own costs, and returns where each cost came from.
fn attach_costs(
    problem: &mut Problem,
    profiles: BTreeMap<String, Cost>,
    jobs: &mut Jobs,
    at: &At,
    errors: &mut Errors,
) -> Vec<CostOrigin> {
    let profiles = profiles.into_iter();
    let (names, ids): (Vec<_>, Vec<_>) = profiles
        .map(|(name, cost)| (name, problem.add_cost(cost)))
        .unzip();
    let uses = jobs.profile_users.iter().zip(jobs.profile_names.iter());
    errors.extend(uses.filter_map(|(&job, name)| {
        if let Ok(found) = names.binary_search_by(|known| known.as_str().cmp(name)) {
            problem.jobs[job].cost = ids[found];
            return None;
        }
        let hint = did_you_mean(name, names.iter().map(String::as_str)).unwrap_or_default();
        let message = format!("names {name:?}, which is not in `cost_profiles`{hint}");
        Some(at.key("jobs").item(job).key("cost_profile").error(message))
    }));

    let mut origins = vec![CostOrigin::Default];
    origins.extend(names.into_iter().map(CostOrigin::Profile));
    for (job, cost) in jobs.own_costs.drain(..) {
        problem.jobs[job].cost = problem.add_cost(cost);
        origins.push(CostOrigin::Job(job));
    }
    origins
}

fn check_machine_ids(ids: &MachineIds, at: &At, errors: &mut Errors) {
    errors.extend(ids.index().collisions().map(|collision| {
        let (id, earlier) = (collision.id, at.item(collision.earlier));
        let message = format!("makes the machine id {id:?}, as {earlier} does; ids must be unique");
        at.item(collision.later).key("id").error(message)
    }));
}

/// Ids whose hashes differ are distinct. Sorting those is several times faster than a table of
/// the ids, and no choice of ids can slow it down.
fn hashes_repeat(jobs: &[Job]) -> bool {
    let mut hashes: Vec<u64> = jobs.iter().map(|job| job.tie_break).collect();
    hashes.sort_unstable();
    hashes.windows(2).any(|pair| pair[0] == pair[1])
}

fn check_job_ids(
    ids: &Names,
    at: &At,
    options: &Options,
    errors: &mut Errors,
) -> Result<(), Refusal> {
    let index = ids.index(&options.stop)?;
    let repeats = ids.iter().enumerate().filter(|&(job, id)| index[id] != job);
    errors.extend(
        repeats
            .take_while(|_| options.stop.check().is_ok())
            .map(|(job, id)| {
                let first = at.item(index[id]);
                let message = format!("repeats {id:?}, the id of {first}; ids must be unique");
                at.item(job).key("id").error(message)
            }),
    );
    Ok(())
}
