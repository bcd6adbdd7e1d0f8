//! The engine that counts the steps of Figure 3 without taking them all.
//!
//! Reduction is deterministic and commutes with extending the tape (EAM Lemma 2.11). So the target
//! of a `Call`, like the machine in a register, is run on its own tape alone, and what it comes to
//! is remembered with the number of steps. What is remembered is the machine just before its last
//! loads, the ones that leave it stuck: that needs no new registers, and is resumed in one go.

mod auxiliaries;
mod body;
mod collect;
mod count;
mod memo;
mod uses;

use self::body::Body;
use self::count::Count;
use self::memo::{Memo, Memos};
use self::uses::Uses;
use super::{Address, Cursor, Failure, Halt, Instruction, Machines, RunError, literal};
use crate::base::{Budget, Cancel, Meter};

/// A machine that is being run, and what was going on when it was started.
struct Frame {
    /// `None` if nothing else can ask for its result, so that it needs no address.
    address: Option<Address>,
    waiting: Waiting,
    tape_start: usize,
    steps: Count,
}

/// Who wants an address run.
#[derive(Clone, Copy)]
enum Waiting {
    /// A `Call`: the result goes on with the rest of the tape.
    Call,
    /// An `Apply_n`: the result is called with this argument.
    Argument(Address),
    /// The last of `Sharing::bodies`, for its numeral.
    Body,
    /// This `Succ_n`, `Pred_n` or `Ifz_n`, for its numeral. Its inputs are still on the tape.
    Auxiliary(Address),
}

enum Next {
    /// Run this machine, which has no tape of its own, on the current tape.
    Head(Address),
    /// Go on with the last of `Sharing::bodies`.
    Body,
    /// End the innermost frame, whose tape is empty, with this result. It is stuck but for its
    /// loads, or has an empty program.
    Return(Address),
    Demand(Address, Waiting),
}

struct Sharing<'a> {
    machines: &'a mut Machines,
    meter: &'a mut Meter,
    memos: Memos,
    uses: Uses,
    frames: Vec<Frame>,
    bodies: Vec<Body>,
    registers: Vec<Option<Address>>,
    /// The next input is on top. The innermost frame's tape starts at `tape_start`.
    tape: Vec<Address>,
    tape_start: usize,
    /// The steps since the innermost frame started.
    steps: Count,
    /// What the counts in the frames hold on the heap.
    frame_bytes: usize,
    /// What has been done since the meter last heard.
    work: usize,
}

pub(super) fn run(
    machines: &mut Machines,
    machine: Address,
    meter: &mut Meter,
) -> Result<Halt, Failure> {
    // Freeing an address forgets its result, so a run that fits in some 60 MiB frees none.
    run_collecting(machines, machine, meter, 1 << 21)
}

/// Frees what it no longer reaches, for the first time after making `interval` new addresses.
pub(super) fn run_collecting(
    machines: &mut Machines,
    machine: Address,
    meter: &mut Meter,
    interval: usize,
) -> Result<Halt, Failure> {
    let pinned = machines.cell_count();
    let mut next_collection = pinned + interval;
    let mut engine = Sharing {
        uses: Uses::within(machines, machine, meter)?,
        machines,
        meter,
        memos: Memos::default(),
        frames: Vec::new(),
        bodies: Vec::new(),
        registers: Vec::new(),
        tape: Vec::new(),
        tape_start: 0,
        steps: Count::ZERO,
        frame_bytes: 0,
        work: 0,
    };
    let mut next = Next::Demand(machine, Waiting::Call);
    loop {
        next = match next {
            Next::Demand(address, waiting) => engine.demand(address, waiting)?,
            Next::Head(head) => {
                if engine.machines.cell_count() >= next_collection {
                    engine.collect(pinned)?;
                    let kept = engine.machines.cell_count();
                    next_collection = kept + (2 * kept).max(interval / 4);
                }
                engine.start(head)?
            }
            Next::Body => engine.execute()?,
            Next::Return(result) => match engine.frames.pop() {
                Some(frame) => engine.finish(result, frame)?,
                None => {
                    let last = last_loads(engine.machines, result)?;
                    return Ok(Halt { steps: engine.steps.to_nat().plus(&last.steps), ..last });
                }
            },
        };
    }
}

/// Takes the loads that are all that `machine` has left to do, no more than its tape is long.
fn last_loads(machines: &mut Machines, machine: Address) -> Result<Halt, Failure> {
    let free = Budget { time: None, steps: None, memory: usize::MAX, cancel: Cancel::default() };
    literal::run(machines, machine, &mut free.start())
}

