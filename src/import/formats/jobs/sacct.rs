//! The output of Slurm's `sacct --parsable2`.

use super::job::count;
use super::log::{Log, LoggedJob, Skip};
use crate::import::error::{Column, ImportError};
use crate::import::settings::Settings;
use crate::import::text::names::has_any;
use crate::import::text::row::Row;
use crate::import::text::table::Table;
use crate::import::text::value::{Notation, Quantity, is_unlimited, slurm_duration};
use crate::render::words::is_unix_seconds;

pub const COMMAND: &str =
    "sacct --allusers --parsable2 --format=JobID,Submit,Start,Elapsed,AllocCPUS,Timelimit,State";
const ID: [&str; 2] = ["jobid", "jobidraw"];
/// Columns of users' own text, which `sacct` prints unquoted even if it holds the delimiter.
const FREE_TEXT: [&str; 7] = [
    "jobname",
    "comment",
    "admincomment",
    "constraints",
    "extra",
    "submitline",
    "workdir",
];

pub fn is_header(keys: &[String]) -> bool {
    let has = |names: &[&str]| has_any(keys, names);
    has(&ID) && has(&["submit", "start", "elapsed", "state"]) && !has(&["work"])
}

pub fn read(table: Table, settings: &Settings) -> Result<Log, ImportError> {
    // With another delimiter, the file has been through a spreadsheet and has proper quotes.
    let quoted = table.delimiter != b'|';
    let table = if quoted { table.check_quotes()? } else { table };
    let mut reader = Reader::new(&table, settings)?;
    for row in table.ragged_rows(quoted) {
        let times = reader.times.iter().filter_map(|&column| row.filled(column));
        times.for_each(|cell| reader.notation.observe(cell.text));
    }
    let mut log = Log::default();
    log.assumed_utc = reader.notation.assumes_utc();
    for row in table.ragged_rows(quoted) {
        log.add(reader.ragged_job(&row)?);
    }
    Ok(log)
}

struct Reader<'a> {
    width: usize,
    id: &'a Column,
    /// Submit, Eligible, Start and End.
    times: [Option<&'a Column>; 4],
    elapsed: Option<&'a Column>,
    processors: &'a Column,
    time_limit: Option<&'a Column>,
    state: Option<&'a Column>,
    free_text: Vec<usize>,
    notation: Notation,
}

impl<'a> Reader<'a> {
    fn new(table: &'a Table, settings: &Settings) -> Result<Self, ImportError> {
        let required = |name: &str, keys: &[&str]| {
            let cause = || format!("no column is named {name}; export the log with: {COMMAND}");
            table
                .column(keys)?
                .ok_or_else(|| table.header_error(cause()))
        };
        required("Elapsed", &["elapsed", "elapsedraw", "end"])?;
        let free_text = FREE_TEXT
            .iter()
            .filter_map(|key| table.column(&[key]).ok()?);
        Ok(Self {
            width: table.columns().len(),
            id: required("JobID", &ID)?,
            times: [
                table.column(&["submit"])?,
                table.column(&["eligible"])?,
                Some(required("Start", &["start"])?),
                table.column(&["end"])?,
            ],
            elapsed: table.column(&["elapsed", "elapsedraw"])?,
            processors: required("AllocCPUS", &["alloccpus", "ncpus", "reqcpus", "alloctres"])?,
            time_limit: table.column(&["timelimit", "timelimitraw"])?,
            state: table.column(&["state"])?,
            free_text: free_text.map(|column| column.index).collect(),
            notation: Notation::new(&settings.conventions, table.delimiter),
        })
    }

    /// Reads a row that users' text may have made longer or shorter than the header.
    fn ragged_job(&self, row: &Row) -> Result<Result<LoggedJob, Skip>, ImportError> {
        let found = row.cells.len();
        let is_a_job = row
            .cell(self.id)
            .text
            .starts_with(|c: char| c.is_ascii_digit());
        if found < self.width && !is_a_job && !self.free_text.is_empty() {
            return Ok(Err(Skip::Continuation));
        }
        let mismatch = || {
            let cause = format!("{found} cells under a header of {}", self.width);
            ImportError::on_line(row.line, cause)
        };
        if found == self.width {
            return self.job(row);
        }
        if found < self.width {
            // Only a line break in free text excuses a short row, and only after all that we read.
            let others = [
                Some(self.processors),
                self.elapsed,
                self.time_limit,
                self.state,
            ];
            let mut read = self.times.iter().chain(&others).flatten();
            let broken_text =
                self.free_text.contains(&(found - 1)) && read.all(|column| column.index < found);
            return if broken_text {
                self.job(row)
            } else {
                Err(mismatch())
            };
        }
        // The surplus belongs to the text column whose removal lines the others up again.
        let readings = self.free_text.iter().map(|&text| {
            let cells = row.cells.iter().take(text + 1);
            let cells = cells.chain(row.cells.iter().skip(text + 1 + found - self.width));
            let (line, cells) = (row.line, cells.collect());
            self.job(&Row { line, cells })
        });
        let best = readings.min_by_key(|reading| (reading.is_err(), matches!(reading, Ok(Err(_)))));
        best.unwrap_or_else(|| Err(mismatch()))
    }

