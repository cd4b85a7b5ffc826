//! DJ and DJPlus as published: the paper's worked examples, and the limits. [`crate::shortest`] checks that their
//! suites are legal and have the fewest tests.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use djplus::{
    Control, Criterion, Diagram, EdgeId, Error, Graph, Machine, Method, NodeKind, Origin, Plan, Request, Requirements,
    Settings, Stage, Step, read,
};
use fastrand::Rng;

use crate::models::{machine, share, sparse, try_plan};

const METHODS: [Method; 2] = [Method::Dj, Method::DjPlus];

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn paper(name: &str) -> Machine {
    read::files([project(&format!("tests/models/{name}.json"))]).unwrap()
}

fn request(machine: &Machine, criterion: Criterion, method: Method) -> Request<'_> {
    let mut request = Request::new(machine, criterion);
    request.method = method;
    request.settings.shorten = false;
    request
}

fn published(machine: &Machine, criterion: Criterion, method: Method) -> Plan {
    let plan = try_plan(&request(machine, criterion, method)).unwrap();
    assert_eq!(plan.origin, Origin::Published);
    plan
}

/// The names of the vertices among the steps.
fn spell(machine: &Machine, steps: &[Step]) -> String {
    let vertices = steps.iter().filter(|step| step.edge().is_none());
    vertices.map(|&step| machine.identify(step).1).collect::<Vec<_>>().join(" ")
}

fn suite(name: &str, criterion: Criterion, method: Method) -> Vec<String> {
    let machine = paper(name);
    let mut tests: Vec<_> =
        published(&machine, criterion, method).tests.iter().map(|test| spell(&machine, &test.steps)).collect();
    tests.sort();
    tests
}

#[test]
fn dj_gives_the_papers_suite_for_the_examples_prime_paths() {
    let papers =
        ["v0 v4 v4", "v0 v7 v8 v0 v3 v5", "v0 v7 v8 v0 v4 v5", "v0 v7 v8 v0 v6", "v0 v7 v8 v0 v7 v8 v0 v1 v2 v1 v2"];
    assert_eq!(suite("example", Criterion::PrimePath, Method::Dj), papers);
}

#[test]
fn djplus_covers_graph_as_cycle_in_the_test_that_it_suits() {
    assert_eq!(suite("graph-a", Criterion::Vertex, Method::Dj), ["v0 v1 v0 v2", "v0 v3"]);
    assert_eq!(suite("graph-a", Criterion::Vertex, Method::DjPlus), ["v0 v1 v3", "v0 v2"]);
}

#[test]
fn djplus_covers_graph_bs_inner_cycle_piecemeal() {
    assert_eq!(suite("graph-b", Criterion::Vertex, Method::Dj), ["v0 v1 v3 v1 v2 v3 v4"]);
    assert_eq!(suite("graph-b", Criterion::Vertex, Method::DjPlus), ["v0 v1 v2 v3 v4"]);
}

#[test]
fn djplus_misses_the_shortest_test_for_nested_cycles_as_the_paper_says() {
    assert_eq!(suite("nested", Criterion::Vertex, Method::DjPlus), ["v0 v1 v2 v0 v3"]);
}

/// Checks that the plan is a hybrid that meets its target, and that no test could end an edge sooner.
fn assert_trimmed_hybrid(request: &Request, criterion: Criterion) {
    let plan = try_plan(request).unwrap();
    assert_eq!(plan.origin, Origin::Hybrid);
    assert!(!plan.summary(request.machine).contains("as published"));
    let graph = Graph::new(request.machine).unwrap();
    let requirements = criterion.requirements(&graph, &Settings::default(), &Control::default()).unwrap();
    let covered = |tests: &[&[Step]]| requirements.measure(&graph, tests).iter().filter(|&&times| times > 0).count();
    let tests: Vec<&[Step]> = plan.tests.iter().map(|test| &test.steps[..]).collect();
    let needed = plan.coverage[0].needed;
    assert!(covered(&tests) >= needed);
    for (at, test) in tests.iter().enumerate() {
        let last_edge = test.iter().rposition(|step| step.edge().is_some()).unwrap();
        let sooner = [&tests[..at], &[&test[..last_edge]]].concat();
        assert!(covered(&sooner) < covered(&tests[..=at]).min(needed), "test {at} of {tests:?}");
    }
}

