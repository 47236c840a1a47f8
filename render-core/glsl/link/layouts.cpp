// What layout qualifiers say of a whole stage (GLSL 3.30 §4.3.8).
#include <algorithm>

#include "render-core/glsl/link/steps.h"

namespace telegl::glsl {
namespace {

template <class Setting>
std::optional<Setting> agreed(const LinkedStage& stage, std::optional<Setting> Shader::*member,
                              std::string_view name) {
  std::optional<Setting> known;
  for (const auto& shader : stage.shaders) {
    const std::optional<Setting>& own = (*shader).*member;
    if (own && known && own != known)
      fail({}, "two {} shaders differ in their {}", name_of(stage.kind()), name);
    if (own) known = own;
  }
  return known;
}

template <class Setting>
Setting required(const LinkedStage& stage, std::optional<Setting> Shader::*member, std::string_view name) {
  if (const std::optional<Setting> setting = agreed(stage, member, name)) return *setting;
  fail({}, "no geometry shader declares its {}", name);
}

void size_inputs(LinkedStage& stage, size_t vertices) {
  for (auto& [name, global] : stage.globals) {
    const Variable& input = *global.declaration;
    if (!input.is_per_vertex) continue;
    size_t& length = input.block ? global.instances : global.length;
    const bool is_unsized = input.block ? input.block->is_unsized() : input.type->is_unsized();
    if (is_unsized ? length > vertices : length != vertices)
      fail({}, "'{}' has {} elements, but the geometry shader's input has {} vertices", name, length,
           vertices);
    length = vertices;
  }
}

// What only transform feedback or no stage reads counts too.
void check_emitted_components(const LinkedStage& stage, int max_vertices, const Resources& resources) {
  size_t components = 0;
  for (const auto& [name, global] : stage.globals)
    if (global.declaration->storage == Storage::output && global.is_written &&
        !global.declaration->is_built_in())
      components += global.components();
  if (components * max_vertices > static_cast<size_t>(resources.geometry_components))
    fail({}, "the geometry shader may emit {} vertices of {} components, which is more than {} in all",
         max_vertices, components, resources.geometry_components);
}

WindowConventions window_conventions_of(const LinkedStage& stage) {
  const auto conventions = agreed(stage, &Shader::window_conventions, "layout for gl_FragCoord");
  const auto is_used_position = [](const Variable* global) {
    return global->is_used && global->name == "gl_FragCoord";
  };
  for (const auto& shader : stage.shaders)
    if (conventions && !shader->window_conventions && std::ranges::any_of(shader->globals, is_used_position))
      fail({}, "one fragment shader redeclares gl_FragCoord, so all that use it must");
  return conventions.value_or(WindowConventions{});
}

}  // namespace

void merge_layouts(LinkedStage& stage, Program& program, const Resources& resources) {
  if (stage.kind() == Stage::fragment) stage.window_conventions = window_conventions_of(stage);
  if (stage.kind() != Stage::geometry) return;
  program.geometry = {required(stage, &Shader::input_primitive, "input primitive"),
                      required(stage, &Shader::output_primitive, "output primitive"),
                      required(stage, &Shader::max_vertices, "max_vertices")};
  size_inputs(stage, vertices_in(program.geometry.input));
  check_emitted_components(stage, program.geometry.max_vertices, resources);
}

}  // namespace telegl::glsl
