//! A schedule as a table for spreadsheets.

use std::io::{self, Write};

use super::Names;
use crate::tariff::Tariff;
use crate::verify::Speeds;
use crate::{Problem, Schedule};

/// A row for each segment, machine by machine in time order. With energy prices, each has its mean
/// price and its bill.
pub(crate) fn segments(
    output: impl Write,
    problem: &Problem,
    schedule: &Schedule,
    names: &impl Names,
) -> io::Result<()> {
    let tariff = Tariff::of(problem);
    let speeds: Vec<Speeds> = problem.costs.iter().map(Speeds::of).collect();
    let mut header = vec!["machine", "job", "start", "end", "speed"];
    header.extend(tariff.iter().flat_map(|_| ["price", "bill"]));
    let mut table = Table::new(output, &header, names.has_labels())?;
    for (machine, segments) in schedule.machines.iter().enumerate() {
        let machine = names.machine(machine);
        for segment in segments {
            let (job, start, end, speed) = (segment.job, segment.start, segment.end, segment.speed);
            let priced = tariff.iter().flat_map(|tariff| {
                let power = speeds[problem.jobs[job].cost.0].power(speed);
                let bill = power.map(|power| power * tariff.over(start, end));
                [Some(mean_price(tariff, start, end)), bill]
            });
            let numbers = [start, end, speed].map(Some).into_iter().chain(priced);
            table.row(
                &[&machine, names.job(job)],
                numbers,
                names.label(job, speed),
            )?;
        }
    }
    table.writer.flush()
}

/// Within one step this is the price as it was given, to the last digit.
fn mean_price(tariff: &Tariff, start: f64, end: f64) -> f64 {
    match tariff.prices()[tariff.steps(start, end)] {
        [price] => price,
        _ => tariff.over(start, end) / (end - start),
    }
}

/// A row for each job that runs.
pub(crate) fn jobs(output: impl Write, schedule: &Schedule, names: &impl Names) -> io::Result<()> {
    let mut header = vec![
        "id",
        "speed",
        "processing_time",
        "energy",
        "start",
        "finish",
        "time_price",
    ];
    header.extend(schedule.bill.iter().flat_map(|_| ["bill", "work_price"]));
    let mut table = Table::new(output, &header, names.has_labels())?;
    let labels = names.job_labels(schedule);
    for job in &schedule.jobs {
        let numbers = [
            job.speed,
            job.processing_time,
            job.energy,
            job.start,
            job.finish,
            job.time_price,
        ];
        let priced = schedule
            .bill
            .iter()
            .flat_map(|_| [job.bill, job.work_price]);
        let numbers = numbers.map(Some).into_iter().chain(priced);
        table.row(&[names.job(job.job)], numbers, labels[job.job])?;
    }
    table.writer.flush()
}

/// Rows of names, then numbers, then a label if the request has any.
struct Table<W: Write> {
    writer: csv::Writer<W>,
    has_labels: bool,
}

impl<W: Write> Table<W> {
    fn new(output: W, header: &[&str], has_labels: bool) -> io::Result<Self> {
        // Quoted, a name stays one cell in a spreadsheet that splits at semicolons.
        let writer = csv::WriterBuilder::new()
            .quote_style(csv::QuoteStyle::NonNumeric)
            .from_writer(output);
        let mut table = Self { writer, has_labels };
        table.row(header, std::iter::empty(), Some("label"))?;
        Ok(table)
    }

    fn row(
        &mut self,
        names: &[&str],
        numbers: impl Iterator<Item = Option<f64>>,
        label: Option<&str>,
    ) -> io::Result<()> {
        let names = names.iter().map(|name| inert(name));
        let digits = |number: f64| zmij::Buffer::new().format(number).to_owned();
        let numbers = numbers.map(|number| number.map(digits).unwrap_or_default());
        let label = self.has_labels.then(|| inert(label.unwrap_or_default()));
        let written = self.writer.write_record(names.chain(numbers).chain(label));
        // The crate's own conversion would hide that a pipe was closed.
        written.map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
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