#[test]
fn with_a_percentage_the_methods_are_hybrids_that_stop_at_the_target() {
    let mut rng = Rng::with_seed(1);
    let shop = read::files([project("examples/shop.json")]).unwrap();
    for machine in (0..30).map(|_| sparse(&mut rng, 8, 12)).chain([shop]) {
        for (method, percent) in METHODS.into_iter().flat_map(|method| [(method, 50), (method, 80)]) {
            let mut request = request(&machine, Criterion::EDGE_PAIR, method);
            request.goals[0].condition = share(Criterion::EDGE_PAIR, percent);
            assert_trimmed_hybrid(&request, Criterion::EDGE_PAIR);
        }
    }
}

#[test]
fn with_guards_that_leave_a_choice_the_methods_are_hybrids() {
    let mut counter = machine(2, [(0, 0), (0, 1), (1, 0), (1, 1)]);
    counter.models[0].actions = vec!["n = 0;".into()];
    counter.edges[0].actions = vec!["n = (n + 1) % 3;".into()];
    counter.edges[1].guard = "n > 0".to_owned().into();
    for method in METHODS {
        assert_trimmed_hybrid(&request(&counter, Criterion::EDGE, method), Criterion::EDGE);
    }
}

#[test]
fn where_the_published_suite_wins_the_plan_says_so() {
    let mut wins = 0;
    for seed in 0..1000 {
        let machine = sparse(&mut Rng::with_seed(seed), 12, 20);
        let theirs = published(&machine, Criterion::Vertex, Method::DjPlus);
        let mut hasty = Request::new(&machine, Criterion::Vertex);
        hasty.settings.set("effort", "0").unwrap();
        let ours = try_plan(&hasty).unwrap();
        assert!(ours.edges() <= theirs.edges(), "seed {seed}");
        if ours.origin == Origin::Published {
            assert_eq!(ours.tests, theirs.tests, "seed {seed}");
            wins += 1;
        }
    }
    assert!((1..500).contains(&wins), "{wins}");
}

/// The example's graph at one stage, with each node named by its prime paths.
fn example_diagram(stage: Stage) -> (Diagram, Vec<String>) {
    let machine = paper("example");
    let graph = Graph::new(&machine).unwrap();
    let paths = Criterion::PrimePath.requirements(&graph, &Settings::default(), &Control::default()).unwrap();
    let diagram = Diagram::new(&graph, &paths, stage, &Control::default()).unwrap();
    let names = diagram.nodes.iter().map(|node| {
        let inside: BTreeSet<_> =
            node.requirements.iter().map(|&id| spell(&machine, &paths.steps(&graph, id))).collect();
        if inside.is_empty() { node.label.clone() } else { Vec::from_iter(inside).join(", ") }
    });
    let names = names.collect();
    (diagram, names)
}

const H1: &str = "v1 v2 v1, v2 v1 v2";
const H2: &str = "v0 v7 v8 v0, v7 v8 v0 v7, v8 v0 v7 v8";

#[test]
fn the_splice_graph_joins_requirements_with_no_other_between() {
    let (diagram, names) = example_diagram(Stage::Splice);
    let after = |name: &str| -> BTreeSet<&str> {
        diagram.arcs.iter().filter(|arc| names[arc.from] == name).map(|arc| &*names[arc.to]).collect()
    };
    assert_eq!(names.len(), 11);
    assert_eq!(after("entry"), ["v0 v7 v8 v0", "v1 v2 v1", "v4 v4"].into());
    assert_eq!(after("v8 v0 v7 v8"), ["v0 v7 v8 v0"].into());
    assert_eq!(after("v7 v8 v0 v1 v2"), ["v1 v2 v1"].into());
    assert_eq!(after("v7 v8 v0 v6"), [].into());
}

#[test]
fn the_hypergraph_has_the_papers_two_hypervertices() {
    let (diagram, names) = example_diagram(Stage::Hypergraph);
    let hypervertices = diagram.nodes.iter().zip(&names).filter(|(node, _)| node.kind == NodeKind::Hypervertex);
    let found: BTreeSet<_> = hypervertices.map(|(node, name)| (&*node.label, &**name)).collect();
    assert_eq!(found, [("h1", H1), ("h2", H2)].into());
    assert_eq!(names.len(), 8);
}

