//! yEd's GraphML, with the meaning that GraphWalker gives it.

use std::collections::{BTreeMap, VecDeque};
use std::path::Path;

use roxmltree::{Document, Node};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::label::{Label, Owner};
use super::models::{Builder, Details, number, switch};
use super::{Error, MAX_BYTES, MAX_DEPTH, Models, Source};
use crate::model::{Edge, Model, Vertex};

/// The only one that GraphWalker reads. Old versions of yEd wrote another.
const NAMESPACE: &str = "http://graphml.graphdrawing.org/xmlns";
const VERTEX_SHAPES: [&str; 6] =
    ["GenericNode", "ShapeNode", "GenericGroupNode", "GroupNode", "ImageNode", "TableNode"];
const EDGE_SHAPES: [&str; 6] = ["PolyLineEdge", "GenericEdge", "ArcEdge", "QuadCurveEdge", "SplineEdge", "BezierEdge"];
/// The parser compares each attribute of a tag with all the others.
const MAX_ATTRIBUTES: usize = 1000;

pub(super) fn read(source: &Source, models: &mut Models) -> Result<(), Error> {
    let base = body(source.text());
    check_limits(source, base)?;
    let document = Document::parse(&source.text()[base..]).map_err(|error| xml_error(source, base, &error))?;
    let root = document.root_element();
    let (nodes, edges) = (Keys::new(source, base, root, "node"), Keys::new(source, base, root, "edge"));
    nodes.check_defaults(root, "node")?;
    edges.check_defaults(root, "edge")?;
    let mut drawn = Vec::new();
    let mut waiting: VecDeque<Node> = children(root, "graph").flat_map(|graph| children(graph, "node")).collect();
    while let Some(node) = waiting.pop_front() {
        match children(node, "graph").next() {
            Some(_) => waiting.extend(children(node, "graph").flat_map(|group| children(group, "node"))),
            None => drawn.extend(nodes.element(node, Owner::Vertex)?),
        }
    }
    if !root.has_tag_name("graphml") || drawn.is_empty() {
        return Err(source.fault("holds no vertex drawn in yEd: save the model from yEd, as GraphML"));
    }

    let name = Path::new(source.name()).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let actions = drawn.iter().filter_map(|vertex| vertex.label.action.clone()).collect();
    let mut builder = Builder::new(source, models, Model { name, actions, ..Model::default() }, Details::default());
    if root.tag_name().namespace() != Some(NAMESPACE) {
        let cause = format!("GraphWalker refuses this file, for its namespace: write xmlns={NAMESPACE:?} here");
        builder.warn(base + root.range().start, cause);
    }
    let start = drawn.iter().rfind(|vertex| vertex.label.is_start).map(|vertex| vertex.id);
    // A vertex labelled Start is no part of the model, unless an edge other than a start edge needs it.
    let ends = |edge: Node<'_, '_>| {
        let from = edge.attribute("source").filter(|&from| Some(from) != start);
        [from, edge.attribute("target")].into_iter().flatten().map(str::to_owned).collect::<Vec<_>>()
    };
    let needed: FxHashSet<String> =
        root.descendants().filter(|node| node.has_tag_name("edge")).flat_map(ends).collect();
    for vertex in drawn.into_iter().filter(|vertex| !vertex.label.is_start || needed.contains(vertex.id)) {
        vertex.add_vertex(&mut builder)?;
    }

    let mut start_edge = None;
    for node in root.descendants().filter(|node| node.has_tag_name("edge")) {
        let [from, to] = ["source", "target"].map(|end| node.attribute(end).unwrap_or_default());
        let is_start = Some(from) == start;
        let mut ignore = |why: &str| {
            let id = node.attribute("id").unwrap_or_default();
            builder.warn(base + node.range().start, format!("the edge {id:?} is left out, as in GraphWalker: {why}"));
        };
        match edges.element(node, Owner::Edge)? {
            _ if node.ancestors().nth(2) != Some(root) => ignore("it is stored inside a group"),
            None => ignore("it was not drawn in yEd"),
            Some(edge) if builder.has_vertex(to) && (is_start || builder.has_vertex(from)) => {
                if is_start && start_edge.replace((edge.id, edge.place)).is_some() {
                    builder.warn(edge.place, "several edges leave Start: only the last one is used".into());
                }
                edge.add_edge([if is_start { "" } else { from }, to], &mut builder)?;
            }
            Some(edge) => {
                let cause = format!("the edge {:?} is left out, as in GraphWalker: an end is no vertex", edge.id);
                builder.warn(edge.place, cause);
            }
        }
    }
    if let Some((id, place)) = start_edge {
        builder.start(id, place);
    }
    Ok(())
}

