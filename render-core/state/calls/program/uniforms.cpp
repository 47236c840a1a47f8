// glUniform and glGetUniform (OpenGL 3.3 §2.11.4, §6.1.10).
#include <bit>
#include <cstring>

#include "render-core/state/calls/program/objects.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

using Floats = std::span<const float>;
using Integers = std::span<const int>;
using Unsigneds = std::span<const GLuint>;

// Of one element of what a call gives.
struct Shape {
  uint8_t rows;
  uint8_t columns = 1;
  bool is_transposed = false;
};

template <class T>
constexpr glsl::Scalar scalar_of = std::same_as<T, float> ? glsl::Scalar::floating
                                   : std::same_as<T, int> ? glsl::Scalar::integer
                                                          : glsl::Scalar::unsigned_integer;

// A bool takes floats and integers alike.
template <class T>
bool can_set(const glsl::Type& type, Shape shape) {
  const glsl::Scalar held = type.is_sampler() ? glsl::Scalar::integer : type.scalar;
  return type.rows == shape.rows && type.columns == shape.columns &&
         (held == scalar_of<T> || held == glsl::Scalar::boolean);
}

// A value that is set again leaves the vertices before it and those after it in one draw.
void store_words(Context& gl, uint32_t* words, const void* values, size_t count, Changes changes) {
  if (std::memcmp(words, values, count * sizeof *words) == 0) return;
  gl.flush_vertices();
  std::memcpy(words, values, count * sizeof *words);
  gl.changes |= changes;
}

Result<> set_samplers(Context& gl, uint32_t* words, Integers units) {
  for (const int unit : units)
    if (unit < 0 || unit >= image_unit_count(gl.profile))
      return invalid_value("there is no texture unit {}", unit);
  if (std::memcmp(words, units.data(), units.size_bytes()) == 0) return {};
  store_words(gl, words, units.data(), units.size(), Changes::program | Changes::uniforms);
  find_contested_unit(*gl.program);
  return {};
}

// For bools, and for matrices that are given by rows.
template <class T>
void store_converted(Context& gl, uint32_t* words, std::span<const T> values, const glsl::Type& type) {
  for (size_t first = 0; first < values.size(); first += type.components) {
    std::array<uint32_t, 16> element{};
    for (size_t i = 0; i < type.components; ++i) {
      const T value = values[first + i % type.rows * type.columns + i / type.rows];
      element[i] = type.is_matrix() ? std::bit_cast<uint32_t>(value) : value != 0 ? ~0U : 0;
    }
    store_words(gl, words + first, element.data(), type.components, Changes::uniforms);
  }
}

template <class T>
Result<> set_uniform(Context& gl, int location, int count, std::span<const T> values, Shape shape) {
  if (count < 0) return invalid_value("count {} is negative", count);
  if (shape.is_transposed && gl.profile.is_es() && !gl.profile.has_version_3())
    return invalid_value("transpose is not GL_FALSE");
  if (!gl.program) return invalid_operation("no program is in use");
  if (location == -1 || !gl.program->executable) return {};
  const UniformSlot* slot = gl.program->slot(location);
  if (!slot) return invalid_operation("program {} has no uniform at location {}", gl.program->name, location);
  if (!slot->type) return {};
  const glsl::Type& type = *slot->type;
  if (!can_set<T>(type, shape))
    return invalid_operation("the uniform at location {} is a {}", location, type.name.c_str());
  if (count > 1 && !slot->is_array)
    return invalid_operation("the uniform at location {} is not an array", location);
  if (count == 0) return {};

  values = values.first(std::min<size_t>(count, slot->elements) * type.components);
  uint32_t* const words = &gl.program->executable->uniforms[slot->offset];
  if constexpr (std::same_as<T, int>) {
    if (type.is_sampler()) return set_samplers(gl, words, values);
  }
  if (type.scalar == glsl::Scalar::boolean || shape.is_transposed) {
    store_converted(gl, words, values, type);
  } else {
    store_words(gl, words, values.data(), values.size(), Changes::uniforms);
  }
  return {};
}

template <class T>
Result<> set_vector(Context& gl, int location, std::initializer_list<T> components) {
  return set_uniform(gl, location, 1, std::span(components), {static_cast<uint8_t>(components.size())});
}

double number_in(uint32_t word, glsl::Scalar scalar) {
  if (scalar == glsl::Scalar::floating) return std::bit_cast<float>(word);
  if (scalar == glsl::Scalar::unsigned_integer) return word;
  return scalar == glsl::Scalar::boolean ? word != 0 : static_cast<int32_t>(word);
}

}  // namespace

void find_contested_unit(ProgramObject& program) {
  program.contested_unit.reset();
  if (!program.executable) return;
  std::array<const glsl::Type*, limits::texture_image_units> types{};
  for (const SamplerUniform& sampler : program.executable->samplers) {
    const uint32_t unit = program.executable->uniforms[sampler.offset];
    const glsl::Type* earlier = std::exchange(types[unit], sampler.type);
    if (earlier && earlier != sampler.type) program.contested_unit = unit;
  }
}

