// Which qualifiers, types and initializers go together (GLSL 3.30 §4.3, §4.6, §6.1.1).
#pragma once

#include "render-core/glsl/check/builder.h"
#include "render-core/glsl/check/qualifiers.h"

namespace telegl::glsl {

// Gives `variable` what the qualifiers mean here. Those of an input or an output are not yet checked.
void apply_qualifiers(const Builder& build, const Qualifiers& qualifiers, bool is_at_global_scope,
                      Variable& variable);

// Returns what has to run in the declaration's place, if anything. An array without a size takes that of
// `value`.
const Expression* initialize(Builder& build, Variable& variable, const Expression& value);

// The size that an array without one could be given.
size_t most_elements(const Builder& build, const Variable& array);
// A later declaration may give an array its size.
void redeclare_array(const Builder& build, Variable& array, const Variable& again);

void make_invariant(const Builder& build, Variable& variable, Location at);
void check_parameter(const Builder& build, const Variable& parameter);

}  // namespace telegl::glsl
