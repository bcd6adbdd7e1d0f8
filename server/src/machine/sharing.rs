//! The engine that counts the steps of Figure 3 without taking them all.
//!
//! Reduction is deterministic and commutes with extending the tape (EAM Lemma 2.11). So the target
//! of a `Call`, like the machine in a register, is run on its own tape alone, and what it comes to
//! is remembered with the number of steps. What is remembered is the machine just before its last
//! loads, the ones that leave it stuck: that needs no new registers, and is resumed in one go.

use super::Instruction::{self, App, Call, Load, Pred, Succ, Test};
use super::{Address, Cursor, Failure, Halt, Machines, Register, RunError, literal};
use crate::base::{Budget, Cancel, Meter, Nat};

#[derive(Clone, Default)]
enum Memo {
    #[default]
    Unknown,
    Running,
    Done(Address, Nat),
}

/// A program that has done its loads.
#[derive(Clone, Copy)]
struct Body {
    head: Address,
    program: Cursor,
    register_count: u32,
    /// Where its registers start.
    registers: usize,
}

/// An address that is being run, and what was going on when it was started.
struct Frame {
    address: Address,
    tape: usize,
    steps: Nat,
    /// The program that needs its numeral. `None` for the target of a `Call`.
    waiting: Option<Body>,
}

enum Next {
    /// Run this machine, which has no tape of its own, on the current tape.
    Head(Address),
    Body(Body),
    /// The machine is stuck but for its loads, or has an empty program.
    Rest(Address),
}

struct Sharing<'a> {
    machines: &'a mut Machines,
    meter: &'a mut Meter,
    memos: Vec<Memo>,
    frames: Vec<Frame>,
    registers: Vec<Option<Address>>,
    /// The next input is on top. The innermost frame's tape starts at `tape_start`.
    tape: Vec<Address>,
    tape_start: usize,
    /// The steps since the innermost frame started.
    steps: Nat,
    /// What the step counts hold on the heap.
    count_bytes: usize,
}

