// Prototypes and definitions of functions (GLSL 3.30 §6.1).
#include <algorithm>
#include <utility>

#include "render-core/glsl/check/variables.h"
#include "render-core/glsl/parse/parser.h"

namespace telegl::glsl {
namespace {

Function* find_same_parameters(std::span<Function* const> overloads, const Function& function) {
  const auto found = std::ranges::find_if(overloads, [&](const Function* other) {
    return std::ranges::equal(function.parameters, other->parameters,
                              [](const Variable* a, const Variable* b) { return *a->type == *b->type; });
  });
  return found == overloads.end() ? nullptr : *found;
}

void check_agreement(const Function& earlier, const Function& function) {
  if (*earlier.result != *function.result || earlier.precision != function.precision)
    fail(function.at, "{} was declared with another result", function.signature());
  if (!std::ranges::equal(earlier.parameters, function.parameters, [](const Variable* a, const Variable* b) {
        return a->storage == b->storage && a->is_read_only == b->is_read_only && a->precision == b->precision;
      }))
    fail(function.at, "{} was declared with other qualifiers for its parameters", function.signature());
}

}  // namespace

void Parser::parse_function(const Specifier& specifier, const Token& name) {
  check_result(specifier);
  if (name.text.size() > limits::name_length)
    fail(name.at, "a function's name may have {} characters", limits::name_length);
  Function parsed{.name = std::string(name.text),
                  .result = specifier.type,
                  .at = name.at,
                  .precision = precision_of(specifier),
                  .is_built_in = is_library_};
  const std::vector<Token> parameter_names = parse_parameters(parsed);
  if (name.is("main") && (!parsed.result->is_void() || !parsed.parameters.empty()))
    fail(name.at, "main must be 'void main()'");

  const bool has_body = peek().is("{");
  if (!scopes_.is_global() && (has_body || dialect_.has(Since{120, 100})))
    fail(name.at, "a function cannot be {} within another", has_body ? "defined" : "declared");
  Function& function = declare_function(name, std::move(parsed), has_body);
  has_body ? parse_body(function, parameter_names) : expect(";");
}

void Parser::check_result(const Specifier& specifier) const {
  const Type& type = *specifier.type;
  if (!specifier.storage.empty()) fail(specifier.at, "a function's result cannot be '{}'", specifier.storage);
  if (specifier.are_of_varying() || specifier.layout.is_given())
    fail(specifier.at, "a function's result can have no qualifier but a precision");
  if (type.is_unsized() || type.holds_sampler) fail(specifier.at, "a function cannot return {}", type);
  if (dialect_.is_es ? type.holds_array : type.is_array())
    build_.require({120, 300}, "functions that return arrays", specifier.at);
}

std::vector<Token> Parser::parse_parameters(Function& function) {
  std::vector<Token> names;
  expect("(");
  if (sees_keyword("void") && peek(1).is(")")) take();
  if (accept(")")) return names;
  do {
    if (names.size() == limits::members)
      fail(peek().at, "a function may have {} parameters", limits::members);
    names.push_back(parse_parameter(function));
  } while (accept(","));
  expect(")");
  return names;
}

// Returns its name, which may be empty.
Token Parser::parse_parameter(Function& function) {
  Specifier specifier{{peek().at}};
  const bool is_constant = accept("const");
  Storage storage = Storage::in_parameter;
  if (!accept("in"))
    storage = accept("out") ? Storage::out_parameter : accept("inout") ? Storage::inout_parameter : storage;
  parse_type(specifier);
  const Token name = peek().kind == TokenKind::identifier ? take() : Token{.at = specifier.at};
  Variable& parameter =
      build_.add(Variable{.name = std::string(name.text),
                          .type = name.text.empty() ? specifier.type : &parse_array_suffix(*specifier.type),
                          .at = name.at,
                          .storage = storage,
                          .precision = precision_of(specifier),
                          .is_read_only = is_constant});
  check_parameter(build_, parameter);
  function.parameters.push_back(&parameter);
  return name;
}

Function& Parser::declare_function(const Token& name, Function function, bool has_body) {
  // GLSL ES 1.00 §4.2.7, and GLSL ES 3.00 §6.1, which allows no overloads either.
  if (const Symbol* built_in = dialect_.is_es && !is_library_ ? built_ins_.find_public(name.text) : nullptr)
    if (dialect_.is_es_3() || find_same_parameters(built_in->overloads, function))
      fail(name.at, "{} is built in", function.signature());

  std::vector<Function*>& overloads = declare(name, true).overloads;
  Function* earlier = find_same_parameters(overloads, function);
  if (!earlier) {
    if (overloads.size() == limits::overloads)
      fail(name.at, "a function may have {} overloads", limits::overloads);
    return *overloads.emplace_back(&build_.shader.functions.emplace_back(std::move(function)));
  }
  check_agreement(*earlier, function);
  if (has_body && earlier->body) fail(name.at, "{} is already defined", function.signature());
  if (!has_body && !earlier->body && !dialect_.has(Since{0, 300}))
    fail(name.at, "{} is already declared", function.signature());
  if (has_body) earlier->parameters = function.parameters;
  return *earlier;
}

// In GLSL ES 1.00 the body is a scope within that of the parameters. Otherwise they are one.
void Parser::parse_body(Function& function, std::span<const Token> parameter_names) {
  const Scopes::Inner scope(scopes_);
  for (size_t i = 0; i < parameter_names.size(); ++i) {
    if (!parameter_names[i].text.empty())
      declare(parameter_names[i]).variable = function.parameters[i];
    else if (!dialect_.is_es)
      fail(parameter_names[i].at, "in a definition, a parameter needs a name");
  }
  Function* const outer = std::exchange(build_.function, &function);
  has_returned_ = false;
  function.body = dialect_.has(Since{0, 300}) ? &parse_block() : &parse_statement();
  build_.function = outer;
  if (!has_returned_ && !function.result->is_void())
    fail(function.at, "{} never returns its {}", function.signature(), *function.result);
}

}  // namespace telegl::glsl
