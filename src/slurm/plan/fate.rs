//! What can become of a job, and why.

use super::window::Window;
use crate::slurm::Time;
use crate::slurm::read::Job;

#[derive(Debug)]
pub(in crate::slurm) struct Entry<'a> {
    pub job: &'a Job,
    pub fate: Fate,
    pub window: Window,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::slurm) enum Fate {
    /// It is only load.
    Unmarked,
    /// Its owner may have meant it for us, so the reason is reported.
    Untouched(Why),
    /// It gets back its own limit and start, and loses its record.
    GivenBack,
    /// It runs as soon as Slurm likes, at top speed.
    Left(Why),
    /// It has yet to be placed.
    Open,
    Planned(Placement),
    /// Its start has come. It is not delayed again.
    Due(Placement),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::slurm) struct Placement {
    pub start: Time,
    /// `None` at top speed.
    pub kilohertz: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Why {
    HeldByAdministrator,
    HeldAgain,
    Misspelt,
    OtherPartition,
    NoRight,
    RecordLost,
    BadDelay,
    NoDeadline,
    NoLimit,
    SeveralPartitions,
    Heterogeneous,
    InReservation,
    Dependent,
    Awaited,
    TooTight,
    BeyondPrices,
    NoPlan,
    StartChanged,
    NoRoom,
    Late,
    LeftEarlier,
}

impl Why {
    /// Whether later passes leave the job alone too, so that it keeps its place in line.
    pub(super) fn is_final(self) -> bool {
        matches!(
            self,
            Self::StartChanged | Self::NoRoom | Self::Late | Self::LeftEarlier
        )
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::HeldByAdministrator => "held by an administrator",
            Self::HeldAgain => "held again by its owner",
            Self::Misspelt => "held, but its comment is not slackwatt or slackwatt=DELAY",
            Self::OtherPartition => "held in another partition (--partition)",
            Self::NoRight => "this account may not change it",
            Self::RecordLost => "its AdminComment may have replaced a plan",
            Self::BadDelay => "its delay is not a length of time such as 8h",
            Self::NoDeadline => "it has neither a deadline nor a delay",
            Self::NoLimit => "it has no time limit",
            Self::SeveralPartitions => "it names several partitions",
            Self::Heterogeneous => "it is heterogeneous",
            Self::InReservation => "it runs in a reservation",
            Self::Dependent => "it depends on a job that has not started",
            Self::Awaited => "a job with a deadline depends on it",
            Self::TooTight => "it has no time to spare",
            Self::BeyondPrices => "it lies beyond the prices",
            Self::NoPlan => "no plan could be made",
            Self::StartChanged => "it was requeued, or somebody changed its start",
            Self::NoRoom => "no room was found for it in time",
            Self::Late => "it can no longer keep to its plan",
            Self::LeftEarlier => "an earlier pass left it to Slurm",
        }
    }
}
