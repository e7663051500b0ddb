//! What the reading of a series goes by, apart from its file.

use jiff::tz::TimeZone;

use super::flags::PriceFlags;
use crate::import::text::conventions::Conventions;

pub struct Context<'a> {
    pub flags: &'a PriceFlags,
    pub conventions: &'a Conventions,
    /// The zone that the log of jobs states.
    pub logged_zone: Option<&'a TimeZone>,
}

impl Context<'_> {
    /// The zone of the dates in messages.
    pub fn shown_in(&self) -> TimeZone {
        let zone = self.conventions.time_zone.as_ref().or(self.logged_zone);
        zone.map_or(TimeZone::UTC, Clone::clone)
    }
}
