//! The output of `sacct --json`, from Slurm 21.08 to 25.05.

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::entry::{Entry, Figure};
use super::{conclude, export_again};
use crate::import::error::ImportError;
use crate::import::formats::jobs::log::Log;
use crate::words::{counted, is_unix_seconds};

/// Slurm's `NO_VAL`. This and the numbers above it stand for "not set" and "infinite".
const NO_VALUE: f64 = 4_294_967_294.0;

/// Whether `text` is JSON from `sacct`, and not a problem. Only its first part is looked at.
pub fn is_log(text: &str) -> bool {
    let head = &text[..text.floor_char_boundary(1 << 16)];
    let has_field = |name: &str| {
        let mut rests = head.split(name).skip(1);
        rests.any(|rest| rest.trim_start().starts_with(':'))
    };
    let has_jobs =
        has_field("\"job_id\"") && (has_field("\"submission\"") || has_field("\"elapsed\""));
    let is_slurms = has_field("\"meta\"") && has_field("\"plugin\"") && has_field("\"jobs\"");
    head.trim_start().starts_with(['{', '['])
        && (has_jobs || is_slurms)
        && !has_field("\"machines\"")
}

/// Several exports may follow each other, and each may be just its array of jobs.
pub fn read(text: &str) -> Result<Log, ImportError> {
    let mut log = Log::default();
    let (mut counted_until, mut line, mut errors) = (0, 1, 0);
    for export in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let export = export?.get();
        let jobs = if export.starts_with('[') {
            serde_json::from_str(export)?
        } else {
            let export: Export = serde_json::from_str(export)?;
            errors += export.errors.len();
            export.jobs
        };
        for job in jobs {
            let at = job.get().as_ptr().addr() - text.as_ptr().addr();
            line += text[counted_until..at].matches('\n').count();
            counted_until = at;
            let job: Job = serde_json::from_str(job.get()).map_err(|error| {
                let cause = error.to_string();
                let cause = cause.split(" at line ").next().unwrap_or_default();
                ImportError::on_line(line, export_again(&format!("not a job of sacct: {cause}")))
            })?;
            let job = job.entry(line)?.job(&mut log.tally);
            log.add(job);
        }
    }
    if errors > 0 {
        let errors = counted(errors, "error");
        (log.tally).remark(format!("sacct reported {errors}, so jobs may be missing"));
    }
    Ok(conclude(log))
}

#[derive(Deserialize)]
struct Export<'a> {
    #[serde(borrow)]
    jobs: Vec<&'a RawValue>,
    #[serde(default)]
    errors: Vec<IgnoredAny>,
}

#[derive(Deserialize)]
struct Job {
    job_id: Number,
    time: Times,
    cluster: Option<String>,
    state: Option<State>,
    array: Option<Member>,
    het: Option<Member>,
    tres: Option<Resources>,
    required: Option<Required>,
}

#[derive(Deserialize, Default)]
#[serde(default)]
struct Times {
    submission: Number,
    eligible: Number,
    start: Number,
    end: Number,
    elapsed: Number,
    suspended: Number,
    /// In minutes.
    limit: Number,
}

#[derive(Deserialize)]
struct State {
    current: Option<Box<RawValue>>,
}

/// A job's place in an array or in a heterogeneous job, whose id is 0 if there is none.
#[derive(Deserialize, Default)]
#[serde(default)]
struct Member {
    job_id: Number,
    task_id: Number,
    job_offset: Number,
}

#[derive(Deserialize)]
struct Resources {
    allocated: Option<Vec<Resource>>,
    requested: Option<Vec<Resource>>,
}

#[derive(Deserialize)]
struct Resource {
    r#type: String,
    count: Number,
}

#[derive(Deserialize)]
struct Required {
    #[serde(rename = "CPUs", default)]
    processors: Number,
}

/// Plain or null in early versions, and since 23.02 often `{set, infinite, number}`.
#[derive(Default, Clone, Copy)]
struct Number(Option<f64>);

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Flagged {
            set: Option<bool>,
            infinite: Option<bool>,
            number: Option<f64>,
        }
        let json = <&RawValue>::deserialize(deserializer)?.get();
        let number = match json.as_bytes()[0] {
            b'{' => serde_json::from_str(json).map(|it: Flagged| {
                it.number
                    .filter(|_| it.set != Some(false) && it.infinite != Some(true))
            }),
            _ => serde_json::from_str(json),
        };
        let number = number.map_err(serde::de::Error::custom)?;
        Ok(Self(
            number.filter(|number| (0.0..NO_VALUE).contains(number)),
        ))
    }
}

impl Number {
    fn positive(self) -> Option<f64> {
        self.0.filter(|&number| number > 0.0)
    }
}

impl Job {
    fn entry(&self, line: usize) -> Result<Entry<'_>, ImportError> {
        let lacks =
            |what| ImportError::on_line(line, export_again(&format!("a job has no {what}")));
        let time = |time: Number| match time.positive() {
            Some(time) if !is_unix_seconds(time) => Err(ImportError::on_line(
                line,
                format!("the time {time} is not in Unix seconds"),
            )),
            time => Ok(time.map(|time| [time; 2])),
        };
        let exact = |value| Figure {
            value,
            is_exact: true,
        };
        let processors = |list: &Option<Vec<Resource>>| {
            let mut resources = list.iter().flatten();
            resources
                .find(|it| it.r#type == "cpu")?
                .count
                .positive()
                .map(f64::ceil)
        };
        if self.tres.is_none() && self.required.is_none() {
            return Err(lacks("tres"));
        }
        let tres = self.tres.as_ref();
        let requested = tres.and_then(|tres| processors(&tres.requested));
        let required = || self.required.as_ref()?.processors.positive().map(f64::ceil);
        Ok(Entry {
            line,
            id: self.id().ok_or_else(|| lacks("job_id"))?,
            cluster: self.cluster.clone(),
            state: self.state().unwrap_or_default(),
            submit: time(self.time.submission)?,
            eligible: time(self.time.eligible)?,
            start: time(self.time.start)?,
            end: time(self.time.end)?,
            logs_start: true,
            logs_end: self.time.end.0.is_some(),
            zone_is_assumed: false,
            elapsed: self.time.elapsed.0.map(exact),
            suspended: self.time.suspended.0,
            time_limit: self.time.limit.0.map(|minutes| 60.0 * minutes),
            allocated: tres.and_then(|tres| processors(&tres.allocated)).map(exact),
            requested: requested.or_else(required).map(exact),
            assumed: Vec::new(),
        })
    }

    /// As the column `JobID` has it: `12`, `12_3` or `12+1`.
    fn id(&self) -> Option<String> {
        let task =
            |array: &Member| Some(format!("{}_{}", array.job_id.positive()?, array.task_id.0?));
        let component =
            |het: &Member| Some(format!("{}+{}", het.job_id.positive()?, het.job_offset.0?));
        (self.array.as_ref().and_then(task))
            .or_else(|| self.het.as_ref().and_then(component))
            .or_else(|| self.job_id.0.map(|id| id.to_string()))
    }

    /// A name, or a list of it and then its flags.
    fn state(&self) -> Option<&str> {
        self.state
            .as_ref()?
            .current
            .as_ref()?
            .get()
            .split('"')
            .nth(1)
    }
}
