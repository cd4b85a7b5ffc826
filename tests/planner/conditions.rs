//! Stop conditions other than one criterion.

use djplus::Condition::{All, Any, Dependency, Live, ReachedEdge, ReachedSharedState, ReachedVertex, Requirements};
use djplus::{Condition, Criterion, Goal, Machine, Model, ModelId, Origin, Request, Step, Verdict};
use fastrand::Rng;

use crate::models::{machine, planned, share, sparse, spell, steps, tiny, try_plan};
use crate::oracle::{Need, Oracle};
use crate::shortest::check;

/// A ring of three, with a short cut from the start to the last.
fn ring() -> Machine {
    machine(3, [(0, 1), (1, 2), (2, 0), (0, 2)])
}

/// `v0 → v1` in one model, and `v2 ⇄ v3` with a loop at `v3` in another. `v1` and `v2` share a state.
fn linked() -> Machine {
    let mut machine = machine(4, [(0, 1), (2, 3), (3, 2), (3, 3)]);
    machine.models = ["A", "B"].map(|name| Model { name: name.into(), ..Model::default() }).into();
    machine.vertices[2..].iter_mut().for_each(|vertex| vertex.model = ModelId(1));
    machine.edges[1..].iter_mut().for_each(|edge| edge.model = ModelId(1));
    machine.vertices[1..3].iter_mut().for_each(|vertex| vertex.shared_state = Some("S".into()));
    machine
}

#[test]
fn a_named_element_is_reached_by_the_shortest_walk() {
    assert_eq!(spell(&planned(&ring(), ReachedVertex("v2".into()))), "v0 e3 v2");
    assert_eq!(spell(&planned(&ring(), ReachedVertex("v0".into()))), "v0");
    assert_eq!(spell(&planned(&ring(), ReachedEdge("e2".into()))), "v0 e3 v2 e2 v0");
    assert_eq!(spell(&planned(&linked(), ReachedSharedState("S".into()))), "v0 e0 v1");
    assert_eq!(spell(&planned(&linked(), ReachedVertex("v2".into()))), "v0 e0 v1 v2");
}

#[test]
fn an_element_that_an_earlier_generator_passed_must_be_reached_again() {
    let ring = ring();
    let mut request = Request::new(&ring, ReachedVertex("v1".into()));
    request.progress.tests = vec![steps("v0 e0 v1 e1 v2")];
    assert_eq!(spell(&try_plan(&request).unwrap()), "");
    request.progress.since = 4;
    let plan = try_plan(&request).unwrap();
    assert_eq!((&*spell(&plan), plan.continues), ("e2 v0 e0 v1", true));
}

#[test]
fn only_edges_at_or_over_the_dependency_are_needed() {
    let mut ring = ring();
    (ring.edges[1].dependency, ring.edges[3].dependency) = (80.0, 79.0);
    assert_eq!(spell(&planned(&ring, Dependency(80.0))), "v0 e0 v1 e1 v2");
}

#[test]
fn a_share_of_the_requirement_keys_is_met_by_the_smallest_suite() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut machine = tiny(&mut rng);
        machine.edges[0].blocked = false;
        let mut needs = Vec::new();
        for key in 0..5 {
            let model = ModelId(rng.u32(..machine.models.len() as u32));
            let own: Vec<Step> = machine.elements().filter(|&step| machine.identify(step).0 == model).collect();
            let holders: Vec<Step> = (0..2).map(|_| own[rng.usize(..own.len())]).collect();
            for &holder in &holders {
                match holder {
                    Step::Vertex(vertex) => machine.vertices[vertex.index()].requirements.push(key.to_string()),
                    Step::Edge(edge) => machine.edges[edge.index()].requirements.push(key.to_string()),
                }
            }
            needs.push(Need::OneOf(holders));
        }
        let needed = rng.u32(1..=5);
        let request = Request::new(&machine, Requirements(20.0 * f64::from(needed)));
        check(&format!("seed {seed}"), &request, &needs, |met| met.count_ones() >= needed);
    }
}

