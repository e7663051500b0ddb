//! The ids of the machines, kept by group so that a large `count` costs nothing.

use std::collections::HashMap;

/// The ids of a problem's machines.
#[derive(Debug, Default)]
pub(crate) struct MachineIds {
    groups: Vec<Group>,
}

#[derive(Debug)]
struct Group {
    /// The whole id, or with a `count` the text before each machine's number.
    stem: String,
    count: Option<usize>,
    first_machine: usize,
}

impl MachineIds {
    pub(crate) fn get(&self, machine: usize) -> String {
        let groups = &self.groups;
        let group = &groups[groups.partition_point(|group| group.first_machine <= machine) - 1];
        match group.count {
            Some(_) => format!("{}{}", group.stem, machine - group.first_machine),
            None => group.stem.clone(),
        }
    }

    /// The `id` and the `count` that the group at `position` has in a list of machines.
    pub(super) fn group(&self, position: usize) -> (&str, Option<usize>) {
        let Group { stem, count, .. } = &self.groups[position];
        let id = stem.strip_suffix('/').filter(|_| count.is_some());
        (id.unwrap_or(stem), *count)
    }

    pub(super) fn len(&self) -> usize {
        let end = |group: &Group| group.first_machine.saturating_add(group.count.unwrap_or(1));
        self.groups.last().map_or(0, end)
    }

    /// The bytes that the given ids take up once a `count` has repeated them.
    pub(super) fn stem_bytes(&self) -> usize {
        let bytes = self.groups.iter().map(|group| match group.count {
            Some(count) => count.saturating_mul(group.stem.len().saturating_sub("/".len())),
            None => group.stem.len(),
        });
        bytes.fold(0, usize::saturating_add)
    }

    /// Adds the machine `stem`, or `count` machines named `stem` followed by 0, 1, …
    /// A stem with a count is empty or ends in a slash.
    pub(super) fn push(&mut self, stem: String, count: Option<usize>) {
        self.groups.push(Group {
            stem,
            count,
            first_machine: self.len(),
        });
    }

    pub(super) fn index(&self) -> MachineIndex<'_> {
        let groups = &self.groups[..];
        // Backwards, so that the first of equal groups is the one that stays.
        let keyed = groups.iter().enumerate().rev();
        let keyed = keyed.map(|(position, group)| (group.key(), position));
        MachineIndex {
            groups,
            by_stem: keyed.collect(),
        }
    }
}

impl Group {
    fn key(&self) -> (&str, bool) {
        (&self.stem, self.count.is_some())
    }
}

/// Finds machines by id.
pub(super) struct MachineIndex<'a> {
    groups: &'a [Group],
    by_stem: HashMap<(&'a str, bool), usize>,
}

/// Two groups, by position, that both have a machine called `id`.
pub(super) struct Collision {
    pub earlier: usize,
    pub later: usize,
    pub id: String,
}

impl MachineIndex<'_> {
    pub(super) fn find(&self, id: &str) -> Option<usize> {
        let single = self.by_stem.get(&(id, false)).map(|&group| (group, 0));
        let (group, number) = single.or_else(|| self.numbered(id))?;
        Some(self.groups[group].first_machine + number)
    }

    pub(super) fn collisions(&self) -> impl Iterator<Item = Collision> {
        let groups = self.groups.iter().enumerate();
        groups.filter_map(|(position, group)| {
            let twin = Some(self.by_stem[&group.key()]).filter(|&first| first != position);
            let (other, id) = match group.count {
                Some(_) => (twin?, format!("{}0", group.stem)),
                None => {
                    let other = twin.or_else(|| Some(self.numbered(&group.stem)?.0))?;
                    (other, group.stem.clone())
                }
            };
            let (earlier, later) = (other.min(position), other.max(position));
            Some(Collision { earlier, later, id })
        })
    }

    /// The group with a count that has a machine called `id`, and the machine's number in it.
    fn numbered(&self, id: &str) -> Option<(usize, usize)> {
        let (stem, digits) = id.split_at(id.rfind('/').map_or(0, |slash| slash + 1));
        let group = *self.by_stem.get(&(stem, true))?;
        let number: usize = digits.parse().ok()?;
        let exists = Some(number) < self.groups[group].count && number.to_string() == digits;
        exists.then_some((group, number))
    }
}
