//! The top speed of each job, at which a run time is measured.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::import::formats::cost::top_speed;
use crate::import::formats::jobs::job::Job;
use crate::import::text::Document;

pub struct TopSpeeds {
    default: Option<f64>,
    by_profile: BTreeMap<String, f64>,
}

impl TopSpeeds {
    pub fn of(fields: &Document) -> Self {
        let profiles = fields
            .get("cost_profiles")
            .map(serde_json::from_str::<BTreeMap<String, &RawValue>>);
        let profiles = profiles.into_iter().flatten().flatten();
        Self {
            default: fields.get("cost").and_then(top_speed),
            by_profile: profiles
                .filter_map(|(name, cost)| Some((name, top_speed(cost.get())?)))
                .collect(),
        }
    }

    /// 1 where the job's cost function has none.
    pub fn of_job(&self, job: &Job) -> f64 {
        let top = match (&job.cost, &job.cost_profile) {
            (Some(own), _) => top_speed(own.get()),
            (None, Some(name)) => self.by_profile.get(name).copied(),
            (None, None) => self.default,
        };
        top.unwrap_or(1.0)
    }
}
