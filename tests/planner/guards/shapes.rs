//! Models with data, of several shapes. Each has a suite of one test whose length can be worked out by hand.

use djplus::Criterion;

use super::sketch::{cover, gaps, sketch};

#[track_caller]
fn assert_covered(lines: &[String], most_edges: usize) {
    let machine = sketch(lines);
    let plan = cover(&machine, Criterion::EDGE);
    assert_eq!((plan.tests.len(), gaps(&machine, &plan)), (1, vec![]));
    assert!(plan.edges() <= most_edges, "{} edges", plan.edges());
}

#[test]
fn a_code_is_typed_digit_by_digit() {
    let head = ["model :: typed = ''", "open A B if typed == '902716'", "clear A A :: typed = ''"].map(String::from);
    let keys = (0..10).map(|digit| format!("key{digit} A A :: typed += '{digit}'"));
    // The four other digits, the clearing, the code and the door.
    assert_covered(&Vec::from_iter(head.into_iter().chain(keys)), 4 + 1 + 6 + 1);
}

#[test]
fn every_task_is_done_behind_a_helper() {
    let setup = "model :: tasks = Array.from({length: 30}, () => ({done: false})); \
        function finished() { return tasks.every(task => task.done) }";
    let head = [setup, "ship A B if finished()"].map(String::from);
    let toggles = (0..30).map(|task| format!("toggle{task} A A :: tasks[{task}].done = !tasks[{task}].done"));
    assert_covered(&Vec::from_iter(head.into_iter().chain(toggles)), 31);
}

#[test]
fn stock_is_ordered_before_it_is_sold() {
    let head = ["model :: stock = new Map(); count = item => stock.get(item) ?? 0", "shop A B", "store B A"];
    let items = (0..12).flat_map(|item| {
        [
            format!("order{item} A A :: stock.set('i{item}', count('i{item}') + 1)"),
            format!("sell{item} B B if count('i{item}') >= 3 :: stock.set('i{item}', count('i{item}') - 3)"),
        ]
    });
    assert_covered(&Vec::from_iter(head.map(String::from).into_iter().chain(items)), 12 * 4 + 2 + 2);
}
