//! A schedule as a table for spreadsheets.

use std::io::{self, Write};

use crate::Schedule;

/// A row for each segment, machine by machine in time order.
pub(crate) fn segments<'a>(
    output: impl Write,
    schedule: &Schedule,
    job_id: impl Fn(usize) -> &'a str,
    machine_id: impl Fn(usize) -> String,
) -> io::Result<()> {
    let mut table = Table::new(output, &["machine", "job", "start", "end", "speed"])?;
    for (machine, segments) in schedule.machines.iter().enumerate() {
        let machine = machine_id(machine);
        for segment in segments {
            let numbers = [segment.start, segment.end, segment.speed];
            table.row(&[&machine, job_id(segment.job)], &numbers)?;
        }
    }
    table.0.flush()
}

/// A row for each job that runs.
pub(crate) fn jobs<'a>(
    output: impl Write,
    schedule: &Schedule,
    job_id: impl Fn(usize) -> &'a str,
) -> io::Result<()> {
    let header = [
        "id",
        "speed",
        "processing_time",
        "energy",
        "start",
        "finish",
        "time_price",
    ];
    let mut table = Table::new(output, &header)?;
    for job in &schedule.jobs {
        let numbers = [
            job.speed,
            job.processing_time,
            job.energy,
            job.start,
            job.finish,
            job.time_price,
        ];
        table.row(&[job_id(job.job)], &numbers)?;
    }
    table.0.flush()
}

struct Table<W: Write>(csv::Writer<W>);

impl<W: Write> Table<W> {
    fn new(output: W, header: &[&str]) -> io::Result<Self> {
        // Quoted, a name stays one cell in a spreadsheet that splits at semicolons.
        let mut builder = csv::WriterBuilder::new();
        let mut table = Self(
            builder
                .quote_style(csv::QuoteStyle::NonNumeric)
                .from_writer(output),
        );
        table.row(header, &[])?;
        Ok(table)
    }

    fn row(&mut self, names: &[&str], numbers: &[f64]) -> io::Result<()> {
        let names = names.iter().map(|name| inert(name));
        let numbers = numbers
            .iter()
            .map(|&number| zmij::Buffer::new().format(number).to_owned());
        let written = self.0.write_record(names.chain(numbers));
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
