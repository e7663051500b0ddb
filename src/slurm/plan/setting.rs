//! A job's fate in Slurm's terms.

use super::fate::{Entry, Fate, Placement};
use super::model::Model;
use super::window::whole_minutes;
use crate::slurm::change::Setting;
use crate::slurm::pass::Pass;
use crate::slurm::record::{Raised, Record, Search};

/// `None` for a job that is not to be changed. Without a `plan`, earlier plans stay as they are.
pub(in crate::slurm) fn setting(
    pass: &Pass,
    Entry { job, fate, .. }: &Entry,
    plan: Option<(&Model, Search)>,
) -> Option<Setting> {
    let (now, old) = (pass.now, job.record());
    let own = Setting {
        limit: job.own_limit(),
        start: (job.planned_start(now)).map(|_| job.own_start(now).unwrap_or(now).max(now)),
        record: None,
        place: job.place().unwrap_or(pass.rights.place()),
        lifts_hold: job.has_first_hold(),
    };
    // A job in several partitions keeps the name of the one whose client saw it first.
    let partition = (old.map(|record| &record.partition)).filter(|name| job.is_in(name));
    let blank = Record {
        own_start: job.own_start(now),
        throttle: pass.throttle(job),
        partition: partition.unwrap_or(&pass.partition.name).clone(),
        ..Record::default()
    };
    match (*fate, plan) {
        (Fate::Unmarked | Fate::Untouched(_) | Fate::Open, _) => None,
        (Fate::GivenBack, _) => Some(own),
        (Fate::Left(why), _) => Some(Setting {
            record: Some(Record {
                is_left: why.is_final(),
                ..blank
            }),
            ..own
        }),
        (Fate::Planned(_) | Fate::Due(_), None) => Some(Setting {
            limit: job.limit,
            start: None,
            record: Some(Record {
                is_held: false,
                ..old?.clone()
            }),
            ..own
        }),
        (Fate::Planned(placement) | Fate::Due(placement), Some((model, search))) => {
            let Placement { start, kilohertz } = placement;
            let from = job.own_limit()?;
            let to = whole_minutes(model.level(kilohertz)?.run(from));
            let has_start = job.planned_start(now) == Some(start);
            let is_kept = has_start && job.kilohertz() == kilohertz;
            Some(Setting {
                limit: Some(to),
                start: (!has_start).then_some(start),
                record: Some(Record {
                    start: Some(start),
                    kilohertz,
                    limit: kilohertz.map(|_| Raised { from, to }),
                    search: if is_kept { old?.search } else { Some(search) },
                    ..blank
                }),
                ..own
            })
        }
    }
}
