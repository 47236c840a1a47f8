// Queries of samples, primitives and time, and conditional rendering (OpenGL 3.3 §2.14, §2.15, §5.1, §6.1.7).
#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

bool counts_samples(GLenum target) {
  return target == GL_SAMPLES_PASSED || target == GL_ANY_SAMPLES_PASSED ||
         target == GL_ANY_SAMPLES_PASSED_CONSERVATIVE;
}

Result<std::shared_ptr<Query>*> active_query_of(Context& gl, GLenum target) {
  ActiveQueries& active = gl.active_queries;
  if (!gl.profile.has_enum(target)) return not_accepted("target", target);
  if (counts_samples(target)) return &active.samples;
  switch (target) {
    case GL_PRIMITIVES_GENERATED: return &active.primitives_generated;
    case GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN: return &active.primitives_written;
    case GL_TIME_ELAPSED: return &active.time;
    default: return not_accepted("target", target);
  }
}

// Once all earlier drawing is done.
uint64_t time_after_drawing(Context& gl) {
  gl.renderer->finish();
  return gl.renderer->draws() ? gl.renderer->timestamp() : 0;
}

// With a new count.
Result<std::shared_ptr<Query>> reuse_query(Context& gl, GLenum target, GLuint name) {
  if (name == 0) return invalid_operation("0 cannot be the name of a query");
  if (!gl.profile.has_fixed_functions() || target == GL_TIMESTAMP)
    TRY(require_generated(gl, gl.queries, name));
  if (const Query* query = gl.queries.find(name)) {
    if (gl.active_queries.contains(query)) return invalid_operation("query {} is still active", name);
    if (query->target != target) return invalid_operation("query {} is one of {}", name, Enum{query->target});
  }
  auto count = std::make_shared<std::atomic<uint64_t>>();
  std::shared_ptr<Query> query = find_or_create(gl, gl.queries, name);
  query->target = target;
  query->count = std::move(count);
  return query;
}

}  // namespace

Result<Values> gen_queries(Context& gl, int count) { return generate_names(gl.queries, count); }

// Deleting an active query ends it.
Result<> delete_queries(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names) {
    if (const Query* query = gl.queries.find(name); query && gl.active_queries.contains(query))
      TRY(end_query(gl, query->target));
    gl.queries.release(name);
  }
  return {};
}

Result<Values> is_query(Context& gl, GLuint name) { return gl.queries.find(name) != nullptr; }

Result<> begin_query(Context& gl, GLenum target, GLuint name) {
  std::shared_ptr<Query>& active = *TRY(active_query_of(gl, target));
  if (active) return invalid_operation("query {} is still active", active->name);
  const uint64_t start = target == GL_TIME_ELAPSED ? time_after_drawing(gl) : 0;
  active = TRY(reuse_query(gl, target, name));
  *active->count = start;
  if (counts_samples(target)) gl.samples_passed = active->count;
  return {};
}

Result<> end_query(Context& gl, GLenum target) {
  std::shared_ptr<Query>& active = *TRY(active_query_of(gl, target));
  if (!active || active->target != target) return invalid_operation("no query is active");
  if (target == GL_TIME_ELAPSED) *active->count = time_after_drawing(gl) - *active->count;
  gl.renderer->end_query(active->name);
  active = nullptr;
  if (counts_samples(target)) gl.samples_passed = nullptr;
  return {};
}

Result<> query_counter(Context& gl, GLuint name, GLenum target) {
  if (target != GL_TIMESTAMP) return not_accepted("target", target);
  const uint64_t now = time_after_drawing(gl);
  *TRY(reuse_query(gl, target, name))->count = now;
  gl.renderer->end_query(name);
  return {};
}

Result<Values> get_query(Context& gl, GLenum target, GLenum pname) {
  const bool is_timestamp = target == GL_TIMESTAMP && gl.profile.has_enum(target);
  const Query* active = is_timestamp ? nullptr : TRY(active_query_of(gl, target))->get();
  if (pname == GL_CURRENT_QUERY) return active && active->target == target ? active->name : 0;
  if (pname != GL_QUERY_COUNTER_BITS) return not_accepted("pname", pname);
  if (counts_samples(target)) return target == GL_SAMPLES_PASSED ? 32 : 1;
  return 64;
}

// Asking for a result is what has the drawing done. The shim knows for itself whether one has arrived.
Result<Values> get_query_object(Context& gl, GLuint name, GLenum pname) {
  const Query* query = gl.queries.find(name);
  if (!query) return invalid_operation("{} is not the name of a query", name);
  if (gl.active_queries.contains(query)) return invalid_operation("query {} is still active", name);
  if (pname == GL_QUERY_RESULT_AVAILABLE) return true;
  if (pname != GL_QUERY_RESULT) return not_accepted("pname", pname);
  gl.renderer->finish();
  const uint64_t count = *query->count;
  return counts_samples(query->target) && query->target != GL_SAMPLES_PASSED ? count != 0 : count;
}

// Every mode waits, so that the picture does not depend on how far the drawing has got.
Result<> begin_conditional_render(Context& gl, GLuint name, GLenum mode) {
  if (mode < GL_QUERY_WAIT || mode > GL_QUERY_BY_REGION_NO_WAIT) return not_accepted("mode", mode);
  if (gl.render_condition != RenderCondition::none)
    return invalid_operation("rendering is conditional already");
  const Query* query = gl.queries.find(name);
  if (!query) return invalid_value("{} is not the name of a query", name);
  if (!counts_samples(query->target)) return invalid_operation("query {} does not count samples", name);
  if (gl.active_queries.contains(query)) return invalid_operation("query {} is still active", name);
  if (*query->count == 0) gl.renderer->finish();
  gl.render_condition = *query->count != 0 ? RenderCondition::holds : RenderCondition::fails;
  return {};
}

Result<> end_conditional_render(Context& gl) {
  if (gl.render_condition == RenderCondition::none) return invalid_operation("rendering is not conditional");
  gl.render_condition = RenderCondition::none;
  return {};
}

}  // namespace telegl::state
