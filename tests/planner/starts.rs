//! Several start elements, models that no link joins, and runs that test code has moved.

use std::collections::BTreeSet;

use djplus::{
    Condition, Criterion, Edge, EdgeId, Error, Goal, Machine, Model, ModelId, Request, Step, Verdict, VertexId,
};
use fastrand::Rng;

use crate::models::{machine, share, spell, steps, tiny, try_plan};
use crate::oracle::Oracle;

/// A chain of three edges from `v0`, and in a second model a chain of three from `v4`.
fn apart() -> Machine {
    let mut machine = machine(8, [(0, 1), (1, 2), (2, 3), (4, 5), (5, 6), (6, 7)]);
    machine.models.push(Model { name: "B".into(), ..Model::default() });
    machine.vertices[4..].iter_mut().for_each(|vertex| vertex.model = ModelId(1));
    machine.edges[3..].iter_mut().for_each(|edge| edge.model = ModelId(1));
    machine
}

fn request<'a>(machine: &'a Machine, starts: &str, condition: impl Into<Condition>) -> Request<'a> {
    let mut request = Request::new(machine, condition);
    (request.starts, request.all_models) = (steps(starts), true);
    request
}

#[test]
fn a_second_start_is_used_only_for_what_the_first_does_not_reach() {
    let apart = apart();
    let plan = |condition| try_plan(&request(&apart, "v0 v4", condition)).unwrap();
    let all = plan(share(Criterion::EDGE, 100));
    assert_eq!((spell(&all), all.minimal), ("v0 e0 v1 e1 v2 e2 v3 | v4 e3 v5 e4 v6 e5 v7".into(), true));
    assert_eq!(spell(&plan(share(Criterion::EDGE, 50))), "v0 e0 v1 e1 v2 e2 v3");
    assert_eq!(spell(&plan(share(Criterion::EDGE, 60))), "v0 e0 v1 e1 v2 e2 v3 | v4 e3 v5");
    assert_eq!(spell(&plan(Condition::ReachedEdge("e3".into()))), "v4 e3 v5");
}

#[test]
fn a_suite_from_two_linked_starts_is_not_called_minimal() {
    let chain = machine(3, [(0, 1), (2, 0)]);
    let plan = try_plan(&request(&chain, "v2", Criterion::EDGE)).unwrap();
    assert_eq!((spell(&plan), plan.minimal, plan.lower_bound), ("v0 e0 v1 | v2 e1 v0".into(), false, 2.0));
}

#[test]
fn a_second_start_gets_round_a_guard_and_a_length_limit() {
    let mut chain = machine(4, [(0, 1), (1, 2), (2, 3)]);
    let mut short = request(&chain, "v2", Criterion::EDGE);
    short.settings.max_length = Some(2);
    assert_eq!(spell(&try_plan(&short).unwrap()), "v0 e0 v1 e1 v2 | v2 e2 v3");
    short.settings.max_length = Some(1);
    assert!(try_plan(&short).unwrap_err().to_string().contains("raise maxLength to 2"));

    chain.edges[1].guard = Some("false".into());
    let plan = try_plan(&request(&chain, "v2", Criterion::EDGE)).unwrap();
    assert_eq!(spell(&plan), "v0 e0 v1 | v2 e2 v3");
    assert_eq!(Vec::from_iter(plan.gaps.iter().map(|gap| gap.verdict)), [Verdict::Infeasible { guard: EdgeId(1) }]);
}

#[test]
fn the_tests_asked_for_are_shared_among_the_starts() {
    let apart = apart();
    let mut request = request(&apart, "v4", Criterion::EDGE);
    for (asked, expected) in [(1, 2), (2, 2), (3, 3), (4, 4)] {
        request.settings.tests = Some(asked);
        let plan = try_plan(&request).unwrap();
        assert_eq!((plan.tests.len(), plan.coverage[0].covered), (expected, 6));
    }
}

#[test]
fn a_model_that_no_test_can_enter_is_a_gap_if_it_has_a_goal() {
    let apart = apart();
    let mut request = Request::new(&apart, Criterion::EDGE_PAIR);
    request.settings.strict = true;
    assert_eq!(try_plan(&request).unwrap().models, [ModelId(0)]);
    request.goals.push(Goal { model: ModelId(1), condition: Criterion::EDGE_PAIR.into() });
    assert!(
        matches!(try_plan(&request), Err(Error::Uncovered(why)) if why.starts_with("no test can enter model \"B\""))
    );
    request.settings.strict = false;
    let plan = try_plan(&request).unwrap();
    assert_eq!(plan.gaps[0].verdict, Verdict::Unentered);
    assert!(plan.summary(&apart).contains("edge-pair coverage: 2 of 2 within reach, but nothing of model \"B\""));
    request.goals.remove(0);
    assert_eq!(try_plan(&request).unwrap().tests, []);
}

