// Says every texture environment in terms of combiners (OpenGL 1.5 §3.8.13).
#pragma once

#include "render-core/fragment/shading.h"

namespace telegl {

// `textured_units` has a bit for each unit that has a texture, `unit_number` among them. Returns whether
// the unit's simple forms say all that there is to say.
bool take_environment(TexturedUnit& unit, const state::TextureEnvironment& environment, size_t unit_number,
                      uint32_t textured_units);

}  // namespace telegl
