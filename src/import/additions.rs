//! The flags whose fields depend on the rest of the problem: prices, a power cap, a frequency
//! sensitivity and units.

use clap::Args;

use super::error::ImportError;
use super::formats::cost::Sensitivity;
use super::formats::prices::{PriceFlags, Series};
use super::imported::Imported;
use super::per::Per;
use super::power_cap::PowerCap;
use super::settings::positive;
use super::sources::Source;
use super::typical_server;
use crate::wire::Draft;

pub(super) const BATCH_HEADING: &str = "Plans that a batch system can run";
const UNITS_HEADING: &str = "Units";
/// Where jobs may end late, a cap must hold even if they run this many times slower than they could.
const SLOWEST_PACE: f64 = 1000.0;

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

    /// For a log without --cost: what one machine draws at top speed
    /// [default with --prices or --power-cap: 16 a processor, 191 a node, 300 a GPU]
    #[arg(long, value_name = "WATTS", value_parser = positive, conflicts_with_all = ["cost", "power_unit"])]
    #[arg(help_heading = UNITS_HEADING, hide_short_help = true)]
    machine_watts: Option<f64>,
}

impl Additions {
    /// Sets the units that the flags name.
    pub(super) fn name_units(&self, imported: &mut Imported, notes: &mut Vec<String>) {
        use Source::Flag;
        if let Some(unit) = &self.time_unit {
            imported
                .replace("/units/time", Flag("--time-unit"))
                .units
                .time = Some(unit.clone());
        }
        if let Some(unit) = &self.power_unit {
            imported
                .replace("/units/power", Flag("--power-unit"))
                .units
                .power = Some(unit.clone());
            if unit.trim() == "mw" {
                let note = "--power-unit: mw is taken for milliwatts; write MW for megawatts";
                notes.push(note.to_owned());
            }
        }
        if let Some(unit) = &self.price_unit {
            imported
                .replace("/units/price", Flag("--price-unit"))
                .units
                .price = Some(unit.clone());
        }
    }

    /// The full power of the typical server, if power must be in watts.
    pub(super) fn typical_watts(&self, per: Per) -> Option<f64> {
        let needs_watts = self.prices.prices.is_some() || self.power_cap.is_some();
        self.machine_watts
            .or(needs_watts.then_some(typical_server::watts(per)))
    }

    /// Refuses a flag that the file of jobs contradicts, or leaves without effect.
    pub(super) fn check(&self, is_log: bool, assumed_power: bool) -> Result<(), ImportError> {
        let cause = if self.machine_watts.is_some() && !is_log {
            "--machine-watts is for logs; give this file's power with --cost"
        } else if self.power_unit.is_some() && assumed_power {
            "--power-unit is that of your own --cost; for the typical server give --machine-watts"
        } else if self.time_unit.as_ref().is_some_and(|unit| unit != "s") && is_log {
            "--time-unit is not for logs, whose times are seconds"
        } else {
            return Ok(());
        };
        Err(ImportError::new(cause))
    }

    /// Fills in the units that prices and a cap need. Flags outrank files, and files what is assumed.
    pub(super) fn settle_units(
        &self,
        draft: &mut Draft,
        series: Option<&Series>,
        notes: &mut Vec<String>,
    ) -> Result<(), ImportError> {
        let units = &mut draft.units;
        if let Some(series) = series {
            if self.price_unit.is_none() && series.unit.is_some() {
                units.price = series.unit.clone();
            } else if units.price.is_none() {
                units.price = series.usual_unit.map(str::to_owned);
                notes.push(match series.usual_unit {
                    Some(usual) => format!("the prices name no unit, so are taken to be in {usual} (--price-unit)"),
                    None => "the prices name no unit, so the bill has none; give one such as --price-unit EUR/MWh".to_owned(),
                });
            }
            if series.is_dated() {
                let unit = units.time.get_or_insert_with(|| "s".to_owned()).clone();
                if units.seconds() != Some(1.0) {
                    return Err(ImportError::new(format!(
                        "the prices have dates, so the jobs' times must be Unix seconds, not {unit:?}"
                    )));
                }
            }
        }
        let wants_watts = series.is_some() && units.price.is_some()
            || self.power_cap.is_some_and(PowerCap::is_in_watts);
        if units.power.is_none() && wants_watts {
            let note = if draft.cost.is_some() || !draft.profiles.is_empty() {
                units.power = Some("W".to_owned());
                "power is taken to be in watts (--power-unit)"
            } else {
                "power has no unit; give a curve in watts with --cost, or name the unit with --power-unit"
            };
            notes.push(note.to_owned());
        }
        Ok(())
    }

    /// Sets the prices of `series` for the jobs' time.
    pub(super) fn add_prices(
        &self,
        imported: &mut Imported,
        source: Source,
        series: &Series,
        notes: &mut Vec<String>,
    ) -> Result<(), ImportError> {
        let Some((start, mut end)) = imported.draft.horizon() else {
            return Ok(());
        };
        let (first, last) = series.extent();
        // Prices past the last deadline are welcome, but not needed. A plan from `now` takes the
        // mean for any that are missing at its end.
        let wanted = end + imported.draft.overrun();
        let may_end_early = imported.draft.problem.now.is_some() && !self.prices.replay_prices;
        if end < last || may_end_early && start < last {
            end = wanted.min(last);
        }
        let steps = series.cover((start, end), &self.prices, notes)?;
        imported.basis.replayed_prices = start < first || last < end;
        imported
            .replace("/energy_prices", source)
            .problem
            .energy_prices = Some(steps);
        Ok(())
    }

    /// Sets the cap for all the time in which a job may run.
    pub(super) fn add_power_cap(
        &self,
        imported: &mut Imported,
        notes: &mut Vec<String>,
    ) -> Result<(), ImportError> {
        let draft = &imported.draft;
        let Some((cap, (start, end))) = self.power_cap.zip(draft.horizon()) else {
            return Ok(());
        };
        let end = end + SLOWEST_PACE * draft.overrun();
        let cap = (start, end, cap.power(draft, notes)?).into();
        imported
            .replace("/power_caps", Source::Flag("--power-cap"))
            .problem
            .power_caps = vec![cap];
        Ok(())
    }
}
