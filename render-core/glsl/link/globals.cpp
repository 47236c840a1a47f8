// The shaders of a stage share their global variables (GLSL 3.30 §4.2).
#include <algorithm>

#include "render-core/glsl/link/steps.h"
#include "render-core/quota/work_owner.h"

namespace telegl::glsl {
namespace {

Global global_of(const Variable& variable, const Shader& shader) {
  return {.declaration = &variable,
          .length = variable.length(),
          .instances = variable.block ? variable.block->instances() : 1,
          .initial_value = variable.value,
          .location = variable.location,
          .interpolation = variable.interpolation,
          .is_centroid = variable.is_centroid,
          .is_invariant = variable.is_invariant ||
                          (shader.makes_outputs_invariant && variable.storage == Storage::output),
          .is_used = variable.is_used,
          .is_written = variable.is_written};
}

void merge_into(Global& known, const Global& other) {
  const Variable &a = *known.declaration, &b = *other.declaration;
  const auto block_of = [](const Variable& variable) { return variable.block ? variable.block->name : ""; };
  const bool are_both_declared = !a.is_built_in() || (a.is_redeclared && b.is_redeclared);
  if (a.storage != b.storage || block_of(a) != block_of(b) ||
      (are_both_declared && (a.is_centroid != b.is_centroid || a.interpolation != b.interpolation)) ||
      (a.is_invariant != b.is_invariant && !a.is_built_in()) ||
      (known.location && other.location && (known.location != other.location || a.index != b.index)))
    fail({}, "'{}' has different qualifiers in two shaders", a.name);
  check_same_type(known, other);
  check_same_initial_value(known, other);
  if (a.type->is_unsized()) known.declaration = &b;
  if (known.initial_value.empty()) known.initial_value = other.initial_value;
  if (other.location) known.location = other.location;
  known.interpolation = std::max(known.interpolation, other.interpolation),
  known.is_centroid |= other.is_centroid;
  known.length = std::max(known.length, other.length),
  known.instances = std::max(known.instances, other.instances);
  known.is_invariant |= other.is_invariant, known.is_used |= other.is_used,
      known.is_written |= other.is_written;
}

// §4.3: a global with initializers in two shaders must have constant ones.
void check_initializers(const LinkedStage& stage) {
  std::map<std::string_view, bool> was_constant;
  for (const auto& shader : stage.shaders) {
    checkpoint();
    for (const Statement* declaration : shader->initializer.body->children) {
      const bool is_constant = declaration->expressions[0]->is_constant();
      const auto [earlier, is_first] = was_constant.emplace(declaration->variable->name, is_constant);
      if (!is_first && !(is_constant && earlier->second))
        fail({}, "'{}' has an initializer in two shaders, so both must be constant",
             declaration->variable->name);
    }
  }
}

}  // namespace

// An array without a size suits any that is long enough.
void check_same_type(const Global& a, const Global& b) {
  const Type &x = *a.declaration->type, &y = *b.declaration->type;
  const bool lengths_agree =
      (x.is_unsized() || a.length >= b.length) && (y.is_unsized() || b.length >= a.length);
  const bool precisions_matter = a.declaration->storage == Storage::uniform && !a.declaration->block;
  if (x.is_array() != y.is_array() || !x.without_array().matches(y.without_array(), precisions_matter) ||
      (!lengths_agree && !x.is_unsized() && !y.is_unsized()))
    fail({}, "'{}' is {} in one shader, and {}{} in another", a.declaration->name, x,
         x.name == y.name ? "a different " : "", y);
  if (!lengths_agree)
    fail({}, "'{}' is {} in one shader, and another indexes it with {}", a.declaration->name,
         x.is_unsized() ? y : x, std::max(a.length, b.length) - 1);
}

void check_same_initial_value(const Global& a, const Global& b) {
  if (!a.initial_value.empty() && !b.initial_value.empty() &&
      !std::ranges::equal(a.initial_value, b.initial_value))
    fail({}, "'{}' has different initializers in two shaders", a.declaration->name);
}

void merge_globals(LinkedStage& stage) {
  for (const auto& shader : stage.shaders) {
    checkpoint();
    for (const Variable* variable : shader->globals) {
      const Global global = global_of(*variable, *shader);
      if (const auto [known, is_new] = stage.globals.emplace(variable->name, global); !is_new)
        merge_into(known->second, global);
    }
  }
  check_initializers(stage);
}

}  // namespace telegl::glsl
