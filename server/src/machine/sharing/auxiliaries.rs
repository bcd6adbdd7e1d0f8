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
            Auxiliary::Apply(n) => {
                let argument = self.applied(self.input(1), 2, n);
                self.run_input(0, 2, n, Waiting::Argument(argument))
            }
            Auxiliary::Y(n) => {
                let (function, again) =
                    (self.applied(self.input(0), 1, n), self.applied(head, 0, n + 1));
                self.drop_inputs(n + 1);
                Next::Demand(self.machines.apply(function, again), Waiting::Call)
            }
            Auxiliary::Succ(n) | Auxiliary::Pred(n) => {
                self.run_input(0, 1, n, Waiting::Auxiliary(head))
            }
            Auxiliary::Ifz(n) => self.run_input(0, 3, n, Waiting::Auxiliary(head)),
            Auxiliary::Indeterminate(_) => self.rest(head),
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
                let branch = if result == Address::ZERO { 1 } else { 2 };
                return Ok(self.run_input(branch, 3, n, Waiting::Call));
            }
            _ => (None, 0, Instruction::Test { to: 0, number: 0, zero: 1, positive: 2 }),
        };
        let Some(numeral) = numeral else { return Err(self.err(instruction, head, 1, result)) };
        self.drop_inputs(n + 1);
        Ok(Next::Demand(numeral, Waiting::Call))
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
    fn applied(&mut self, mut machine: Address, first: u32, n: u32) -> Address {
        let end = self.tape.len() - first as usize;
        self.work += n as usize;
        for &input in self.tape[end - n as usize..end].iter().rev() {
            machine = self.machines.apply(machine, input);
        }
        machine
    }

    /// Runs the input `index` on `d₁, …, dₙ`. The inputs are used up, unless the auxiliary machine waits.
    #[inline(always)]
    fn run_input(&mut self, index: u32, first: u32, n: u32, waiting: Waiting) -> Next {
        let (machine, keeps_inputs) = (self.input(index), matches!(waiting, Waiting::Auxiliary(_)));
        let target = self.projected(machine, first, n);
        if target.is_some() || !self.uses.is_single(machine) {
            let target = target.unwrap_or_else(|| self.applied(machine, first, n));
            self.drop_inputs(if keeps_inputs { 0 } else { first + n });
            return Next::Demand(target, waiting);
        }
        let end = self.tape.len() - first as usize;
        if keeps_inputs {
            self.tape.extend_from_within(end - n as usize..end);
            self.work += n as usize;
        } else {
            self.tape.truncate(end);
        }
        if !matches!(waiting, Waiting::Call) {
            self.push_frame(None, waiting, self.tape.len() - n as usize);
        }
        Next::Head(self.unwind(machine))
    }

    /// If `machine` is a variable or a constant, counts its steps on `d₁, …, dₙ` and gives what it calls.
    #[inline(always)]
    fn projected(&mut self, machine: Address, first: u32, n: u32) -> Option<Address> {
        let (head, held) = match self.machines.unapply(machine) {
            Some((head, held)) => (head, Some(held)),
            None => (machine, None),
        };
        let (target, loads) = match (self.machines.as_auxiliary(head)?, held) {
            (Auxiliary::Pr(i, loads), None) if loads == n => (self.input(first + i - 1), loads),
            (Auxiliary::Pr(1, loads), Some(constant)) if loads == n + 1 => (constant, loads),
            _ => return None,
        };
        self.count(u64::from(loads) + 1);
        Some(target)
    }
}
