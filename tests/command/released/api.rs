//! The released API, as a program that uses all of it. `tests/released/rust_api.py` writes this file.
//! If it no longer compiles, neither does some user's program: mend the crate, not this.

#![allow(dead_code, deprecated, non_snake_case, clippy::all)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use serde::Serialize;
use serde::de::DeserializeOwned;

trait Auto: RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {}
impl<T: RefUnwindSafe + Send + Sync + Unpin + UnwindSafe> Auto for T {}

const _: () = {
    fn Coverage(criterion: djplus::Criterion, percent: f64) -> djplus::Condition {
        djplus::Condition::Coverage { criterion, percent }
    }
    fn Paths(paths: Vec<Vec<djplus::Step>>, percent: f64) -> djplus::Condition {
        djplus::Condition::Paths { paths, percent }
    }
    fn Requirements(_0: f64) -> djplus::Condition {
        djplus::Condition::Requirements(_0)
    }
    fn Dependency(_0: f64) -> djplus::Condition {
        djplus::Condition::Dependency(_0)
    }
    fn ReachedVertex(_0: String) -> djplus::Condition {
        djplus::Condition::ReachedVertex(_0)
    }
    fn ReachedEdge(_0: String) -> djplus::Condition {
        djplus::Condition::ReachedEdge(_0)
    }
    fn ReachedSharedState(_0: String) -> djplus::Condition {
        djplus::Condition::ReachedSharedState(_0)
    }
    fn All(_0: Vec<djplus::Condition>) -> djplus::Condition {
        djplus::Condition::All(_0)
    }
    fn Any(_0: Vec<djplus::Condition>) -> djplus::Condition {
        djplus::Condition::Any(_0)
    }
    fn Live(_0: bool) -> djplus::Condition {
        djplus::Condition::Live(_0)
    }
    fn _traits(
        it: djplus::Condition,
    ) -> impl Auto + Clone + Debug + DeserializeOwned + From<djplus::Criterion> + PartialEq {
        it
    }
};

const _: () = {
    fn interrupt(it: &djplus::Control) {
        djplus::Control::interrupt(it)
    }
    fn stage(it: &djplus::Control) -> &'static str {
        djplus::Control::stage(it)
    }
    fn _traits(it: djplus::Control) -> impl Auto + Debug + Default {
        it
    }
};

const _: () = {
    fn Vertex() -> djplus::Criterion {
        djplus::Criterion::Vertex
    }
    fn EdgePath(_0: usize) -> djplus::Criterion {
        djplus::Criterion::EdgePath(_0)
    }
    fn PrimePath() -> djplus::Criterion {
        djplus::Criterion::PrimePath
    }
    fn PrimeEdgePath() -> djplus::Criterion {
        djplus::Criterion::PrimeEdgePath
    }
    fn _variants(it: djplus::Criterion) {
        let (djplus::Criterion::Vertex { .. }
        | djplus::Criterion::EdgePath { .. }
        | djplus::Criterion::PrimePath { .. }
        | djplus::Criterion::PrimeEdgePath { .. }) = it;
    }
    const _: djplus::Criterion = djplus::Criterion::EDGE;
    const _: djplus::Criterion = djplus::Criterion::EDGE_PAIR;
    const _: djplus::Criterion = djplus::Criterion::EDGE_TRIPLE;
    const _: [(&str, djplus::Criterion); 6] = djplus::Criterion::NAMED;
    fn is_over_nodes(it: djplus::Criterion) -> bool {
        djplus::Criterion::is_over_nodes(it)
    }
    fn requirements(
        it: djplus::Criterion,
        graph: &djplus::Graph<'_>,
        settings: &djplus::Settings,
        control: &djplus::Control,
    ) -> djplus::Result<djplus::Requirements> {
        djplus::Criterion::requirements(it, graph, settings, control)
    }
    fn _traits(
        it: djplus::Criterion,
    ) -> impl Auto
    + Clone
    + Copy
    + Debug
    + DeserializeOwned
    + Display
    + Eq
    + Hash
    + Ord
    + PartialEq
    + PartialOrd
    + Serialize
    + std::str::FromStr<Err = djplus::Error> {
        it
    }
};

