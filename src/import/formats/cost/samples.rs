//! The rows of a power file as measurements.

use std::collections::BTreeMap;

use super::columns::{Columns, Knob, Measure, Phase};
use super::gauge::Gauge;
use super::rows::SleepFigures;
use crate::import::error::ImportError;
use crate::import::text::Conventions;
use crate::import::text::row::{Row, has_digit};
use crate::import::text::table::Table;
use crate::import::text::value::{Notation, split_amount};
use crate::units::Dimension::{Energy, Frequency, Power, Share, Time};
use crate::units::{Unit, tidy};
use crate::words::counted;

/// One row of a machine at work.
pub struct Sample {
    pub setting: Option<f64>,
    pub label: Option<String>,
    pub measure: Option<f64>,
    pub power: f64,
    pub load: Option<f64>,
}

#[derive(Default)]
pub struct Samples {
    pub busy: Vec<Sample>,
    /// The draws of an idle machine.
    pub idle: Vec<f64>,
    pub sleep: SleepFigures,
    pub setting_unit: Option<Unit>,
    pub measure_unit: Option<Unit>,
    pub power_unit: Option<Unit>,
    /// What the header gives for the unit of power, known or not.
    pub power_bracket: Option<String>,
}

struct Reader<'a> {
    columns: &'a Columns<'a>,
    notation: Notation,
    setting: Option<Gauge<'a>>,
    measure: Option<Gauge<'a>>,
    draw: Gauge<'a>,
    duration: Option<Gauge<'a>>,
    phase_time: Option<Gauge<'a>>,
    idle: Option<Gauge<'a>>,
}

pub fn read(
    table: &Table,
    columns: &Columns,
    conventions: &Conventions,
    wants_sleep: bool,
    notes: &mut Vec<String>,
) -> Result<Samples, ImportError> {
    let mut reader = Reader::new(columns, Notation::new(conventions, table.delimiter));
    for row in table.rows() {
        let row = row?;
        let (gauges, notation) = reader.gauges();
        for gauge in gauges {
            gauge.observe(&row, notation);
        }
    }
    let mut samples = Samples {
        setting_unit: reader.setting.as_ref().and_then(Gauge::unit),
        measure_unit: reader.measure.as_ref().and_then(Gauge::unit),
        power_unit: reader.power_unit(),
        power_bracket: (reader.draw.other_unit.clone()).filter(|_| columns.duration.is_none()),
        ..Samples::default()
    };
    let mut skipped = BTreeMap::new();
    for row in table.rows().flatten() {
        match columns.reason_to_skip(&row, wants_sleep) {
            Some(reason) => *skipped.entry(reason).or_default() += 1,
            None => reader.add(&row, &mut samples)?,
        }
    }
    notes.extend(skipped.into_iter().map(|(reason, rows)| {
        format!(
            "skipped {} of the power file: {reason}",
            counted(rows, "row")
        )
    }));
    for gauge in reader.gauges().0.filter(|gauge| gauge.is_mixed()) {
        let unit = gauge.unit().map_or("", |unit| unit.symbol);
        notes.push(format!("converted {} to {unit}", gauge.column));
    }
    Ok(samples)
}

impl<'a> Reader<'a> {
    fn new(columns: &'a Columns, notation: Notation) -> Self {
        Self {
            columns,
            notation,
            setting: columns.setting.as_ref().map(|(knob, named)| match knob {
                Knob::Frequency => Gauge::new(named, &[Frequency, Share]),
                Knob::PowerLimit => Gauge::new(named, &[Power, Share]),
            }),
            measure: columns.measure.as_ref().map(|(kind, named)| match kind {
                Measure::Speed | Measure::Throughput => Gauge::new(named, &[Share]),
                Measure::RunTime | Measure::Time => Gauge::new(named, &[Time]),
            }),
            draw: match columns.duration {
                Some(_) => Gauge::new(&columns.draw, &[Energy]),
                None => Gauge::new(&columns.draw, &[Power, Share]),
            },
            duration: (columns.duration.as_ref()).map(|named| Gauge::new(named, &[Time])),
            phase_time: (columns.phase_time.as_ref()).map(|named| Gauge::new(named, &[Time])),
            idle: (columns.idle.as_ref()).map(|named| Gauge::new(named, &[Power, Share])),
        }
    }

