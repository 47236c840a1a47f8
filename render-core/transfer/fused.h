// Kernels that load, convert and store in one pass, for the conversions that programs use most.
#pragma once

#include "render-core/pixels/conversion.h"

namespace telegl {

using FusedKernel = void (*)(const Conversion& conversion, const ConstImageView& source,
                             const ImageView& destination);

// For the current vector target, or null. Its fields are bit for bit those that the Pipeline would store,
// except with a colour matrix: see choose_byte_matrix.
FusedKernel choose_fused_kernel(const Conversion& conversion);

}  // namespace telegl