const _: () = {
    fn _literal(nodes: Vec<djplus::DiagramNode>, arcs: Vec<djplus::DiagramArc>) -> djplus::Diagram {
        djplus::Diagram { nodes, arcs }
    }
    fn new(
        graph: &djplus::Graph<'_>,
        requirements: &djplus::Requirements,
        stage: djplus::Stage,
        control: &djplus::Control,
    ) -> djplus::Result<djplus::Diagram> {
        djplus::Diagram::new(graph, requirements, stage, control)
    }
    fn _traits(it: djplus::Diagram) -> impl Auto + Clone + Debug + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn _literal(from: usize, to: usize, flow: Option<usize>) -> djplus::DiagramArc {
        djplus::DiagramArc { from, to, flow }
    }
    fn _traits(it: djplus::DiagramArc) -> impl Auto + Clone + Copy + Debug + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn _literal(
        kind: djplus::NodeKind,
        label: String,
        requirements: Vec<djplus::RequirementId>,
        flow: Option<usize>,
    ) -> djplus::DiagramNode {
        djplus::DiagramNode { kind, label, requirements, flow }
    }
    fn _traits(it: djplus::DiagramNode) -> impl Auto + Clone + Debug + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn _literal(
        model: djplus::ModelId,
        id: String,
        name: String,
        source: Option<djplus::VertexId>,
        target: djplus::VertexId,
        guard: Option<String>,
        actions: Vec<String>,
        requirements: Vec<String>,
        dependency: f64,
        cost: Option<f64>,
        blocked: bool,
    ) -> djplus::Edge {
        djplus::Edge { model, id, name, source, target, guard, actions, requirements, dependency, cost, blocked }
    }
    fn _traits(it: djplus::Edge) -> impl Auto + Clone + Debug + Default + DeserializeOwned + PartialEq {
        it
    }
};

const _: () = {
    fn _literal(_0: u32) -> djplus::EdgeId {
        djplus::EdgeId(_0)
    }
    fn new(index: usize) -> djplus::EdgeId {
        djplus::EdgeId::new(index)
    }
    fn index(it: djplus::EdgeId) -> usize {
        djplus::EdgeId::index(it)
    }
    fn _traits(
        it: djplus::EdgeId,
    ) -> impl Auto + Clone + Copy + Debug + Default + DeserializeOwned + Eq + Hash + Ord + PartialEq + PartialOrd + Serialize
    {
        it
    }
};

const _: () = {
    fn NoStart() -> djplus::Error {
        djplus::Error::NoStart
    }
    fn Model(element: String, problem: String) -> djplus::Error {
        djplus::Error::Model { element, problem }
    }
    fn Request(_0: String) -> djplus::Error {
        djplus::Error::Request(_0)
    }
    fn TooManyRequirements(criterion: String, limit: usize, unit: &'static str, remedy: &'static str) -> djplus::Error {
        djplus::Error::TooManyRequirements { criterion, limit, unit, remedy }
    }
    fn TooLarge(_0: String) -> djplus::Error {
        djplus::Error::TooLarge(_0)
    }
    fn Uncovered(_0: String) -> djplus::Error {
        djplus::Error::Uncovered(_0)
    }
    fn Interrupted() -> djplus::Error {
        djplus::Error::Interrupted
    }
    fn _traits(it: djplus::Error) -> impl Auto + Debug + Display + Eq + PartialEq + std::error::Error {
        it
    }
};

const _: () = {
    fn _fields(it: djplus::Gap) -> (Vec<djplus::Step>, Option<String>, djplus::Verdict) {
        (it.steps, it.label, it.verdict)
    }
    fn name(it: &djplus::Gap, machine: &djplus::Machine) -> String {
        djplus::Gap::name(it, machine)
    }
    fn explain(it: &djplus::Gap, machine: &djplus::Machine) -> String {
        djplus::Gap::explain(it, machine)
    }
    fn _traits(it: djplus::Gap) -> impl Auto + Clone + Debug + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn _literal(model: djplus::ModelId, condition: djplus::Condition) -> djplus::Goal {
        djplus::Goal { model, condition }
    }
    fn _traits(it: djplus::Goal) -> impl Auto + Clone + Debug + DeserializeOwned + PartialEq {
        it
    }
};

