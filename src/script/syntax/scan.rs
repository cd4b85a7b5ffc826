//! One pass over a syntax tree that gathers its [`Facts`].

use oxc_ast::AstKind;
use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{Scoping, SemanticBuilder, SymbolId};
use oxc_span::GetSpan;

use super::facts::{Body, Effects, Facts, Mention, Operand, Usage};
use super::{margin, parse};

/// JavaScript's own methods that change no object. A script's method of such a name is judged by its body.
const READ_ONLY: &str = "abs at ceil charAt charCodeAt concat endsWith entries every filter find findIndex findLast \
    findLastIndex flat flatMap floor forEach from fromEntries get has hasOwn hasOwnProperty includes indexOf isArray \
    isFinite isInteger isNaN join keys lastIndexOf log map max min padEnd padStart parse pow reduce reduceRight repeat \
    round sign slice some split sqrt startsWith stringify substring toFixed toLowerCase toString toUpperCase trim \
    trunc values";

impl Facts {
    /// Code that the parser rejects may do anything.
    pub fn of(source: &str) -> Self {
        let facts = parse(source, |program| {
            let semantic = SemanticBuilder::new().build(program).semantic;
            let (facts, ancestors, bodies) = Default::default();
            let mut scanner = Scanner { source, scoping: semantic.scoping(), facts, ancestors, bodies };
            scanner.visit_program(program);
            scanner.facts
        });
        facts.unwrap_or_else(|| Self { is_dynamic: true, is_random: true, ..Self::default() })
    }
}

struct Scanner<'s, 'a> {
    source: &'s str,
    scoping: &'s Scoping,
    facts: Facts,
    ancestors: Vec<AstKind<'a>>,
    /// The functions and classes around the node in hand, each with its position in the facts.
    bodies: Vec<(Span, usize)>,
}

impl<'a> Visit<'a> for Scanner<'_, 'a> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::IdentifierReference(name) => self.reference(name),
            AstKind::BindingIdentifier(name) => self.binding(name),
            AstKind::Function(function) => {
                // A method's source begins at its key.
                let method = self.parent(0).filter(|parent| parent.as_object_property().is_some_and(|key| key.method));
                self.open(method.unwrap_or(node).span(), margin::of_function(self.source, function));
            }
            AstKind::ArrowFunctionExpression(arrow) => self.open(arrow.span, margin::of_arrow(self.source, arrow)),
            AstKind::Class(class) => self.open(class.span, None),
            AstKind::CallExpression(call) => self.call(&call.callee),
            AstKind::NewExpression(call) => self.call(&call.callee),
            AstKind::TaggedTemplateExpression(call) => self.call(&call.tag),
            AstKind::UnaryExpression(unary) if unary.operator.is_delete() => self.patch(&unary.argument),
            AstKind::StaticMemberExpression(member) => self.member(&member.object, &member.property.name),
            AstKind::ComputedMemberExpression(member) => {
                self.member(&member.object, member.static_property_name().as_deref().unwrap_or_default());
            }
            AstKind::ThisExpression(this) => {
                // Outside a class, `this` is the global object in any function that is called on no other.
                self.facts.is_dynamic |= !self.ancestors.iter().any(|outer| outer.as_class_body().is_some());
                self.capture(self.owner().unwrap_or(this.span));
            }
            AstKind::WithStatement(_) => self.facts.is_dynamic = true,
            _ => {}
        }
        let hides_state = match node {
            AstKind::Class(class) => class.heritage.is_some(),
            AstKind::PropertyDefinition(field) => field.r#static,
            AstKind::PrivateIdentifier(_) | AstKind::StaticBlock(_) | AstKind::Super(_) => true,
            AstKind::Function(_) | AstKind::ArrowFunctionExpression(_) => {
                self.ancestors.iter().any(|outer| outer.as_with_statement().is_some())
            }
            _ => false,
        };
        if hides_state {
            self.capture(Span::new(0, u32::MAX));
        }
        self.ancestors.push(node);
    }

    fn leave_node(&mut self, node: AstKind<'a>) {
        self.ancestors.pop();
        if matches!(node, AstKind::Function(_) | AstKind::ArrowFunctionExpression(_) | AstKind::Class(_)) {
            self.bodies.pop();
        }
    }

    fn visit_simple_assignment_target(&mut self, target: &SimpleAssignmentTarget<'a>) {
        target.as_member_expression().into_iter().for_each(|member| self.patch(member.object()));
        walk::walk_simple_assignment_target(self, target);
    }
}

