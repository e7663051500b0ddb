//! A job as the queue shows it.

use crate::policy::{MINUTE, Time};
use crate::slurm::record::{Comment, Frequency, Record};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(in crate::slurm) struct Job {
    /// `12`, `12_3` for a task of an array, or `12+1` for a part of a heterogeneous job.
    pub id: String,
    /// The number before the `_` or `+`.
    pub family: u32,
    /// The number after it, or 0.
    pub member: u32,
    /// A task's or part's own number, by which dependencies may name it.
    pub number: u32,
    pub user: u32,
    pub account: String,
    pub qos: String,
    pub name: String,
    pub state: State,
    pub hold: Option<Hold>,
    /// Slurm's word for why it waits.
    pub reason: String,
    pub priority: u32,
    pub nice: i64,
    pub was_requeued: bool,
    /// The prolog asks for a frequency only before a batch script.
    pub has_script: bool,
    /// With commas between them.
    pub partitions: String,
    pub nodes: usize,
    pub cpus: usize,
    pub gpus: usize,
    pub has_own_gpu_frequency: bool,
    pub is_exclusive: bool,
    /// Its `--constraint`, or nothing.
    pub features: String,
    /// Whether it asks for certain nodes or for licences.
    pub has_other_needs: bool,
    /// Those that it runs on, or that Slurm has in mind for it.
    pub node_list: String,
    pub reservation: Option<String>,
    pub dependency: String,
    /// In minutes.
    pub limit: Option<i64>,
    pub submit: Time,
    /// What `--begin` and `StartTime` set.
    pub eligible: Option<Time>,
    /// From when Slurm counts its age.
    pub ages_from: Option<Time>,
    /// Slurm's estimate, until it runs.
    pub start: Option<Time>,
    pub end: Option<Time>,
    pub deadline: Option<Time>,
    pub comment: Comment,
    /// `None` if nobody ever wrote it.
    pub admin_comment: Option<Comment>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::slurm) enum State {
    Pending,
    Running,
    /// Suspended, or about to leave the queue.
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::slurm) enum Hold {
    Owner,
    /// Also Slurm's own, as after a failed launch.
    Administrator,
}

/// The field that holds a record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::slurm) enum Place {
    AdminComment,
    /// The job's owner can write there, so a record in it has no say in limits, frequencies or
    /// priority.
    Comment,
}

impl Place {
    pub fn field(self) -> &'static str {
        match self {
            Self::AdminComment => "AdminComment",
            Self::Comment => "Comment",
        }
    }
}

impl Job {
    pub fn record(&self) -> Option<&Record> {
        self.record_in(self.place()?)
    }

    pub fn place(&self) -> Option<Place> {
        let mut places = [Place::AdminComment, Place::Comment].into_iter();
        places.find(|&place| self.record_in(place).is_some())
    }

    fn record_in(&self, place: Place) -> Option<&Record> {
        self.comment_in(place)?.record.as_ref()
    }

    pub fn comment_in(&self, place: Place) -> Option<&Comment> {
        match place {
            Place::AdminComment => self.admin_comment.as_ref(),
            Place::Comment => Some(&self.comment),
        }
    }

    /// The frequency that the prolog asks for: the recorded one, while the limit is still ours.
    pub fn frequency(&self) -> Option<Frequency> {
        let record = self.record()?;
        let has_our_limit = record.limit.map(|limit| limit.to) == self.limit;
        record.frequency.filter(|_| has_our_limit)
    }

    /// The nice value without the age that we gave back. One that somebody has set since then is
    /// the job's own.
    pub fn own_nice(&self) -> i64 {
        match self.record().and_then(|record| record.age) {
            Some(age) if age.nice == self.nice => age.own_nice,
            _ => self.nice,
        }
    }

    /// The limit without our raise. One that somebody has set since then is the job's own.
    pub fn own_limit(&self) -> Option<i64> {
        match self.record().and_then(|record| record.limit) {
            Some(raised) if Some(raised.to) == self.limit => Some(raised.from),
            _ => self.limit,
        }
    }

    /// The start that we set, unless somebody has set another since then.
    pub fn planned_start(&self, now: Time) -> Option<Time> {
        // Slurm moves starts that have passed, and its clock may differ a little from ours.
        let ahead = |start: Option<Time>| start.unwrap_or(now).max(now);
        let start = self.record()?.start?;
        ((ahead(Some(start)) - ahead(self.eligible)).abs() <= MINUTE).then_some(start)
    }

    /// The start that its owner or an administrator asked for.
    pub fn own_start(&self, now: Time) -> Option<Time> {
        let recorded = self.record().and_then(|record| record.own_start);
        if self.planned_start(now).is_some() {
            return recorded;
        }
        match self.eligible {
            Some(start) if start > now => Some(start),
            _ => recorded.filter(|&start| start <= now),
        }
    }

    /// The moment from which its owner's delay counts.
    pub fn since(&self, now: Time) -> Time {
        self.own_start(now).unwrap_or(0).max(self.submit)
    }

    /// Whether it waits for nodes, and not for a time, a job or a limit.
    pub fn is_in_line(&self) -> bool {
        matches!(&*self.reason, "None" | "Priority" | "Resources")
    }

    /// Whether it waits because of a limit that a shorter time limit might meet, such as
    /// `AssocGrpCPUMinutesLimit` or `QOSMaxWallDurationPerJobLimit`.
    pub fn is_blocked_by_its_limit(&self) -> bool {
        let words = ["Minutes", "Wall", "TimeLimit"];
        words.iter().any(|word| self.reason.contains(word))
    }

    /// Whether it has a hold that is not ours to lift.
    pub fn stays_held(&self) -> bool {
        self.hold.is_some() && !self.has_first_hold()
    }

    /// Whether it has the hold with which it was submitted, which is ours to lift if it is marked.
    pub fn has_first_hold(&self) -> bool {
        self.hold == Some(Hold::Owner) && self.record().is_none_or(|record| record.is_held)
    }

    pub fn is_in(&self, partition: &str) -> bool {
        self.partitions.split(',').any(|name| name == partition)
    }
}
