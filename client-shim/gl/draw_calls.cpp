// The entry points that draw from vertex arrays (OpenGL 3.3 §2.8.3).
#include "client-shim/gl/array_sources.h"
#include "client-shim/gl/entry_points.h"
#include "client-shim/gl/local_call.h"
#include "render-core/state/calls/vertex_arrays.h"

namespace telegl::shim::entry {
namespace {

namespace call = state::call;
using state::invalid_operation;

// What the server cannot tell from a plan.
state::Result<> check_request(const state::Context& gl, const DrawRequest& request, bool is_listed) {
  if (request.instances < 0) return state::invalid_value("instancecount {} is negative", request.instances);
  if (gl.open_list && !is_listed) return invalid_operation("a display list cannot keep instances");
  if (gl.profile.is_es() && gl.transform_feedback->is_capturing() && request.indices)
    return invalid_operation("OpenGL ES cannot capture a draw that has indices");
  return require_array_object(gl);
}

// OpenGL ES 3.0 §2.15.2: a draw whose vertices would not all be captured is refused.
state::Result<> count_captured_vertices(state::Context& gl, GLenum mode, uint32_t count, uint32_t instances) {
  state::TransformFeedback& feedback = *gl.transform_feedback;
  if (!gl.profile.is_es() || !feedback.is_capturing() || !gl.stages.vertex || !drawable_mode(gl, mode))
    return {};
  const uint64_t total =
      feedback.vertices_written + uint64_t{count - count % vertices_in(feedback.topology)} * instances;
  if (total > feedback.capacity(*gl.stages.vertex->program))
    return invalid_operation("the buffers of transform feedback have no room for the draw");
  feedback.vertices_written = total;
  return {};
}

// A draw that will be refused reads no memory.
template <class Call>
void draw(const state::PlanHead& head, state::PlannedRun run, const DrawRequest& request) {
  Context* context = Context::current();
  if (!context) return;
  state::Context& gl = context->gl();
  const auto passes = [&](state::Result<> check) {
    return context->passes(Call::traits.name, std::move(check));
  };
  state::DrawPlan plan{.head = head, .runs = {&run, 1}};
  context->catch_up();  // Another context may have linked the program anew.
  const ArraySources sources(*context, state::arrays_to_draw(gl), request);
  ArrayUpload upload;
  if (!gl.primitive && Call::traits.is_in(gl.profile) && state::check_draw(head, plan.runs)) {
    if (gl.profile.has_version_3() && !passes(check_request(gl, request, Call::traits.listed))) return;
    if (!passes(sources.check_unmapped())) return;
    if (state::arrays_make_vertices(gl) && run.count > 0 && request.instances > 0) {
      if (!passes(sources.check_pointers())) return;
      if (!passes(count_captured_vertices(gl, head.mode, run.count, request.instances))) return;
      sources.plan_draw(run, plan, upload);
    }
  }
  plan.write(context->plan_memory());
  context->submit<Call>(std::span<const uint32_t>(context->plan_memory()), upload);
  if (sources.uses_buffers()) context->stream().note_shared_call(Access::reads);
}

// The arguments of a call that makes several draws. `first` or `indices` is null.
struct Draws {
  int draws;
  const GLint* first;
  const GLsizei* count;
  const void* const* indices = nullptr;
  const GLint* base_vertex = nullptr;
};

// If one of the draws would be refused, none is made.
template <class Call>
void draw_many(const state::PlanHead& head, const Draws& all) {
  Context* context = Context::current();
  if (!context) return;
  if (all.draws > 0 && (!all.count || (!all.first && !all.indices)))
    return void(context->refuse(Call::traits.name, {GL_INVALID_VALUE, "an array's pointer is null"}));
  const auto run_of = [&](int i) { return state::PlannedRun{all.first ? all.first[i] : 0, all.count[i]}; };
  if (all.draws <= 0) return draw<Call>(head, {0, all.draws}, {});
  for (int i = 0; i < all.draws; ++i)
    if (const state::PlannedRun run = run_of(i); !state::check_draw(head, {&run, 1}))
      return draw<Call>(head, run, {});
  for (int i = 0; i < all.draws; ++i)
    draw<Call>(head, run_of(i),
               {all.indices ? std::optional(all.indices[i]) : std::nullopt,
                all.base_vertex ? all.base_vertex[i] : 0});
}

}  // namespace

void DrawArrays(GLenum mode, GLint first, GLsizei count) {
  draw<call::DrawArrays>({.mode = mode}, {first, count}, {});
}

void DrawArraysInstanced(GLenum mode, GLint first, GLsizei count, GLsizei instancecount) {
  draw<call::DrawArraysInstanced>({.mode = mode}, {first, count}, {.instances = instancecount});
}

void DrawElements(GLenum mode, GLsizei count, GLenum type, const void* indices) {
  draw<call::DrawElements>({mode, type}, {0, count}, {indices});
}

void DrawElementsBaseVertex(GLenum mode, GLsizei count, GLenum type, const void* indices, GLint basevertex) {
  draw<call::DrawElementsBaseVertex>({mode, type}, {0, count}, {indices, basevertex});
}

void DrawElementsInstanced(GLenum mode, GLsizei count, GLenum type, const void* indices,
                           GLsizei instancecount) {
  draw<call::DrawElementsInstanced>({mode, type}, {0, count}, {indices, 0, instancecount});
}

void DrawElementsInstancedBaseVertex(GLenum mode, GLsizei count, GLenum type, const void* indices,
                                     GLsizei instancecount, GLint basevertex) {
  draw<call::DrawElementsInstancedBaseVertex>({mode, type}, {0, count}, {indices, basevertex, instancecount});
}

void DrawRangeElements(GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                       const void* indices) {
  draw<call::DrawRangeElements>({.mode = mode, .index_type = type, .range_start = start, .range_end = end},
                                {0, count}, {indices});
}

void DrawRangeElementsBaseVertex(GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                                 const void* indices, GLint basevertex) {
  draw<call::DrawRangeElementsBaseVertex>(
      {.mode = mode, .index_type = type, .range_start = start, .range_end = end}, {0, count},
      {indices, basevertex});
}

// Only the server knows how many vertices it has captured, and so which parts of the arrays are needed.
void DrawTransformFeedback(GLenum mode, GLuint id) {
  if (!run_locally<"glDrawTransformFeedback", state::fetch_captured_count, call::DrawTransformFeedback>(id))
    return;
  NumberReceiver receiver;
  Context::current()->ask<call::FetchCapturedCount>(receiver, id);
  draw<call::DrawTransformFeedback>({.mode = mode}, {0, state::nearest<int32_t>(receiver.number.value_or(0))},
                                    {});
}

void MultiDrawArrays(GLenum mode, const GLint* first, const GLsizei* count, GLsizei drawcount) {
  draw_many<call::MultiDrawArrays>({.mode = mode}, {drawcount, first, count});
}

void MultiDrawElements(GLenum mode, const GLsizei* count, GLenum type, const void* const* indices,
                       GLsizei drawcount) {
  draw_many<call::MultiDrawElements>({mode, type}, {drawcount, nullptr, count, indices});
}

void MultiDrawElementsBaseVertex(GLenum mode, const GLsizei* count, GLenum type, const void* const* indices,
                                 GLsizei drawcount, const GLint* basevertex) {
  draw_many<call::MultiDrawElementsBaseVertex>({mode, type},
                                               {drawcount, nullptr, count, indices, basevertex});
}

}  // namespace telegl::shim::entry
