// The hand-written entry points that read vertex arrays (OpenGL 1.5 §2.8).
#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"

namespace telegl::shim::entry {
namespace {

namespace call = state::call;
using state::Attribute;

bool has_null_array(const state::VertexArrays& arrays) {
  for (const Attribute attribute : arrays.enabled())
    if (!arrays[attribute].layout.data) return true;
  return false;
}

bool refuse_null(Context& context, const char* call) {
  return context.refuse(call, {GL_INVALID_OPERATION, "the pointer of an array that it reads is null"});
}

// `indices` is absent for a draw that has none. A draw that will be refused reads no memory.
template <class Call>
void draw(Context& context, state::PlanHead head, state::PlannedRun run, std::optional<const void*> indices) {
  const state::Context& gl = context.gl();
  state::DrawPlan plan{.head = head, .runs = {&run, 1}};
  ArrayUpload upload;
  if (gl.arrays[Attribute::position].enabled && run.count > 0 && !gl.primitive &&
      state::check_draw(head, plan.runs)) {
    if (has_null_array(gl.arrays) || indices == nullptr) return void(refuse_null(context, Call::traits.name));
    if (indices) {
      upload.choose_indices(static_cast<const std::byte*>(*indices),
                            static_cast<state::NumberType>(head.index_type), run.count, plan.head);
    } else {
      upload.choose_range(std::exchange(run.first, 0), run.count);
    }
    plan.arrays = upload.plan_arrays(gl.arrays, plan.head);
  }
  plan.write(context.plan_memory());
  context.submit<Call>(std::span<const uint32_t>(context.plan_memory()), upload);
}

// If one of the draws would be refused, none is made. `first` or `indices` is null.
template <class Call>
void draw_many(const state::PlanHead& head, const GLint* first, const GLsizei* count,
               const void* const* indices, int draws) {
  Context* context = Context::current();
  if (!context) return;
  if (draws > 0 && (!count || (!first && !indices))) return void(refuse_null(*context, Call::traits.name));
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
  switch (attribute) {
    case Attribute::position: return w == 1 ? Vertex3f(x, y, z) : Vertex4f(x, y, z, w);
    case Attribute::normal: return Normal3f(x, y, z);
    case Attribute::color: return Color4f(x, y, z, w);
    case Attribute::color_index: return Indexf(x);
    case Attribute::edge_flag: return EdgeFlag(x != 0);
    case Attribute::first_texture_coordinate:
      return z == 0 && w == 1 ? TexCoord2f(x, y) : TexCoord4f(x, y, z, w);
    case Attribute::secondary_color: return SecondaryColor3f(x, y, z);
    case Attribute::fog_coordinate: return FogCoordf(x);
    default:
      return MultiTexCoord4f(
          GL_TEXTURE0 + static_cast<int>(attribute) - static_cast<int>(state::texture_coordinate(0)), x, y, z,
          w);
  }
}

state::Result<uint64_t> get_pointer(state::Context& gl, GLenum pname) {
  if (pname == GL_SELECTION_BUFFER_POINTER) return gl.selection.buffer.address;
  if (pname == GL_FEEDBACK_BUFFER_POINTER) return gl.feedback.buffer.address;
  const state::ClientArray* array = gl.arrays.find(&state::ArrayKind::pointer_name, pname);
  if (!array) return state::not_accepted("pname", pname);
  return address_of(array->layout.data);
}

struct GetPointerCall {
  static constexpr state::CallTraits traits{.name = "glGetPointerv", .effect = state::Effect::none};
  static constexpr auto handler = &get_pointer;
};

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
  const state::VertexArrays& arrays = context->gl().arrays;
  if (i < 0) return void(context->refuse("glArrayElement", *state::invalid_value("i {} is negative", i)));
  if (has_null_array(arrays)) return void(refuse_null(*context, "glArrayElement"));
  for (const Attribute attribute : arrays.enabled())
    if (attribute != Attribute::position) give(attribute, arrays[attribute].layout[i]);
  if (arrays[Attribute::position].enabled) give(Attribute::position, arrays[Attribute::position].layout[i]);
}

void GetPointerv(GLenum pname, void** params) {
  Context* context = Context::current();
  if (!context) return;
  if (const auto address = context->run<GetPointerCall>(pname); address && params)
    *params = reinterpret_cast<void*>(*address);
}

}  // namespace telegl::shim::entry
