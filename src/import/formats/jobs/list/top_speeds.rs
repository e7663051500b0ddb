//! The top speed of each job, at which a run time is measured.

use std::collections::BTreeMap;

use crate::import::formats::cost::top_speed;
use crate::import::formats::jobs::job::JobRow;
use crate::wire::Draft;

pub struct TopSpeeds {
    default: Option<f64>,
    by_profile: BTreeMap<String, f64>,
}

impl TopSpeeds {
    pub fn of(draft: &Draft) -> Self {
        let profiles = draft.profiles.iter();
        Self {
            default: draft.cost.as_ref().and_then(top_speed),
            by_profile: profiles
                .filter_map(|(name, cost)| Some((name.clone(), top_speed(cost)?)))
                .collect(),
        }
    }

    /// 1 where the job's cost function has none.
    pub fn of_job(&self, job: &JobRow) -> f64 {
        let top = match (&job.cost, &job.cost_profile) {
            (Some(own), _) => top_speed(&own.value),
            (None, Some(name)) => self.by_profile.get(name).copied(),
            (None, None) => self.default,
        };
        top.unwrap_or(1.0)
    }
}
