// Statements (GLSL 3.30 §6.2 to §6.4). The three kinds of loop become one.
#include <utility>

#include "render-core/glsl/parse/parser.h"

namespace telegl::glsl {

const Statement& Parser::parse_statement() {
  return peek().is("{") ? parse_scoped_statement() : parse_statement_in_this_scope();
}

const Statement& Parser::parse_scoped_statement() {
  const Scopes::Inner scope(scopes_);
  return parse_statement_in_this_scope();
}

const Statement& Parser::parse_statement_in_this_scope() {
  const Nested nested(depth_, peek().at);
  if (peek().is("{")) return parse_block();
  if (accept("if")) return parse_selection();
  if (accept("switch")) return parse_switch();
  if (sees_keyword("case") || sees_keyword("default"))
    fail(peek().at, "'{}' is not directly within a switch", peek().text);
  if (accept("while")) return parse_while();
  if (accept("do")) return parse_do();
  if (accept("for")) return parse_for();
  for (const std::string_view jump : {"break", "continue", "return", "discard"})
    if (sees_keyword(jump)) return parse_jump();
  if (accept(";")) return block_of({});
  if (sees_declaration()) {
    Statements statements;
    parse_declaration(statements);
    return statements.size() == 1 ? *statements[0] : block_of(std::move(statements));
  }
  const Expression& expression = parse_expression();
  expect(";");
  return build_.add(Statement{Statement::Kind::expression, {&expression}});
}

const Statement& Parser::parse_block() {
  expect("{");
  Statements statements;
  while (!accept("}")) {
    if (peek().kind == TokenKind::end) fail_expecting("'}'");
    statements.push_back(&parse_statement());
  }
  return block_of(std::move(statements));
}

// A chain of "else if" is one statement, so that its length does not count as nesting.
const Statement& Parser::parse_selection() {
  Statement selection{Statement::Kind::selection};
  do {
    expect("(");
    selection.expressions.push_back(
        &expect_type(build_, parse_expression(), Type::of(Scalar::boolean), "the condition"));
    expect(")");
    selection.children.push_back(&parse_scoped_statement());
    if (!accept("else")) return build_.add(std::move(selection));
  } while (accept("if"));
  selection.children.push_back(&parse_scoped_statement());
  return build_.add(std::move(selection));
}

const Statement& Parser::parse_switch() {
  expect("(");
  const Expression& selector = expect_integer(parse_expression(), "what a switch tests");
  expect(")"), expect("{");
  const Scopes::Inner scope(scopes_);
  const auto outer = std::exchange(break_kind_, Statement::Kind::break_switch);
  const auto sees_label = [&] { return sees_keyword("case") || sees_keyword("default"); };
  Statement cases{Statement::Kind::switch_cases, {&selector}};
  for (std::set<std::optional<double>> labels; !accept("}");) {
    if (!sees_label()) fail_expecting("'case' or 'default'");
    Statement group{Statement::Kind::block};
    while (sees_label()) parse_label(group, *selector.type, labels);
    if (peek().is("}")) fail_expecting("a statement after the last label");
    while (!sees_label() && !peek().is("}")) group.children.push_back(&parse_statement());
    cases.children.push_back(&build_.add(std::move(group)));
  }
  break_kind_ = outer;
  return build_.add(std::move(cases));
}

// Among `labels`, the default has no value.
void Parser::parse_label(Statement& group, const Type& type, std::set<std::optional<double>>& labels) {
  const Token& word = take();
  std::optional<double> value;
  if (word.is("case")) {
    const Expression& label = expect_type(build_, parse_expression(), type, "a label");
    if (!label.is_constant()) fail(label.at, "a label must be a constant expression");
    group.expressions.push_back(&label), value = label.value[0];
  }
  group.is_default |= !value;
  if (!labels.insert(value).second) fail(word.at, "the switch already has this label");
  expect(":");
}

const Statement& Parser::parse_while() {
  const Scopes::Inner scope(scopes_);
  expect("(");
  const Statement& test = parse_loop_test(true);
  expect(")");
  const Statement& body = parse_loop_body(false);
  return build_.add(
      Statement{.kind = Statement::Kind::loop, .children = {&block_of({&test, &body}), &block_of({})}});
}

const Statement& Parser::parse_do() {
  const Statement& body = parse_loop_body(true);
  expect("while"), expect("(");
  const Statement& test = parse_loop_test(false);
  expect(")"), expect(";");
  return build_.add(Statement{.kind = Statement::Kind::loop, .children = {&body, &test}});
}

const Statement& Parser::parse_for() {
  const Scopes::Inner scope(scopes_);
  const auto expression_until = [&](std::string_view end) -> const Statement& {
    const Statement& statement =
        peek().is(end) ? block_of({})
                       : build_.add(Statement{Statement::Kind::expression, {&parse_expression()}});
    expect(end);
    return statement;
  };
  Statements statements;
  expect("(");
  sees_declaration() ? parse_declaration(statements) : statements.push_back(&expression_until(";"));
  const Statement& test = peek().is(";") ? block_of({}) : parse_loop_test(true);
  expect(";");
  const Statement& step = expression_until(")");
  const Statement& body = parse_loop_body(false);
  statements.push_back(
      &build_.add(Statement{.kind = Statement::Kind::loop, .children = {&block_of({&test, &body}), &step}}));
  return block_of(std::move(statements));
}

const Statement& Parser::parse_loop_body(bool has_own_scope) {
  ++loops_;
  const auto outer = std::exchange(break_kind_, Statement::Kind::break_loop);
  const Statement& body = has_own_scope ? parse_scoped_statement() : parse_statement_in_this_scope();
  break_kind_ = outer;
  --loops_;
  return body;
}

// As "if (!condition) break;", after the declaration if the condition is one.
const Statement& Parser::parse_loop_test(bool may_declare) {
  Statements statements;
  const Expression* condition = nullptr;
  if (may_declare && sees_declaration()) {
    Specifier specifier{parse_qualifiers()};
    parse_type(specifier);
    const Token& name = expect_identifier();
    if (!peek().is("=")) fail_expecting("'='");
    condition = &build_.use(parse_declarator(specifier, name, statements), name.at);
  } else {
    condition = &parse_expression();
  }
  const Expression& ends =
      logical_not(build_, expect_type(build_, *condition, Type::of(Scalar::boolean), "the condition"));
  statements.push_back(&build_.add(
      Statement{Statement::Kind::selection, {&ends}, {&build_.add(Statement{Statement::Kind::break_loop})}}));
  return block_of(std::move(statements));
}

const Statement& Parser::parse_jump() {
  const Token& word = take();
  Statement jump{Statement::Kind::return_from_function};
  if (word.is("discard")) {
    if (dialect_.stage != Stage::fragment) fail(word.at, "only a fragment shader can discard");
    jump.kind = Statement::Kind::discard;
  } else if (!word.is("return")) {
    if (word.is("break") ? !break_kind_ : loops_ == 0) fail(word.at, "'{}' is not within a loop", word.text);
    jump.kind = word.is("break") ? *break_kind_ : Statement::Kind::continue_loop;
  } else {
    const Function& function = *build_.function;
    if (!peek().is(";")) jump.expressions = {&parse_expression()};
    if (function.result->is_void() && !jump.expressions.empty())
      fail(word.at, "{} cannot return a value", function.signature());
    const Type& given = jump.expressions.empty() ? Type::of(Scalar::none) : *jump.expressions[0]->type;
    if (given != *function.result)
      fail(word.at, "{} must return {}, not {}", function.signature(), *function.result, given);
    has_returned_ = true;
  }
  expect(";");
  return build_.add(std::move(jump));
}

}  // namespace telegl::glsl
