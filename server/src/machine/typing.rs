//! EAM Figure 4, giving principal types.
//!
//! The figure types each occurrence of an address afresh, so one scheme an address is enough.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::Instruction::{self, App, Call, Load, Pred, Succ, Test};
use super::{Address, Auxiliary, Cursor, Machines, Register};
use crate::base::limits::MAX_TYPE_NODES;
use crate::base::{Limit, Meter};
use crate::types::{Clash, Scheme, Shape, Store, TypeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Untypable {
    /// Figure 4 fails at this machine, which is the one asked about or is held in it.
    /// `Typer::derive` says where.
    At(Address),
    Limit(Limit),
}

impl From<Limit> for Untypable {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// The principal type of a machine.
pub fn type_of(
    machines: &Machines,
    machine: Address,
    meter: &mut Meter,
) -> Result<Scheme, Untypable> {
    Ok(Typer::default().scheme(machines, machine, meter)?.within_limits()?)
}

/// The rules of Figure 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Nat,
    Fix(u32),
    /// `R_∅`
    EmptyRegister(Register),
    /// `R_T`
    FullRegister(Register),
    /// `R_⟨⟩`, which passes from the machine to its program and tape.
    NoRegisters,
    /// The instruction's own rule. A load is `load_T` if it has a premise, and else `load_∅`.
    Instruction(Instruction),
}

/// One use of a rule. Its main premise is the conclusion of the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inference {
    pub rule: Rule,
    /// The type in its conclusion.
    pub ty: TypeId,
    /// What it adds to the context, or changes there, for its main premise.
    pub writes: Option<(Register, TypeId)>,
    /// Its other premises `⊢ M : α`. To expand one, derive `M` in the same store and unify the types.
    pub premises: Vec<(Address, TypeId)>,
}

/// Why a derivation stops short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The last premise of the last inference has no type.
    Untypable(Address),
    /// The last inference needs the register to have the type `wanted`.
    Register { register: Register, found: TypeId, wanted: TypeId, clash: Clash },
    /// No rule types an empty program.
    NoCall,
}

/// The derivation of `⊢ M : ty` from its root upwards, as far as it goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub ty: TypeId,
    pub inferences: Vec<Inference>,
    pub flaw: Option<Flaw>,
}

/// Remembers the scheme of each address of one `Machines`.
#[derive(Default)]
pub struct Typer {
    schemes: FxHashMap<Address, Result<Scheme, Address>>,
    scheme_bytes: usize,
    stand_ins: u32,
    /// The type nodes that may still be made or visited. `None` leaves that to the meter.
    work_left: Cell<Option<usize>>,
}

impl Typer {
    /// One that gives up, with `Limit::TypeSize`, after so many type nodes in all.
    pub fn with_most_work(work: usize) -> Self {
        Self { work_left: Cell::new(Some(work)), ..Self::default() }
    }

    /// A new machine that has this type whatever its tape: `⟨(a), Call 0, []⟩`, for an `a` that is
    /// assumed to have it. With `None` it has every type.
    pub fn stand_in(&mut self, machines: &mut Machines, ty: Option<Scheme>) -> Address {
        self.stand_ins += 1;
        let assumed = machines.machine_of(u32::MAX - self.stand_ins, &[], Cursor::END);
        let any = || {
            let mut store = Store::default();
            let variable = store.variable(Store::TOP);
            Scheme::of(&store, variable)
        };
        self.schemes.insert(assumed, Ok(ty.unwrap_or_else(any)));
        let program = machines.programs.of_runs([(Call(0), 1)].into_iter());
        machines.machine_of(1, &[Some(assumed)], program)
    }

    pub fn is_stand_in(&self, machines: &Machines, head: Address) -> bool {
        let held = machines.head(head).and_then(|head| machines.head(head.registers.get(0)?));
        held.is_some_and(|held| held.registers.count() >= u32::MAX - self.stand_ins)
    }

    /// The principal type, which may be too large to write out.
    pub fn scheme(
        &mut self,
        machines: &Machines,
        machine: Address,
        meter: &mut Meter,
    ) -> Result<Scheme, Untypable> {
        self.type_all(machines, vec![machine], meter)?;
        self.schemes[&machine].clone().map_err(Untypable::At)
    }

