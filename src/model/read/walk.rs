//! Walks, as GraphWalker, AltWalker and djplus write them, and lists of required paths.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::relaxed::{Field, strict};
use super::resolve::{Link, Mention, Resolver};
use super::{Error, Source};
use crate::model::{Graph, Step};

/// The version of the files that djplus writes: plans, and lists of paths.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// The id of the step that may stand between two tests, and is of no model.
pub(crate) const RESTART_ID: &str = "djplus.restart";

/// A step in any of the formats, or a whole file of ours.
#[derive(Deserialize)]
#[serde(expecting = "a step")]
struct Fields<'a> {
    #[serde(borrow, alias = "modelName")]
    model: Field<'a>,
    #[serde(alias = "currentElementID")]
    id: Field<'a>,
    #[serde(alias = "currentElementName")]
    name: Field<'a>,
    test: Field<'a>,
    version: Field<'a>,
    tests: Field<'a>,
    paths: Field<'a>,
}

#[derive(Deserialize)]
#[serde(expecting = "a test")]
struct TestFields<'a> {
    #[serde(borrow)]
    steps: Vec<&'a RawValue>,
}

/// The tests in a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Walk {
    /// Every edge stands between its own two vertices, unless [`failing_walk`] has read it as the last step.
    pub tests: Vec<Vec<Step>>,
    /// What was odd in the file.
    pub warnings: Vec<Error>,
}

/// Reads the output of `gw offline`, AltWalker's steps, a plan, or names on a line each.
///
/// A test begins where the `test` number changes, and at any of `starts` that cannot follow the step before.
pub fn walk(source: &Source, graph: &Graph, starts: &[Step]) -> Result<Walk, Error> {
    not_empty(source, read_walk(source, graph, starts)?.0)
}

/// Reads the walk of an earlier run. It has no tests if that run had nothing left to cover.
pub fn earlier_walk(source: &Source, graph: &Graph) -> Result<Walk, Error> {
    Ok(read_walk(source, graph, &[])?.0)
}

fn not_empty(source: &Source, walk: Walk) -> Result<Walk, Error> {
    if walk.tests.is_empty() { Err(source.fault("holds no steps: check the command that wrote it")) } else { Ok(walk) }
}

/// Reads a walk that ends at its failing step. If that is an edge, no vertex is added after it.
pub fn failing_walk(source: &Source, graph: &Graph) -> Result<Walk, Error> {
    let (mut walk, ends_on_edge) = read_walk(source, graph, &[])?;
    walk.tests.last_mut().into_iter().for_each(|test| test.truncate(test.len() - usize::from(ends_on_edge)));
    not_empty(source, walk)
}

/// The files that some paths stand for: a file for itself, and a folder for those in it that are not hidden.
pub fn walk_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let listed = std::fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let unread = |error| Error {
            file: path.display().to_string(),
            position: None,
            cause: format!("cannot be read: {error}"),
        };
        let mut inside: Vec<PathBuf> = listed.map_err(unread)?;
        let is_hidden = |file: &PathBuf| file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        inside.retain(|file| file.is_file() && !is_hidden(file));
        inside.sort();
        files.extend(inside);
    }
    Ok(files)
}

/// The walk, and whether the file's last step is an edge.
fn read_walk(source: &Source, graph: &Graph, starts: &[Step]) -> Result<(Walk, bool), Error> {
    let mut rows = Rows { source, rows: Vec::new(), test: None };
    let mut warnings: Vec<Error> = source.guess().cloned().into_iter().collect();
    let lines = rows.read_json()?;
    let lines: Vec<&str> = lines.into_iter().filter(|line| !line.starts_with('#') && !line.starts_with("//")).collect();
    if rows.rows.is_empty() {
        rows.rows.push(lines.iter().map(|&line| bare(line.into(), source.offset(line))).collect());
    } else if let Some(first) = lines.first() {
        let cause = format!("this line is no step, and is passed over ({} such in all)", lines.len());
        warnings.push(source.error(source.offset(first), cause));
    }

    let resolver = Resolver::new(graph, source);
    let starts = [graph.starts(), starts].concat();
    let link = |before, step| match link(graph, before, step) {
        Link::None if starts.contains(&step) => Link::Restarts,
        link => link,
    };
    let mut tests: Vec<Vec<Step>> = Vec::new();
    let mut ends_on_edge = false;
    for row in &rows.rows {
        let steps = resolver.resolve(row, link, "record the walk with ids, as `gw offline -o` does")?;
        ends_on_edge = steps.last().map_or(ends_on_edge, |(step, _)| step.edge().is_some());
        tests.extend(steps.chunk_by(|_, &(_, restarts)| !restarts).map(|test| complete(graph, &starts, test)));
    }
    Ok((Walk { tests, warnings }, ends_on_edge))
}

/// Reads a list of required paths, such as `djplus requirements` writes.
pub fn paths(source: &Source, graph: &Graph) -> Result<Vec<Vec<Step>>, Error> {
    let source = &*strict(source)?;
    let text = source.text().trim();
    let mut listed: Vec<&RawValue> = Vec::new();
    if text.starts_with('[') {
        listed = source.parse(text)?;
    } else if text.starts_with('{') {
        let fields: Fields = source.parse(text)?;
        check_version(source, fields.version)?;
        listed = source.compound(fields.paths)?;
    }
    if listed.is_empty() {
        return Err(source.fault("holds no paths: it must be like {\"version\": 1, \"paths\": [[\"e_A\", \"e_B\"]]}"));
    }
    let resolver = Resolver::new(graph, source);
    let path = |&path: &&RawValue| {
        let steps: Vec<&RawValue> = source.parse(path.get())?;
        let row = steps.into_iter().map(|step| Ok(mention(source, step)?.0)).collect::<Result<Vec<_>, _>>()?;
        let link = |before, step| match (before, step) {
            (Step::Vertex(from), Step::Vertex(to))
                if graph.out(graph.node(from)).iter().any(|&edge| graph.target(edge) == graph.node(to)) =>
            {
                Link::Follows
            }
            _ => link(graph, before, step),
        };
        match resolver.resolve(&row, link, "write it as {\"model\": …, \"id\": …}")? {
            steps if steps.is_empty() => Err(source.error(source.offset(path.get()), "this path is empty: remove it")),
            steps => Ok(steps.into_iter().map(|(step, _)| step).collect()),
        }
    };
    listed.iter().map(path).collect()
}

