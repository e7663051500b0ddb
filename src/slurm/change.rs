//! The calls that take a job from how it is to how it should be.
//!
//! After any of them the job can start, and has a limit that suffices for its recorded frequency:
//! - A backstop is reserved before the job is deferred, and the old one goes only afterwards.
//! - Start, limit and record go in one update, and the release of the hold goes with it.
//! - Slurm also applies an update's limit to a job that has just started at the old frequency.
//!   So a limit is lowered only for a job that was seen waiting after its frequency was cleared.

use super::backstop::Removal;
use super::call::Call;
use super::read::{Job, Place};
use super::record::{Comment, Record};
use super::terms::Terms;

#[derive(Debug)]
pub(crate) struct Change {
    /// The job as it was planned. If it has changed since, the next pass decides anew.
    pub(super) job: Job,
    /// Creates its new backstop.
    pub(super) reserving: Option<Call>,
    /// The call that clears its frequency, and the job after it.
    pub(super) clearing: Option<(Call, Job)>,
    /// The update and the release, which are not to be parted.
    pub(super) main: Vec<Call>,
    /// Records that the hold is off.
    pub(super) receipt: Option<Call>,
    /// Removes its old backstop.
    pub(super) removal: Option<Removal>,
}

/// How a job's backstop is to change.
#[derive(Default)]
pub(super) struct Swap {
    /// The name of the new one, and the call that creates it.
    pub new: Option<(String, Call)>,
    pub old: Option<Removal>,
}

impl Change {
    /// `None` if the job is already so.
    pub(super) fn new(job: &Job, terms: &Terms, swap: Swap) -> Option<Self> {
        let lifts_hold = job.has_first_hold();
        let writing = |record: &Option<Record>| {
            format!(
                "{}={}",
                terms.place.field(),
                comment(job, terms.place, record)
            )
        };

        let mut recorded = job.record().cloned();
        let mut clearing = None;
        if terms.limit < job.limit
            && let Some(record) = &mut recorded
            && record.frequency.take().is_some()
        {
            let cleared = Job {
                admin_comment: Some(comment(job, terms.place, &recorded)),
                ..job.clone()
            };
            clearing = Some((Call::update(&job.id, [writing(&recorded)]), cleared));
        }

        let mut fields = Vec::new();
        if let Some(start) = terms.start {
            // `uts` takes Unix seconds, which no time zone or change of the clocks can shift.
            fields.push(format!("StartTime=uts{start}"));
        }
        if let Some(minutes) = terms.limit.filter(|_| terms.limit != job.limit) {
            fields.push(format!("TimeLimit={minutes}"));
        }
        if terms.nice != job.nice {
            fields.push(format!("Nice={}", terms.nice));
        }
        if let Some((name, _)) = &swap.new {
            fields.push(format!("ReservationName={name}"));
        } else if swap.old.is_some() {
            fields.push("ReservationName=".to_owned());
        }
        let meanwhile = terms.record.clone().map(|record| Record {
            is_held: lifts_hold,
            ..record
        });
        if meanwhile != recorded {
            fields.push(writing(&meanwhile));
        }

        let mut main = Vec::new();
        if !fields.is_empty() {
            main.push(Call::update(&job.id, fields));
        }
        if lifts_hold {
            main.push(Call(vec!["release".to_owned(), job.id.clone()]));
        }
        if main.is_empty() {
            return None;
        }
        let needs_receipt = meanwhile != terms.record;
        Some(Self {
            job: job.clone(),
            clearing,
            reserving: swap.new.map(|(_, call)| call),
            main,
            receipt: needs_receipt.then(|| Call::update(&job.id, [writing(&terms.record)])),
            removal: swap.old,
        })
    }

    pub fn calls(&self) -> Vec<&Call> {
        let mut calls = Vec::new();
        calls.extend(&self.reserving);
        calls.extend(self.clearing.iter().map(|(call, _)| call));
        calls.extend(&self.main);
        calls.extend(&self.receipt);
        calls.extend(self.removal.iter().flat_map(Removal::calls));
        calls
    }
}

/// The job's comment in `place`, with another record.
fn comment(job: &Job, place: Place, record: &Option<Record>) -> Comment {
    Comment {
        record: record.clone(),
        ..job.comment_in(place).cloned().unwrap_or_default()
    }
}
