//! The settings of `scontrol show config` that bear on a plan.

use std::collections::HashMap;

use super::text::{leading_number, minutes};
use crate::policy::{MINUTE, Time};
use crate::slurm::error::Error;
use crate::slurm::tools::{Invocation, Tools};

#[derive(Debug)]
pub(in crate::slurm) struct Config(HashMap<String, String>);

/// How waiting raises a job's priority.
#[derive(Debug, Clone, Copy)]
pub(in crate::slurm) struct Ageing {
    /// The priority that a job has gained once it is `oldest` seconds old.
    weight: i64,
    oldest: Time,
    /// With `ACCRUE_ALWAYS` a job ages before its start time too.
    pub counts_deferral: bool,
}

impl Ageing {
    /// The priority that so many seconds of waiting earn.
    pub fn priority(self, age: Time) -> i64 {
        (self.weight as f64 * age.clamp(0, self.oldest) as f64 / self.oldest as f64) as i64
    }
}

impl Config {
    pub fn read(tools: &dyn Tools) -> Result<Self, Error> {
        let output = tools.run(&Invocation::new("scontrol", &["show", "config"]))?;
        let mut settings = HashMap::new();
        for (name, value) in output.lines().filter_map(|line| line.split_once('=')) {
            let setting = settings.entry(name.trim().to_owned());
            setting.or_insert_with(|| value.trim().to_owned());
        }
        Ok(Self(settings))
    }

    /// Empty if Slurm does not show the setting.
    pub fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    /// Whether a setting that is a list has `word` in it.
    pub fn lists(&self, name: &str, word: &str) -> bool {
        let mut words = self.text(name).split(',');
        words.any(|listed| listed.eq_ignore_ascii_case(word))
    }

    /// Whether Slurm's version is this one or later: `(23, 11)` is 23.11.
    pub fn is_from(&self, version: (i64, i64)) -> bool {
        let mut parts = self.text("SLURM_VERSION").split('.').map(leading_number);
        let (year, month) = (parts.next().flatten(), parts.next().flatten());
        year.zip(month) >= Some(version)
    }

    /// Without accounting there are no roles, no QOS and no limits of associations.
    pub fn has_accounting(&self) -> bool {
        let storage = self.text("AccountingStorageType");
        !matches!(storage, "accounting_storage/none" | "(null)")
    }

    /// `None` if age does not count. Without accounting, Slurm shows its weight but ignores it.
    pub fn ageing(&self) -> Option<Ageing> {
        if self.text("PriorityType") != "priority/multifactor" || !self.has_accounting() {
            return None;
        }
        let ageing = Ageing {
            weight: leading_number(self.text("PriorityWeightAge"))?,
            oldest: minutes(self.text("PriorityMaxAge"))? * MINUTE,
            counts_deferral: self.lists("PriorityFlags", "ACCRUE_ALWAYS"),
        };
        (ageing.weight > 0 && ageing.oldest > 0).then_some(ageing)
    }

    /// How long a node idles before Slurm suspends it, unless its partition says otherwise.
    pub fn suspend_time(&self) -> Option<Time> {
        let has_program = !matches!(self.text("SuspendProgram"), "" | "(null)");
        leading_number(self.text("SuspendTime")).filter(|_| has_program)
    }
}
