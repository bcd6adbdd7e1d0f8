//! Brings the items up to date after an edit.
//!
//! An item is parsed again only if its text has changed. It is checked again only then, or if what
//! it asked of the items above has a new answer.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::document::Slot;
use super::index::{Key, bit};
use super::item::Source;
use super::resplit::Window;
use super::{Document, Item, Role, eam};
use crate::base::Name;
use crate::lang::{self, CheckOptions, Environment, Export, WrittenType};
use crate::syntax;
use crate::types::Scheme;

impl Document {
    /// `growth` is how many bytes the text has gained.
    pub(super) fn replace(&mut self, window: Window, growth: isize) {
        let Window { mut replaced, start, text, chunks } = window;
        self.slots[replaced.end..]
            .iter_mut()
            .for_each(|slot| slot.start = slot.start.saturating_add_signed(growth));

        // The window is wider than the change, so its ends keep their items.
        let mut chunks = chunks.as_slice();
        let keeps = |slot: &mut Slot, chunk: &syntax::Chunk| {
            (slot.start, slot.starts_line) = (start + chunk.span.start(), chunk.starts_line);
            slot.item.text() == &text[chunk.span.range()]
        };
        while !replaced.is_empty()
            && chunks.first().is_some_and(|first| keeps(&mut self.slots[replaced.start], first))
        {
            (replaced.start, chunks) = (replaced.start + 1, &chunks[1..]);
        }
        while !replaced.is_empty()
            && chunks.last().is_some_and(|last| keeps(&mut self.slots[replaced.end - 1], last))
        {
            (replaced.end, chunks) = (replaced.end - 1, &chunks[..chunks.len() - 1]);
        }

        self.known = self.known.above(replaced.start);
        let style = self.style();
        let sources: Vec<_> = chunks
            .iter()
            .map(|chunk| Source::parse(&text[chunk.span.range()], self.mode().notation))
            .collect();
        let new_keys: Vec<_> = sources.iter().map(|source| source.key()).collect();
        let unchecked = chunks.iter().zip(sources).map(|(chunk, source)| Slot {
            start: start + chunk.span.start(),
            starts_line: chunk.starts_line,
            spans_lines: source.text.trim().contains(['\n', '\r']),
            has_findings: false,
            has_unused_binders: false,
            is_unclaimed: false,
            uses: 0,
            item: Arc::new(Item {
                source,
                checked: lang::Checked::default(),
                uses: Box::default(),
            }),
        });
        let old: Vec<_> = self.slots.splice(replaced.clone(), unchecked).collect();
        let added = replaced.start..replaced.start + chunks.len();
        let balance = |slots: &[Slot]| {
            slots.iter().map(|slot| slot.item.parsed().unicode_balance).sum::<i64>()
        };
        self.unicode_balance += balance(&self.slots[added.clone()]) - balance(&old);

        let old_keys: Vec<_> = old.iter().map(|slot| slot.item.source.key()).collect();
        let mut changed = FxHashSet::default();
        if old_keys != new_keys {
            self.index.splice(replaced, &old_keys, &new_keys);
            changed.extend(old_keys.iter().chain(&new_keys).flatten().cloned());
            self.find_unclaimed_signatures(&changed);
        }
        for (offset, position) in added.clone().enumerate() {
            self.check(position);
            if old_keys.len() == new_keys.len() && old_keys[offset] == new_keys[offset] {
                if old[offset].item.checked.export != self.item(position).checked.export {
                    changed.extend(new_keys[offset].clone());
                }
                self.slots[position].is_unclaimed = self.is_unclaimed(position);
            }
        }
        self.check_users(changed, added.end);
        if self.style() != style && added.len() < self.slots.len() {
            // Messages show types in the file's own symbols.
            for position in 0..self.slots.len() {
                if self.slots[position].has_findings {
                    self.check(position);
                }
            }
        }
    }

    fn is_unclaimed(&self, position: usize) -> bool {
        matches!(self.item(position).checked.export, Export::Signature(_))
            && self.claimant(position).is_none()
    }

    fn find_unclaimed_signatures(&mut self, changed: &FxHashSet<Key>) {
        for name in changed.iter().map(|(_, name)| name).collect::<FxHashSet<_>>() {
            for position in self.index.all(&(Role::Signature, name.clone())).to_vec() {
                self.slots[position].is_unclaimed = self.claimant(position).is_none();
            }
        }
    }

    /// Checks again each item from `first` on that uses a changed key.
    fn check_users(&mut self, mut changed: FxHashSet<Key>, first: usize) {
        let mut bits = changed.iter().map(bit).fold(0, |all, one| all | one);
        for position in first..self.slots.len() {
            let slot = &self.slots[position];
            if bits == 0 {
                break;
            }
            if slot.uses & bits == 0 || !slot.item.uses.iter().any(|key| changed.contains(key)) {
                continue;
            }
            let before = slot.item.clone();
            self.check(position);
            if let Some(key) = before
                .source
                .key()
                .filter(|_| before.checked.export != self.item(position).checked.export)
            {
                bits |= bit(&key);
                changed.insert(key);
            }
        }
    }

    fn check(&mut self, position: usize) {
        let item = self.checked(self.item(position).source.clone(), position);
        let slot = &mut self.slots[position];
        slot.has_findings = !item.checked.findings.is_empty();
        slot.has_unused_binders = item.body().is_some_and(|body| !body.unused.is_empty());
        slot.uses = item.uses.iter().map(bit).fold(0, |all, one| all | one);
        slot.item = Arc::new(item);
    }

    /// The item that `source` is below the items above `position`.
    pub(super) fn checked(&self, source: Arc<Source>, position: usize) -> Item {
        let mut above = Above { document: self, position, uses: Vec::new() };
        let options = CheckOptions { typed: self.mode().typed, style: self.style() };
        let checked = match &source.parsed.item {
            syntax::Item::Machines(item) => {
                eam::check(item, &source.parsed.errors, &mut above, options)
            }
            _ => lang::check(&source.text, &source.parsed, &mut above, options),
        };
        let mut uses = above.uses;
        uses.sort_unstable();
        uses.dedup();
        Item { source, checked, uses: uses.into() }
    }
}

/// The items above one position. It notes each question, to know when to ask again.
pub(super) struct Above<'a> {
    document: &'a Document,
    position: usize,
    uses: Vec<Key>,
}

impl Above<'_> {
    pub(super) fn export(&mut self, role: Role, name: &Name) -> Option<&Export> {
        self.uses.push((role, name.clone()));
        let position = self.document.resolve(role, name, self.position)?;
        Some(&self.document.item(position).checked.export)
    }
}

impl Environment for Above<'_> {
    fn definition(&mut self, name: &Name) -> Option<Option<Scheme>> {
        if let Export::Definition(ty) = self.export(Role::Definition, name)? {
            Some(ty.clone())
        } else {
            None
        }
    }

    fn signature(&mut self, name: &Name) -> Option<Option<WrittenType>> {
        self.uses.push((Role::Definition, name.clone()));
        if let Export::Signature(ty) = self.export(Role::Signature, name)? {
            Some(ty.clone())
        } else {
            None
        }
    }

    fn alias(&mut self, name: &Name) -> Option<Option<WrittenType>> {
        if let Export::Alias(ty) = self.export(Role::Alias, name)? {
            Some(ty.clone())
        } else {
            None
        }
    }
}
