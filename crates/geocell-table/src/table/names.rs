//! Matching the columns of several files by their names.

use std::collections::{HashMap, HashSet};

use crate::read::request::WholeColumn;

/// Gives each name of a file its place among the names of all files. As in SQL, another case will do, if the
/// exact name is new.
#[derive(Default)]
pub(super) struct NameMatcher {
    /// The place of each name, and of its first, second and further repeats within a file.
    exact: HashMap<(Vec<u8>, usize), usize>,
    /// The first spelling of each name in lower case.
    spellings: HashMap<Vec<u8>, Vec<u8>>,
}

impl NameMatcher {
    pub(super) fn places<'a>(
        &mut self,
        names: impl Iterator<Item = &'a [u8]> + Clone,
    ) -> Vec<usize> {
        let all = HashSet::<_>::from_iter(names.clone());
        let mut repeats = HashMap::new();
        let place = |name: &[u8]| {
            let lower = str::from_utf8(name)
                .map_or_else(|_| name.to_vec(), |text| text.to_lowercase().into());
            let first = self.spellings.entry(lower).or_insert_with(|| name.to_vec());
            // A spelling that this file has too is left for that column.
            let keeps_own =
                all.contains(&first[..]) || self.exact.contains_key(&(name.to_vec(), 0));
            let name = if keeps_own { name.to_vec() } else { first.clone() };
            let repeat = *repeats.entry(name.clone()).and_modify(|count| *count += 1).or_insert(0);
            let len = self.exact.len();
            *self.exact.entry((name, repeat)).or_insert(len)
        };
        names.map(place).collect()
    }
}

/// Gives the column that has a role in each file one name, if there is one that no other column has.
pub(super) fn name_alike(files: &mut [Vec<WholeColumn>], has_role: impl Fn(&WholeColumn) -> bool) {
    let (own, others): (Vec<_>, Vec<_>) =
        files.iter().flatten().partition(|column| has_role(column));
    let taken = HashSet::<_>::from_iter(others.iter().map(|column| column.field.name()));
    let free = own.iter().map(|column| column.field.name()).find(|name| !taken.contains(name));
    let Some(name) = free.cloned() else { return };
    for column in files.iter_mut().flatten().filter(|column| has_role(column)) {
        column.field = column.field.clone().with_name(&name);
    }
}
