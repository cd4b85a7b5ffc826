//! The JavaScript engine. It has no modules, files, network or clock, and its work is limited.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rquickjs::function::IntoArgs;
use rquickjs::{Context, Function, Object, Persistent, Runtime, Value};
use serde_json::json;

use super::answer::Answer;
use super::program::{Form, PieceId, Program, Role};
use super::slice::Slice;
use crate::{Error, Result};

/// The engine ticks once in 10,000 calls and turns of a loop.
const MAX_TICKS: usize = 1_000;
const MAX_MEMORY: usize = 64 << 20;
const MAX_STACK: usize = 512 << 10;

/// What a tick, a call and a byte that is copied count as. A unit of work is about one step with no script.
const WORK_PER_TICK: u64 = 10_000;
const WORK_PER_CALL: u64 = 60;
const WORK_PER_BYTE: u64 = 3;

const ENDLESS: &str = "is still running after 10 million steps: end its loop";
const HUNGRY: &str = "needs more than 64 MB of memory: make its values smaller";
const DEEP: &str = "calls itself too deeply: end its recursion";
const BROKEN: &str = "cannot be run, because a script has changed JavaScript's own objects: leave them as they are";

/// What is wrong with a script, and the remedy.
pub(super) type Problem = String;

/// The variables of a slot, as far as they can be copied out of the engine.
pub(super) enum Saved {
    Text(String),
    /// A value hides some of its state, as a closure does.
    Opaque,
    /// A value has more than 100,000 characters.
    Large,
}

/// The text of variables that are all unknown.
pub(super) fn unknown<'n>(names: impl Iterator<Item = &'n String>) -> String {
    json!(names.map(|name| (name, json!({"is": "unknown"}))).collect::<BTreeMap<_, _>>()).to_string()
}

/// The methods of the object that `sandbox.js` returns.
#[derive(Clone, Copy)]
enum Method {
    BuiltIn,
    Check,
    Install,
    Reset,
    Load,
    Save,
    Overlay,
    Run,
    Forget,
}
const METHODS: [&str; 9] = ["builtIn", "check", "install", "reset", "load", "save", "overlay", "run", "forget"];

pub(super) struct Sandbox {
    /// These must be dropped before their context.
    methods: Vec<Persistent<Function<'static>>>,
    context: Context,
    /// The ticks of the call in hand.
    ticks: Arc<AtomicUsize>,
    /// The work of all calls.
    pub work: u64,
    /// The message of the last piece that threw.
    pub thrown: String,
}

impl Sandbox {
    pub fn new() -> Result<Self> {
        Self::start().map_err(|error| Error::Engine(error.to_string()))
    }

