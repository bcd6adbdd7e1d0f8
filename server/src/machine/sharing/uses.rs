//! Which parts of the machine to run stand in one place only.
//!
//! Such a part is run on the same inputs twice only if the machine around it is, and that has been
//! remembered already. So its own results need neither an address nor remembering.

use crate::base::{Limit, Meter};
use crate::machine::{Address, Machines};

/// For each cell, how many registers and tapes hold it, up to 255.
pub struct Uses(Vec<u8>);

impl Uses {
    pub fn within(machines: &Machines, root: Address, meter: &mut Meter) -> Result<Self, Limit> {
        let (mut counts, mut pending) = (vec![0u8; machines.cell_count()], vec![root]);
        while let Some(machine) = pending.pop() {
            let Some(cell) = machine.cell() else { continue };
            counts[cell] = counts[cell].saturating_add(1);
            if counts[cell] == 1 {
                let held = machines.held_by(machine);
                meter.work(held.len(), || machines.bytes() + size_of_val(&*pending))?;
                pending.extend(held);
            }
        }
        Ok(Self(counts))
    }

    #[inline]
    pub fn is_single(&self, machine: Address) -> bool {
        machine.cell().and_then(|cell| self.0.get(cell)) == Some(&1)
    }
}
