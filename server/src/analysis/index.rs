//! Which items declare each name.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Role;
use crate::base::Name;

pub type Key = (Role, Name);

/// One bit of 64 for a key. Or-ed together, they let a scan skip most items without reading them.
pub fn bit(key: &Key) -> u64 {
    1 << (FxBuildHasher.hash_one(&key.1) >> 20 & 63)
}

/// For each key, the positions of its items in ascending order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Index(FxHashMap<Key, Vec<usize>>);

impl Index {
    pub fn all(&self, key: &Key) -> &[usize] {
        self.0.get(key).map_or(&[], Vec::as_slice)
    }

    /// The last one above `position`.
    pub fn above(&self, key: &Key, position: usize) -> Option<usize> {
        let all = self.all(key);
        all[..all.partition_point(|&other| other < position)].last().copied()
    }

    /// The first one below `position`.
    pub fn below(&self, key: &Key, position: usize) -> Option<usize> {
        let all = self.all(key);
        all.get(all.partition_point(|&other| other <= position)).copied()
    }

    /// The items at `range`, which had the keys `old`, are replaced by items with the keys `new`.
    pub fn splice(&mut self, range: Range<usize>, old: &[Option<Key>], new: &[Option<Key>]) {
        for key in old.iter().flatten() {
            let Some(all) = self.0.get_mut(key) else { continue };
            all.drain(
                all.partition_point(|&at| at < range.start)
                    ..all.partition_point(|&at| at < range.end),
            );
            if all.is_empty() {
                self.0.remove(key);
            }
        }
        if new.len() != old.len() {
            for later in self.0.values_mut().flatten().filter(|at| **at >= range.end) {
                *later = *later - old.len() + new.len();
            }
        }
        let mut added: FxHashMap<&Key, Vec<usize>> = FxHashMap::default();
        for (position, key) in (range.start..).zip(new) {
            if let Some(key) = key {
                added.entry(key).or_default().push(position);
            }
        }
        for (key, positions) in added {
            match self.0.get_mut(key) {
                Some(all) => {
                    let place = all.partition_point(|&at| at < range.start);
                    all.splice(place..place, positions);
                }
                None => _ = self.0.insert(key.clone(), positions),
            }
        }
    }
}
