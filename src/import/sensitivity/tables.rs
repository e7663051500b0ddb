//! The tables that sensitivities make of a problem's cost functions, each made once and shared.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use serde_json::value::RawValue;

use super::curve::{Curve, Sensitivity};
use super::given;
use crate::import::error::ImportError;
use crate::import::formats::cost::{Speeds, judged};
use crate::import::text::Document;
use crate::words::printable;

/// Sensitivities times levels can be far more than the files that they come from.
const MOST_BYTES: usize = 32 << 20;
const DEFAULT_COST: &str = r#"{"type": "power_law"}"#;
/// The fields that may say at which speed a job runs; the first counts.
const SPEED_HOLDERS: [&str; 2] = ["running", "hint"];

/// A profile or else the default cost, a sensitivity, and the bits of an extra frequency.
type Variant = (Option<String>, Sensitivity, Option<u64>);

pub struct Tables {
    /// The sensitivity that the default cost is rewritten for.
    pub common: Sensitivity,
    default_json: String,
    default: Rc<Curve>,
    default_speeds: Speeds,
    /// Whether some job is left with the default cost.
    uses_default: bool,
    given_profiles: HashMap<String, Rc<Curve>>,
    profiles: BTreeMap<String, Box<RawValue>>,
    names: HashMap<Variant, String>,
    /// How often a name was taken.
    clashes: usize,
    bytes: usize,
}

impl Tables {
    /// `None` if the problem's cost or profiles are not valid.
    pub fn of(problem: &Document, default_speeds: Speeds) -> Option<Self> {
        let default_json = given(problem, "cost").unwrap_or(DEFAULT_COST);
        let profiles = given(problem, "cost_profiles").unwrap_or("{}");
        judged([("machines", "1"), ("cost_profiles", profiles)].into_iter())?;
        let profiles: BTreeMap<String, Box<RawValue>> = serde_json::from_str(profiles).ok()?;
        let curves = (profiles.iter())
            .map(|(name, json)| Some((name.clone(), Rc::new(Curve::of(json.get())?))));
        Some(Self {
            common: Sensitivity::FULL,
            default_json: default_json.to_owned(),
            default: Rc::new(Curve::of(default_json)?),
            default_speeds,
            uses_default: false,
            given_profiles: curves.collect::<Option<_>>()?,
            profiles,
            names: HashMap::new(),
            clashes: 0,
            bytes: 0,
        })
    }

    /// The job with its own table, unless it can stay as it is. Where it is known to run, which is
    /// otherwise at top speed, it takes as long as before.
    pub fn rewrite(
        &mut self,
        json: &str,
        sensitivity: Sensitivity,
    ) -> Result<Option<String>, ImportError> {
        let Ok(mut job) = Document::parse(json) else {
            return Ok(None);
        };
        // A name may be written as an integer.
        let profile = given(&job, "cost_profile")
            .map(|json| serde_json::from_str(json).unwrap_or_else(|_| json.to_owned()));
        let has_own = given(&job, "cost").is_some();
        let curve = match (given(&job, "cost"), &profile) {
            (Some(own), _) => Curve::of(own).map(Rc::new),
            (None, Some(name)) => self.given_profiles.get(name).cloned(),
            (None, None) => Some(Rc::clone(&self.default)),
        };
        let is_default = !has_own && profile.is_none();
        let stays = sensitivity == Sensitivity::FULL && !(is_default && sensitivity != self.common);
        let Some(curve) = curve.filter(|_| !stays) else {
            return Ok(None);
        };
        let mut extra = None;
        if sensitivity != Sensitivity::FULL {
            self.check(&curve, is_default)?;
            extra = restate(&mut job, &curve, sensitivity)?.filter(|&known| curve.lacks(known));
        }
        if has_own {
            job.set_json("cost", self.table(&curve, sensitivity, extra)?);
        } else if is_default && sensitivity == self.common && extra.is_none() {
            self.uses_default = true;
        } else {
            let name = self.profile(&curve, (profile, sensitivity, extra.map(f64::to_bits)))?;
            job.set("cost_profile", &name)?;
        }
        Ok(Some(job.on_one_line()))
    }

    pub fn set_in(mut self, problem: &mut Document) -> Result<(), ImportError> {
        if self.uses_default {
            let default = Rc::clone(&self.default);
            problem.set_json("cost", self.table(&default, self.common, None)?);
        }
        if !self.names.is_empty() {
            problem.set("cost_profiles", &self.profiles)?;
        }
        Ok(())
    }

    fn check(&self, curve: &Curve, is_default: bool) -> Result<(), ImportError> {
        Err(ImportError::new(if curve.top.is_infinite() {
            "a frequency sensitivity needs a top frequency; give --cost a table, or a curve with \
             a max_speed"
        } else if is_default && self.default_speeds == Speeds::Measured {
            "the power file has measured speeds, so a frequency sensitivity would count twice; \
             leave out one of the two (--frequency-sensitivity, --cost)"
        } else {
            return Ok(());
        }))
    }

    fn profile(&mut self, curve: &Curve, variant: Variant) -> Result<String, ImportError> {
        if let Some(name) = self.names.get(&variant) {
            return Ok(name.clone());
        }
        let (base, sensitivity, extra) = &variant;
        let table = match *sensitivity {
            Sensitivity::FULL => self.default_json.clone(),
            _ => self.table(curve, *sensitivity, extra.map(f64::from_bits))?,
        };
        let base = base
            .as_ref()
            .map(|name| format!("{}, ", printable(name, 64)));
        let stem = format!(
            "{}sensitivity {:?}",
            base.unwrap_or_default(),
            sensitivity.beta()
        );
        let mut name = stem.clone();
        while self.profiles.contains_key(&name) {
            self.clashes += 1;
            name = format!("{stem} #{}", self.clashes);
        }
        self.profiles
            .insert(name.clone(), RawValue::from_string(table)?);
        self.names.insert(variant, name.clone());
        Ok(name)
    }

    fn table(
        &mut self,
        curve: &Curve,
        sensitivity: Sensitivity,
        extra: Option<f64>,
    ) -> Result<String, ImportError> {
        let json = serde_json::to_string(&curve.table(sensitivity, extra))?;
        self.bytes += json.len();
        if self.bytes > MOST_BYTES {
            return Err(ImportError::new(format!(
                "the jobs' own tables would take more than {} MiB; round the frequency \
                 sensitivities, and name cost profiles, so that jobs share tables",
                MOST_BYTES >> 20
            )));
        }
        Ok(json)
    }
}

/// Turns the frequencies that `job` names into speeds, and returns the one that it runs at.
fn restate(
    job: &mut Document,
    curve: &Curve,
    sensitivity: Sensitivity,
) -> Result<Option<f64>, ImportError> {
    let positive = |object: &Document, name| {
        let number = object.get(name)?.parse().ok();
        number.filter(|number: &f64| number.is_finite() && *number > 0.0)
    };
    let mut known = None;
    for name in SPEED_HOLDERS {
        if let Some(Ok(mut holder)) = given(job, name).map(Document::parse)
            && let Some(frequency) = positive(&holder, "speed")
        {
            holder.set("speed", &curve.listed_speed(frequency, sensitivity))?;
            job.set_json(name, holder.on_one_line());
            known = known.or(Some(frequency));
        }
    }
    if let Some((frequency, work)) = known.zip(positive(job, "work")) {
        job.set(
            "work",
            &(work * (curve.speed(frequency, sensitivity) / frequency)),
        )?;
    }
    Ok(known)
}
