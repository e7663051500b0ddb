//! How large a problem may be.

use super::Refusal;
use crate::{Limit, Options, Problem};

/// How large a problem may be. Each is checked before the memory it guards is spent.
#[derive(Debug, Clone, Copy, clap::Args)]
#[command(next_help_heading = "Size limits", about = None, long_about = None)]
pub(crate) struct Limits {
    /// Most jobs in a problem; also bounds its cost profiles
    #[arg(long, env = "SLACKWATT_MAX_JOBS", value_name = "N", default_value_t = DEFAULT.max_jobs)]
    pub max_jobs: usize,

    /// Most machines in a problem; 64 times as many in one solved without segments
    #[arg(long, env = "SLACKWATT_MAX_MACHINES", value_name = "N", default_value_t = DEFAULT.max_machines)]
    pub max_machines: usize,

    /// Most machines that the jobs may use, summed over the jobs, where segments are written
    #[arg(long, env = "SLACKWATT_MAX_TOTAL_PARALLELISM", value_name = "N", default_value_t = DEFAULT.max_total_parallelism)]
    pub max_total_parallelism: usize,

    /// Most outages; where segments are written, each counts once for every machine of its group
    #[arg(long, env = "SLACKWATT_MAX_OUTAGES", value_name = "N", default_value_t = DEFAULT.max_outages)]
    pub max_outages: usize,

    /// Most levels or terms in one cost function
    #[arg(long, env = "SLACKWATT_MAX_LEVELS", value_name = "N", default_value_t = DEFAULT.max_levels)]
    pub max_levels: usize,

    /// Longest id, profile name, label or unit, in bytes of UTF-8
    #[arg(long, env = "SLACKWATT_MAX_ID_BYTES", value_name = "N", default_value_t = DEFAULT.max_id_bytes)]
    pub max_id_bytes: usize,

    /// Most arcs in one network of the network engine
    #[arg(long, env = "SLACKWATT_MAX_NETWORK_ARCS", value_name = "N", default_value_t = DEFAULT.max_network_arcs)]
    pub max_network_arcs: usize,

    /// Most segments in a schedule, whether solved or verified
    #[arg(long, env = "SLACKWATT_MAX_SEGMENTS", value_name = "N", default_value_t = DEFAULT.max_segments)]
    pub max_segments: usize,

    /// Most steps of the energy prices; also bounds the power caps
    #[arg(long, env = "SLACKWATT_MAX_PRICE_STEPS", value_name = "N", default_value_t = DEFAULT.max_price_steps)]
    pub max_price_steps: usize,

    /// Most pairs of a job and a price step within its window
    #[arg(long, env = "SLACKWATT_MAX_PRICE_PAIRS", value_name = "N", default_value_t = DEFAULT.max_price_pairs)]
    pub max_price_pairs: usize,
}

const DEFAULT: Limits = Limits {
    max_jobs: 2_000_000,
    max_machines: 250_000,
    max_total_parallelism: 10_000_000,
    max_outages: 2_000_000,
    max_levels: 1_000,
    max_id_bytes: 1_024,
    max_network_arcs: Options::DEFAULT_MAX_NETWORK_ARCS,
    max_segments: Options::DEFAULT_MAX_SEGMENTS,
    // Nineteen years of five-minute prices.
    max_price_steps: 2_000_000,
    max_price_pairs: Options::DEFAULT_MAX_PRICE_PAIRS,
};

const ID_BYTES_PER_MACHINE: usize = 64;
/// A machine that no answer names costs a few bytes. By default this admits 16 million, which is
/// more than the cores of today's largest computers.
pub(super) const UNNAMED_PER_MACHINE: usize = 64;

impl Default for Limits {
    fn default() -> Self {
        DEFAULT
    }
}

/// Something that a limit counts.
#[derive(Debug, Clone, Copy)]
pub(super) enum Size {
    Jobs,
    Profiles,
    Machines,
    /// Of all machines together, since a `count` repeats its group's id in the answer.
    MachineIdBytes,
    TotalParallelism,
    /// The ids that all jobs together list, of machines and of earlier jobs.
    Mentions,
    Outages,
    OutagesByMachine,
    Levels,
    IdBytes,
    NetworkArcs,
    Segments,
    PriceSteps,
    PowerCaps,
    PricePairs,
}

impl From<Limit> for Size {
    fn from(limit: Limit) -> Self {
        match limit {
            Limit::NetworkArcs => Self::NetworkArcs,
            Limit::Segments => Self::Segments,
            Limit::PricePairs => Self::PricePairs,
        }
    }
}

