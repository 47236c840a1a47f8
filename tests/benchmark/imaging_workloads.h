// Copies to a texture through one stage of the imaging subset, which no peer has.
#pragma once

#include "tests/benchmark/scene.h"

namespace telegl::benchmark {

enum class ImagingStage { color_table, color_matrix, convolution_3x3, separable_7x7 };

std::unique_ptr<Workload> make_imaging_workload(Size surface, ImagingStage stage);

}  // namespace telegl::benchmark
