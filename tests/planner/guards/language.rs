//! Values survive from one script to the next, as they do in one JavaScript scope.

use djplus::{Criterion, Request};

use super::sketch::{cover, gaps, planned, sketch, tests};

/// The model's action, an edge's action, and a guard that opens when the edge has been taken twice.
const TWICE: &[[&str; 3]] = &[
    ["n = 0", "n++", "n == 2;"],
    ["var n = 0, m = 1;", "n += m;", "n === 2 // two"],
    ["let n = 0; const STEP = 2;", "n = n + STEP", "n == 4"],
    ["n = 0\nm = 0\nk = 0", "k++\n++m\nn = m", "n == 2"],
    ["n = 0; m = 0", "if (m > 0)\n n = 1;\nelse\n m = 1", "n == 1"],
    ["n = 0", "i = 0; do i++; while (i < 3); n += i", "n == 6"],
    ["n = 0", "for (let i = 0; i < 3; i++) { n += i }", "n == 6"],
    ["n = 0", "for (const step of [1, 2]) n += step", "n == 6"],
    ["n = 0; m = 0", "switch (m) { case 0: m = 1; break; default: n = 1 }", "n == 1"],
    ["n = 0.1", "n += 0.1", "n > 0.3"],
    ["n = 010", "n -= 1", "n == 06"],
    ["n = 1n", "n *= 2n", "n === 4n"],
    ["n = -1", "n = n === -1 ? -0 : 1 / n", "n === -Infinity"],
    ["var n;", "n = n === undefined ? null : NaN", "n !== n"],
    ["", "var n = (n || 0) + 1", "typeof n != 'undefined' && n == 2"],
    ["s = ''", "s += 'a;\\'\\n'", "s.length == 8"],
    ["s = ''; t = 'é'", "s = `${s}${`${t}`};`", "s == 'é;é;'"],
    ["s = ''; r = /^[/;]{2}$/", "s += ';' /* s = '' */", "r.test(s)"],
    ["größe = 8; $_ = 2", "größe = größe / $_ / 1", "größe == 2"],
    ["a = []", "a.push(a.length)", "a.includes(1)"],
    ["a = [0, 0]", "a[1]++", "a[1] == 2"],
    ["a = 0; b = 1", "[a, b] = [b, a + 2]", "a == 2"],
    ["o = {n: 0}", "++o.n", "o.n == 2"],
    ["o = {n: 0}; n = 0", "({n} = o); o.n++", "n == 1"],
    ["o = {a: 1, b: 2}", "delete o[Object.keys(o)[0]]", "JSON.stringify(o) == '{}'"],
    ["o = {n: 0}; p = o", "p.n++", "o.n == 2"],
    ["all = [{n: 0}]", "one = all[0]; one.n += 1", "all[0].n == 2"],
    ["o = {n: 0}; o.self = o", "o.self.self.n++", "o.n == 2"],
    ["o = Object.freeze({n: 0}); m = 0", "o.n++; m++", "o.n == 0 && m == 2"],
    ["s = new Set(); m = new Map()", "s.add(s.size); m.set('k', s)", "m.has('k') && m.get('k').has(1)"],
    ["n = 0; function up() { n++ }", "up()", "n == 2"],
    ["n = start(); function start() { return 5 }", "n--", "n == 3"],
    ["n = 0; const up = () => n++, done = () => n == 2", "up()", "done()"],
    ["a = []; function add(to) { to.push(1) }", "add(a)", "a.reduce((x, y) => x + y, 0) == 2"],
    ["o = {n: 0, up() { this.n++ }}", "o.up()", "o.n == 2"],
    ["class C { n = 0; up() { this.n++ } }\nc = new C()", "c.up()", "c.n == 2 && c instanceof C"],
    ["n = 0", "this.n++", "n == 2"],
    ["n = 0", "eval('n' + '++')", "globalThis['n'] == 2"],
    ["n = 0", "print(n); console.log(n); n++", "!(n < 2 || n > 2)"],
    ["n = 0", "n++", "n && n == 2"],
    ["n = 0", "n++", "n > 1 ? true : false && false"],
    ["n = 0", "n++", "var twice = 2 * n; twice == 4"],
    ["a = []", "a.push({on: true})", "a[1].on"],
    ["c = (() => { let n = 0; return {up: () => n++, get: () => n} })()", "c.up()", "c.get() == 2"],
    ["n = 0; atLeast = (limit => () => n >= limit)(2)", "n++", "atLeast()"],
    ["o = {n: 0, get on() { return o.n == 2 }}", "o.n++", "o.on"],
    ["class A { #n = 0; up() { return ++this.#n } }\nclass B extends A {}\nb = new B(); n = 0", "n = b.up()", "n == 2"],
    [
        "Array.prototype.last = function () { return this[this.length - 1] }; a = []",
        "a.push(a.length)",
        "a.last() == 1",
    ],
    ["Math.turns = 0", "Math.turns++", "Math.turns == 2"],
    ["s = 'x'.repeat(200000); n = 0", "n += s.length", "n == 400000"],
    ["a = new Int8Array(1)", "a[0]++", "a[0] == 2"],
    ["escape = 0", "escape++", "escape == 2"],
    ["o = {n: 0}", "with (o) n++", "o.n == 2"],
    ["n = 0; function up() { this.n++ }", "up()", "n == 2"],
    ["a = []; add = a.push.bind(a)", "add(1)", "a.length == 2"],
    ["if (n === undefined) m = 0; var n", "m++", "m == 2"],
    [
        "class C { step() { return 2 } }\nC.prototype.step = () => 1; c = new C(); n = 0",
        "n += c.step(); c.n = n",
        "n == 2 && c.step() == 1",
    ],
    ["global.n = 0", "global.n++", "global.n == 2"],
];

