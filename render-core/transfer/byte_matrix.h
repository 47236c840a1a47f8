// The colour matrix alone, from four bytes to four.
#pragma once

#include "render-core/transfer/fused.h"

namespace telegl {

// For the current vector target, or null. It weighs the bytes themselves, with two roundings fewer than the
// Pipeline, and so may settle a near tie differently. That is why every target has it.
FusedKernel choose_byte_matrix(const Conversion& conversion);

}  // namespace telegl
