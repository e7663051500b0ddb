//! A schedule as a table for spreadsheets.
//!
//! The answer's own numbers come first. Columns that only some plans have follow them, and last
//! come dates, kilowatt-hours and money where the units allow.

use std::io::{self, Write};

use super::{Names, sleeps};
use crate::schedule::Rest;
use crate::tariff::Tariff;
use crate::units::{Scale, Units};
use crate::verify::Speeds;
use crate::words::date_in;
use crate::{Problem, Schedule, Segment};

const ISO_8601: &str = "%Y-%m-%dT%H:%M:%S%:z";

/// `problem` is the one that `schedule` solves.
pub(crate) struct Csv<'a, N> {
    pub problem: &'a Problem,
    pub schedule: &'a Schedule,
    pub names: &'a N,
    /// Whether the request lets jobs end late. The column is then there even if none does.
    pub has_lateness: bool,
}

/// What one machine does for a stretch of time: a segment, or a sleep.
struct Stretch {
    start: f64,
    end: f64,
    /// The job and its speed; `None` for a sleep.
    run: Option<(usize, f64)>,
    energy: Option<f64>,
    bill: Option<f64>,
}

impl<N: Names> Csv<'_, N> {
    /// A row for each segment and each sleep, machine by machine in time order.
    pub fn segments(&self, output: impl Write) -> io::Result<()> {
        let (problem, names) = (self.problem, self.names);
        let tariff = Tariff::of(problem);
        let readable = Readable::of(problem, names.units());
        let mut table = Table::new(output);
        table.texts(["machine", "job", "start", "end", "speed"])?;
        if tariff.is_some() {
            table.texts(["price", "bill"])?;
        }
        table.texts(names.has_labels().then_some("label"))?;
        table.texts(problem.sleep.map(|_| "state"))?;
        table.texts(self.has_lateness.then_some("lateness"))?;
        readable.header(&mut table, "end")?;

        let speeds: Vec<Speeds> = problem.costs.iter().map(Speeds::of).collect();
        let mut lateness = vec![None; problem.jobs.len()];
        for plan in &self.schedule.jobs {
            lateness[plan.job] = Some(plan.lateness.unwrap_or(0.0));
        }
        let mut sleeps = sleeps::by_machine(problem, self.schedule);
        for (machine, segments) in self.schedule.machines.iter().enumerate() {
            let machine = names.machine(machine);
            let mut stretches = Vec::new();
            for segment in segments {
                let power = speeds[problem.jobs[segment.job].cost.0].power(segment.speed);
                stretches.push(Stretch::running(segment, power, tariff.as_ref()));
            }
            for rest in sleeps.next().unwrap_or_default() {
                stretches.push(Stretch::asleep(&rest, problem, tariff.as_ref()));
            }
            stretches.sort_by(|a, b| a.start.total_cmp(&b.start));

            for Stretch {
                start,
                end,
                run,
                energy,
                bill,
            } in stretches
            {
                table.texts([machine.as_str(), run.map_or("", |(job, _)| names.job(job))])?;
                table.numbers([Some(start), Some(end), run.map(|(_, speed)| speed)])?;
                if let Some(tariff) = &tariff {
                    table.numbers([Some(mean_price(tariff, start, end)), bill])?;
                }
                let label = run.and_then(|(job, speed)| names.label(job, speed));
                table.texts(names.has_labels().then_some(label.unwrap_or_default()))?;
                table.texts(problem.sleep.map(|_| run.map_or("sleep", |_| "run")))?;
                table.numbers(
                    self.has_lateness
                        .then(|| run.and_then(|(job, _)| lateness[job])),
                )?;
                readable.row(&mut table, [start, end], energy, bill)?;
            }
        }
        table.writer.flush()
    }

    /// A row for each job that runs.
    pub fn jobs(&self, output: impl Write) -> io::Result<()> {
        let (schedule, names) = (self.schedule, self.names);
        let readable = Readable::of(self.problem, names.units());
        let mut table = Table::new(output);
        table.texts([
            "id",
            "speed",
            "processing_time",
            "energy",
            "start",
            "finish",
            "time_price",
        ])?;
        if schedule.bill.is_some() {
            table.texts(["bill", "work_price"])?;
        }
        table.texts(names.has_labels().then_some("label"))?;
        table.texts(self.has_lateness.then_some("lateness"))?;
        table.texts((!schedule.job_machines.is_empty()).then_some("machines"))?;
        readable.header(&mut table, "finish")?;

        let labels = names.job_labels(schedule);
        for (position, plan) in schedule.jobs.iter().enumerate() {
            table.texts([names.job(plan.job)])?;
            table.numbers([plan.speed, plan.processing_time, plan.energy].map(Some))?;
            table.numbers([plan.start, plan.finish, plan.time_price].map(Some))?;
            if schedule.bill.is_some() {
                table.numbers([plan.bill, plan.work_price])?;
            }
            table.texts(
                names
                    .has_labels()
                    .then_some(labels[plan.job].unwrap_or_default()),
            )?;
            table.numbers(self.has_lateness.then_some(plan.lateness.or(Some(0.0))))?;
            if let Some(machines) = schedule.job_machines.get(position) {
                let ids = Vec::from_iter(machines.iter().map(|&machine| names.machine(machine)));
                table.texts([ids.join(" ").as_str()])?;
            }
            readable.row(
                &mut table,
                [plan.start, plan.finish],
                Some(plan.energy),
                plan.bill,
            )?;
        }
        table.writer.flush()
    }
}