const _: () = {
    fn new<'a>(machine: &'a djplus::Machine) -> djplus::Result<djplus::Graph<'a>> {
        djplus::Graph::new(machine)
    }
    fn machine<'a>(it: &djplus::Graph<'a>) -> &'a djplus::Machine {
        djplus::Graph::machine(it)
    }
    fn start<'a>(it: &djplus::Graph<'a>) -> djplus::Step {
        djplus::Graph::start(it)
    }
    fn node_count<'a>(it: &djplus::Graph<'a>) -> usize {
        djplus::Graph::node_count(it)
    }
    fn node<'a>(it: &djplus::Graph<'a>, vertex: djplus::VertexId) -> djplus::NodeId {
        djplus::Graph::node(it, vertex)
    }
    fn copies<'it, 'a>(it: &'it djplus::Graph<'a>, node: djplus::NodeId) -> &'it [djplus::VertexId] {
        djplus::Graph::copies(it, node)
    }
    fn out<'it, 'a>(it: &'it djplus::Graph<'a>, node: djplus::NodeId) -> &'it [djplus::EdgeId] {
        djplus::Graph::out(it, node)
    }
    fn source<'a>(it: &djplus::Graph<'a>, edge: djplus::EdgeId) -> Option<djplus::NodeId> {
        djplus::Graph::source(it, edge)
    }
    fn target<'a>(it: &djplus::Graph<'a>, edge: djplus::EdgeId) -> djplus::NodeId {
        djplus::Graph::target(it, edge)
    }
    fn is_blocked<'a>(it: &djplus::Graph<'a>, step: djplus::Step) -> bool {
        djplus::Graph::is_blocked(it, step)
    }
    fn is_reachable<'a>(it: &djplus::Graph<'a>, step: djplus::Step) -> bool {
        djplus::Graph::is_reachable(it, step)
    }
    fn nodes<'a>(it: &djplus::Graph<'a>) -> impl Iterator<Item = djplus::NodeId> + Clone {
        djplus::Graph::nodes(it)
    }
    fn edges<'a>(it: &djplus::Graph<'a>) -> impl Iterator<Item = djplus::EdgeId> + Clone {
        djplus::Graph::edges(it)
    }
    fn linked_models<'a>(it: &djplus::Graph<'a>) -> Vec<djplus::ModelId> {
        djplus::Graph::linked_models(it)
    }
    fn _traits<'a>(it: djplus::Graph<'a>) -> impl Auto + Debug {
        it
    }
};

const _: () = {
    fn _literal(
        model: Option<djplus::ModelId>,
        name: String,
        value: Option<serde_json::value::Value>,
    ) -> djplus::LiveValue {
        djplus::LiveValue { model, name, value }
    }
    fn _traits(it: djplus::LiveValue) -> impl Auto + Clone + Debug + DeserializeOwned + PartialEq {
        it
    }
};

const _: () = {
    fn _literal(
        models: Vec<djplus::Model>,
        vertices: Vec<djplus::Vertex>,
        edges: Vec<djplus::Edge>,
        start: Option<djplus::Step>,
    ) -> djplus::Machine {
        djplus::Machine { models, vertices, edges, start }
    }
    fn contains(it: &djplus::Machine, step: djplus::Step) -> bool {
        djplus::Machine::contains(it, step)
    }
    fn vertex_ids(it: &djplus::Machine) -> impl Iterator<Item = djplus::VertexId> + Clone + use<> {
        djplus::Machine::vertex_ids(it)
    }
    fn edge_ids(it: &djplus::Machine) -> impl Iterator<Item = djplus::EdgeId> + Clone + use<> {
        djplus::Machine::edge_ids(it)
    }
    fn elements(it: &djplus::Machine) -> impl Iterator<Item = djplus::Step> + Clone + use<> {
        djplus::Machine::elements(it)
    }
    fn identify<'it>(it: &'it djplus::Machine, step: djplus::Step) -> (djplus::ModelId, &'it str, &'it str) {
        djplus::Machine::identify(it, step)
    }
    fn arrival(it: &djplus::Machine, step: djplus::Step) -> djplus::VertexId {
        djplus::Machine::arrival(it, step)
    }
    fn describe(it: &djplus::Machine, step: djplus::Step) -> String {
        djplus::Machine::describe(it, step)
    }
    fn _traits(
        it: djplus::Machine,
    ) -> impl Auto
    + Clone
    + Debug
    + Default
    + DeserializeOwned
    + PartialEq
    + std::ops::Index<djplus::EdgeId, Output = djplus::Edge>
    + std::ops::Index<djplus::ModelId, Output = djplus::Model>
    + std::ops::Index<djplus::VertexId, Output = djplus::Vertex> {
        it
    }
};

const _: () = {
    fn Dj() -> djplus::Method {
        djplus::Method::Dj
    }
    fn DjPlus() -> djplus::Method {
        djplus::Method::DjPlus
    }
    fn _variants(it: djplus::Method) {
        let (djplus::Method::Dj { .. } | djplus::Method::DjPlus { .. }) = it;
    }
    fn _traits(
        it: djplus::Method,
    ) -> impl Auto
    + Clone
    + Copy
    + Debug
    + DeserializeOwned
    + Eq
    + PartialEq
    + Serialize
    + std::str::FromStr<Err = djplus::Error> {
        it
    }
};

