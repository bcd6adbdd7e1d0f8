//! Frees the addresses that a run has made and no longer reaches.

use super::{Address, Machines, Node};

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

    /// Drops the cells that are not kept. What a kept cell holds must be kept too.
    pub(in crate::machine) fn compact(&mut self, marks: &mut Marks) {
        let floor = marks.floor;
        for cell in 0..floor {
            // Users are listed youngest first.
            while let Some(user) = self.cells[cell].first_user.filter(|it| it.index() >= floor) {
                self.cells[cell].first_user = self.cells[user.index()].next_user;
            }
        }
        self.overflow.retain(|_, address| address.index() < floor);
        let nodes = self.cells.drain(floor..).map(|cell| cell.node).enumerate();
        let kept: Vec<_> =
            nodes.filter(|&(index, _)| marks.kept[index].is_some()).map(|it| it.1).collect();
        let mut kept = kept.into_iter();
        for index in 0..marks.kept.len() {
            if marks.kept[index].is_some()
                && let Some(Node::Applied(function, argument)) = kept.next()
            {
                marks.kept[index] = Some(self.apply(marks.moved(function), marks.moved(argument)));
            }
        }
    }
}
