//! What each address that has been run came to.

use super::count::Count;
use crate::base::{Limit, Meter};
use crate::machine::Address;
use crate::machine::table::Marks;

pub enum Memo<'a> {
    Unknown,
    Running,
    Done(Address, &'a Count),
}

const UNKNOWN: u32 = u32::MAX;
const RUNNING: u32 = u32::MAX - 1;

/// Most cells are never run, so a cell has only an index into `results`.
#[derive(Default)]
pub struct Memos {
    cells: Vec<u32>,
    results: Vec<(Address, Count)>,
    count_bytes: usize,
}

impl Memos {
    #[inline]
    pub fn get(&self, cell: usize) -> Memo<'_> {
        match self.cells.get(cell) {
            None | Some(&UNKNOWN) => Memo::Unknown,
            Some(&RUNNING) => Memo::Running,
            Some(&index) => {
                let (result, steps) = &self.results[index as usize];
                Memo::Done(*result, steps)
            }
        }
    }

    #[inline]
    pub fn start(&mut self, cell: usize) {
        const AHEAD: usize = 1024;
        if self.cells.len() <= cell {
            self.cells.resize(cell + AHEAD, UNKNOWN);
        }
        self.cells[cell] = RUNNING;
    }

    #[inline]
    pub fn finish(&mut self, cell: usize, result: Address, steps: Count) {
        self.cells[cell] = self.results.len() as u32;
        self.count_bytes += steps.heap_bytes();
        self.results.push((result, steps));
    }

    /// Follows the cells to their new places, and forgets those that are gone.
    pub fn compact(&mut self, marks: &Marks, meter: &mut Meter) -> Result<(), Limit> {
        let mut results = Vec::new();
        self.count_bytes = 0;
        for cell in 0..self.cells.len() {
            let mut memo = std::mem::replace(&mut self.cells[cell], UNKNOWN);
            if memo == UNKNOWN {
                continue;
            }
            meter.work(1, || 0)?;
            let place = if cell < marks.floor() {
                Some(cell)
            } else {
                marks.new_address(cell).and_then(Address::cell)
            };
            let Some(place) = place else { continue };
            if memo != RUNNING {
                let (result, steps) = &self.results[memo as usize];
                self.count_bytes += steps.heap_bytes();
                memo = results.len() as u32;
                results.push((marks.moved(*result), steps.clone()));
            }
            self.cells[place] = memo;
        }
        // The old vector's pages are in memory already.
        self.results.clear();
        self.results.append(&mut results);
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells) + size_of_val(&*self.results) + self.count_bytes
    }
}