const _: () = {
    fn _literal(id: String, name: String, actions: Vec<String>, requirements: Vec<String>) -> djplus::Model {
        djplus::Model { id, name, actions, requirements }
    }
    fn _traits(it: djplus::Model) -> impl Auto + Clone + Debug + Default + DeserializeOwned + PartialEq {
        it
    }
};

const _: () = {
    fn _literal(_0: u32) -> djplus::ModelId {
        djplus::ModelId(_0)
    }
    fn new(index: usize) -> djplus::ModelId {
        djplus::ModelId::new(index)
    }
    fn index(it: djplus::ModelId) -> usize {
        djplus::ModelId::index(it)
    }
    fn _traits(
        it: djplus::ModelId,
    ) -> impl Auto + Clone + Copy + Debug + Default + DeserializeOwned + Eq + Hash + Ord + PartialEq + PartialOrd + Serialize
    {
        it
    }
};

const _: () = {
    fn _literal(_0: u32) -> djplus::NodeId {
        djplus::NodeId(_0)
    }
    fn new(index: usize) -> djplus::NodeId {
        djplus::NodeId::new(index)
    }
    fn index(it: djplus::NodeId) -> usize {
        djplus::NodeId::index(it)
    }
    fn _traits(
        it: djplus::NodeId,
    ) -> impl Auto + Clone + Copy + Debug + Default + DeserializeOwned + Eq + Hash + Ord + PartialEq + PartialOrd + Serialize
    {
        it
    }
};

const _: () = {
    fn Entry() -> djplus::NodeKind {
        djplus::NodeKind::Entry
    }
    fn Requirement() -> djplus::NodeKind {
        djplus::NodeKind::Requirement
    }
    fn Hypervertex() -> djplus::NodeKind {
        djplus::NodeKind::Hypervertex
    }
    fn Sink() -> djplus::NodeKind {
        djplus::NodeKind::Sink
    }
    fn _variants(it: djplus::NodeKind) {
        let (djplus::NodeKind::Entry { .. }
        | djplus::NodeKind::Requirement { .. }
        | djplus::NodeKind::Hypervertex { .. }
        | djplus::NodeKind::Sink { .. }) = it;
    }
    fn _traits(it: djplus::NodeKind) -> impl Auto + Clone + Copy + Debug + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn Published() -> djplus::Origin {
        djplus::Origin::Published
    }
    fn Shortened() -> djplus::Origin {
        djplus::Origin::Shortened
    }
    fn FlowOnly() -> djplus::Origin {
        djplus::Origin::FlowOnly
    }
    fn EarlyCoverage() -> djplus::Origin {
        djplus::Origin::EarlyCoverage
    }
    fn _traits(it: djplus::Origin) -> impl Auto + Clone + Copy + Debug + Eq + PartialEq + Serialize {
        it
    }
};

const _: () = {
    fn _fields(
        it: djplus::Plan,
    ) -> (
        Vec<djplus::Test>,
        djplus::Method,
        djplus::Origin,
        f64,
        bool,
        Option<usize>,
        Vec<djplus::Tally>,
        Vec<djplus::Gap>,
        Vec<djplus::ModelId>,
        bool,
        bool,
        Vec<djplus::Variable>,
        Vec<djplus::EdgeId>,
        Vec<djplus::EdgeId>,
    ) {
        (
            it.tests,
            it.method,
            it.origin,
            it.lower_bound,
            it.minimal,
            it.asked_tests,
            it.coverage,
            it.gaps,
            it.models,
            it.continues,
            it.more,
            it.watch,
            it.probe,
            it.assumed,
        )
    }
    fn edges(it: &djplus::Plan) -> usize {
        djplus::Plan::edges(it)
    }
    fn cost(it: &djplus::Plan) -> Option<f64> {
        djplus::Plan::cost(it)
    }
    fn summary(it: &djplus::Plan, machine: &djplus::Machine) -> String {
        djplus::Plan::summary(it, machine)
    }
    fn warnings(it: &djplus::Plan, machine: &djplus::Machine) -> Vec<String> {
        djplus::Plan::warnings(it, machine)
    }
    fn _traits(it: djplus::Plan) -> impl Auto + Clone + Debug + PartialEq {
        it
    }
};

const _: () = {
    fn _literal(
        tests: Vec<Vec<djplus::Step>>,
        since: usize,
        variables: Vec<djplus::LiveValue>,
        refused: Vec<djplus::EdgeId>,
        closed: Vec<djplus::EdgeId>,
        open: Vec<djplus::EdgeId>,
        attended: bool,
    ) -> djplus::Progress {
        djplus::Progress { tests, since, variables, refused, closed, open, attended }
    }
    fn _traits(it: djplus::Progress) -> impl Auto + Clone + Debug + Default + DeserializeOwned + PartialEq {
        it
    }
};

