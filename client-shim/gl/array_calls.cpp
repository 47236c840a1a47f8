// The hand-written entry points that read one element of the vertex arrays, or their pointers (OpenGL 1.5
// §2.8).
#include "client-shim/gl/array_sources.h"
#include "client-shim/gl/entry_points.h"
#include "client-shim/gl/local_call.h"
#include "render-core/state/calls/vertex_arrays.h"

namespace telegl::shim::entry {
namespace {

namespace call = state::call;
using state::Attribute;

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

void ArrayElement(GLint i) {
  Context* context = Context::current();
  if (!context) return;
  const state::AttributeSet enabled = context->gl().arrays.enabled();
  if (i < 0) return void(context->refuse("glArrayElement", *state::invalid_value("i {} is negative", i)));
  if (const state::PrimitiveState& primitives = context->gl().primitives;
      primitives.restarts && primitives.restart_index == static_cast<GLuint>(i)) {
    const std::optional mode = context->gl().primitive;
    if (mode) End(), Begin(static_cast<GLenum>(*mode));
    return;
  }
  const ArraySources sources(*context, enabled, {});
  if (!context->passes("glArrayElement", sources.check_unmapped()) ||
      !context->passes("glArrayElement", sources.check_pointers()) ||
      static_cast<uint32_t>(i) >= sources.capacity())
    return;
  for (const state::AttributeSet group : {enabled - state::position_arrays, enabled & state::position_arrays})
    for (const Attribute attribute : group) {
      const state::AttributeArray array = sources.readable(attribute);
      give(attribute, array[array.divisor == 0 ? i : 0]);
    }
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
