//! Random models made of scripts that are easy to misread, against a plain search that runs every script whole, in a
//! fresh engine for each walk.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashSet};

use djplus::{Criterion, EdgeId, Machine, Request, Step, Verdict, VertexId};
use fastrand::Rng;
use rquickjs::context::EvalOptions;
use rquickjs::{Context, Ctx, FromJs, Runtime};

use super::sketch::{planned, sketch};

/// Each holds one number from 0 to 2: how it is set up, stepped, cleared and read. `@` makes its names its own.
const FRAGMENTS: &[[&str; 4]] = &[
    ["var n@ = 0", "n@ = (n@ + 1) % 3", "n@ = 0", "n@"],
    ["n@ = 0", "n@++", "n@ = 0", "(n@ > 1 ? 2 : n@ > 0 ? 1 : 0)"],
    ["let n@ = 0\nconst TOP@ = 2", "if (n@ < TOP@) n@ += 1\nelse n@ = 0", "n@ *= 0", "n@"],
    ["var o@ = {n: 0}, p@ = o@", "p@.n = (p@.n + 1) % 3", "p@['n'] = 0", "o@.n"],
    ["var o@ = {n: 0}, p@ = null; function pick@(x) { p@ = x } pick@(o@)", "p@.n = (o@.n + 1) % 3", "p@.n = 0", "o@.n"],
    ["var all@ = [{n: 0}], p@; all@.forEach(x => { p@ = x })", "p@.n = ++p@.n % 3", "p@.n = 0", "all@[0].n"],
    ["var all@ = [{n: 0}]; var [{...rest@}, p@ = all@[0]] = all@", "p@.n = (p@.n + 1) % 3", "p@.n = 0", "all@[0].n"],
    ["var all@ = [{n: 0}]; for (var p@ of all@);", "p@.n = (p@.n + 1) % 3", "Object.assign(p@, {n: 0})", "all@[0].n"],
    ["var a@ = 0, b@ = 1, c@ = 2", "{}\n[a@, b@, c@] = [b@, c@, a@]", "({a@, b@, c@} = {a@: 0, b@: 1, c@: 2})", "a@"],
    ["var n@ = 0, s@ = \"'\"", "if (n@ > 1) { n@ = -1 }\n/'/.test(s@) ? n@++ : 0", "n@ = 0 // ; n@ = 1", "n@"],
    ["var n@ = 0, max@ = 9; function at@(max@) { return Math.min(n@, max@) }", "n@ += n@ < 2", "n@ = 0", "at@(2)"],
    ["this.n@ = 0", "this.n@ = (this.n@ + 1) % 3", "globalThis['n' + '@'] = 0", "this.n@"],
    ["n@ = 0; function up@() { this.n@ = (n@ + 1) % 3 }", "up@()", "eval('n@ = 0')", "n@"],
    ["o@ = {n: 0}", "with (o@) n = (n + 1) % 3", "delete o@.n; o@.n ??= 0", "o@.n"],
    ["var async = 0, of = 1", "async = (async + of) % 3", "async = 0", "async"],
    ["var größe@ = 0, $@ = 3", "größe@ = (größe@ + 1) % $@ / 1", "gr\\u00f6ße@ = 0", "größe@"],
    ["var q@ = []", "q@.length < 2 ? q@.push({}) : q@.splice(0)", "q@ = q@.filter(() => false)", "q@.length"],
    ["var q@ = []; function add@(to) { to.length < 2 && to.push(0) }", "add@(q@)", "q@.length = 0", "q@.length"],
    ["var q@ = [], add@ = q@.push.bind(q@)", "if (q@.length < 2) add@(0)", "q@.splice(0)", "q@.length"],
    ["var s@ = new Set(), m@ = new Map([[0, s@]])", "m@.get(0).add(s@.size % 2)", "m@.get(0).clear()", "s@.size"],
    ["var t@ = ''", "t@ = `${t@}}`.slice(0, 2)", "t@ = ``", "t@.length"],
    ["class C@ { n = 0; get() { this.n %= 3 } }\nvar c@ = new C@()", "c@.n++; c@.get()", "c@ = new C@()", "c@.n"],
    ["var o@ = {n: 0, has() { o@.n = (o@.n + 1) % 3 }}", "o@.has()", "o@.n = 0", "o@.n"],
    ["function f@() {} f@.n = 0", "f@.n = (f@.n + 1) % 3", "f@.n = 0", "f@.n"],
    [
        "var c@ = (() => { let n = 0; return {up() { n = (n + 1) % 3 }, clear() { n = 0 }, n: () => n} })()",
        "c@.up()",
        "c@.clear()",
        "c@.n()",
    ],
    ["var n@ = 0, o@ = {set to(x) { n@ = x % 3 }}", "o@.to = n@ + 1", "o@.to = 0", "n@"],
    ["var n@ = 0; if (true) { function up@() { n@ = (n@ + 1) % 3 } }", "[0].forEach(up@)", "n@ = 0", "n@"],
    ["var n@ = 0", "try { null.x } catch (n@) { n@ = 5 } finally { n@ = (n@ + 1) % 3 }", "for (n@ of [0]);", "n@"],
];