const _: () = {
    fn _literal(pairs: usize, distinct: usize) -> djplus::Redundancy {
        djplus::Redundancy { pairs, distinct }
    }
    fn of<T: AsRef<[djplus::Step]>>(tests: &[T]) -> djplus::Redundancy {
        djplus::Redundancy::of(tests)
    }
    fn factor(it: djplus::Redundancy) -> Option<f64> {
        djplus::Redundancy::factor(it)
    }
    fn relative_to(it: djplus::Redundancy, other: djplus::Redundancy) -> Option<f64> {
        djplus::Redundancy::relative_to(it, other)
    }
    fn _traits(it: djplus::Redundancy) -> impl Auto + Clone + Copy + Debug + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn _fields<'a>(
        it: djplus::Request<'a>,
    ) -> (&'a djplus::Machine, djplus::Method, Vec<djplus::Goal>, djplus::Settings, djplus::Progress) {
        (it.machine, it.method, it.goals, it.settings, it.progress)
    }
    fn new<'a>(machine: &'a djplus::Machine, condition: impl Into<djplus::Condition>) -> djplus::Request<'a> {
        djplus::Request::new(machine, condition)
    }
    fn _traits<'a>(it: djplus::Request<'a>) -> impl Auto + Clone + Debug {
        it
    }
};

const _: () = {
    fn _literal(_0: u32) -> djplus::RequirementId {
        djplus::RequirementId(_0)
    }
    fn new(index: usize) -> djplus::RequirementId {
        djplus::RequirementId::new(index)
    }
    fn index(it: djplus::RequirementId) -> usize {
        djplus::RequirementId::index(it)
    }
    fn _traits(
        it: djplus::RequirementId,
    ) -> impl Auto + Clone + Copy + Debug + Default + DeserializeOwned + Eq + Hash + Ord + PartialEq + PartialOrd + Serialize
    {
        it
    }
};

const _: () = {
    fn from_paths(graph: &djplus::Graph<'_>, paths: &[Vec<djplus::Step>]) -> djplus::Result<djplus::Requirements> {
        djplus::Requirements::from_paths(graph, paths)
    }
    fn len(it: &djplus::Requirements) -> usize {
        djplus::Requirements::len(it)
    }
    fn is_empty(it: &djplus::Requirements) -> bool {
        djplus::Requirements::is_empty(it)
    }
    fn ids(it: &djplus::Requirements) -> impl Iterator<Item = djplus::RequirementId> + Clone + use<> {
        djplus::Requirements::ids(it)
    }
    fn path<'it>(it: &'it djplus::Requirements, requirement: djplus::RequirementId) -> &'it [djplus::Symbol] {
        djplus::Requirements::path(it, requirement)
    }
    fn steps(
        it: &djplus::Requirements,
        graph: &djplus::Graph<'_>,
        requirement: djplus::RequirementId,
    ) -> Vec<djplus::Step> {
        djplus::Requirements::steps(it, graph, requirement)
    }
    fn measure<T: AsRef<[djplus::Step]>>(
        it: &djplus::Requirements,
        graph: &djplus::Graph<'_>,
        tests: &[T],
    ) -> Vec<usize> {
        djplus::Requirements::measure(it, graph, tests)
    }
    fn _traits(it: djplus::Requirements) -> impl Auto + Clone + Debug + Default + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn _alias<T, E>(it: djplus::Result<T, E>) -> std::result::Result<T, E> {
        it
    }
};

const _: () = {
    fn _fields(it: djplus::Settings) -> (bool, bool, usize, usize, usize, usize, Option<usize>, Option<usize>) {
        (it.shorten, it.strict, it.effort, it.max_requirements, it.max_states, it.tries, it.tests, it.max_length)
    }
    fn set(it: &mut djplus::Settings, name: &str, value: &str) -> djplus::Result<()> {
        djplus::Settings::set(it, name, value)
    }
    fn _traits(it: djplus::Settings) -> impl Auto + Clone + Debug + Default + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn Splice() -> djplus::Stage {
        djplus::Stage::Splice
    }
    fn Hypergraph() -> djplus::Stage {
        djplus::Stage::Hypergraph
    }
    fn Flow() -> djplus::Stage {
        djplus::Stage::Flow
    }
    fn _variants(it: djplus::Stage) {
        let (djplus::Stage::Splice { .. } | djplus::Stage::Hypergraph { .. } | djplus::Stage::Flow { .. }) = it;
    }
    fn _traits(it: djplus::Stage) -> impl Auto + Clone + Copy + Debug + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn Vertex(_0: djplus::VertexId) -> djplus::Step {
        djplus::Step::Vertex(_0)
    }
    fn Edge(_0: djplus::EdgeId) -> djplus::Step {
        djplus::Step::Edge(_0)
    }
    fn _variants(it: djplus::Step) {
        let (djplus::Step::Vertex { .. } | djplus::Step::Edge { .. }) = it;
    }
    fn edge(it: djplus::Step) -> Option<djplus::EdgeId> {
        djplus::Step::edge(it)
    }
    fn _traits(
        it: djplus::Step,
    ) -> impl Auto + Clone + Copy + Debug + DeserializeOwned + Display + Eq + Hash + Ord + PartialEq + PartialOrd + Serialize
    {
        it
    }
};

