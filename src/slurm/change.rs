//! The calls that take a job from how it is to how it should be.
//!
//! After any of them the job can start, and has a limit that suffices for its recorded frequency:
//! - Start, limit and record go in one update, and the release of the hold goes with it.
//! - Slurm also applies an update's limit to a job that has just started at the old frequency.
//!   So a limit is lowered only for a job that was seen waiting after its frequency was cleared.

use std::fmt::{self, Display};

use super::Time;
use super::read::{Job, Place};
use super::record::{Comment, Record};

/// How a job should be.
#[derive(Debug, Clone)]
pub(super) struct Setting {
    /// In minutes.
    pub limit: Option<i64>,
    /// `None` leaves the start as it is.
    pub start: Option<Time>,
    pub record: Option<Record>,
    pub place: Place,
    pub lifts_hold: bool,
}

/// The arguments of one call of `scontrol`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Call(pub(super) Vec<String>);

#[derive(Debug)]
pub(crate) struct Change {
    /// The job as it was planned. If it has changed since, the next pass decides anew.
    pub(super) job: Job,
    /// The call that clears its frequency, and the job after it.
    pub(super) clearing: Option<(Call, Job)>,
    /// The update and the release, which are not to be parted.
    pub(super) main: Vec<Call>,
    /// Records that the hold is off.
    pub(super) receipt: Option<Call>,
}

impl Change {
    /// `None` if the job is already so.
    pub(super) fn new(job: &Job, setting: &Setting, now: Time) -> Option<Self> {
        let head = ["update".to_owned(), format!("JobId={}", job.id)];
        let call = |fields: Vec<String>| Call([&head[..], &fields].concat());
        let comment = |record| Comment {
            record,
            ..job.comment_in(setting.place).cloned().unwrap_or_default()
        };
        let field = |record| format!("{}={}", setting.place.field(), comment(record));

        let mut recorded = job.record().cloned();
        let mut clearing = None;
        if setting.limit < job.limit
            && let Some(record) = &mut recorded
            && record.kilohertz.take().is_some()
        {
            let cleared = Job {
                admin_comment: Some(comment(recorded.clone())),
                ..job.clone()
            };
            clearing = Some((call(vec![field(recorded.clone())]), cleared));
        }

        let mut fields = Vec::new();
        // Setting a start again would cost the job the priority that it has gained by waiting.
        let moves = |start: &Time| *start.max(&now) != job.eligible.unwrap_or(now).max(now);
        // `uts` takes Unix seconds, which no time zone or change of the clocks can shift.
        fields.extend((setting.start.filter(moves)).map(|start| format!("StartTime=uts{start}")));
        let limit = setting.limit.filter(|_| setting.limit != job.limit);
        fields.extend(limit.map(|minutes| format!("TimeLimit={minutes}")));
        let meanwhile = setting.record.clone().map(|record| Record {
            is_held: setting.lifts_hold,
            ..record
        });
        if meanwhile != recorded {
            fields.push(field(meanwhile.clone()));
        }

        let update = (!fields.is_empty()).then(|| call(fields));
        let release = (setting.lifts_hold).then(|| Call(vec!["release".into(), job.id.clone()]));
        let main: Vec<_> = update.into_iter().chain(release).collect();
        (!main.is_empty()).then(|| Self {
            job: job.clone(),
            clearing,
            main,
            receipt: (meanwhile != setting.record)
                .then(|| call(vec![field(setting.record.clone())])),
        })
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        let clearing = self.clearing.iter().map(|(call, _)| call);
        clearing.chain(&self.main).chain(&self.receipt)
    }
}

impl Call {
    /// The call as a line for `scontrol`'s own prompt, which has no way to quote.
    pub(super) fn line(&self) -> Option<String> {
        let is_plain = |word: &String| word.chars().all(|c| is_inert(c) || c == ';');
        (self.0.iter().all(is_plain)).then(|| self.0.join(" ") + "\n")
    }
}

/// As one would type it into a shell.
impl Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("scontrol")?;
        self.0
            .iter()
            .try_for_each(|word| match word.chars().all(is_inert) {
                true => write!(f, " {word}"),
                false => write!(f, " '{}'", word.replace('\'', r"'\''")),
            })
    }
}

fn is_inert(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_+-=:,./".contains(c)
}
