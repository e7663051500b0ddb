//! Describes the cluster in the policy's terms, and reads the policy's decisions back.

mod dependencies;
mod line;
mod machines;

use std::cmp::Reverse;
use std::collections::HashSet;

use super::backstop::{self, Backstops};
use super::fate::{Fate, Placement, Verdict, Why};
use super::opt_in::OptIn;
use super::read::{Cluster, Job, Place};
use super::record::Frequency;
use crate::import::Per;
use crate::policy::{Decision, MINUTE, Mark, Plan, Queue, Search, Site, Time, WaitingJob};
use line::line_up;
use machines::Machines;

/// The longest time limit that Slurm takes, in minutes.
const LONGEST_LIMIT: i64 = 365 * 24 * 60;

pub(super) struct Picture<'a> {
    cluster: &'a Cluster,
    site: &'a Site,
    pub queue: Queue,
    /// For each waiting job of the queue, its position among the verdicts.
    verdicts: Vec<usize>,
}

impl<'a> Picture<'a> {
    /// Each job that is still open afterwards is marked in the picture.
    pub fn new(cluster: &'a Cluster, site: &'a Site, verdicts: &mut [Verdict]) -> Self {
        let line = line_up(cluster, verdicts);
        let mut by_priority: Vec<usize> = (0..line.len()).collect();
        by_priority.sort_by_key(|&at| Reverse(verdicts[line[at].verdict].job.priority));
        let mut rank = vec![0; line.len()];
        for (position, &at) in by_priority.iter().enumerate() {
            rank[at] = position;
        }

        let mut picture = Self {
            cluster,
            site,
            queue: Queue::default(),
            verdicts: by_priority.iter().map(|&at| line[at].verdict).collect(),
        };
        let backstops = Backstops::of(cluster);
        // Every reservation is an outage, but for the backstops that are shown or about to go.
        let mut no_outage: HashSet<&str> = HashSet::new();
        no_outage.extend(backstops.stale().iter().map(|stale| stale.name.as_str()));
        let mut waiting = Vec::new();
        for in_line in by_priority.iter().map(|&at| &line[at]) {
            let Verdict { job, fate } = verdicts[in_line.verdict];
            no_outage.extend(backstops.held_by(job).map(|held| held.name.as_str()));
            // Until a job is eligible, Slurm only repeats the start that we set.
            let is_deferred = job.planned_start(cluster.now) > Some(cluster.now);
            waiting.push(WaitingJob {
                machines: in_line.machines,
                own_limit: job.own_limit().map(|minutes| minutes * MINUTE),
                earliest: in_line.earliest,
                expected_start: job.start.filter(|_| !is_deferred),
                deadline: job.deadline,
                after: in_line.after.iter().map(|&at| rank[at]).collect(),
                mark: (fate == Fate::Open).then(|| picture.mark(job, in_line.earliest)),
                backstop: backstops.window_of(job),
            });
        }

        let reservations = cluster.reservations.iter();
        let outages = reservations.filter(|it| !no_outage.contains(it.name.as_str()));
        let machines = Machines::new(cluster, outages, |job| picture.level(job).unwrap_or(0));
        let loses_age = cluster
            .config
            .ageing()
            .is_some_and(|it| !it.counts_deferral);
        picture.queue = Queue {
            now: cluster.now,
            machines: cluster.partition.machines(),
            outages: machines.outages,
            running: machines.running,
            waiting,
            last_search: last_search(cluster),
            keeps_age: !loses_age || cluster.rights.place() == Place::AdminComment,
        };
        picture
    }

    /// Gives each marked job the fate that the policy decided for it.
    pub fn settle(&self, decisions: &[Option<Decision>], verdicts: &mut [Verdict]) {
        let search = Some(Search::current(&self.queue, self.site));
        for (position, &decision) in decisions.iter().enumerate() {
            let verdict = &mut verdicts[self.verdicts[position]];
            verdict.fate = match decision {
                None => continue,
                Some(Decision::Left(reason)) => Fate::Left(Why::Policy(reason)),
                Some(Decision::Planned {
                    plan,
                    backstop,
                    saving,
                }) => {
                    let own_limit = verdict.job.own_limit().unwrap_or(0) * MINUTE;
                    // A job that is not deferred gets no start, even if it is expected to wait for
                    // another. That one may end long before its limit.
                    let now = self.cluster.now;
                    let start = if plan.start > self.queue.waiting[position].earliest {
                        plan.start
                    } else {
                        plan.start.min(verdict.job.since(now).max(now))
                    };
                    Fate::Planned(Placement {
                        start,
                        frequency: self.frequency(plan.level),
                        limit: self.site.levels[plan.level].limit(own_limit) / MINUTE,
                        backstop,
                        saving,
                        search,
                    })
                }
            };
        }
    }

    fn mark(&self, job: &Job, earliest: Time) -> Mark {
        let cluster = self.cluster;
        let partition = &cluster.partition;
        // The prolog must be able to ask for the frequency, or the saving would be only on paper.
        let has_own_frequency = partition.per == Per::Gpu && job.has_own_gpu_frequency;
        let may_slow = job.has_script && !has_own_frequency && job.place() != Some(Place::Comment);
        let limits = [
            partition.longest_limit,
            cluster.limits.longest(job, partition),
        ];
        let longest = limits.into_iter().flatten().fold(LONGEST_LIMIT, i64::min);
        Mark {
            since: job.since(cluster.now),
            delay: OptIn::of(&job.comment.text).delay(),
            longest_limit: may_slow.then_some(longest * MINUTE),
            may_have_backstop: backstop::nodes_for(job, cluster).is_some(),
            plan: self.earlier_plan(job, earliest),
        }
    }

    /// A plan is void once somebody has set the job's limit, or its level has left the power file.
    fn earlier_plan(&self, job: &Job, earliest: Time) -> Option<Plan> {
        let record = job.record()?;
        if record.partition != self.cluster.partition.name || record.frequency != job.frequency() {
            return None;
        }
        let mut start = job.planned_start(self.cluster.now)?;
        // A job that waits for a running one is not in line yet, so it may still be deferred.
        if earliest > self.cluster.now {
            start = start.max(earliest);
        }
        Some(Plan {
            start,
            level: self.level(job)?,
        })
    }

    fn level(&self, job: &Job) -> Option<usize> {
        (0..self.site.levels.len()).find(|&level| self.frequency(level) == job.frequency())
    }

    /// What a job must ask for to run at a level. The top level needs no request.
    fn frequency(&self, level: usize) -> Option<Frequency> {
        let kilohertz = self.site.levels[level].kilohertz.filter(|_| level > 0)?;
        Some(match self.cluster.partition.per {
            Per::Node | Per::Cpu => Frequency::Cpu { kilohertz },
            Per::Gpu => Frequency::Gpu {
                megahertz: kilohertz / 1000,
            },
        })
    }
}

/// Only records that this account could have written count, since owners can write comments.
fn last_search(cluster: &Cluster) -> Option<Search> {
    let mut last = None;
    for job in &cluster.jobs {
        if cluster.rights.may_change(job)
            && job.place() == Some(cluster.rights.place())
            && let Some(record) = job.record()
            && record.partition == cluster.partition.name
        {
            last = last.max(record.search.filter(|search| search.time <= cluster.now));
        }
    }
    last
}
