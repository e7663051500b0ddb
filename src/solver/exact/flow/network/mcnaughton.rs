//! McNaughton's wrap-around rule: within an interval, lay the jobs end to end and wrap at the
//! interval's end. A job that gets no more than its width times the interval's length is then
//! never on more machines than it may use. Linear in the arcs.

use super::graph::Graph;
use crate::Error;
use crate::solver::exact::flow::{Run, Ticks, group_by_job};
use crate::support::Meter;

/// The runs of a flow that overloads no interval, by job and then by time.
pub fn runs(graph: &Graph, flow: &[Ticks], meter: &mut Meter) -> Result<Vec<Run>, Error> {
    let mut runs: Vec<Run> = Vec::new();
    let mut last_run = vec![usize::MAX; graph.jobs()];
    for (interval, bounds) in graph.problem.bounds.windows(2).enumerate() {
        let node = graph.jobs() + interval;
        meter.spend(graph.degree(node))?;
        let length = bounds[1] - bounds[0];
        let mut cursor = 0;
        for link in graph.links(node).filter(|link| flow[link.arc] > 0) {
            let laps = (flow[link.arc] / length) as u32;
            let stop = cursor + flow[link.arc] % length;
            let wraps = stop >= length;
            let stop = stop % length;
            // The part that is not a whole lap lies either between the two cuts or outside them.
            let (outside, between) = (laps + u32::from(wraps), laps + u32::from(!wraps));
            let cuts = [0, cursor.min(stop), cursor.max(stop), length];
            for (cut, machines) in cuts.windows(2).zip([outside, between, outside]) {
                let run = Run {
                    start: bounds[0] + cut[0],
                    end: bounds[0] + cut[1],
                    job: link.other as u32,
                    machines,
                };
                match runs.get_mut(last_run[link.other]) {
                    _ if run.amount() == 0 => {}
                    Some(last) if last.continues_as(&run) => last.end = run.end,
                    _ => {
                        last_run[link.other] = runs.len();
                        runs.push(run);
                    }
                }
            }
            cursor = stop;
        }
    }
    Ok(group_by_job(&runs, graph.jobs()).0)
}