impl<'a> Scanner<'_, 'a> {
    fn parent(&self, skipped: usize) -> Option<AstKind<'a>> {
        self.ancestors.iter().rev().nth(skipped).copied()
    }

    /// The function or class that gives `this` and `arguments` their meaning.
    fn owner(&self) -> Option<Span> {
        self.ancestors
            .iter()
            .rfind(|outer| matches!(outer, AstKind::Function(_) | AstKind::Class(_)))
            .map(GetSpan::span)
    }

    fn note(&mut self, change: impl Fn(&mut Effects)) {
        change(&mut self.facts.effects);
        if !self.bodies.is_empty() {
            change(&mut self.facts.deferred);
        }
    }

    /// The declaration that the name refers to, unless it is a variable of the model.
    fn local(&self, name: &IdentifierReference) -> Option<SymbolId> {
        let symbol = self.scoping.get_reference(name.reference_id()).symbol_id();
        symbol.filter(|&symbol| self.scoping.symbol_scope_id(symbol) != self.scoping.root_scope_id())
    }

    fn variable(&self, expression: &Expression) -> Option<String> {
        let Expression::Identifier(name) = expression else { return None };
        self.local(name).is_none().then(|| name.name.to_string())
    }

    fn open(&mut self, span: Span, margin: Option<String>) {
        self.bodies.push((span, self.facts.bodies.len()));
        self.facts.bodies.push(Body { source: span.source_text(self.source).to_owned(), is_closure: false, margin });
    }

    /// The code in hand uses what is declared at `origin`. Says whether that makes a closure of a function around it.
    fn capture(&mut self, origin: Span) -> bool {
        let closures = self.bodies.iter().filter(|(span, _)| !span.contains_inclusive(origin));
        closures.map(|&(_, body)| self.facts.bodies[body].is_closure = true).count() > 0
    }

    fn reference(&mut self, name: &IdentifierReference<'a>) {
        let reference = self.scoping.get_reference(name.reference_id());
        if let Some(symbol) = self.local(name) {
            if self.capture(self.scoping.symbol_span(symbol)) && reference.is_write() {
                self.note(|effects| effects.mutates = true);
            }
            return;
        }
        if let Some(owner) = self.owner().filter(|_| name.name == "arguments") {
            self.capture(owner);
            return;
        }
        if name.name == "eval" {
            self.capture(Span::new(0, u32::MAX));
        }
        self.facts.is_dynamic |= matches!(&*name.name, "globalThis" | "eval" | "Function");
        let is_deleted = matches!(self.parent(0), Some(AstKind::UnaryExpression(unary)) if unary.operator.is_delete());
        self.mention(&name.name, name.span, reference.is_write() || is_deleted, reference.is_read());
        let is_looked_into = match self.parent(0) {
            Some(AstKind::CallExpression(call)) => call.callee.span() == name.span,
            Some(AstKind::NewExpression(call)) => call.callee.span() == name.span,
            Some(AstKind::StaticMemberExpression(member)) => member.property.name != "prototype",
            parent => matches!(parent, Some(AstKind::BinaryExpression(_) | AstKind::UnaryExpression(_))),
        };
        self.facts.passed.extend((!is_looked_into).then(|| name.name.to_string()));
    }

    fn binding(&mut self, name: &BindingIdentifier<'a>) {
        // A function that is declared in a block is a variable of the scope around it as well.
        let is_function = matches!(self.parent(0), Some(AstKind::Function(function)) if function.is_declaration());
        if self.scoping.symbol_scope_id(name.symbol_id()) == self.scoping.root_scope_id()
            || (is_function && self.bodies.len() == 1)
        {
            self.facts.declares.insert(name.name.to_string());
            // The declaration lies outside the function that it names.
            let own = if is_function { self.bodies.pop() } else { None };
            self.mention(&name.name, name.span, true, false);
            self.bodies.extend(own);
        }
    }

    fn mention(&mut self, name: &str, span: Span, is_written: bool, is_read: bool) {
        self.note(|effects| {
            effects.names.insert(name.to_owned());
            effects.targets.extend(is_written.then(|| name.to_owned()));
        });
        if is_written {
            self.write(name, span, is_read);
        }
        let is_shorthand = self.ancestors.iter().rev().take(2).any(|outer| match outer {
            AstKind::ObjectProperty(property) => property.shorthand && property.span.start == span.start,
            AstKind::BindingProperty(property) => property.shorthand && property.span.start == span.start,
            AstKind::AssignmentTargetPropertyIdentifier(property) => property.span.start == span.start,
            _ => false,
        });
        let is_needed = is_read && self.ancestors.iter().all(|outer| runs_its_parts(*outer, span));
        let usage = self.usage(name, span).unwrap_or(if is_written { Usage::Written } else { Usage::Read });
        let range = span.start as usize..span.end as usize;
        self.facts.mentions.push(Mention { name: name.to_owned(), range, is_shorthand, is_needed, usage });
    }

    fn write(&mut self, name: &str, span: Span, is_read: bool) {
        let value = match self.parent(0) {
            Some(AstKind::AssignmentExpression(set)) if set.operator.is_assign() || set.operator.is_logical() => {
                Some(&set.right)
            }
            Some(AstKind::AssignmentExpression(_) | AstKind::UpdateExpression(_)) => return,
            Some(AstKind::VariableDeclarator(declarator)) if declarator.id.span() == span => declarator.init.as_ref(),
            _ => None,
        };
        // `n = n + 1` needs an `n` from elsewhere.
        let needs_itself = |value: &Expression| match value {
            Expression::BinaryExpression(sum) => [&sum.left, &sum.right].iter().any(|side| side.is_specific_id(name)),
            _ => false,
        };
        if !is_read && !value.is_some_and(needs_itself) || self.facts.declares.contains(name) {
            self.facts.defines.insert(name.to_owned());
        }
        match (value, self.parent(0)) {
            (Some(value), _) => self.flow(value, name),
            (None, Some(AstKind::Function(_))) => _ = self.facts.functions.insert(name.to_owned()),
            (None, Some(AstKind::ForInStatement(_))) => {}
            (None, Some(AstKind::VariableDeclarator(_)))
                if !matches!(self.parent(2), Some(AstKind::ForOfStatement(_))) => {}
            (None, _) => _ = self.facts.objects.insert(name.to_owned()),
        }
    }

    /// Notes what kind of value a variable gets.
    fn flow(&mut self, value: &Expression, target: &str) {
        use Expression::*;
        if let Some(source) = self.variable(value) {
            return self.facts.copies.push((target.to_owned(), source));
        }
        let is_math = |callee: &Expression| {
            callee
                .as_member_expression()
                .is_some_and(|method| self.variable(method.object()).as_deref() == Some("Math"))
        };
        match value {
            BooleanLiteral(_) | NullLiteral(_) | NumericLiteral(_) | BigIntLiteral(_) | StringLiteral(_) => {}
            TemplateLiteral(_) | BinaryExpression(_) | UnaryExpression(_) | UpdateExpression(_) => {}
            CallExpression(call) if is_math(&call.callee) => {}
            LogicalExpression(pair) => [&pair.left, &pair.right].iter().for_each(|side| self.flow(side, target)),
            ConditionalExpression(choice) => {
                [&choice.consequent, &choice.alternate].iter().for_each(|side| self.flow(side, target));
            }
            FunctionExpression(_) | ArrowFunctionExpression(_) => _ = self.facts.functions.insert(target.to_owned()),
            _ => _ = self.facts.objects.insert(target.to_owned()),
        }
    }

    fn call(&mut self, callee: &Expression) {
        let method = callee.as_member_expression().and_then(MemberExpression::static_property_name);
        if let Some(name) = self.variable(callee) {
            self.note(|effects| _ = effects.callees.insert(name.clone()));
        } else if !method.is_some_and(|method| READ_ONLY.split(' ').any(|known| known == method)) {
            self.note(|effects| effects.mutates = true);
        }
    }

    /// The object has a property assigned or deleted.
    fn patch(&mut self, mut object: &Expression) {
        self.note(|effects| effects.mutates = true);
        while let Some(member) = object.as_member_expression() {
            object = member.object();
        }
        self.facts.patched.extend(self.variable(object));
    }

    fn member(&mut self, object: &Expression, key: &str) {
        self.facts.is_random |= key == "random" || key.contains("ocale");
        // These lead from any value to JavaScript's own objects, and on to `Function`.
        self.facts.is_dynamic |= matches!(key, "constructor" | "__proto__" | "getPrototypeOf");
        // A bound function acts later, as a closure does.
        self.facts.deferred.mutates |= key == "bind";
        let is_scope = matches!(object, Expression::ThisExpression(_)) && self.bodies.is_empty();
        if (is_scope || object.is_specific_id("globalThis")) && !key.is_empty() {
            // Test code may set it, like any other variable.
            self.note(|effects| _ = effects.names.insert(key.to_owned()));
        }
    }

    /// `n = 0`, `n++`, `n -= 2` or `n = n + 1` as a statement, or a comparison with a number or a variable.
    fn usage(&self, name: &str, span: Span) -> Option<Usage> {
        let is_statement = |skipped| matches!(self.parent(skipped), Some(AstKind::ExpressionStatement(_)));
        let step = |set: &AssignmentExpression| {
            let (operator, amount) = match (set.operator.to_binary_operator(), &set.right) {
                (Some(operator), amount) => (operator, amount),
                (None, Expression::BinaryExpression(sum)) if sum.left.is_specific_id(name) => {
                    (sum.operator, &sum.right)
                }
                _ => return None,
            };
            let is_own = set.left.get_identifier_name() == Some(name) && !set.operator.is_logical();
            match operator {
                BinaryOperator::Addition if is_own => number(amount).map(Usage::Step),
                BinaryOperator::Subtraction if is_own => number(amount).map(|amount| Usage::Step(-amount)),
                _ => None,
            }
        };
        match (self.parent(0)?, self.parent(1)) {
            (AstKind::UpdateExpression(update), _) if is_statement(1) => {
                Some(Usage::Step(if update.operator == UpdateOperator::Increment { 1.0 } else { -1.0 }))
            }
            (AstKind::VariableDeclarator(declarator), _) => number(declarator.init.as_ref()?).map(Usage::Set),
            (AstKind::AssignmentExpression(set), _) if is_statement(1) && set.left.span() == span => {
                number(&set.right).filter(|_| set.operator.is_assign()).map(Usage::Set).or_else(|| step(set))
            }
            (AstKind::BinaryExpression(pair), _) if pair.operator.is_compare() || pair.operator.is_equality() => {
                let other = if pair.left.span() == span { &pair.right } else { &pair.left };
                number(other).map(Operand::Number).or(self.variable(other).map(Operand::Variable)).map(Usage::Compared)
            }
            (AstKind::BinaryExpression(_), Some(AstKind::AssignmentExpression(set))) if is_statement(2) => step(set),
            _ => None,
        }
    }
}

fn number(expression: &Expression) -> Option<f64> {
    match expression {
        Expression::NumericLiteral(literal) => Some(literal.value),
        Expression::UnaryExpression(sign) if sign.operator == UnaryOperator::UnaryNegation => {
            number(&sign.argument).map(|value| -value)
        }
        _ => None,
    }
}

/// Whether running the node always evaluates its part at `span` as a value, and passes on what that throws.
fn runs_its_parts(node: AstKind, span: Span) -> bool {
    use AstKind::*;
    match node {
        IfStatement(branch) => branch.test.span().contains_inclusive(span),
        // What is called may be a Java method or class.
        CallExpression(call) => !call.callee.span().contains_inclusive(span),
        UnaryExpression(unary) => !unary.operator.is_typeof() && !unary.operator.is_delete(),
        Program(_) | ExpressionStatement(_) | VariableDeclaration(_) | VariableDeclarator(_) => true,
        AssignmentExpression(_) | UpdateExpression(_) | BinaryExpression(_) | SequenceExpression(_) => true,
        ArrayExpression(_) | ObjectExpression(_) | ObjectProperty(_) | TemplateLiteral(_) => true,
        _ => false,
    }
}