#[test]
fn and_or_and_brackets_are_met_by_the_smallest_suite() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let machine = sparse(&mut rng, 4, 3);
        let needs = [Criterion::Vertex, Criterion::EDGE].map(|criterion| Oracle(&machine).needs(criterion)).concat();
        let edge = rng.usize(..6);
        let edge_bit = needs.iter().position(|need| *need == Need::Path(steps(&format!("e{edge}")))).unwrap();
        let both = All(vec![Criterion::Vertex.into(), share(Criterion::EDGE, 50)]);
        let condition = Any(vec![both, All(vec![ReachedEdge(format!("e{edge}")), share(Criterion::EDGE, 66)])]);
        check(&format!("seed {seed}"), &Request::new(&machine, condition), &needs, |met| {
            let edges = (met >> 4).count_ones();
            (met & 15 == 15 && edges >= 3) || (met >> edge_bit & 1 == 1 && edges >= 4)
        });
    }
}

#[test]
fn an_alternative_that_can_be_met_beats_one_that_cannot() {
    let machine = machine(3, [(0, 1)]);
    let plan = planned(&machine, Any(vec![ReachedVertex("v2".into()), ReachedVertex("v1".into())]));
    assert_eq!((&*spell(&plan), plan.gaps.len()), ("v0 e0 v1", 0));
    let plan = planned(&machine, Any(vec![ReachedVertex("v2".into()), Live(false)]));
    assert_eq!((&*spell(&plan), plan.more), ("v0 e0 v1", true));
}

#[test]
fn each_model_gets_its_own_criterion() {
    let linked = linked();
    let mut request = Request::new(&linked, Criterion::EDGE_PAIR);
    assert_eq!(try_plan(&request).unwrap().coverage[0].total, 6);
    request.goals.push(Goal { model: ModelId(1), condition: Criterion::Vertex.into() });
    let plan = try_plan(&request).unwrap();
    assert_eq!(spell(&plan), "v0 e0 v1 v2 e1 v3");
    let summary = [
        "1 test, 2 edges",
        "edge-pair coverage of model \"A\": 1 of 1 (100%)",
        "vertex coverage of model \"B\": 2 of 2 (100%)",
        "lower bound: 2 edges, so the suite is proved minimal",
    ];
    assert_eq!(plan.summary(&linked), summary.join("\n"));
}

#[test]
fn the_summary_never_understates_how_far_a_suite_is_from_its_bound() {
    let linked = linked();
    let mut plan = try_plan(&Request::new(&linked, Criterion::EDGE)).unwrap();
    plan.minimal = false;
    let edges = plan.edges() as f64;
    for (bound, verdict) in [(edges * 0.75, "at most 33.4% too long"), (edges * 0.9999, "at most 0.1% too long")] {
        plan.lower_bound = bound;
        assert!(plan.summary(&linked).contains(verdict), "{}", plan.summary(&linked));
    }
    plan.lower_bound = 0.0;
    assert!(plan.summary(&linked).ends_with("\nthe suite is not proved minimal"));
}

#[test]
fn what_is_unreachable_is_named_and_counts_in_a_percentage_but_what_is_blocked_does_not() {
    let mut machine = machine(4, [(0, 1), (1, 0), (2, 3), (3, 2), (0, 0)]);
    machine.edges[4].blocked = true;
    let plan = planned(&machine, share(Criterion::EDGE, 50));
    assert_eq!(plan.edges(), 2);
    let gaps: Vec<_> = plan.gaps.iter().map(|gap| (gap.steps.clone(), gap.verdict)).collect();
    assert_eq!(gaps, [(steps("e2"), Verdict::Unreachable), (steps("e3"), Verdict::Unreachable)]);
    assert_eq!(plan.warnings(&machine)[0], "edge \"e2\" is unreachable: no path leads to it from the start element");
}

