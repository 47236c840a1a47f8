// Which qualifiers, types and initializers go together (GLSL 1.20 §4.3, §4.6, §6.1.1).
#pragma once

#include "render-core/glsl/check/builder.h"

namespace telegl::glsl {

// Gives `variable` the storage that `qualifier` means here: "const", "attribute", "uniform", "varying" or
// none.
void apply_storage(const Builder& build, std::string_view qualifier, bool is_at_global_scope,
                   Variable& variable);

// Returns what has to run in the declaration's place, if anything. An array without a size takes that of
// `value`.
const Expression* initialize(Builder& build, Variable& variable, const Expression& value);

// A later declaration may give an array its size.
void redeclare_array(const Builder& build, Variable& array, const Variable& again);

void make_invariant(const Builder& build, Variable& variable, Location at);
void check_parameter(const Builder& build, const Variable& parameter);

}  // namespace telegl::glsl
