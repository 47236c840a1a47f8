#include "render-core/glsl/check/variables.h"

#include "render-core/glsl/check/expressions.h"

namespace telegl::glsl {
namespace {

Storage storage_for(std::string_view qualifier, Stage stage, bool is_at_global_scope) {
  if (qualifier == "const") return Storage::constant;
  if (qualifier == "uniform") return Storage::uniform;
  if (qualifier == "attribute" || qualifier == "in") return Storage::input;
  if (qualifier == "out") return Storage::output;
  if (qualifier == "varying") return stage == Stage::fragment ? Storage::input : Storage::output;
  return is_at_global_scope ? Storage::global : Storage::local;
}

}  // namespace

void apply_qualifiers(const Builder& build, const Qualifiers& qualifiers, bool is_at_global_scope,
                      Variable& variable) {
  const Type& type = *variable.type;
  const Location at = variable.at;
  const std::string_view qualifier = qualifiers.storage;
  if (type.is_void()) fail(at, "a variable cannot be void");
  if (!is_at_global_scope && !qualifier.empty() && qualifier != "const")
    fail(at, "'{}' is only for global variables", qualifier);
  if (qualifier == "attribute" && build.dialect.stage != Stage::vertex)
    fail(at, "only a vertex shader has attributes");
  if (type.holds_sampler && qualifier != "uniform") fail(at, "a sampler must be a uniform or a parameter");
  if (type.is_unsized()) build.require({0, 300}, "arrays without a size", at);
  variable.storage = storage_for(qualifier, build.dialect.stage, is_at_global_scope);
  variable.is_read_only = variable.storage == Storage::constant || variable.storage == Storage::uniform ||
                          variable.storage == Storage::input;
  if (qualifiers.are_of_varying() && variable.storage != Storage::input &&
      variable.storage != Storage::output)
    fail(at, "'{}' is not a varying, so it cannot be {}", variable.name,
         qualifiers.is_invariant ? "invariant" : "interpolated");
  variable.is_centroid = qualifiers.is_centroid, variable.interpolation = qualifiers.interpolation;
}

const Expression* initialize(Builder& build, Variable& variable, const Expression& value) {
  const Storage storage = variable.storage;
  if (storage == Storage::input || storage == Storage::output || variable.type->holds_sampler)
    fail(value.at, "'{}' cannot have an initializer", variable.name);
  if (storage == Storage::uniform) build.require({120, Since::never}, "initializers for uniforms", value.at);
  if (variable.type->is_array()) build.require({120, 300}, "initializers for arrays", value.at);
  if (value.type->is_unsized()) fail(value.at, "an array without a size cannot be an initializer");
  if (variable.type->is_unsized() && value.type->is_array())
    variable.type = &build.add(Type::array_of(*variable.type->element, value.type->length, value.at));

  const Expression& first = expect_type(build, value, *variable.type, "the initializer");
  const bool is_stored = storage == Storage::constant || storage == Storage::uniform;
  if (!first.is_constant() && (is_stored || (storage == Storage::global && build.dialect.is_es)))
    fail(value.at, "the initializer of '{}' must be a constant expression", variable.name);
  if (first.is_constant() && storage != Storage::local) variable.value = first.value;
  return is_stored ? nullptr : &first;
}

size_t most_elements(const Builder& build, const Variable& array) {
  if (!array.is_built_in()) return limits::implicit_components / array.type->element->components;
  return array.member_name() == "gl_ClipDistance" ? build.resources.clip_planes
                                                  : build.resources.texture_units;
}

void redeclare_array(const Builder& build, Variable& array, const Variable& again) {
  if (!array.type->is_unsized() || !again.type->is_array() || *again.type->element != *array.type->element ||
      again.storage != array.storage)
    fail(again.at, "'{}' is already declared in this scope", array.name);
  if (again.type->is_unsized()) return;
  if (again.type->length < array.indexed_length)
    fail(again.at, "'{}' has been indexed with {}, which is outside {}", array.name, array.indexed_length - 1,
         *again.type);
  if (again.type->length > most_elements(build, array))
    fail(again.at, "'{}' may have {} elements", array.name, most_elements(build, array));
  array.type = again.type;
}

// Inputs may say it too, so as to match the outputs of the stage before.
void make_invariant(const Builder& build, Variable& variable, Location at) {
  const Dialect& dialect = build.dialect;
  const bool is_passed_on = variable.storage == Storage::output &&
                            (dialect.stage != Stage::fragment || dialect.has(Since{130, 100}));
  const bool is_received = variable.storage == Storage::input && dialect.stage != Stage::vertex &&
                           !dialect.is_es_3() && variable.name != "gl_FrontFacing";
  if (!is_passed_on && !is_received)
    fail(at, "'{}' is not a varying, so it cannot be invariant", variable.name);
  if (variable.is_used) fail(at, "'{}' cannot become invariant after it has been used", variable.name);
  variable.is_invariant = true;
}

void check_parameter(const Builder& build, const Variable& parameter) {
  const Type& type = *parameter.type;
  if (type.is_void() || type.is_unsized()) fail(parameter.at, "a parameter cannot be {}", type);
  if (parameter.storage == Storage::in_parameter) return;
  if (parameter.is_read_only) fail(parameter.at, "a const parameter cannot be out or inout");
  if (type.holds_sampler) fail(parameter.at, "a sampler cannot be out or inout");
  if (type.is_array()) build.require({120, 100}, "arrays as out or inout parameters", parameter.at);
}

}  // namespace telegl::glsl
