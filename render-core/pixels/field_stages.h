// The pipeline's stages for the numeric classes that the vector stages lack. They take a value at a time.
#pragma once

#include "render-core/pixels/strip.h"

namespace telegl {

// From the source's integers to the destination's, clamped to their range (OpenGL 3.0 §3.7.4).
void convert_integers(const Conversion& conversion, Strip& strip);

// For fields that keep their bits. It gives values to those that the source lacks.
void fill_absent_fields(const Conversion& conversion, Strip& strip);

// It takes the place of ColorStages::quantize, for fields that are signed and normalized.
void encode_fields(const Conversion& conversion, Strip& strip);

}  // namespace telegl