/// A node or an edge that yEd has drawn.
struct Element<'a> {
    id: &'a str,
    place: usize,
    label: Label,
    position: Option<(f64, f64)>,
    cost: Option<f64>,
    details: Details,
}

impl Element<'_> {
    fn add_vertex(self, builder: &mut Builder) -> Result<(), Error> {
        self.check_requirements(builder);
        let Self { id, place, label, position, cost, details } = self;
        let Label { name, shared_state, requirements, blocked, .. } = label;
        let id = id.to_owned();
        let vertex = Vertex { id, name, shared_state, requirements, cost, blocked, position, ..Vertex::default() };
        builder.vertex(vertex, details, place)
    }

    fn add_edge(self, ends: [&str; 2], builder: &mut Builder) -> Result<(), Error> {
        self.check_requirements(builder);
        let Self { id, place, label, cost, details, .. } = self;
        let edge = Edge {
            id: id.to_owned(),
            name: label.name,
            guard: label.guard.filter(|guard| !guard.trim().is_empty()),
            actions: label.action.into_iter().collect(),
            requirements: label.requirements,
            dependency: label.dependency.unwrap_or_default(),
            cost,
            blocked: label.blocked,
            ..Edge::default()
        };
        builder.edge(edge, ends, Details { weight: label.weight, ..details }, place)
    }

    fn check_requirements(&self, builder: &mut Builder) {
        if let Some(key) = self.label.requirements.iter().find(|key| key.contains('\n')) {
            builder.warn(self.place, format!("GraphWalker reads {key:?} as one requirement: put REQTAG last"));
        }
    }
}

/// The custom properties that the file declares for nodes, or for edges.
struct Keys<'a> {
    source: &'a Source,
    base: usize,
    names: FxHashMap<&'a str, &'a str>,
    defaults: BTreeMap<&'a str, String>,
}

impl<'a> Keys<'a> {
    fn new(source: &'a Source, base: usize, root: Node<'a, '_>, kind: &str) -> Self {
        let mut keys = Self { source, base, names: FxHashMap::default(), defaults: BTreeMap::new() };
        for key in children(root, "key").filter(|key| key.attribute("for") == Some(kind)) {
            if let (Some(id), Some(name), None) =
                (key.attribute("id"), key.attribute("attr.name"), key.attribute("yfiles.type"))
            {
                keys.names.insert(id, name);
                keys.defaults.extend(children(key, "default").map(|default| (name, text(default).trim().to_owned())));
            }
        }
        keys
    }

    /// Each element gets a copy of the defaults, so a small file could stand for a huge model.
    fn check_defaults(&self, root: Node, kind: &str) -> Result<(), Error> {
        let each: usize = self.defaults.iter().map(|(name, value)| name.len() + value.len()).sum();
        let elements = root.descendants().filter(|node| node.has_tag_name(kind)).count();
        if each.saturating_mul(elements) as u64 <= MAX_BYTES {
            return Ok(());
        }
        let limit = MAX_BYTES >> 20;
        Err(self.source.fault(format!("the defaults of every {kind} add up to more than {limit} MiB: shorten them")))
    }

    fn element(&self, node: Node<'a, '_>, owner: Owner) -> Result<Option<Element<'a>>, Error> {
        let (shapes, label_tag) =
            if owner == Owner::Vertex { (VERTEX_SHAPES, "NodeLabel") } else { (EDGE_SHAPES, "EdgeLabel") };
        let mut parts = children(node, "data").flat_map(|data| data.children());
        let Some(shape) = parts.find(|part| shapes.contains(&part.tag_name().name())) else { return Ok(None) };
        let place = self.base + children(shape, label_tag).next().unwrap_or(node).range().start;
        let fault = |cause| self.source.error(place, cause);
        let written: String = children(shape, label_tag).map(text).collect();
        let unreadable = |cause| fault(format!("the label {:?} cannot be read: {cause}", written.trim()));
        let mut label = Label::parse(&written, owner).map_err(unreadable)?;

