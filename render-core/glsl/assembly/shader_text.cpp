#include "render-core/glsl/assembly/shader_text.h"

#include <algorithm>

#include "render-core/glsl/assembly/assemble.h"

namespace telegl::glsl::assembly {
namespace {

// ARB_fragment_program §3.11.4.5.1.
std::string fogged(std::string_view option, const std::string& color) {
  const char* factor = option == "ARB_fog_linear" ? "(gl_Fog.end - gl_FogFragCoord) * gl_Fog.scale"
                       : option == "ARB_fog_exp"
                           ? "exp(-gl_Fog.density * gl_FogFragCoord)"
                           : "exp(-(gl_Fog.density * gl_FogFragCoord) * (gl_Fog.density * gl_FogFragCoord))";
  return fmt::format("vec4(mix(gl_Fog.color.rgb, clamp({0}.rgb, 0.0, 1.0), clamp({1}, 0.0, 1.0)), {0}.a)",
                     color, factor);
}

bool is_range_of_program_parameters(std::span<const Parameter> elements) {
  const auto breaks_range = [](const Parameter& one, const Parameter& next) {
    return next.kind != one.kind || next.index != one.index + 1;
  };
  return elements[0].kind >= Parameter::env &&
         std::ranges::adjacent_find(elements, breaks_range) == elements.end();
}

}  // namespace

std::string ShaderText::add_register(std::string_view type) {
  std::string name = fmt::format("register{}", variable_count_++);
  add_statement(fmt::format("{0} {1} = {0}(0);", type, name));
  return name;
}

std::string ShaderText::result(const ResultBinding& binding) {
  const auto [entry, is_new] = results_.try_emplace(binding.variable);
  if (is_new) {
    entry->second = {fmt::format("result{}", variable_count_++), binding.component};
    add_statement(fmt::format("vec4 {} = vec4(0, 0, 0, 1);", entry->second.name));
  }
  return entry->second.name;
}

// A uniform array is read where it lies. Any other has to be filled for each vertex.
IndexedArray ShaderText::add_array(std::span<const Parameter> elements) {
  if (is_range_of_program_parameters(elements))
    return {elements[0].kind == Parameter::env ? env_uniform(stage_) : local_uniform(stage_),
            elements[0].index};
  const std::string name = fmt::format("array{}", variable_count_++);
  std::string declaration = fmt::format("vec4 {0}[{1}] = vec4[{1}](", name, elements.size());
  for (const Parameter& element : elements)
    (declaration += element.glsl) += &element == &elements.back() ? ");" : ",";
  if (std::ranges::all_of(elements,
                          [](const Parameter& element) { return element.kind == Parameter::constant; })) {
    globals_ += fmt::format("uniform {}\n", declaration);
  } else {
    add_statement(declaration);
  }
  return {name};
}

void ShaderText::use(const Parameter& parameter) {
  if (parameter.kind == Parameter::env) env_length_ = std::max(env_length_, parameter.index + 1);
  if (parameter.kind == Parameter::local) local_length_ = std::max(local_length_, parameter.index + 1);
}

bool ShaderText::use_sampler(int unit, const TextureTarget& target) {
  return samplers_.try_emplace(unit, &target).first->second == &target;
}

std::string ShaderText::declare_uniforms() const {
  std::string text;
  if (env_length_ > 0) text += fmt::format("uniform vec4 {}[{}];\n", env_uniform(stage_), env_length_);
  if (local_length_ > 0) text += fmt::format("uniform vec4 {}[{}];\n", local_uniform(stage_), local_length_);
  for (const char* form : {"", "Inverse", "Transpose", "InverseTranspose"})
    text += fmt::format("uniform mat4 {}{}[{}];\n", matrix_uniform, form, program_matrices);
  for (const auto& [unit, target] : samplers_)
    text += fmt::format("uniform {} {};\n", target->sampler, sampler_name(unit));
  return text;
}

// Only a position-invariant program is cut by clip planes (ARB_vertex_program §2.14.4.5.1). Zero is on them
// all.
std::string ShaderText::store_results() const {
  std::string text;
  if (options.is_position_invariant) {
    text = "gl_Position = ftransform(); gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;\n";
  } else if (stage_ == Stage::vertex) {
    text = "gl_Position = vec4(0, 0, 0, 1); gl_ClipVertex = vec4(0);\n";
  }
  for (const auto& [variable, result] : results_) {
    const bool has_fog = !options.fog.empty() && (variable == "gl_FragColor" || variable == "gl_FragData[0]");
    text += fmt::format("{} = {}.{};\n", variable, has_fog ? fogged(options.fog, result.name) : result.name,
                        result.component.empty() ? "xyzw" : result.component);
  }
  return text;
}

// What main() does not name is not active, so declaring it costs a draw nothing.
std::string ShaderText::finish() const {
  std::string attributes;
  for (int index = 0; stage_ == Stage::vertex && index < resources_.vertex_attributes; ++index)
    attributes += fmt::format("attribute vec4 generic{};\n", index);
  return fmt::format("#version 120\n{}{}{}void main() {{\nvec4 a, b, c;\n{}{}}}\n", attributes,
                     declare_uniforms(), globals_, statements_, store_results());
}

}  // namespace telegl::glsl::assembly
