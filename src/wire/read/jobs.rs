//! The jobs, which are nearly all of a large request.

use xxhash_rust::xxh3::xxh3_64;

use super::reader::{Read, Reader};
use super::shape::Shape;
use crate::wire::limits::Size;
use crate::wire::names::Names;
use crate::wire::pointers::At;
use crate::{Cost, Job};

pub(super) const JOB: Shape = Shape {
    required: &["id", "release", "deadline", "work"],
    optional: &["cost_profile", "cost", "max_parallelism", "priority"],
};

/// Jobs as read. Their costs are attached later, since the profiles may follow the jobs.
#[derive(Default)]
pub(super) struct Jobs {
    pub jobs: Vec<Job>,
    pub ids: Names,
    /// The jobs with a cost of their own, by position.
    pub own_costs: Vec<(usize, Cost)>,
    /// The jobs that name a profile, by position, and beside them the names.
    pub profile_users: Vec<usize>,
    pub profile_names: Names,
}

impl Jobs {
    fn append(&mut self, other: Self) {
        let offset = self.jobs.len();
        let own_costs = other.own_costs.into_iter();
        let profile_users = other.profile_users.iter();
        self.jobs.extend(other.jobs);
        self.ids.append(&other.ids);
        self.own_costs
            .extend(own_costs.map(|(job, cost)| (offset + job, cost)));
        self.profile_users
            .extend(profile_users.map(|job| offset + job));
        self.profile_names.append(&other.profile_names);
    }
}

impl Reader<'_> {
    pub(super) fn jobs(&mut self, at: &At) -> Read<Jobs> {
        let mut jobs = Jobs::default();
        let mut more = self.open_list(at)?;
        let mut next_round = 0;
        while more {
            if self.position() >= next_round {
                let round = self.read_ahead(|reader, jobs| reader.job(&At::Root, jobs))?;
                round.runs.into_iter().for_each(|run| jobs.append(run));
                next_round = round.end;
            }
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
        self.object(at, &JOB, |reader, field, at| {
            match field {
                "id" => reader.id(at, |id| {
                    job = job.with_tie_break(xxh3_64(id.as_bytes()));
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
                _ => unreachable!("not in the shape"),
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
}
