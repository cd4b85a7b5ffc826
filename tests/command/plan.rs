//! `djplus plan`: its formats, its files and its exit codes.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use super::{Folder, LINKED, SHOP, awkward_model, case};

fn lengths(plan: &Value) -> Vec<u64> {
    plan["tests"].as_array().unwrap().iter().map(|test| test["edges"].as_u64().unwrap()).collect()
}

#[test]
fn the_summary_gives_the_size_the_coverage_and_the_bound() {
    assert_eq!(
        Folder::new().run("plan", SHOP, "--criterion edge-pair").text(),
        "1 test, 53 edges\nedge-pair coverage: 38 of 38 (100%)\nlower bound: 53 edges, so the suite is proved minimal\n"
    );
}

#[test]
fn steps_are_graphwalkers_lines_with_a_test_number() {
    let steps = Folder::new().run("plan", &case("two-traps"), "--format steps").text();
    let steps: Vec<Value> = steps.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let keys: Vec<_> = steps[0].as_object().unwrap().keys().collect();
    assert_eq!(keys, ["currentElementID", "currentElementName", "modelName", "test"]);
    let tests: Vec<_> = steps.chunk_by(|one, other| one["test"] == other["test"]).collect();
    assert_eq!(tests.iter().map(|test| &test[0]["test"]).collect::<Vec<_>>(), [1, 2]);
    assert_eq!(tests[0][0]["currentElementID"], tests[1][0]["currentElementID"]);
}

#[test]
fn every_format_holds_the_same_suite() {
    let folder = Folder::new();
    for model in [SHOP, &case("two-traps"), &case("copies-without-exits")] {
        let plan = folder.run("plan", model, "-c edge-pair -f json").json();
        assert_eq!((&plan["format"], &plan["version"]), (&json!("djplus-plan"), &json!(1)));
        for format in ["steps", "json", "altwalker"] {
            folder.run("plan", model, &format!("-c edge-pair -f {format} -o walk")).text();
            let walk = &folder.run("measure", model, "walk -c edge-pair --fail-under 100 -f json").json()["walks"][0];
            assert_eq!((&walk["edges"], &walk["tests"]), (&plan["edges"], &json!(lengths(&plan).len())));
        }
    }
}

#[test]
fn the_options_reach_the_planner() {
    let folder = Folder::new();
    let plan = |options| folder.run("plan", SHOP, &format!("-c edge-pair -f json {options}")).json();
    assert_eq!([&plan("--method dj")["method"], &plan("--no-shorten")["origin"]], ["dj", "published"]);
    assert_eq!(plan("--percent 50")["coverage"][0]["needed"], 19);
    assert_eq!(lengths(&plan("--tests 3")).len(), 3);
    assert!(lengths(&plan("--max-length 12")).iter().all(|&length| length <= 12));
    assert_eq!(plan("--start-element v_Cart")["tests"][0]["steps"][0]["id"], "n3");
    let edges = |options| folder.run("plan", LINKED, options).json()["coverage"][0]["total"].clone();
    assert_eq!([edges("-f json"), edges("-f json --keep-blocked")], [7, 8]);
}

