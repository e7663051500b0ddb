//! The jobs, which are nearly all of a large request.

use xxhash_rust::xxh3::xxh3_64;

use super::cost::LabelledCost;
use super::object::Fields;
use super::reader::{Read, Reader};
use crate::wire::limits::Size;
use crate::wire::names::Names;
use crate::wire::pointers::At;
use crate::{Hint, Job};

/// Jobs as read. Their costs and machines are attached later, since the profiles and the list of
/// machines may follow the jobs. What only some jobs have is listed with their positions.
#[derive(Default)]
pub(super) struct Jobs {
    pub jobs: Vec<Job>,
    pub ids: Names,
    pub own_costs: Vec<(usize, LabelledCost)>,
    /// The jobs that name a profile, and beside them the names.
    pub profile_users: Vec<usize>,
    pub profile_names: Names,
    pub hints: Vec<(usize, Hint)>,
    pub running: Vec<(usize, NamedRunning)>,
    /// The machines of the running jobs, one job after another.
    pub running_machines: Names,
}

#[derive(Default)]
pub(super) struct NamedRunning {
    pub speed: Option<f64>,
    /// How many of [`Jobs::running_machines`] are this job's.
    pub machines: Option<usize>,
}

impl Reader<'_> {
    pub(super) fn jobs(&mut self, at: &At) -> Read<Jobs> {
        let mut jobs = Jobs::default();
        let mut more = self.open_list(at)?;
        while more {
            self.admit(Size::Jobs, jobs.jobs.len() + 1)?;
            self.job(&at.item(jobs.jobs.len()), &mut jobs)?;
            (self.limits).check(Size::RunningMachines, jobs.running_machines.len())?;
            more = self.json.array_step()?.is_some();
        }
        Ok(jobs)
    }

    fn job(&mut self, at: &At, jobs: &mut Jobs) -> Read<()> {
        let position = jobs.jobs.len();
        let mut job = Job::new(f64::NAN, f64::NAN, f64::NAN);
        let (mut has_cost, mut has_profile) = (false, false);
        let fields = Fields {
            required: &["id", "release", "deadline", "work"],
            optional: &[
                "cost_profile",
                "cost",
                "max_parallelism",
                "priority",
                "hint",
                "running",
            ],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "id" => reader.id(at, |id| {
                    job.tie_break = xxh3_64(id.as_bytes());
                    jobs.ids.push(id);
                })?,
                "release" => job.release = reader.number(at)?,
                "deadline" => job.deadline = reader.number(at)?,
                "work" => job.work = reader.number(at)?,
                "cost_profile" => reader.id(at, |name| {
                    has_profile = true;
                    jobs.profile_users.push(position);
                    jobs.profile_names.push(name);
                })?,
                "cost" => {
                    has_cost = true;
                    jobs.own_costs.push((position, reader.cost(at)?));
                }
                "max_parallelism" => job.max_parallelism = reader.count(at)?,
                "priority" => job.priority = reader.number(at)?,
                "hint" => jobs.hints.push((position, reader.hint(at)?)),
                "running" => {
                    let running = reader.running(at, &mut jobs.running_machines)?;
                    jobs.running.push((position, running));
                }
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        if has_cost && has_profile {
            let message = "cannot be given together with `cost`; keep one of the two";
            self.fault(&at.key("cost_profile"), message)?;
        }
        if jobs.ids.len() == position {
            jobs.ids.push("");
        }
        jobs.jobs.push(job);
        Ok(())
    }

    fn hint(&mut self, at: &At) -> Read<Hint> {
        let mut hint = Hint::new(f64::NAN);
        let fields = Fields {
            required: &["start"],
            optional: &["speed"],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "start" => hint.start = reader.number(at)?,
                "speed" => hint.speed = Some(reader.number(at)?),
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        Ok(hint)
    }

    fn running(&mut self, at: &At, machine_ids: &mut Names) -> Read<NamedRunning> {
        let mut running = NamedRunning::default();
        let fields = Fields {
            required: &[],
            optional: &["speed", "machines"],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "speed" => running.speed = Some(reader.number(at)?),
                "machines" => running.machines = Some(reader.machine_ids(at, machine_ids)?),
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        Ok(running)
    }

    /// Adds a list of machines to `ids`, and says how many it held.
    fn machine_ids(&mut self, at: &At, ids: &mut Names) -> Read<usize> {
        let listed = self.list(at, Size::RunningMachines, |reader, at| {
            reader.limits.check(Size::RunningMachines, ids.len() + 1)?;
            reader.id_into(at, ids)
        })?;
        Ok(listed.len())
    }
}
