// The instruction sets that the vector kernels are built for, and the choice among them.
#pragma once

#include <span>
#include <string_view>

namespace telegl {

// Those of "avx512", "avx2", "sse4" and "portable" that this machine runs, fastest first.
std::span<const std::string_view> supported_vector_targets();

// The fastest, unless another has been selected.
std::string_view current_vector_target();
size_t current_vector_target_index();

// Holds for the whole process, from the next call of each kernel. Every target gives the same bytes.
// Returns false, and changes nothing, if `name` is not among the supported targets.
bool select_vector_target(std::string_view name);

}  // namespace telegl
