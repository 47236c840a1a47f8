// GLSL's types (GLSL 3.30 §4.1).
#pragma once

#include <fmt/format.h>

#include <span>
#include <string>
#include <vector>

#include "render-core/glsl/base/diagnostics.h"
#include "render-core/glsl/base/dialect.h"

namespace telegl::glsl {

enum class Scalar : uint8_t { none, boolean, integer, unsigned_integer, floating };
enum class SamplerShape : uint8_t {
  none,
  one_dimensional,
  two_dimensional,
  three_dimensional,
  cube,
  rectangle,
  one_dimensional_array,
  two_dimensional_array,
  buffer,
  multisample,
  multisample_array
};
enum class Precision : uint8_t { none, low, medium, high };

// Bytes in a uniform block, which is always laid out as std140 says (OpenGL 3.3 §2.11.4). The first is for
// matrices that are stored by columns, and the second by rows.
using BlockBytes = std::array<size_t, 2>;
inline constexpr size_t vec4_bytes = 16;
constexpr size_t aligned(size_t bytes, size_t alignment) {
  return (bytes + alignment - 1) / alignment * alignment;
}

struct Type;
struct Member {
  std::string name;
  const Type* type;
  Precision precision = Precision::none;
  size_t offset = 0;  // In components.
  BlockBytes block_offset{};
};

// The named types are the rows of one table. Arrays and structures belong to the shader that declares them.
struct Type {
  // Null if no basic type has that name.
  static const Type* named(std::string_view name);
  static std::span<const Type* const> samplers();
  // A scalar, a vector of `rows`, or a matrix.
  static const Type& of(Scalar scalar, int rows = 1, int columns = 1);
  // Both fail if the type would be past a limit. A length of 0 is one that has not been given yet.
  static Type array_of(const Type& element, size_t length, Location at);
  static Type structure_of(std::string name, std::vector<Member> members, Location at);

  bool is_void() const { return components == 0 && !element; }
  bool is_array() const { return element != nullptr; }
  bool is_unsized() const { return element && length == 0; }
  bool is_structure() const { return !members.empty(); }
  bool is_sampler() const { return shape != SamplerShape::none; }
  bool is_integral() const { return scalar == Scalar::integer || scalar == Scalar::unsigned_integer; }
  bool is_numeric() const { return is_integral() || scalar == Scalar::floating; }
  bool holds(Scalar part) const { return (held_scalars >> static_cast<int>(part) & 1) != 0; }
  bool holds_integers() const { return holds(Scalar::integer) || holds(Scalar::unsigned_integer); }
  bool is_scalar() const { return scalar != Scalar::none && components == 1; }
  bool is_vector() const { return rows > 1 && columns == 1; }
  bool is_matrix() const { return columns > 1; }
  const Type& without_array() const { return element ? *element : *this; }
  const Type& with_scalar(Scalar other) const { return of(other, rows, columns); }
  size_t block_alignment() const { return is_scalar() ? 4 : components == 2 && is_vector() ? 8 : vec4_bytes; }
  // Between the elements of an array of this type.
  size_t block_stride(bool is_row_major) const { return aligned(block_size[is_row_major], vec4_bytes); }

  // Within one shader, where each declaration of a structure makes a new type.
  bool operator==(const Type& other) const;
  // Between shaders, where structures of one name and the same members are one type.
  bool matches(const Type& other, bool with_precisions = true) const;

  std::string name;
  size_t components = 0;  // A value is so many scalars in a row, with a matrix by columns. A sampler is one.

  Scalar scalar = Scalar::none;  // Of a scalar, a vector or a matrix.
  uint8_t rows = 1;
  uint8_t columns = 1;

  SamplerShape shape = SamplerShape::none;
  bool is_shadow = false;
  Scalar sampled = Scalar::none;  // What a sampler gives.
  Since since;                    // Of a sampler.

  const Type* element = nullptr;
  size_t length = 0;
  std::vector<Member> members;

  int depth = 0;  // Of arrays and structures within each other.
  bool holds_sampler = false;
  bool holds_array = false;
  uint8_t held_scalars = 0;  // A bit for each.
  BlockBytes block_size{};
};

}  // namespace telegl::glsl

template <>
struct fmt::formatter<telegl::glsl::Type> : fmt::formatter<fmt::string_view> {
  auto format(const telegl::glsl::Type& type, fmt::format_context& context) const {
    return fmt::formatter<fmt::string_view>::format(type.name, context);
  }
};
