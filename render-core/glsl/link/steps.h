// The steps of linking, in order. Each fails with a reason, or adds its part to the program.
#pragma once

#include "render-core/glsl/link/program.h"

namespace telegl::glsl {

void merge_globals(LinkedStage& stage);
void merge_blocks(LinkedStage& stage);
void merge_layouts(LinkedStage& stage, Program& program, const Resources& resources);
// Also finds the active globals.
void resolve_calls(LinkedStage& stage);

void find_indexed_arrays(LinkedStage& stage);
void match_varyings(Program& program, const Resources& resources);
void capture_varyings(Program& program, const Bindings& bindings, const Resources& resources);
void place_outputs(Program& program, const Bindings& bindings, const Resources& resources);
void place_attributes(Program& program, const AttributeBindings& bindings, const Resources& resources);
void place_uniforms(Program& program, const Resources& resources);

// Fails unless two stages or shaders can mean one variable by these.
void check_same_type(const Global& a, const Global& b);
void check_same_initial_value(const Global& a, const Global& b);
// Of their members. Whether the blocks are arrays is the caller's concern.
void check_same_members(const Block& a, const Block& b);
void check_same_block(const Block& a, const Block& b);
// The members of gl_PerVertex on the two sides of an interface.
void check_per_vertex(const LinkedStage& producer, const LinkedStage& consumer);

// "name[3]" as "name" and 3. Without a well-formed index, it is all name.
std::pair<std::string_view, std::optional<size_t>> split_index(std::string_view name);

}  // namespace telegl::glsl
