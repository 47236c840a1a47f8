#include "render-core/state/calls/attribute_stack.h"

#include "render-core/state/calls/buffer/objects.h"
#include "render-core/state/calls/capabilities.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

void copy_texture_units(const AttributeGroups& from, AttributeGroups& to) {
  to.texture_units.resize(from.texture_units.size());
  to.active_texture = from.active_texture;
  for (size_t index = 0; index < from.texture_units.size(); ++index) {
    const TextureUnit& source = from.texture_units[index];
    TextureUnit& unit = to.texture_units[index];
    unit.enabled = source.enabled;
    unit.bound = source.bound;
    unit.environment = source.environment;
    unit.generation = source.generation;
  }
}

// The last column of tables 6.5 to 6.30.
void copy_groups(const AttributeGroups& from, AttributeGroups& to, GLbitfield mask) {
  const auto copy = [&](GLbitfield bit, auto... members) {
    if (mask & bit) ((to.*members = from.*members), ...);
  };
  using Groups = AttributeGroups;
  // These lie in groups, but only GL_ENABLE_BIT covers them.
  auto shader_modes = std::tie(to.point.size_from_shader, to.lighting.shader_is_two_sided);
  const std::tuple<bool, bool> kept_modes = shader_modes;
  const ColorClamp vertex_clamp =
      (mask & (GL_LIGHTING_BIT | GL_ENABLE_BIT) ? from : to).color_buffer.vertex_clamp;
  copy(GL_ACCUM_BUFFER_BIT, &Groups::accumulation_buffer);
  copy(GL_COLOR_BUFFER_BIT, &Groups::color_buffer);
  copy(GL_CURRENT_BIT, &Groups::raster);
  copy(GL_DEPTH_BUFFER_BIT, &Groups::depth_buffer);
  copy(GL_EVAL_BIT, &Groups::evaluators);
  copy(GL_FOG_BIT, &Groups::fog);
  copy(GL_HINT_BIT, &Groups::hints);
  copy(GL_LIGHTING_BIT, &Groups::lighting);
  copy(GL_LINE_BIT, &Groups::line);
  copy(GL_LIST_BIT, &Groups::list_base);
  copy(GL_MULTISAMPLE_BIT, &Groups::multisample);
  copy(GL_PIXEL_MODE_BIT, &Groups::pixel_modes, &Groups::imaging_modes);
  copy(GL_POINT_BIT, &Groups::point);
  copy(GL_POLYGON_BIT, &Groups::polygon);
  copy(GL_POLYGON_STIPPLE_BIT, &Groups::polygon_stipple);
  copy(GL_SCISSOR_BIT, &Groups::scissor);
  copy(GL_STENCIL_BUFFER_BIT, &Groups::stencil_buffer);
  copy(GL_TRANSFORM_BIT, &Groups::transform);
  copy(GL_VIEWPORT_BIT, &Groups::viewport);
  if (mask & GL_PIXEL_MODE_BIT) to.pixel_operations.modes = from.pixel_operations.modes;
  if (mask & GL_TEXTURE_BIT) copy_texture_units(from, to);
  shader_modes = kept_modes;
  to.color_buffer.vertex_clamp = vertex_clamp;
  if (mask & GL_ENABLE_BIT) copy_capabilities(from, to);
  for (int index = 0; index < attribute_count; ++index) {
    const bool is_material = static_cast<Attribute>(index) >= Attribute::first_material;
    if (mask & (is_material ? GL_LIGHTING_BIT : GL_CURRENT_BIT))
      to.current.values[index] = from.current.values[index];
  }
}

void save(const Context& gl, SavedAttributes& saved, GLbitfield mask) {
  saved.mask = mask;
  copy_groups(gl, saved, mask);
  if (!(mask & GL_TEXTURE_BIT)) return;
  saved.texture_parameters.resize(gl.texture_units.size());
  for (size_t unit = 0; unit < gl.texture_units.size(); ++unit)
    for (size_t kind = 0; kind < texture_kinds; ++kind)
      saved.texture_parameters[unit].at(kind) = gl.texture_units[unit].bound.at(kind)->parameters;
}

