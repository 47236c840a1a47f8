// The hand-written entry points that read vertex arrays (OpenGL 1.5 §2.8).
#include "client-shim/gl/array_sources.h"
#include "client-shim/gl/entry_points.h"
#include "client-shim/gl/local_call.h"
#include "render-core/state/calls/vertex_arrays.h"

namespace telegl::shim::entry {
namespace {

namespace call = state::call;
using state::Attribute;

// Raises the error, if there is one.
bool passes(Context& context, const char* call, state::Result<> check) {
  return check || context.refuse(call, *check.take_refusal());
}

// `indices` is absent for a draw that has none. A draw that will be refused reads no memory.
template <class Call>
void draw(Context& context, state::PlanHead head, state::PlannedRun run, std::optional<const void*> indices) {
  const state::Context& gl = context.gl();
  state::DrawPlan plan{.head = head, .runs = {&run, 1}};
  context.catch_up();  // Another context may have linked the program anew.
  const ArraySources sources(context, state::arrays_to_draw(gl), indices);
  ArrayUpload upload;
  if (!gl.primitive && state::check_draw(head, plan.runs)) {
    if (!passes(context, Call::traits.name, sources.check_unmapped())) return;
    if (state::arrays_make_vertices(gl) && run.count > 0) {
      if (!passes(context, Call::traits.name, sources.check_pointers())) return;
      sources.plan_draw(run, plan, upload);
    }
  }
  plan.write(context.plan_memory());
  context.submit<Call>(std::span<const uint32_t>(context.plan_memory()), upload);
  if (sources.uses_buffers()) context.stream().note_shared_call(Access::reads);
}

// If one of the draws would be refused, none is made. `first` or `indices` is null.
template <class Call>
void draw_many(const state::PlanHead& head, const GLint* first, const GLsizei* count,
               const void* const* indices, int draws) {
  Context* context = Context::current();
  if (!context) return;
  if (draws > 0 && (!count || (!first && !indices)))
    return void(context->refuse(Call::traits.name, {GL_INVALID_VALUE, "an array's pointer is null"}));
  const auto run_of = [&](int i) { return state::PlannedRun{first ? first[i] : 0, count[i]}; };
  if (draws <= 0) return draw<Call>(*context, head, {0, draws}, std::nullopt);
  for (int i = 0; i < draws; ++i)
    if (const state::PlannedRun run = run_of(i); !state::check_draw(head, {&run, 1}))
      return draw<Call>(*context, head, run, std::nullopt);
  for (int i = 0; i < draws; ++i)
    draw<Call>(*context, head, run_of(i), indices ? std::optional(indices[i]) : std::nullopt);
}

void give(Attribute attribute, const Vector4& value) {
  const auto [x, y, z, w] = value;
  const auto counted_from = [&](Attribute first) {
    return static_cast<GLuint>(attribute) - static_cast<GLuint>(first);
  };
  if (state::generic_attributes.contains(attribute))
    return VertexAttrib4f(counted_from(Attribute::first_generic), x, y, z, w);
  switch (attribute) {
    case Attribute::position: return w == 1 ? Vertex3f(x, y, z) : Vertex4f(x, y, z, w);
    case Attribute::normal: return Normal3f(x, y, z);
    case Attribute::color: return Color4f(x, y, z, w);
    case Attribute::color_index: return Indexf(x);
    case Attribute::edge_flag: return EdgeFlag(x != 0);
    case Attribute::point_size: return;
    case Attribute::first_texture_coordinate:
      return z == 0 && w == 1 ? TexCoord2f(x, y) : TexCoord4f(x, y, z, w);
    case Attribute::secondary_color: return SecondaryColor3f(x, y, z);
    case Attribute::fog_coordinate: return FogCoordf(x);
    default:
      return MultiTexCoord4f(GL_TEXTURE0 + counted_from(Attribute::first_texture_coordinate), x, y, z, w);
  }
}

state::Result<uint64_t> get_pointer(state::Context& gl, GLenum pname) {
  if (pname == GL_SELECTION_BUFFER_POINTER) return gl.selection.buffer.address;
  if (pname == GL_FEEDBACK_BUFFER_POINTER) return gl.feedback.buffer.address;
  if (pname == GL_DEBUG_CALLBACK_FUNCTION) return reinterpret_cast<uintptr_t>(gl.debug.callback);
  if (pname == GL_DEBUG_CALLBACK_USER_PARAM) return address_of(gl.debug.user_parameter);
  const state::ClientArray* array = gl.arrays.find(&state::ArrayKind::pointer_name, pname);
  if (!array) return state::not_accepted("pname", pname);
  return address_of(array->layout.data);
}

struct GetPointerCall {
  static constexpr state::CallTraits traits{.name = "glGetPointerv"};
  static constexpr auto handler = &get_pointer;
};

state::Result<uint64_t> get_vertex_attrib_pointer(state::Context& gl, GLuint index, GLenum pname) {
  const Attribute attribute = TRY(state::generic_attribute_at(index));
  if (pname != GL_VERTEX_ATTRIB_ARRAY_POINTER) return state::not_accepted("pname", pname);
  return address_of(gl.arrays[attribute].layout.data);
}

}  // namespace

void DrawArrays(GLenum mode, GLint first, GLsizei count) {
  if (Context* context = Context::current())
    draw<call::DrawArrays>(*context, {.mode = mode}, {first, count}, std::nullopt);
}

void DrawElements(GLenum mode, GLsizei count, GLenum type, const void* indices) {
  if (Context* context = Context::current())
    draw<call::DrawElements>(*context, {.mode = mode, .index_type = type}, {0, count}, indices);
}

void DrawRangeElements(GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                       const void* indices) {
  if (Context* context = Context::current())
    draw<call::DrawRangeElements>(*context,
                                  {.mode = mode, .index_type = type, .range_start = start, .range_end = end},
                                  {0, count}, indices);
}

void MultiDrawArrays(GLenum mode, const GLint* first, const GLsizei* count, GLsizei drawcount) {
  draw_many<call::MultiDrawArrays>({.mode = mode}, first, count, nullptr, drawcount);
}

void MultiDrawElements(GLenum mode, const GLsizei* count, GLenum type, const void* const* indices,
                       GLsizei drawcount) {
  draw_many<call::MultiDrawElements>({.mode = mode, .index_type = type}, nullptr, count, indices, drawcount);
}

void ArrayElement(GLint i) {
  Context* context = Context::current();
  if (!context) return;
  const state::AttributeSet enabled = context->gl().arrays.enabled();
  if (i < 0) return void(context->refuse("glArrayElement", *state::invalid_value("i {} is negative", i)));
  const ArraySources sources(*context, enabled, std::nullopt);
  if (!passes(*context, "glArrayElement", sources.check_unmapped()) ||
      !passes(*context, "glArrayElement", sources.check_pointers()) ||
      static_cast<uint32_t>(i) >= sources.capacity())
    return;
  for (const state::AttributeSet group : {enabled - state::position_arrays, enabled & state::position_arrays})
    for (const Attribute attribute : group) give(attribute, sources.readable(attribute)[i]);
}

void GetPointerv(GLenum pname, void** params) {
  Context* context = Context::current();
  if (!context) return;
  if (const auto address = context->run<GetPointerCall>(pname); address && params)
    *params = reinterpret_cast<void*>(*address);
}

void GetVertexAttribPointerv(GLuint index, GLenum pname, void** pointer) {
  const auto address =
      run_locally<"glGetVertexAttribPointerv", &get_vertex_attrib_pointer, call::VertexAttribPointer>(index,
                                                                                                      pname);
  if (address && pointer) *pointer = reinterpret_cast<void*>(*address);
}

}  // namespace telegl::shim::entry