#[test]
fn exit_codes_tell_bad_input_from_unmet_coverage() {
    let (folder, model) = (Folder::new(), case("unreachable-edge"));
    let gap = r#"edge "e_B_A" (id "B_A") in model "Unreachable" is unreachable"#;
    assert!(folder.run("plan", &model, "").text().contains(gap));
    assert_eq!(folder.run("plan", &model, "-f steps").says(0, gap).out.lines().count(), 3);
    folder.run("plan", &model, "-f steps --quiet").text();
    assert_eq!(folder.run("plan", &model, "-f steps --strict").says(1, gap).out, "");

    folder.run("plan", "lost.json", "").says(2, "lost.json: cannot be opened");
    folder.run("plan", SHOP, "-c edge-pairs").says(2, r#"did you mean "edge-pair"?"#);
    folder.run("plan", SHOP, "--percent 101").says(2, "from 0 to 100");
    folder.run("plan", SHOP, "--tests 0").says(2, "from 1 to");
    folder.run("plan", SHOP, "--set maxRequirements=3").says(2, "--set maxRequirements=N");
    folder.run("plan", SHOP, "-e v_Lost").says(2, "v_Lost");
    folder.run("plan", SHOP, "-o lost/plan.txt").says(3, "cannot write lost/plan.txt");
}

#[test]
fn a_model_that_no_test_can_enter_is_a_gap() {
    let folder = Folder::new();
    folder.write("other.json", r#"{"models": [{"name": "Other", "vertices": [{"id": "a"}]}]}"#);
    folder.run("plan", SHOP, "other.json --strict").says(1, r#"no test can enter model "Other""#);
    folder.run("requirements", SHOP, "other.json").says(0, r#"the model "Other" is left out"#);
    let summary = folder.run("plan", &case("unlinked-model"), "").text();
    assert!(summary.contains(r#"no test can enter model "B""#) && !summary.contains("100%"), "{summary}");
    folder.run("plan", &case("unlinked-model"), "--strict").says(1, r#"no test can enter model "B""#);
}

#[test]
fn every_model_s_own_start_can_begin_a_test() {
    let folder = Folder::new();
    for model in ["second-start", "unlinked-with-start"].map(case) {
        let summary = folder.run("plan", &model, "--strict").text();
        assert!(summary.starts_with("2 tests, 4 edges\nedge coverage: 4 of 4 (100%)"), "{summary}");
        folder.write("walk", folder.run("plan", &model, "-f steps").text());
        assert!(folder.run("measure", &model, "walk --fail-under 100").text().contains("edge             4 of 4"));
        folder.run("plan", &model, "-f predefined -o suite/").text();
        let second: serde_json::Value = serde_json::from_str(&folder.read("suite/test-2.json")).unwrap();
        assert!(second["models"][0]["startElementId"].as_str().unwrap().starts_with("B."));
    }
}

#[test]
fn a_failure_leaves_the_files_as_they_were() {
    let folder = Folder::new();
    folder.write("old", "kept").write("model.json", awkward_model());
    folder.run("plan", &case("unreachable-edge"), "--strict -o old").says(1, "unreachable");
    folder.run("unify", "model.json", "-o ./model.json").says(2, "is an input");
    assert_eq!([folder.read("old"), folder.read("model.json")], ["kept".to_owned(), awkward_model()]);

    // The second of two tests would replace the model, so the first must not appear either.
    folder.write("test-2.json", std::fs::read(case("two-traps")).unwrap());
    folder.run("plan", "test-2.json", "-f predefined -o .").says(2, "is an input");
    assert_eq!(folder.list("."), ["model.json", "old", "test-2.json"]);
}

#[test]
fn a_folder_gets_a_file_for_each_test() {
    let folder = Folder::new();
    folder.run("plan", SHOP, "-c edge-pair --tests 3 -f steps -o out/").text();
    assert_eq!(folder.list("out"), ["test-1.jsonl", "test-2.jsonl", "test-3.jsonl"]);
    let all = "out/test-1.jsonl out/test-2.jsonl out/test-3.jsonl -c edge-pair --fail-under 100";
    folder.run("measure", SHOP, all).says(1, "out/test-1.jsonl has");
    folder.run("measure", SHOP, &format!("{all} --together")).text();
    folder.run("plan", SHOP, "-f steps -o out").says(0, "still holds tests of another plan (2, from test-2.jsonl on)");

    folder.run("plan", &case("two-traps"), "-f predefined").says(2, "give --output FOLDER");
    folder.write("model.json", awkward_model()).run("plan", "model.json", "-f predefined -o models").text();
    assert_eq!(folder.list("models"), ["test-1.json"]);
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut command = Folder::new().command("plan", SHOP, "-c edge-path:8 -f steps --set effort=0");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn a_condition_is_read_as_a_generator_reads_it() {
    let folder = Folder::new();
    let plan = |condition: &str| folder.run_with("plan", SHOP, &["--condition", condition]);
    assert_eq!(plan("EdgePairCoverage(100)").text(), folder.run("plan", SHOP, "-c edge-pair").text());
    let both = plan("(reached_vertex(v_Payment) && vertex_coverage(100)) OR edge_pair_coverage(100)").text();
    assert!(both.contains("vertex \"v_Payment\" coverage: 1 of 1") && !both.contains("pair"), "{both}");
    assert!(plan("edge_coverage(100) or time_duration(60)").text().contains("(100%)"));
    assert!(plan("length(201)").text().starts_with("1 test, 100 edges"));
    let long = plan("edge_coverage(100) and length(301)").text();
    assert!(long.contains(", 150 edges") && long.contains("(100%)"), "{long}");
    plan("never").says(2, "only a run can meet this condition");
    plan("edge_coverage(100) and time_duration(5)").says(2, "only a run can meet this condition");
    plan("edge_coverag(100)").says(2, r#"did you mean "edge_coverage"?"#);
    plan("edge_coverage(100) or").says(2, "needs a stop condition at its end");
    plan("reached_edge").says(2, "reached_edge needs a name");
    plan(&"(".repeat(5000)).says(2, "nested more than 100 deep");
}

#[test]
fn nightly_budgets_work_their_way_through_the_pairs() {
    let folder = Folder::new();
    std::fs::create_dir(folder.0.join("nights")).unwrap();
    let night = |number: usize| {
        let options = format!("-c edge-pair --budget 15 --after nights -f altwalker -o nights/{number}");
        folder.run("plan", SHOP, &options).text();
        folder.read(&format!("nights/{number}")).matches("\"e_").count()
    };
    let edges = Vec::from_iter((1..=8).map(night));
    assert!(edges[0] == 15 && edges.iter().all(|&edges| edges <= 15) && edges[6..] == [0, 0], "{edges:?}");
    let summary = folder.run("plan", SHOP, "-c edge-pair --after nights").text();
    assert!(summary.starts_with("0 tests, 0 edges\nedge-pair coverage: 38 of 38"), "{summary}");
    folder.run("plan", SHOP, "--after lost").says(2, "lost: cannot be opened");
}

#[test]
fn what_is_avoided_is_a_gap() {
    let folder = Folder::new();
    let run = folder.run("plan", SHOP, "--avoid e_Pay -f steps").says(0, "is avoided, as a known fault");
    assert!(!run.out.contains("\"e_Pay\"") && run.out.contains("e_CheckOut"));
    folder.run("plan", SHOP, "--avoid e_Pay --strict").says(1, "fault");
    folder.run("plan", SHOP, "--avoid e_Pai").says(2, r#"did you mean "e_Pay"?"#);
}

#[test]
fn a_restart_step_stands_between_tests_and_is_read_past() {
    let (folder, model) = (Folder::new(), case("two-traps"));
    let steps = folder.run("plan", &model, "-f altwalker --restart-step reset").json();
    let resets = Vec::from_iter(steps.as_array().unwrap().iter().filter(|step| step["name"] == "reset"));
    assert!(matches!(resets[..], [reset] if reset["test"] == 2), "{steps}");
    let mut steps = steps;
    steps.as_array_mut().unwrap().last_mut().unwrap()["gaps"] = serde_json::json!([{"steps": []}]);
    folder.write("walk", steps.to_string());
    assert!(folder.run("measure", &model, "walk --fail-under 100").text().starts_with("walk: 2 tests"));
}

#[test]
fn a_limit_s_remedy_is_in_the_command_s_own_words() {
    Folder::new().run("plan", SHOP, "-c edge-triple --set maxRequirements=5").says(2, "(--criterion edge-pair)");
}

#[test]
fn a_namespace_that_graphwalker_refuses_is_named() {
    let old = case("old-namespace").replace(".json", ".graphml");
    Folder::new().run("plan", &old, "").says(0, "2:1: GraphWalker refuses this file, for its namespace");
}

#[cfg(unix)]
#[test]
fn an_interruption_leaves_no_file() {
    use std::os::unix::process::ExitStatusExt;

    use rustix::process::{Pid, Signal, kill_process};

    let folder = Folder::new();
    // Each vertex's name is a megabyte, so the file would take 2 GB.
    folder.write(
        "model.json",
        std::fs::read_to_string(case("loop")).unwrap().replace("\"v_", &format!("\"{}", "v".repeat(1 << 20))),
    );
    let mut child = folder.command("plan", "model.json", "--condition length(4000) -f steps -o out").spawn().unwrap();
    while folder.list(".").len() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!((child.wait().unwrap().signal(), folder.list(".")), (Some(2), vec!["model.json".to_owned()]));
}
