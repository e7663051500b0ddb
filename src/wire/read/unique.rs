//! The rule that no two jobs, and no two machines, share an id.

use super::errors::Errors;
use crate::wire::Refusal;
use crate::wire::machine_ids::MachineIds;
use crate::wire::names::Names;
use crate::wire::pointers::At;
use crate::{Job, Stop};

pub(super) fn check_machine_ids(ids: &MachineIds, at: &At, errors: &mut Errors) {
    errors.extend(ids.index().collisions().map(|collision| {
        let (id, earlier) = (collision.id, at.item(collision.earlier));
        let message = format!("makes the machine id {id:?}, as {earlier} does; ids must be unique");
        at.item(collision.later).key("id").error(message)
    }));
}

/// Ids whose hashes differ are distinct. Sorting those is several times faster than a table of
/// the ids, and no choice of ids can slow it down.
fn hashes_repeat(jobs: &[Job]) -> bool {
    let mut hashes: Vec<u64> = jobs.iter().map(|job| job.tie_break).collect();
    hashes.sort_unstable();
    hashes.windows(2).any(|pair| pair[0] == pair[1])
}

pub(super) fn check_job_ids(
    jobs: &[Job],
    ids: &Names,
    at: &At,
    stop: &Stop,
    errors: &mut Errors,
) -> Result<(), Refusal> {
    if !hashes_repeat(jobs) {
        return Ok(());
    }
    let index = ids.index(stop)?;
    let repeats = ids.iter().enumerate().filter(|&(job, id)| index[id] != job);
    errors.extend(
        repeats
            .take_while(|_| stop.check().is_ok())
            .map(|(job, id)| {
                let first = at.item(index[id]);
                let message = format!("repeats {id:?}, the id of {first}; ids must be unique");
                at.item(job).key("id").error(message)
            }),
    );
    Ok(())
}
