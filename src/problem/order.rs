//! The order that `after` puts jobs in.

use std::collections::BTreeMap;

use super::Problem;

impl Problem {
    /// The jobs that follow or are followed, each after all that it follows. Fails with a job that
    /// lies on a circle.
    pub(crate) fn chained_jobs(&self) -> Result<Vec<usize>, usize> {
        // By job: whether it is in `order`. If not, the walk is still among the jobs it follows.
        let mut is_done: BTreeMap<usize, bool> = BTreeMap::new();
        let mut order = Vec::new();
        for &last in self.after.keys() {
            if is_done.contains_key(&last) {
                continue;
            }
            is_done.insert(last, false);
            let mut path = vec![(last, self.jobs_before(last).iter())];
            while let Some((job, earlier)) = path.last_mut() {
                let Some(&next) = earlier.next() else {
                    is_done.insert(*job, true);
                    order.push(*job);
                    path.pop();
                    continue;
                };
                match is_done.get(&next) {
                    Some(true) => {}
                    Some(false) => return Err(next),
                    None => {
                        is_done.insert(next, false);
                        path.push((next, self.jobs_before(next).iter()));
                    }
                }
            }
        }
        Ok(order)
    }

    /// The jobs that must end before `job` starts.
    pub(crate) fn jobs_before(&self, job: usize) -> &[usize] {
        self.after.get(&job).map_or(&[], Vec::as_slice)
    }
}
