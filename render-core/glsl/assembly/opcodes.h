// The instructions of both languages (ARB_vertex_program §2.14.5, ARB_fragment_program §3.11.5).
#pragma once

#include "render-core/glsl/base/dialect.h"

namespace telegl::glsl::assembly {

// A set of them. A fragment program with the option ARB_draw_buffers is in the last two.
enum Languages : uint8_t { vertex_only = 1, fragment_only = 2, both = 3, with_draw_buffers = 4 };

struct Opcode {
  enum Form : uint8_t { arithmetic, extended_swizzle, address_load, kill, sample, biased_sample };

  std::string_view name;
  Languages languages;
  std::string_view operands;  // 'v' for a vector, 's' for a scalar.
  // GLSL for the result, or a texture's coordinates, from the operands a, b and c. All are vec4.
  std::string_view result;
  Form form = arithmetic;
  std::string_view preparation;  // Statements that come first.
};

struct Mnemonic {
  const Opcode* opcode = nullptr;  // Null if the word is none.
  bool saturates = false;
};

Mnemonic find_mnemonic(std::string_view word, Stage stage);

struct TextureTarget {
  std::string_view name;
  std::string_view sampler;
  std::string_view function;
  std::string_view coordinates;
  bool has_mipmaps = true;

  bool is_shadow() const { return name.starts_with("SHADOW"); }
};

// Null if the word is none.
const TextureTarget* find_texture_target(std::string_view word);

}  // namespace telegl::glsl::assembly
