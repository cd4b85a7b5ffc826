//! Shrinking and going on, against seeded faults and a search that knows only the definitions.

use std::collections::{BTreeSet, HashSet, VecDeque};

use djplus::shrink::{Failure, Finding, Rerun, Shrinker, Status};
use djplus::{Control, Criterion, EdgeId, Graph, Machine, Pattern, Plan, Request, Step, Verdict, VertexId};
use fastrand::Rng;

use crate::models::{machine, spell, steps, tiny, try_plan};
use crate::oracle::Oracle;

#[derive(Clone, Copy, Debug)]
enum Fault {
    On(EdgeId),
    Pair(EdgeId, EdgeId),
    After(EdgeId, EdgeId),
    Third(EdgeId),
}

impl Fault {
    /// One of the kind that the walk shows, if it can.
    fn seed(rng: &mut Rng, kind: u64, walk: &[Step]) -> Option<Self> {
        let edges = edges_of(walk);
        let at = rng.choice(1..edges.len())?;
        let [earlier, before, edge] = [edges[rng.usize(..at)], edges[at - 1], edges[at]];
        Some(
            [Self::On(edge), Self::Pair(before, edge), Self::After(earlier, edge), Self::Third(edge)]
                [kind as usize % 4],
        )
    }

    /// What it remembers of the edges so far, and whether it shows at the last of them.
    fn state(self, edges: &[EdgeId]) -> (usize, bool) {
        let times = |edge, edges: &[EdgeId]| edges.iter().filter(|&&taken| taken == edge).count();
        match self {
            Self::On(edge) => (0, edges.ends_with(&[edge])),
            Self::Pair(before, edge) => (edges.ends_with(&[before]).into(), edges.ends_with(&[before, edge])),
            Self::After(earlier, edge) => (
                times(earlier, edges).min(1),
                edges.strip_suffix(&[edge]).is_some_and(|edges| edges.contains(&earlier)),
            ),
            Self::Third(edge) => (times(edge, edges), times(edge, edges) == 3),
        }
    }
}

fn edges_of(walk: &[Step]) -> Vec<EdgeId> {
    walk.iter().filter_map(|step| step.edge()).collect()
}

/// A system whose guards are `n != K`, over a counter that some edges raise modulo 3.
struct System<'a> {
    machine: &'a Machine,
    faults: Vec<Fault>,
    /// A fault shows at the vertex after its edge.
    is_late: bool,
}

impl System<'_> {
    fn counter(&self, edges: &[EdgeId]) -> usize {
        edges.iter().filter(|&&edge| !self.machine[edge].actions.is_empty()).count() % 3
    }

    fn is_open(&self, edges: &[EdgeId]) -> bool {
        let (&last, before) = edges.split_last().unwrap();
        self.machine[last].guard != Some(format!("n != {}", self.counter(before)))
    }

    fn run(&self, walk: &[Step]) -> Rerun {
        let target = walk.last().unwrap().edge().map(|edge| Step::Vertex(self.machine[edge].target));
        Oracle(self.machine).assert_legal(&[walk, target.as_slice()].concat());
        for at in (0..walk.len()).filter(|&at| walk[at].edge().is_some()) {
            let edges = edges_of(&walk[..=at]);
            assert!(self.is_open(&edges), "{walk:?} at {at}");
            let at = at + usize::from(self.is_late);
            if let Some(fault) = self.faults.iter().position(|fault| at < walk.len() && fault.state(&edges).1) {
                return Rerun::Failed { at, kind: fault.to_string() };
            }
        }
        Rerun::Passed
    }

    /// A walk for each edge in each state that a test can get to, the shortest first.
    fn every_way(&self) -> Vec<Vec<Step>> {
        let oracle = Oracle(self.machine);
        let (mut queue, mut seen, mut ways) = (VecDeque::from([oracle.beginning()]), HashSet::new(), Vec::new());
        while let Some(walk) = queue.pop_front() {
            let edges = edges_of(&walk);
            let states = Vec::from_iter(self.faults.iter().map(|fault| fault.state(&edges)));
            if states.iter().all(|state| !state.1) && seen.insert((walk[walk.len() - 1], self.counter(&edges), states))
            {
                let longer = oracle.moves(&walk).into_iter().map(|steps| [&walk[..], &steps].concat());
                queue.extend(longer.filter(|walk| self.is_open(&edges_of(walk))));
            }
            ways.push(walk);
        }
        ways
    }

    /// Plans, runs and shrinks until nothing is left. Returns the findings, the tests and the last plan.
    fn test(&self, criterion: Criterion, reruns: usize) -> (Vec<Finding>, Vec<Vec<Step>>, Plan) {
        let (mut shrinker, mut request) = (Shrinker::new(self.machine), Request::new(self.machine, criterion));
        (shrinker.settings.shrink, request.settings.effort) = (reruns, 1);
        let mut walked: Vec<Vec<Step>> = Vec::new();
        for _ in 0..100 {
            request.progress.tests = [&walked[..], &[Vec::new()]].concat();
            request.avoid = shrinker.avoid();
            let plan = try_plan(&request).unwrap();
            if plan.tests.is_empty() {
                return (shrinker.findings, walked, plan);
            }
            for mut test in plan.tests.into_iter().map(|test| test.steps) {
                assert!(request.avoid.iter().all(|pattern| pattern.find(&test).is_none()));
                if let Rerun::Failed { at, kind } = self.run(&test) {
                    test.truncate(at + 1);
                    walked.push(test.clone());
                    shrinker
                        .shrink(&Failure::new(test, kind), |walk| Some(self.run(walk)), &Control::default())
                        .unwrap();
                    break;
                }
                walked.push(test);
            }
        }
        panic!("the run does not end: {:?}", self.faults);
    }
}