    /// The derivation for `machine`, with its types in `store`.
    pub fn derive(
        &mut self,
        machines: &Machines,
        machine: Address,
        store: &mut Store,
        meter: &mut Meter,
    ) -> Result<Derivation, Limit> {
        self.type_all(machines, machines.held_by(machine), meter)?;
        self.infer(machines, machine, store, meter)
    }

    fn type_all(
        &mut self,
        machines: &Machines,
        mut pending: Vec<Address>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        while let Some(&machine) = pending.last() {
            if self.schemes.contains_key(&machine) {
                pending.pop();
                continue;
            }
            let before = pending.len();
            let held = machines.held_by(machine);
            meter.work(held.len(), || size_of_val(&*pending))?;
            pending.extend(held.into_iter().filter(|it| !self.schemes.contains_key(it)));
            if pending.len() > before {
                continue;
            }
            let mut store = Store::default();
            let derivation = self.infer(machines, machine, &mut store, meter)?;
            let scheme = match derivation.flaw {
                None => Ok(Scheme::of(&store, derivation.ty)),
                Some(Flaw::Untypable(inner)) => self.schemes[&inner].clone(),
                Some(_) => Err(machine),
            };
            let bytes = scheme.as_ref().map_or(0, Scheme::bytes);
            if bytes > MAX_SCHEME_BYTES {
                return Err(Limit::TypeSize);
            }
            self.scheme_bytes += bytes + 64;
            self.schemes.insert(machine, scheme);
        }
        Ok(())
    }

    /// Every premise about another machine must have its scheme already.
    fn infer(
        &self,
        machines: &Machines,
        machine: Address,
        store: &mut Store,
        meter: &mut Meter,
    ) -> Result<Derivation, Limit> {
        let ty = store.variable(Store::TOP);
        let mut prover = Prover {
            typer: self,
            spent: store.work(),
            store,
            meter,
            context: FxHashMap::default(),
            goal: ty,
            inferences: Vec::new(),
        };
        let flaw = match prover.machine(machines, machine) {
            Ok(()) => None,
            Err(Stopped::Flaw(flaw)) => Some(flaw),
            Err(Stopped::Limit(limit)) => return Err(limit),
        };
        Ok(Derivation { ty, inferences: prover.inferences, flaw })
    }
}

/// A machine inside another may have a larger type than the whole, but not without bound.
const MAX_SCHEME_BYTES: usize = 64 * MAX_TYPE_NODES;

enum Stopped {
    Flaw(Flaw),
    Limit(Limit),
}

struct Prover<'a> {
    typer: &'a Typer,
    store: &'a mut Store,
    meter: &'a mut Meter,
    spent: usize,
    /// `Δ`
    context: FxHashMap<Register, TypeId>,
    /// The type of the judgement to derive next. It is an unknown that nothing has constrained.
    goal: TypeId,
    inferences: Vec<Inference>,
}

