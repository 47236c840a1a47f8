// What glProgramStringARB does: ARB_vertex_program's and ARB_fragment_program's languages, by way of GLSL.
#pragma once

#include "render-core/glsl/link/program.h"

namespace telegl::glsl::assembly {

// What a program uses, as glGetProgramivARB counts it.
struct Counts {
  int instructions = 0;
  int temporaries = 0;
  int parameters = 0;
  int attributes = 0;
  int address_registers = 0;
  int alu_instructions = 0;
  int texture_instructions = 0;
  int texture_indirections = 0;
};

// A program that uses more does not load. docs/shaders.md states these.
inline constexpr Counts max_counts{.instructions = 4096,
                                   .temporaries = 256,
                                   .parameters = 1024,
                                   .attributes = 16,
                                   .address_registers = 4,
                                   .alu_instructions = 4096,
                                   .texture_instructions = 512,
                                   .texture_indirections = 512};
inline constexpr size_t max_source_bytes = 1 << 20;
inline constexpr size_t max_array_elements = 1 << 16;  // Of all its arrays, which may bind the same state.
inline constexpr int env_parameters = 256;
inline constexpr int local_parameters = 1024;
inline constexpr int program_matrices = 8;

// Beside GLSL's built-in uniforms, a program has these arrays. The first two are only as long as it needs.
inline std::string env_uniform(Stage stage) { return std::string(name_of(stage)) + "_env"; }
inline std::string local_uniform(Stage stage) { return std::string(name_of(stage)) + "_local"; }
inline constexpr const char* matrix_uniform = "program_matrix";  // Also with "Inverse" and the like after it.

struct Assembled {
  // It has the one stage, and its samplers' initial values are their units. Null if there is an error.
  std::shared_ptr<const Program> program;
  Counts counts;
  int error_position = -1;  // In bytes.
  std::string error;
};

// `source` may hold any bytes.
Assembled assemble(std::string_view source, Stage stage, const Resources& resources);

}  // namespace telegl::glsl::assembly