    fn gauges(&mut self) -> (impl Iterator<Item = &mut Gauge<'a>>, &mut Notation) {
        let optional = [
            &mut self.setting,
            &mut self.measure,
            &mut self.duration,
            &mut self.phase_time,
            &mut self.idle,
        ];
        let gauges = optional.into_iter().flatten().chain([&mut self.draw]);
        (gauges, &mut self.notation)
    }

    fn add(&self, row: &Row, samples: &mut Samples) -> Result<(), ImportError> {
        let read = |gauge: &Gauge| gauge.read(row, &self.notation);
        let power = self.power(row)?;
        if let Some(phase) = self.columns.phase(row) {
            return self.add_phase(phase, row, power, &mut samples.sleep);
        }
        if let Some(idle) = self
            .idle
            .as_ref()
            .filter(|idle| has_digit(row.cell(idle.column).text))
        {
            samples.idle.push(match (idle.unit(), samples.power_unit) {
                (Some(own), Some(unit)) if own.dimension == unit.dimension => {
                    own.convert(read(idle)?, unit)
                }
                _ => read(idle)?,
            });
        }
        let load = (row.filled(self.columns.load))
            .and_then(|cell| self.notation.number(split_amount(cell.text).0).ok());
        if self.columns.is_idle(row) || load == Some(0.0) {
            samples.idle.push(power);
            return Ok(());
        }
        let setting = self.setting.as_ref().map(read).transpose()?;
        if setting == Some(0.0) && matches!(self.columns.setting, Some((Knob::Frequency, _))) {
            samples.idle.push(power);
            return Ok(());
        }
        let measure = match self.columns.measure.as_ref().zip(self.measure.as_ref()) {
            None => None,
            Some(((Measure::Time, _), gauge)) => read(gauge).ok(),
            Some(((kind, _), gauge)) => match read(gauge)? {
                0.0 if *kind == Measure::RunTime => {
                    return Err(row.cell(gauge.column).error("is no run time"));
                }
                0.0 => {
                    samples.idle.push(power);
                    return Ok(());
                }
                measure => Some(measure),
            },
        };
        samples.busy.push(Sample {
            setting,
            label: row
                .filled(self.columns.label)
                .map(|cell| cell.text.to_owned()),
            measure,
            power,
            load,
        });
        Ok(())
    }

    fn add_phase(
        &self,
        phase: Phase,
        row: &Row,
        power: f64,
        sleep: &mut SleepFigures,
    ) -> Result<(), ImportError> {
        let mut seconds = None;
        if let Some(gauge) = &self.phase_time
            && has_digit(row.cell(gauge.column).text)
        {
            let unit = gauge.unit().unwrap_or(Unit::SECOND);
            seconds = Some(unit.convert(gauge.read(row, &self.notation)?, Unit::SECOND));
        }
        let slot = match phase {
            Phase::Off => &mut sleep.off_power,
            Phase::Shutdown => {
                sleep.shutdown_time = seconds;
                &mut sleep.shutdown_power
            }
            Phase::Boot => {
                sleep.boot_time = seconds;
                &mut sleep.boot_power
            }
        };
        if slot.replace(power).is_some() {
            let cause = "an earlier row is about the same part of a sleep; keep one";
            return Err(ImportError::on_line(row.line, cause));
        }
        Ok(())
    }

    fn power_unit(&self) -> Option<Unit> {
        let unit = self.draw.unit();
        unit.map(|unit| {
            if unit.dimension == Energy {
                Unit::WATT
            } else {
                unit
            }
        })
    }

    fn power(&self, row: &Row) -> Result<f64, ImportError> {
        let draw = self.draw.read(row, &self.notation)?;
        let Some(duration) = &self.duration else {
            return Ok(draw);
        };
        let size = |gauge: &Gauge| gauge.unit().map_or(1.0, |unit| unit.size);
        match duration.read(row, &self.notation)? {
            0.0 => Err(row.cell(duration.column).error("is no run time")),
            time => Ok(tidy(draw * size(&self.draw) / (time * size(duration)))),
        }
    }
}
