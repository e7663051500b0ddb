//! How many processors, nodes or GPUs a PBS job had.

use std::collections::HashSet;

use super::record::Record;
use crate::import::error::ImportError;
use crate::import::per::Per;

/// Each way of asking for resources fills only some attributes, and leaves 1 or nothing in the
/// others, so the largest figure is the true one. It is 0 if there is none.
pub fn count(record: &Record, per: Per) -> Result<usize, ImportError> {
    let number = |name| record.read(name, "a count", |text| text.parse::<u32>().ok());
    let asked = |property, default| {
        let nodes = record.get("Resource_List.nodes");
        nodes.and_then(|nodes| requested(nodes, property, default))
    };
    let hosts = record.get("exec_host").filter(|hosts| hosts.contains('/'));
    let figures = match per {
        Per::Cpu => [
            hosts.and_then(slots).or_else(|| asked("ppn=", 1)),
            number("Resource_List.ncpus")?,
            number("Resource_List.procs")?,
        ],
        // Several of the requested chunks may lie on one host.
        Per::Node => {
            let nodes = hosts.map(distinct_hosts);
            [nodes.or(number("Resource_List.nodect")?), None, None]
        }
        Per::Gpu => [
            record.get("exec_gpus").and_then(slots),
            asked("gpus=", 0),
            number("Resource_List.ngpus")?.or(number("Resource_List.gpus")?),
        ],
    };
    Ok(figures.into_iter().flatten().max().unwrap_or(0) as usize)
}

/// The slots in `a/0*16+b/0*16` (PBS), `a/0+a/1` or `a/0-3,8+b/2` (Torque).
fn slots(hosts: &str) -> Option<u32> {
    let mut total: u32 = 0;
    for host in hosts.split('+') {
        for part in host.rsplit_once('/')?.1.split(',') {
            let number = |text: &str| text.parse::<u32>().ok();
            let count = if let Some((_, count)) = part.split_once('*') {
                number(count)?
            } else if let Some((first, last)) = part.split_once('-') {
                number(last)?.checked_sub(number(first)?)?.checked_add(1)?
            } else {
                1
            };
            total = total.checked_add(count)?;
        }
    }
    Some(total)
}

fn distinct_hosts(hosts: &str) -> u32 {
    let names = hosts.split('+').filter_map(|host| host.split('/').next());
    names.collect::<HashSet<_>>().len() as u32
}

/// The sum of a `property` over a request such as `2:ppn=8:gpus=1+bignode:ppn=4`.
fn requested(nodes: &str, property: &str, default: u32) -> Option<u32> {
    let mut total: u32 = 0;
    for group in nodes.split('+') {
        let mut parts = group.split(':');
        // A host's name stands for one node.
        let count: u32 = parts.next()?.parse().unwrap_or(1);
        let each = match parts.find_map(|part| part.strip_prefix(property)) {
            Some(each) => each.parse().ok()?,
            None => default,
        };
        total = total.checked_add(count.checked_mul(each)?)?;
    }
    Some(total)
}