    fn job(&self, row: &Row) -> Result<Result<LoggedJob, Skip>, ImportError> {
        let id = row.cell(self.id).read(|id| Ok(id.to_owned()))?;
        if id == self.id.name {
            return Ok(Err(Skip::Header));
        }
        if id.contains('.') {
            return Ok(Err(Skip::JobStep));
        }
        let state = row.filled(self.state).map_or("", |cell| cell.text);
        if state.eq_ignore_ascii_case("running") || state.eq_ignore_ascii_case("suspended") {
            return Ok(Err(Skip::StillRunning));
        }
        let time = |text: &str| self.unix_seconds(text);
        let [submit, eligible, start, end] = self.times.map(|column| known(row, column, time));
        let Some(start) = start? else {
            return Ok(Err(Skip::NeverRan));
        };
        let run_time = match known(row, self.elapsed, |text| self.duration(text, 1.0))? {
            Some(elapsed) => Some(elapsed),
            None => end?.map(|end| end - start),
        };
        let run_time = match run_time {
            None => return Ok(Err(Skip::StillRunning)),
            Some(..=0.0) => return Ok(Err(Skip::NeverRan)),
            Some(run_time) => run_time,
        };
        let processors = row
            .cell(self.processors)
            .read(|text| self.processor_count(text))?;
        if processors == 0 {
            return Ok(Err(Skip::NoProcessors));
        }
        Ok(Ok(LoggedJob {
            line: row.line,
            id,
            // When the clocks go back, a job can seem to start before it was submitted.
            release: eligible?
                .or(submit?)
                .map_or(start, |release| release.min(start)),
            start,
            run_time,
            processors,
            time_limit: known(row, self.time_limit, |text| self.duration(text, 60.0))?,
        }))
    }

    fn unix_seconds(&self, text: &str) -> Result<f64, String> {
        match self.notation.time(text)? {
            Quantity::Date(seconds) => Ok(seconds),
            Quantity::Plain(seconds) if is_unix_seconds(seconds) => Ok(seconds),
            _ => Err("is not a date or Unix seconds".to_owned()),
        }
    }

    /// A plain number counts `unit`s: seconds in ElapsedRaw, minutes in TimelimitRaw.
    fn duration(&self, text: &str, unit: f64) -> Result<f64, String> {
        let seconds =
            slurm_duration(text).or_else(|| Some(self.notation.number(text).ok()? * unit));
        seconds.ok_or_else(|| "is not a duration such as 1-02:00:00".to_owned())
    }

    /// Without `--noconvert`, `sacct` writes 2048 as `2K`. AllocTRES lists `cpu=4` among others.
    fn processor_count(&self, text: &str) -> Result<usize, String> {
        let text = text
            .split(',')
            .find_map(|resource| resource.strip_prefix("cpu="))
            .unwrap_or(text);
        count(match text.strip_suffix('K') {
            Some(thousands) => (self.notation.number(thousands)? * 1024.0).round(),
            None => self.notation.number(text)?,
        })
    }
}

/// The value under `column`, unless Slurm says that there is none.
fn known(
    row: &Row,
    column: Option<&Column>,
    parse: impl FnOnce(&str) -> Result<f64, String>,
) -> Result<Option<f64>, ImportError> {
    let is_unknown = |text: &str| {
        let words = ["unknown", "none", "invalid"];
        is_unlimited(text) || words.iter().any(|word| text.eq_ignore_ascii_case(word))
    };
    let cell = row.filled(column).filter(|cell| !is_unknown(cell.text));
    cell.map(|cell| cell.read(parse)).transpose()
}
