#include "render-core/renderer/geometry_snapshots.h"

#include <cmath>
#include <numbers>

#include "render-core/renderer/buffers.h"
#include "render-core/state/context/outputs.h"

namespace telegl {
namespace {

using state::Attribute;
using state::MaterialProperty;
using state::TexGenMode;

PreparedLight prepare(state::Light light) {
  const bool is_positional = light.position[3] != 0;
  if (is_positional) {
    for (float& component : light.position) component /= light.position[3];
  } else {
    light.position = unit_vector(light.position);
  }
  light.spot_direction = unit_vector(light.spot_direction);
  const bool is_spot = light.spot_cutoff != 180;
  return {
      .light = light,
      .is_positional = is_positional,
      .attenuates = is_positional && light.attenuation != std::array<float, 3>{1, 0, 0},
      .is_spot = is_spot,
      .has_specular = light.specular[0] != 0 || light.specular[1] != 0 || light.specular[2] != 0,
      .spot_cosine =
          is_spot ? static_cast<float>(std::sin((90 - light.spot_cutoff) * (std::numbers::pi / 180))) : -1,
      .halfway = unit_vector({light.position[0], light.position[1], light.position[2] + 1, 0})};
}

void take_viewport(GeometryProgram& program, const state::Context& gl) {
  const auto& [rect, near, far] = gl.viewport;
  const double half_width = rect.size.width / 2.0, half_height = rect.size.height / 2.0;
  const state::TransformState& transform = gl.transform;
  const bool from_zero = transform.depth_starts_at_zero;
  program.viewport_scale = {static_cast<float>(half_width),
                            static_cast<float>(transform.origin_is_upper ? -half_height : half_height),
                            static_cast<float>(from_zero ? far - near : (far - near) / 2)};
  program.viewport_offset = {static_cast<float>(rect.left() + half_width),
                             static_cast<float>(rect.bottom() + half_height),
                             static_cast<float>(from_zero ? near : (near + far) / 2)};
  program.near_plane = from_zero ? 0 : -1;
  program.clips_depth = !transform.clamps_depth;
  if (transform.origin_is_upper)
    program.polygon.front = gl.polygon.front == state::Winding::clockwise ? state::Winding::counterclockwise
                                                                          : state::Winding::clockwise;
  constexpr Rect guard_band{{guard_low, guard_low}, {guard_high - guard_low, guard_high - guard_low}};
  program.viewport_in_guard_band = guard_band.contains(rect);
  program.polygon_area = Box::of(gl.drawable_area().intersection(rect));
  program.scissors_points_and_lines = gl.profile.api == state::Api::gles2;
  program.drawable_area =
      program.scissors_points_and_lines ? program.polygon_area : Box::of(gl.drawable_area());
  if (gl.primitives.are_discarded) program.drawable_area = {};
}

// Whether the last shader before the rasterizer does. There is one.
bool writes_output(const state::Context& gl, std::string_view name) {
  const glsl::Stage stage = gl.stages.geometry ? glsl::Stage::geometry : glsl::Stage::vertex;
  const glsl::Global* global = gl.stages.vertex->program->stages[static_cast<size_t>(stage)]->find(name);
  return global && global->is_active && global->is_written;
}

// Without gl_ClipVertex, GLSL 1.30 compares the planes with gl_Position as they are. Before that the result
// is undefined, and programs expect what the fixed-function stages would give.
void take_clip_planes(GeometryProgram& program, const state::Context& gl, Arena& arena) {
  std::array<Vector4, limits::clip_planes> planes;
  size_t count = 0;
  for (const state::ClipPlane& plane : gl.transform.clip_planes) {
    if (!plane.enabled) continue;
    program.has_clip_distances = gl.stages.vertex && writes_output(gl, "gl_ClipDistance");
    program.clips_position =
        gl.stages.vertex && !program.has_clip_distances && !writes_output(gl, "gl_ClipVertex");
    const bool is_projected =
        program.clips_position &&
        gl.stages.vertex->program->last_vertex_stage()->shaders[0]->dialect.version < 130;
    const std::array<double, 4> equation = program.has_clip_distances ? std::array<double, 4>{1}
                                           : is_projected ? gl.projection.top.transform_plane(plane.equation)
                                                          : plane.equation;
    std::ranges::copy(equation, planes[count++].begin());
  }
  program.clip_planes = arena.copy<Vector4>({planes.data(), count});
  program.needs_eye |= count > 0;
}

void take_lighting(GeometryProgram& program, const state::Lighting& lighting, Arena& arena) {
  program.lights_vertices = true;
  program.local_viewer = lighting.local_viewer;
  program.separate_specular = lighting.separate_specular && program.varyings.colors > 1;
  program.scene_ambient = lighting.ambient;
  program.color_material = lighting.color_material;
  program.needs_eye |= lighting.local_viewer;

  const auto lights =
      arena.array<PreparedLight>(std::ranges::count_if(lighting.lights, &state::Light::enabled));
  for (auto next = lights.begin(); const state::Light& light : lighting.lights) {
    if (!light.enabled) continue;
    *next = prepare(light);
    program.needs_eye |= next++->is_positional;
  }
  program.lights = lights;

  using enum MaterialProperty;
  program.inputs.insert(Attribute::normal);
  for (const state::Face face : {state::front_face, state::back_face}) {
    if (face == state::back_face && !program.varyings.is_two_sided()) break;
    for (const MaterialProperty property : {emission, ambient, diffuse, specular, shininess})
      program.inputs.insert(lighting.color_material.source(face, property));
    if (program.color_index) program.inputs.insert(material(face, color_indices));
  }
}

void take_texture_units(GeometryProgram& program, const state::Context& gl, Arena& arena) {
  for (uint32_t rest = program.varyings.textured_units; rest != 0; rest &= rest - 1) {
    const int unit = std::countr_zero(rest);
    const auto& generation = gl.texture_units[unit].generation;
    program.inputs.insert(state::texture_coordinate(unit));
    for (const state::TexGen& coordinate : generation) {
      if (!coordinate.enabled) continue;
      if (!program.generation[unit])
        program.generation[unit] = &(arena.make<std::array<state::TexGen, 4>>() = generation);
      if (coordinate.mode == TexGenMode::object_linear) continue;
      program.needs_eye = true;
      if (coordinate.mode != TexGenMode::eye_linear) program.inputs.insert(Attribute::normal);
    }
  }
}

void take_fixed_function_stage(GeometryProgram& program, const state::Context& gl, Arena& arena) {
  const VaryingSlots& varyings = program.varyings;
  program.inputs.insert(Attribute::position);
  take_texture_units(program, gl, arena);
  if (varyings.colors > 0 && gl.lighting.enabled) {
    take_lighting(program, gl.lighting, arena);
  } else if (varyings.colors > 0) {
    program.inputs.insert(program.color_index ? Attribute::color_index : Attribute::color);
    if (varyings.colors > 1) program.inputs.insert(Attribute::secondary_color);
  }
  if (varyings.has_fog && program.fog_source == state::FogSource::coordinate)
    program.inputs.insert(Attribute::fog_coordinate);
  program.needs_eye |= varyings.has_fog;
  if (gl.profile.has(state::Feature::OES_point_size_array)) program.inputs.insert(Attribute::point_size);
}

// A shader that reads gl_PointCoord gets it even if points are not sprites, as programs expect.
SlotSet sprite_slots(const state::PointState& point, const VaryingSlots& varyings) {
  SlotSet slots;
  if (varyings.point_coordinate) slots.insert(*varyings.point_coordinate);
  for (uint32_t rest = point.sprite ? varyings.textured_units : 0; rest != 0; rest &= rest - 1)
    if (const size_t unit = std::countr_zero(rest); point.replaces_coordinates[unit])
      slots.insert(varyings.texture_coordinate(unit));
  return slots;
}

}  // namespace

const Transforms& take_transforms(const state::Context& gl, uint8_t textured_units, Arena& arena) {
  auto& transforms = arena.make<Transforms>();
  transforms.textured_units = textured_units;
  transforms.to_clip = gl.projection.top * gl.modelview.top;
  transforms.to_eye = gl.modelview.top;
  transforms.normal_to_eye = normal_matrix(gl.modelview.top, gl.transform.rescale_normal);
  for (uint32_t rest = textured_units; rest != 0; rest &= rest - 1) {
    const int unit = std::countr_zero(rest);
    if (const Matrix& matrix = gl.texture_units[unit].matrices.top; matrix != Matrix{})
      transforms.texture[unit] = &(arena.make<Matrix>() = matrix);
  }
  return transforms;
}

const GeometryProgram& take_geometry_program(const state::Context& gl, const GeometryUse& use, Arena& arena) {
  const auto& [varyings, multisamples, takes_ramps] = use;
  auto& program = arena.make<GeometryProgram>();
  const state::Framebuffer& framebuffer = *gl.draw_framebuffer;
  program.varyings = varyings;
  program.makes_ramps = takes_ramps;
  program.normalizes = gl.transform.normalize;
  program.clamps_colors = clamps_vertex_color(gl);
  program.is_streamed = gl.stages.vertex && (gl.stages.geometry || gl.transform_feedback->is_capturing());
  program.has_layers = gl.stages.geometry && framebuffer.layers > 0;
  program.first_vertex_provokes = gl.lighting.first_vertex_provokes;
  program.color_index = framebuffer.config.color_index;
  program.fog_source = gl.fog.source;
  program.flat = gl.lighting.shade_model == state::ShadeModel::flat;
  program.multisamples = multisamples;
  program.point = gl.point;
  program.line = gl.line;
  program.polygon = gl.polygon;
  if (multisamples) program.line.smooth = program.polygon.smooth = false;
  program.depth_scale = depth_scale(framebuffer);
  program.sprite_slots = sprite_slots(gl.point, varyings);

  take_viewport(program, gl);
  take_clip_planes(program, gl, arena);
  if (gl.stages.vertex)
    program.inputs = gl.stages.vertex->attributes;
  else
    take_fixed_function_stage(program, gl, arena);
  if (program.has_outlines()) program.inputs.insert(Attribute::edge_flag);
  return program;
}

}  // namespace telegl