// A texture that has been deleted since, or that belongs to another share group, gives way to the default.
void restore_textures(SavedAttributes& saved, Context& gl) {
  for (size_t unit = 0; unit < gl.texture_units.size(); ++unit) {
    for (size_t kind = 0; kind < texture_kinds; ++kind) {
      std::shared_ptr<Texture>& bound = gl.texture_units[unit].bound.at(kind);
      const bool gone = bound->name != 0 && gl.shared->textures.find(bound->name) != bound.get();
      if (gone || bound->name == 0) bound = gl.default_textures.at(kind);
      if (!gone) bound->parameters = saved.texture_parameters[unit].at(kind);
    }
    saved.texture_units[unit].bound = {};
  }
}

void restore(SavedAttributes& saved, Context& gl) {
  settle_tracked_materials(gl);
  copy_groups(saved, gl, saved.mask);
  if (saved.mask & GL_TEXTURE_BIT) restore_textures(saved, gl);
  if (saved.mask & (GL_COLOR_BUFFER_BIT | GL_PIXEL_MODE_BIT)) keep_buffer_choices(gl);
  if (saved.mask & GL_ENABLE_BIT) follow_program_enables(gl);
}

Refusal overflow() {
  return refuse(GL_STACK_OVERFLOW, "the stack is full at {} entries", {limits::attribute_stack_depth});
}
Refusal underflow() { return refuse(GL_STACK_UNDERFLOW, "the stack is empty"); }

}  // namespace

void copy_attributes(const Context& from, Context& to, GLbitfield mask) {
  const auto saved = std::make_unique<SavedAttributes>();
  save(from, *saved, mask);
  to.flush_vertices();
  to.changes = Changes::all;
  to.shared->note_change();
  restore(*saved, to);
}

Result<> push_attrib(Context& gl, GLbitfield mask) {
  if (gl.attribute_stack_depth == limits::attribute_stack_depth) return overflow();
  if (gl.attribute_stack_depth == gl.attribute_stack.size()) gl.attribute_stack.emplace_back();
  save(gl, gl.attribute_stack[gl.attribute_stack_depth], mask);
  ++gl.attribute_stack_depth;
  return {};
}

Result<> pop_attrib(Context& gl) {
  if (gl.attribute_stack_depth == 0) return underflow();
  restore(gl.attribute_stack[--gl.attribute_stack_depth], gl);
  return {};
}

Result<> push_client_attrib(Context& gl, GLbitfield mask) {
  if (gl.client_attribute_stack.size() == limits::attribute_stack_depth) return overflow();
  gl.client_attribute_stack.push_back(
      {mask, gl.pack, gl.unpack, gl.arrays, *gl.arrays.object, gl.pack_buffer, gl.unpack_buffer});
  return {};
}

Result<> pop_client_attrib(Context& gl) {
  if (gl.client_attribute_stack.empty()) return underflow();
  const SavedClientAttributes& saved = gl.client_attribute_stack.back();
  if (saved.mask & GL_CLIENT_PIXEL_STORE_BIT) {
    gl.pack = saved.pack;
    gl.unpack = saved.unpack;
    gl.pack_buffer = saved.pack_buffer;
    gl.unpack_buffer = saved.unpack_buffer;
  }
  // An object that has been deleted since is not brought back.
  const VertexArrayObject* object = saved.arrays.object.get();
  if ((saved.mask & GL_CLIENT_VERTEX_ARRAY_BIT) &&
      (object->name == 0 || gl.array_objects.find(object->name) == object)) {
    gl.arrays = saved.arrays;
    *gl.arrays.object = saved.array_contents;
  }
  unbind_deleted_buffers(gl);
  gl.client_attribute_stack.pop_back();
  return {};
}

}  // namespace telegl::state
