// What a vertex carries, and the batches of vertices that the state machine hands to the renderer.
#pragma once

#include <GL/gl.h>

#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <span>

#include "render-core/maths/matrix.h"
#include "render-core/maths/numbers.h"
#include "render-core/state/api/limits.h"

namespace telegl::state {

enum Face : uint8_t { front_face, back_face };
enum class MaterialProperty : uint8_t { emission, ambient, diffuse, specular, shininess, color_indices };
inline constexpr int material_properties = 6;

// Every attribute is four floats, and one that is a single number uses the first. Materials are among them
// because they too may change from one vertex to the next.
enum class Attribute : uint8_t {
  position,
  normal,
  color,
  secondary_color,
  fog_coordinate,
  color_index,
  edge_flag,
  point_size,  // Of OpenGL ES, and only ever an array.
  first_texture_coordinate,
  first_generic = first_texture_coordinate + limits::texture_units,  // They mean what a shader makes of them.
  first_material = first_generic + limits::generic_attributes,
};
inline constexpr int attribute_count = static_cast<int>(Attribute::first_material) + 2 * material_properties;

constexpr Attribute texture_coordinate(size_t unit) {
  return static_cast<Attribute>(static_cast<size_t>(Attribute::first_texture_coordinate) + unit);
}
constexpr Attribute generic_attribute(size_t index) {
  return static_cast<Attribute>(static_cast<size_t>(Attribute::first_generic) + index);
}

constexpr Attribute material(Face face, MaterialProperty property) {
  return static_cast<Attribute>(static_cast<int>(Attribute::first_material) + face * material_properties +
                                static_cast<int>(property));
}

// One value for each attribute.
template <class T>
struct PerAttribute {
  std::array<T, attribute_count> values{};

  T& operator[](Attribute attribute) { return values[static_cast<size_t>(attribute)]; }
  const T& operator[](Attribute attribute) const { return values[static_cast<size_t>(attribute)]; }
};

// Tables 6.5 and 6.10.
PerAttribute<Vector4> initial_attributes();

// A set of attributes, which a range-for visits in order.
struct AttributeSet {
  static_assert(attribute_count <= 64);
  uint64_t bits = 0;

  static constexpr AttributeSet of(std::same_as<Attribute> auto... members) {
    return {((uint64_t{1} << static_cast<int>(members)) | ...)};
  }
  // From `first` up to, and without, `end`.
  static constexpr AttributeSet range(Attribute first, Attribute end) {
    return {of(end).bits - of(first).bits};
  }

  constexpr bool empty() const { return bits == 0; }
  constexpr bool contains(Attribute attribute) const { return bits >> static_cast<int>(attribute) & 1; }
  constexpr void insert(Attribute attribute) { bits |= uint64_t{1} << static_cast<int>(attribute); }
  constexpr AttributeSet operator&(AttributeSet other) const { return {bits & other.bits}; }
  constexpr AttributeSet operator|(AttributeSet other) const { return {bits | other.bits}; }
  constexpr AttributeSet operator-(AttributeSet other) const { return {bits & ~other.bits}; }
  bool operator==(const AttributeSet&) const = default;

