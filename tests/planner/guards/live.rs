//! Planning the rest of a run in which the live context disagrees.

use djplus::{Criterion, LiveValue, Machine, ModelId, Plan, Progress, Request, Step};
use serde_json::{Value, json};

use super::sketch::{edge, gaps, names, planned, sketch, tests};

fn walked(machine: &Machine, edges: &str) -> Vec<Vec<Step>> {
    let edges = edges.split_whitespace().map(|name| edge(machine, name));
    let steps = edges.flat_map(|edge| [Step::Edge(edge), Step::Vertex(machine[edge].target)]);
    vec![machine.start.into_iter().chain(steps).collect()]
}

fn live(name: &str, value: Value) -> Vec<LiveValue> {
    vec![LiveValue { model: Some(ModelId(0)), name: name.into(), value: Some(value) }]
}

fn rest(machine: &Machine, progress: &Progress) -> Plan {
    let mut request = Request::new(machine, Criterion::EDGE);
    request.progress = progress.clone();
    planned(&request)
}

/// Follows plans as the shim does, with `is_open` as the live context: it sees the edges walked in this test,
/// and the edge asked for. Returns the run and its last plan.
fn run(machine: &Machine, mut is_open: impl FnMut(&str, &str) -> bool) -> (Progress, Plan) {
    let mut progress = Progress { attended: true, ..Progress::default() };
    'plans: for _ in 0..1000 {
        let plan = rest(machine, &progress);
        for (number, test) in plan.tests.iter().enumerate() {
            if number > 0 || !plan.continues {
                progress.tests.push(Vec::new());
            }
            for &step in &test.steps {
                let steps = progress.tests.last_mut().unwrap();
                let guarded = step.edge().filter(|&edge| machine[edge].guard.is_some());
                if let Some(edge) = guarded.filter(|&edge| !is_open(&names(machine, steps), &machine[edge].name)) {
                    assert!(!progress.closed.contains(&edge), "the plan leads through a closed edge");
                    progress.closed.push(edge);
                    progress.refused.push(edge);
                    continue 'plans;
                }
                steps.push(step);
                progress.closed.clear();
            }
        }
        if !plan.more {
            return (progress, plan);
        }
    }
    panic!("the run does not end");
}

#[test]
fn the_test_under_way_is_replayed() {
    let machine = sketch(&["model :: n = 0", "up A A :: n++", "A :: n++", "exit A B if n == 7"]);
    let mut progress = Progress { tests: walked(&machine, "up up"), ..Progress::default() };
    assert_eq!(tests(&machine, &rest(&machine, &progress)), ["up exit"]);

    // On an edge, the target's actions are still to come.
    progress.tests[0].pop();
    progress.variables = live("n", json!(2));
    assert_eq!(tests(&machine, &rest(&machine, &progress)), ["up up exit"]);
}

#[test]
fn live_values_replace_the_replayed_ones() {
    let machine =
        sketch(&["model :: a = []; full = () => a.length == 3", "add A A :: a.push(0)", "exit A B if full()"]);
    let progress =
        Progress { tests: walked(&machine, "add"), variables: live("a", json!([7, 7])), ..Progress::default() };
    assert_eq!(tests(&machine, &rest(&machine, &progress)), ["add exit"]);
}

#[test]
fn a_live_value_that_agrees_keeps_what_it_shares() {
    let machine = sketch(&["model :: o = {n: 0, m: 0}; p = o", "up A A :: p.n++", "exit A B if o.n == 2"]);
    let variables = live("o", json!({"m": 0, "n": 1}));
    let plan = rest(&machine, &Progress { tests: walked(&machine, "up"), variables, ..Progress::default() });
    assert_eq!((tests(&machine, &plan), plan.continues), (vec!["up exit".into()], true));
}

#[test]
fn a_live_limit_moves_the_bound_of_a_counter() {
    let machine = sketch(&["model :: n = 0; MAX = 1", "up A A :: n++", "exit A B if n == MAX"]);
    let progress = Progress { tests: walked(&machine, "up"), variables: live("MAX", json!(4)), ..Progress::default() };
    assert_eq!(tests(&machine, &rest(&machine, &progress)), ["up up up exit"]);
}

