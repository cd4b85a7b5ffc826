//! What can be told about some code without running it. Each fact errs on the side of "it may".

use std::collections::BTreeSet;
use std::ops::Range;

type Names = BTreeSet<String>;

/// A *variable* is a name of the model's scope. Parameters and local variables are none.
#[derive(Clone, Debug, Default)]
pub(in crate::script) struct Facts {
    /// Of all the code.
    pub effects: Effects,
    /// Of the bodies of its functions, which may run whenever a function is called.
    pub deferred: Effects,
    /// The variables that it declares.
    pub declares: Names,
    /// Those that it can bring into being.
    pub defines: Names,
    /// Those that it gives a function written in place.
    pub functions: Names,
    /// Those that it may give any other object.
    pub objects: Names,
    /// A variable, and another whose value it may be given.
    pub copies: Vec<(String, String)>,
    /// Those that it uses as a value, and does not just call or look into.
    pub passed: Names,
    /// Those whose properties it assigns to.
    pub patched: Names,
    /// Every place where it names a variable.
    pub mentions: Vec<Mention>,
    /// Its functions and classes.
    pub bodies: Vec<Body>,
    /// It can reach variables without naming them.
    pub is_dynamic: bool,
    /// It may give two answers for the same values.
    pub is_random: bool,
}

#[derive(Clone, Debug, Default)]
pub(in crate::script) struct Effects {
    /// The variables that it mentions.
    pub names: Names,
    /// Those that it assigns to.
    pub targets: Names,
    /// Those that it calls.
    pub callees: Names,
    /// It may change an object, or a variable of a closure.
    pub mutates: bool,
}

#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the command renames variables"))]
pub(in crate::script) struct Mention {
    pub name: String,
    pub range: Range<usize>,
    /// It is the key as well as the value, as in `{name}`.
    pub is_shorthand: bool,
    /// It is read whenever the code runs, and throws there if the variable does not exist.
    pub is_needed: bool,
    pub usage: Usage,
}

/// How a mention treats its variable as a counter.
#[derive(Clone, Debug)]
pub(in crate::script) enum Usage {
    Set(f64),
    Step(f64),
    Compared(Operand),
    /// It is assigned in some other way, and perhaps read.
    Written,
    Read,
}

#[derive(Clone, Debug)]
pub(in crate::script) enum Operand {
    Number(f64),
    Variable(String),
}

#[derive(Clone, Debug)]
pub(in crate::script) struct Body {
    pub source: String,
    /// It holds more than its source tells, such as a variable of an outer function.
    pub is_closure: bool,
    /// The source of a function that returns the [margin](super::margin) of this one's result.
    pub margin: Option<String>,
}
