//! The inner loop: every instruction, on small numbers and on closures.
//!
//! All of it is inlined into one function, so that the processor's fields live in registers.

use super::Machine;
use super::heap::Heap;
use crate::eval::code::{Condition, Label, Op, Register, UPDATE};
use crate::eval::compile::Compiled;
use crate::eval::word::{Header, State, Word};

/// How far `is_eager` follows closures inside closures.
const EAGERNESS_DEPTH: usize = 3;

/// Why the loop stopped.
pub enum Pause {
    OutOfFuel,
    /// The instruction's operands are evaluated, but they are not the usual ones.
    Rare,
    Halted(Word),
    Diverges,
}

/// What an instruction leaves to do.
enum Flow {
    Next,
    /// Control has moved, which is a step.
    Step,
    /// The instruction is not done, because of what one of these registers holds.
    Stuck(Register, Register),
    Pause(Pause),
}

/// Where to go on, and how far below the frame the caller's starts. It reads as a small number.
#[inline(always)]
pub fn return_word(pc: usize, distance: usize) -> Word {
    Word((pc as i64) << 32 | (distance as i64) << 1)
}

/// The registers of `Op::Update` lie between a return word and the thunk's own frame.
const UPDATE_FRAME: usize = 3;

pub struct Processor<'a> {
    compiled: &'a Compiled,
    stack: &'a mut [Word],
    heap: &'a mut Heap,
    statics: &'a [Word],
    printed_below: &'a mut usize,
    /// The instruction after the one being done.
    pc: usize,
    base: usize,
    /// The least result of a subtraction.
    floor: i64,
}

