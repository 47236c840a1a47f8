#include "render-core/state/context/context.h"

#include "render-core/state/context/merged_draws.h"

namespace telegl::state {

Context::Context(Renderer& renderer, std::shared_ptr<SharedObjects> shared, ErrorListener listener)
    : renderer(&renderer), shared(std::move(shared)), error_listener(std::move(listener)) {
  for (size_t index = 0; index < texture_kinds; ++index) {
    const auto kind = static_cast<TextureKind>(index);
    default_textures[kind] = std::make_shared<Texture>(0, kind);
    proxy_textures[kind] = Texture(0, kind);
  }
  for (TextureUnit& unit : texture_units) unit.bound = default_textures;
  raster.texture_coordinates.fill({0, 0, 0, 1});
  polygon_stipple.fill(~0u);
  bind(nullptr, nullptr);
}

void Context::set_profile(const Profile& chosen) {
  profile = chosen;
  // Without the fixed functions every point is a sprite. In OpenGL ES the vertex shader always gives its
  // size.
  point.sprite = !profile.has_fixed_functions();
  point.size_from_shader = profile.api == Api::gles2;
}

void Context::bind(std::shared_ptr<Framebuffer> draw, std::shared_ptr<Framebuffer> read) {
  flush_vertices();
  changes = Changes::all;
  if (!draw || !read) {
    draw = read = std::make_shared<Framebuffer>(
        Framebuffer{.completeness = {GL_FRAMEBUFFER_UNDEFINED, "the context has no surface"}});
  } else if (!std::exchange(has_had_surface, true)) {
    viewport.rect = scissor.box = draw->bounds();
    constexpr ColorBuffers back{.name = GL_BACK, .chosen = 1 << ColorBuffers::back};
    if (draw->config.double_buffered) draw_binding.surface_choice = back;
    if (read->config.double_buffered) read_binding.surface_choice = back;
  }
  draw_binding.surface = std::move(draw);
  read_binding.surface = std::move(read);
  follow_framebuffer_bindings(*this);
}

void Context::follow_shared_objects() {
  changes = Changes::all;
  follow_framebuffer_bindings(*this);
  choose_stages(*this);
}

// §2.5: only the first error is kept until glGetError takes it.
void Context::raise(const char* call, const Error& raised) {
  if (error == GL_NO_ERROR) error = raised.code;
  error_listener(call, raised);
  try {
    debug.report(call, raised);
  } catch (const std::bad_alloc&) {
    return;  // KHR_debug's log drops what it has no room for.
  }
}

void Context::draw_recorded_vertices() {
  try {
    if (vertices.vertex_count() > 0) submit_merged(*this, vertices.draw());
  } catch (const std::bad_alloc&) {
    raise("glEnd", *no_memory());
  }
  vertices.clear();
}

void Context::submit(const Draw& draw) {
  if (program && !program->executable) return;
  if ((!stages.vertex && !profile.has_fixed_functions()) || render_condition == RenderCondition::fails)
    return;
  switch (render_mode) {
    case RenderMode::render: return renderer->draw(*this, draw);
    case RenderMode::select: return renderer->trace(*this, draw, selection);
    case RenderMode::feedback:
      feedback.color_indices = draw_framebuffer->config.color_index;
      return renderer->trace(*this, draw, feedback);
  }
}

void settle_tracked_materials(AttributeGroups& gl) {
  for (const Face face : {front_face, back_face}) {
    for (int index = 0; index < material_properties; ++index) {
      const auto property = static_cast<MaterialProperty>(index);
      gl.current[material(face, property)] = gl.current[gl.lighting.color_material.source(face, property)];
    }
  }
}

// OpenGL 2.1 §2.11.2.
Result<> require_fixed_function_unit(const Context& gl) {
  if (gl.active_texture < limits::texture_units) return {};
  return invalid_operation("texture unit {} is only for shaders", gl.active_texture);
}

Result<> require_buffer(const Framebuffer& framebuffer, BaseFormat kind) {
  if (const auto [status, reason] = framebuffer.completeness; status != GL_FRAMEBUFFER_COMPLETE)
    return refuse(GL_INVALID_FRAMEBUFFER_OPERATION, "the framebuffer is incomplete: {}", {reason});
  if (kind == BaseFormat::depth && !framebuffer.depth.exists())
    return invalid_operation("there is no depth buffer");
  if (kind == BaseFormat::stencil && !framebuffer.stencil.exists())
    return invalid_operation("there is no stencil buffer");
  return {};
}

Result<> require_source(const Context& gl, BaseFormat kind) {
  const Framebuffer& framebuffer = *gl.read_framebuffer;
  TRY(require_buffer(framebuffer, kind));
  if (framebuffer.is_object && framebuffer.config.multisampled)
    return invalid_operation("the framebuffer object is multisampled: only glBlitFramebuffer can read it");
  if (kind <= BaseFormat::color_index && !framebuffer.first_of(gl.pixel_modes.read_buffer).exists())
    return invalid_operation("no colour buffer is chosen for reading");
  return {};
}

}  // namespace telegl::state
