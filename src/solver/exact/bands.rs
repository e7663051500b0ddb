//! Cuts that an earlier decomposition has found, and so need no flow.
//!
//! The jobs from any rank up hold all the machine time they can get. Cutting by rank thus leaves
//! *bands* of jobs with about the same price, each of which can be solved again on its own.

use super::part::Part;
use crate::support::{Meter, parallel};
use crate::{Error, Stop};

/// No cut leaves fewer jobs on a side. Time that one band frees is lost to the others, while a
/// larger band takes larger flows, and more of them.
const FEWEST_JOBS: usize = 4096;

/// By job of the instance, its rank in the earlier decomposition, or a lower one that serves it.
pub struct Bands(pub Vec<u32>);

impl Bands {
    /// By job, whether it is in the dearer half of `part`; `None` if that is one band.
    pub fn cut(&self, part: &Part) -> Option<Vec<bool>> {
        let jobs = part.jobs.len();
        if jobs < 2 * FEWEST_JOBS {
            return None;
        }
        let ranks = || part.jobs.iter().map(|job| self.0[job.index as usize]);
        let median = *ranks().collect::<Vec<_>>().select_nth_unstable(jobs / 2).1;
        let below = ranks().filter(|&rank| rank < median).count();
        let above = ranks().filter(|&rank| rank > median).count();
        // The jobs of the median rank join the smaller side.
        let least_dear = median + u32::from(above > below);
        (below.max(above) >= FEWEST_JOBS).then(|| ranks().map(|rank| rank >= least_dear).collect())
    }

    /// Maps each band of the jobs that compete with others in `whole`.
    pub fn map<T: Send>(
        &self,
        mut whole: Part,
        stop: &Stop,
        map: &(impl Fn(&Part) -> Result<T, Error> + Sync),
    ) -> Result<Vec<T>, Error> {
        let parts = whole.shrink(|_| true, |_| {}, &mut Meter::new(stop))?.parts;
        drop(whole);
        self.map_within(parts, stop, map)
    }

    fn map_within<T: Send>(
        &self,
        parts: Vec<Part>,
        stop: &Stop,
        map: &(impl Fn(&Part) -> Result<T, Error> + Sync),
    ) -> Result<Vec<T>, Error> {
        let jobs = parts.iter().map(|part| part.jobs.len()).sum();
        let mapped = parallel::map(jobs, parts, |mut part| {
            let Some(dear) = self.cut(&part) else {
                return Ok(vec![map(&part)?]);
            };
            let meter = &mut Meter::new(stop);
            let mut parts = part.shrink(|job| dear[job], |_| {}, meter)?.parts;
            parts.extend(part.shrink(|job| !dear[job], |_| {}, meter)?.parts);
            drop(part);
            self.map_within(parts, stop, map)
        });
        let mapped: Vec<Vec<T>> = mapped.into_iter().collect::<Result<_, _>>()?;
        Ok(mapped.into_iter().flatten().collect())
    }
}
