/// Machines that are down at the same times.
#[derive(Debug, Clone, PartialEq)]
pub struct MachineGroup {
    pub(crate) count: usize,
    /// `(start, end)` as given: in any order, possibly overlapping.
    pub(crate) outages: Vec<(f64, f64)>,
    pub(crate) is_asleep: bool,
}

impl MachineGroup {
    /// `count` machines that are always up.
    pub fn new(count: usize) -> Self {
        Self {
            count,
            outages: Vec::new(),
            is_asleep: false,
        }
    }

    /// The group is off when the plan begins, and must come up before it runs a job.
    /// The problem needs a [`Sleep`](crate::Sleep).
    #[must_use]
    pub fn asleep(mut self) -> Self {
        self.is_asleep = true;
        self
    }

    /// Takes every machine of the group down from `start` to `end`. Outages may overlap.
    #[must_use]
    pub fn with_outage(mut self, start: f64, end: f64) -> Self {
        self.outages.push((start, end));
        self
    }

    /// When the group next goes down from `time` on: `time` if it is down, infinite if never.
    pub(crate) fn up_until(&self, time: f64) -> f64 {
        let coming = self.outages.iter().filter(|outage| outage.1 > time);
        coming.fold(f64::INFINITY, |until, outage| until.min(outage.0.max(time)))
    }

    /// The outages in time order, with those that overlap or touch joined.
    pub(crate) fn merged_outages(&self) -> Vec<(f64, f64)> {
        let mut outages = self.outages.clone();
        outages.sort_by(|a, b| a.0.total_cmp(&b.0));
        outages.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        outages
    }
}

impl From<usize> for MachineGroup {
    fn from(count: usize) -> Self {
        Self::new(count)
    }
}
