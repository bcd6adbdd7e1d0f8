//! Frees the addresses that the engine can no longer reach, with what it remembers of them.

use super::Sharing;
use super::memo::Memo;
use crate::machine::Failure;

impl Sharing<'_> {
    /// The first `pinned` cells were there before the run, so the caller may hold them.
    #[cold]
    pub(super) fn collect(&mut self, pinned: usize) -> Result<(), Failure> {
        let mut marks = self.machines.marks(pinned);
        let result_of = |cell| match self.memos.get(cell) {
            Memo::Done(result, _) => Some(result),
            Memo::Unknown | Memo::Running => None,
        };
        let roots = (self.frames.iter().map(|frame| frame.address))
            .chain(self.registers.iter().flatten().copied())
            .chain(self.tape.iter().copied())
            .chain((0..marks.floor()).filter_map(result_of));
        let mut pending = Vec::new();
        for root in roots {
            pending.extend(marks.keep(root).then_some(root));
            while let Some(machine) = pending.pop() {
                self.meter.work(1, || 0)?;
                let parts =
                    self.machines.unapply(machine).map(<[_; 2]>::from).into_iter().flatten();
                for held in parts.chain(machine.cell().and_then(result_of)) {
                    pending.extend(marks.keep(held).then_some(held));
                }
            }
        }
        self.machines.compact(&mut marks);
        self.meter.poll(0)?;
        self.memos.compact(&marks);
        let addresses = (self.frames.iter_mut().map(|frame| &mut frame.address))
            .chain(self.registers.iter_mut().flatten())
            .chain(&mut self.tape);
        addresses.for_each(|address| *address = marks.moved(*address));
        Ok(())
    }
}
