// Turns the vertex calls of a display list into draws that are ready for the renderer.
#pragma once

#include "render-core/state/objects/display_list.h"

namespace telegl::state {

// Appends commands that do what `steps` do. Whole primitives are merged into few draws, and the rest is
// kept step by step.
void compile_geometry(std::span<const VertexStep> steps, std::vector<std::unique_ptr<Command>>& commands);

// `call` is the name under which it raises errors.
std::unique_ptr<Command> array_draw_command(const char* call, std::shared_ptr<const KeptDraw> draw);

}  // namespace telegl::state
