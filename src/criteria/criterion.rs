//! The coverage criteria, by name.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::collector::Collector;
use super::edge_paths::edge_paths;
use super::prime_paths::{prime_edge_paths, prime_node_paths};
use super::{Requirements, Symbol};
use crate::model::Graph;
use crate::{Control, Error, Result, Settings};

/// A rule that derives test requirements from a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Criterion {
    /// Every vertex. Those that share a state count once.
    Vertex,
    /// Every walk of this many edges, and the shorter walks that lie in none of those.
    EdgePath(usize),
    /// Prime paths over vertices: the paper's prime1.
    PrimePath,
    /// Prime paths over edges: the paper's prime2.
    PrimeEdgePath,
}

impl Criterion {
    /// Every edge.
    pub const EDGE: Self = Self::EdgePath(1);
    /// Every two edges in a row.
    pub const EDGE_PAIR: Self = Self::EdgePath(2);
    /// Every three edges in a row.
    pub const EDGE_TRIPLE: Self = Self::EdgePath(3);

    /// The criteria that have a name of their own.
    pub const NAMED: [(&str, Self); 6] = [
        ("vertex", Self::Vertex),
        ("edge", Self::EDGE),
        ("edge-pair", Self::EDGE_PAIR),
        ("edge-triple", Self::EDGE_TRIPLE),
        ("prime-path", Self::PrimePath),
        ("prime-edge-path", Self::PrimeEdgePath),
    ];

    /// Whether its requirements are sequences of nodes rather than of edges.
    pub fn is_over_nodes(self) -> bool {
        matches!(self, Self::Vertex | Self::PrimePath)
    }

    /// The requirements that a test can reach if every guard is open. None lies inside another.
    pub fn requirements(self, graph: &Graph, settings: &Settings, control: &Control) -> Result<Requirements> {
        control.enter("listing the requirements")?;
        let remedy = match self {
            Self::Vertex | Self::EDGE => "split the model",
            Self::EDGE_PAIR => "cover the edges instead (edge_coverage)",
            _ => "cover the edge pairs instead (edge_pair_coverage)",
        };
        let mut found = Collector::new(self.to_string(), remedy, settings.max_requirements, control);
        match self {
            Self::Vertex => graph.nodes().try_for_each(|node| found.add([Symbol::Node(node)]))?,
            Self::EdgePath(0) => return Err(bad_length("0")),
            Self::EdgePath(length) => edge_paths(graph, length, &mut found)?,
            Self::PrimePath => prime_node_paths(graph, &mut found)?,
            Self::PrimeEdgePath => prime_edge_paths(graph, &mut found)?,
        }
        Ok(found.requirements)
    }
}

fn bad_length(length: &str) -> Error {
    Error::Request(format!("edge-path:N needs a whole number of edges from 1 up, not {length:?}"))
}

impl FromStr for Criterion {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        if let Some(length) = name.strip_prefix("edge-path:") {
            return length.parse().ok().filter(|&n| n > 0).map(Self::EdgePath).ok_or_else(|| bad_length(length));
        }
        let known = Self::NAMED.iter().map(|&(known, _)| known).chain(["edge-path:N"]);
        let named = Self::NAMED.iter().find(|&&(known, _)| known == name);
        named.map(|&(_, criterion)| criterion).ok_or_else(|| Error::unknown("criterion", name, known))
    }
}

impl fmt::Display for Criterion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (Self::NAMED.iter().find(|(_, criterion)| criterion == self), self) {
            (Some((name, _)), _) => f.pad(name),
            (None, Self::EdgePath(length)) => f.pad(&format!("edge-path:{length}")),
            (None, _) => unreachable!("every other criterion is named"),
        }
    }
}

impl Serialize for Criterion {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Criterion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}