/// A machine, and an expression that tells its states apart.
fn random_machine(random: &mut Rng, first: usize) -> (Machine, String) {
    let second = (first + random.usize(1..FRAGMENTS.len())) % FRAGMENTS.len();
    let parts = [(first, "1"), (second, "2")].map(|(at, own)| FRAGMENTS[at].map(|code| code.replace('@', own)));
    let mut lines = vec![format!("model :: {} :: {}", parts[0][0], parts[1][0]), "A".to_owned()];
    for _ in 0..random.usize(4..=7) {
        let [source, target] = [(); 2].map(|()| ["A", "A", "B", "C"][random.usize(..4)]);
        let mut term = || {
            format!(
                "{} {} {}",
                parts[random.usize(..2)][3],
                ["==", "==", "!=", ">="][random.usize(..4)],
                random.u8(..3)
            )
        };
        let guards = [
            format!(" if {}", term()),
            format!(" if {} && {};", term(), term()),
            format!(" if !({} || {})", term(), term()),
        ];
        let guard = guards.get(random.usize(..6)).cloned().unwrap_or_default();
        let actions =
            (0..random.usize(..3)).map(|_| format!(" :: {}", parts[random.usize(..2)][1 + random.usize(..4) / 3]));
        lines.push(format!("e {source} {target}{guard}{}", actions.collect::<String>()));
    }
    (sketch(&lines), format!("3 * {} + {}", parts[0][3], parts[1][3]))
}

fn eval<'js, T: FromJs<'js>>(context: &Ctx<'js>, code: &str) -> T {
    let mut options = EvalOptions::default();
    options.strict = false;
    context.eval_with_options(code, options).unwrap_or_else(|_| panic!("{code}: {:?}", context.catch()))
}

/// For each state, from the start, the edges that are open and the states that they lead to.
fn states(machine: &Machine, identity: &str) -> Vec<Vec<(EdgeId, usize)>> {
    let runtime = Runtime::new().unwrap();
    let after = |walk: &[EdgeId]| {
        Context::full(&runtime).unwrap().with(|context| {
            let actions = machine.models[0].actions.iter().chain(walk.iter().flat_map(|&edge| &machine[edge].actions));
            actions.for_each(|action| eval::<()>(&context, action));
            let vertex = walk.last().map_or(VertexId(0), |&edge| machine[edge].target);
            let exits = machine.edge_ids().filter(|&edge| machine[edge].source == Some(vertex));
            let open = exits.filter(|&edge| machine[edge].guard.as_ref().is_none_or(|guard| eval(&context, guard)));
            ((vertex, eval::<i32>(&context, identity)), Vec::from_iter(open))
        })
    };
    let (mut known, mut moves) = (vec![(after(&[]), Vec::new())], Vec::new());
    while let Some(((_, open), walk)) = known.get(moves.len()).cloned() {
        moves.push(Vec::from_iter(open.into_iter().map(|edge| {
            let walk = [&walk[..], &[edge]].concat();
            let next = after(&walk);
            let number = known.iter().position(|(seen, _)| seen.0 == next.0).unwrap_or(known.len());
            known.extend((number == known.len()).then_some((next, walk)));
            (edge, number)
        })));
    }
    moves
}

