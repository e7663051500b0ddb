//! What can become of a waiting job, and why.

use super::read::Job;
use super::record::Frequency;
use crate::policy::{Backstop, Reason, Saving, Search, Time};

/// A waiting job, and what has been decided for it so far.
#[derive(Debug)]
pub(super) struct Verdict<'a> {
    pub job: &'a Job,
    pub fate: Fate,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Fate {
    /// It is only load.
    Unmarked,
    /// Its owner may have meant it for us, so the reason is reported.
    Untouched(Why),
    /// It gets back what it was submitted with, and loses its record and its backstop.
    GivenBack {
        /// Whether it keeps the priority for the age that it lost. An owner who takes the mark
        /// away does not get that, or they could collect it again and again.
        keeps_age: bool,
    },
    /// It runs as soon as Slurm likes, at top speed.
    Left(Why),
    /// The policy has yet to decide.
    Open,
    Planned(Placement),
}

/// The policy's plan for a job, in Slurm's terms.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Placement {
    pub start: Time,
    /// `None` at top speed.
    pub frequency: Option<Frequency>,
    /// In minutes.
    pub limit: i64,
    pub backstop: Option<Backstop>,
    pub saving: Option<Saving>,
    /// It is recorded only with a plan that changes, so that no call is made for it alone.
    pub search: Option<Search>,
}

impl Placement {
    /// The plan that a job has from an earlier pass, unless somebody has changed its start.
    pub fn standing(job: &Job, backstop: Option<Backstop>, now: Time) -> Option<Self> {
        Some(Self {
            start: job.planned_start(now)?,
            frequency: job.frequency(),
            limit: job.limit?,
            backstop,
            saving: None,
            search: job.record()?.search,
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Why {
    HeldByAdministrator,
    HeldAgain,
    Misspelt,
    OtherPartition,
    NoRight,
    RecordLost,
    LoadHidden,
    BadDelay,
    NoDeadline,
    NoLimit,
    NoGpu,
    SeveralPartitions,
    Heterogeneous,
    InReservation,
    NoPlan,
    StartChanged,
    Limited,
    LeftEarlier,
    Policy(Reason),
}

impl Why {
    /// Whether later passes leave the job alone too, so that it keeps its place in line.
    pub(super) fn is_final(self) -> bool {
        match self {
            Self::StartChanged | Self::Limited | Self::LeftEarlier => true,
            Self::Policy(reason) => reason.is_final(),
            _ => false,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::HeldByAdministrator => "held by an administrator",
            Self::HeldAgain => "held again by its owner",
            Self::Misspelt => "held, but its comment is not slackwatt or slackwatt=DELAY",
            Self::OtherPartition => "held in another partition (--partition)",
            Self::NoRight => "this account may not change it",
            Self::RecordLost => "its AdminComment may have replaced a plan",
            Self::LoadHidden => "Slurm's PrivateData hides the other jobs from this account",
            Self::BadDelay => "its delay is not a length of time such as 8h",
            Self::NoDeadline => "it has neither a deadline nor a delay",
            Self::NoLimit => "it has no time limit",
            Self::NoGpu => "it asks for no GPU (--per)",
            Self::SeveralPartitions => "it names several partitions",
            Self::Heterogeneous => "it is heterogeneous",
            Self::InReservation => "it runs in a reservation",
            Self::NoPlan => "no plan could be made",
            Self::StartChanged => "it was requeued, or somebody changed its start",
            Self::Limited => "a limit on its time or its TRES-minutes holds it back",
            Self::LeftEarlier => "an earlier pass left it to Slurm",
            Self::Policy(reason) => reason.words(),
        }
    }
}
