// Declarations of variables, default precisions and invariance (GLSL 1.20 §4.2 to §4.6).
#include "render-core/glsl/check/variables.h"
#include "render-core/glsl/parse/parser.h"

namespace telegl::glsl {

void Parser::parse_declaration(Statements& statements) {
  if (accept("precision")) return parse_default_precision();
  if (sees_keyword("invariant") && peek(1).kind == TokenKind::identifier) return parse_invariant_names();
  const Specifier specifier = parse_specifier();
  if (accept(";")) return;
  if (peek(1).is("(")) return parse_function(specifier, expect_identifier());
  do parse_declarator(specifier, expect_identifier(), statements);
  while (accept(","));
  expect(";");
}

void Parser::parse_default_precision() {
  Specifier specifier{peek().at};
  parse_type(specifier);
  const Type& type = *specifier.type;
  if (specifier.precision == Precision::none) fail(specifier.at, "expected lowp, mediump or highp");
  if (!type.is_scalar() && !type.is_sampler())
    fail(specifier.at, "only float, int and samplers have default precisions, not {}", type);
  scopes_.set_default_precision(type, specifier.precision);
  expect(";");
}

void Parser::parse_invariant_names() {
  if (!scopes_.is_global()) fail(peek().at, "'invariant' is only for the global scope");
  take();
  do {
    const Token& name = expect_identifier();
    const Symbol* symbol = find_value(name.text);
    if (!symbol || !symbol->variable) fail(name.at, "'{}' is not declared", name.text);
    make_invariant(build_, *symbol->variable, name.at);
  } while (accept(","));
  expect(";");
}

// A name comes into scope after its initializer.
Variable& Parser::parse_declarator(const Specifier& specifier, const Token& name, Statements& statements) {
  Variable variable{.name = std::string(name.text),
                    .type = &parse_array_suffix(*specifier.type),
                    .at = name.at,
                    .precision = precision_of(specifier),
                    .is_invariant = specifier.is_invariant,
                    .is_centroid = specifier.is_centroid};
  if (specifier.storage == "in" || specifier.storage == "out") {
    variable.is_read_only = specifier.storage == "in";
    variable.storage = variable.is_read_only ? Storage::input : Storage::output;
  } else {
    apply_storage(build_, specifier.storage, scopes_.is_global(), variable);
  }

  Statement statement{Statement::Kind::declaration};
  if (accept("=")) {
    if (const Expression* first = initialize(build_, variable, parse_assignment()))
      statement.expressions = {first};
  } else if (variable.storage == Storage::constant) {
    fail(name.at, "the constant '{}' needs an initializer", name.text);
  }

  Variable* declared = array_declared_again(name);
  if (declared) {
    redeclare_array(build_, *declared, variable);
    declared->value = variable.value;
    declared->is_invariant |= variable.is_invariant, declared->is_centroid |= variable.is_centroid;
  } else {
    declared = declare(name).variable = &build_.add(std::move(variable));
  }
  statement.variable = declared;
  if (declared->storage == Storage::local || !statement.expressions.empty())
    statements.push_back(&build_.add(std::move(statement)));
  return *declared;
}

Variable* Parser::array_declared_again(const Token& name) {
  const bool is_built_in = name.text.starts_with("gl_") && scopes_.is_global() && !is_library_;
  const Symbol* symbol = is_built_in ? built_ins_.find(name.text) : &scopes_.declare(name.text);
  return symbol && symbol->variable && symbol->variable->type->is_unsized() ? symbol->variable : nullptr;
}

}  // namespace telegl::glsl
