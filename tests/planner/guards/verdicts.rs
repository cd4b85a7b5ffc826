//! Models on which a verdict, a bound or a piece of advice is easily wrong.

use djplus::{Control, Criterion, Machine, Request, Verdict, plan, read};

use super::sketch::{cover, gaps, planned, sketch, tests};

fn model(name: &str) -> Machine {
    read::files([format!("{}/tests/models/{name}", env!("CARGO_MANIFEST_DIR"))]).unwrap()
}

#[test]
fn scripts_that_are_easy_to_misread_get_their_smallest_suites() {
    for row in include_str!("../../models/scripts/expected.tsv").lines().skip(1) {
        let columns: Vec<&str> = row.split('\t').collect();
        let plan = cover(&model(&format!("scripts/{}", columns[0])), Criterion::EDGE);
        let found = [plan.coverage[0].total, plan.coverage[0].covered, plan.tests.len(), plan.edges()];
        assert_eq!(found.map(|number| number.to_string()), columns[2..6], "{row}");
        assert_eq!(plan.assumed, [], "{row}");
    }
}

#[test]
fn a_walk_that_the_replay_rejects_is_planned_again() {
    // A copy of this class has its method back, and no analysis sees that it was deleted.
    let machine = sketch(&[
        "model :: class C { m() {} }; c = new C(); n = 0",
        "drop A B :: delete C['pro' + 'to' + 'type'].m; c.n = 1",
        "idle B B :: c.n = 2",
        "exit B D if c.n == 1 && 'm' in c || n == 1",
        "set B B :: n = 1",
    ]);
    let plan = cover(&machine, Criterion::Vertex);
    assert_eq!(tests(&machine, &plan), ["drop set exit"]);
}

#[test]
fn a_limit_on_the_length_is_met_where_short_tests_exist() {
    let machine = model("max-length.json");
    let mut request = Request::new(&machine, Criterion::EDGE);
    request.settings.max_length = Some(40);
    let plan = planned(&request);
    assert_eq!((plan.tests.len(), plan.gaps.len()), (3, 0));
    assert!(plan.tests.iter().all(|test| test.edges() <= 40));
    assert!(plan.summary(&machine).contains("the number of tests is not proved minimal"));
}

#[test]
fn opposite_guards_in_a_row_are_infeasible() {
    for name in ["opposite-guards.json", "many-flags.json"] {
        let plan = cover(&model(name), Criterion::EDGE_PAIR);
        assert!(!plan.gaps.is_empty(), "{name}");
        assert!(plan.gaps.iter().all(|gap| matches!(gap.verdict, Verdict::Infeasible { .. })), "{:?}", plan.gaps);
    }
}

#[test]
fn opposite_guards_on_chance_are_not_infeasible() {
    let setup = "model :: n = 0; toss = () => Math.random() < 0.5";
    let machine =
        sketch(&[setup, "heads A A if toss()", "tails A A if !toss()", "up A A :: n++", "down A A if n > 0 :: n--"]);
    assert_eq!(cover(&machine, Criterion::EDGE_PAIR).gaps, []);
}

#[test]
fn more_states_are_advised_only_where_the_search_was_coming_nearer() {
    let machine = model("push-then-empty.json");
    let plan = cover(&machine, Criterion::EDGE_PAIR);
    let warnings = plan.warnings(&machine);
    assert!(warnings.len() == 2 && warnings.iter().all(|line| !line.contains("maxStates")), "{warnings:?}");
    assert!(!plan.minimal);

    let machine = sketch(&["model :: n = 0", "up A A :: n++", "exit A B if n == 500"]);
    let mut request = Request::new(&machine, Criterion::EDGE);
    request.settings.max_states = 100;
    assert!(planned(&request).warnings(&machine)[0].ends_with("raise maxStates"));
}

#[test]
fn an_action_that_will_throw_is_named() {
    let machine = model("action-throws.json");
    let warnings = cover(&machine, Criterion::EDGE).warnings(&machine);
    assert!(warnings.len() == 1 && warnings[0].contains(r#"no script defines the variable "total""#), "{warnings:?}");

    let machine = sketch(&["model :: user = null", "greet A B if true :: name = user.name"]);
    let warnings = cover(&machine, Criterion::EDGE).warnings(&machine);
    assert!(warnings[0].starts_with(r#"edge "greet""#) && warnings[0].contains("null"), "{warnings:?}");

    let machine =
        sketch(&["model :: n = 0", "go A B :: n = Math.max(n, Shop.count()); if (n) m++; log(n); k = typeof x"]);
    assert_eq!(cover(&machine, Criterion::EDGE).throwing, []);
}

#[test]
fn a_slow_built_in_is_refused() {
    let machine = model("slow-built-in.json");
    let error = plan(&Request::new(&machine, Criterion::EDGE), &Control::default()).unwrap_err().to_string();
    assert!(error.contains("new Array(1e9)") && error.contains("end its loop"), "{error}");
}

#[test]
fn a_path_length_beyond_all_memory_is_refused() {
    let machine = model("loop.json");
    let refusal = plan(&Request::new(&machine, Criterion::EdgePath(4_000_000_000)), &Control::default());
    assert!(matches!(refusal, Err(djplus::Error::TooManyRequirements { .. })), "{refusal:?}");
}

#[test]
fn many_variables_and_one_this_are_planned() {
    let setup: String = (0..20_000).map(|number| format!("v{number} = 0;")).collect();
    let machine = sketch(&[format!("model :: {setup}"), "set A A :: this.v7 = 1".into(), "exit A B if v7 == 1".into()]);
    assert_eq!(tests(&machine, &cover(&machine, Criterion::EDGE)), ["set exit"]);
}

#[test]
fn a_deeply_nested_script_is_read() {
    let sum = format!("n = 0{}", " + 0".repeat(20_000));
    let machine = sketch(&["model :: n = 1".into(), format!("add A A :: {sum}"), "exit A B if n == 0".into()]);
    assert_eq!(gaps(&machine, &cover(&machine, Criterion::EDGE)), [""; 0]);
}

/// More vertices than `maxStates`, as with a million edges at the usual setting.
#[test]
fn one_guard_costs_a_large_model_no_coverage() {
    const VERTICES: u32 = 5_000;
    let ends = (0..VERTICES).flat_map(|from| [1, 7, from * 31].map(|step| (from, (from + step) % VERTICES)));
    let mut machine = crate::models::machine(VERTICES, ends);
    let free = cover(&machine, Criterion::EDGE);
    machine.models[0].actions = vec!["on = false".into()];
    machine.edges[9_000].actions = vec!["on = true".into()];
    machine.edges[4].guard = Some("on".into());
    let mut request = Request::new(&machine, Criterion::EDGE);
    request.settings.max_states = 1_000;
    let plan = planned(&request);
    assert_eq!((plan.tests.len(), plan.gaps.len()), (1, 0));
    assert!(plan.edges() <= free.edges() + free.edges() / 100, "{} edges against {}", plan.edges(), free.edges());
}
