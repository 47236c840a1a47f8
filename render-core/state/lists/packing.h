// Stores recorded vertices in the form that is cheapest to draw many times.
#pragma once

#include "render-core/state/objects/stored_draw.h"

namespace telegl::state {

// `recorded` has floats and no indices. The result leaves out components that have their default values,
// and has indices if enough vertices are repeated.
StoredDraw pack_vertices(const Draw& recorded);

}  // namespace telegl::state
