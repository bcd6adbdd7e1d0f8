//! Frees the addresses that a run has made and no longer reaches.

use super::{Address, Machines, Node};
use crate::base::{Limit, Meter};

/// Which cells a collection keeps, and then where they have gone.
pub(in crate::machine) struct Marks {
    /// The cells before this one stay where they are.
    floor: usize,
    kept: Vec<Option<Address>>,
}

impl Marks {
    pub fn floor(&self) -> usize {
        self.floor
    }

    /// Keeps the machine's own cell, and says whether that is news.
    #[inline]
    pub fn keep(&mut self, machine: Address) -> bool {
        let index = machine.cell().and_then(|cell| cell.checked_sub(self.floor));
        index.is_some_and(|index| self.kept[index].replace(machine).is_none())
    }

    /// After `Machines::compact`, the new address of what was in `cell`, at or above the floor.
    #[inline]
    pub fn new_address(&self, cell: usize) -> Option<Address> {
        self.kept[cell - self.floor]
    }

    /// After `Machines::compact`, the new address of a machine that was kept.
    #[inline]
    pub fn moved(&self, machine: Address) -> Address {
        match machine.cell() {
            Some(cell) if cell >= self.floor => self.new_address(cell).expect("it was kept"),
            _ => machine,
        }
    }
}

impl Machines {
    pub(in crate::machine) fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// Starts a collection that spares the first `pinned` cells. It spares every head too, and all
    /// before it, since heads are found by the addresses in their registers.
    pub(in crate::machine) fn marks(&self, pinned: usize) -> Marks {
        let floor = self.heads.last().map_or(0, |head| head.address.index() + 1).max(pinned);
        Marks { floor, kept: vec![None; self.cells.len() - floor] }
    }

    /// Drops the cells that are not kept. What a kept cell holds must be kept too. At a limit
    /// the cells under the floor are still good, and no others.
    pub(in crate::machine) fn compact(
        &mut self,
        marks: &mut Marks,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let floor = marks.floor;
        for cell in 0..floor {
            // Users are listed youngest first.
            while let Some(user) = self.cells[cell].first_user.filter(|it| it.index() >= floor) {
                self.cells[cell].first_user = self.cells[user.index()].next_user;
            }
        }
        self.recent.fill(None);
        self.overflow.retain(|_, address| address.index() < floor);
        let mut kept = Vec::new();
        for (index, cell) in self.cells.drain(floor..).enumerate() {
            if let (Some(_), Node::Applied(function, argument)) = (marks.kept[index], cell.node) {
                meter.work(1, || 0)?;
                kept.push((index as u32, function, argument));
            }
        }
        for (index, function, argument) in kept {
            meter.work(1, || 0)?;
            marks.kept[index as usize] =
                Some(self.apply(marks.moved(function), marks.moved(argument)));
        }
        Ok(())
    }
}
