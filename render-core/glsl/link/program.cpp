#include "render-core/glsl/link/program.h"

#include "render-core/glsl/link/steps.h"

namespace telegl::glsl {
namespace {

void sort_into_stages(std::span<const std::shared_ptr<const Shader>> shaders, Program& program) {
  if (shaders.empty()) fail({}, "the program has no shaders");
  const bool is_es = shaders[0]->dialect.is_es;
  for (const auto& shader : shaders) {
    if (shader->dialect.is_es != is_es) fail({}, "GLSL ES shaders cannot be linked with desktop ones");
    if (is_es && shader->dialect.version != shaders[0]->dialect.version)
      fail({}, "{} shaders cannot be linked with {} ones", shader->dialect.name(),
           shaders[0]->dialect.name());
    std::optional<LinkedStage>& stage = program.stages[static_cast<size_t>(shader->dialect.stage)];
    (stage ? *stage : stage.emplace()).shaders.push_back(shader);
  }
  for (const Stage needed : {Stage::vertex, Stage::fragment})
    if (is_es && !program.stages[static_cast<size_t>(needed)])
      fail({}, "a GLSL ES program needs a {} shader", name_of(needed));
  if (program.stage(Stage::geometry) && !program.stage(Stage::vertex))
    fail({}, "a geometry shader needs a vertex shader");
}

// GLSL 3.30 §7.1 and §7.2.
void check_outputs(const LinkedStage& stage) {
  const auto writes = [&](std::string_view name) { return stage.find(name) && stage.find(name)->is_written; };
  const Dialect& dialect = stage.shaders[0]->dialect;
  if (dialect.stage == Stage::vertex && !dialect.has(Since{140, 100}) && !writes("gl_Position"))
    fail({}, "the vertex shader does not write gl_Position");
  if (writes("gl_FragColor") && writes("gl_FragData"))
    fail({}, "the fragment shaders write to both gl_FragColor and gl_FragData");
  if (writes("gl_ClipVertex") && writes("gl_ClipDistance"))
    fail({}, "the {} shader writes to both gl_ClipVertex and gl_ClipDistance", name_of(dialect.stage));
  if (!writes("gl_FragColor") && !writes("gl_FragData")) return;
  for (const auto& [name, global] : stage.globals)
    if (global.declaration->storage == Storage::output && global.is_written &&
        !global.declaration->is_built_in())
      fail({}, "the fragment shaders write to both '{}' and a built-in colour", name);
}

}  // namespace

const LinkedStage* Program::last_vertex_stage() const {
  for (const Stage kind : {Stage::geometry, Stage::vertex})
    if (stage(kind)) return &*stage(kind);
  return nullptr;
}

Linked link(std::span<const std::shared_ptr<const Shader>> shaders, const Bindings& bindings,
            const Resources& resources) try {
  auto program = std::make_shared<Program>();
  sort_into_stages(shaders, *program);
  for (std::optional<LinkedStage>& stage : program->stages) {
    if (!stage) continue;
    merge_blocks(*stage);
    merge_globals(*stage);
    merge_layouts(*stage, *program, resources);
    resolve_calls(*stage);
    find_indexed_arrays(*stage);
    check_outputs(*stage);
  }
  match_varyings(*program, resources);
  capture_varyings(*program, bindings, resources);
  place_attributes(*program, bindings.attributes, resources);
  place_outputs(*program, bindings, resources);
  place_uniforms(*program, resources);
  return {std::move(program), ""};
} catch (const Error& error) {
  InfoLog log;
  log.add(error);
  return {nullptr, log.text()};
}

}  // namespace telegl::glsl
