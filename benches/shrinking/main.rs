//! Seeds faults into each model's edge-pair suite, shrinks them, and compares with an exhaustive search.
//! The arguments are model files, and the output is a table in Markdown.

mod states;

use std::collections::VecDeque;
use std::path::Path;

use djplus::shrink::{Failure, Rerun, Shrinker};
use djplus::{Control, Criterion, EdgeId, Machine, Request, Step, Test};
use fastrand::Rng;
use rustc_hash::FxHashSet;

use self::states::States;

const FAULTS: usize = 100;

#[derive(Clone, Copy)]
enum Kind {
    Edge,
    Pair,
    After,
    Third,
}

/// It shows when `edge` is taken, in a way that may depend on `other`.
#[derive(Clone, Copy)]
struct Fault {
    kind: Kind,
    other: EdgeId,
    edge: EdgeId,
    /// The step that fails is the vertex after the edge, as when a vertex holds the assertions.
    is_late: bool,
}

impl Fault {
    /// What it remembers after one more edge, or `None` if it shows.
    fn advance(self, memory: u8, edge: EdgeId) -> Option<u8> {
        let (armed_at, next) = match self.kind {
            Kind::Edge => (0, 0),
            Kind::Pair => (1, u8::from(edge == self.other)),
            Kind::After => (1, memory | u8::from(edge == self.other)),
            Kind::Third => (2, memory + u8::from(edge == self.edge)),
        };
        (edge != self.edge || memory != armed_at).then_some(next)
    }

    /// The position of the failing step. Panics unless each edge is open and follows the one before.
    fn position(self, walk: &[Step], states: &mut States) -> Option<usize> {
        let (mut state, mut memory) = (0, 0);
        for (at, edge) in walk.iter().enumerate().filter_map(|(at, step)| Some((at, step.edge()?))) {
            if at > 0 {
                state = states.moves(state).iter().find(|&&(open, _)| open == edge).expect("the walk is legal").1;
            }
            let Some(next) = self.advance(memory, edge) else {
                return Some(at + usize::from(self.is_late)).filter(|&at| at < walk.len());
            };
            memory = next;
        }
        None
    }

    /// The edges of the shortest walk that shows it, by breadth-first search.
    fn shortest(self, start: Step, states: &mut States) -> usize {
        let Some(memory) = start.edge().map_or(Some(0), |edge| self.advance(0, edge)) else { return 1 };
        let mut queue = VecDeque::from([(0, memory, usize::from(start.edge().is_some()))]);
        let mut seen = FxHashSet::default();
        loop {
            let (state, memory, edges) = queue.pop_front().expect("a walk has shown it");
            for &(edge, to) in states.moves(state) {
                let Some(memory) = self.advance(memory, edge) else { return edges + 1 };
                queue.extend(seen.insert((to, memory)).then_some((to, memory, edges + 1)));
            }
        }
    }
}

/// A fault of the kind that the suite shows, and the first failing test up to its failing step.
fn seed(kind: Kind, is_late: bool, suite: &[Test], states: &mut States, rng: &mut Rng) -> (Fault, Vec<Step>) {
    let edges = Vec::from_iter(suite.iter().flat_map(|test| &test.steps).filter_map(|step| step.edge()));
    let mut distinct = edges.clone();
    distinct.sort_unstable();
    distinct.dedup();
    loop {
        let (at, [other, edge]) = (rng.usize(1..edges.len()), [0; 2].map(|_| distinct[rng.usize(..distinct.len())]));
        let [other, edge] = if matches!(kind, Kind::Pair) { [edges[at - 1], edges[at]] } else { [other, edge] };
        let fault = Fault { kind, other, edge, is_late };
        if let Some(walk) = suite.iter().find_map(|test| Some(&test.steps[..=fault.position(&test.steps, states)?])) {
            return (fault, walk.to_vec());
        }
    }
}

/// For each fault: the edges of the failing walk, of the shortest and of the result, and the reruns.
fn measure(machine: &Machine, suite: &[Test], kind: Kind, states: &mut States) -> Vec<[usize; 4]> {
    let rng = &mut Rng::with_seed(kind as u64);
    let one = |number: usize| {
        let (fault, walk) = seed(kind, number % 2 == 1, suite, states, rng);
        let mut shrinker = Shrinker::new(machine);
        let rerun = |walk: &[Step]| {
            Some(fault.position(walk, states).map_or(Rerun::Passed, |at| Rerun::Failed { at, kind: String::new() }))
        };
        shrinker.shrink(&Failure::new(walk, ""), rerun, &Control::default()).unwrap();
        let finding = &shrinker.findings[0];
        assert_eq!(fault.position(&finding.steps, states), Some(finding.steps.len() - 1));
        [finding.original_edges, fault.shortest(finding.steps[0], states), finding.edges(), finding.reruns]
    };
    (0..FAULTS).map(one).collect()
}

/// The upper median, and the greatest.
fn spread(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    (values[values.len() / 2], values[values.len() - 1])
}

fn main() {
    println!(
        "| model | the fault shows | failing walk | shortest | result is the shortest | result ÷ shortest | reruns |"
    );
    println!("| --- | --- | --: | --: | --: | --: | --: |");
    for file in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let machine = djplus::read::files([&file]).unwrap_or_else(|error| panic!("{error}"));
        let suite = djplus::plan(&Request::new(&machine, Criterion::EDGE_PAIR), &Control::default()).unwrap().tests;
        let (name, states) = (Path::new(&file).file_stem().unwrap().display(), &mut States::new(&machine));
        for (kind, words) in [
            (Kind::Edge, "on an edge"),
            (Kind::Pair, "after a pair"),
            (Kind::After, "once another edge was taken"),
            (Kind::Third, "the third time"),
        ] {
            let rows = measure(&machine, &suite, kind, states);
            let [(walk, _), (shortest, _), _, (reruns, most)] =
                [0, 1, 2, 3].map(|column| spread(rows.iter().map(|row| row[column] as f64)));
            let (ratio, worst) = spread(rows.iter().map(|row| row[2] as f64 / row[1] as f64));
            let exact = rows.iter().filter(|row| row[1] == row[2]).count();
            println!(
                "| {name} | {words} | {walk} | {shortest} | {exact} | {ratio:.2} ({worst:.2}) | {reruns} ({most}) |"
            );
        }
    }
}
