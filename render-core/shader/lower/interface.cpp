// A stage's inputs and outputs.
#include "render-core/shader/ir/arithmetic.h"
#include "render-core/shader/lower/lowering.h"
#include "render-core/state/objects/executable.h"

namespace telegl::shader {
namespace {

// The first signal of each built-in variable, apart from attributes.
constexpr std::pair<std::string_view, Signal> built_in_signals[] = {
    {"gl_Position", {Port::position}},
    {"gl_ClipVertex", {Port::clip_vertex}},
    {"gl_PointSize", {Port::point_size}},
    {"gl_FrontColor", {Port::color}},
    {"gl_FrontSecondaryColor", {Port::color, 4}},
    {"gl_BackColor", {Port::back_color}},
    {"gl_BackSecondaryColor", {Port::back_color, 4}},
    {"gl_Color", {Port::color}},
    {"gl_SecondaryColor", {Port::color, 4}},
    {"gl_FogFragCoord", {Port::fog_coordinate}},
    {"gl_TexCoord", {Port::texture_coordinate}},
    {"gl_FragCoord", {Port::window_position}},
    {"gl_FrontFacing", {Port::front_facing}},
    {"gl_PointCoord", {Port::point_coordinate}},
    {"gl_FragColor", {Port::fragment_color}},
    {"gl_FragData", {Port::fragment_color}},
    {"gl_FragDepth", {Port::depth}},
};

}  // namespace

// It has no port if no other stage has the variable.
Signal Lowering::signal_of(const glsl::Variable& variable, uint32_t component) const {
  const auto at = [](Port port, size_t place) { return Signal{port, static_cast<uint16_t>(place)}; };
  if (stage_kind_ == glsl::Stage::vertex && variable.storage == glsl::Storage::input) {
    const auto input = std::ranges::find(program_.attributes, variable.name, &glsl::VertexInput::name);
    const uint32_t rows = variable.type->rows;
    const state::Attribute attribute = state::attribute_of(*input, static_cast<int>(component / rows));
    return at(Port::attribute, 4 * static_cast<size_t>(attribute) + component % rows);
  }
  for (const auto& [name, first] : built_in_signals)
    if (name == variable.name) return at(first.port, first.component + component);
  const auto varying = std::ranges::find(program_.varyings, variable.name, &glsl::Varying::name);
  if (varying == program_.varyings.end()) return {};
  Signal signal = at(Port::varying, varying->offset + component);
  signal.is_centroid = varying->is_centroid && variable.storage == glsl::Storage::input;
  return signal;
}

// Empty for a variable that starts as zeros. Fixed-function texturing divides by q, so that starts as 1.
Values Lowering::first_values(const glsl::Variable& variable, uint32_t size) {
  const bool is_input = variable.storage == glsl::Storage::input;
  if (!is_input && variable.name != "gl_TexCoord") return {};
  if (is_input && signal_of(variable, 0).port == Port::none) return {};
  Values values(size);
  for (uint32_t i = 0; i < size; ++i) {
    values[i] = is_input ? build_.add({Op::input, {}, static_cast<uint32_t>(routine_.inputs.size())})
                         : build_.number(i % 4 == 3 ? 1 : 0);
    if (is_input) routine_.inputs.push_back(signal_of(variable, i));
  }
  if (variable.name == "gl_FragCoord") values[3] = (1 / Float{&build_, values[3]}).value;
  return values;
}

void Lowering::write_outputs() {
  std::map<Signal, Value> written;
  for (const auto& [name, global] : stage_.globals) {
    const glsl::Variable& variable = *global.declaration;
    if (!global.is_active || !global.is_written || variable.storage != glsl::Storage::output) continue;
    if (signal_of(variable, 0).port == Port::none) continue;
    const Values values = places_.load(variables_.at(&variable));
    // One colour is for every draw buffer.
    const size_t count = name == "gl_FragColor" ? size_t{4} * telegl::limits::draw_buffers : values.size();
    for (uint32_t i = 0; i < count; ++i) written[signal_of(variable, i)] = values[i % values.size()];
  }
  if (!build_.is(flow_[discarded_], false)) written[{Port::discarded}] = flow_[discarded_];

  for (const Signal signal : specialization_.outputs) {
    const auto found = written.find(signal);
    const bool is_q = signal.port == Port::texture_coordinate && signal.component % 4 == 3;
    Float value{&build_, found != written.end() ? found->second : build_.number(is_q ? 1 : 0)};
    if (specialization_.clamps_colors && (signal.port == Port::color || signal.port == Port::back_color))
      value = clamp(value, 0, 1);
    build_.add({Op::output, {value.value}, static_cast<uint32_t>(routine_.outputs.size())});
    routine_.outputs.push_back(found != written.end() ? signal : Signal{});
  }
}

std::vector<std::vector<Signal>> captured_signals(const glsl::Program& program) {
  return std::vector<std::vector<Signal>>(program.capture_strides.size());
}

}  // namespace telegl::shader
