//! Each auxiliary machine as one operation of known cost: EAM Lemma 4.1 and Example 2.12(iv).
//!
//! Its inputs are first some machines and then `d₁, …, dₙ`, which it applies those machines to.

use super::{Next, Sharing, Waiting};
use crate::machine::{Address, Auxiliary, Failure, Instruction};

impl Sharing<'_> {
    /// The tape holds all its inputs.
    #[inline]
    pub(super) fn start_auxiliary(
        &mut self,
        head: Address,
        auxiliary: Auxiliary,
    ) -> Result<Next, Failure> {
        self.spend(true)?;
        self.count(auxiliary.length());
        Ok(match auxiliary {
            Auxiliary::Pr(i, n) => {
                let target = self.input(i - 1);
                self.drop_inputs(n);
                Next::Demand(target, Waiting::Call)
            }
            // Only here can the same call come round again, so only here is the whole call watched.
            Auxiliary::Apply(0) => {
                let target = self.machines.apply(self.input(0), self.input(1));
                self.drop_inputs(2);
                Next::Demand(target, Waiting::Call)
            }
            // The argument stays on the tape, so that the function is remembered without it.
            Auxiliary::Apply(n) => {
                let (function, argument) =
                    (self.shortened(0, 2, n), self.applied(self.input(1), 2, n));
                self.drop_inputs(n + 2);
                self.tape.push(argument);
                Next::Demand(function, Waiting::Call)
            }
            Auxiliary::Y(n) => {
                let (function, again) =
                    (self.applied(self.input(0), 1, n), self.applied(head, 0, n + 1));
                self.drop_inputs(n + 1);
                Next::Demand(self.machines.apply(function, again), Waiting::Call)
            }
            Auxiliary::Succ(n) | Auxiliary::Pred(n) => {
                Next::Demand(self.shortened(0, 1, n), Waiting::Auxiliary(head))
            }
            Auxiliary::Ifz(n) => Next::Demand(self.shortened(0, 3, n), Waiting::Auxiliary(head)),
            Auxiliary::Indeterminate(_) => Next::Rest(head),
        })
    }

    #[inline]
    pub(super) fn resume_auxiliary(
        &mut self,
        head: Address,
        result: Address,
    ) -> Result<Next, Failure> {
        let (numeral, n, instruction) = match self.machines.as_auxiliary(head) {
            Some(Auxiliary::Succ(n)) => {
                (self.machines.succ(result), n, Instruction::Succ { to: 0, number: 0 })
            }
            Some(Auxiliary::Pred(n)) => {
                (self.machines.pred(result), n, Instruction::Pred { to: 0, number: 0 })
            }
            Some(Auxiliary::Ifz(n)) if self.machines.is_numeral(result) => {
                let branch = self.shortened(if result == Address::ZERO { 1 } else { 2 }, 3, n);
                self.drop_inputs(n + 3);
                return Ok(Next::Demand(branch, Waiting::Call));
            }
            _ => (None, 0, Instruction::Test { to: 0, number: 0, zero: 1, positive: 2 }),
        };
        let Some(numeral) = numeral else { return Err(self.err(instruction, head, 1, result)) };
        self.drop_inputs(n + 1);
        Ok(Next::Head(numeral))
    }

    /// Counting from 0.
    #[inline]
    fn input(&self, index: u32) -> Address {
        self.tape[self.tape.len() - 1 - index as usize]
    }

    #[inline]
    fn drop_inputs(&mut self, count: u32) {
        self.tape.truncate(self.tape.len() - count as usize);
    }

    /// `machine · d₁ ⋯ dₙ`, where `d₁` is the input `first`.
    #[inline]
    fn applied(&mut self, machine: Address, first: u32, n: u32) -> Address {
        let end = self.tape.len() - first as usize;
        self.work += n as usize;
        self.machines.extend(machine, self.tape[end - n as usize..end].iter().rev().copied())
    }

    /// The same for the input `index`, which is about to be run. If it is a variable or a constant,
    /// this counts its steps and gives the machine that it calls.
    #[inline]
    fn shortened(&mut self, index: u32, first: u32, n: u32) -> Address {
        let machine = self.input(index);
        let (head, held) = match self.machines.unapply(machine) {
            Some((head, held)) => (head, Some(held)),
            None => (machine, None),
        };
        let (target, loads) = match (self.machines.as_auxiliary(head), held) {
            (Some(Auxiliary::Pr(i, loads)), None) if loads == n => {
                (self.input(first + i - 1), loads)
            }
            (Some(Auxiliary::Pr(1, loads)), Some(constant)) if loads == n + 1 => (constant, loads),
            _ => return self.applied(machine, first, n),
        };
        self.count(u64::from(loads) + 1);
        target
    }
}
