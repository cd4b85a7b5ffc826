//! The files that djplus writes for itself and for scripts: plans, and lists of requirements.

use std::collections::hash_map::Entry;
use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;
use serde_json::value::RawValue;

use super::entries::GapEntry;
pub use super::entries::{Element, Elements};
use crate::read::FORMAT_VERSION;
use crate::{Graph, Machine, Method, Origin, Plan, Requirements, Step, Tally, Test};

#[derive(Serialize)]
struct Versioned<'a, T> {
    format: &'a str,
    version: u32,
    #[serde(flatten)]
    contents: T,
}

/// Writes an object with its `format` and `version` in front. What lies deeper than `depth` stays on one line.
pub fn write(out: &mut dyn Write, format: &str, depth: usize, contents: impl Serialize) -> io::Result<()> {
    write_plain(out, depth, Versioned { format, version: FORMAT_VERSION, contents })
}

pub(super) fn write_plain(out: &mut dyn Write, depth: usize, contents: impl Serialize) -> io::Result<()> {
    outline(&mut *out, depth, contents)?;
    writeln!(out)
}

fn outline(out: impl Write, depth: usize, contents: impl Serialize) -> serde_json::Result<()> {
    let outline = Outline { open_to: depth, depth: 0, is_empty: true };
    contents.serialize(&mut serde_json::Serializer::with_formatter(out, outline))
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PlanFile<'a> {
    method: Method,
    origin: Origin,
    edges: usize,
    cost: Option<f64>,
    lower_bound: f64,
    minimal: bool,
    coverage: &'a [Tally],
    gaps: Vec<GapEntry<'a>>,
    assumed: Vec<Element<'a>>,
    tests: Vec<TestEntry<'a>>,
}

#[derive(Serialize)]
struct TestEntry<'a> {
    edges: usize,
    cost: Option<f64>,
    steps: Steps<'a>,
}

/// Each element's line of JSON. A suite takes an element many times, and copying its line is quicker than making it.
type Lines = FxHashMap<Step, Box<RawValue>>;

fn lines<'a>(machine: &Machine, steps: impl IntoIterator<Item = &'a Step>) -> io::Result<Lines> {
    let (mut lines, mut line) = (Lines::default(), Vec::new());
    for &step in steps {
        if let Entry::Vacant(entry) = lines.entry(step) {
            line.clear();
            outline(&mut line, 0, Element::new(machine, step))?;
            entry.insert(serde_json::from_slice(&line)?);
        }
    }
    Ok(lines)
}

struct Steps<'a>(&'a Lines, &'a [Step]);

impl Serialize for Steps<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.1.iter().map(|step| &self.0[step]))
    }
}

/// Writes the whole plan.
pub fn plan<'a>(out: &mut dyn Write, machine: &'a Machine, plan: &'a Plan) -> io::Result<()> {
    let edge = |edge| Element::new(machine, Step::Edge(edge));
    let lines = lines(machine, plan.tests.iter().flat_map(|test| &test.steps))?;
    let test = |test: &'a Test| TestEntry { edges: test.edges(), cost: test.cost, steps: Steps(&lines, &test.steps) };
    let file = PlanFile {
        method: plan.method,
        origin: plan.origin,
        edges: plan.edges(),
        cost: plan.cost(),
        lower_bound: plan.lower_bound,
        minimal: plan.minimal,
        coverage: &plan.coverage,
        gaps: plan.gaps.iter().map(|gap| GapEntry::new(machine, gap)).collect(),
        assumed: plan.assumed.iter().copied().map(edge).collect(),
        tests: plan.tests.iter().map(test).collect(),
    };
    write(out, "djplus-plan", 4, file)
}

/// Writes one walk as a plan that has only its `edges` and its `tests`.
pub fn walk(out: &mut dyn Write, machine: &Machine, steps: &[Step]) -> io::Result<()> {
    #[derive(Serialize)]
    struct WalkFile<'a> {
        edges: usize,
        tests: [TestEntry<'a>; 1],
    }
    let edges = steps.iter().filter_map(|step| step.edge()).count();
    let lines = lines(machine, steps)?;
    let test = TestEntry { edges, cost: None, steps: Steps(&lines, steps) };
    write(out, "djplus-plan", 4, WalkFile { edges, tests: [test] })
}

#[derive(Serialize)]
#[serde(untagged)]
enum Reference<'a> {
    Name(&'a str),
    Element(Element<'a>),
}

#[derive(Serialize)]
struct RequirementsFile<'a> {
    paths: Vec<Vec<Reference<'a>>>,
}

/// Writes requirements as [`read::paths`](crate::read::paths) reads them: by name, where that is enough.
pub fn requirements(out: &mut dyn Write, graph: &Graph, requirements: &Requirements) -> io::Result<()> {
    let machine = graph.machine();
    let mut bearers = FxHashMap::<&str, usize>::default();
    machine.elements().for_each(|step| *bearers.entry(machine.identify(step).2).or_default() += 1);
    let reference = |step| match machine.identify(step).2 {
        name if !name.is_empty() && bearers[name] == 1 => Reference::Name(name),
        _ => Reference::Element(Element::new(machine, step)),
    };
    let paths = requirements.ids().map(|path| requirements.steps(graph, path).into_iter().map(reference).collect());
    write(out, "djplus-requirements", 2, RequirementsFile { paths: paths.collect() })
}

/// Indents the outer levels only, so that a step or a path is one line of a diff.
struct Outline {
    open_to: usize,
    depth: usize,
    is_empty: bool,
}

impl Outline {
    fn open<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        (self.depth, self.is_empty) = (self.depth + 1, true);
        out.write_all(bracket)
    }

    fn item<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.is_empty = false;
        if self.depth > self.open_to {
            return out.write_all(if first { b"" } else { b", " });
        }
        out.write_all(if first { b"" } else { b"," })?;
        self.new_line(out)
    }

    fn new_line<W: Write + ?Sized>(&self, out: &mut W) -> io::Result<()> {
        out.write_all(b"\n")?;
        (0..self.depth).try_for_each(|_| out.write_all(b"  "))
    }

    fn close<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if !std::mem::take(&mut self.is_empty) && self.depth < self.open_to {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for Outline {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.item(out, first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.item(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }
}
