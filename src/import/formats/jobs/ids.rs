//! Ids that a file repeats, as it does for a requeued job or the tasks of an array.

use std::collections::{HashMap, HashSet};

use super::job::JobRow;

/// Renames the later jobs of one id to `id#2`, `id#3`, …, and returns how many it renamed.
pub fn number_repeats(jobs: &mut [JobRow]) -> usize {
    let in_file: HashSet<&str> = jobs.iter().map(|job| job.id.as_str()).collect();
    if in_file.len() == jobs.len() {
        return 0;
    }
    let mut last_numbers = HashMap::<&str, usize>::new();
    let mut new_ids = Vec::new();
    for (position, job) in jobs.iter().enumerate() {
        let number = last_numbers.entry(&job.id).or_default();
        *number += 1;
        if *number > 1 {
            while in_file.contains(format!("{}#{number}", job.id).as_str()) {
                *number += 1;
            }
            new_ids.push((position, format!("{}#{number}", job.id)));
        }
    }
    let renamed = new_ids.len();
    for (position, id) in new_ids {
        jobs[position].id = id;
    }
    renamed
}
