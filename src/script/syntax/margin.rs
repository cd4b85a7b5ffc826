//! Rewrites a condition into code that tells how near it is to changing: the *branch distance* of search-based testing.
//!
//! A *margin* is positive if the condition holds and negative if not, and the further from 0 the more must change.
//! `margin.js` has the functions that the new code calls. A margin only steers a search, so it may be wrong.

use oxc_ast::ast::{
    Argument, ArrowFunctionBody, ArrowFunctionExpression, CallExpression, Expression, FormalParameters, Function,
    FunctionBody, LogicalOperator, Statement,
};
use oxc_span::GetSpan;

/// Deeper conditions count as true or false.
const MAX_DEPTH: usize = 64;

pub(super) fn of_expression(source: &str, condition: &Expression) -> String {
    margin(source, condition, 0)
}

pub(super) fn of_function(source: &str, function: &Function) -> Option<String> {
    of_body(source, &function.params, function.body.as_ref()?)
}

pub(super) fn of_arrow(source: &str, arrow: &ArrowFunctionExpression) -> Option<String> {
    match &arrow.body {
        ArrowFunctionBody::FunctionBody(body) => of_body(source, &arrow.params, body),
        body => Some(format!("{} => {}", parameters(source, &arrow.params), margin(source, body.as_expression()?, 0))),
    }
}

/// Only the last `return` is measured.
fn of_body(source: &str, list: &FormalParameters, body: &FunctionBody) -> Option<String> {
    let Statement::ReturnStatement(last) = body.statements.last()? else { return None };
    let before = &source[body.span.start as usize..last.span.start as usize];
    Some(format!("{} => {before}; return {} }}", parameters(source, list), margin(source, last.argument.as_ref()?, 0)))
}

fn parameters(source: &str, list: &FormalParameters) -> String {
    let text = list.span.source_text(source);
    if text.starts_with('(') { text.to_owned() } else { format!("({text})") }
}

fn margin(source: &str, condition: &Expression, depth: usize) -> String {
    let text = |part: &Expression| format!("({})", part.span().source_text(source));
    let inner = |part| margin(source, part, depth + 1);
    let measured = match condition {
        _ if depth > MAX_DEPTH => None,
        Expression::UnaryExpression(not) if not.operator.is_not() => Some(format!("-({})", inner(&not.argument))),
        Expression::LogicalExpression(pair) if pair.operator != LogicalOperator::Coalesce => {
            let join = if pair.operator == LogicalOperator::And { "and" } else { "or" };
            Some(format!("$margin.{join}({}, () => {})", inner(&pair.left), inner(&pair.right)))
        }
        Expression::ConditionalExpression(choice) => {
            Some(format!("({} ? {} : {})", text(&choice.test), inner(&choice.consequent), inner(&choice.alternate)))
        }
        Expression::BinaryExpression(pair) if pair.operator.is_compare() || pair.operator.is_equality() => {
            Some(format!("$margin['{}']({}, {})", pair.operator.as_str(), text(&pair.left), text(&pair.right)))
        }
        Expression::CallExpression(call) => of_call(source, call),
        _ => None,
    };
    measured.unwrap_or_else(|| format!("({} ? 1 : -1)", text(condition)))
}

fn of_call(source: &str, call: &CallExpression) -> Option<String> {
    let text = |span: oxc_span::Span| span.source_text(source);
    let arguments = call.arguments.iter().map(|argument| text(argument.span())).collect::<Vec<_>>().join(", ");
    if let Expression::Identifier(helper) = &call.callee {
        return Some(format!("$margin.of({})({arguments})", helper.name));
    }
    let method = call.callee.as_member_expression()?;
    let (object, name) = (text(method.object().span()), method.static_property_name()?);
    let argument = match (name, call.arguments.first()?) {
        ("every" | "some", Argument::ArrowFunctionExpression(test)) => of_arrow(source, test)?,
        ("every" | "some", Argument::FunctionExpression(test)) => of_function(source, test)?,
        ("every" | "some", _) => format!("$margin.of({arguments})"),
        ("includes" | "has", _) => arguments,
        _ => return None,
    };
    Some(format!("$margin.{name}(({object}), {argument})"))
}
