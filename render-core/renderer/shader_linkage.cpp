#include "render-core/renderer/shader_linkage.h"

#include "render-core/renderer/fragment_snapshots.h"

namespace telegl {
namespace {

using shader::Port;
using shader::Signal;

void name_four(Signal* signals, Port port, size_t first = 0) {
  for (size_t i = 0; i < 4; ++i) signals[i] = {port, static_cast<uint16_t>(first + i)};
}

VaryingSlots built_in_slots(const state::Context& gl, std::span<const Signal> inputs) {
  uint8_t colors = 0, textured_units = 0;
  bool has_fog = false;
  for (const auto [port, component, interpolation, is_centroid, vertex] : inputs) {
    if (port == Port::color) colors = component / 4 + 1;
    if (port == Port::texture_coordinate) textured_units |= 1 << component / 4;
    has_fog |= port == Port::fog_coordinate;
  }
  // Lighting keeps the specular colour apart only if there is a slot for it.
  if (colors > 0 && !gl.stages.vertex && gl.lighting.enabled && gl.lighting.separate_specular) colors = 2;
  VaryingSlots slots = VaryingSlots::of(colors, has_back_colors(gl), has_fog, textured_units);
  slots.feeds_shader = true;
  return slots;
}

// The inputs are in order, so those of a slot follow each other. The shader's own varyings are packed as they
// come.
void route_inputs(FragmentShader& shader, VaryingSlots& slots, std::span<const Signal> inputs, Arena& arena) {
  const std::span routes = arena.array<FragmentShader::Slot>(inputs.size());
  size_t count = 0, packed = 0;
  for (size_t input = 0; input < inputs.size(); ++input) {
    const Port port = inputs[input].port;
    const size_t component = inputs[input].component;
    const auto route = [&](size_t slot, size_t place) {
      if (count == 0 || routes[count - 1].index != slot)
        routes[count++] = {static_cast<uint8_t>(slot), inputs[input].is_centroid};
      routes[count - 1].inputs[place] = input;
    };
    switch (port) {
      case Port::color: route(component / 4, component % 4); break;
      case Port::fog_coordinate: route(slots.fog, 0); break;
      case Port::texture_coordinate: route(slots.texture_coordinate(component / 4), component % 4); break;
      case Port::front_facing: shader.front_facing = input; break;
      case Port::point_coordinate:
        if (!slots.point_coordinate) slots.point_coordinate = slots.layout.size++;
        route(*slots.point_coordinate, component);
        break;
      case Port::window_position:
        if (component < 3) {
          shader.window_position[component] = input;
        } else {
          slots.has_clip_w = true, slots.layout.clip_w = slots.layout.size++;
          route(slots.layout.clip_w, 0);
        }
        break;
      default:
        if (packed == 4 || input == 0 || inputs[input - 1].port != port ||
            inputs[input - 1].is_centroid != inputs[input].is_centroid)
          packed = 0;
        if (packed == 0) ++slots.layout.size;
        route(slots.layout.size - 1, packed++);
    }
  }
  shader.slots = routes.first(count);
}

void name_fixed_function_varyings(const VaryingSlots& slots, Signal* signals) {
  for (size_t color = 0; color < slots.colors; ++color)
    name_four(signals + 4 * color, Port::color, 4 * color);
  if (slots.has_fog) signals[size_t{4} * slots.fog] = {Port::fog_coordinate};
  for (uint32_t rest = slots.textured_units; rest != 0; rest &= rest - 1) {
    const size_t unit = std::countr_zero(rest);
    name_four(signals + 4 * slots.texture_coordinate(unit), Port::texture_coordinate, 4 * unit);
  }
}

void name_shader_varyings(const FragmentShader& consumer, Signal* signals) {
  for (const FragmentShader::Slot& slot : consumer.slots)
    for (size_t i = 0; i < 4; ++i)
      if (slot.inputs[i] != FragmentShader::unread)
        signals[size_t{4} * slot.index + i] = consumer.stage.compiled->routine.inputs[slot.inputs[i]].plain();
}

}  // namespace

void take_fragment_shader(Shading& shading, const state::Context& gl, const DrawTargets& targets,
                          ShaderSnapshots& shaders, Arena& arena) {
  std::array<Signal, fragment_output::most> outputs{};
  auto& shader = arena.make<FragmentShader>();
  shader.stage =
      shaders.prepare(gl, glsl::Stage::fragment, name_fragment_outputs(shading.colors, outputs), targets);
  const shader::CompiledStage& compiled = *shader.stage.compiled;
  shader.discards = compiled.gives(fragment_output::discarded);
  shader.writes_depth = compiled.gives(fragment_output::depth);
  if (shading.colors == 0 && !shader.discards && !shader.writes_depth) return;

  shading.shader = &shader;
  shading.varyings = built_in_slots(gl, compiled.routine.inputs);
  route_inputs(shader, shading.varyings, compiled.routine.inputs, arena);
}

shader::PreparedStage take_vertex_shader(const state::Context& gl, const GeometryProgram& geometry,
                                         const FragmentShader* consumer, const DrawTargets& targets,
                                         ShaderSnapshots& shaders) {
  std::array<Signal, vertex_output::varyings + 4 * VaryingLayout::most_slots> outputs{};
  name_four(&outputs[vertex_output::position], Port::position);
  if (!geometry.clip_planes.empty())
    name_four(&outputs[vertex_output::clip_vertex],
              geometry.clips_position ? Port::position : Port::clip_vertex);
  if (geometry.point.size_from_shader) outputs[vertex_output::point_size] = {Port::point_size};

  const VaryingSlots& slots = geometry.varyings;
  Signal* const varyings = &outputs[vertex_output::varyings];
  consumer ? name_shader_varyings(*consumer, varyings) : name_fixed_function_varyings(slots, varyings);
  for (size_t i = 0; slots.is_two_sided() && i < size_t{4} * slots.colors; ++i)
    if (varyings[i].port == Port::color)
      varyings[size_t{4} * slots.layout.back_offset + i] = {Port::back_color, varyings[i].component};
  return shaders.prepare(gl, glsl::Stage::vertex,
                         std::span(outputs).first(vertex_output::varyings + size_t{4} * slots.layout.size),
                         targets);
}

}  // namespace telegl