#[test]
fn a_value_from_test_code_is_used_but_shuts_no_edge_for_good() {
    let machine = sketch(&["model :: n = 0", "up A A :: n++", "exit A B if n == limit", "other B C if limit == 9"]);
    let progress = Progress { tests: walked(&machine, ""), variables: live("limit", json!(3)), ..Progress::default() };
    assert_eq!(tests(&machine, &rest(&machine, &progress)), ["up up up exit other"]);
}

#[test]
fn an_edge_found_open_is_taken_whatever_the_scripts_say() {
    let machine = sketch(&["model :: on = false", "exit A B if on"]);
    let progress = Progress { tests: walked(&machine, ""), open: vec![edge(&machine, "exit")], ..Progress::default() };
    assert_eq!(tests(&machine, &rest(&machine, &progress)), ["exit"]);
}

#[test]
fn an_edge_without_a_guard_can_be_closed_too() {
    let machine = sketch(&["model", "wait A A", "exit A B"]);
    let closed = vec![edge(&machine, "exit")];
    let progress = Progress { tests: walked(&machine, "wait"), refused: closed.clone(), closed, ..Progress::default() };
    assert_eq!(tests(&machine, &rest(&machine, &progress)), ["wait exit"]);
}

#[test]
fn a_guard_that_never_opens_is_given_up() {
    for guard in ["Test.isReady()", "true"] {
        let machine = sketch(&["model", "out A B", "back B A", &format!("exit A C if {guard}"), "on C D"]);
        let (progress, plan) = run(&machine, |_, _| false);
        assert_eq!(progress.refused.len(), 10);
        assert_eq!(gaps(&machine, &plan), ["exit: stayed shut exit", "on: stayed shut exit"]);
    }
}

#[test]
fn a_guard_that_opens_now_and_then_is_not_given_up() {
    let spokes = (0..12).map(|spoke| format!("spoke{spoke} B A"));
    let lines = ["model", "wait A A", "gate A B if Math.random() < 0.3"].map(String::from).into_iter().chain(spokes);
    let mut asked = 0;
    let (progress, plan) = run(&sketch(&lines.collect::<Vec<_>>()), |_, _| {
        asked += 1;
        asked % 3 == 0
    });
    assert_eq!((progress.refused.len(), plan.gaps.len()), (24, 0));
}

#[test]
fn the_rest_of_the_model_is_walked_before_the_last_tries() {
    let machine =
        sketch(&["model", "wait A A", "gate A B if Test.isReady()", "on B C", "around A C", "prepare C D", "home D A"]);
    let (_, plan) = run(&machine, |walked, _| walked.contains("prepare"));
    assert_eq!(plan.gaps, []);
}

#[test]
fn the_last_tries_come_by_different_ways() {
    let machine = sketch(&["model", "wait A A", "out A B", "back B A", "gate A C if Test.isReady()"]);
    let mut ways = std::collections::BTreeSet::new();
    let mut seen = 0;
    run(&machine, |walked, _| {
        ways.insert(walked[std::mem::replace(&mut seen, walked.len())..].to_owned());
        false
    });
    assert!(ways.len() > 3, "{ways:?}");
}

#[test]
fn a_guard_that_no_script_opens_is_left_to_test_code_if_there_is_any() {
    let machine = sketch(&[
        "model :: done = false; n = 0",
        "next A B :: n = 1",
        "again B A if !done",
        "finish B C if done",
        "never B D if done && n == 0",
    ]);
    let alone = rest(&machine, &Progress::default());
    assert_eq!(gaps(&machine, &alone), ["finish: infeasible finish", "never: infeasible never"]);

    let is_open = |walked: &str, edge: &str| edge == "again" || edge == "finish" && walked.matches("next").count() >= 7;
    assert_eq!(gaps(&machine, &run(&machine, is_open).1), ["never: stayed shut never"]);
}
