// Describing vertex arrays (OpenGL 1.5 §2.8).
#include "render-core/state/calls/vertex_arrays.h"

#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<> set_client_state(Context& gl, GLenum name, bool enabled) {
  ClientArray* array = gl.arrays.find(&ArrayKind::name, name);
  if (!array ||
      (array == &gl.arrays[Attribute::point_size] && !gl.profile.has(Feature::OES_point_size_array)))
    return not_accepted("array", name);
  array->enabled = enabled;
  return {};
}

// Table 2.5, from GL_V2F on: the size of each array, in the order in which they lie.
struct InterleavedFormat {
  int texture_size;
  int color_size;
  int normal_size;
  int position_size;
  GLenum color_type = GL_FLOAT;
};

constexpr InterleavedFormat interleaved_formats[] = {
    {0, 0, 0, 2},
    {0, 0, 0, 3},
    {0, 4, 0, 2, GL_UNSIGNED_BYTE},
    {0, 4, 0, 3, GL_UNSIGNED_BYTE},
    {0, 3, 0, 3},
    {0, 0, 3, 3},
    {0, 4, 3, 3},
    {2, 0, 0, 3},
    {4, 0, 0, 4},
    {2, 4, 0, 3, GL_UNSIGNED_BYTE},
    {2, 3, 0, 3},
    {2, 0, 3, 3},
    {2, 4, 3, 3},
    {4, 4, 3, 4},
};

}  // namespace

Result<> require_array_object(const Context& gl) {
  if (gl.profile.is_core && gl.arrays.object->name == 0)
    return invalid_operation("no vertex array object is bound");
  return {};
}

Result<> set_array(Context& gl, Attribute attribute, const ArrayFormat& format, int stride,
                   uint64_t address) {
  if (stride < 0) return invalid_value("stride {} is negative", stride);
  AttributeArray layout = TRY(array_layout(attribute, format, gl.profile));
  TRY(require_array_object(gl));
  if (gl.arrays.object->name != 0 && !gl.arrays.array_buffer && address != 0)
    return invalid_operation("the arrays of a vertex array object must lie in buffers");
  ClientArray& array = gl.arrays[attribute];
  layout.data = reinterpret_cast<const std::byte*>(address);
  if (stride != 0) layout.stride = stride;
  layout.divisor = array.layout.divisor;
  array.layout = layout;
  array.given_stride = stride;
  array.given_normalized = format.use == IntegerUse::fraction;
  array.buffer = gl.arrays.array_buffer;
  return {};
}

// Where there is no vertex stage but a shader, attribute 0 is like any other.
bool arrays_make_vertices(const Context& gl) {
  if (!gl.profile.has_fixed_functions()) return gl.stages.vertex != nullptr;
  if (gl.arrays[Attribute::position].enabled || gl.arrays[generic_attribute(0)].enabled) return true;
  // OpenGL 2.1 §2.8 stops there, but drivers let a shader take its positions from elsewhere.
  if (!gl.stages.vertex || gl.open_list) return false;
  return !gl.stages.vertex->attributes.contains(Attribute::position) || !arrays_to_draw(gl).empty();
}

AttributeSet arrays_to_draw(const Context& gl) {
  const AttributeSet enabled = gl.arrays.enabled();
  if (gl.open_list) return enabled;  // It may be called under any shader.
  if (!gl.stages.vertex) return enabled - (generic_attributes - position_arrays);
  const AttributeSet read = gl.stages.vertex->attributes | AttributeSet::of(Attribute::edge_flag);
  return enabled & (read.contains(Attribute::position) ? read | position_arrays : read);
}

Result<> vertex_pointer(Context& gl, int size, GLenum type, int stride, uint64_t address) {
  return set_array(gl, Attribute::position, {size, type}, stride, address);
}
Result<> normal_pointer(Context& gl, GLenum type, int stride, uint64_t address) {
  return set_array(gl, Attribute::normal, {3, type}, stride, address);
}
Result<> color_pointer(Context& gl, int size, GLenum type, int stride, uint64_t address) {
  return set_array(gl, Attribute::color, {size, type}, stride, address);
}
Result<> secondary_color_pointer(Context& gl, int size, GLenum type, int stride, uint64_t address) {
  return set_array(gl, Attribute::secondary_color, {size, type}, stride, address);
}
Result<> fog_coord_pointer(Context& gl, GLenum type, int stride, uint64_t address) {
  return set_array(gl, Attribute::fog_coordinate, {1, type}, stride, address);
}
Result<> index_pointer(Context& gl, GLenum type, int stride, uint64_t address) {
  return set_array(gl, Attribute::color_index, {1, type}, stride, address);
}
Result<> tex_coord_pointer(Context& gl, int size, GLenum type, int stride, uint64_t address) {
  return set_array(gl, texture_coordinate(gl.arrays.active_texture), {size, type}, stride, address);
}
Result<> point_size_pointer(Context& gl, GLenum type, int stride, uint64_t address) {
  return set_array(gl, Attribute::point_size, {1, type}, stride, address);
}
Result<> edge_flag_pointer(Context& gl, int stride, uint64_t address) {
  return set_array(gl, Attribute::edge_flag, {1, GL_UNSIGNED_BYTE}, stride, address);
}

Result<> enable_client_state(Context& gl, GLenum name) { return set_client_state(gl, name, true); }
Result<> disable_client_state(Context& gl, GLenum name) { return set_client_state(gl, name, false); }

Result<> client_active_texture(Context& gl, GLenum unit) {
  gl.arrays.active_texture = TRY(texture_unit_index(unit));
  return {};
}

// EXT_compiled_vertex_array. The range is a hint, and is kept only for queries.
Result<> lock_arrays(Context& gl, int first, int count) {
  if (first < 0) return invalid_value("first {} is negative", first);
  if (count <= 0) return invalid_value("count {} is not positive", count);
  if (gl.arrays.locked_count != 0) return invalid_operation("the arrays are locked already");
  gl.arrays.locked_first = first;
  gl.arrays.locked_count = count;
  return {};
}

Result<> unlock_arrays(Context& gl) {
  if (gl.arrays.locked_count == 0) return invalid_operation("the arrays are not locked");
  gl.arrays.locked_first = gl.arrays.locked_count = 0;
  return {};
}

Result<> interleaved_arrays(Context& gl, GLenum name, int stride, uint64_t address) {
  if (stride < 0) return invalid_value("stride {} is negative", stride);
  if (name - GL_V2F >= std::size(interleaved_formats)) return not_accepted("format", name);
  const InterleavedFormat& format = interleaved_formats[name - GL_V2F];
  const struct Part {
    Attribute attribute;
    int size;
    GLenum type = GL_FLOAT;

    int bytes() const { return size * static_cast<int>(size_of(static_cast<NumberType>(type))); }
  } parts[] = {{texture_coordinate(gl.arrays.active_texture), format.texture_size},
               {Attribute::color, format.color_size, format.color_type},
               {Attribute::normal, format.normal_size},
               {Attribute::position, format.position_size}};
  if (stride == 0)
    for (const Part& part : parts) stride += part.bytes();

  using enum Attribute;
  for (const Attribute attribute : {edge_flag, color_index, secondary_color, fog_coordinate})
    gl.arrays[attribute].enabled = false;
  for (const Part& part : parts) {
    gl.arrays[part.attribute].enabled = part.size != 0;
    if (part.size != 0) TRY(set_array(gl, part.attribute, {part.size, part.type}, stride, address));
    address += part.bytes();
  }
  return {};
}

}  // namespace telegl::state