impl Sharing<'_> {
    /// Reports the work done, and with `is_step` one step that was really taken.
    #[inline(always)]
    fn spend(&mut self, is_step: bool) -> Result<(), Failure> {
        let work = std::mem::take(&mut self.work) + self.steps.heap_bytes() / 32;
        let bytes = || {
            self.machines.bytes()
                + self.memos.bytes()
                + size_of_val(&*self.frames)
                + size_of_val(&*self.bodies)
                + size_of_val(&*self.registers)
                + size_of_val(&*self.tape)
                + self.frame_bytes
        };
        if is_step {
            self.meter.step(bytes)?;
        }
        Ok(self.meter.work(work, bytes)?)
    }

    #[inline]
    fn count(&mut self, steps: u64) {
        self.steps.add_steps(steps);
    }

    /// Ends the innermost frame with `head` on what is left of its tape.
    #[inline]
    fn rest(&mut self, head: Address) -> Next {
        self.work += self.tape.len() - self.tape_start;
        Next::Return(self.machines.extend(head, self.tape.drain(self.tape_start..).rev()))
    }

    /// Puts the machine's tape before the current one, and returns the rest of it.
    #[inline]
    fn unwind(&mut self, machine: Address) -> Address {
        let before = self.tape.len();
        let head = self.machines.unwind(machine, &mut self.tape);
        self.work += self.tape.len() - before;
        head
    }

    /// Whether `head` gets past its loads with so many inputs, and has a program.
    #[inline]
    fn is_ready(&self, head: Address, inputs: usize) -> bool {
        let head = self.machines.head(head);
        head.is_some_and(|it| it.program != Cursor::END && it.loads as usize <= inputs)
    }

    /// Starts a frame whose tape is all from `tape_start` up.
    #[inline(always)]
    fn push_frame(&mut self, address: Option<Address>, waiting: Waiting, tape_start: usize) {
        let steps = std::mem::replace(&mut self.steps, Count::ZERO);
        self.frame_bytes += steps.heap_bytes();
        let tape_start = std::mem::replace(&mut self.tape_start, tape_start);
        self.frames.push(Frame { address, waiting, tape_start, steps });
    }

    /// Runs `address` on its own tape, unless that has been done before.
    #[inline]
    fn demand(&mut self, address: Address, waiting: Waiting) -> Result<Next, Failure> {
        let Some(cell) = address.cell() else { return self.deliver(address, waiting) };
        match self.memos.get(cell) {
            Memo::Running => Err(Failure::Diverges),
            Memo::Done(result, steps) => {
                self.steps.add(steps);
                self.deliver(result, waiting)
            }
            Memo::Unknown => {
                let (own_tape, head) = (self.tape.len(), self.unwind(address));
                if !self.is_ready(head, self.tape.len() - own_tape) {
                    self.tape.truncate(own_tape);
                    return self.deliver(address, waiting);
                }
                self.memos.start(cell);
                self.push_frame(Some(address), waiting, own_tape);
                Ok(Next::Head(head))
            }
        }
    }

    #[inline]
    fn finish(&mut self, result: Address, frame: Frame) -> Result<Next, Failure> {
        self.tape_start = frame.tape_start;
        self.frame_bytes -= frame.steps.heap_bytes();
        let steps = std::mem::replace(&mut self.steps, frame.steps);
        self.steps.add(&steps);
        if let Some(cell) = frame.address.and_then(Address::cell) {
            self.memos.finish(cell, result, steps);
        }
        self.work += 1;
        self.spend(false)?;
        self.deliver(result, frame.waiting)
    }

    #[inline(always)]
    fn deliver(&mut self, result: Address, waiting: Waiting) -> Result<Next, Failure> {
        match waiting {
            Waiting::Call if self.tape.len() == self.tape_start => Ok(Next::Return(result)),
            Waiting::Call => Ok(Next::Head(self.unwind(result))),
            Waiting::Argument(argument) => {
                Ok(Next::Demand(self.machines.apply(result, argument), Waiting::Call))
            }
            Waiting::Body => self.resume_body(result),
            Waiting::Auxiliary(head) => self.resume_auxiliary(head, result),
        }
    }

    #[cold]
    fn err(
        &mut self,
        instruction: Instruction,
        within: Address,
        following: usize,
        result: Address,
    ) -> Failure {
        match last_loads(self.machines, result) {
            Ok(halt) => RunError { instruction, within, following, found: halt.machine }.into(),
            Err(failure) => failure,
        }
    }

    #[inline]
    fn start(&mut self, head: Address) -> Result<Next, Failure> {
        if !self.is_ready(head, self.tape.len() - self.tape_start) {
            return Ok(self.rest(head));
        }
        match self.machines.as_auxiliary(head) {
            Some(auxiliary) => self.start_auxiliary(head, auxiliary),
            None => Ok(self.start_body(head)),
        }
    }
}