/// The fewest tests, and then edges, that take every edge that is ever open.
fn smallest(moves: &[Vec<(EdgeId, usize)>]) -> (usize, usize) {
    let all = moves.iter().flatten().fold(0, |all, (edge, _)| all | 1 << edge.0);
    let (mut queue, mut seen) = (BinaryHeap::from([Reverse(((1, 0), 0, 0u32))]), HashSet::new());
    loop {
        let Reverse(((tests, edges), state, taken)) = queue.pop().unwrap();
        if taken == all {
            return (tests, edges);
        } else if seen.insert((state, taken)) {
            queue.push(Reverse(((tests + 1, edges), 0, taken)));
            queue.extend(moves[state].iter().map(|&(edge, to)| Reverse(((tests, edges + 1), to, taken | 1 << edge.0))));
        }
    }
}

#[test]
fn verdicts_bounds_and_walks_agree_with_a_plain_search() {
    let (mut infeasible, mut minimal) = (0, 0);
    for seed in 0..5 * FRAGMENTS.len() {
        let (machine, identity) = random_machine(&mut Rng::with_seed(seed as u64), seed % FRAGMENTS.len());
        let moves = states(&machine, &identity);
        for length in [1, 2] {
            let mut feasible = BTreeSet::new();
            for &(edge, to) in moves.iter().flatten() {
                feasible.insert(vec![Step::Edge(edge)]);
                feasible.extend(moves[to].iter().map(|&(next, _)| vec![Step::Edge(edge), Step::Edge(next)]));
            }
            let mut request = Request::new(&machine, Criterion::EdgePath(length));
            // With few states, the search and the proofs do what a listing otherwise would.
            (request.settings.max_states, request.settings.effort) = (if seed % 2 == 0 { 5 } else { 200 }, 5);
            let plan = planned(&request);
            let case = format!("seed {seed}, length {length}: {machine:?}");

            assert_eq!((&plan.assumed[..], &plan.throwing[..]), (&[][..], &[][..]), "{case}");
            for test in &plan.tests {
                let take = |state: usize, edge| Some(moves[state].iter().find(|open| open.0 == edge)?.1);
                assert!(test.steps.iter().filter_map(|step| step.edge()).try_fold(0, take).is_some(), "shut; {case}");
            }
            let missed = Vec::from_iter(plan.gaps.iter().filter(|gap| feasible.contains(&gap.steps)));
            assert!(missed.iter().all(|gap| matches!(gap.verdict, Verdict::NotFound { .. })), "{missed:?}; {case}");
            assert!(missed.is_empty() || (seed % 2 == 0 && !plan.minimal), "{missed:?}; {case}");
            infeasible += plan.gaps.iter().filter(|gap| matches!(gap.verdict, Verdict::Infeasible { .. })).count();
            if length == 1 && missed.is_empty() {
                let (size, least) = ((plan.tests.len(), plan.edges()), smallest(&moves));
                assert!(size.0 > least.0 || plan.lower_bound <= least.1 as f64, "the bound passes {least:?}; {case}");
                assert!(!plan.has_fewest_tests || size.0 == least.0, "{size:?} against {least:?}; {case}");
                assert!(!plan.minimal || size == least, "{size:?} against {least:?}; {case}");
                minimal += usize::from(plan.minimal);
            }
        }
    }
    assert!(infeasible > 300 && minimal > 50, "only {infeasible} were infeasible, and {minimal} minimal");
}
