// Vertex array objects (OpenGL 3.3 §2.10).
#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

Result<Values> gen_vertex_arrays(Context& gl, int count) { return generate_names(gl.array_objects, count); }

Result<Values> is_vertex_array(Context& gl, GLuint name) { return gl.array_objects.find(name) != nullptr; }

Result<> bind_vertex_array(Context& gl, GLuint name) {
  TRY(require_generated(gl, gl.array_objects, name));
  gl.arrays.object = name == 0 ? gl.arrays.default_object : find_or_create(gl, gl.array_objects, name);
  return {};
}

Result<> delete_vertex_arrays(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names) {
    if (gl.arrays.object->name == name) gl.arrays.object = gl.arrays.default_object;
    gl.array_objects.release(name);
  }
  return {};
}

}  // namespace telegl::state
