// A stage's inputs and outputs.
#include "render-core/shader/ir/arithmetic.h"
#include "render-core/shader/lower/lowering.h"
#include "render-core/state/objects/executable.h"

namespace telegl::shader {
namespace {

// The first signal of each built-in variable, apart from attributes.
constexpr std::pair<std::string_view, Signal> built_in_signals[] = {
    {"gl_VertexID", {Port::vertex_id}},
    {"gl_InstanceID", {Port::instance_id}},
    {"gl_InstanceIDARB", {Port::instance_id}},
    {"gl_Position", {Port::position}},
    {"gl_ClipVertex", {Port::clip_vertex}},
    {"gl_PointSize", {Port::point_size}},
    {"gl_Layer", {Port::layer}},
    {"gl_FrontColor", {Port::color}},
    {"gl_FrontSecondaryColor", {Port::color, 4}},
    {"gl_BackColor", {Port::back_color}},
    {"gl_BackSecondaryColor", {Port::back_color, 4}},
    {"gl_Color", {Port::color}},
    {"gl_SecondaryColor", {Port::color, 4}},
    {"gl_FogFragCoord", {Port::fog_coordinate}},
    {"gl_TexCoord", {Port::texture_coordinate}},
    {"gl_ClipDistance", {Port::clip_distance}},
    {"gl_PrimitiveID", {Port::primitive_id}},
    {"gl_PrimitiveIDIn", {Port::primitive_id}},
    {"gl_FragCoord", {Port::window_position}},
    {"gl_FrontFacing", {Port::front_facing}},
    {"gl_PointCoord", {Port::point_coordinate}},
    {"gl_FragColor", {Port::fragment_color}},
    {"gl_FragData", {Port::fragment_color}},
    {"gl_FragDepth", {Port::depth}},
};

Signal signal_at(Port port, size_t component) { return {port, static_cast<uint16_t>(component)}; }

// Plain, and within one vertex. It has no port if no other stage has the variable.
Signal signal_of(const glsl::Program& program, glsl::Stage stage, const glsl::Global& global,
                 size_t component) {
  const glsl::Variable& variable = *global.declaration;
  const size_t rows = variable.type->without_array().rows;
  if (global.offset) return signal_at(Port::varying, *global.offset + component);
  if (stage == glsl::Stage::vertex && variable.storage == glsl::Storage::input) {
    const auto input = std::ranges::find(program.attributes, variable.name, &glsl::VertexInput::name);
    if (const auto attribute = state::attribute_of(*input, static_cast<int>(component / rows)))
      return signal_at(Port::attribute, 4 * static_cast<size_t>(*attribute) + component % rows);
  }
  if (variable.is_built_in())
    for (const auto& [name, first] : built_in_signals)
      if (name == variable.member_name()) return signal_at(first.port, first.component + component);
  if (stage != glsl::Stage::fragment || variable.storage != glsl::Storage::output) return {};
  const glsl::OutputLocation location = program.output_location(variable.name).value();
  return signal_at(location.index == 0 ? Port::fragment_color : Port::second_color,
                   4 * (location.color + component / rows) + component % rows);
}

Interpolation interpolation_of(const glsl::Global& input, Port port) {
  if (port == Port::primitive_id) return Interpolation::flat;
  if (port <= Port::color || port > Port::varying) return input.interpolation;
  return std::max(input.interpolation, Interpolation::perspective);
}

}  // namespace

// Empty for a variable that starts as zeros. Fixed-function texturing divides by q, so that starts as 1.
Values Lowering::first_values(const glsl::Global& global) {
  const glsl::Variable& variable = *global.declaration;
  const bool is_input = variable.storage == glsl::Storage::input;
  if (is_input ? signal_of(program_, stage_kind_, global, 0).port == Port::none
               : variable.name != "gl_TexCoord")
    return {};
  Values values(global.components());
  const size_t per_vertex =
      values.size() / (variable.is_per_vertex ? vertices_in(program_.geometry.input) : 1);
  for (size_t i = 0; i < values.size(); ++i) {
    values[i] = is_input ? build_.add({Op::input, {}, static_cast<uint32_t>(routine_.inputs.size())})
                         : build_.number(i % 4 == 3 ? 1 : 0);
    if (!is_input) continue;
    Signal& signal = routine_.inputs.emplace_back(signal_of(program_, stage_kind_, global, i % per_vertex));
    signal.vertex = static_cast<uint8_t>(i / per_vertex);
    if (stage_kind_ != glsl::Stage::fragment) continue;
    signal.interpolation = interpolation_of(global, signal.port), signal.is_centroid = global.is_centroid;
  }
  if (variable.name == "gl_FragCoord") values[3] = (1 / Float{&build_, values[3]}).value;
  return values;
}

void Lowering::find_outputs() {
  std::map<Signal, OutputSource> written;
  for (const auto& [name, global] : stage_.globals) {
    const glsl::Variable& variable = *global.declaration;
    if (!global.is_active || !global.is_written || variable.storage != glsl::Storage::output) continue;
    if (signal_of(program_, stage_kind_, global, 0).port == Port::none) continue;
    // One colour is for every draw buffer.
    const size_t size = global.components(),
                 count = name == "gl_FragColor" ? size_t{4} * telegl::limits::draw_buffers : size;
    for (size_t i = 0; i < count; ++i) {
      const Signal signal = signal_of(program_, stage_kind_, global, i);
      written[signal] = {&variable, static_cast<uint32_t>(i % size)};
      // A colour of fewer than four components is opaque.
      if (signal.port == Port::fragment_color || signal.port == Port::second_color)
        written.try_emplace(signal_at(signal.port, signal.component | 3),
                            OutputSource{.bits = encode(variable.type->without_array().scalar, 1)});
    }
  }
  for (const Signal signal : specialization_.outputs) {
    const auto found = written.find(signal.plain());
    const bool is_q = signal.port == Port::texture_coordinate && signal.component % 4 == 3;
    output_sources_.push_back(
        found != written.end() ? found->second : OutputSource{.bits = encode(glsl::Scalar::floating, is_q)});
    routine_.outputs.push_back(found != written.end() ? signal : Signal{});
  }
}

Values Lowering::output_values() {
  const Step step(*this, output_sources_.size());
  Values values;
  for (const auto& [variable, component, bits] : output_sources_) {
    const Port port = specialization_.outputs[values.size()].port;
    Float value{&build_, port == Port::discarded ? flow_[discarded_] : build_.bits(bits)};
    if (variable) {
      const Place& whole = variables_.at(variable);
      value.value = places_.load(places_.element(whole, build_.bits(component), whole.size))[0];
    }
    if (specialization_.clamps_colors && (port == Port::color || port == Port::back_color))
      value = clamp(value, 0, 1);
    values.push_back(value.value);
  }
  return values;
}

void Lowering::write_outputs() {
  for (uint32_t place = 0; const Value value : output_values()) {
    const Signal wanted = specialization_.outputs[place];
    if (wanted.port == Port::discarded && !build_.is(value, false)) routine_.outputs[place] = wanted;
    build_.add({Op::output, {value}, place++});
  }
}

// They are the first of the private memory, where Invoker::emitted() finds them.
void Lowering::reserve_emitted_vertices() {
  emitted_count_row_ = places_.in_private_memory(1);
  emitted_vertices_ =
      places_.in_private_memory(program_.geometry.max_vertices * (specialization_.outputs.size() + 1));
}

// The outputs keep their values afterwards. A vertex past max_vertices is dropped.
void Lowering::emit_vertex() {
  const int most = program_.geometry.max_vertices;
  const Int count{&build_, flow_[emitted_count_]};
  if (most == 0) return;
  flow_.branch((count < most).value, [&] {
    Values vertex = output_values();
    vertex.push_back(flow_[starts_strip_]);
    places_.store(places_.element(emitted_vertices_, count.value, most), vertex);
  });
  flow_.set(emitted_count_, min(count + 1, most).value);
  flow_.set(starts_strip_, build_.truth(false));
}

void Lowering::write_emitted_count() { places_.store(emitted_count_row_, Values{flow_[emitted_count_]}); }

std::vector<std::vector<Signal>> captured_signals(const glsl::Program& program) {
  std::vector<std::vector<Signal>> buffers(program.capture_strides.size());
  for (const glsl::CapturedVarying& varying : program.captured) {
    const glsl::LinkedStage& stage = *program.last_vertex_stage();
    for (size_t i = 0; i < varying.type->components * varying.elements; ++i)
      buffers[varying.buffer].push_back(
          signal_of(program, stage.kind(), *stage.find(varying.variable->name), varying.first_component + i));
  }
  return buffers;
}

}  // namespace telegl::shader
