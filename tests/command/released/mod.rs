//! The two promises to those who use the release: their programs still compile, and their files still open whole.

mod api;

use std::fs;

use serde_json::Value;

use crate::{Folder, Run};

/// The release wrote everything here but `model.json` and `design/`.
const FILES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/files");

fn run(subcommand: &str, model: &str, options: &str) -> Run {
    let folder = Folder::new();
    for file in fs::read_dir(FILES).unwrap().map(Result::unwrap).filter(|file| file.path().is_file()) {
        fs::copy(file.path(), folder.0.join(file.file_name())).unwrap();
    }
    folder.run(subcommand, model, options)
}

fn stored(name: &str) -> Value {
    serde_json::from_str(&fs::read_to_string(format!("{FILES}/{name}")).unwrap()).unwrap()
}

/// Today's document says all that the stored one does. It may have more keys.
#[track_caller]
fn assert_keeps(today: &Value, stored: &Value, at: &str) {
    match (today, stored) {
        (Value::Object(today), Value::Object(stored)) => {
            for (key, value) in stored {
                let at = format!("{at}.{key}");
                assert_keeps(today.get(key).unwrap_or_else(|| panic!("{at} is gone")), value, &at);
            }
        }
        (Value::Array(today), Value::Array(stored)) if today.len() == stored.len() => {
            for (index, (today, stored)) in today.iter().zip(stored).enumerate() {
                assert_keeps(today, stored, &format!("{at}[{index}]"));
            }
        }
        _ => assert_eq!(today, stored, "at {at}"),
    }
}

#[test]
fn a_plan_and_walks_of_each_form_measure_as_they_did() {
    let walks = "plan.json steps.jsonl altwalker.json offline.jsonl offline-verbose.jsonl";
    let today = run("measure", "model.json", &format!("{walks} -c vertex -c edge -c edge-pair -f json")).json();
    assert_keeps(&today, &stored("measurements.json"), "measurements");
}

#[test]
fn requirement_lists_ask_for_what_they_did() {
    for list in ["edge-pairs.json", "prime-paths.json"] {
        let today = run("measure", "model.json", &format!("plan.json -r {list} -f json")).json();
        assert_keeps(&today, &stored(&format!("measured-{list}")), list);
    }
}

#[test]
fn written_models_keep_their_edges_guards_and_costs() {
    for (model, suite, coverage) in
        [("unified.json", "6 edges, cost 7.5", "6 of 7"), ("predefined.json", "8 edges, cost 9.5", "8 of 9")]
    {
        let today = run("plan", model, "--quiet").text();
        assert!(today.contains(suite) && today.contains(coverage), "{model}: {today}");
    }
}
