// The steps of linking, in order. Each fails with a reason, or adds its part to the program.
#pragma once

#include "render-core/glsl/link/program.h"

namespace telegl::glsl {

void merge_globals(LinkedStage& stage);
// Also finds the active globals.
void resolve_calls(LinkedStage& stage);

void find_indexed_arrays(LinkedStage& stage);
void match_varyings(Program& program, const Resources& resources);
void place_attributes(Program& program, const AttributeBindings& bindings, const Resources& resources);
void place_uniforms(Program& program, const Resources& resources);

// Fails unless two stages or shaders can mean one variable by these.
void check_same_type(const Global& a, const Global& b);
void check_same_initial_value(const Global& a, const Global& b);

}  // namespace telegl::glsl
