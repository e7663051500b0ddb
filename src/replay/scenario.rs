//! The jobs, the cluster and the choices that all rows of a replay have in common.

use jiff::tz::TimeZone;

use super::idle::Suspension;
use super::meter::Meter;
use super::workload::ReplayedJob;
use crate::policy::{Settings, Site, Time};

pub(crate) struct Scenario {
    /// In the order of submission. There is at least one, and none is wider than the cluster.
    pub jobs: Vec<ReplayedJob>,
    pub machines: usize,
    /// With all prices, also those that are not yet published when a job is planned.
    pub site: Site,
    pub meter: Meter,
    pub suspension: Option<Suspension>,
    /// Whether the baseline's machines sleep too.
    pub already_sleeps: bool,
    /// The next day's prices appear at this time of day, in this zone.
    pub prices_appear: (jiff::civil::Time, TimeZone),
    /// Whether owners give their delay as a deadline, at which the scheduler removes a job.
    pub has_deadlines: bool,
    /// Whether a manager that follows the service takes the scheduler's place.
    pub follows_the_service: bool,
    /// The time between two passes of the policy.
    pub every: Time,
    pub settings: Settings,
}

impl Scenario {
    pub fn first_submit(&self) -> Time {
        self.jobs.first().map_or(0, |job| job.submit)
    }

    pub fn last_submit(&self) -> Time {
        self.jobs.last().map_or(0, |job| job.submit)
    }
}