#[test]
fn the_minimum_flow_is_the_papers() {
    let (diagram, names) = example_diagram(Stage::Flow);
    for (at, (node, name)) in diagram.nodes.iter().zip(&names).enumerate() {
        let expected = match &**name {
            "entry" | "sink" => 5,
            H2 => 4,
            _ => 1,
        };
        assert_eq!(node.flow, Some(expected), "{name}");
        let leaving: usize = diagram.arcs.iter().filter(|arc| arc.from == at).filter_map(|arc| arc.flow).sum();
        assert_eq!(leaving, if node.kind == NodeKind::Sink { 0 } else { expected }, "{name}");
    }
}

#[test]
fn a_diagram_shows_each_of_a_users_overlapping_paths() {
    let machine = machine(3, [(0, 1), (1, 0), (1, 2), (2, 1)]);
    let graph = Graph::new(&machine).unwrap();
    let paths = [vec![0, 1], vec![2, 3], vec![0, 2, 3, 2], vec![3]];
    let paths = paths.map(|path| path.into_iter().map(|edge| Step::Edge(EdgeId(edge))).collect());
    let paths = Requirements::from_paths(&graph, &paths).unwrap();
    let diagram = Diagram::new(&graph, &paths, Stage::Splice, &Control::default()).unwrap();
    let shown: BTreeSet<_> = diagram.nodes.iter().flat_map(|node| node.requirements.clone()).collect();
    assert_eq!(shown, paths.ids().collect());
}

#[test]
fn deep_models_need_no_deep_stack() {
    const SIZE: u32 = 20_000;
    let chain = machine(SIZE, (1..SIZE).map(|to| (to - 1, to)));
    let ring = machine(SIZE, (0..SIZE).map(|from| (from, (from + 1) % SIZE)));
    let backward_ring = machine(SIZE, (0..SIZE).map(|to| ((to + 1) % SIZE, to)));
    let hub = machine(1, [(0, 0); 500]);
    let check = move || {
        for machine in [chain, ring, backward_ring, hub] {
            for method in METHODS {
                assert_eq!(published(&machine, Criterion::EDGE, method).edges(), machine.edges.len());
            }
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_splice_graph_past_the_limit_is_refused_with_the_remedy() {
    let hub = machine(1, [(0, 0); 5000]);
    for method in METHODS {
        let error = try_plan(&request(&hub, Criterion::EDGE, method)).unwrap_err();
        assert!(matches!(&error, Error::TooLarge(text) if text.contains("shortening on")), "{error}");
        // Each loop can follow the 4,999 others, and the limit is checked after each.
        let overrun = error.overrun().unwrap();
        assert_eq!((overrun.unit, overrun.limit, overrun.value), ("arcs in the splice graph", 16_000_000, 3201 * 4999));
    }
}

/// The paper's subjects are not part of the project. Set `DJPLUS_MODELS` if they are not in `../shared/models`.
#[test]
#[ignore = "needs the reference models"]
fn suites_for_the_papers_subjects_are_about_as_short_as_the_authors() {
    let folder = std::env::var_os("DJPLUS_MODELS").map_or(project("../shared/models"), PathBuf::from);
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let subjects = ["tlc", "riscv", "parabank", "testinium"].map(|name| format!("paper/{name}.json"));
    let rows = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let rows: Vec<_> = rows.filter(|row| subjects.iter().any(|subject| subject == row[0]) && row[7] != "-").collect();
    assert!(rows.len() >= 12);
    for (method, column, percent) in [(Method::Dj, 7, 110), (Method::DjPlus, 8, 105)] {
        let (mut ours, mut theirs) = (0, 0);
        for row in &rows {
            let plan = published(&read::files([folder.join(row[0])]).unwrap(), row[1].parse().unwrap(), method);
            assert_eq!(plan.tests.len().to_string(), row[4], "{row:?}");
            ours += plan.edges();
            theirs += row[column].parse::<usize>().unwrap();
        }
        assert!(100 * ours <= percent * theirs, "{method:?}: {ours} edges against {theirs}");
    }
}
