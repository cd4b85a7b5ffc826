//! Reading JavaScript, with the oxc parser. Nothing here runs a script.

mod facts;
mod guard;
mod margin;
mod scan;

use oxc_allocator::Allocator;
use oxc_ast::ast::{Program, Statement};
use oxc_parser::{ParseOptions, Parser};
use oxc_span::{GetSpan, SourceType, Span};

pub(super) use self::facts::{Effects, Facts, Operand, Usage};
pub(super) use self::guard::{Guard, Term};
use crate::{Error, Result};

/// A script that holds this anywhere, even in a string, runs whole in the global scope and without it.
pub(super) const GLOBAL: &str = "global.";

/// Calls `read` on a stack that is deep enough to parse each of the scripts. The parser is recursive and has no
/// limit of its own, but each level of nesting takes at least one space or mark.
pub(super) fn with_room<'s, T: Send>(
    scripts: impl Iterator<Item = &'s str>,
    read: impl FnOnce() -> T + Send,
) -> Result<T> {
    const BYTES_PER_MARK: usize = 4 << 10;
    let marks = scripts.map(|script| script.bytes().filter(|byte| !byte.is_ascii_alphanumeric()).count()).max();
    let bytes = (marks.unwrap_or(0) + 256).saturating_mul(BYTES_PER_MARK);
    std::thread::scope(|scope| match std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, read) {
        Ok(thread) => Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
        Err(_) => Err(Error::TooLarge(format!(
            "reading the longest script needs {} MB of memory: split it into several actions",
            bytes >> 20
        ))),
    })
}

/// Gives the syntax tree to `read`. `None` if the parser finds an error.
fn parse<T>(source: &str, read: impl for<'a> FnOnce(&'a Program<'a>) -> T) -> Option<T> {
    let allocator = Allocator::default();
    let options = ParseOptions { preserve_parens: false, ..ParseOptions::default() };
    let parsed = Parser::new(&allocator, source, SourceType::script()).with_options(options).parse();
    (!parsed.panicked && parsed.diagnostics.is_empty()).then(|| read(&parsed.program))
}

/// The statements of a script, in the order in which they take effect.
///
/// Variables live between runs as properties of the global object, so every declaration becomes a `var` of one name.
pub(super) fn statements(source: &str) -> Vec<String> {
    let text = |span: Span| span.source_text(source);
    let split = |program: &Program| {
        let (functions, others): (Vec<_>, Vec<_>) =
            program.body.iter().partition(|statement| matches!(statement, Statement::FunctionDeclaration(_)));
        let parts = functions.into_iter().chain(others).flat_map(|statement| match statement {
            Statement::EmptyStatement(_) => Vec::new(),
            Statement::VariableDeclaration(list) => {
                list.declarations.iter().map(|one| format!("var {};", text(one.span))).collect()
            }
            Statement::ClassDeclaration(class) => {
                class.id.iter().map(|id| format!("var {} = {};", id.name, text(class.span))).collect()
            }
            other => vec![text(other.span()).to_owned()],
        });
        parts.collect()
    };
    parse(source, split).unwrap_or_else(|| vec![source.to_owned()])
}