    fn start() -> rquickjs::Result<Self> {
        let runtime = Runtime::new()?;
        runtime.set_memory_limit(MAX_MEMORY);
        runtime.set_max_stack_size(MAX_STACK);
        let ticks = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&ticks);
        runtime.set_interrupt_handler(Some(Box::new(move || counter.fetch_add(1, Relaxed) >= MAX_TICKS)));
        let context = Context::full(&runtime)?;
        let methods = context.with(|ctx| {
            let values: Function = ctx.eval(include_str!("values.js"))?;
            let margins: Function = ctx.eval(include_str!("margin.js"))?;
            let driver: Object = ctx.eval::<Function, _>(include_str!("sandbox.js"))?.call((values, margins))?;
            let method = |name| Ok(Persistent::save(&ctx, driver.get::<_, Function>(name)?));
            METHODS.into_iter().map(method).collect::<rquickjs::Result<_>>()
        })?;
        Ok(Self { methods, context, ticks, work: 0, thrown: String::new() })
    }

    /// The names that every scope begins with.
    pub fn built_in(&mut self) -> Result<BTreeSet<String>, Problem> {
        Ok(self.text(Method::BuiltIn, ())?.lines().map(str::to_owned).collect())
    }

    /// Compiles the code without running it.
    pub fn check(&mut self, code: &str) -> Result<(), Problem> {
        match self.text(Method::Check, (code,))?.as_str() {
            "" => Ok(()),
            error => Err(format!("is not valid JavaScript ({}): correct its syntax", error.replace(['\n', '\r'], " "))),
        }
    }

    /// Makes the pieces of the slice ready to run.
    pub fn install(&mut self, program: &Program, slice: &Slice) -> Result<(), Problem> {
        let pieces = program.pieces.iter().zip(&slice.footprints).map(|(piece, footprint)| {
            let footprint = footprint.as_ref()?;
            let code = match (piece.form, piece.role) {
                (Form::Script, _) => piece.text.clone(),
                (Form::Function, Role::Action) => format!("(function () {{ {}\n}})", piece.text),
                (Form::Function, Role::Term) => format!("() => {}", piece.text),
                (Form::Function, Role::Margin) => format!("$margin => {}", piece.text),
            };
            Some(json!({
                "code": code,
                "isScript": piece.form == Form::Script,
                "model": piece.scope,
                "targets": footprint.targets,
                "group": footprint.mutated,
                "reachesAll": footprint.reaches_all,
            }))
        });
        let slots = slice
            .slots
            .iter()
            .map(|slot| json!({"model": slot.scope, "names": (!slot.is_scope).then_some(&slot.names)}));
        let bodies = program.pieces.iter().flat_map(|piece| &piece.facts.bodies);
        let mut plain: BTreeMap<_, _> = bodies.clone().map(|body| (&body.source, &body.margin)).collect();
        // A class is more than its source once a script has changed its methods.
        if program.pieces.iter().any(|piece| piece.text.contains("rototype") || piece.text.contains("__proto__")) {
            plain.retain(|source, _| !source.starts_with("class"));
        }
        bodies.filter(|body| body.is_closure).for_each(|body| _ = plain.remove(&body.source));
        let (pieces, slots, plain) = (Vec::from_iter(pieces), Vec::from_iter(slots), Vec::from_iter(plain));
        let built_in = self.built_in()?;
        let shadowed =
            Vec::from_iter(slice.slots.iter().flat_map(|slot| &slot.names).filter(|&name| built_in.contains(name)));
        let program =
            json!({"shadowed": shadowed, "pieces": pieces, "slots": slots, "groups": slice.groups, "plain": plain});
        self.text(Method::Install, (program.to_string(),)).map(drop)
    }

    /// Removes every variable.
    pub fn reset(&mut self) -> Result<(), Problem> {
        self.text(Method::Reset, ()).map(drop)
    }

    pub fn load(&mut self, slot: usize, text: &str) -> Result<(), Problem> {
        self.work += text.len() as u64 * WORK_PER_BYTE;
        self.text(Method::Load, (slot, text)).map(drop)
    }

    pub fn save(&mut self, slot: usize) -> Result<Saved, Problem> {
        let text = self.text(Method::Save, (slot,))?;
        self.work += text.len() as u64 * WORK_PER_BYTE;
        Ok(match text.as_str() {
            "opaque" => Saved::Opaque,
            "large" => Saved::Large,
            _ => Saved::Text(text),
        })
    }

    /// Gives variables of the slot their live values: a JSON list of pairs of a name and a value.
    pub fn overlay(&mut self, slot: usize, live: &str) -> Result<(), Problem> {
        self.text(Method::Overlay, (slot, live)).map(drop)
    }

    pub fn run(&mut self, piece: PieceId) -> Result<Answer, Problem> {
        let plain = |value: &Value| value.as_bool().map(Answer::Boolean).or(value.as_number().map(Answer::Number));
        let words = match self
            .call(Method::Run, (piece.0,), |value| plain(&value).map_or_else(|| value.get().map(Err), |a| Ok(Ok(a))))?
        {
            Ok(answer) => return Ok(answer),
            Err::<_, String>(words) => words,
        };
        match words.as_str() {
            "memory" => Err(HUNGRY.into()),
            "stack" => Err(DEEP.into()),
            "unknown" => Ok(Answer::Unknown),
            "truthy" | "falsy" => Ok(Answer::Other(words == "truthy")),
            _ => {
                self.thrown = words.trim_start_matches("throws ").to_owned();
                Ok(Answer::Throws)
            }
        }
    }

    /// Makes all unknown that the piece, which has just run, might change.
    pub fn forget(&mut self, piece: PieceId) -> Result<(), Problem> {
        self.text(Method::Forget, (piece.0,)).map(drop)
    }

    fn text(&mut self, method: Method, arguments: impl for<'js> IntoArgs<'js>) -> Result<String, Problem> {
        self.call(method, arguments, |value| value.get())
    }

    fn call<T>(
        &mut self,
        method: Method,
        arguments: impl for<'js> IntoArgs<'js>,
        read: impl FnOnce(Value) -> rquickjs::Result<T>,
    ) -> Result<T, Problem> {
        let reply = self.context.with(|ctx| {
            let call = || read(self.methods[method as usize].clone().restore(&ctx)?.call(arguments)?);
            call().map_err(|_| {
                let thrown = ctx.catch();
                thrown.is_null()
                    || thrown.as_exception().and_then(|e| e.message()).is_some_and(|m| m.contains("memory"))
            })
        });
        let ticks = self.ticks.swap(0, Relaxed);
        self.work += ticks as u64 * WORK_PER_TICK + WORK_PER_CALL;
        reply.map_err(|is_out_of_memory| match is_out_of_memory {
            _ if ticks > MAX_TICKS => ENDLESS.into(),
            true => HUNGRY.into(),
            false => BROKEN.into(),
        })
    }
}
