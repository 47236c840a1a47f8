// Tokens and names.
#include "render-core/glsl/parse/parser.h"

namespace telegl::glsl {

std::vector<const Statement*> Parser::parse_all() {
  Statements statements;
  while (peek().kind != TokenKind::end)
    if (!accept(";")) parse_declaration(statements);
  return statements;
}

const Symbol* Parser::declared(std::string_view name) const {
  return scopes_.find(name, [](const Symbol&) { return true; });
}

const Token& Parser::take() {
  const Token& token = peek();
  ++next_;
  return token;
}

bool Parser::accept(std::string_view spelling) {
  if (peek().kind == TokenKind::identifier || !peek().is(spelling)) return false;
  ++next_;
  return true;
}

void Parser::expect(std::string_view spelling) {
  if (!accept(spelling)) fail_expecting(fmt::format("'{}'", spelling));
}

const Token& Parser::expect_identifier() {
  if (peek().kind != TokenKind::identifier) fail_expecting("a name");
  return take();
}

void Parser::fail_expecting(std::string_view what) const {
  fail(peek().at, "expected {}, not {}", what, quoted(peek()));
}

// A variable or a structure.
const Symbol* Parser::find_value(std::string_view name) {
  const Symbol* symbol =
      dialect_.has(Since{120, 100}) ? declared(name) : scopes_.find(name, [](const Symbol& candidate) {
        return candidate.variable || candidate.type || candidate.block;
      });
  return symbol || !name.starts_with("gl_") ? symbol : built_ins_.find(name);
}

const Type* Parser::type_named(const Token& token) {
  if (token.kind == TokenKind::keyword) return Type::named(token.text);
  const Symbol* symbol = token.kind == TokenKind::identifier ? find_value(token.text) : nullptr;
  return symbol ? symbol->type : nullptr;
}

void Parser::check_new_name(const Token& name) const {
  if (name.text.starts_with("gl_") && !is_library_) fail(name.at, "names that start with 'gl_' are reserved");
}

Symbol& Parser::declare(const Token& name, bool is_function) {
  check_new_name(name);
  Symbol& symbol = scopes_.declare(name.text);
  const bool functions_are_apart = !dialect_.has(Since{120, 100});
  const bool clashes = is_function ? symbol.variable && !functions_are_apart
                                   : symbol.variable || (!symbol.overloads.empty() && !functions_are_apart);
  if (clashes || symbol.type || symbol.block || !symbol.interfaces.empty())
    fail(name.at, "'{}' is already declared in this scope", name.text);
  return symbol;
}

}  // namespace telegl::glsl