impl Prover<'_> {
    fn machine(&mut self, machines: &Machines, machine: Address) -> Result<(), Stopped> {
        let (head, tape) = machines.split(machine);
        let (registers, program) = machines.parts(head);
        // Each load that finds no input adds an arrow.
        if machines.inputs_awaited(machine) > MAX_TYPE_NODES {
            return Err(Stopped::Limit(Limit::TypeSize));
        }
        if machines.is_numeral(machine) {
            self.open(Rule::Nat)?;
            self.conclude(Store::INT);
            return Ok(());
        }
        match machines.as_auxiliary(head) {
            Some(Auxiliary::Y(n)) if tape.is_empty() => return self.fix(n),
            Some(Auxiliary::Indeterminate(n)) if n as usize > MAX_TYPE_NODES => {
                return Err(Stopped::Flaw(Flaw::NoCall));
            }
            _ => {}
        }
        for register in (0..registers.count()).rev() {
            let Some(content) = registers.get(register) else {
                self.open(Rule::EmptyRegister(register))?;
                continue;
            };
            self.open(Rule::FullRegister(register))?;
            let ty = self.premise(content)?;
            self.write(register, ty);
        }
        self.open(Rule::NoRegisters)?;
        self.program(machines, program, &tape)
    }

    /// `(δ₁ → … → δₙ → α → α) → δ₁ → … → δₙ → α`
    fn fix(&mut self, n: u32) -> Result<(), Stopped> {
        self.open(Rule::Fix(n))?;
        let alpha = self.unknown();
        let (mut function, mut result) = (self.store.arrow(alpha, alpha), alpha);
        for _ in 0..n {
            let delta = self.unknown();
            (function, result) =
                (self.store.arrow(delta, function), self.store.arrow(delta, result));
        }
        let ty = self.store.arrow(function, result);
        self.conclude(ty);
        self.spend()
    }

    fn program(
        &mut self,
        machines: &Machines,
        program: Cursor,
        tape: &[Address],
    ) -> Result<(), Stopped> {
        let mut tape = tape.iter().copied();
        for instruction in machines.instructions(program) {
            self.open(Rule::Instruction(instruction))?;
            let result = match instruction {
                Load(_) => match tape.next() {
                    Some(input) => self.premise(input)?,
                    None => {
                        let (input, rest) = (self.unknown(), self.unknown());
                        let function = self.store.arrow(input, rest);
                        self.conclude(function);
                        self.goal = rest;
                        input
                    }
                },
                Pred { number, .. } | Succ { number, .. } => self.require(number, Store::INT)?,
                Test { number, zero, positive, .. } => {
                    self.require(number, Store::INT)?;
                    self.require(positive, self.context[&zero])?
                }
                App { function, argument, .. } => {
                    self.apply(function, &[self.context[&argument]])?
                }
                Call(target) => {
                    let inputs: Result<Vec<_>, _> = tape.map(|input| self.premise(input)).collect();
                    let result = self.apply(target, &inputs?)?;
                    self.conclude(result);
                    return self.spend();
                }
            };
            if let Some(to) = instruction.writes() {
                self.write(to, result);
            }
        }
        Err(Stopped::Flaw(Flaw::NoCall))
    }

    fn spend(&mut self) -> Result<(), Stopped> {
        let work = self.store.work() - std::mem::replace(&mut self.spent, self.store.work());
        if let Some(left) = self.typer.work_left.get() {
            let left = left.checked_sub(work + 1).ok_or(Stopped::Limit(Limit::TypeSize))?;
            self.typer.work_left.set(Some(left));
        }
        let bytes =
            || self.typer.scheme_bytes + self.store.bytes() + size_of_val(&*self.inferences);
        self.meter.work(work + 1, bytes).map_err(Stopped::Limit)
    }

    fn open(&mut self, rule: Rule) -> Result<(), Stopped> {
        self.inferences.push(Inference { rule, ty: self.goal, writes: None, premises: Vec::new() });
        self.spend()
    }

    fn unknown(&mut self) -> TypeId {
        self.store.variable(Store::TOP)
    }

    fn conclude(&mut self, ty: TypeId) {
        self.store.unify(self.goal, ty).expect("the goal is an unknown that occurs nowhere else");
    }

    fn write(&mut self, register: Register, ty: TypeId) {
        self.context.insert(register, ty);
        if let Some(inference) = self.inferences.last_mut() {
            inference.writes = Some((register, ty));
        }
    }

    fn premise(&mut self, machine: Address) -> Result<TypeId, Stopped> {
        let scheme = &self.typer.schemes[&machine];
        let ty = match scheme {
            Ok(scheme) => scheme.instantiate(self.store, Store::TOP),
            Err(_) => self.unknown(),
        };
        if let Some(inference) = self.inferences.last_mut() {
            inference.premises.push((machine, ty));
        }
        self.spend()?;
        if scheme.is_ok() { Ok(ty) } else { Err(Stopped::Flaw(Flaw::Untypable(machine))) }
    }

    fn require(&mut self, register: Register, wanted: TypeId) -> Result<TypeId, Stopped> {
        let found = self.context[&register];
        match self.store.unify(found, wanted) {
            Ok(()) => Ok(wanted),
            Err(clash) => Err(Stopped::Flaw(Flaw::Register { register, found, wanted, clash })),
        }
    }

    /// The type of what the register holds, once it is given the inputs.
    fn apply(&mut self, register: Register, inputs: &[TypeId]) -> Result<TypeId, Stopped> {
        // An unknown for the result would cost an occurs check of the rest, at each of n `App`s.
        if let (Shape::Arrow(from, to), &[input]) =
            (self.store.shape(self.context[&register]), inputs)
            && self.store.unify(from, input).is_ok()
        {
            return Ok(to);
        }
        let result = self.unknown();
        let wanted = inputs.iter().rfold(result, |rest, &input| self.store.arrow(input, rest));
        self.require(register, wanted)?;
        Ok(result)
    }
}
