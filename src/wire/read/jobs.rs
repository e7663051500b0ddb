//! The jobs, which are nearly all of a large request.

use std::ops::Range;

use xxhash_rust::xxh3::xxh3_64;

use super::cost::LabelledCost;
use super::object::Fields;
use super::reader::{Read, Reader};
use crate::wire::limits::Size;
use crate::wire::names::Names;
use crate::wire::pointers::At;
use crate::{Hint, Job, Running};

pub(super) const BOTH_COSTS: &str = "cannot be given together with `cost`; keep one of the two";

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
    pub hint_machines: Vec<(usize, Mentions)>,
    pub running: Vec<(usize, Running)>,
    pub running_machines: Vec<(usize, Mentions)>,
    pub after: Vec<(usize, Mentions)>,
    /// The ids in all those lists of machines and of earlier jobs, one list after another.
    pub mentioned: Names,
}

/// One list of ids, as its places in [`Jobs::mentioned`].
pub(super) type Mentions = Range<usize>;

impl Reader<'_> {
    pub(super) fn jobs(&mut self, at: &At) -> Read<Jobs> {
        let mut jobs = Jobs::default();
        let mut more = self.open_list(at)?;
        while more {
            self.admit(Size::Jobs, jobs.jobs.len() + 1)?;
            self.job(&at.item(jobs.jobs.len()), &mut jobs)?;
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
                "after",
            ],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "id" => reader.id(at, |id| {
                    job.tie_break = xxh3_64(id.as_bytes());
                    jobs.ids.push(id);
                })?,
                "release" => job.release = reader.time(at)?,
                "deadline" => job.deadline = reader.time(at)?,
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
                "hint" => reader.hint(at, jobs)?,
                "running" => reader.running(at, jobs)?,
                "after" => {
                    let earlier = reader.mentions(at, &mut jobs.mentioned)?;
                    jobs.after.push((position, earlier));
                }
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        if has_cost && has_profile {
            self.fault(&at.key("cost_profile"), BOTH_COSTS)?;
        }
        if jobs.ids.len() == position {
            jobs.ids.push("");
        }
        jobs.jobs.push(job);
        Ok(())
    }

    /// Reads the hint of the job that is about to be added to `jobs`.
    fn hint(&mut self, at: &At, jobs: &mut Jobs) -> Read<()> {
        let position = jobs.jobs.len();
        let mut hint = Hint::new(f64::NAN);
        let fields = Fields {
            required: &["start"],
            optional: &["speed", "machines"],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "start" => hint.start = reader.time(at)?,
                "speed" => hint.speed = Some(reader.number(at)?),
                "machines" => {
                    let machines = reader.mentions(at, &mut jobs.mentioned)?;
                    jobs.hint_machines.push((position, machines));
                }
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        jobs.hints.push((position, hint));
        Ok(())
    }

    /// Reads how the job that is about to be added to `jobs` runs.
    fn running(&mut self, at: &At, jobs: &mut Jobs) -> Read<()> {
        let position = jobs.jobs.len();
        let mut running = Running::new();
        let fields = Fields {
            required: &[],
            optional: &["speed", "machines", "since"],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "speed" => running.speed = Some(reader.number(at)?),
                "machines" => {
                    let machines = reader.mentions(at, &mut jobs.mentioned)?;
                    jobs.running_machines.push((position, machines));
                }
                "since" => running.since = Some(reader.time(at)?),
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        jobs.running.push((position, running));
        Ok(())
    }

    /// Adds a list of ids to `mentioned`.
    pub(super) fn mentions(&mut self, at: &At, mentioned: &mut Names) -> Read<Mentions> {
        let first = mentioned.len();
        self.list(at, Size::Mentions, |reader, at| {
            reader.limits.check(Size::Mentions, mentioned.len() + 1)?;
            reader.id_into(at, mentioned)
        })?;
        Ok(first..mentioned.len())
    }
}
