//! Byte ranges in a text.

use std::ops::Range;

/// A half-open range of bytes. Inside an item it counts from the item's start, so that an edit
/// elsewhere in the file leaves it true.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        let clamp = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: clamp(start), end: clamp(end.max(start)) }
    }

    pub fn empty(at: usize) -> Self {
        Self::new(at, at)
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn len(self) -> usize {
        self.end() - self.start()
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The smallest span that holds both.
    pub fn join(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn covers(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// From an item's offsets to the file's, given where the item starts.
    pub fn shifted(self, origin: usize) -> Self {
        Self::new(self.start() + origin, self.end() + origin)
    }

    /// From the file's offsets to an item's, given where the item starts.
    pub fn relative_to(self, origin: usize) -> Self {
        Self::new(self.start().saturating_sub(origin), self.end().saturating_sub(origin))
    }
}
