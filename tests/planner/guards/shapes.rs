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
fn a_hotel_fills_up_though_a_bill_can_grow_for_ever() {
    let head = [
        "model :: rooms = Array.from({length: 6}, () => ({clean: false, guest: false, bill: 0})); at = 0",
        "list Desk List",
        "full Desk Full if rooms.every(room => room.guest)",
        "clean Room Room if !rooms[at].clean :: rooms[at].clean = true",
        "arrive Room Room if rooms[at].clean && !rooms[at].guest :: rooms[at].guest = true",
        "drink Room Room if rooms[at].guest :: rooms[at].bill += 15",
        "back Room Desk",
    ];
    let picks = (0..6).map(|room| format!("pick{room} List Room :: at = {room}"));
    // Five steps for each room, a drink, and the sign.
    assert_covered(&Vec::from_iter(head.map(String::from).into_iter().chain(picks)), 6 * 5 + 1 + 1);
}

#[test]
fn noughts_and_crosses_ends_in_a_draw() {
    let head = [
        "model :: board = Array(9).fill(''); turn = 'x'; \
            lines = [[0,1,2], [3,4,5], [6,7,8], [0,3,6], [1,4,7], [2,5,8], [0,4,8], [2,4,6]]; \
            function won() { return lines.some(([a, b, c]) => board[a] != '' && board[a] == board[b] && board[b] == board[c]) }",
        "draw A B if !won() && !board.includes('')",
    ];
    let moves = (0..9).map(|cell| {
        format!(
            "mark{cell} A A if !won() && board[{cell}] == '' :: board[{cell}] = turn; turn = turn == 'x' ? 'o' : 'x'"
        )
    });
    assert_covered(&Vec::from_iter(head.map(String::from).into_iter().chain(moves)), 9 + 1);
}