pub(super) fn run(
    machines: &mut Machines,
    machine: Address,
    meter: &mut Meter,
) -> Result<Halt, Failure> {
    let mut engine = Sharing {
        machines,
        meter,
        memos: Vec::new(),
        frames: Vec::new(),
        registers: Vec::new(),
        tape: Vec::new(),
        tape_start: 0,
        steps: Nat::ZERO,
        count_bytes: 0,
    };
    let mut next = engine.demand(machine, None)?;
    loop {
        next = match next {
            Next::Head(head) => engine.start(head)?,
            Next::Body(body) => engine.execute(body)?,
            Next::Rest(head) => match engine.frames.pop() {
                Some(frame) => engine.finish(head, frame)?,
                None => {
                    let result = engine.with_tape(head);
                    let last = last_loads(engine.machines, result)?;
                    return Ok(Halt { steps: engine.steps.plus(&last.steps), ..last });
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
    fn spend(&mut self, work: usize) -> Result<(), Failure> {
        let bytes = || {
            self.machines.bytes()
                + size_of_val(&*self.memos)
                + size_of_val(&*self.frames)
                + size_of_val(&*self.registers)
                + size_of_val(&*self.tape)
                + self.count_bytes
        };
        self.meter.step(bytes)?;
        Ok(self.meter.work(work + self.steps.heap_bytes() / 64, bytes)?)
    }

    fn count(&mut self, steps: u32) {
        self.steps = self.steps.plus(&u64::from(steps).into());
    }

    fn memo(&mut self, cell: usize) -> &mut Memo {
        if self.memos.len() <= cell {
            self.memos.resize(cell + 1, Memo::Unknown);
        }
        &mut self.memos[cell]
    }

    fn with_tape(&mut self, head: Address) -> Address {
        self.machines.extend(head, self.tape[self.tape_start..].iter().rev().copied())
    }

    /// Runs `address` on its own tape, unless that has been done before.
    fn demand(&mut self, address: Address, waiting: Option<Body>) -> Result<Next, Failure> {
        let Some(cell) = address.cell() else { return self.deliver(address, waiting) };
        match self.memo(cell).clone() {
            Memo::Running => Err(Failure::Diverges),
            Memo::Done(result, steps) => {
                self.steps = self.steps.plus(&steps);
                self.deliver(result, waiting)
            }
            Memo::Unknown => {
                self.memos[cell] = Memo::Running;
                let steps = std::mem::replace(&mut self.steps, Nat::ZERO);
                self.count_bytes += steps.heap_bytes();
                self.frames.push(Frame { address, tape: self.tape_start, steps, waiting });
                self.tape_start = self.tape.len();
                Ok(Next::Head(self.machines.unwind(address, &mut self.tape)))
            }
        }
    }

    fn finish(&mut self, head: Address, frame: Frame) -> Result<Next, Failure> {
        let (result, inputs) = (self.with_tape(head), self.tape.len() - self.tape_start);
        self.tape.truncate(self.tape_start);
        self.tape_start = frame.tape;
        self.count_bytes += self.steps.heap_bytes();
        self.count_bytes -= frame.steps.heap_bytes();
        if let Some(cell) = frame.address.cell() {
            self.memos[cell] = Memo::Done(result, self.steps.clone());
        }
        self.steps = self.steps.plus(&frame.steps);
        self.meter.work(inputs + self.steps.heap_bytes() / 64, || self.count_bytes)?;
        self.deliver(result, frame.waiting)
    }

    fn deliver(&mut self, result: Address, waiting: Option<Body>) -> Result<Next, Failure> {
        let Some(body) = waiting else {
            return Ok(Next::Head(self.machines.unwind(result, &mut self.tape)));
        };
        let next = self.machines.programs.next(body.program);
        let (instruction, number) = next
            .and_then(|(instruction, _)| Some((instruction, instruction.needs_numeral()?)))
            .expect("only Pred, Succ and Test wait");
        if !self.machines.is_numeral(result) {
            return Err(self.err(instruction, body.head, result));
        }
        self.write(&body, number, result);
        Ok(Next::Body(body))
    }

    fn err(&mut self, instruction: Instruction, within: Address, result: Address) -> Failure {
        match last_loads(self.machines, result) {
            Ok(halt) => RunError { instruction, within, found: halt.machine }.into(),
            Err(failure) => failure,
        }
    }

    fn start(&mut self, address: Address) -> Result<Next, Failure> {
        let inputs = self.tape.len() - self.tape_start;
        let head = self.machines.head(address);
        let Some(head) = head.filter(|it| it.program != Cursor::END && it.loads as usize <= inputs)
        else {
            return Ok(Next::Rest(address));
        };
        let body = Body {
            head: address,
            program: head.program,
            register_count: head.registers.count(),
            registers: self.registers.len(),
        };
        self.registers.extend_from_slice(head.registers.filled());
        self.meter.work(self.registers.len() - body.registers, || 0)?;
        Ok(Next::Body(body))
    }

    fn execute(&mut self, mut body: Body) -> Result<Next, Failure> {
        while let Some((instruction, rest)) = self.machines.programs.next(body.program) {
            let operand = instruction.needs_numeral().map(|register| self.read(&body, register));
            if let Some(inner) = operand.filter(|&it| !self.machines.is_numeral(it)) {
                return self.demand(inner, Some(body));
            }
            self.spend(0)?;
            self.count(1);
            body.program = rest;
            let result = match instruction {
                Load(_) => self.tape.pop(),
                App { function, argument, .. } => Some(
                    self.machines.apply(self.read(&body, function), self.read(&body, argument)),
                ),
                Pred { number, .. } => self.machines.pred(self.read(&body, number)),
                Succ { number, .. } => self.machines.succ(self.read(&body, number)),
                Test { zero, positive, .. } => Some(
                    self.read(&body, if operand == Some(Address::ZERO) { zero } else { positive }),
                ),
                Call(target) => {
                    let target = self.read(&body, target);
                    self.registers.truncate(body.registers);
                    return self.demand(target, None);
                }
            };
            if let (Some(to), Some(result)) = (instruction.writes(), result) {
                self.write(&body, to, result);
            }
        }
        let contents = &self.registers[body.registers..];
        let head = self.machines.machine_of(body.register_count, contents, Cursor::END);
        self.registers.truncate(body.registers);
        Ok(Next::Rest(head))
    }

    fn read(&self, body: &Body, register: Register) -> Address {
        self.registers[body.registers + register as usize]
            .expect("a valid program reads no empty register")
    }

    fn write(&mut self, body: &Body, register: Register, address: Address) {
        if register < body.register_count {
            let index = body.registers + register as usize;
            if self.registers.len() <= index {
                self.registers.resize(index + 1, None);
            }
            self.registers[index] = Some(address);
        }
    }
}
