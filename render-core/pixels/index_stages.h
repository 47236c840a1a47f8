// The pipeline's stages for colour and stencil indices (OpenGL 1.5 §3.6.5).
#pragma once

#include "render-core/pixels/strip.h"

namespace telegl {

// Shifts, offsets and maps the source's fields into the destination's. The store masks them (table 4.6).
void transform_indices(const Conversion& conversion, Strip& strip);

// Shifts and offsets the source's fields, and looks them up as floats in the index-to-colour maps.
void look_up_colors(const Conversion& conversion, Strip& strip);

}  // namespace telegl
