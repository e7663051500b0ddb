//! The flags' files for a live cluster, whose jobs come from its queue.

use serde_json::json;
use xxhash_rust::xxh3::Xxh3Default;

use super::error::ImportError;
use super::files::Files;
use super::imported::Imported;
use super::pipeline::Flags;
use super::typical_server;
use crate::words::figure;

const DAY: f64 = 86_400.0;

pub(crate) struct Cluster {
    pub machines: usize,
    pub processors_each: f64,
    /// In Unix seconds.
    pub horizon: (f64, f64),
}

pub(crate) struct Outline {
    /// A problem without preemption, whose one job stands for the queue.
    pub imported: Imported,
    /// The part of the horizon that the prices reach, which may be none.
    pub priced: (f64, f64),
    /// Of the whole series.
    pub prices_hash: u64,
}

/// As [`import`](super::import), but prices may cover any part of the horizon.
pub(crate) fn import_cluster(
    cluster: &Cluster,
    flags: &Flags,
    files: &dyn Files,
    notes: &mut Vec<String>,
) -> Result<Outline, ImportError> {
    let (mut fields, speeds) = flags.fields(files, notes)?;
    let is_assumed = fields.get("cost").is_none();
    flags.additions.check(true, is_assumed)?;
    if is_assumed {
        let each = flags.additions.typical_watts();
        let watts = each.unwrap_or(typical_server::WATTS) * cluster.processors_each;
        typical_server::assume(&mut fields, 1.0, Some(watts))?;
        fields.set_within("units", "power", "W")?;
        let watts = figure(watts);
        notes.push(format!(
            "power: a busy machine is assumed to draw {watts} W (--cost)"
        ));
    } else if fields.get("idle_power").is_none() {
        notes.push("idle machines are taken to draw nothing (--idle-power)".to_owned());
    }

    let series = flags.series(files, None, notes)?;
    let (mut priced, mut hash) = (cluster.horizon, Xxh3Default::new());
    if let Some(series) = &series {
        for step in series.after(f64::NEG_INFINITY) {
            hash.update(
                [step.start, step.end, step.value]
                    .map(f64::to_le_bytes)
                    .as_flattened(),
            );
        }
        let (first, last) = series.extent();
        if !flags.additions.prices.replay_prices && (priced.0 < first || last < priced.1) {
            let known = series.in_words((first, last));
            notes.push(format!(
                "the prices run {known}; no job is planned outside that"
            ));
            priced = (priced.0.max(first), priced.1.min(last));
        }
    }
    let is_priced = priced.0 < priced.1;
    let (mut release, mut deadline) = if is_priced { priced } else { cluster.horizon };
    if flags.additions.prices.replay_prices {
        // The note on the replay names these times, and is not to change with every pass.
        (release, deadline) = ((release / DAY).floor() * DAY, (deadline / DAY).ceil() * DAY);
    }
    let queue = json!([{"id": "queue", "release": release, "deadline": deadline, "work": 1}]);
    fields.set("jobs", &queue)?;
    fields.set("machines", &cluster.machines)?;
    fields.set("preemption", &false)?;
    fields.set_within("units", "time", "s")?;
    let mut imported = Imported::of_json(fields.to_string());
    let series = series.as_ref().filter(|_| is_priced);
    flags.complete(&mut imported, series, speeds, notes)?;
    Ok(Outline {
        imported,
        priced,
        prices_hash: hash.digest(),
    })
}
