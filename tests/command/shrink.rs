//! `djplus shrink`, with `sh` and `grep` as the system under test.

#![cfg(unix)]

use super::{Folder, Run, SHOP};

/// Fails on a walk that pays.
const PAYING: &str = r#"! grep -q '"e_Pay"' "$0" || { echo "card declined"; exit 1; }"#;

/// A folder whose file `walk` is the suite for the shop's edge pairs, up to its first `e_Pay`.
fn failed() -> Folder {
    let folder = Folder::new();
    let suite = folder.run("plan", SHOP, "-c edge-pair -f steps").text();
    let end = suite.find("\"e_Pay\"").unwrap();
    folder.write("walk", &suite[..end + suite[end..].find('\n').unwrap()]);
    folder
}

fn shrink(folder: &Folder, options: &str, script: &str) -> Run {
    let options = ["walk"].into_iter().chain(options.split_whitespace()).chain(["--", "sh", "-c", script, "{}"]);
    folder.run_with("shrink", SHOP, &Vec::from_iter(options))
}

#[test]
fn the_result_is_the_shortest_walk_in_each_format() {
    let folder = failed();
    let shortest = folder.run_with("plan", SHOP, &["--condition", "reached_edge(e_Pay)"]).text();
    let edges = shortest.split(' ').nth(2).unwrap();
    for format in ["steps", "altwalker", "json"] {
        let run = shrink(&folder, &format!("-f {format} --match declined"), PAYING).says(0, "avoid: e_Pay\n");
        assert!(!run.out.contains("declined") && !run.messages.contains("declined"), "{run:?}");
        folder.write("short", run.out);
        let measured = folder.run("measure", SHOP, "short").text();
        assert!(measured.starts_with(&format!("short: 1 test, {edges} edges")), "{measured}");
    }
}

#[test]
fn a_command_that_tells_nothing_ends_with_a_true_message() {
    let folder = failed();
    let flaky = shrink(&folder, "", "true").says(1, "it did not come back");
    assert_eq!(flaky.out.trim_end(), folder.read("walk"));
    shrink(&folder, "", "echo no such module; exit 1").says(1, "fails also without").says(1, "| no such module");
    shrink(&folder, "--match refused", PAYING).says(1, r#"failed without printing "refused""#);
    folder.run("shrink", SHOP, "walk -- true").says(2, "the command has no {}");
    folder.run("shrink", SHOP, "walk -- ./lost {}").says(2, r#"cannot run "./lost""#);
    folder.write("walk", "e_Pay").run("shrink", SHOP, "walk -- true {}").says(2, "which is no start element");
}

#[test]
fn a_hanging_command_is_killed_with_its_children() {
    let folder = failed();
    let script =
        format!(r#"if [ -e ran ]; then echo "$0" > file; (sleep 2; touch alive) & wait; fi; touch ran; {PAYING}"#);
    let run = shrink(&folder, "--timeout 1", &script).says(1, "rerun 2 did not end within 1 s");
    assert!(run.out.len() < folder.read("walk").len() && run.out.contains("e_Pay"));
    std::thread::sleep(std::time::Duration::from_millis(1500));
    assert!(!folder.0.join("alive").exists() && !std::path::Path::new(folder.read("file").trim()).exists());
}
