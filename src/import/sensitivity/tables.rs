//! The tables that sensitivities make of a problem's cost functions, each made once and shared.

use std::collections::HashMap;
use std::rc::Rc;

use super::curve::Curve;
use crate::import::error::ImportError;
use crate::import::formats::cost::{Level, Sensitivity};
use crate::import::imported::Imported;
use crate::wire::{Draft, JobCost, LabelledCost};
use crate::words::printable;

/// Sensitivities times levels can be far more than the files that they come from.
const MOST_BYTES: usize = 32 << 20;
/// About what a level takes in memory and in JSON, besides its label.
const BYTES_PER_LEVEL: usize = 56;

/// What a new profile is made of.
#[derive(PartialEq, Eq, Hash)]
struct Variant {
    /// A profile, or else the default cost.
    base: Option<String>,
    sensitivity: Sensitivity,
    /// The bits of a frequency that the table must have.
    extra: Option<u64>,
}

pub struct Tables {
    /// The sensitivity that the default cost is rewritten for.
    of_default: Sensitivity,
    default: Rc<Curve>,
    /// Whether some job is left with the default cost.
    uses_default: bool,
    given_profiles: HashMap<String, Rc<Curve>>,
    names: HashMap<Variant, String>,
    /// How often a name was taken.
    clashes: usize,
    bytes: usize,
}

impl Tables {
    /// `None` if the problem's cost or profiles are not valid.
    pub fn of(imported: &Imported, of_default: Sensitivity) -> Option<Self> {
        let mut given_profiles = HashMap::new();
        for (name, cost) in &imported.draft.profiles {
            given_profiles.insert(name.clone(), Rc::new(Curve::of(cost)?));
        }
        Some(Self {
            of_default,
            default: Rc::new(Curve::of_default(imported)?),
            uses_default: false,
            given_profiles,
            names: HashMap::new(),
            clashes: 0,
            bytes: 0,
        })
    }

    /// The cost that the job at position `job` has at this sensitivity. At the frequency that it
    /// is known to run at, which is otherwise the top one, it takes as long as before.
    pub fn rewrite(
        &mut self,
        draft: &mut Draft,
        job: usize,
        cost: JobCost,
        sensitivity: Sensitivity,
    ) -> Result<JobCost, ImportError> {
        let leaves_default = matches!(cost, JobCost::Default) && sensitivity != self.of_default;
        if sensitivity == Sensitivity::FULL && !leaves_default {
            return Ok(cost);
        }
        let curve = match &cost {
            JobCost::Own(own) => Curve::of(own).map(Rc::new),
            JobCost::Profile(name) => self.given_profiles.get(name).cloned(),
            JobCost::Default => Some(Rc::clone(&self.default)),
        };
        let Some(curve) = curve else {
            return Ok(cost);
        };
        curve.check(sensitivity)?;
        let mut extra = None;
        if sensitivity != Sensitivity::FULL {
            extra = restate(draft, job, &curve, sensitivity).filter(|&known| curve.lacks(known));
        }
        let base = match cost {
            JobCost::Own(_) => return self.table(&curve, sensitivity, extra).map(JobCost::Own),
            JobCost::Default if !leaves_default && extra.is_none() => {
                self.uses_default = true;
                return Ok(JobCost::Default);
            }
            JobCost::Default => None,
            JobCost::Profile(name) => Some(name),
        };
        let variant = Variant {
            base,
            sensitivity,
            extra: extra.map(f64::to_bits),
        };
        self.profile(draft, &curve, variant).map(JobCost::Profile)
    }

    /// Rewrites the default cost. That comes last, since profiles may be copies of it.
    pub fn finish(mut self, draft: &mut Draft) -> Result<(), ImportError> {
        if self.uses_default {
            let default = Rc::clone(&self.default);
            draft.cost = Some(self.table(&default, self.of_default, None)?);
        }
        Ok(())
    }

    /// The name of the profile for `variant`, which is added to the draft if it is new.
    fn profile(
        &mut self,
        draft: &mut Draft,
        curve: &Curve,
        variant: Variant,
    ) -> Result<String, ImportError> {
        if let Some(name) = self.names.get(&variant) {
            return Ok(name.clone());
        }
        let table = match variant.sensitivity {
            Sensitivity::FULL => draft.default_cost(),
            sensitivity => self.table(curve, sensitivity, variant.extra.map(f64::from_bits))?,
        };
        let mut stem = format!("sensitivity {:?}", variant.sensitivity.beta());
        if let Some(base) = &variant.base {
            stem = format!("{}, {stem}", printable(base, 64));
        }
        let mut name = stem.clone();
        while draft.profiles.contains_key(&name) {
            self.clashes += 1;
            name = format!("{stem} #{}", self.clashes);
        }
        draft.profiles.insert(name.clone(), table);
        self.names.insert(variant, name.clone());
        Ok(name)
    }

    fn table(
        &mut self,
        curve: &Curve,
        sensitivity: Sensitivity,
        extra: Option<f64>,
    ) -> Result<LabelledCost, ImportError> {
        let levels = curve.levels(sensitivity, extra);
        for level in &levels {
            self.bytes += BYTES_PER_LEVEL + level.label.as_ref().map_or(0, String::len);
        }
        if self.bytes > MOST_BYTES {
            return Err(ImportError::new(format!(
                "the jobs' own tables would take more than {} MiB; round the frequency \
                 sensitivities, and name cost profiles, so that jobs share tables",
                MOST_BYTES >> 20
            )));
        }
        Ok(Level::table(&levels))
    }
}

/// Turns the frequencies that a job names into speeds, and returns the one that it runs at.
fn restate(draft: &mut Draft, job: usize, curve: &Curve, sensitivity: Sensitivity) -> Option<f64> {
    let (work, speeds) = draft.work_and_speeds(job);
    let mut known = None;
    for speed in speeds.into_iter().flatten() {
        let frequency = *speed;
        if frequency > 0.0 {
            *speed = curve.listed_speed(frequency, sensitivity);
            known = known.or(Some(frequency));
        }
    }
    if let Some(frequency) = known.filter(|_| *work > 0.0) {
        *work *= curve.speed(frequency, sensitivity) / frequency;
    }
    known
}
