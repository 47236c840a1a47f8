// Fused kernels for conversions that have floats at one end, or at both.
#pragma once

#include "render-core/transfer/fused.h"

namespace telegl {

// For the current vector target, or null.
FusedKernel choose_float_kernel(const Conversion& conversion);

}  // namespace telegl