impl Size {
    /// The refusal of a request with more than `allowed` of this.
    #[cold]
    pub(super) fn exceeds(self, allowed: usize) -> Refusal {
        let (counted, setting) = match self {
            Self::Jobs => ("jobs", "max-jobs"),
            Self::Profiles => ("cost profiles", "max-jobs"),
            Self::Machines => ("machines", "max-machines"),
            Self::MachineIdBytes => ("bytes in all machine ids together", "max-machines"),
            Self::TotalParallelism => ("in summed max_parallelism", "max-total-parallelism"),
            Self::Mentions => (
                "ids in the jobs' lists of machines and of earlier jobs",
                "max-total-parallelism",
            ),
            Self::Outages => ("outages", "max-outages"),
            Self::OutagesByMachine => ("outages, counted for each machine", "max-outages"),
            Self::Levels => ("levels or terms in one cost function", "max-levels"),
            Self::IdBytes => ("bytes in one id, name or label", "max-id-bytes"),
            Self::NetworkArcs => ("network arcs", "max-network-arcs"),
            Self::Segments => ("segments", "max-segments"),
            Self::PriceSteps => ("steps of energy prices", "max-price-steps"),
            Self::PowerCaps => ("power caps", "max-price-steps"),
            Self::PricePairs => (
                "pairs of a job and a price step in its window",
                "max-price-pairs",
            ),
        };
        Refusal::too_large(counted, allowed, setting)
    }
}

impl Limits {
    /// For a user's own files, where nothing but memory bounds them.
    pub(crate) const NONE: Self = Self {
        max_jobs: usize::MAX,
        max_machines: usize::MAX,
        max_levels: usize::MAX,
        max_id_bytes: usize::MAX,
        ..DEFAULT
    };

    #[inline]
    pub(super) fn check(&self, size: Size, amount: usize) -> Result<(), Refusal> {
        let allowed = match size {
            Size::Jobs | Size::Profiles => self.max_jobs,
            Size::Machines => self.max_machines,
            Size::MachineIdBytes => self.max_machines.saturating_mul(ID_BYTES_PER_MACHINE),
            Size::TotalParallelism | Size::Mentions => self.max_total_parallelism,
            Size::Outages | Size::OutagesByMachine => self.max_outages,
            Size::Levels => self.max_levels,
            Size::IdBytes => self.max_id_bytes,
            Size::NetworkArcs => self.max_network_arcs,
            Size::Segments => self.max_segments,
            Size::PriceSteps | Size::PowerCaps => self.max_price_steps,
            Size::PricePairs => self.max_price_pairs,
        };
        if amount > allowed {
            return Err(size.exceeds(allowed));
        }
        Ok(())
    }

    /// `options` with the limits that only show while solving.
    pub(crate) fn bound(&self, options: Options) -> Options {
        options
            .with_max_network_arcs(self.max_network_arcs)
            .with_max_segments(self.max_segments)
            .with_max_price_pairs(self.max_price_pairs)
    }

    /// For a problem that was built and not read, and whose answer names no machines.
    pub(crate) fn check_problem(&self, problem: &Problem) -> Result<(), Refusal> {
        self.check(Size::Jobs, problem.jobs.len())?;
        self.check_unnamed_machines(problem.machine_count())?;
        let outages = problem.machines.iter().map(|group| group.outages.len());
        self.check(Size::Outages, outages.sum())?;
        for cost in &problem.costs {
            self.check(Size::Levels, cost.usable_levels().len())?;
        }
        self.check(
            Size::PriceSteps,
            problem.energy_prices.as_ref().map_or(0, Vec::len),
        )
    }

    /// The limit on machines that holds even where none is named.
    pub(super) fn check_unnamed_machines(&self, machines: usize) -> Result<(), Refusal> {
        if machines <= self.max_machines.saturating_mul(UNNAMED_PER_MACHINE) {
            return Ok(());
        }
        let mut refusal = Size::Machines.exceeds(self.max_machines);
        refusal.detail +=
            &format!(" Without segments, {UNNAMED_PER_MACHINE} times as many are allowed.");
        Err(refusal)
    }

    /// As [`Self::check`], for a known `total` that only the writing of segments is held to.
    pub(super) fn check_for_segments(&self, size: Size, total: usize) -> Result<(), Refusal> {
        self.check(size, total).map_err(|mut refusal| {
            refusal.detail += &format!(
                " It needs {total}, but only to write segments: leave them out with \
                 `include_segments: false` or --no-segments."
            );
            if let Some(limit) = &mut refusal.limit {
                limit.needed = Some(total);
            }
            refusal
        })
    }
}