/// A ring with shortcuts. Every other one has guards.
fn application(rng: &mut Rng) -> Machine {
    let mut edges = Vec::from_iter((0..8).map(|from| (from, (from + 1) % 8)));
    edges.extend((0..12).map(|_| (rng.u32(..8), rng.u32(..8))));
    let mut machine = machine(8, edges);
    if rng.bool() {
        machine.models[0].actions.push("n = 0;".into());
        for edge in &mut machine.edges[8..] {
            edge.guard = rng.bool().then(|| format!("n != {}", rng.u8(..3)));
            edge.actions.extend(rng.bool().then(|| "n = (n + 1) % 3;".to_owned()));
        }
    }
    machine
}

fn long_test(machine: &Machine) -> Vec<Step> {
    let mut request = Request::new(machine, Criterion::EDGE_PAIR);
    request.settings.effort = 0;
    try_plan(&request).unwrap().tests.remove(0).steps
}

fn shrunk(machine: &Machine, walk: &str, limit: usize, mut run: impl FnMut(&[Step]) -> Rerun) -> Finding {
    let mut shrinker = Shrinker::new(machine);
    (shrinker.settings.shrink, shrinker.attended) = (limit, true);
    shrinker.shrink(&Failure::new(steps(walk), "k"), |walk| Some(run(walk)), &Control::default()).unwrap();
    shrinker.findings.remove(0)
}

fn fails_at(step: &str, walk: &[Step]) -> Rerun {
    walk.iter()
        .position(|&taken| taken == steps(step)[0])
        .map_or(Rerun::Passed, |at| Rerun::Failed { at, kind: "k".into() })
}

#[test]
fn a_failure_shrinks_to_the_shortest_walk_that_shows_it() {
    let (mut shown, mut longer) = (0, 0);
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let machine = if seed % 3 == 0 { tiny(rng) } else { application(rng) };
        let mut walk = long_test(&machine);
        let Some(fault) = Fault::seed(rng, seed, &walk) else { continue };
        let system = System { machine: &machine, faults: vec![fault], is_late: rng.bool() };
        let failed @ Rerun::Failed { at, .. } = system.run(&walk) else { continue };
        walk.truncate(at + 1);
        let mut shrinker = Shrinker::new(&machine);
        shrinker.shrink(&Failure::new(walk.clone(), "0"), |walk| Some(system.run(walk)), &Control::default()).unwrap();

        let finding = &shrinker.findings[0];
        assert_eq!(
            system.run(&finding.steps),
            Rerun::Failed { at: finding.steps.len() - 1, kind: "0".into() },
            "{failed:?}"
        );
        assert_eq!(finding.status, Status::Reproduced, "seed {seed}");
        assert!(finding.avoid.iter().any(|pattern| pattern.find(&walk).is_some()), "seed {seed}");
        let shortest = system.every_way().into_iter().find(|way| system.run(way) != Rerun::Passed).unwrap();
        let is_longer = finding.edges() > edges_of(&shortest).len();
        assert!(!is_longer || matches!(fault, Fault::After(..)), "seed {seed}: {fault:?} {finding:?}");
        (shown, longer) = (shown + 1, longer + usize::from(is_longer));
        let graph = Graph::new(&machine).unwrap();
        assert_eq!(graph.parse_walk(&graph.walk_text(&walk).unwrap()).unwrap(), walk);
    }
    assert!(shown > 150 && longer <= 2, "{longer} of {shown}");
}

