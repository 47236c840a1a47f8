// The shader compiler. Any text fails with a reason, or becomes valid routines that keep to their own memory.
#include "render-core/glsl/link/program.h"
#include "render-core/glsl/parse/compile.h"
#include "render-core/shader/lower/lower.h"
#include "render-core/shader/passes/passes.h"
#include "render-core/shader/run/executor.h"
#include "render-core/state/objects/executable.h"
#include "tests/fuzz/choices.h"

namespace telegl::fuzz {
namespace {

using Phrases = std::initializer_list<const char*>;

// Text that mostly follows the grammar, so that the checks behind the parser are reached.
class Writer {
 public:
  explicit Writer(Choices& choices) : choices_(choices) {}

  std::string shader(glsl::Stage stage) {
    std::string text = choices_.among<const char*>(
        {"#version 330\n", "#version 150 compatibility\n", "#version 120\n", "",
         "#version 100\nprecision lowp float;", "#version 300 es\nprecision lowp float;"});
    if (stage == glsl::Stage::geometry)
      text = "#version 330\nlayout(lines) in; layout(points, max_vertices = 3) out;";
    if (text.starts_with("#version 3"))
      text += "uniform B { mat2x3 n; uint k[3]; } u[2]; uniform lowp isampler2DArray w;";
    text +=
        "#define M(x, y) (x y)\nstruct S { vec2 v; float a[2]; }; uniform S s; uniform sampler2D t; float f; "
        "int i; vec4 v; mat2 m;";
    for (int count = choices_.below(4); count > 0; --count) text += expand("G", 0);
    return text + (stage == glsl::Stage::vertex ? "void main() { gl_Position = v;" : "void main() {") +
           expand("T T }", 0);
  }

 private:
  // A capital that stands alone is a rule's name. The first phrase of each rule ends the recursion.
  std::string expand(std::string_view phrase, int depth) {
    if (choices_.one_in(200)) return choices_.bytes(choices_.below(12));
    std::string text;
    for (size_t i = 0; i < phrase.size(); ++i) {
      const auto is_letter = [&](size_t at) {
        return at < phrase.size() &&
               (std::isalnum(static_cast<unsigned char>(phrase[at])) || phrase[at] == '_');
      };
      const Phrases* rule = is_letter(i - 1) || is_letter(i + 1) ? nullptr : rule_named(phrase[i]);
      text += !rule ? std::string(1, phrase[i])
                    : expand(depth > 6 ? *rule->begin() : choices_.among(*rule), depth + 1);
    }
    return text;
  }

