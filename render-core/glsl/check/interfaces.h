// The rules for a stage's inputs and outputs, and for redeclaring the built-in ones (GLSL 3.30 §4.3.4 to
// §4.3.9, §7.1).
#pragma once

#include "render-core/glsl/check/builder.h"
#include "render-core/glsl/check/qualifiers.h"

namespace telegl::glsl {

// For an input or an output that the shader itself declares, in a block or not.
void check_interface(const Builder& build, const Qualifiers& qualifiers, Variable& variable);

// Gives an input of a geometry shader, or a block of them, the number of vertices if that is known.
void size_by_vertices(Builder& build, Variable& input, Location at);
void size_by_vertices(Builder& build, Block& inputs, Location at);

// "layout(...) in;" or "layout(...) out;".
void apply_stage_layout(Builder& build, const Qualifiers& qualifiers);

// Whether an output of that name is a member of gl_PerVertex.
bool is_per_vertex_output(std::string_view name);
// The shader's own declaration of gl_PerVertex for its inputs or its outputs, or null.
const Block* redeclared_per_vertex(const Shader& shader, Storage storage);

// Outside any block.
void redeclare_built_in(Builder& build, Variable& built_in, const Variable& again, const Layout& layout);
// In gl_PerVertex.
void redeclare_member(const Builder& build, Variable& built_in, const Variable& again);

}  // namespace telegl::glsl
