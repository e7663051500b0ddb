//! A table of measurements, as a cost function, an idle power, a unit and figures on sleep.

use super::columns::{Columns, Knob, Measure};
use super::levels::{Level, Setting};
use super::rows::SleepFigures;
use super::samples::{self, Samples};
use super::speeds::{self, Speeds};
use super::states::{self, State};
use crate::import::error::ImportError;
use crate::import::settings::Settings;
use crate::import::text::table::Table;
use crate::units::{Unit, Units, tidy};
use crate::wire::{Fragment, LabelledCost};
use crate::words::figure;

pub struct PowerFile {
    pub cost: Fragment<LabelledCost>,
    /// Those of the cost, with their settings. A file in JSON has none.
    pub levels: Vec<Level>,
    pub speeds: Speeds,
    pub power_unit: Option<String>,
    pub idle_power: Option<f64>,
    pub sleep: SleepFigures,
}

impl PowerFile {
    pub(super) fn of_cost(cost: Fragment<LabelledCost>) -> Self {
        Self {
            cost,
            levels: Vec::new(),
            speeds: Speeds::OfTheClock,
            power_unit: None,
            idle_power: None,
            sleep: SleepFigures::default(),
        }
    }
}

pub fn read(
    table: &Table,
    settings: &Settings,
    wants_sleep: bool,
    notes: &mut Vec<String>,
) -> Result<PowerFile, ImportError> {
    let mut columns = Columns::of(table)?;
    let mut samples = samples::read(table, &columns, &settings.conventions, wants_sleep, notes)?;
    if samples.busy.is_empty() {
        return Err(ImportError::new(
            "the file holds no measurement of a machine at work",
        ));
    }
    settle_speeds(table, &mut columns, &mut samples, notes)?;
    let states = states::of(std::mem::take(&mut samples.busy), notes);
    columns.describe(table, notes);

    let speeds = speeds(&states, &columns, &samples, settings.nominal_speed, notes);
    let in_unit = |power| as_share(power, samples.power_unit);
    let levels = states.into_iter().zip(speeds).map(|(state, speed)| Level {
        speed,
        power: in_unit(state.power),
        setting: setting(&state, &columns, &samples),
        label: label(state, &columns, &samples),
    });
    let levels: Vec<Level> = levels.collect();
    let idle = states::mean(samples.idle.iter().copied());
    let numbers = levels.iter().flat_map(|level| [level.speed, level.power]);
    if !numbers.chain(idle).all(f64::is_finite) {
        return Err(ImportError::new("the measurements are too large"));
    }
    Ok(PowerFile {
        cost: Level::table(&levels).into(),
        levels,
        speeds: match columns.measure {
            Some(_) => Speeds::Measured,
            None => Speeds::OfTheClock,
        },
        power_unit: match samples.power_unit {
            Some(Unit::PERCENT) => Some(Units::FULL_MACHINE.to_owned()),
            Some(unit) => Some(unit.symbol.to_owned()),
            None => samples.power_bracket,
        },
        idle_power: idle.map(in_unit),
        sleep: SleepFigures {
            off_power: samples.sleep.off_power.map(in_unit),
            shutdown_power: samples.sleep.shutdown_power.map(in_unit),
            boot_power: samples.sleep.boot_power.map(in_unit),
            ..samples.sleep
        },
    })
}

/// Sets aside a measure that only seems to be one, and refuses a file that then has no speeds.
fn settle_speeds(
    table: &Table,
    columns: &mut Columns,
    samples: &mut Samples,
    notes: &mut Vec<String>,
) -> Result<(), ImportError> {
    let is_by_load = columns.setting.is_none() && columns.label.is_none() && columns.load.is_some();
    let is_timed = |kind| kind != Measure::Time || speeds::are_run_times(&samples.busy);
    let set_aside = columns
        .measure
        .take_if(|(kind, _)| is_by_load || !is_timed(*kind));
    if let Some((_, named)) = set_aside {
        for sample in &mut samples.busy {
            sample.measure = None;
        }
        if !is_by_load && samples.busy.len() > 1 {
            let column = named.column;
            notes.push(format!(
                "{column} does not look like a run time; if it is, name it \"run time\""
            ));
        }
    }
    match (&columns.setting, &columns.measure, columns.load) {
        (Some((Knob::Frequency, _)), ..) | (_, Some(_), _) => {}
        (None, None, Some(load)) if is_by_load => notes.push(format!(
            "{load} is how busy the machine is, not how fast it runs, so jobs get one speed, at \
             full load, and none can slow down; measure the power at several frequencies"
        )),
        _ => return Err(table.missing("frequency, speed, run time or throughput", "")),
    }
    Ok(())
}

fn speeds(
    states: &[State],
    columns: &Columns,
    samples: &Samples,
    nominal_speed: Option<f64>,
    notes: &mut Vec<String>,
) -> Vec<f64> {
    let clock = |state: &State| (state.setting).map_or(1.0, |f| as_share(f, samples.setting_unit));
    let is_clocked = matches!(columns.setting, Some((Knob::Frequency, _)));
    if is_clocked && samples.setting_unit == Some(Unit::PERCENT) {
        notes.push("speed is a share: 100% is speed 1".to_owned());
    }
    let Some((kind, named)) = &columns.measure else {
        return states.iter().map(clock).collect();
    };
    // The frequency that jobs are known at stays their speed, so their work needs no change.
    let nominal = states
        .iter()
        .position(|state| Some(clock(state)) == nominal_speed);
    let known = nominal.unwrap_or(states.len() - 1);
    let anchor = (is_clocked && *kind != Measure::Speed).then(|| (known, clock(&states[known])));
    let mut speeds = speeds::measured(states, *kind, anchor);
    if anchor.is_none() {
        for speed in &mut speeds {
            *speed = as_share(*speed, samples.measure_unit);
        }
    }
    let [slowest, fastest] =
        [f64::min, f64::max].map(|end| speeds.iter().copied().fold(speeds[0], end));
    let (column, from, to) = (named.column, figure(slowest), figure(fastest));
    notes.push(format!(
        "speeds, from {from} to {to}, follow the measured {column}"
    ));
    if states[known].setting.is_some() && nominal.is_none() && speeds[known] < fastest {
        notes.push(format!(
            "the highest setting is not the fastest; if jobs ran at it, give --nominal-speed {}",
            speeds[known]
        ));
    }
    speeds
}

fn label(state: State, columns: &Columns, samples: &Samples) -> Option<String> {
    if state.label.is_some() {
        return state.label;
    }
    let (setting, (knob, _)) = state.setting.zip(columns.setting.as_ref())?;
    Some(match (knob, samples.setting_unit) {
        (Knob::Frequency, Some(unit)) => unit.spell(setting),
        (Knob::Frequency, None) => setting.to_string(),
        (Knob::PowerLimit, Some(unit)) => format!("{} limit", unit.spell(setting)),
        (Knob::PowerLimit, None) => format!("limit {setting}"),
    })
}

fn setting(state: &State, columns: &Columns, samples: &Samples) -> Option<Setting> {
    match (&columns.setting, state.setting) {
        (Some((Knob::Frequency, _)), Some(clock)) => {
            Some(Setting::clock(clock, samples.setting_unit))
        }
        (Some((Knob::PowerLimit, _)), Some(limit)) => Some(Setting::PowerLimit(limit)),
        _ => Setting::in_label(state.label.as_ref()?),
    }
}

fn as_share(amount: f64, unit: Option<Unit>) -> f64 {
    match unit {
        Some(Unit::PERCENT) => tidy(amount / 100.0),
        _ => amount,
    }
}
