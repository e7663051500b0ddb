//! Slurm's short lists of nodes, such as `a[1-3,07],gpu[1-2]n[1-2]`.

/// More than any cluster has. It bounds the memory that a garbled list can take.
const MOST_HOSTS: usize = 1 << 20;

pub(in crate::slurm) fn hosts(list: &str) -> Vec<String> {
    let mut is_inside = false;
    let patterns = list.split(|c| {
        is_inside = c == '[' || is_inside && c != ']';
        c == ',' && !is_inside
    });
    let patterns = patterns.filter(|pattern| !pattern.is_empty());
    patterns.flat_map(expand).take(MOST_HOSTS).collect()
}

fn expand(mut pattern: &str) -> Vec<String> {
    let mut names = vec![String::new()];
    while let Some((stem, rest)) = pattern.split_once('[') {
        let (ranges, rest) = rest.split_once(']').unwrap_or((rest, ""));
        let longer = names.iter().flat_map(|name| {
            (ranges.split(',').flat_map(numbers)).map(move |number| format!("{name}{stem}{number}"))
        });
        names = longer.take(MOST_HOSTS).collect();
        pattern = rest;
    }
    names.into_iter().map(|name| name + pattern).collect()
}

/// `08-10` is 08, 09 and 10.
fn numbers(range: &str) -> impl Iterator<Item = String> {
    let (first, last) = range.split_once('-').unwrap_or((range, range));
    let bounds = first.parse::<u64>().ok().zip(last.parse().ok());
    let digits = first.len().min(20);
    (bounds.into_iter().flat_map(|(first, last)| first..=last))
        .map(move |number| format!("{number:0digits$}"))
}

#[cfg(test)]
mod tests {
    use super::hosts;

    #[test]
    fn lists_expand_as_scontrol_show_hostnames_does() {
        assert_eq!(
            hosts("a[08-10,3],login,r[1-2]n[9-10]-ib").join(" "),
            "a08 a09 a10 a3 login r1n9-ib r1n10-ib r2n9-ib r2n10-ib"
        );
        assert!(hosts("").is_empty());
    }
}
