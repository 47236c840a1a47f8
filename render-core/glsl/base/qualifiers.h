// What a shader's qualifiers tell the rest of the pipeline.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace telegl::glsl {

// With none, gl_Color and gl_SecondaryColor follow the shade model, and all else is perspective.
enum class Interpolation : uint8_t { none, perspective, linear, flat };

// What a geometry shader takes, and what it gives.
enum class Primitive : uint8_t {
  points,
  lines,
  lines_adjacency,
  triangles,
  triangles_adjacency,
  line_strip,
  triangle_strip
};
inline constexpr std::array<std::string_view, 7> primitive_names{
    "points", "lines", "lines_adjacency", "triangles", "triangles_adjacency", "line_strip", "triangle_strip"};

constexpr std::string_view name_of(Primitive primitive) {
  return primitive_names[static_cast<size_t>(primitive)];
}
constexpr size_t vertices_in(Primitive input) {
  return std::array<size_t, 5>{1, 2, 4, 3, 6}[static_cast<size_t>(input)];
}

struct GeometryLayout {
  Primitive input = Primitive::points;
  Primitive output = Primitive::points;
  int max_vertices = 0;
};

// Of gl_FragCoord.
struct WindowConventions {
  bool operator==(const WindowConventions&) const = default;

  bool origin_upper_left = false;
  bool pixel_center_integer = false;
};

}  // namespace telegl::glsl