const _: () = {
    fn Node(_0: djplus::NodeId) -> djplus::Symbol {
        djplus::Symbol::Node(_0)
    }
    fn Edge(_0: djplus::EdgeId) -> djplus::Symbol {
        djplus::Symbol::Edge(_0)
    }
    fn _variants(it: djplus::Symbol) {
        let (djplus::Symbol::Node { .. } | djplus::Symbol::Edge { .. }) = it;
    }
    fn _traits(it: djplus::Symbol) -> impl Auto + Clone + Copy + Debug + Eq + Hash + Ord + PartialEq + PartialOrd {
        it
    }
};

const _: () = {
    fn _fields(it: djplus::Tally) -> (String, Option<djplus::ModelId>, usize, usize, usize) {
        (it.name, it.model, it.covered, it.total, it.needed)
    }
    fn _traits(it: djplus::Tally) -> impl Auto + Clone + Debug + Eq + PartialEq + Serialize {
        it
    }
};

const _: () = {
    fn _fields(it: djplus::Test) -> (Vec<djplus::Step>, Option<f64>) {
        (it.steps, it.cost)
    }
    fn edges(it: &djplus::Test) -> usize {
        djplus::Test::edges(it)
    }
    fn _traits(it: djplus::Test) -> impl AsRef<[djplus::Step]> + Auto + Clone + Debug + PartialEq + Serialize {
        it
    }
};

const _: () = {
    fn _literal(model: Option<djplus::ModelId>, name: String) -> djplus::Variable {
        djplus::Variable { model, name }
    }
    fn _traits(
        it: djplus::Variable,
    ) -> impl Auto + Clone + Debug + Eq + Hash + Ord + PartialEq + PartialOrd + Serialize {
        it
    }
};

const _: () = {
    fn Unreachable() -> djplus::Verdict {
        djplus::Verdict::Unreachable
    }
    fn Infeasible(guard: djplus::EdgeId) -> djplus::Verdict {
        djplus::Verdict::Infeasible { guard }
    }
    fn NotFound(guard: djplus::EdgeId) -> djplus::Verdict {
        djplus::Verdict::NotFound { guard }
    }
    fn StayedShut(guard: djplus::EdgeId) -> djplus::Verdict {
        djplus::Verdict::StayedShut { guard }
    }
    fn _traits(it: djplus::Verdict) -> impl Auto + Clone + Copy + Debug + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn _literal(
        model: djplus::ModelId,
        id: String,
        name: String,
        shared_state: Option<String>,
        actions: Vec<String>,
        requirements: Vec<String>,
        cost: Option<f64>,
        blocked: bool,
        position: Option<(f64, f64)>,
    ) -> djplus::Vertex {
        djplus::Vertex { model, id, name, shared_state, actions, requirements, cost, blocked, position }
    }
    fn _traits(it: djplus::Vertex) -> impl Auto + Clone + Debug + Default + DeserializeOwned + PartialEq {
        it
    }
};

const _: () = {
    fn _literal(_0: u32) -> djplus::VertexId {
        djplus::VertexId(_0)
    }
    fn new(index: usize) -> djplus::VertexId {
        djplus::VertexId::new(index)
    }
    fn index(it: djplus::VertexId) -> usize {
        djplus::VertexId::index(it)
    }
    fn _traits(
        it: djplus::VertexId,
    ) -> impl Auto + Clone + Copy + Debug + Default + DeserializeOwned + Eq + Hash + Ord + PartialEq + PartialOrd + Serialize
    {
        it
    }
};

const _: () = {
    fn plan(request: &djplus::Request<'_>, control: &djplus::Control) -> djplus::Result<djplus::Plan> {
        djplus::plan(request, control)
    }
};

