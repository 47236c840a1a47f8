// The pipeline's stages for the numeric classes that the vector stages lack. They take a value at a time.
#pragma once

#include "render-core/pixels/strip.h"

namespace telegl {

// From the source's integers to the destination's, clamped to their range (OpenGL 3.0 §3.7.4).
void convert_integers(const Conversion& conversion, Strip& strip);

// These two take the places of ColorStages::normalize and ColorStages::quantize.
void decode_fields(const Conversion& conversion, Strip& strip);
void encode_fields(const Conversion& conversion, Strip& strip);

}  // namespace telegl
