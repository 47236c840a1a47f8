// Occlusion queries (OpenGL 1.5 §4.1.7, §6.1.12).
#include "render-core/state/context/context.h"
#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<> check_target(GLenum target) {
  if (target != GL_SAMPLES_PASSED) return not_accepted("target", target);
  return {};
}

}  // namespace

Result<Values> gen_queries(Context& gl, int count) { return generate_names(gl.queries, count); }

// Deleting the active query ends it.
Result<> delete_queries(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names) {
    if (gl.active_query && gl.active_query->name == name) TRY(end_query(gl, GL_SAMPLES_PASSED));
    gl.queries.release(name);
  }
  return {};
}

Result<Values> is_query(Context& gl, GLuint name) { return gl.queries.find(name) != nullptr; }

Result<> begin_query(Context& gl, GLenum target, GLuint name) {
  TRY(check_target(target));
  if (gl.active_query) return invalid_operation("query {} is still active", gl.active_query->name);
  if (name == 0) return invalid_operation("0 cannot be the name of a query");
  auto count = std::make_shared<std::atomic<uint64_t>>();
  gl.active_query = find_or_create(gl, gl.queries, name);
  gl.samples_passed = gl.active_query->count = std::move(count);
  return {};
}

Result<> end_query(Context& gl, GLenum target) {
  TRY(check_target(target));
  if (!gl.active_query) return invalid_operation("no query is active");
  gl.renderer->end_query(gl.active_query->name);
  gl.active_query = nullptr;
  gl.samples_passed = nullptr;
  return {};
}

Result<Values> get_query(Context& gl, GLenum target, GLenum pname) {
  TRY(check_target(target));
  if (pname == GL_CURRENT_QUERY) return gl.active_query ? gl.active_query->name : 0;
  if (pname == GL_QUERY_COUNTER_BITS) return 32;
  return not_accepted("pname", pname);
}

// Asking for a result is what has the drawing done. The shim knows for itself whether one has arrived.
Result<Values> get_query_object(Context& gl, GLuint name, GLenum pname) {
  const Query* query = gl.queries.find(name);
  if (!query) return invalid_operation("{} is not the name of a query", name);
  if (query == gl.active_query.get()) return invalid_operation("query {} is still active", name);
  if (pname == GL_QUERY_RESULT_AVAILABLE) return true;
  if (pname != GL_QUERY_RESULT) return not_accepted("pname", pname);
  gl.renderer->finish();
  return query->count->load();
}

}  // namespace telegl::state