impl Processor<'_> {
    /// Takes at most `fuel` steps, and returns how many are left.
    #[inline(never)]
    pub(super) fn run(machine: &mut Machine, mut fuel: usize) -> (Pause, usize) {
        let ops = &machine.compiled.code.ops[..];
        let mut processor = Processor {
            compiled: machine.compiled,
            stack: &mut machine.stack,
            heap: &mut machine.heap,
            statics: &machine.statics,
            printed_below: &mut machine.printed_below,
            pc: machine.pc,
            base: machine.base,
            floor: if machine.program.rules.signed { i64::MIN } else { 0 },
        };
        let pause = loop {
            let op = &ops[processor.pc];
            processor.pc += 1;
            let flow = match processor.execute(op) {
                Flow::Stuck(first, second) => processor.unstick(first, second),
                flow => flow,
            };
            match flow {
                Flow::Next | Flow::Stuck(..) => {}
                Flow::Step => {
                    fuel -= 1;
                    if fuel == 0 {
                        break Pause::OutOfFuel;
                    }
                }
                Flow::Pause(pause) => break pause,
            }
        };
        (machine.pc, machine.base) = (processor.pc, processor.base);
        (pause, fuel)
    }

    #[inline(always)]
    fn read(&self, register: Register) -> Word {
        self.stack[self.base + register as usize]
    }

    #[inline(always)]
    fn write(&mut self, register: Register, word: Word) -> Flow {
        self.stack[self.base + register as usize] = word;
        Flow::Next
    }

    #[inline(always)]
    fn execute(&mut self, op: &Op) -> Flow {
        let floor = self.floor;
        let subtract = |a: i64, b| Some(a.checked_sub(b)?.max(floor));
        match *op {
            Op::Move { to, from } => self.write(to, self.read(from)),
            Op::Evaluate { to, from } => match self.read(from) {
                word if word.is_thunk() => Flow::Stuck(from, from),
                word => self.write(to, word),
            },
            Op::Set { to, word } => self.write(to, word),
            Op::Load { to, index } => {
                self.write(to, self.heap.resolve(self.statics[index as usize]))
            }
            Op::Add { to, left, right } => self.binary(to, left, right, i64::checked_add),
            Op::Subtract { to, left, right } => self.binary(to, left, right, subtract),
            Op::Multiply { to, left, right } => {
                self.binary(to, left, right, |a, b| (a >> 1).checked_mul(b))
            }
            Op::Divide { to, left, right } => {
                self.binary(to, left, right, |a, b| a.checked_div(b)?.checked_mul(2))
            }
            Op::AddImmediate { to, left, right } => {
                self.unary(to, left, |a| a.checked_add(right.into()))
            }
            Op::SubtractImmediate { to, left, right } => {
                self.unary(to, left, |a| subtract(a, right.into()))
            }
            Op::IsZero { to, from } => self.unary(to, from, |a| Some(Word::boolean(a == 0).0)),
            Op::Jump { target } => self.jump_if(true, target),
            Op::JumpUnlessZero { test, target } => match self.read(test) {
                Word::ZERO => Flow::Next,
                word if word.is_small() => self.jump_if(true, target),
                _ => Flow::Stuck(test, test),
            },
            Op::JumpUnlessTrue { test, target } => match self.read(test) {
                Word::TRUE => Flow::Next,
                Word::FALSE => self.jump_if(true, target),
                _ => Flow::Stuck(test, test),
            },
            Op::JumpIfDifference { left, right, target } => {
                let (a, b) = (self.read(left), self.read(right));
                self.compare(a, b, target).unwrap_or(Flow::Stuck(left, right))
            }
            Op::JumpIfDifferenceImmediate { left, right, target } => {
                let (a, b) = (self.read(left), Word(right.into()));
                self.compare(a, b, target).unwrap_or(Flow::Stuck(left, left))
            }
            Op::JumpUnlessSmall { test, target } => match self.read(test) {
                word if word.is_small() => Flow::Next,
                word => {
                    let word = self.heap.resolve(word);
                    self.write(test, word);
                    self.jump_if(!word.is_small(), target)
                }
            },
            Op::Allocate { to, shape } => self.allocate(to, shape),
            Op::Argument { to, closure, shape } => self.argument(to, closure, shape),
            Op::Fix { to, closure } => match self.read(closure) {
                word if word.is_closure() => {
                    let header = self.with_one_more(self.heap.header(word));
                    let knot = self.heap.extend(word, header, self.heap.next(header));
                    self.write(to, knot)
                }
                _ => Flow::Stuck(closure, closure),
            },
            Op::Call { to, target } => {
                self.push_frame(to);
                self.go(target)
            }
            Op::TailCall { target } => self.go(target),
            Op::MoveAndTailCall { to, from, target } => {
                self.write(to, self.read(from));
                self.go(target)
            }
            Op::Apply { to, closure, argument } => self.apply(Some(to), closure, argument),
            Op::TailApply { closure, argument } => self.apply(None, closure, argument),
            Op::Return { from } => match self.read(from) {
                word if word.is_thunk() => self.return_thunk(word),
                word => self.leave(word),
            },
            Op::ReturnWord { word } => self.leave(word),
            Op::Update => self.update(),
            Op::Halt => Flow::Pause(Pause::Halted(self.read(0))),
            Op::RefuseSelfApplication { closure: from } | Op::Print { from } => {
                Flow::Stuck(from, from)
            }
            Op::Mute | Op::Unmute | Op::Fail => {
                self.pc -= 1;
                Flow::Pause(Pause::Rare)
            }
        }
    }

    #[inline(always)]
    fn unary(&mut self, to: Register, from: Register, f: impl Fn(i64) -> Option<i64>) -> Flow {
        let word = self.read(from);
        match if word.is_small() { f(word.0) } else { None } {
            Some(result) => self.write(to, Word(result)),
            None => Flow::Stuck(from, from),
        }
    }

    #[inline(always)]
    fn binary(
        &mut self,
        to: Register,
        left: Register,
        right: Register,
        f: impl Fn(i64, i64) -> Option<i64>,
    ) -> Flow {
        let (a, b) = (self.read(left).0, self.read(right).0);
        match if Word(a | b).is_small() { f(a, b) } else { None } {
            Some(result) => self.write(to, Word(result)),
            None => Flow::Stuck(left, right),
        }
    }

    #[inline(always)]
    fn compare(&mut self, Word(a): Word, Word(b): Word, target: Label) -> Option<Flow> {
        let small = Word(a | b).is_small();
        small.then(|| self.jump_if(a > b || self.floor < 0 && a < b, target))
    }

    #[inline(always)]
    fn jump_if(&mut self, condition: bool, target: Label) -> Flow {
        if condition {
            self.pc = target as usize;
        }
        Flow::Next
    }

    #[inline(always)]
    fn go(&mut self, target: Label) -> Flow {
        self.pc = target as usize;
        Flow::Step
    }

    /// Starts a frame after the register `to`, which will get its result.
    #[inline(always)]
    fn push_frame(&mut self, to: Register) {
        self.write(to, return_word(self.pc, to as usize + 1));
        self.base += to as usize + 1;
    }

    #[inline(always)]
    fn leave(&mut self, value: Word) -> Flow {
        let Word(back) = std::mem::replace(&mut self.stack[self.base - 1], value);
        self.base -= (back as u32 >> 1) as usize;
        self.go((back >> 32) as Label)
    }

    /// Starts the function of a closure or thunk, with its slots as the first registers.
    #[inline(always)]
    fn enter(&mut self, object: Word, header: Header) -> Flow {
        for slot in 0..header.slots() {
            self.stack[self.base + slot] = self.heap.slot(object, slot);
        }
        self.go(self.compiled.code.routines[header.function()].entry)
    }

    #[inline(always)]
    fn allocate(&mut self, to: Register, shape: u32) -> Flow {
        let (shape, frame) = (&self.compiled.code.shapes[shape as usize], &self.stack[self.base..]);
        let slots = shape.registers.iter().map(|&register| frame[register as usize]);
        let object = self.heap.allocate(shape.header, slots);
        self.write(to, object)
    }

    #[inline(always)]
    fn with_one_more(&self, header: Header) -> Header {
        let (function, slots) = (header.function(), header.slots() + 1);
        let lacking = self.compiled.code.routines[function].arity as usize - slots;
        Header::new(State::lacking(lacking), function, slots)
    }

    /// A tail call if there is no register for the result.
    #[inline(always)]
    fn apply(&mut self, to: Option<Register>, closure: Register, argument: Register) -> Flow {
        let (object, argument) = (self.read(closure), self.read(argument));
        if !object.is_closure() {
            return Flow::Stuck(closure, closure);
        }
        let header = self.heap.header(object);
        if header.is(State::Partial) {
            let longer = self.heap.extend(object, self.with_one_more(header), argument);
            return match to {
                // The copying is work, so it counts as a call.
                Some(to) => {
                    self.write(to, longer);
                    Flow::Step
                }
                None => self.leave(longer),
            };
        }
        if let Some(to) = to {
            self.push_frame(to);
        }
        self.write(header.slots() as Register, argument);
        self.enter(object, header)
    }

    #[inline(always)]
    fn argument(&mut self, to: Register, closure: Register, shape: u32) -> Flow {
        let object = self.read(closure);
        if object.is_thunk() {
            return Flow::Stuck(closure, closure);
        }
        if !is_eager(self.compiled, self.heap, object, EAGERNESS_DEPTH) {
            return self.allocate(to, shape);
        }
        let shape = &self.compiled.code.shapes[shape as usize];
        for (slot, &register) in shape.registers.iter().enumerate() {
            self.write(to + 1 + slot as Register, self.read(register));
        }
        self.push_frame(to);
        self.go(self.compiled.code.routines[shape.header.function()].entry)
    }

    /// Evaluates the first of the registers that holds a thunk, to try the instruction again.
    #[inline(always)]
    fn unstick(&mut self, first: Register, second: Register) -> Flow {
        self.pc -= 1;
        let register = if self.read(first).is_thunk() { first } else { second };
        let word = self.read(register);
        if !word.is_thunk() {
            return Flow::Pause(Pause::Rare);
        }
        let word = self.heap.resolve(word);
        if !word.is_thunk() {
            return self.write(register, word);
        }
        let wanted_at = self.base + register as usize;
        self.push_frame(self.compiled.code.tops[self.pc]);
        self.push_update(word, wanted_at);
        self.start(word)
    }

    #[inline(always)]
    fn push_update(&mut self, thunk: Word, wanted_at: usize) {
        *self.printed_below = self.base.min(*self.printed_below);
        let back = return_word(UPDATE as usize, UPDATE_FRAME);
        let frame = [Word(2 * wanted_at as i64), thunk, back];
        self.stack[self.base..][..UPDATE_FRAME].copy_from_slice(&frame);
        self.base += UPDATE_FRAME;
    }

    #[inline(always)]
    fn start(&mut self, thunk: Word) -> Flow {
        let header = self.heap.header(thunk);
        if header.is(State::Running) {
            return Flow::Pause(Pause::Diverges);
        }
        self.heap.set_state(thunk, State::Running);
        self.enter(thunk, header)
    }

    /// Evaluates a thunk in place of the present frame.
    #[inline(always)]
    fn return_thunk(&mut self, thunk: Word) -> Flow {
        let thunk = self.heap.resolve(thunk);
        if !thunk.is_thunk() {
            return self.leave(thunk);
        }
        let updates = self.stack[self.base - 1] == return_word(UPDATE as usize, UPDATE_FRAME);
        if !updates || self.compiled.ir.prints {
            self.push_update(thunk, self.base);
            return self.start(thunk);
        }
        // It has the value of the thunk that is running, so a chain of them takes no stack.
        let flow = self.start(thunk);
        self.heap.update(thunk, self.stack[self.base - 2]);
        flow
    }

    #[inline(always)]
    fn update(&mut self) -> Flow {
        let (Word(wanted_at), thunk, value) = (self.read(0), self.read(1), self.read(2));
        if self.base < *self.printed_below {
            *self.printed_below = self.base;
            self.heap.set_state(thunk, State::Suspended);
        } else {
            self.heap.update(thunk, value);
        }
        self.stack[wanted_at as usize / 2] = value;
        self.leave(value)
    }
}

/// Whether `word` is a closure that evaluates its argument before anything else that could fail.
#[inline(always)]
fn is_eager(compiled: &Compiled, heap: &mut Heap, word: Word, depth: usize) -> bool {
    word.is_closure() && {
        let header = heap.header(word);
        header.is(State::Eager)
            || header.is(State::Ready)
                && compiled.eagerness[header.function()].as_ref().is_some_and(|conditions| {
                    depth > 0 && meets(compiled, heap, word, conditions, depth - 1)
                })
    }
}

#[inline(never)]
fn meets(
    compiled: &Compiled,
    heap: &mut Heap,
    closure: Word,
    conditions: &[Condition],
    depth: usize,
) -> bool {
    let eager = conditions.iter().all(|&condition| match condition {
        Condition::Evaluated(slot) => !heap.resolve(heap.slot(closure, slot)).is_thunk(),
        Condition::Eager(slot) => {
            is_eager(compiled, heap, heap.resolve(heap.slot(closure, slot)), depth)
        }
    });
    if eager {
        heap.set_state(closure, State::Eager);
    }
    eager
}