/// The mentions in a walk, in a row for each test that the file marks.
struct Rows<'a> {
    source: &'a Source,
    rows: Vec<Vec<Mention<'a>>>,
    test: Option<&'a str>,
}

impl<'a> Rows<'a> {
    /// Reads the JSON values that begin a line, and returns the other lines.
    fn read_json(&mut self) -> Result<Vec<&'a str>, Error> {
        let (source, mut others) = (self.source, Vec::new());
        let mut rest = source.text().trim_start();
        while !rest.is_empty() {
            // A log line can begin with a bracket too.
            let is_list = rest.strip_prefix('[').is_some_and(|list| list.trim_start().starts_with(['{', '"', ']']));
            let length = if is_list || rest.starts_with('{') {
                let value = <&RawValue>::deserialize(&mut serde_json::Deserializer::from_str(rest));
                let value = value.map_err(|error| source.json_error(rest, &error))?;
                let values = if is_list { source.parse(value.get())? } else { vec![value] };
                values.into_iter().try_for_each(|value| self.add(value))?;
                value.get().len()
            } else {
                let line = rest.lines().next().unwrap_or(rest);
                others.push(line.trim_end());
                line.len()
            };
            rest = rest[length..].trim_start_matches(|letter: char| letter.is_whitespace() || letter == '\u{FEFF}');
        }
        Ok(others)
    }

    fn add(&mut self, value: &'a RawValue) -> Result<(), Error> {
        let source = self.source;
        let (step, fields) = mention(source, value)?;
        if let Some(plan) = fields.as_ref().filter(|fields| fields.tests.is_some()) {
            check_version(source, plan.version)?;
            for test in source.compound::<Vec<TestFields>>(plan.tests)? {
                self.rows.push(test.steps.iter().map(|step| Ok(mention(source, step)?.0)).collect::<Result<_, _>>()?);
            }
            return Ok(());
        }
        let test = fields.and_then(|fields| fields.test).map(RawValue::get);
        match self.rows.last_mut() {
            _ if step.id == RESTART_ID => self.rows.push(Vec::new()),
            Some(row) if test == self.test => row.push(step),
            _ => self.rows.push(vec![step]),
        }
        self.test = test;
        Ok(())
    }
}

fn mention<'a>(source: &Source, value: &'a RawValue) -> Result<(Mention<'a>, Option<Fields<'a>>), Error> {
    let place = source.offset(value.get());
    if !value.get().starts_with('{') {
        return Ok((bare(source.string(Some(value))?, place), None));
    }
    let fields: Fields = source.parse(value.get())?;
    if fields.id.or(fields.name).or(fields.tests).is_none() {
        return Err(source.error(place, "this is no step: a step has a currentElementName, a name or an id"));
    }
    let (model, id, name) = (source.string(fields.model)?, source.string(fields.id)?, source.string(fields.name)?);
    Ok((Mention { model, id, name, is_bare: false, place }, Some(fields)))
}

fn bare(name: std::borrow::Cow<str>, place: usize) -> Mention {
    Mention { name, is_bare: true, place, ..Mention::default() }
}

fn check_version(source: &Source, field: Field) -> Result<(), Error> {
    let version = source.string(field)?;
    if version.is_empty() || version.parse().is_ok_and(|version| (1.0..=f64::from(FORMAT_VERSION)).contains(&version)) {
        return Ok(());
    }
    let cause = format!("the format version is {version:?}, and this djplus reads up to {FORMAT_VERSION}: upgrade it");
    Err(source.error(source.place(field), cause))
}

/// How a step goes on from the one before it, within a test.
fn link(graph: &Graph, before: Step, step: Step) -> Link {
    let machine = graph.machine();
    let here = machine.arrival(before);
    let from = match step {
        Step::Vertex(vertex) => Some(vertex),
        Step::Edge(edge) => machine[edge].source,
    };
    match (before, step) {
        _ if from.is_none_or(|from| graph.node(from) != graph.node(here)) => Link::None,
        (Step::Vertex(_), Step::Vertex(_)) if before == step => Link::None,
        (Step::Vertex(_), Step::Vertex(_)) => Link::Follows,
        (Step::Edge(_), Step::Edge(_)) => Link::Skips,
        _ if from == Some(here) => Link::Follows,
        _ => Link::Skips,
    }
}

/// Adds the vertices that a file leaves out.
fn complete(graph: &Graph, starts: &[Step], test: &[(Step, bool)]) -> Vec<Step> {
    let machine = graph.machine();
    let mut steps = Vec::with_capacity(test.len());
    for &(step, _) in test {
        let source = step.edge().and_then(|edge| machine[edge].source).map(Step::Vertex);
        let source = source.filter(|_| !steps.is_empty() || !starts.contains(&step));
        for part in [source, step.edge().map(Step::Edge), Some(Step::Vertex(machine.arrival(step)))] {
            steps.extend(part.filter(|part| steps.last() != Some(part)));
        }
    }
    steps
}