const _: () = {
    fn _literal(
        properties: Option<Box<serde_json::value::RawValue>>,
        weight: Option<f64>,
        generator: Option<String>,
        predefined_path: Vec<String>,
    ) -> djplus::read::Details {
        djplus::read::Details { properties, weight, generator, predefined_path }
    }
    fn _traits(it: djplus::read::Details) -> impl Auto + Clone + Debug + Default {
        it
    }
};

const _: () = {
    fn _traits(
        it: djplus::read::Encoding,
    ) -> impl Auto + Clone + Copy + Debug + Eq + PartialEq + std::str::FromStr<Err = String> {
        it
    }
};

const _: () = {
    fn _literal(file: String, position: Option<(usize, usize)>, cause: String) -> djplus::read::Error {
        djplus::read::Error { file, position, cause }
    }
    fn _traits(it: djplus::read::Error) -> impl Auto + Clone + Debug + Display + Eq + PartialEq + std::error::Error {
        it
    }
};

const _: () = {
    const _: u64 = djplus::read::MAX_BYTES;
};

const _: () = {
    const _: usize = djplus::read::MAX_DEPTH;
};

const _: () = {
    fn _fields(
        it: djplus::read::Models,
    ) -> (
        djplus::Machine,
        Vec<djplus::read::Details>,
        Vec<djplus::read::Details>,
        Vec<djplus::read::Details>,
        Vec<djplus::Step>,
    ) {
        (it.machine, it.model_details, it.vertex_details, it.edge_details, it.starts)
    }
    fn add(
        it: &mut djplus::read::Models,
        source: &djplus::read::Source,
    ) -> std::result::Result<(), djplus::read::Error> {
        djplus::read::Models::add(it, source)
    }
    fn warnings(it: &djplus::read::Models) -> Vec<String> {
        djplus::read::Models::warnings(it)
    }
    fn _traits(it: djplus::read::Models) -> impl Auto + Clone + Debug + Default {
        it
    }
};

const _: () = {
    fn open(
        path: &std::path::Path,
        fallback: Option<djplus::read::Encoding>,
    ) -> std::result::Result<djplus::read::Source, djplus::read::Error> {
        djplus::read::Source::open(path, fallback)
    }
    fn read(
        name: &str,
        stream: impl std::io::Read,
        fallback: Option<djplus::read::Encoding>,
    ) -> std::result::Result<djplus::read::Source, djplus::read::Error> {
        djplus::read::Source::read(name, stream, fallback)
    }
    fn decode(
        name: &str,
        bytes: Vec<u8>,
        fallback: Option<djplus::read::Encoding>,
    ) -> std::result::Result<djplus::read::Source, djplus::read::Error> {
        djplus::read::Source::decode(name, bytes, fallback)
    }
    fn name(it: &djplus::read::Source) -> &str {
        djplus::read::Source::name(it)
    }
    fn text(it: &djplus::read::Source) -> &str {
        djplus::read::Source::text(it)
    }
    fn guess(it: &djplus::read::Source) -> Option<&djplus::read::Error> {
        djplus::read::Source::guess(it)
    }
    fn _traits(it: djplus::read::Source) -> impl Auto + Clone + Debug {
        it
    }
};

const _: () = {
    fn _literal(tests: Vec<Vec<djplus::Step>>, warnings: Vec<djplus::read::Error>) -> djplus::read::Walk {
        djplus::read::Walk { tests, warnings }
    }
    fn _traits(it: djplus::read::Walk) -> impl Auto + Clone + Debug + Default + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn bytes(name: &str, bytes: &[u8]) -> std::result::Result<djplus::Machine, djplus::read::Error> {
        djplus::read::bytes(name, bytes)
    }
};

const _: () = {
    fn files(
        paths: impl IntoIterator<Item = impl AsRef<std::path::Path>>,
    ) -> std::result::Result<djplus::Machine, djplus::read::Error> {
        djplus::read::files(paths)
    }
};

const _: () = {
    fn paths(
        source: &djplus::read::Source,
        graph: &djplus::Graph<'_>,
    ) -> std::result::Result<Vec<Vec<djplus::Step>>, djplus::read::Error> {
        djplus::read::paths(source, graph)
    }
};

const _: () = {
    fn walk(
        source: &djplus::read::Source,
        graph: &djplus::Graph<'_>,
        starts: &[djplus::Step],
    ) -> std::result::Result<djplus::read::Walk, djplus::read::Error> {
        djplus::read::walk(source, graph, starts)
    }
};

