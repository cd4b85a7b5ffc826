//! A guard as a tree of terms.
//!
//! Each term reads few variables, so its answers are soon all remembered. A term that only a run can
//! evaluate does not hide what the others say, and the terms still false tell a search how far it has to go.

use oxc_ast::ast::{BinaryOperator, Expression, LogicalOperator, Statement};
use oxc_span::GetSpan;

use super::{Facts, margin, parse};

/// Deeper parentheses are left to the engine.
const MAX_DEPTH: usize = 32;

#[derive(Clone, Debug)]
pub(in crate::script) enum Guard<T> {
    All(Vec<Guard<T>>),
    Any(Vec<Guard<T>>),
    Not(Box<Guard<T>>),
    Term(T),
}

/// An expression with the code of its [margin](super::margin), or else a whole script.
pub(in crate::script) struct Term {
    pub text: String,
    pub margin: Option<String>,
}

impl<T> Guard<T> {
    /// `add` takes each term. A guard that changes something is one term, as its parts may depend on each other.
    pub fn parse(source: &str, add: &mut impl FnMut(Term) -> T) -> Self {
        let effects = Facts::of(source).effects;
        let guard = parse(source, |program| {
            let mut statements = program.body.iter().filter(|one| !matches!(one, Statement::EmptyStatement(_)));
            let (Some(Statement::ExpressionStatement(only)), None) = (statements.next(), statements.next()) else {
                return None;
            };
            let depth = if effects.mutates || !effects.targets.is_empty() { MAX_DEPTH } else { 0 };
            program.directives.is_empty().then(|| Self::split(source, &only.expression, depth, add))
        });
        guard.flatten().unwrap_or_else(|| Self::Term(add(Term { text: source.to_owned(), margin: None })))
    }

    fn split(source: &str, expression: &Expression, depth: usize, add: &mut impl FnMut(Term) -> T) -> Self {
        let text = |part: &Expression| format!("({})", part.span().source_text(source));
        let margin = || margin::of_expression(source, expression);
        match expression {
            Expression::LogicalExpression(pair) if depth < MAX_DEPTH && pair.operator != LogicalOperator::Coalesce => {
                let (mut parts, mut left) = (vec![&pair.right], &pair.left);
                while let Expression::LogicalExpression(inner) = left
                    && inner.operator == pair.operator
                {
                    parts.push(&inner.right);
                    left = &inner.left;
                }
                parts.push(left);
                let terms = parts.into_iter().rev().map(|part| Self::split(source, part, depth + 1, add)).collect();
                if pair.operator == LogicalOperator::And { Self::All(terms) } else { Self::Any(terms) }
            }
            Expression::UnaryExpression(not) if depth < MAX_DEPTH && not.operator.is_not() => {
                Self::Not(Box::new(Self::split(source, &not.argument, depth + 1, add)))
            }
            // `a != b` and `a == b` are one term, so that a proof can see that they exclude each other.
            Expression::BinaryExpression(pair) if pair.operator.is_equality() => {
                let is_strict =
                    matches!(pair.operator, BinaryOperator::StrictEquality | BinaryOperator::StrictInequality);
                let text =
                    format!("({} {} {})", text(&pair.left), if is_strict { "===" } else { "==" }, text(&pair.right));
                if pair.operator.as_str().starts_with('!') {
                    Self::Not(Box::new(Self::Term(add(Term { text, margin: Some(format!("-({})", margin())) }))))
                } else {
                    Self::Term(add(Term { text, margin: Some(margin()) }))
                }
            }
            _ => Self::Term(add(Term { text: text(expression), margin: Some(margin()) })),
        }
    }
}

impl<T: Copy> Guard<T> {
    pub fn terms(&self) -> Vec<T> {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::terms).collect(),
            Self::Not(part) => part.terms(),
            Self::Term(term) => vec![*term],
        }
    }

    /// The terms whose truth follows if the guard has this truth.
    pub fn implied(&self, truth: bool) -> Vec<(T, bool)> {
        match (self, truth) {
            (Self::All(parts), true) | (Self::Any(parts), false) => {
                parts.iter().flat_map(|part| part.implied(truth)).collect()
            }
            (Self::Not(part), _) => part.implied(!truth),
            (Self::Term(term), _) => vec![(*term, truth)],
            _ => Vec::new(),
        }
    }

    /// How far the guard is from having this truth, given how far each term is from having one.
    pub fn distance(&self, truth: bool, of_term: &mut impl FnMut(T, bool) -> f64) -> f64 {
        match self {
            Self::Term(term) => of_term(*term, truth),
            Self::Not(part) => part.distance(!truth, of_term),
            Self::All(parts) | Self::Any(parts) => {
                let distances = parts.iter().map(|part| part.distance(truth, of_term));
                let needs_all = matches!(self, Self::All(_)) == truth;
                if needs_all { distances.sum() } else { distances.fold(f64::INFINITY, f64::min) }
            }
        }
    }
}