Result<Values> get_uniform(Context& gl, GLuint name, int location) {
  const ProgramObject& program = *TRY(find_linked_program(gl, name));
  const UniformSlot* slot = program.slot(location);
  if (!slot || !slot->type)
    return invalid_operation("program {} has no uniform at location {}", name, location);
  std::vector<double> numbers(slot->type->components);
  for (size_t i = 0; i < numbers.size(); ++i)
    numbers[i] = number_in(program.executable->uniforms[slot->offset + i], slot->type->scalar);
  return numbers;
}

Result<> uniform1f(Context& gl, int location, float x) { return set_vector(gl, location, {x}); }
Result<> uniform2f(Context& gl, int location, float x, float y) { return set_vector(gl, location, {x, y}); }
Result<> uniform3f(Context& gl, int location, float x, float y, float z) {
  return set_vector(gl, location, {x, y, z});
}
Result<> uniform4f(Context& gl, int location, float x, float y, float z, float w) {
  return set_vector(gl, location, {x, y, z, w});
}

Result<> uniform1i(Context& gl, int location, int x) { return set_vector(gl, location, {x}); }
Result<> uniform2i(Context& gl, int location, int x, int y) { return set_vector(gl, location, {x, y}); }
Result<> uniform3i(Context& gl, int location, int x, int y, int z) {
  return set_vector(gl, location, {x, y, z});
}
Result<> uniform4i(Context& gl, int location, int x, int y, int z, int w) {
  return set_vector(gl, location, {x, y, z, w});
}

Result<> uniform1ui(Context& gl, int location, GLuint x) { return set_vector(gl, location, {x}); }
Result<> uniform2ui(Context& gl, int location, GLuint x, GLuint y) {
  return set_vector(gl, location, {x, y});
}
Result<> uniform3ui(Context& gl, int location, GLuint x, GLuint y, GLuint z) {
  return set_vector(gl, location, {x, y, z});
}
Result<> uniform4ui(Context& gl, int location, GLuint x, GLuint y, GLuint z, GLuint w) {
  return set_vector(gl, location, {x, y, z, w});
}

Result<> uniform1fv(Context& gl, int location, int count, Floats values) {
  return set_uniform(gl, location, count, values, {1});
}
Result<> uniform2fv(Context& gl, int location, int count, Floats values) {
  return set_uniform(gl, location, count, values, {2});
}
Result<> uniform3fv(Context& gl, int location, int count, Floats values) {
  return set_uniform(gl, location, count, values, {3});
}
Result<> uniform4fv(Context& gl, int location, int count, Floats values) {
  return set_uniform(gl, location, count, values, {4});
}

Result<> uniform1iv(Context& gl, int location, int count, Integers values) {
  return set_uniform(gl, location, count, values, {1});
}
Result<> uniform2iv(Context& gl, int location, int count, Integers values) {
  return set_uniform(gl, location, count, values, {2});
}
Result<> uniform3iv(Context& gl, int location, int count, Integers values) {
  return set_uniform(gl, location, count, values, {3});
}
Result<> uniform4iv(Context& gl, int location, int count, Integers values) {
  return set_uniform(gl, location, count, values, {4});
}

Result<> uniform1uiv(Context& gl, int location, int count, Unsigneds values) {
  return set_uniform(gl, location, count, values, {1});
}
Result<> uniform2uiv(Context& gl, int location, int count, Unsigneds values) {
  return set_uniform(gl, location, count, values, {2});
}
Result<> uniform3uiv(Context& gl, int location, int count, Unsigneds values) {
  return set_uniform(gl, location, count, values, {3});
}
Result<> uniform4uiv(Context& gl, int location, int count, Unsigneds values) {
  return set_uniform(gl, location, count, values, {4});
}

// A matrix's name has its columns first.
Result<> uniform_matrix2fv(Context& gl, int location, int count, GLboolean transpose, Floats values) {
  return set_uniform(gl, location, count, values, {2, 2, transpose != 0});
}
Result<> uniform_matrix3fv(Context& gl, int location, int count, GLboolean transpose, Floats values) {
  return set_uniform(gl, location, count, values, {3, 3, transpose != 0});
}
Result<> uniform_matrix4fv(Context& gl, int location, int count, GLboolean transpose, Floats values) {
  return set_uniform(gl, location, count, values, {4, 4, transpose != 0});
}
Result<> uniform_matrix2x3fv(Context& gl, int location, int count, GLboolean transpose, Floats values) {
  return set_uniform(gl, location, count, values, {3, 2, transpose != 0});
}
Result<> uniform_matrix3x2fv(Context& gl, int location, int count, GLboolean transpose, Floats values) {
  return set_uniform(gl, location, count, values, {2, 3, transpose != 0});
}
Result<> uniform_matrix2x4fv(Context& gl, int location, int count, GLboolean transpose, Floats values) {
  return set_uniform(gl, location, count, values, {4, 2, transpose != 0});
}
Result<> uniform_matrix4x2fv(Context& gl, int location, int count, GLboolean transpose, Floats values) {
  return set_uniform(gl, location, count, values, {2, 4, transpose != 0});
}
Result<> uniform_matrix3x4fv(Context& gl, int location, int count, GLboolean transpose, Floats values) {
  return set_uniform(gl, location, count, values, {4, 3, transpose != 0});
}
Result<> uniform_matrix4x3fv(Context& gl, int location, int count, GLboolean transpose, Floats values) {
  return set_uniform(gl, location, count, values, {3, 4, transpose != 0});
}

}  // namespace telegl::state
