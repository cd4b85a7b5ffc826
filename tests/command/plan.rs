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
