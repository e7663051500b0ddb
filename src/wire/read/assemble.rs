//! Turns a draft into a request: resolves its names, and checks its values.

use std::collections::BTreeMap;
use std::mem::take;

use super::cost::LabelledCost;
use super::draft::Draft;
use super::errors::Errors;
use super::jobs::Jobs;
use super::mentions::{attach_earlier_jobs, attach_machines};
use super::reader::Reader;
use super::unique::{check_job_ids, check_machine_ids};
use super::values::did_you_mean;
use crate::wire::labels::Labels;
use crate::wire::pointers::{At, CostOrigin, Origins};
use crate::wire::{Refusal, Request};
use crate::{CostId, Problem, Stop};

impl Draft {
    /// `at` is where the problem stood in the document that `reader` has read.
    pub(super) fn assemble(mut self, at: At<'static>, reader: Reader) -> Result<Request, Refusal> {
        (self.limits, self.faults) = (*reader.limits, reader.errors);
        self.resolve(at, reader.stop)
    }

    pub(super) fn resolve(self, at: At<'static>, stop: Stop) -> Result<Request, Refusal> {
        let limits = self.limits;
        let options = limits.bound(self.options).with_stop(stop);
        let (mut problem, mut jobs, machines) = (self.problem, self.jobs, self.machines);
        problem.machines = machines.groups;
        problem.idle_power = self.idle_power.unwrap_or(0.0);
        problem.jobs = take(&mut jobs.jobs);
        problem.hints = take(&mut jobs.hints).into_iter().collect();
        let mut labels = Labels::default();
        let has_cost = self.cost.is_some();
        if let Some(default) = self.cost {
            problem.set_default_cost(default.cost);
            labels.push(CostId::DEFAULT, default.labels);
        }

        let (mut errors, jobs_at) = (Errors::after(self.faults), at.key("jobs"));
        let costs = attach_costs(
            &mut problem,
            &mut labels,
            self.profiles,
            &mut jobs,
            &jobs_at,
            &mut errors,
        );
        problem.running = take(&mut jobs.running).into_iter().collect();
        attach_machines(
            &mut problem,
            &jobs,
            &machines.ids,
            &jobs_at,
            &mut errors,
            &options.stop,
        )?;
        attach_earlier_jobs(&mut problem, &jobs, &jobs_at, &mut errors, &options.stop)?;
        let origins = Origins {
            problem: at,
            machines_listed: machines.listed,
            costs,
            has_cost,
            has_idle_power: self.idle_power.is_some(),
        };
        if machines.listed {
            check_machine_ids(&machines.ids, &at.key("machines"), &mut errors);
        }
        Refusal::if_stopped(&options.stop)?;
        check_job_ids(
            &problem.jobs,
            &jobs.ids,
            &jobs_at,
            &options.stop,
            &mut errors,
        )?;
        Refusal::if_stopped(&options.stop)?;
        errors.extend(
            problem
                .all_faults(&options)
                .map(|fault| origins.locate(fault)),
        );
        errors.into_result()?;
        Ok(Request {
            problem,
            options,
            job_ids: jobs.ids,
            machine_ids: machines.ids,
            units: self.units,
            labels,
            origins,
            limits,
            time_limit: self.time_limit,
        })
    }
}

/// Registers the profiles and the jobs' own costs, and returns where each cost came from.
/// `at` is the list of jobs.
fn attach_costs(
    problem: &mut Problem,
    labels: &mut Labels,
    profiles: BTreeMap<String, LabelledCost>,
    jobs: &mut Jobs,
    at: &At,
    errors: &mut Errors,
) -> Vec<CostOrigin> {
    problem
        .costs
        .reserve_exact(profiles.len() + jobs.own_costs.len());
    let mut add = |problem: &mut Problem, given: LabelledCost| {
        let id = problem.add_cost(given.cost);
        labels.push(id, given.labels);
        id
    };
    let profiles = profiles.into_iter();
    let (names, ids): (Vec<_>, Vec<_>) = profiles
        .map(|(name, cost)| (name, add(problem, cost)))
        .unzip();
    let uses = jobs.profile_users.iter().zip(jobs.profile_names.iter());
    errors.extend(uses.filter_map(|(&job, name)| {
        if let Ok(found) = names.binary_search_by(|known| known.as_str().cmp(name)) {
            problem.jobs[job].cost = ids[found];
            return None;
        }
        let hint = did_you_mean(name, names.iter().map(String::as_str)).unwrap_or_default();
        let message = format!("names {name:?}, which is not in `cost_profiles`{hint}");
        Some(at.item(job).key("cost_profile").error(message))
    }));

    let mut origins = vec![CostOrigin::Default];
    origins.extend(names.into_iter().map(CostOrigin::Profile));
    for (job, cost) in jobs.own_costs.drain(..) {
        problem.jobs[job].cost = add(problem, cost);
        origins.push(CostOrigin::Job(job));
    }
    origins
}
