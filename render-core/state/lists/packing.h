// Stores recorded vertices in the form that is cheapest to draw many times.
#pragma once

#include "render-core/state/objects/display_list.h"

namespace telegl::state {

// `recorded` has floats and no indices. The result leaves out components that have their default values,
// and has indices if enough vertices are repeated.
std::shared_ptr<const KeptDraw> pack_vertices(const Draw& recorded);

}  // namespace telegl::state
