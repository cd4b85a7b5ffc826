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

#[test]
fn a_board_is_jammed_and_then_cleared_though_each_card_is_new() {
    let lines = [
        "model :: cols = {todo: [], doing: [], review: [], done: []}; n = 0",
        "add A A :: cols.todo.push(++n)",
        "start A A if cols.todo.length > 0 && cols.doing.length < 3 :: cols.doing.push(cols.todo.shift())",
        "submit A A if cols.doing.length > 0 && cols.review.length < 2 :: cols.review.push(cols.doing.shift())",
        "reject A A if cols.review.length > 0 :: cols.todo.unshift(cols.review.pop())",
        "accept A A if cols.review.length > 0 :: cols.done.push(cols.review.shift())",
        "jam A A if cols.doing.length == 3 && cols.review.length == 2 && cols.todo.length >= 5",
        "release A A if cols.done.length >= 8 && cols.doing.length == 0 && cols.review.length == 0 :: cols.done = []",
    ];
    // Ten cards, three moves for eight of them, a rejection with its two moves again, the jam and the release.
    assert_covered(&lines.map(String::from), 10 + 8 * 3 + 3 + 2);
}

#[test]
fn noughts_and_crosses_ends_in_each_of_its_three_ways() {
    let head = [
        "model :: board = Array(9).fill(''); turn = 'x'; \
            lines = [[0,1,2], [3,4,5], [6,7,8], [0,3,6], [1,4,7], [2,5,8], [0,4,8], [2,4,6]]; \
            function won(who) { return lines.some(line => line.every(cell => board[cell] == who)) } \
            function over() { return won('x') || won('o') }",
        "x A B if won('x')",
        "o A B if won('o')",
        "draw A B if !over() && !board.includes('')",
        "again B A :: board = Array(9).fill(''); turn = 'x'",
    ];
    let mark = |at| {
        format!("mark{at} A A if !over() && board[{at}] == '' :: board[{at}] = turn; turn = turn == 'x' ? 'o' : 'x'")
    };
    // Games of 5, 6 and 9 moves, their ends, and two new boards.
    assert_covered(&Vec::from_iter(head.map(String::from).into_iter().chain((0..9).map(mark))), 20 + 3 + 2);
}
