// The hand-written entry points whose pointers the call table cannot describe.
#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"

namespace telegl::shim::entry {
namespace {

namespace call = state::call;

state::ClientImage stipple_image(const state::PixelStore& store) {
  return {state::image_layout({32, 32}, GL_COLOR_INDEX, GL_BITMAP), store};
}

struct MapAxis {
  int stride;
  int order;
};

// A map's control points without gaps. They are zero where the call is sure to be refused.
template <class T>
std::vector<float> control_points(GLenum target, MapAxis u, MapAxis v, const T* points) {
  std::vector<float> values(state::map_count(target, u.order, v.order));
  const int components = state::map_count(target, 1, 1);
  if (values.empty() || u.stride < components || v.stride < components) return values;
  float* next = values.data();
  for (ptrdiff_t i = 0; i < u.order; ++i)
    for (ptrdiff_t j = 0; j < v.order; ++j)
      for (int c = 0; c < components; ++c)
        *next++ = static_cast<float>(points[i * u.stride + j * v.stride + c]);
  return values;
}

template <class T>
void map1(GLenum target, float u1, float u2, MapAxis u, const T* points) {
  Context* context = Context::current();
  if (!context || !context->sendable("glMap1", array(points, state::map_count(target, u.order, 1)))) return;
  const std::vector<float> values = control_points(target, u, {u.stride, 1}, points);
  context->submit<call::Map1f>(target, u1, u2, u.stride, u.order, std::span(values));
}

template <class T>
void map2(GLenum target, std::array<float, 4> domain, MapAxis u, MapAxis v, const T* points) {
  Context* context = Context::current();
  if (!context || !context->sendable("glMap2", array(points, state::map_count(target, u.order, v.order))))
    return;
  const std::vector<float> values = control_points(target, u, v, points);
  const auto [u1, u2, v1, v2] = domain;
  context->submit<call::Map2f>(target, u1, u2, u.stride, u.order, v1, v2, v.stride, v.order,
                               std::span(values));
}

template <class T>
int fetch_results(Context& context, GLenum mode, const state::ResultBuffer& buffer) {
  RenderModeReceiver<T> receiver({reinterpret_cast<T*>(buffer.address), static_cast<size_t>(buffer.size)});
  context.ask<call::RenderMode>(receiver, mode);
  return receiver.result();
}

}  // namespace

void PolygonStipple(const GLubyte* mask) {
  Context* context = Context::current();
  if (!context) return;
  const state::ClientImage image = stipple_image(context->gl().unpack);
  const auto source = context->unpacked("glPolygonStipple", std::span(mask, image.extent()));
  if (!source || !context->sendable("glPolygonStipple", source->first(1))) return;
  std::array<GLubyte, state::stipple_bytes> tight{};
  image.gather(source->data(), 0, 32, reinterpret_cast<std::byte*>(tight.data()));
  context->submit<call::PolygonStipple>(std::span<const GLubyte>(tight));
}

void GetPolygonStipple(GLubyte* mask) {
  Context* context = Context::current();
  const auto values = context ? context->run<call::GetPolygonStipple>() : std::nullopt;
  if (!values) return;
  std::array<std::byte, state::stipple_bytes> tight{};
  std::ranges::transform(values->numbers(), tight.begin(),
                         [](double n) { return std::byte{static_cast<uint8_t>(n)}; });
  const state::ClientImage image = stipple_image(context->gl().pack);
  context->pack("glGetPolygonStipple", mask, image.extent(), [&](void* memory) {
    image.scatter(tight.data(), {{}, {32, 32}}, memory);
  });
}

// In slices, since only one array of a record can be too large for its batch.
void PrioritizeTextures(GLsizei n, const GLuint* textures, const GLfloat* priorities) {
  constexpr int slice = wire::BatchWriter::max_inline_bytes / sizeof(GLuint);
  Context* context = Context::current();
  for (int done = 0; context; done += slice) {
    const int count = std::min(n - done, slice);
    const bool accepted = context->submit<call::PrioritizeTextures>(count, array(textures + done, count),
                                                                    array(priorities + done, count));
    if (!accepted || count == n - done) return;
  }
}

// When all are resident, as they always are, `residences` is left alone.
GLboolean AreTexturesResident(GLsizei n, const GLuint* textures, GLboolean*) {
  Context* context = Context::current();
  if (!context || !context->sendable("glAreTexturesResident", array(textures, n))) return GL_FALSE;
  return context->answer<call::AreTexturesResident>(n, array(textures, n));
}

void Map1f(GLenum target, GLfloat u1, GLfloat u2, GLint stride, GLint order, const GLfloat* points) {
  map1(target, u1, u2, {stride, order}, points);
}
void Map1d(GLenum target, GLdouble u1, GLdouble u2, GLint stride, GLint order, const GLdouble* points) {
  map1(target, static_cast<float>(u1), static_cast<float>(u2), {stride, order}, points);
}
void Map2f(GLenum target, GLfloat u1, GLfloat u2, GLint ustride, GLint uorder, GLfloat v1, GLfloat v2,
           GLint vstride, GLint vorder, const GLfloat* points) {
  map2(target, {u1, u2, v1, v2}, {ustride, uorder}, {vstride, vorder}, points);
}
void Map2d(GLenum target, GLdouble u1, GLdouble u2, GLint ustride, GLint uorder, GLdouble v1, GLdouble v2,
           GLint vstride, GLint vorder, const GLdouble* points) {
  map2(target,
       {static_cast<float>(u1), static_cast<float>(u2), static_cast<float>(v1), static_cast<float>(v2)},
       {ustride, uorder}, {vstride, vorder}, points);
}

// It waits only when it ends selection or feedback.
GLint RenderMode(GLenum mode) {
  Context* context = Context::current();
  if (!context) return 0;
  const state::Context& gl = context->gl();
  const state::RenderMode ending = gl.render_mode;
  if (ending == state::RenderMode::render) {
    context->submit<call::RenderMode>(mode);
    return 0;
  }
  if (!context->run<call::RenderMode>(mode)) return 0;
  return ending == state::RenderMode::select ? fetch_results<GLuint>(*context, mode, gl.selection.buffer)
                                             : fetch_results<GLfloat>(*context, mode, gl.feedback.buffer);
}

}  // namespace telegl::shim::entry
