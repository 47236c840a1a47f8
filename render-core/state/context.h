// All the state of one GL context, grouped as OpenGL 1.5 §6.2 groups it.
#pragma once

#include <functional>
#include <optional>

#include "render-core/state/matrix.h"
#include "render-core/state/names.h"
#include "render-core/state/renderer.h"

namespace telegl::state {

// The objects that the contexts of a share group have in common.
struct SharedObjects {
  Names<Texture> textures;
};

struct CurrentAttributes {
  Color color{1, 1, 1, 1};
  std::array<Vector4, limits::texture_units> texture_coordinates{{{0, 0, 0, 1}}};
};

struct RasterPosition {
  bool valid = true;
  Vector4 window{0, 0, 0, 1};
  float distance = 0;
  CurrentAttributes attributes;
};

struct Viewport {
  Rect rect;
  double near = 0;
  double far = 1;
};

struct Scissor {
  bool enabled = false;
  Rect box;
};

struct ColorBufferState {
  ColorBuffers draw_buffers;
  std::array<bool, 4> write_mask{true, true, true, true};
  Color clear_value{};
};

struct DepthBufferState {
  bool write_mask = true;
  double clear_value = 1;
};

struct StencilBufferState {
  uint32_t write_mask = ~0u;
  int clear_value = 0;
};

struct PixelModes {
  ColorBuffers read_buffer;
  float zoom_x = 1;
  float zoom_y = 1;
};

struct TextureUnit {
  PerTextureKind<bool> enabled{};
  PerTextureKind<std::shared_ptr<Texture>> bound;
  MatrixStack matrices{limits::texture_stack_depth};
};

enum class MatrixMode : GLenum { modelview = GL_MODELVIEW, projection = GL_PROJECTION, texture = GL_TEXTURE };

struct Context {
  // Told of every error, with the name of the call that raised it.
  using ErrorListener = std::function<void(const char* call, const Error&)>;

  Context(Renderer& renderer, std::shared_ptr<SharedObjects> shared, ErrorListener listener);

  // Both null for a context without surfaces. The first surface decides the viewport and buffer choices.
  void bind(std::shared_ptr<Framebuffer> draw, std::shared_ptr<Framebuffer> read);
  void raise(const char* call, const Error& error);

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

  std::optional<GLenum> primitive;  // Set between glBegin and glEnd.
  CurrentAttributes current;
  RasterPosition raster;

  MatrixMode matrix_mode = MatrixMode::modelview;
  MatrixStack modelview{limits::modelview_stack_depth};
  MatrixStack projection{limits::projection_stack_depth};
  Viewport viewport;

  Scissor scissor;
  ColorBufferState color_buffer;
  DepthBufferState depth_buffer;
  StencilBufferState stencil_buffer;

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
