// Turns one stage of a linked program into a routine.
#pragma once

#include "render-core/glsl/link/program.h"
#include "render-core/shader/ir/routine.h"

namespace telegl::shader {

// With `optimizes`, it folds, shares and unrolls. Throws glsl::Error if the routine would be past a limit.
Routine lower(const glsl::Program& program, glsl::Stage stage, bool optimizes);

// The words that routines read, from a value for each component of the program's uniforms.
std::vector<uint32_t> encode_uniforms(const glsl::Program& program, std::span<const double> values);

}  // namespace telegl::shader
