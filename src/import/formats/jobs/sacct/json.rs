//! The output of `sacct --json`, from Slurm 21.08 to 25.05.

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::command::export_again;
use super::field::amounts_of;
use crate::import::error::ImportError;
use crate::import::formats::jobs::log::{Figure, Log, RecordedRun, Skip};
use crate::import::per::Per;
use crate::import::text::value::Readings;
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
pub fn read(text: &str, per: Per) -> Result<Log, ImportError> {
    let mut log = Log::counting(per);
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
            let job: ExportedJob = serde_json::from_str(job.get()).map_err(|error| {
                let cause = error.to_string();
                let cause = cause.split(" at line ").next().unwrap_or_default();
                ImportError::on_line(line, export_again(&format!("not a job of sacct: {cause}")))
            })?;
            let job = match job.has_odd_times() {
                true => Err(Skip::OddTimes),
                false => job.run(line, per)?.job(per, &mut log.tally),
            };
            log.add(job);
        }
    }
    if errors > 0 {
        let errors = counted(errors, "error");
        let note = format!("sacct reported {errors}, so jobs may be missing");
        log.tally.remark(note);
    }
    log.join_repeats();
    log.note_several_clusters();
    Ok(log)
}

#[derive(Deserialize)]
struct Export<'a> {
    #[serde(borrow)]
    jobs: Vec<&'a RawValue>,
    #[serde(default)]
    errors: Vec<IgnoredAny>,
}

#[derive(Deserialize)]
struct ExportedJob {
    job_id: Number,
    time: Times,
    cluster: Option<String>,
    state: Option<State>,
    array: Option<Member>,
    het: Option<Member>,
    tres: Option<Resources>,
    required: Option<Required>,
    #[serde(default)]
    allocation_nodes: Number,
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
    /// This one is in minutes.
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
    name: Option<String>,
    count: Number,
}

#[derive(Deserialize)]
struct Required {
    #[serde(rename = "CPUs", default)]
    processors: Number,
}

/// A number is plain or null in early versions, and since 23.02 often `{set, infinite, number}`.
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

/// How many such machines a list of resources has.
fn machines(per: Per, resources: Option<&Vec<Resource>>) -> Option<f64> {
    let named = resources?.iter().map(|resource| {
        let name = match resource.name.as_deref() {
            None | Some("") => resource.r#type.clone(),
            Some(name) => format!("{}/{name}", resource.r#type),
        };
        (name, resource.count.0.unwrap_or(0.0))
    });
    Number(Some(amounts_of(per, named).iter().sum())).positive()
}

impl ExportedJob {
    /// Slurm leaves stray numbers in the times of some cancelled jobs.
    fn has_odd_times(&self) -> bool {
        let times = [self.time.start, self.time.end].map(Number::positive);
        times.into_iter().flatten().any(|it| !is_unix_seconds(it))
    }

    fn run(&self, line: usize, per: Per) -> Result<RecordedRun<'_>, ImportError> {
        let lacks =
            |what| ImportError::on_line(line, export_again(&format!("a job has no {what}")));
        if self.tres.is_none() && self.required.is_none() {
            return Err(lacks("tres"));
        }
        let time = |time: Number| {
            time.0
                .filter(|&it| is_unix_seconds(it))
                .map(Readings::certain)
        };
        let allocated = |per| machines(per, self.tres.as_ref()?.allocated.as_ref());
        let requested = |per| machines(per, self.tres.as_ref()?.requested.as_ref());
        let (held, required) = match per {
            Per::Cpu => (
                None,
                self.required
                    .as_ref()
                    .and_then(|it| it.processors.positive()),
            ),
            Per::Node => (self.allocation_nodes.positive(), None),
            Per::Gpu => (None, None),
        };
        let whole = |count: f64| Figure::exact(count.ceil());
        Ok(RecordedRun {
            line,
            id: self.id().ok_or_else(|| lacks("job_id"))?,
            has_unique_id: true,
            cluster: self.cluster.clone(),
            state: self.state().unwrap_or_default(),
            submit: time(self.time.submission),
            eligible: time(self.time.eligible),
            start: time(self.time.start),
            end: time(self.time.end),
            logs_start: true,
            logs_end: self.time.end.0.is_some(),
            zone_is_assumed: false,
            elapsed: self.time.elapsed.0.map(Figure::exact),
            suspended: self.time.suspended.0,
            time_limit: self.time.limit.0.map(|minutes| 60.0 * minutes),
            allocated: allocated(per).or(held).map(whole),
            requested: requested(per).or(required).map(whole),
            has_gpus: allocated(Per::Gpu).or(requested(Per::Gpu)).is_some(),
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