  static const Phrases* rule_named(char name) {
    static const Phrases types = {
        "float",    "int",   "bool", "vec2",      "vec4", "ivec3", "mat2",    "mat3x2",           "S",
        "float[2]", "int[]", "void", "sampler2D", "uint", "uvec2", "mat4[2]", "samplerCubeShadow"};
    static const Phrases names = {"a",
                                  "b",
                                  "f",
                                  "i",
                                  "v",
                                  "m",
                                  "s",
                                  "t",
                                  "g",
                                  "gl_TexCoord",
                                  "gl_LightSource",
                                  "gl_FragData",
                                  "gl_Color",
                                  "w",
                                  "u[1].n",
                                  "u[0].k",
                                  "gl_in",
                                  "gl_in[E].gl_Position",
                                  "gl_ClipDistance",
                                  "gl_VertexID",
                                  "gl_Layer",
                                  "gl_FragCoord"};
    static const Phrases qualifiers = {
        "",      "const", "uniform", "varying", "attribute",    "invariant varying",
        "highp", "out",   "in",      "flat in", "centroid out", "layout(L) Q"};
    static const Phrases layouts = {
        "std140",    "row_major",        "location = 1",     "location = 7, index = 1",
        "triangles", "max_vertices = 0", "origin_upper_left"};
    static const Phrases operators = {"+",  "*", "/", "-",  "=",  "*=",  "==", "<",
                                      "&&", ",", "%", "##", "<<", ">>=", "&",  "^"};
    static const Phrases functions = {"abs",
                                      "mix",
                                      "dot",
                                      "min",
                                      "g",
                                      "texture2D",
                                      "transpose",
                                      "refract",
                                      "not",
                                      "Y",
                                      "texture",
                                      "texelFetch",
                                      "textureSize",
                                      "textureProjOffset",
                                      "inverse",
                                      "modf",
                                      "floatBitsToUint",
                                      "packHalf2x16"};
    static const Phrases expressions = {
        "f",          "N",         "1",          "0",    "2.5",         "true",         "2147483647",
        "1e39",       "E O E",     "(E O E)",    "-E",   "E++",         "Y(E)",         "Y(E, E)",
        "F(E)",       "F(E, E)",   "F(E, E, E)", "E[E]", "E.x",         "E.yx",         "E.a",
        "E.length()", "E ? E : E", "M(E, O E)",  "~E",   "4294967295u", "EmitVertex()", "EndPrimitive()"};
    static const Phrases statements = {"E;",
                                       "Y N;",
                                       "Q Y N = E;",
                                       "Y N[E];",
                                       "{ T T }",
                                       "if (E) T else T",
                                       "for (T E; E) T",
                                       "while (Y N = E) T",
                                       "do T while (E);",
                                       "return;",
                                       "return E;",
                                       "break;",
                                       "continue;",
                                       "switch (E) { case E: T default: T T }",
                                       "G"};
    static const Phrases globals = {"Q Y N;",
                                    "Q Y N = E;",
                                    "Q Y N[];",
                                    "Q Y N[E];",
                                    "Y g(Q Y N) { T T }",
                                    "Y g(Y, Y);",
                                    "struct N { Y N; Y N; };",
                                    "invariant N;",
                                    "Q A { Q Y N; Y N[]; };",
                                    "Q A { Y N; } N[E];",
                                    "in gl_PerVertex { vec4 gl_Position; } gl_in[];",
                                    "out gl_PerVertex { Y N[E]; };",
                                    "layout(L) Q;",
                                    "\n#define N E\n",
                                    "\n#define N(a, b) E\n",
                                    "\n#if E\nG\n#else\nG\n#endif\n",
                                    "\n#line E\n"};
    const std::pair<char, const Phrases*> rules[] = {
        {'Y', &types},       {'N', &names},      {'Q', &qualifiers}, {'O', &operators}, {'F', &functions},
        {'E', &expressions}, {'T', &statements}, {'G', &globals},    {'L', &layouts}};
    for (const auto& [letter, rule] : rules)
      if (letter == name) return rule;
    return nullptr;
  }

  Choices& choices_;
};

bool is_plain_text(const std::string& log) {
  return std::ranges::all_of(log, [](char c) { return c == '\n' || (c >= ' ' && c <= '~'); });
}

// Every output, and for each sampler a mipmapped texture of 2x2x2 texels.
struct Surroundings {
  Surroundings(const state::Executable& executable, Choices& choices) : uniforms(executable.uniforms) {
    for (auto port = shader::Port::position; port <= shader::Port::discarded;
         port = shader::Port(static_cast<int>(port) + 1))
      for (uint16_t component = 0; component < 8; ++component)
        specialization.outputs.push_back({port, component});
    for (const std::vector<shader::Signal>& buffer : shader::captured_signals(*executable.program))
      specialization.outputs.insert(specialization.outputs.end(), buffer.begin(), buffer.end());
    for (const glsl::UniformBlock& block : executable.program->uniform_blocks) {
      const auto address = reinterpret_cast<uint64_t>(blocks.emplace_back(block.data_size).data());
      uniforms.insert(uniforms.end(), {static_cast<uint32_t>(address), static_cast<uint32_t>(address >> 32)});
    }
    for (size_t i = 0; i < levels.size(); ++i) {
      const int size = i % 2 == 0 ? 2 : 1;
      levels[i] = {reinterpret_cast<const std::byte*>(texels.data()), size, size * size, {size, size, size}};
    }
    for (const state::SamplerUniform& uniform : executable.samplers) {
      if (level_count(uniform.kind) == 1 && uniform.kind != state::TextureKind::rectangle)
        continue;  // Incomplete.
      state::Texture texture(1, uniform.kind);
      texture.faces[0][0].format = formats::rgba8;
      texture.parameters.max_anisotropy = static_cast<float>(1 + choices.below(2));
      texture.parameters.wrap.fill(std::array{state::Wrap::repeat, state::Wrap::clamp,
                                              state::Wrap::clamp_to_border,
                                              state::Wrap::mirrored_repeat}[choices.below(4)]);
      const Sampler sampler = Sampler::of(texture, {0, 1}, levels.data(), 0);
      specialization.samplers.push_back(
          {static_cast<uint32_t>(uniform.offset), shader::SamplerKey::of(sampler)});
      const shader::SamplerWords places(specialization.samplers.back().key);
      uniforms.resize(uniforms.size() + places.count);
      describe(sampler, places, std::span(uniforms).last(places.count));
    }
  }

