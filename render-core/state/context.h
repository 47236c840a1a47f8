// All the state of one GL context, grouped as OpenGL 1.5 §6.2 groups it.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "render-core/state/matrix.h"
#include "render-core/state/names.h"
#include "render-core/state/raster_state.h"
#include "render-core/state/renderer.h"
#include "render-core/state/vertex_recorder.h"

namespace telegl::state {

// The objects that the contexts of a share group have in common.
struct SharedObjects {
  Names<Texture> textures;
};

// §2.13. Its colours and texture coordinates have been through the vertex stages.
struct RasterPosition {
  bool valid = true;
  Vector4 window{0, 0, 0, 1};
  float distance = 0;
  Color color{1, 1, 1, 1};
  Color secondary_color{0, 0, 0, 1};
  float index = 1;
  std::array<Vector4, limits::texture_units> texture_coordinates;
};

struct PixelModes {
  ColorBuffers read_buffer;
  float zoom_x = 1;
  float zoom_y = 1;
};

struct TextureUnit {
  PerTextureKind<bool> enabled{};
  PerTextureKind<std::shared_ptr<Texture>> bound;
  TextureEnvironment environment;
  std::array<TexGen, 4> generation{TexGen{.object_plane = {1, 0, 0, 0}, .eye_plane = {1, 0, 0, 0}},
                                   TexGen{.object_plane = {0, 1, 0, 0}, .eye_plane = {0, 1, 0, 0}}};
  MatrixStack matrices{limits::texture_stack_depth};
};

// What has changed since the renderer last looked. It clears them.
struct Changes {
  bool matrices = true;  // The modelview or projection matrix, or a texture matrix.
  bool other = true;     // Anything else but current attributes and vertex arrays.
};

struct Context {
  // Told of every error, with the name of the call that raised it.
  using ErrorListener = std::function<void(const char* call, const Error&)>;

  Context(Renderer& renderer, std::shared_ptr<SharedObjects> shared, ErrorListener listener);

  // Both null for a context without surfaces. The first surface decides the viewport and buffer choices.
  void bind(std::shared_ptr<Framebuffer> draw, std::shared_ptr<Framebuffer> read);
  void raise(const char* call, const Error& error);

  void set_attribute(Attribute attribute, const Vector4& value) {
    vertices.before_change(attribute, current[attribute]);
    current[attribute] = value;
  }
  // Hands the recorded vertices to the renderer. It raises its own errors.
  void flush_vertices() {
    if (!vertices.empty()) draw_recorded_vertices();
  }
  void draw_recorded_vertices();

  TextureUnit& texture_unit() { return texture_units[active_texture]; }
  const TextureUnit& texture_unit() const { return texture_units[active_texture]; }
  Texture& texture(TextureTarget target) {
    return target.proxy ? proxy_textures[target.kind] : *texture_unit().bound[target.kind];
  }

  // The pixels that drawing may touch.
  Rect drawable_area() const {
    return scissor.enabled ? draw_framebuffer->bounds().intersection(scissor.box)
                           : draw_framebuffer->bounds();
  }

  Renderer& renderer;
  std::shared_ptr<SharedObjects> shared;
  ErrorListener error_listener;
  GLenum error = GL_NO_ERROR;

  std::shared_ptr<Framebuffer> draw_framebuffer;  // Never null.
  std::shared_ptr<Framebuffer> read_framebuffer;
  bool has_had_surface = false;

  Changes changes;

  std::optional<PrimitiveMode> primitive;  // Set between glBegin and glEnd.
  PerAttribute<Vector4> current = initial_attributes();
  VertexRecorder vertices;  // Those that have yet to be drawn. Any change of other state draws them first.
  RasterPosition raster;

  MatrixStack modelview{limits::modelview_stack_depth};
  MatrixStack projection{limits::projection_stack_depth};
  TransformState transform;
  Viewport viewport;
  Lighting lighting;

  PointState point;
  LineState line;
  PolygonState polygon;
  PolygonStipple polygon_stipple;
  MultisampleState multisample;

  Fog fog;
  Scissor scissor;
  ColorBufferState color_buffer;
  DepthBufferState depth_buffer;
  StencilBufferState stencil_buffer;
  AccumulationBufferState accumulation_buffer;
  // The count of the active occlusion query, or null. It is up to date after Renderer::finish().
  std::shared_ptr<std::atomic<uint64_t>> samples_passed;

  PixelStore pack;
  PixelStore unpack;
  PixelModes pixel_modes;
  PixelOperations pixel_operations;

  size_t active_texture = 0;
  std::array<TextureUnit, limits::texture_units> texture_units;
  PerTextureKind<std::shared_ptr<Texture>> default_textures;
  PerTextureKind<Texture> proxy_textures;
};

// Refuses a call that needs a buffer for pixels of this `kind` from a framebuffer that has none.
Result<> require_buffer(const Framebuffer& framebuffer, BaseFormat kind);

// The flag that glEnable sets for `name`, or null.
bool* capability(Context& gl, GLenum name);

}  // namespace telegl::state