#[test]
fn one_run_goes_on_past_five_faults() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let machine = application(rng);
        let walk = long_test(&machine);
        let faults = (0..5).filter_map(|kind| Fault::seed(rng, kind, &walk)).collect();
        let system = System { machine: &machine, faults, is_late: seed % 2 == 0 };
        let reruns = if seed % 10 == 9 { 0 } else { 50 };
        let (findings, walked, last) = system.test(Criterion::EDGE, reruns);

        let taken = BTreeSet::from_iter(walked.iter().flat_map(|test| edges_of(test)));
        let gaps = BTreeSet::from_iter(last.gaps.iter().flat_map(|gap| edges_of(&gap.steps)));
        assert!(taken.is_disjoint(&gaps) && taken.len() + gaps.len() == machine.edges.len(), "seed {seed}");
        let kinds = BTreeSet::from_iter(findings.iter().map(|finding| &finding.kind));
        assert_eq!(kinds.len(), findings.len(), "seed {seed}");
        let reachable = BTreeSet::from_iter(system.every_way().iter().flat_map(|way| edges_of(way)));
        assert!(taken == reachable || reruns == 0, "seed {seed}: {:?} {findings:?}", system.faults);
    }
}

/// `e0` and `e1` lead from `v0` to `v1`, `e2` on to `v2`, `e3` back to `v0`, and `e4` from `v2` to a dead end.
fn ring() -> Machine {
    machine(4, [(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
}

const LAP: &str = "v0 e0 v1 e2 v2 e3 v0 e1 v1 e2 v2 e4";

#[test]
fn a_failure_that_does_not_come_back_is_flaky_and_keeps_its_walk() {
    let finding = shrunk(&ring(), LAP, 50, |_| Rerun::Passed);
    assert_eq!((finding.status, &finding.steps, &finding.avoid[..]), (Status::Flaky, &steps(LAP), &[][..]));
    let mut runs = 0..;
    let finding =
        shrunk(&ring(), LAP, 50, |walk| if runs.next() == Some(0) { fails_at("e4", walk) } else { Rerun::Passed });
    assert_eq!((finding.status, finding.edges()), (Status::Flaky, 3));
}

#[test]
fn the_reruns_keep_to_their_limit() {
    for limit in 0..5 {
        let mut runs = 0;
        let finding = shrunk(&ring(), LAP, limit, |walk| {
            runs += 1;
            fails_at("e4", walk)
        });
        assert!(runs <= limit && finding.reruns == runs && !finding.avoid.is_empty());
        assert_eq!(
            (finding.status, finding.edges()),
            if limit == 0 { (Status::Untried, 6) } else { (Status::Reproduced, 3) }
        );
    }
}

#[test]
fn a_guard_that_test_code_opens_is_left_to_the_rerun() {
    let mut ring = ring();
    ring.models[0].actions.push("ready = false;".into());
    ring.edges[4].guard = Some("ready".into());
    let opened_by_e1 = |walk: &[Step]| match fails_at("e4", walk) {
        Rerun::Failed { at, .. } if !walk.contains(&steps("e1")[0]) => Rerun::Blocked(at),
        rerun => rerun,
    };
    assert_eq!(shrunk(&ring, LAP, 50, opened_by_e1).steps, steps("v0 e1 v1 e2 v2 e4"));
}

#[test]
fn with_too_many_states_to_search_the_loops_are_cut() {
    let mut loops = machine(2, [(0, 0), (0, 0), (0, 0), (0, 1)]);
    loops.models[0].actions.push("a = 0; b = 0;".into());
    (loops.edges[0].actions, loops.edges[1].actions) = (vec!["a = a * 2 + 1;".into()], vec!["b = b * 3 + a;".into()]);
    loops.edges[3].guard = Some("a * 7 > 7000 && b * b >= 0".into());
    let walk = format!("v0{} e3", " e0 v0 e2 v0 e1 v0".repeat(10));
    let mut shrinker = Shrinker::new(&loops);
    shrinker.settings.max_states = 200;
    shrinker.shrink(&Failure::new(steps(&walk), "k"), |walk| Some(fails_at("e3", walk)), &Control::default()).unwrap();
    assert!(shrinker.findings[0].edges() < 31, "{:?}", shrinker.findings);
}

#[test]
fn a_fault_that_keeps_coming_back_is_avoided_altogether() {
    let ring = ring();
    let mut shrinker = Shrinker::new(&ring);
    for failures in 1..=5 {
        let filed =
            shrinker.shrink(&Failure::new(steps(LAP), "k"), |_| Some(Rerun::Passed), &Control::default()).unwrap();
        assert_eq!((filed.index, filed.is_repeat, shrinker.avoid().len()), (0, failures > 1, failures / 5));
    }
}

#[test]
fn a_plan_keeps_off_what_is_avoided_and_names_what_that_shuts_off() {
    let ring = ring();
    let avoiding = |text: &str| {
        let mut request = Request::new(&ring, Criterion::EDGE);
        request.settings.set("avoid", text).unwrap();
        try_plan(&request)
    };
    let plan = avoiding("e2").unwrap();
    assert_eq!(spell(&plan).len(), "v0 e0 v1 | v0 e1 v1".len());
    assert_eq!(
        Vec::from_iter(plan.gaps.iter().map(|gap| gap.verdict)),
        [Verdict::Avoided { fault: steps("e2")[0] }; 3]
    );
    assert_eq!(plan.gaps[1].explain(&ring), r#"edge "e3" is shut off by the fault at edge "e2""#);
    assert_eq!(spell(&avoiding("e0 > e2, v3").unwrap()), "v0 e1 v1 e2 v2 e3 v0 e0 v1");
    for (text, tests) in [("e2 ... e2", 2), ("e3 ... e4", 2), ("e0 ... e4", 2), ("e2 ... e2 ... e2", 1)] {
        let (plan, pattern) = (avoiding(text).unwrap(), Pattern::parse(&ring, text).unwrap().remove(0));
        assert_eq!((plan.tests.len(), plan.gaps.len(), pattern.text(&ring)), (tests, 0, text.to_owned()));
        assert!(plan.tests.iter().all(|test| pattern.find(&test.steps).is_none()));
    }
    let nothing = avoiding("v0").unwrap();
    assert_eq!(
        (nothing.tests.len(), nothing.gaps[0].verdict),
        (0, Verdict::Avoided { fault: Step::Vertex(VertexId(0)) })
    );
    assert!(avoiding("e22").unwrap_err().to_string().contains("did you mean \"e2\""));
}

#[test]
fn a_way_round_is_found_beyond_the_states_that_were_unfolded() {
    // `e0` opens `e2` at once, and `e1` after 300 turns. `e3` and `e4` make the states too many to list.
    let mut loops = machine(2, [(0, 0), (0, 0), (0, 1), (1, 1), (1, 1)]);
    loops.models[0].actions.push("n = 0; a = 1;".into());
    for (edge, action) in [(0, "n += 300;"), (1, "n += 1;"), (3, "a = a * 2;"), (4, "a = a * 3 + 1;")] {
        loops.edges[edge].actions.push(action.into());
    }
    (loops.edges[2].guard, loops.edges[4].guard) = (Some("n * n >= 90000".into()), Some("a * a > 0".into()));
    let mut request = Request::new(&loops, Criterion::EDGE);
    (request.settings.avoid, request.settings.effort) = (vec!["e0 ... e2".into()], 1);
    let plan = try_plan(&request).unwrap();
    assert!(
        plan.tests.iter().any(|test| test.steps.contains(&steps("e2")[0]) && test.edges() > 300),
        "{:?}",
        plan.gaps
    );
}

#[test]
fn a_walk_s_text_is_safe_in_a_shell_and_is_checked() {
    let mut ring = ring();
    (ring.edges[1].name, ring.edges[2].name, ring.edges[3].name) = ("e0".into(), "a b,é$".into(), String::new());
    let graph = Graph::new(&ring).unwrap();
    let text = graph.walk_text(&steps(LAP)).unwrap();
    assert_eq!(text, "v0,e0,a.20b.2C.C3.A9.24,:1,e0:2,a.20b.2C.C3.A9.24,e4");
    assert_eq!(graph.parse_walk(&text).unwrap(), steps(LAP));
    assert!(graph.parse_walk("v0,e4").unwrap_err().to_string().contains("no step after vertex \"v0\" called \"e4\""));
    assert_eq!(graph.walk_text(&steps("v1 e2")), None);
}