  constexpr AttributeSet begin() const { return *this; }
  static constexpr AttributeSet end() { return {}; }
  constexpr Attribute operator*() const { return static_cast<Attribute>(std::countr_zero(bits)); }
  constexpr void operator++() { bits &= bits - 1; }
};

inline constexpr auto generic_attributes =
    AttributeSet::range(Attribute::first_generic, Attribute::first_material);

enum class PrimitiveMode : uint8_t {
  points = GL_POINTS,
  lines = GL_LINES,
  line_loop = GL_LINE_LOOP,
  line_strip = GL_LINE_STRIP,
  triangles = GL_TRIANGLES,
  triangle_strip = GL_TRIANGLE_STRIP,
  triangle_fan = GL_TRIANGLE_FAN,
  quads = GL_QUADS,
  quad_strip = GL_QUAD_STRIP,
  polygon = GL_POLYGON,
  lines_adjacency = GL_LINES_ADJACENCY,
  line_strip_adjacency = GL_LINE_STRIP_ADJACENCY,
  triangles_adjacency = GL_TRIANGLES_ADJACENCY,
  triangle_strip_adjacency = GL_TRIANGLE_STRIP_ADJACENCY,
};

// The vertices of each primitive, for a mode whose primitives share none. Otherwise 0.
constexpr uint32_t independent_vertices(PrimitiveMode mode) {
  switch (mode) {
    case PrimitiveMode::points: return 1;
    case PrimitiveMode::lines: return 2;
    case PrimitiveMode::triangles: return 3;
    case PrimitiveMode::quads:
    case PrimitiveMode::lines_adjacency: return 4;
    case PrimitiveMode::triangles_adjacency: return 6;
    default: return 0;
  }
}

// What a mode is drawn as, without a geometry shader.
enum class Topology : uint8_t { points, lines, triangles };
constexpr uint32_t vertices_in(Topology topology) { return static_cast<uint32_t>(topology) + 1; }

constexpr Topology topology_of(PrimitiveMode mode) {
  using enum PrimitiveMode;
  if (mode == points) return Topology::points;
  const bool is_line = mode <= line_strip || mode == lines_adjacency || mode == line_strip_adjacency;
  return is_line ? Topology::lines : Topology::triangles;
}

enum class NumberType : GLenum {
  int8 = GL_BYTE,
  uint8 = GL_UNSIGNED_BYTE,
  int16 = GL_SHORT,
  uint16 = GL_UNSIGNED_SHORT,
  int32 = GL_INT,
  uint32 = GL_UNSIGNED_INT,
  float32 = GL_FLOAT,
  float64 = GL_DOUBLE,
  fixed = GL_FIXED,
  float16 = GL_HALF_FLOAT,
  // One word, whose three low fields have 10 bits.
  packed_int = GL_INT_2_10_10_10_REV,
  packed_uint = GL_UNSIGNED_INT_2_10_10_10_REV,
};

constexpr bool is_packed(NumberType type) {
  return type == NumberType::packed_int || type == NumberType::packed_uint;
}

// Calls `visitor` with a zero of the C++ type that `type` names. A packed word counts as a float.
constexpr decltype(auto) visit_type(NumberType type, auto&& visitor) {
  switch (type) {
    case NumberType::int8: return visitor(int8_t{});
    case NumberType::uint8: return visitor(uint8_t{});
    case NumberType::int16: return visitor(int16_t{});
    case NumberType::uint16: return visitor(uint16_t{});
    case NumberType::int32: return visitor(int32_t{});
    case NumberType::uint32: return visitor(uint32_t{});
    case NumberType::float64: return visitor(double{});
    case NumberType::fixed: return visitor(Fixed{});
    case NumberType::float16: return visitor(Half{});
    default: return visitor(float{});
  }
}
constexpr size_t size_of(NumberType type) {
  return visit_type(type, [](auto zero) { return sizeof zero; });
}

// One attribute of consecutive vertices, aligned or not. Missing components are those of (0, 0, 0, 1).
struct AttributeArray {
  const std::byte* data = nullptr;
  uint32_t stride = sizeof(Vector4);
  NumberType type = NumberType::float32;
  uint8_t size = 4;
  bool normalized = false;  // Integers stand for fractions.
  bool is_integer = false;  // They stay integers, in the bits of the floats.
  bool is_bgra = false;     // The first and the third component change places.
  uint32_t divisor = 0;     // If not 0, an element is not for a vertex but for so many instances.

  int given_size() const { return is_bgra ? GL_BGRA : size; }
  size_t element_bytes() const { return is_packed(type) ? sizeof(uint32_t) : size * size_of(type); }
  // Of an array that has a divisor.
  uint32_t elements_for(uint32_t instances) const { return (std::max(instances, 1U) - 1) / divisor + 1; }
  Vector4 operator[](size_t vertex) const;
};

// The four fields of a packed word.
Vector4 unpack_vertex(uint32_t word, bool is_signed, bool is_normalized);

struct AttributeValue {
  Attribute attribute;  // A position makes a vertex.
  Vector4 value;
};

// What one glBegin and glEnd enclose: so many vertices, or so many of the draw's indices.
struct Run {
  PrimitiveMode mode;
  uint32_t first;
  uint32_t count;  // Those that complete no primitive are ignored.
};

struct Indices {
  const std::byte* data = nullptr;  // Null if the runs count vertices.
  NumberType type = NumberType::uint32;
  uint32_t base = 0;  // The index of the arrays' first vertex. One beyond the arrays means their last.
};

// Primitives to draw under one state. The runs lie within the arrays, or within the indices.
struct Draw {
  std::span<const Run> runs;
  Indices indices;
  uint32_t vertex_count = 0;    // Every array without a divisor has this many, and at least one.
  uint32_t instance_count = 1;  // How often the runs are drawn, one instance after another.
  uint32_t first_vertex = 0;    // The gl_VertexID of the arrays' first.
  bool is_restarted = false;    // The runs are the parts of one, so gl_PrimitiveID counts on through them.
  AttributeSet varying;         // Those that have an array, position among them. The rest are current values.
  PerAttribute<AttributeArray> arrays;

  // The arrays of `kept` stay alive and unchanged for as long as anyone holds `owner`, which saves the
  // renderer from copying them. All other memory lasts only for the call.
  AttributeSet kept;
  bool indices_kept = false;
  std::shared_ptr<const void> owner;

  uint32_t elements_in(const AttributeArray& array) const {
    return array.divisor == 0 ? vertex_count : array.elements_for(instance_count);
  }

  // Where in the arrays the vertex lies that a run counts as `element`.
  uint32_t vertex_of(uint32_t element) const;
};

}  // namespace telegl::state