        let mut values = self.defaults.clone();
        for data in children(node, "data") {
            let name = data.attribute("key").and_then(|key| self.names.get(key));
            values.extend(name.map(|&name| (name, text(data).trim().to_owned())));
        }
        let value = |name| values.get(name).map_or("", String::as_str);
        let cost = number("cost", value("cost")).map_err(fault)?;
        label.blocked |= switch("blocked", value("blocked")).map_err(fault)?;
        let coordinate = |axis| number(axis, children(shape, "Geometry").next()?.attribute(axis)?).ok()?;
        let properties: BTreeMap<_, _> = values.into_iter().map(|(name, value)| (name, Value::from(value))).collect();
        let properties = serde_json::value::to_raw_value(&properties).ok();
        Ok(Some(Element {
            id: node.attribute("id").unwrap_or_default(),
            place,
            label,
            position: coordinate("x").zip(coordinate("y")),
            cost,
            details: Details { properties, ..Details::default() },
        }))
    }
}

fn children<'a, 'x>(parent: Node<'a, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    parent.children().filter(move |child| child.has_tag_name(tag))
}

fn text(node: Node) -> String {
    node.descendants().filter(Node::is_text).filter_map(|part| part.text()).collect()
}

/// Where the text goes on after the XML declaration, which users put comments in front of.
fn body(text: &str) -> usize {
    let prolog = &text[..text.find("<graphml").unwrap_or(0)];
    let declaration = prolog.find("<?xml ").and_then(|from| Some(from + prolog[from..].find("?>")? + 2));
    declaration.unwrap_or(0)
}

/// The parser recurses, so the depth is measured first.
fn check_limits(source: &Source, mut at: usize) -> Result<(), Error> {
    let text = source.text();
    let mut depth = 0usize;
    while let Some(skipped) = text[at..].find('<') {
        let (from, tag) = (at + skipped, &text[at + skipped..]);
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("</", ">")];
        if let Some((open, close)) = skipped.into_iter().find(|(open, _)| tag.starts_with(open)) {
            depth = depth.saturating_sub(usize::from(open == "</"));
            at = tag[open.len()..].find(close).map_or(text.len(), |length| from + open.len() + length);
            continue;
        }
        if tag.starts_with("<!") {
            return Err(source.error(from, "a document type declaration is not read: remove it"));
        }
        let (mut quote, mut attributes) = (None, 0);
        let end = tag.bytes().position(|byte| {
            match (quote, byte) {
                (None, b'"' | b'\'') => (quote, attributes) = (Some(byte), attributes + 1),
                (Some(open), _) if open == byte => quote = None,
                _ => {}
            }
            quote.is_none() && byte == b'>'
        });
        at = end.map_or(text.len(), |length| from + length);
        depth += usize::from(!text[..at].ends_with('/'));
        if depth > MAX_DEPTH {
            return Err(source.error(from, format!("elements nest deeper than the limit of {MAX_DEPTH}")));
        }
        if attributes > MAX_ATTRIBUTES {
            return Err(source.error(from, format!("this tag has more attributes than the limit of {MAX_ATTRIBUTES}")));
        }
    }
    Ok(())
}

fn xml_error(source: &Source, base: usize, error: &roxmltree::Error) -> Error {
    use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
    if matches!(error, NoRootNode | UnclosedRootNode | UnexpectedEndOfStream) {
        return source.error(usize::MAX, "the XML ends too soon: restore the rest of the file");
    }
    let (position, rest) = (error.pos(), &source.text()[base..]);
    let lines: usize = rest.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let columns: usize = rest[lines..].chars().take(position.col as usize - 1).map(char::len_utf8).sum();
    let cause = error.to_string().replace(&format!(" at {position}"), "");
    source.error(
        base + lines + columns,
        format!("this is not well-formed XML: {}", cause.escape_debug()).replace("\\'", "'"),
    )
}
