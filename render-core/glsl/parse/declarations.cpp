// Declarations of variables, default precisions and invariance (GLSL 3.30 §4.2 to §4.6).
#include "render-core/glsl/check/interfaces.h"
#include "render-core/glsl/check/variables.h"
#include "render-core/glsl/parse/parser.h"

namespace telegl::glsl {

void Parser::parse_declaration(Statements& statements) {
  if (accept("precision")) return parse_default_precision();
  if (sees_keyword("invariant") && peek(1).kind == TokenKind::identifier) return parse_invariant_names();
  Specifier specifier{parse_qualifiers()};
  if (specifier.layout.is_given() && accept(";")) return apply_default_layout(specifier);
  if (!specifier.storage.empty() && peek().kind == TokenKind::identifier && peek(1).is("{"))
    return parse_interface_block(specifier);
  parse_type(specifier);
  if (peek().is(";") && specifier.type->is_unsized() && dialect_.is_es)
    fail(specifier.at, "{} needs a size", *specifier.type);
  if (accept(";")) return specifier.layout.allow_only({}, "a declaration without a variable");
  if (!accept(",") && peek(1).is("(")) return parse_function(specifier, expect_identifier());
  do parse_declarator(specifier, expect_identifier(), statements);
  while (accept(","));
  expect(";");
}

void Parser::parse_default_precision() {
  Specifier specifier{{peek().at}};
  parse_type(specifier);
  const Type& type = *specifier.type;
  if (specifier.precision == Precision::none) fail(specifier.at, "expected lowp, mediump or highp");
  if ((!type.is_scalar() || type.scalar == Scalar::unsigned_integer) && !type.is_sampler())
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
                    .precision = precision_of(specifier)};
  apply_qualifiers(build_, specifier, scopes_.is_global(), variable);
  if (variable.storage != Storage::input && variable.storage != Storage::output)
    specifier.layout.allow_only({}, "a variable that is not an input or an output");
  else if (name.text.starts_with("gl_"))
    variable.is_invariant = specifier.is_invariant;
  else
    check_interface(build_, specifier, variable);

  Statement statement{Statement::Kind::declaration};
  if (accept("=")) {
    if (const Expression* first = initialize(build_, variable, parse_assignment()))
      statement.expressions = {first};
  } else if (variable.storage == Storage::constant) {
    fail(name.at, "the constant '{}' needs an initializer", name.text);
  }

  if (variable.type->is_unsized() && dialect_.is_es)
    fail(name.at, "'{}' needs a size or an initializer", name.text);

  Variable* declared = declared_again(name);
  if (declared && declared->is_built_in()) {
    redeclare_built_in(build_, *declared, variable, specifier.layout);
  } else if (declared) {
    redeclare_array(build_, *declared, variable);
    declared->value = variable.value;
    declared->is_invariant |= variable.is_invariant, declared->is_centroid |= variable.is_centroid;
  } else {
    declared = declare(name).variable = &build_.add(std::move(variable));
  }
  if (declared->storage == Storage::input && dialect_.stage == Stage::geometry && !declared->is_built_in())
    size_by_vertices(build_, *declared, name.at);
  statement.variable = declared;
  if (declared->storage == Storage::local || !statement.expressions.empty())
    statements.push_back(&build_.add(std::move(statement)));
  return *declared;
}

// A built-in variable, or an array that has no size yet.
Variable* Parser::declared_again(const Token& name) {
  if (name.text.starts_with("gl_") && scopes_.is_global() && !is_library_) {
    const Symbol* built_in = built_ins_.find(name.text);
    return built_in ? built_in->variable : nullptr;
  }
  Variable* const earlier = scopes_.declare(name.text).variable;
  return earlier && earlier->type->is_unsized() && !earlier->block ? earlier : nullptr;
}

}  // namespace telegl::glsl
