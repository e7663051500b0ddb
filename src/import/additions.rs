//! The flags whose fields depend on the rest of the problem: prices, a power cap, a frequency
//! sensitivity and units.

use clap::Args;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::error::ImportError;
use super::formats::prices::{PriceFlags, Series};
use super::power_cap::PowerCap;
use super::sensitivity::Sensitivity;
use super::settings::positive;
use super::text::Document;
use super::typical_server;
use crate::units::Units;

pub(super) const BATCH_HEADING: &str = "Plans that a batch system can run";
const UNITS_HEADING: &str = "Units";

#[derive(Debug, Default, Args)]
#[command(about = None, long_about = None)]
pub(crate) struct Additions {
    /// How much of a job's run time follows the clock, from 0 to 1 [default: 1]
    ///
    /// At half the top frequency a job takes 1 + this times as long: about 0.2 for codes that wait
    /// for memory, 0.9 for those that compute. A job list may have a column of this name.
    #[arg(long, value_name = "BETA", allow_negative_numbers = true)]
    pub frequency_sensitivity: Option<Sensitivity>,

    /// Keep the total draw at or below this, such as 250kW or 80% (of all machines at top speed)
    #[arg(long, value_name = "POWER", help_heading = BATCH_HEADING)]
    pub power_cap: Option<PowerCap>,

    #[command(flatten)]
    pub prices: PriceFlags,

    /// The unit of prices, such as EUR/MWh, p/kWh or gCO2/kWh [default: what the file names]
    #[arg(long, value_name = "UNIT", help_heading = UNITS_HEADING, hide_short_help = true)]
    price_unit: Option<String>,

    /// The unit of power in the cost and of --idle-power, such as W or kW
    #[arg(long, value_name = "UNIT", help_heading = UNITS_HEADING, hide_short_help = true)]
    power_unit: Option<String>,

    /// The unit of times that are plain numbers, such as s or h
    #[arg(long, value_name = "UNIT", help_heading = UNITS_HEADING, hide_short_help = true)]
    time_unit: Option<String>,

    /// For a log without --cost: what one processor draws at top speed
    /// [default with --prices or --power-cap: 16]
    #[arg(long, value_name = "WATTS", value_parser = positive, conflicts_with_all = ["cost", "power_unit"])]
    #[arg(help_heading = UNITS_HEADING, hide_short_help = true)]
    machine_watts: Option<f64>,
}

/// The field `units`.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct UnitNames {
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    power: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    price: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_zone: Option<String>,
}

impl Additions {
    pub(super) fn is_empty(&self) -> bool {
        !self.needs_watts() && self.price_unit.is_none()
    }

    /// Sets the units that the jobs are read by.
    pub(super) fn name_units(&self, fields: &mut Document) -> Result<(), ImportError> {
        let units = [("time", &self.time_unit), ("power", &self.power_unit)];
        let mut given = units
            .into_iter()
            .filter_map(|(name, unit)| Some((name, unit.as_ref()?)));
        given.try_for_each(|(name, unit)| fields.set_within("units", name, unit))
    }

    /// The full power of the typical server, if power must be in watts.
    pub(super) fn typical_watts(&self) -> Option<f64> {
        self.machine_watts
            .or(self.needs_watts().then_some(typical_server::WATTS))
    }

    /// Refuses a flag that the file of jobs contradicts, or leaves without effect.
    pub(super) fn check(&self, is_log: bool, assumed_power: bool) -> Result<(), ImportError> {
        Err(ImportError::new(
            if self.machine_watts.is_some() && !is_log {
                "--machine-watts is for logs; give this file's power with --cost"
            } else if self.power_unit.is_some() && assumed_power {
                "--power-unit is that of your own --cost; for the typical server give --machine-watts"
            } else if self.time_unit.as_ref().is_some_and(|unit| unit != "s") && is_log {
                "--time-unit is not for logs, whose times are seconds"
            } else {
                return Ok(());
            },
        ))
    }

