//! Bad input gets one line that names the element and the remedy.

use djplus::{Condition, Control, Criterion, Error, Machine, ModelId, Request, Settings, VertexId};

use crate::models::{machine, share, steps, try_plan};

fn pair() -> Machine {
    machine(2, [(0, 1), (1, 0)])
}

#[track_caller]
fn assert_refused(request: &Request, parts: &[&str]) {
    let message = try_plan(request).unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)) && !message.contains('\n'), "{message}");
}

#[test]
fn a_broken_model_is_refused() {
    let refused = |change: fn(&mut Machine), parts: &[&str]| {
        let mut machine = pair();
        change(&mut machine);
        assert_refused(&Request::new(&machine, Criterion::EDGE), parts);
    };
    refused(|machine| machine.start = None, &["startElementId"]);
    refused(|machine| machine.edges[1].target = VertexId(7), &["edge \"e1\"", "add the vertex"]);
    refused(|machine| machine.vertices[0].blocked = true, &["vertex \"v0\"", "unblock"]);
    refused(|machine| machine.vertices[1].model = ModelId(3), &["vertex \"v1\"", "add the model"]);
    refused(|machine| machine.edges[0].cost = Some(f64::NAN), &["edge \"e0\"", "from 0 to"]);
    refused(|machine| (machine.edges[0].name, machine.edges[0].cost) = ("a\nb".into(), Some(-1.0)), &["a\\nb"]);
}

#[test]
fn a_broken_condition_is_refused() {
    let refused = |condition: Condition, parts: &[&str]| assert_refused(&Request::new(&pair(), condition), parts);
    refused(share(Criterion::EDGE, 101), &["101", "0 to 100"]);
    refused(Condition::ReachedVertex("V1".into()), &["no vertex \"V1\"", "did you mean \"v1\""]);
    refused(Condition::Any(Vec::new()), &["give it a condition"]);
    refused(Condition::Paths { paths: vec![steps("e0 e0")], percent: 100.0 }, &["path 1", "cannot follow"]);
    refused(Condition::Paths { paths: vec![steps("e0"), steps("e9")], percent: 100.0 }, &["path 2", "e9"]);
    let either = Condition::Any(vec![Criterion::EDGE.into(), Criterion::Vertex.into()]);
    refused(Condition::All(vec![either; 7]), &["more than 64 ways"]);
}

#[test]
fn a_goal_for_a_missing_model_and_a_walk_from_elsewhere_are_refused() {
    let machine = pair();
    let mut request = Request::new(&machine, Criterion::EDGE);
    request.goals[0].model = ModelId(1);
    assert_refused(&request, &["model 1", "does not exist"]);
    request.progress.tests = vec![steps("v0 e5")];
    assert_refused(&request, &["e5"]);
}

#[test]
fn too_many_requirements_are_refused_with_a_weaker_criterion() {
    let clique = machine(12, (0..144).map(|number| (number / 12, number % 12)));
    for criterion in [Criterion::PrimePath, Criterion::PrimeEdgePath, Criterion::EdgePath(usize::MAX)] {
        let mut request = Request::new(&clique, criterion);
        request.settings.max_requirements = 5000;
        assert_refused(&request, &["more than", "edge_pair_coverage", "maxRequirements"]);
    }
}

#[test]
fn a_suite_too_long_to_hold_is_refused() {
    // Each way home costs the whole way there again: 32 million edges in all.
    let corridor = machine(8000, (1..8000).flat_map(|to| [(to - 1, to), (to, 0)]));
    assert_refused(&Request::new(&corridor, Criterion::EDGE), &["more than 20000000 edges", "less coverage"]);
}

#[test]
fn strict_refuses_a_gap_only_if_the_condition_needs_it() {
    let machine = machine(3, [(0, 1), (2, 1)]);
    let strict = |percent| {
        let mut request = Request::new(&machine, share(Criterion::EDGE, percent));
        request.settings.strict = true;
        request
    };
    assert_refused(&strict(100), &["edge \"e1\" is unreachable", "turn strict off"]);
    assert_eq!(try_plan(&strict(50)).unwrap().edges(), 1);
}

#[test]
fn a_bad_setting_is_refused_with_the_nearest_name_or_the_range() {
    let refusal = |name, value| Settings::default().set(name, value).unwrap_err().to_string();
    assert!(refusal("maxstate", "5").contains("did you mean \"maxStates\""));
    assert!(refusal("tests", "0").contains("from 1 to"));
    assert!(refusal("strict", "yes").contains("true or false"));
}

#[test]
fn an_interrupted_plan_ends() {
    let control = Control::default();
    control.interrupt();
    assert_eq!(djplus::plan(&Request::new(&pair(), Criterion::EDGE), &control), Err(Error::Interrupted));
}
