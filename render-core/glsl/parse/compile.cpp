#include "render-core/glsl/parse/compile.h"

#include <algorithm>

#include "render-core/glsl/parse/keywords.h"
#include "render-core/glsl/parse/parser.h"
#include "render-core/glsl/text/preprocessor.h"

namespace telegl::glsl {
namespace {

// GLSL 3.30 §7.2.
void check_fragment_outputs(const Shader& shader, Location at) {
  if (shader.dialect.stage != Stage::fragment) return;
  const Variable* first = nullptr;
  for (const Variable* global : shader.globals) {
    if (global->storage != Storage::output || !global->is_written || global->name == "gl_FragDepth") continue;
    if (first && (first->is_built_in() || global->is_built_in()))
      fail(at, "a shader cannot write to both {} and {}", std::min(first->name, global->name),
           std::max(first->name, global->name));
    first = global;
  }
}

std::shared_ptr<Shader> build_shader(std::string_view source, Stage stage, const Environment& environment,
                                     InfoLog& log) {
  const bool has_geometry = environment.desktop_version >= 150;
  if (stage != Stage::vertex && stage != Stage::fragment && !(stage == Stage::geometry && has_geometry))
    fail({}, "this context has no {} shaders", name_of(stage));
  source = source.substr(
      0, source.find_last_not_of('\0') + 1);  // Some programs count the terminator in the length.
  Spellings spellings;
  Preprocessed text = preprocess(source, stage, environment, spellings, log);
  find_keywords(text.tokens, text.dialect);

  auto shader = std::make_shared<Shader>();
  shader->dialect = text.dialect;
  shader->makes_outputs_invariant = text.makes_outputs_invariant;
  Builder build(*shader, environment.resources, log);
  BuiltIns built_ins(build);
  shader->initializer.result = &Type::of(Scalar::none);
  shader->initializer.body = &build.add(Statement{
      .kind = Statement::Kind::block, .children = Parser(text.tokens, build, built_ins, false).parse_all()});
  check_fragment_outputs(*shader, text.tokens.back().at);
  return shader;
}

}  // namespace

Compiled compile(std::string_view source, Stage stage, const Environment& environment) {
  InfoLog log;
  try {
    std::shared_ptr<const Shader> shader = build_shader(source, stage, environment, log);
    return {std::move(shader), log.text()};
  } catch (const Error& error) {
    log.add(error);
    return {nullptr, log.text()};
  }
}

}  // namespace telegl::glsl
