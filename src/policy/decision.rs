//! What the policy tells its driver to do with a marked job.

use super::Time;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Decision {
    /// A decision that equals the job's earlier plan and backstop costs the scheduler no call.
    Planned {
        plan: Plan,
        /// The driver gets this first, and only then gives up any other that the job holds. If it
        /// cannot be had, a job that holds another stays as it is, and one that holds none is left
        /// with [`Reason::NoBackstop`]. With `None` the job gives up the one that it holds.
        backstop: Option<Backstop>,
        /// `None` if the prices have run out.
        saving: Option<Saving>,
    },
    /// The job runs as soon as the scheduler likes, at the top level and with its own limit. It
    /// keeps any backstop.
    Left(Reason),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Plan {
    /// The job joins the scheduler's line then. It is deferred if this is later than its
    /// `earliest`. Once it is in line, it is never deferred again.
    pub start: Time,
    /// A position in [`Site::levels`](super::Site::levels). The job's time limit becomes that
    /// level's [`limit`](super::Level::limit).
    pub level: usize,
}

/// A reservation of as many machines as the job takes, which other jobs cannot run into. The job
/// starts sooner if it finds machines, and goes ahead of jobs that have no reservation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Backstop {
    pub start: Time,
    pub end: Time,
}

/// Against the job's earliest start at the top level, if it were alone. A machine that the job
/// leaves free idles, or sleeps if the site has sleep.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Saving {
    pub energy: f64,
    /// `None` without prices.
    pub bill: Option<f64>,
    /// What the job takes at the top level: its bill, or without prices its energy.
    pub baseline: f64,
}

impl Saving {
    pub fn plus(self, other: Self) -> Self {
        Self {
            energy: self.energy + other.energy,
            bill: self.bill.zip(other.bill).map(|(a, b)| a + b),
            baseline: self.baseline + other.baseline,
        }
    }

    pub fn share(self) -> Option<f64> {
        (self.baseline > 0.0).then(|| self.bill.unwrap_or(self.energy) / self.baseline)
    }
}

/// Why a marked job is left to the scheduler.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reason {
    Dependent,
    Awaited,
    TooTight,
    BeyondPrices,
    NoRoom,
    NoBackstop,
    Late,
}

impl Reason {
    /// Whether the job loses its mark, so that no later pass takes it out of the line again.
    pub fn is_final(self) -> bool {
        matches!(self, Self::NoRoom | Self::NoBackstop | Self::Late)
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Dependent => "it depends on a job whose end is not known",
            Self::Awaited => "a job with a deadline depends on it",
            Self::TooTight => "it has no time to spare",
            Self::BeyondPrices => "it lies beyond the prices",
            Self::NoRoom => "no room was found for it in time",
            Self::NoBackstop => "no backstop could be reserved for it",
            Self::Late => "it can no longer keep to its plan",
        }
    }
}
