#include "render-core/glsl/assembly/assemble.h"

#include <algorithm>

#include "render-core/glsl/assembly/translator.h"
#include "render-core/glsl/parse/compile.h"

namespace telegl::glsl::assembly {
namespace {

std::shared_ptr<const Program> build(const ShaderText& shader, Stage stage, Resources resources, size_t end) {
  resources.uniform_components = 4 * max_array_elements;  // The program's own limits are the tighter.
  const Compiled compiled = compile(shader.finish(), stage, {.resources = resources});
  if (!compiled.shader) throw Fault{end, "its GLSL does not compile: " + compiled.log};
  Bindings locations;
  for (int index = 0; index < resources.vertex_attributes; ++index)
    locations.attributes[fmt::format("generic{}", index)] = index;
  const Linked linked = link({&compiled.shader, 1}, locations, resources);
  if (!linked.program) throw Fault{end, "its GLSL does not link: " + linked.log};

  auto program = std::make_shared<Program>(*linked.program);
  program->stages[static_cast<size_t>(stage)]->window_conventions = shader.options.window;
  for (const auto& [unit, target] : shader.samplers())
    program->initial_uniform_values[program->uniform_offsets.at(ShaderText::sampler_name(unit))] = unit;
  return program;
}

}  // namespace

Assembled assemble(std::string_view source, Stage stage, const Resources& resources) try {
  if (source.size() > max_source_bytes)
    throw Fault{max_source_bytes, fmt::format("the program has more than {} bytes", max_source_bytes)};
  Translator translator(source, stage, resources);
  translator.read_program();
  return {.program = build(translator.shader(), stage, resources, source.size()),
          .counts = translator.counts()};
} catch (const Fault& fault) {
  const std::string_view before = source.substr(0, fault.position);
  return {.error_position = static_cast<int>(fault.position),
          .error = fmt::format("line {}, column {}: {}", std::ranges::count(before, '\n') + 1,
                               before.size() - before.rfind('\n'), fault.reason)};
}

}  // namespace telegl::glsl::assembly