impl Stretch {
    fn running(segment: &Segment, power: Option<f64>, tariff: Option<&Tariff>) -> Self {
        let Segment {
            job,
            start,
            end,
            speed,
            ..
        } = *segment;
        Self {
            start,
            end,
            run: Some((job, speed)),
            energy: power.map(|power| power * (end - start)),
            bill: power
                .zip(tariff)
                .map(|(power, tariff)| power * tariff.over(start, end)),
        }
    }

    /// With its going down and coming up.
    fn asleep(rest: &Rest, problem: &Problem, tariff: Option<&Tariff>) -> Self {
        let phases = || problem.sleep.iter().flat_map(|sleep| sleep.phases(rest));
        let bill = |tariff: &Tariff| {
            phases()
                .map(|it| it.value * tariff.over(it.start, it.end))
                .sum()
        };
        Self {
            start: rest.start,
            end: rest.end,
            run: None,
            energy: Some(phases().map(|it| it.value * (it.end - it.start)).sum()),
            bill: tariff.map(bill),
        }
    }
}

/// Within one step this is the price as it was given, to the last digit.
fn mean_price(tariff: &Tariff, start: f64, end: f64) -> f64 {
    match tariff.prices()[tariff.steps(start, end)] {
        [price] => price,
        _ => tariff.over(start, end) / (end - start),
    }
}

/// The last columns of a row, for people. Each is there only if the units allow it.
struct Readable {
    dates_in: Option<jiff::tz::TimeZone>,
    energy: Option<Scale>,
    bill: Option<Scale>,
}

impl Readable {
    fn of(problem: &Problem, units: &Units) -> Self {
        let bill = problem.energy_prices.as_ref().map(|_| units.bill_scale());
        Self {
            dates_in: units.are_dates(problem.horizon()).then(|| units.zone()),
            energy: Some(units.energy_scale(f64::MAX)).filter(|scale| scale.unit == "kWh"),
            bill: bill.filter(|scale| !scale.unit.is_empty()),
        }
    }

    /// Ends the header. `end` is what the table calls the end of a row's time.
    fn header(&self, table: &mut Table<impl Write>, end: &str) -> io::Result<()> {
        if self.dates_in.is_some() {
            table.texts(["start (date)", &format!("{end} (date)")])?;
        }
        for (name, scale) in [("energy", &self.energy), ("bill", &self.bill)] {
            table.texts(scale.as_ref().map(|scale| scale.title(name)).as_deref())?;
        }
        table.end_row()
    }

    /// Ends a row.
    fn row(
        &self,
        table: &mut Table<impl Write>,
        times: [f64; 2],
        energy: Option<f64>,
        bill: Option<f64>,
    ) -> io::Result<()> {
        if let Some(zone) = &self.dates_in {
            for time in times {
                table.cell(&date_in(zone, time, ISO_8601))?;
            }
        }
        for (amount, scale) in [(energy, &self.energy), (bill, &self.bill)] {
            table.numbers(scale.as_ref().map(|scale| Some(amount? * scale.factor)))?;
        }
        table.end_row()
    }
}

struct Table<W: Write> {
    writer: csv::Writer<W>,
}

impl<W: Write> Table<W> {
    fn new(output: W) -> Self {
        // Quoted, a name stays one cell in a spreadsheet that splits at semicolons.
        let writer = csv::WriterBuilder::new()
            .quote_style(csv::QuoteStyle::NonNumeric)
            .from_writer(output);
        Self { writer }
    }

    fn texts<'a>(&mut self, texts: impl IntoIterator<Item = &'a str>) -> io::Result<()> {
        texts
            .into_iter()
            .try_for_each(|text| self.cell(&inert(text)))
    }

    /// A `None` is an empty cell.
    fn numbers(&mut self, numbers: impl IntoIterator<Item = Option<f64>>) -> io::Result<()> {
        let mut digits = zmij::Buffer::new();
        for number in numbers {
            self.cell(number.map_or("", |number| digits.format(number)))?;
        }
        Ok(())
    }

    fn cell(&mut self, text: &str) -> io::Result<()> {
        self.writer.write_field(text).map_err(as_io_error)
    }

    fn end_row(&mut self) -> io::Result<()> {
        self.writer.write_record(None::<&[u8]>).map_err(as_io_error)
    }
}

/// The crate's own conversion would hide that a pipe was closed.
fn as_io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

/// A spreadsheet would run a cell that begins like a formula; a leading apostrophe makes it text.
fn inert(name: &str) -> String {
    const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    if name.trim_start().starts_with(FORMULA_STARTS) || name.starts_with(['\t', '\r', '\n']) {
        format!("'{name}")
    } else {
        name.to_owned()
    }
}