    fn needs_watts(&self) -> bool {
        self.prices.prices.is_some() || self.power_cap.is_some()
    }

    /// Sets the fields in `problem`. One whose `units` or jobs are malformed is left as it is,
    /// so that it is refused in the words of the service.
    pub(super) fn add_to(
        &self,
        problem: &mut Document,
        series: Option<&Series>,
        notes: &mut Vec<String>,
    ) -> Result<(), ImportError> {
        let given = serde_json::from_str::<Option<_>>(problem.get("units").unwrap_or("null"));
        let windows = serde_json::from_str::<Vec<Window>>(problem.get("jobs").unwrap_or_default());
        let (Ok(given), Ok(windows)) = (given, windows) else {
            return Ok(());
        };
        let mut given: UnitNames = given.unwrap_or_default();
        let time_zone = given.time_zone.take();
        let units = self.units(given, problem, series, notes)?;
        let windows = windows.iter().map(|job| (job.release, job.deadline));
        let horizon = windows.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        if let Some((start, end)) = horizon.filter(|(start, end)| start < end) {
            if let Some(series) = series {
                let steps = series.cover((start, end), &self.prices, notes)?.into_iter();
                let steps = steps.map(|step| PriceStep {
                    start: step.start,
                    end: step.end,
                    price: step.value,
                });
                problem.set_list("energy_prices", &steps.collect::<Vec<_>>())?;
            }
            if let Some(cap) = self.power_cap {
                let power = cap.power(problem, &units, notes)?;
                problem.set(
                    "power_caps",
                    &json!([{"start": start, "end": end, "power": power}]),
                )?;
            }
        }
        let Units {
            time, power, price, ..
        } = units;
        problem.set(
            "units",
            &UnitNames {
                time,
                power,
                price,
                time_zone,
            },
        )
    }

    /// Flags outrank files, and files what is assumed.
    fn units(
        &self,
        given: UnitNames,
        problem: &Document,
        series: Option<&Series>,
        notes: &mut Vec<String>,
    ) -> Result<Units, ImportError> {
        let mut units = Units {
            time: given.time,
            power: given.power,
            price: (self.price_unit.clone())
                .or(series.and_then(|series| series.unit.clone()))
                .or(given.price),
            time_zone: None,
        };
        if let Some(series) = series.filter(|_| units.price.is_none()) {
            units.price = series.usual_unit.map(str::to_owned);
            notes.push(match series.usual_unit {
                Some(usual) => format!("the prices name no unit, so are taken to be in {usual} (--price-unit)"),
                None => "the prices name no unit, so the bill has none; give one such as --price-unit EUR/MWh".to_owned(),
            });
        }
        if series.is_some_and(Series::is_dated) {
            let unit = units.time.get_or_insert_with(|| "s".to_owned()).clone();
            if units.seconds() != Some(1.0) {
                let message = format!(
                    "the prices have dates, so the jobs' times must be Unix seconds, not {unit:?}"
                );
                return Err(ImportError::new(message));
            }
        }
        let has_own_curve = problem
            .get("cost")
            .or(problem.get("cost_profiles"))
            .is_some();
        let wants_watts = series.is_some() && units.price.is_some()
            || self.power_cap.is_some_and(PowerCap::is_in_watts);
        if units.power.is_none() && wants_watts {
            notes.push(if has_own_curve {
                units.power = Some("W".to_owned());
                "power is taken to be in watts (--power-unit)".to_owned()
            } else {
                "power has no unit; give a curve in watts with --cost, or name the unit with --power-unit".to_owned()
            });
        }
        Ok(units)
    }
}

#[derive(Deserialize)]
struct Window {
    release: f64,
    deadline: f64,
}

#[derive(Serialize)]
struct PriceStep {
    start: f64,
    end: f64,
    price: f64,
}