#[test]
fn a_run_goes_on_from_any_start_and_from_where_it_was_moved() {
    let apart = apart();
    let rest = |condition: Criterion, walked: &[&str]| {
        let mut request = request(&apart, "v4", condition);
        request.progress.tests =
            walked.iter().map(|&test| if test.is_empty() { vec![] } else { steps(test) }).collect();
        let plan = try_plan(&request).unwrap();
        (spell(&plan), plan.continues)
    };
    let first = "v0 e0 v1 e1 v2 e2 v3";
    assert_eq!(rest(Criterion::EDGE, &["v4 e3"]), (format!("v5 e4 v6 e5 v7 | {first}"), true));
    assert_eq!(rest(Criterion::EDGE, &[first, "v6 e5 v7"]), ("v4 e3 v5 e4 v6".into(), false));
    assert_eq!(rest(Criterion::EDGE, &[first, "v4 e3 v5", ""]), ("v4 e3 v5 e4 v6 e5 v7".into(), false));
    assert_eq!(rest(Criterion::EDGE, &[first, "e3 v5 e4 v6 e5", ""]), (String::new(), false));
    // A test that ended on an edge has not visited its target.
    assert_eq!(rest(Criterion::Vertex, &[first, "e3 v5 e4 v6 e5", ""]), ("v4 e3 v5 e4 v6 e5 v7".into(), false));
}

#[test]
fn a_test_leaves_to_later_ones_only_what_was_not_its_own() {
    let apart = apart();
    let mut request = request(&apart, "v4", Criterion::EDGE);
    request.progress.tests = vec![steps("v0")];
    let share = request.share.insert(Default::default());
    (share.own, share.later) =
        (steps("v0 e0 v1 e1 v2"), vec![steps("v0 e0 v1 e1 v2 e2 v3"), steps("v4 e3 v5 e4 v6 e5 v7")]);
    assert_eq!(spell(&try_plan(&request).unwrap()), "e0 v1 e1 v2");
}

#[test]
fn every_requirement_of_every_start_is_covered_and_no_claim_is_false() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut first = tiny(rng);
        first.start = Some(Step::Vertex(VertexId::new(rng.usize(..first.vertices.len()))));
        let second = Machine { start: Some(Step::Vertex(VertexId(0))), ..first.clone() };
        for criterion in [Criterion::Vertex, Criterion::EDGE] {
            let plan = try_plan(&request(&first, "v0", criterion)).unwrap();
            let [near, far] = [&first, &second].map(|machine| BTreeSet::from_iter(Oracle(machine).needs(criterion)));
            let needs = Vec::from_iter(near.union(&far).cloned());
            let mut met = 0;
            for test in &plan.tests {
                let is_first = Some(test.steps[0]) == first.start;
                assert!(is_first || !far.is_subset(&near), "seed {seed}");
                Oracle(if is_first { &first } else { &second }).assert_legal(&test.steps);
                met |= Oracle(&first).met(&needs, &test.steps);
            }
            assert_eq!(
                (met.count_ones() as usize, plan.coverage[0].covered),
                (needs.len(), needs.len()),
                "seed {seed}"
            );
            // Where the second start reaches everything, its own smallest suite is a rival.
            if near.is_subset(&far) && near != far && plan.tests.iter().any(|test| Some(test.steps[0]) == first.start) {
                let rival = Oracle(&second).smallest(&needs, &[], |all| all == met);
                assert!(!plan.minimal && plan.lower_bound * 1e3 <= rival.1 as f64, "seed {seed}");
            }
        }
    }
}

/// GraphWalker's command line removes blocked elements, while `djplus plan` keeps them in the machine.
#[test]
fn blocked_elements_change_no_plan() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut plain = tiny(rng);
        for (number, edge) in plain.edges.iter_mut().enumerate() {
            (edge.name, edge.blocked) = (format!("e{number}"), false);
            if seed % 2 == 0 && edge.model == ModelId(0) && edge.source.is_some() {
                edge.guard = rng.bool().then(|| format!("n % 3 != {}", rng.u8(..3)));
                edge.actions.extend(rng.bool().then(|| "n = (n + 1) % 6;".to_owned()));
            }
        }
        plain.models[0].actions.push("n = 0;".into());

        let mut padded = plain.clone();
        let shift = |vertex: VertexId| VertexId(vertex.0 + 1);
        padded.vertices.insert(0, djplus::Vertex { blocked: true, cost: Some(0.3), ..plain.vertices[0].clone() });
        padded
            .edges
            .iter_mut()
            .for_each(|edge| (edge.source, edge.target) = (edge.source.map(shift), shift(edge.target)));
        let (source, actions) = (Some(VertexId(1)), vec!["n = Math.random();".into()]);
        padded.edges.insert(0, Edge { source, guard: Some("m".into()), actions, ..Edge::default() });
        padded.start = plain.start.map(|start| match start {
            Step::Vertex(vertex) => Step::Vertex(shift(vertex)),
            Step::Edge(edge) => Step::Edge(EdgeId(edge.0 + 1)),
        });
        for condition in [share(Criterion::Vertex, 100), share(Criterion::EDGE_PAIR, 100), share(Criterion::EDGE, 70)] {
            let [plain, padded] = [&plain, &padded].map(|machine| {
                let plan = try_plan(&Request::new(machine, condition.clone())).unwrap();
                let names = plan.tests.iter().flat_map(|test| &test.steps).map(|&step| machine.identify(step).2);
                (Vec::from_iter(names), plan.summary(machine))
            });
            assert_eq!(plain, padded, "seed {seed}");
        }
    }
}
