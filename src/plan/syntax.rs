//! Stop conditions as text: what `djplus(…)` has between its brackets.
//!
//! ```text
//! or      = and ("or" and)*
//! and     = primary ("and" primary)*
//! primary = "(" or ")" | NAME ["(" [NAME] ")"]
//! ```

use std::str::FromStr;

use super::Condition;
use crate::criteria::Criterion;
use crate::{Error, Result};

const MAX_DEPTH: usize = 100;

/// The conditions that are no criterion's.
const OTHERS: [&str; 8] = [
    "requirement_coverage",
    "dependency_edge_coverage",
    "reached_vertex",
    "reached_edge",
    "reached_shared_state",
    "length",
    "time_duration",
    "never",
];

/// Reads text such as `edge_pair_coverage(80) and reached_vertex(v_Done)`.
///
/// No plan can meet `time_duration` or `never`, so each is an unmet [`Condition::Live`].
impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut parser = Parser { rest: text };
        let condition = parser.any(0)?;
        if parser.peek().is_empty() { Ok(condition) } else { Err(parser.expected("`and` or `or`")) }
    }
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn any(&mut self, depth: usize) -> Result<Condition> {
        if depth > MAX_DEPTH {
            return Err(Error::Request(format!("the condition is nested more than {MAX_DEPTH} deep")));
        }
        let primary = |parser: &mut Self| {
            if !parser.accept(&["("]) {
                return parser.leaf();
            }
            let inner = parser.any(depth + 1)?;
            parser.close().map(|()| inner)
        };
        self.joined(&["or", "||"], Condition::Any, |parser| parser.joined(&["and", "&&"], Condition::All, primary))
    }

    fn joined(
        &mut self,
        operator: &[&str],
        join: fn(Vec<Condition>) -> Condition,
        operand: impl Fn(&mut Self) -> Result<Condition>,
    ) -> Result<Condition> {
        let mut operands = vec![operand(self)?];
        while self.accept(operator) {
            operands.push(operand(self)?);
        }
        Ok(if operands.len() == 1 { operands.remove(0) } else { join(operands) })
    }

    fn leaf(&mut self) -> Result<Condition> {
        let written = self.name("a stop condition")?;
        let criteria = Criterion::NAMED.map(|(name, _)| format!("{}_coverage", name.replace('-', "_")));
        let known = || criteria.iter().map(String::as_str).chain(OTHERS);
        // As in GraphWalker, a name may be in any letter case, with all its underscores or with none.
        let is_meant =
            |name: &&str| [name, &name.replace('_', "")[..]].iter().any(|name| written.eq_ignore_ascii_case(name));
        let name = known().find(is_meant).ok_or_else(|| Error::unknown("stop condition", written, known()))?;
        let mut argument = None;
        if self.accept(&["("]) && !self.accept(&[")"]) {
            argument = Some(self.name("a number or a name")?);
            self.close()?;
        }
        let lacks = |what: &str| Error::Request(format!("{name} needs {what} in brackets"));
        let text = || argument.map(str::to_owned).ok_or_else(|| lacks("a name"));
        let number = || argument.and_then(|digits| digits.parse::<u32>().ok()).ok_or_else(|| lacks("a whole number"));
        Ok(match (criteria.iter().position(|criterion| criterion == name), name) {
            (Some(at), _) => Condition::Coverage { criterion: Criterion::NAMED[at].1, percent: number()?.into() },
            (_, "requirement_coverage") => Condition::Requirements(number()?.into()),
            (_, "dependency_edge_coverage") => Condition::Dependency(number()?.into()),
            (_, "reached_vertex") => Condition::ReachedVertex(text()?),
            (_, "reached_edge") => Condition::ReachedEdge(text()?),
            (_, "reached_shared_state") => Condition::ReachedSharedState(text()?),
            (_, "length") => Condition::Length(number()? as usize),
            (_, "time_duration") => number().map(|seconds| Condition::Live(seconds == 0))?,
            _ => Condition::Live(false),
        })
    }

    /// The next token, which is empty at the end.
    fn peek(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        let word = self.rest.find(|letter: char| letter.is_whitespace() || "()&|".contains(letter));
        let operator = if self.rest.starts_with("&&") || self.rest.starts_with("||") { 2 } else { 1 };
        &self.rest[..word.map_or(self.rest.len(), |length| if length > 0 { length } else { operator })]
    }

    fn accept(&mut self, spellings: &[&str]) -> bool {
        let token = self.peek();
        let is_there = spellings.iter().any(|spelling| token.eq_ignore_ascii_case(spelling));
        self.rest = &self.rest[if is_there { token.len() } else { 0 }..];
        is_there
    }

    fn close(&mut self) -> Result<()> {
        if self.accept(&[")"]) { Ok(()) } else { Err(self.expected("`)`")) }
    }

    fn name(&mut self, what: &str) -> Result<&'a str> {
        let token = self.peek();
        if token.is_empty() || token.starts_with(['(', ')', '&', '|']) {
            return Err(self.expected(what));
        }
        self.rest = &self.rest[token.len()..];
        Ok(token)
    }

    fn expected(&mut self, what: &str) -> Error {
        Error::Request(match self.peek() {
            "" => format!("the condition needs {what} at its end"),
            token => format!("the condition needs {what} where it has {token:?}"),
        })
    }
}