#[test]
fn scripts_mean_what_they_do_in_javascript() {
    for [setup, action, guard] in TWICE {
        let machine =
            sketch(&[format!("model :: {setup}"), format!("turn A A :: {action}"), format!("exit A B if {guard}")]);
        let mut request = Request::new(&machine, Criterion::EDGE);
        request.settings.max_states = 30;
        let plan = planned(&request);
        assert_eq!(tests(&machine, &plan), ["turn turn exit"], "{setup} / {action} / {guard}");
        assert_eq!(plan.assumed, [], "{setup} / {action} / {guard}");
    }
}

/// The model's action, and a guard that only a run can evaluate.
const UNKNOWN: &[[&str; 2]] = &[
    ["", "Math.random() < 0"],
    ["", "Date.now() < 0"],
    ["", "new Date().getFullYear() < 0"],
    ["", "Java.type('java.lang.Boolean').getBoolean('x')"],
    ["", "ShopTest.isReady()"],
    ["", "setByTestCode"],
    ["", "typeof setByTestCode == 'string'"],
    ["", "try { ShopTest.isReady() } catch (e) { false }"],
    ["", "require('fs').existsSync('/')"],
    ["n = 0; n = Math.random()", "n < 0"],
    ["n = 0; if (ShopTest.isReady()) n = 1", "n == 1"],
    ["a = []; a.push(ShopTest.item())", "a.length == 1"],
    ["n = 0", "n == 1 || ShopTest.isReady()"],
];

#[test]
fn a_guard_that_only_a_run_can_evaluate_is_taken_on_trust() {
    for [setup, guard] in UNKNOWN {
        let machine = sketch(&[format!("model :: {setup}"), format!("exit A B if {guard}")]);
        let plan = cover(&machine, Criterion::EDGE);
        assert_eq!((tests(&machine, &plan), plan.assumed.len()), (vec!["exit".into()], 1), "{setup} / {guard}");
    }
}

#[test]
fn an_unknown_term_does_not_hide_a_known_one() {
    let machine = sketch(&["model :: on = false", "switch A A :: on = true", "exit A B if Test.isReady() && on"]);
    assert_eq!(tests(&machine, &cover(&machine, Criterion::EDGE)), ["switch exit"]);
}

#[test]
fn a_variable_is_known_again_once_it_is_assigned() {
    let machine = sketch(&["model :: n = Math.random()", "reset A B :: n = 0", "exit B C if n == 1"]);
    assert_eq!(gaps(&machine, &cover(&machine, Criterion::EDGE)), ["exit: infeasible exit"]);
}

#[test]
fn a_guard_is_not_met_before_its_variable_exists() {
    let machine = sketch(&["model", "exit A B if n != 1", "define A A :: n = 0"]);
    assert_eq!(tests(&machine, &cover(&machine, Criterion::EDGE)), ["define exit"]);
}

#[test]
fn only_variables_that_can_affect_a_guard_are_watched() {
    let machine = sketch(&[
        "model :: on = false; next = true; clicks = 0; log = [] :: global.on = 1",
        "click A A :: clicks = clicks * 2 + 1; on = next; log.push(on)",
        "exit A B if on && !next",
    ]);
    let plan = cover(&machine, Criterion::EDGE);
    let watched: Vec<_> =
        plan.watch.iter().map(|variable| (variable.model.is_some(), variable.name.as_str())).collect();
    assert_eq!(watched, [(true, "next"), (true, "on")]);
    assert_eq!(gaps(&machine, &plan), ["exit: infeasible exit"]);
}
