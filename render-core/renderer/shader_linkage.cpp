#include "render-core/renderer/shader_linkage.h"

#include "render-core/renderer/fragment_snapshots.h"

namespace telegl {
namespace {

using shader::Interpolation;
using shader::Port;
using shader::Signal;

void name_four(Signal* signals, Port port, size_t first = 0) {
  for (size_t i = 0; i < 4; ++i) signals[i] = {port, static_cast<uint16_t>(first + i)};
}

VaryingSlots built_in_slots(const state::Context& gl, std::span<const Signal> inputs) {
  uint8_t colors = 0, textured_units = 0;
  bool has_fog = false;
  for (const auto [port, component, interpolation, is_centroid, vertex] : inputs) {
    if (port == Port::color) colors = std::max<uint8_t>(colors, component / 4 + 1);
    if (port == Port::texture_coordinate) textured_units |= 1 << component / 4;
    has_fog |= port == Port::fog_coordinate;
  }
  // Lighting keeps the specular colour apart only if there is a slot for it.
  if (colors > 0 && !gl.stages.vertex && gl.lighting.enabled && gl.lighting.separate_specular) colors = 2;
  VaryingSlots slots = VaryingSlots::of(colors, has_back_colors(gl), has_fog, textured_units);
  slots.feeds_shader = true;
  return slots;
}

uint8_t clip_w_slot(VaryingSlots& slots) {
  if (!std::exchange(slots.has_clip_w, true)) slots.layout.clip_w = slots.layout.size++;
  return slots.layout.clip_w;
}

void set_interpolation(VaryingSlots& slots, size_t slot, Interpolation interpolation) {
  if (interpolation != Interpolation::none) slots.qualified.insert(slot);
  if (interpolation == Interpolation::flat) slots.layout.flat.insert(slot);
  if (interpolation != Interpolation::linear) return;
  for (const bool is_back : {false, true}) slots.layout.linear.insert(slots.layout.place_of(slot, is_back));
}

bool can_share_slot(const Signal& a, const Signal& b) {
  return a.port == b.port && a.interpolation == b.interpolation && a.is_centroid == b.is_centroid;
}

// The inputs are in order, so those of a slot follow each other. The shader's own varyings are packed as they
// come.
void route_inputs(FragmentShader& shader, VaryingSlots& slots, std::span<const Signal> inputs, Arena& arena) {
  const std::span routes = arena.array<FragmentShader::Slot>(inputs.size());
  size_t count = 0, packed = 0;
  for (size_t input = 0; input < inputs.size(); ++input) {
    const Signal& signal = inputs[input];
    const size_t component = signal.component;
    const auto route = [&](size_t slot, size_t place) {
      if (count == 0 || routes[count - 1].index != slot)
        routes[count++] = {static_cast<uint8_t>(slot), signal.is_centroid};
      routes[count - 1].inputs[place] = input;
      set_interpolation(slots, slot, signal.interpolation);
    };
    switch (signal.port) {
      case Port::color: route(component / 4, component % 4); break;
      case Port::fog_coordinate: route(slots.fog, 0); break;
      case Port::texture_coordinate: route(slots.texture_coordinate(component / 4), component % 4); break;
      case Port::front_facing: shader.front_facing = input; break;
      case Port::primitive_id: route(slots.primitive_id.emplace(slots.layout.size++), 0); break;
      case Port::point_coordinate:
        if (!slots.point_coordinate) slots.point_coordinate = slots.layout.size++;
        route(*slots.point_coordinate, component);
        break;
      case Port::window_position:
        if (component < 3)
          shader.window_position[component] = input;
        else
          route(clip_w_slot(slots), 0);
        break;
      default:
        if (packed == 4 || input == 0 || !can_share_slot(inputs[input - 1], signal)) packed = 0;
        if (packed == 0) ++slots.layout.size;
        route(slots.layout.size - 1, packed++);
    }
  }
  if (!slots.layout.linear.empty()) clip_w_slot(slots);
  shader.slots = routes.first(count);
}

// OpenGL 3.3 §3.9.2.
void place_window_origin(FragmentShader& shader, const state::Context& gl) {
  const auto [is_upper, is_integer] =
      gl.stages.fragment->program->stages[static_cast<size_t>(glsl::Stage::fragment)]->window_conventions;
  const float centre = is_integer ? 0 : 0.5f;
  shader.first_centre = {
      centre, is_upper ? static_cast<float>(gl.draw_framebuffer->size.height - 1) + centre : centre};
  shader.row_step = is_upper ? -1 : 1;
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

// In the order of vertex_output.
std::vector<Signal> name_vertex_outputs(const state::Context& gl, const GeometryProgram& geometry,
                                        const FragmentShader* consumer) {
  const VaryingSlots& slots = geometry.varyings;
  std::vector<Signal> outputs(vertex_output::varyings + size_t{4} * slots.layout.size);
  name_four(&outputs[vertex_output::position], Port::position);
  if (geometry.has_clip_distances) {
    for (uint16_t plane = 0, place = vertex_output::clipping; plane < limits::clip_planes; ++plane)
      if (gl.transform.clip_planes[plane].enabled) outputs[place++] = {Port::clip_distance, plane};
  } else if (!geometry.clip_planes.empty()) {
    name_four(&outputs[vertex_output::clipping],
              geometry.clips_position ? Port::position : Port::clip_vertex);
  }
  if (geometry.point.size_from_shader) outputs[vertex_output::point_size] = {Port::point_size};
  if (geometry.has_layers) outputs[vertex_output::layer] = {Port::layer};

  Signal* const varyings = outputs.data() + vertex_output::varyings;
  consumer ? name_shader_varyings(*consumer, varyings) : name_fixed_function_varyings(slots, varyings);
  for (size_t i = 0; slots.is_two_sided() && i < size_t{4} * slots.colors; ++i)
    if (varyings[i].port == Port::color)
      varyings[size_t{4} * slots.layout.back_offset + i] = {Port::back_color, varyings[i].component};

  if (gl.transform_feedback->is_capturing())
    for (const std::vector<Signal>& buffer : shader::captured_signals(*gl.stages.vertex->program))
      outputs.insert(outputs.end(), buffer.begin(), buffer.end());
  return outputs;
}

// Lists in `outputs` what the geometry shader wants of the vertex shader.
const GeometryLinkage& link_geometry(const glsl::GeometryLayout& layout, std::span<const Signal> wanted,
                                     std::vector<Signal>& outputs, Arena& arena) {
  const std::span inputs = arena.array<GeometryLinkage::Input>(wanted.size());
  outputs.clear();
  for (size_t index = 0; const Signal& signal : wanted) {
    const auto place = static_cast<uint16_t>(std::ranges::find(outputs, signal.plain()) - outputs.begin());
    const bool is_id = signal.port == Port::primitive_id;
    if (!is_id && place == outputs.size()) outputs.push_back(signal.plain());
    inputs[index++] = {signal.vertex, is_id ? GeometryLinkage::Input::primitive_id : place};
  }
  return arena.keep(
      GeometryLinkage{inputs, state::topology_of(layout.output), static_cast<uint32_t>(layout.max_vertices)});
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
  place_window_origin(shader, gl);
  shading.varyings = built_in_slots(gl, compiled.routine.inputs);
  route_inputs(shader, shading.varyings, compiled.routine.inputs, arena);
}

VertexShaders take_vertex_shaders(const state::Context& gl, const GeometryProgram& geometry,
                                  const FragmentShader* consumer, const DrawTargets& targets,
                                  ShaderSnapshots& shaders, Arena& arena) {
  std::vector<Signal> outputs = name_vertex_outputs(gl, geometry, consumer);
  const auto prepare = [&](glsl::Stage stage) {
    outputs.resize((outputs.size() + 3) / 4 * 4);
    return shaders.prepare(gl, stage, outputs, targets);
  };
  VertexShaders taken;
  if (gl.stages.geometry) {
    taken.geometry = prepare(glsl::Stage::geometry);
    taken.linkage = &link_geometry(gl.stages.geometry->program->geometry,
                                   taken.geometry.compiled->routine.inputs, outputs, arena);
  }
  taken.vertex = prepare(glsl::Stage::vertex);
  return taken;
}

VertexStage VertexShaders::bind(const state::Context& gl, ShaderSnapshots& shaders) const {
  return {.shader = &shaders.bind(gl, glsl::Stage::vertex, vertex),
          .geometry_shader = linkage ? &shaders.bind(gl, glsl::Stage::geometry, geometry) : nullptr,
          .linkage = linkage};
}

}  // namespace telegl