  std::vector<uint32_t> texels =
      std::vector<uint32_t>(33);  // With 4 samples, and one that a load takes along.
  std::array<SamplerLevel, 12> levels{};
  std::vector<std::vector<std::byte>> blocks;
  shader::Specialization specialization;
  std::vector<uint32_t> uniforms;
};

// On the interpreter, since a sanitizer cannot see into machine code.
void try_stage(const state::Executable& executable, glsl::Stage stage, Choices& choices) try {
  Surroundings surroundings(executable, choices);
  shader::Routine routine = shader::lower(*executable.program, stage, surroundings.specialization, true);
  require(validate(routine).empty(), "a lowered routine is valid");
  optimize(routine);
  require(validate(routine).empty(), "an optimized routine is valid");
  std::vector<uint32_t>& uniforms = surroundings.uniforms;
  uniforms.resize(routine.uniform_count());
  complete_uniforms(routine, uniforms);
  shader::make_machine_code(routine);
  const auto interpreter = make_interpreter(routine);
  std::vector<shader::Row> inputs(routine.inputs.size()), outputs(routine.outputs.size()),
      scratch(interpreter->scratch_rows);
  const std::atomic<bool> is_stopped = false;
  shader::Frame frame{uniforms.data(), inputs.data(), outputs.data(), scratch.data(), &is_stopped, 100};
  interpreter->run(frame);
} catch (const glsl::Error& error) {
  require(!error.reason.empty(), "a routine past a limit has its reason");
}

}  // namespace

void try_input(Choices& choices) {
  const glsl::Environment environment{.desktop_version = 330, .es_version = 300};
  // Raw input is shaders with a zero byte between them, the first a vertex shader if the mode is even. The
  // third may be a geometry shader.
  const int mode = choices.below(8);
  std::string raw = mode % 4 < 2 ? choices.bytes(SIZE_MAX) : "";
  std::vector<std::shared_ptr<const glsl::Shader>> shaders;
  for (int index = 0; index < 3; ++index) {
    const glsl::Stage stage = mode >= 4 && index == 2   ? glsl::Stage::geometry
                              : (mode + index) % 2 == 0 ? glsl::Stage::vertex
                                                        : glsl::Stage::fragment;
    std::string source = raw.substr(0, raw.find('\0'));
    raw.erase(0, source.size() + 1);
    if (mode % 4 >= 2) source = Writer(choices).shader(stage);
    const glsl::Compiled compiled = glsl::compile(source, stage, environment);
    require(!compiled.shader == (compiled.log.find("error: ") != std::string::npos),
            "a failure has its reason");
    require(is_plain_text(compiled.log), "a log is plain text");
    if (compiled.shader && !source.empty()) shaders.push_back(compiled.shader);
  }
  glsl::Bindings bindings{.attributes = {{"a", choices.number<int>()}},
                          .outputs = {{"b", {choices.number<int>(), choices.below(2)}}}};
  while (choices.one_in(4))
    bindings.captured.push_back(
        choices.one_in(4) ? choices.bytes(choices.below(12))
                          : choices.among<const char*>({"a", "b[1]", "A.g", "A[0].a", "gl_Position"}));
  const glsl::Linked linked = glsl::link(shaders, bindings, environment.resources);
  require(!linked.program != linked.log.empty() && is_plain_text(linked.log),
          "a failure to link has its reason");
  if (!linked.program) return;
  for (const glsl::Uniform& uniform : linked.program->uniforms) {
    require(linked.program->uniform_location(uniform.name) == uniform.location,
            "a uniform is found by its name");
    require(uniform.block >= 0 ||
                uniform.offset + uniform.type->components * std::max<size_t>(uniform.length, 1) <=
                    linked.program->initial_uniform_values.size(),
            "a uniform lies within the storage");
  }
  const state::Executable executable(linked.program);
  for (const glsl::Stage stage : {glsl::Stage::vertex, glsl::Stage::geometry, glsl::Stage::fragment})
    if (executable.has(stage)) try_stage(executable, stage, choices);
}

}  // namespace telegl::fuzz