const _: () = {
    fn new<'a>(
        models: &'a djplus::read::Models,
        graph: &'a djplus::Graph<'a>,
    ) -> djplus::Result<djplus::report::Unified<'a>> {
        djplus::report::Unified::new(models, graph)
    }
    fn write<'a>(
        it: &djplus::report::Unified<'a>,
        out: &mut dyn std::io::Write,
    ) -> std::io::Result<Vec<djplus::VertexId>> {
        djplus::report::Unified::write(it, out)
    }
    fn write_test<'a>(
        it: &djplus::report::Unified<'a>,
        out: &mut dyn std::io::Write,
        test: &[djplus::Step],
    ) -> std::io::Result<()> {
        djplus::report::Unified::write_test(it, out, test)
    }
    fn _traits<'a>(it: djplus::report::Unified<'a>) -> impl Auto {
        it
    }
};

const _: () = {
    fn _literal(name: String, tests: Vec<Vec<djplus::Step>>) -> djplus::report::Walked {
        djplus::report::Walked { name, tests }
    }
    fn _traits(it: djplus::report::Walked) -> impl Auto + Clone + Debug + Eq + PartialEq {
        it
    }
};

const _: () = {
    fn diagram(
        out: &mut dyn std::io::Write,
        graph: &djplus::Graph<'_>,
        requirements: &djplus::Requirements,
        diagram: &djplus::Diagram,
    ) -> std::io::Result<()> {
        djplus::report::dot::diagram(out, graph, requirements, diagram)
    }
};

const _: () = {
    fn line(out: &mut dyn std::io::Write, graph: &djplus::Graph<'_>) -> std::io::Result<()> {
        djplus::report::dot::line(out, graph)
    }
};

const _: () = {
    fn model(out: &mut dyn std::io::Write, graph: &djplus::Graph<'_>) -> std::io::Result<()> {
        djplus::report::dot::model(out, graph)
    }
};

const _: () = {
    fn simple(out: &mut dyn std::io::Write, graph: &djplus::Graph<'_>) -> std::io::Result<()> {
        djplus::report::dot::simple(out, graph)
    }
};

const _: () = {
    fn html(
        request: &djplus::Request<'_>,
        walks: &[djplus::report::Walked],
        control: &djplus::Control,
    ) -> djplus::Result<String> {
        djplus::report::html(request, walks, control)
    }
};

const _: () = {
    fn new<'a>(machine: &'a djplus::Machine, step: djplus::Step) -> djplus::report::json::Element<'a> {
        djplus::report::json::Element::new(machine, step)
    }
    fn _traits<'a>(it: djplus::report::json::Element<'a>) -> impl Auto + Serialize {
        it
    }
};

const _: () = {
    fn _literal<'a, T>(_0: &'a djplus::Machine, _1: T) -> djplus::report::json::Elements<'a, T> {
        djplus::report::json::Elements(_0, _1)
    }
};

const _: () = {
    fn plan<'a>(
        out: &mut dyn std::io::Write,
        machine: &'a djplus::Machine,
        plan: &'a djplus::Plan,
    ) -> std::io::Result<()> {
        djplus::report::json::plan(out, machine, plan)
    }
};

const _: () = {
    fn requirements(
        out: &mut dyn std::io::Write,
        graph: &djplus::Graph<'_>,
        requirements: &djplus::Requirements,
    ) -> std::io::Result<()> {
        djplus::report::json::requirements(out, graph, requirements)
    }
};

const _: () = {
    fn write(
        out: &mut dyn std::io::Write,
        format: &str,
        depth: usize,
        contents: impl Serialize,
    ) -> std::io::Result<()> {
        djplus::report::json::write(out, format, depth, contents)
    }
};

const _: () = {
    fn label(machine: &djplus::Machine, step: djplus::Step) -> String {
        djplus::report::label(machine, step)
    }
};

const _: () = {
    fn path_name(machine: &djplus::Machine, steps: &[djplus::Step]) -> String {
        djplus::report::path_name(machine, steps)
    }
};

const _: () = {
    fn graphwalker(machine: &djplus::Machine) -> djplus::report::steps::Steps {
        djplus::report::steps::Steps::graphwalker(machine)
    }
    fn altwalker(machine: &djplus::Machine) -> djplus::report::steps::Steps {
        djplus::report::steps::Steps::altwalker(machine)
    }
    fn write<T: AsRef<[djplus::Step]>>(
        it: &djplus::report::steps::Steps,
        out: &mut dyn std::io::Write,
        tests: &[T],
        first: usize,
    ) -> std::io::Result<()> {
        djplus::report::steps::Steps::write(it, out, tests, first)
    }
    fn _traits(it: djplus::report::steps::Steps) -> impl Auto {
        it
    }
};
