//! The top level of a problem.

use std::time::Duration;

use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;

use jiter::Jiter;
use memchr::memmem;

use super::draft::Draft;
use super::object::Fields;
use super::reader::{Read, Reader};
use crate::units::Units;
use crate::wire::pointers::At;
use crate::wire::schema::{Engine, OnInfeasible, SolverChoice};

impl Reader<'_> {
    pub(super) fn problem(&mut self, at: &At) -> Read<Draft> {
        let mut draft = Draft::default();
        let (problem, options) = (&mut draft.problem, &mut draft.options);
        let fields = Fields {
            required: &["machines", "jobs"],
            optional: &[
                "cost",
                "cost_profiles",
                "idle_power",
                "solver",
                "engine",
                "on_infeasible",
                "one_speed_per_job",
                "include_segments",
                "time_limit_ms",
                "units",
                "energy_prices",
                "preemption",
                "power_caps",
                "effort",
                "now",
                "min_gain",
                "sleep",
            ],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "machines" => draft.machines = reader.machines(at)?,
                "jobs" => draft.jobs = reader.jobs(at)?,
                "cost" => draft.cost = Some(reader.cost(at)?),
                "cost_profiles" => draft.profiles = reader.cost_profiles(at)?,
                "idle_power" => draft.idle_power = Some(reader.number(at)?),
                "solver" => options.solver = reader.choice(at)?.and_then(SolverChoice::into),
                "engine" => {
                    options.engine = reader.choice(at)?.map(Engine::into).unwrap_or_default()
                }
                "on_infeasible" => {
                    let choice = reader.choice(at)?;
                    options.on_infeasible = choice.map(OnInfeasible::into).unwrap_or_default();
                }
                "one_speed_per_job" => options.one_speed_per_job = reader.flag(at)?,
                "include_segments" => options.segments = reader.flag(at)?,
                "time_limit_ms" => draft.time_limit = reader.time_limit(at)?,
                "units" => draft.units = reader.units(at)?,
                "energy_prices" => problem.energy_prices = Some(reader.energy_prices(at)?),
                "preemption" => options.preemption = reader.flag(at)?,
                "power_caps" => problem.power_caps = reader.power_caps(at)?,
                "effort" => options.effort = reader.number(at)?,
                "now" => problem.now = Some(reader.time(at)?),
                "min_gain" => options.min_gain = reader.number(at)?,
                "sleep" => problem.sleep = Some(reader.sleep(at)?),
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        Ok(draft)
    }

    fn units(&mut self, at: &At) -> Read<Units> {
        let mut units = Units::default();
        let fields = Fields {
            required: &[],
            optional: &["time", "power", "price", "time_zone"],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "time" => units.time = reader.text(at)?,
                "power" => units.power = reader.text(at)?,
                "price" => units.price = reader.text(at)?,
                "time_zone" => units.time_zone = reader.time_zone(at)?,
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        Ok(units)
    }

    fn time_zone(&mut self, at: &At) -> Read<Option<TimeZone>> {
        let name = self.text(at)?;
        let zone = name.map(|name| DateTimeParser::new().parse_time_zone(name));
        if let Some(Err(_)) = zone {
            self.fault(
                at,
                "must be a zone such as \"Europe/Berlin\" or an offset such as \"+01:00\"",
            )?;
        }
        Ok(zone.and_then(Result::ok))
    }

    /// Takes effect at once, so that it also bounds the rest of the reading.
    fn time_limit(&mut self, at: &At) -> Read<Option<Duration>> {
        let faults = self.errors.len();
        let limit = Duration::from_millis(self.count(at)? as u64);
        if self.errors.len() > faults {
            return Ok(None);
        }
        if let Some(deadline) = self.started.and_then(|started| started.checked_add(limit)) {
            self.stop = self.stop.clone().with_deadline(deadline);
        }
        Ok(Some(limit))
    }
}

/// Finds `time_limit_ms` without reading the document, for a request that has to queue first.
/// In a valid request no other key of that name is followed by a number.
pub(crate) fn peek_time_limit(json: &[u8]) -> Option<Duration> {
    const KEY: &[u8] = b"\"time_limit_ms\"";
    memmem::find_iter(json, KEY).find_map(|start| {
        let value = json[start + KEY.len()..]
            .trim_ascii_start()
            .strip_prefix(b":")?;
        let millis = Jiter::new(value).next_float().ok()?;
        (millis >= 1.0).then(|| Duration::from_millis(millis as u64))
    })
}
