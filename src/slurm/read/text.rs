//! The ways in which Slurm writes values.

use crate::policy::Time;
use crate::units::slurm_duration;

/// `None` for Slurm's words, such as `N/A` and `Unknown`.
pub(super) fn time(text: &str) -> Option<Time> {
    text.parse::<u32>().ok().map(Time::from)
}

/// A time limit; `None` for Slurm's words, such as `UNLIMITED`.
pub(super) fn minutes(text: &str) -> Option<i64> {
    slurm_duration(text).map(|seconds| (seconds / 60.0).ceil() as i64)
}

/// The number that a text such as `600 sec` begins with.
pub(super) fn leading_number(text: &str) -> Option<i64> {
    let digits = text.split(|c: char| !c.is_ascii_digit()).next()?;
    digits.parse::<u32>().ok().map(i64::from)
}

/// The first value of `name` among words of the form `Name=value`.
pub(super) fn value<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let mut words = line.split_whitespace();
    words.find_map(|word| word.strip_prefix(name)?.strip_prefix('='))
}

/// The GPUs in a list of resources. `sinfo` writes `gpu:a100:4(S:0,1)`, and `squeue` writes
/// `gres:gpu:2`, `gres/gpu:2` or `gres/gpu=2`, by version. Without a count it is one.
pub(super) fn gpus(resources: &str) -> usize {
    let mut total = 0;
    for resource in resources.split(',') {
        let without_sockets = resource.split('(').next().unwrap_or_default();
        let words = without_sockets.split([':', '/', '=']);
        let mut words = words.skip_while(|&word| word == "gres");
        if words.next() == Some("gpu") {
            let count = words.last().and_then(|word| word.parse::<u16>().ok());
            total += count.map_or(1, usize::from);
        }
    }
    total
}

#[cfg(test)]
mod tests {
    use super::gpus;

    #[test]
    fn gpus_are_counted_in_the_spelling_of_every_version() {
        for (resources, count) in [
            ("gpu:a100:4(S:0,1),gpu:t4:2(S:1),nic:1", 6),
            ("gres:gpu:2", 2),
            ("gres/gpu:a100:3", 3),
            ("cpu=4,gres/gpu=2", 2),
            ("gres:gpu", 1),
            ("gres/gpu:a100", 1),
            ("gres/gpumem:8,shard:4", 0),
            ("N/A", 0),
        ] {
            assert_eq!(gpus(resources), count, "{resources}");
        }
    }
}