#[test]
fn a_percentage_is_never_longer_than_the_full_suite_cut_short() {
    for seed in 0..10 {
        let machine = sparse(&mut Rng::with_seed(seed), 20, 44);
        let (oracle, full) = (Oracle(&machine), planned(&machine, Criterion::EDGE));
        let needs = oracle.needs(Criterion::EDGE);
        for percent in [50, 70, 90] {
            let plan = planned(&machine, share(Criterion::EDGE, percent));
            let is_enough = |met: u64| 100 * met.count_ones() >= percent * 63;
            assert!(is_enough(oracle.judge(&needs, &[], &plan).0));
            let mut met = 0;
            let mut cuts = (1..)
                .zip(&full.tests)
                .flat_map(|(tests, test)| (1..=test.edges()).map(move |edges| (tests, &test.steps[..=2 * edges])));
            let cut = (1..).zip(&mut cuts).find(|(_, (_, steps))| {
                met |= oracle.met(&needs, steps);
                is_enough(met)
            });
            let (edges, (tests, _)) = cut.unwrap();
            assert!((plan.tests.len(), plan.edges()) <= (tests, edges), "seed {seed}, {percent}%");
        }
    }
}

/// Follows plans as a run does until `edges` are walked, and returns the tests and the number of plans.
fn run(machine: &Machine, condition: Condition, edges: usize) -> (Vec<Vec<Step>>, usize) {
    let mut request = Request::new(machine, condition);
    let mut plans = 0;
    while request.progress.tests.iter().flatten().filter(|step| step.edge().is_some()).count() < edges {
        let plan = try_plan(&request).unwrap();
        assert!(plan.more);
        let mut tests = plan.tests.into_iter().map(|test| test.steps);
        if plan.continues {
            request.progress.tests.last_mut().unwrap().extend(tests.next().unwrap());
        }
        request.progress.tests.extend(tests);
        plans += 1;
    }
    request.progress.tests.iter().for_each(|test| Oracle(machine).assert_legal(test));
    (request.progress.tests, plans)
}

#[test]
fn an_endless_run_covers_the_edges_then_the_pairs_and_asks_ever_more_rarely() {
    for seed in 0..30 {
        let machine = sparse(&mut Rng::with_seed(seed), 5, 5);
        let (tests, plans) = run(&machine, Live(false), 2000);
        let pairs = Oracle(&machine).needs(Criterion::EDGE_PAIR);
        let met = tests.iter().fold(0, |met, test| met | Oracle(&machine).met(&pairs, test));
        assert_eq!(met.count_ones() as usize, pairs.len(), "seed {seed}");
        assert!(plans < 10, "seed {seed}");
    }
}

#[test]
fn an_endless_run_ends_where_no_edge_can_be_taken() {
    let plan = planned(&machine(1, []), Live(false));
    assert_eq!((&*spell(&plan), plan.more), ("v0", false));
}

#[test]
fn a_run_that_may_stop_at_any_step_covers_something_new_for_as_long_as_it_can() {
    // The shortest suite may take e0 and e1 twice before the loops.
    let machine = machine(3, [(0, 1), (1, 2), (2, 0), (2, 0), (2, 2), (2, 2), (1, 1)]);
    let plan = planned(&machine, Any(vec![Criterion::EDGE.into(), Live(false)]));
    let mut first: Vec<_> = plan.tests[0].steps.iter().filter_map(|step| step.edge()).take(6).collect();
    first.sort();
    first.dedup();
    assert_eq!((first.len(), plan.origin, plan.more, plan.coverage[0].covered), (6, Origin::EarlyCoverage, false, 7));
}

#[test]
fn a_live_condition_that_is_met_counts_as_met() {
    assert_eq!(spell(&planned(&ring(), Any(vec![Criterion::EDGE.into(), Live(true)]))), "v0");
    let [met, unmet] = [true, false].map(|is_met| planned(&ring(), All(vec![Criterion::EDGE.into(), Live(is_met)])));
    assert_eq!([(met.edges(), met.more), (unmet.edges(), unmet.more)], [(4, false), (4, true)]);
}
