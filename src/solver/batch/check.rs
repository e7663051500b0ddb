//! The last look at a plan. It reads only the problem and the spans, so that a fault in the search
//! cannot hide itself here. Whether the machines suffice shows when they are named.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::schedule::Span;
use crate::solver::restate::outages;
use crate::solver::tolerance::{PROMISED, ROUNDING};
use crate::support::{Sum, from_sort_key, sort_key, spacing};
use crate::{Dropped, Error, Problem, Summary};

/// The spans of a job must be neighbours. `seated` is what naming their machines found.
pub fn plan(
    problem: &Problem,
    spans: &[Span],
    dropped: &[Dropped],
    seated: &Summary,
) -> Result<(), Error> {
    let mut mentions = vec![0_u32; problem.jobs.len()];
    for own in spans.chunk_by(|a, b| a.job == b.job) {
        let job = own[0].job as usize;
        mentions[job] += 1;
        if let Some(fault) = block_fault(problem, own) {
            return Err(Error::Unsound(format!("job {job} {fault}")));
        }
    }
    for dropped in dropped {
        mentions[dropped.job] += 1;
    }
    let fault = if let Some(job) = mentions.iter().position(|&count| count != 1) {
        format!("job {job} is neither one block nor left out")
    } else if let Some(job) = first_out_of_order(problem, spans) {
        format!("job {job} starts before a job that it follows has ended")
    } else if seated.preemptions > 0 {
        "a job cannot keep its machines".to_owned()
    } else if let Some(time) = first_over_cap(problem, spans) {
        format!("the draw passes a cap at {time}")
    } else {
        return Ok(());
    };
    Err(Error::Unsound(fault))
}

fn block_fault(problem: &Problem, spans: &[Span]) -> Option<&'static str> {
    let Span {
        start,
        end,
        speed,
        power,
        job,
        ..
    } = spans[0];
    let (given, running) = (
        &problem.jobs[job as usize],
        problem.running.get(&(job as usize)),
    );
    let cost = &problem.costs[given.cost.0];
    let width: usize = spans.iter().map(|span| span.machines as usize).sum();
    let duration = given.work / width as f64 / speed;
    let rounding = PROMISED * duration + 2.0 * spacing(start, end);
    let is_alike =
        |span: &Span| (span.start, span.end, span.speed, span.power) == (start, end, speed, power);
    let rules = [
        (spans.iter().all(is_alike), "differs between its machines"),
        (
            width == given.max_parallelism,
            "has the wrong number of machines",
        ),
        (
            given.release <= start && start < end && end <= given.deadline,
            "leaves its window",
        ),
        (cost.allows(speed), "runs at a speed that is not allowed"),
        (
            (end - start - duration).abs() <= rounding,
            "does not do its work",
        ),
        (
            running.is_none() || start == given.release,
            "is running, but was moved",
        ),
        (
            running
                .and_then(|r| r.speed)
                .is_none_or(|kept| kept == speed),
            "is running, but changes speed",
        ),
    ];
    rules
        .into_iter()
        .find(|(holds, _)| !holds)
        .map(|(_, fault)| fault)
}

fn first_out_of_order(problem: &Problem, spans: &[Span]) -> Option<usize> {
    if problem.after.is_empty() {
        return None;
    }
    let mut ends = vec![f64::INFINITY; problem.jobs.len()];
    for span in spans {
        ends[span.job as usize] = span.end;
    }
    let is_too_soon = |span: &&Span| {
        let earlier = problem.jobs_before(span.job as usize);
        earlier.iter().any(|&job| ends[job] > span.start)
    };
    spans.iter().find(is_too_soon).map(|span| span.job as usize)
}

fn first_over_cap(problem: &Problem, spans: &[Span]) -> Option<f64> {
    if problem.power_caps.is_empty() {
        return None;
    }
    let ((first, last), idle_power) = (problem.horizon(), problem.idle_power);
    let all_idle = idle_power * problem.machine_count() as f64;
    let mut changes = vec![(first, all_idle)];
    for span in spans {
        let added = f64::from(span.machines) * (span.power - idle_power);
        changes.extend([(span.start, added), (span.end, -added)]);
    }
    let switches = outages::switches(problem).into_iter();
    changes.extend(switches.map(|s| (from_sort_key(s.at), idle_power * s.change() as f64)));
    changes.extend(problem.power_caps.iter().map(|cap| (cap.start, 0.0)));
    changes.sort_by_key(|&(time, _)| sort_key(time));
    let mut caps = problem.power_caps.clone();
    caps.sort_by_key(|cap| !sort_key(cap.start));

    let (mut draw, mut begun) = (Sum::default(), BinaryHeap::new());
    for together in changes.chunk_by(|a, b| a.0 == b.0) {
        let time = together[0].0;
        together.iter().for_each(|&(_, change)| draw.add(change));
        while let Some(cap) = caps.pop_if(|cap| cap.start <= time) {
            begun.push(Reverse((sort_key(cap.value), sort_key(cap.end))));
        }
        while begun
            .peek()
            .is_some_and(|lowest| lowest.0.1 <= sort_key(time))
        {
            begun.pop();
        }
        let cap = begun
            .peek()
            .map_or(f64::INFINITY, |lowest| from_sort_key(lowest.0.0));
        // What is taken off the idle draw is rounded at the size of that.
        let rounding = PROMISED * cap + ROUNDING * all_idle;
        if (first..last).contains(&time) && draw.value() > cap + rounding {
            return Some(time);
        }
    }
    None
}
