// Types and precisions (GLSL 3.30 §4.1, and GLSL ES 3.00 §4.5).
#include <algorithm>

#include "render-core/glsl/parse/parser.h"

namespace telegl::glsl {

// A type begins either a declaration or a constructor. What follows any brackets tells which.
bool Parser::sees_declaration() {
  if (!type_named(peek()))
    return peek().kind == TokenKind::keyword && !peek().is("true") && !peek().is("false");
  size_t ahead = 1;
  for (size_t open = 0; peek(ahead).kind != TokenKind::end && (open > 0 || peek(ahead).is("[")); ++ahead)
    open += peek(ahead).is("[") - peek(ahead).is("]");
  return !peek(ahead).is("(");
}

void Parser::parse_type(Specifier& specifier) {
  specifier.precision = parse_precision();
  specifier.defines_structure = sees_keyword("struct");
  const Type* type = specifier.defines_structure ? &parse_structure() : type_named(peek());
  if (!type) fail_expecting("a type");
  if (!specifier.defines_structure) take();
  if (specifier.precision != Precision::none && !type->is_numeric() && !type->is_sampler())
    fail(specifier.at, "{} cannot have a precision", *type);
  if (peek().is("[")) build_.require({120, 100}, "sizes after a type's name", peek().at);
  specifier.type = &parse_array_suffix(*type);
}

Precision Parser::parse_precision() {
  if (accept("lowp")) return Precision::low;
  if (accept("mediump")) return Precision::medium;
  return accept("highp") ? Precision::high : Precision::none;
}

// Every precision is computed as highp. It matters only to what compiles and links, and only in GLSL ES.
Precision Parser::precision_of(const Specifier& specifier) const {
  const Type& type = specifier.type->without_array();
  if (!dialect_.is_es) return Precision::none;
  if (specifier.precision != Precision::none || is_library_ || !(type.is_numeric() || type.is_sampler()))
    return specifier.precision;
  const Precision precision = scopes_.default_precision(
      type.is_sampler() ? type : Type::of(type.is_integral() ? Scalar::integer : Scalar::floating));
  if (precision == Precision::none)
    fail(specifier.at,
         "{} needs a precision, since no default such as 'precision mediump float;' is in scope", type);
  return precision;
}

// After the opening bracket, and to the closing one. It is 0 if there is none.
size_t Parser::parse_array_size() {
  if (accept("]")) return 0;
  const Nested nested(depth_, peek().at);
  const Expression& size = expect_integer(parse_conditional(), "an array's size");
  if (!size.is_constant()) fail(size.at, "an array's size must be a constant expression");
  if (size.value[0] <= 0) fail(size.at, "an array's size must be positive, not {}", size.value[0]);
  expect("]");
  return static_cast<size_t>(size.value[0]);
}

const Type& Parser::parse_array_suffix(const Type& element) {
  const Location at = peek().at;
  if (!accept("[")) return element;
  if (element.is_void()) fail(at, "an array cannot be of void");
  const size_t length = parse_array_size();
  if (element.is_array() || peek().is("[")) fail(at, "{} has no arrays of arrays", dialect_.name());
  return build_.add(Type::array_of(element, length, at));
}

const Type& Parser::parse_structure() {
  const Location at = take().at;
  const Nested nested(depth_, at);
  const Token* name = peek().is("{") ? nullptr : &expect_identifier();
  if (name && name->text.size() > limits::name_length)
    fail(name->at, "a type's name may have {} characters", limits::name_length);
  expect("{");
  std::vector<Member> members;
  do parse_members(members);
  while (!accept("}"));

  const Type& type =
      build_.add(Type::structure_of(std::string(name ? name->text : "struct"), std::move(members), at));
  if (name) {
    Symbol& symbol = declare(*name);
    if (!symbol.overloads.empty()) fail(name->at, "'{}' is already declared in this scope", name->text);
    symbol.type = &type;
  }
  return type;
}

void Parser::parse_members(std::vector<Member>& members) {
  Specifier specifier{{peek().at}};
  parse_type(specifier);
  if (specifier.defines_structure && dialect_.has(Since{120, 100}))
    fail(specifier.at, "in {}, a structure cannot be defined within another", dialect_.name());
  const Precision precision = precision_of(specifier);
  do {
    const Token& name = expect_identifier();
    check_new_name(name);
    const Type& type = parse_array_suffix(*specifier.type);
    if (type.is_void() || type.is_unsized()) fail(name.at, "a member cannot be {}", type);
    if (std::ranges::count(members, name.text, &Member::name) > 0)
      fail(name.at, "two members are named '{}'", name.text);
    if (members.size() == limits::members) fail(name.at, "a structure may have {} members", limits::members);
    members.push_back({std::string(name.text), &type, precision});
  } while (accept(","));
  expect(";");
}

}  // namespace telegl::glsl
