//! From samples to the states of a machine: one for each setting, at full load.

use super::samples::Sample;
use crate::support::sum;
use crate::words::{counted, figure, printable};

/// A sample of a busy machine has this share of the highest load at its setting.
const FULL_LOAD: f64 = 0.95;
/// It also has this share of the highest load in the file, since an idle machine also passes through settings.
const LEAST_LOAD: f64 = 0.5;
/// The note on repeated samples names this many settings, to stay one line.
const MOST_NAMED: usize = 5;

/// The means of the samples at one setting.
pub struct State {
    pub setting: Option<f64>,
    pub label: Option<String>,
    pub measure: Option<f64>,
    pub power: f64,
}

/// The states come by ascending setting. Rows with neither a setting nor a label are told apart by their measure.
pub fn of(mut samples: Vec<Sample>, notes: &mut Vec<String>) -> Vec<State> {
    let place = |sample: &Sample| {
        let measure = sample.measure.filter(|_| sample.label.is_none());
        sample.setting.or(measure).unwrap_or_default()
    };
    let order = |a: &Sample, b: &Sample| place(a).total_cmp(&place(b)).then(a.label.cmp(&b.label));
    samples.sort_by(order);
    let peak = |samples: &[Sample]| samples.iter().filter_map(|s| s.load).fold(0.0, f64::max);
    let least_load = LEAST_LOAD * peak(&samples);

    let (mut states, mut repeats, mut partial) = (Vec::new(), Vec::new(), 0);
    for alike in samples.chunk_by(|a, b| order(a, b).is_eq()) {
        let enough = least_load.max(FULL_LOAD * peak(alike));
        let is_busy = |sample: &&Sample| sample.load.is_none_or(|load| load >= enough);
        let busy: Vec<&Sample> = alike.iter().filter(is_busy).collect();
        partial += alike.len() - busy.len();
        let powers = || busy.iter().map(|sample| sample.power);
        let Some(power) = mean(powers()) else {
            continue;
        };
        let first = busy[0];
        if busy.len() > 1 {
            let name = first.label.as_ref().map(|label| printable(label, 24));
            let name = name.unwrap_or_else(|| place(first).to_string());
            let (least, most) = (
                powers().fold(power, f64::min),
                powers().fold(power, f64::max),
            );
            let range = format!("{} to {}", figure(least), figure(most));
            repeats.push(format!("{} at {name} (power {range})", busy.len()));
        }
        states.push(State {
            setting: first.setting,
            label: first.label.clone(),
            measure: mean(busy.iter().filter_map(|sample| sample.measure)),
            power,
        });
    }
    if partial > 0 {
        let rows = counted(partial, "row");
        notes.push(format!(
            "skipped {rows} of the power file: not at full load"
        ));
    }
    if repeats.len() > MOST_NAMED {
        let others = counted(repeats.len() - MOST_NAMED, "more setting");
        repeats.splice(MOST_NAMED.., [format!("and those at {others}")]);
    }
    if !repeats.is_empty() {
        notes.push(format!("averaged repeated samples: {}", repeats.join(", ")));
    }
    states
}

pub fn mean(values: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let count = values.clone().count();
    (count > 0).then(|| sum(values) / count as f64)
}
