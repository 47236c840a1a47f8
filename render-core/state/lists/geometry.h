// Merges the vertex calls of a display list into batches.
#pragma once

#include "render-core/state/objects/display_list.h"

namespace telegl::state {

// Appends records that do what `steps` do. Whole primitives are merged into few draws, and the rest is
// kept step by step. `draws` are those that the steps refer to.
void compile_geometry(std::span<const VertexStep> steps, std::span<const CompiledDraw> draws,
                      std::vector<ListRecord>& records);

}  // namespace telegl::state
