// Compiles a fragment shader or a geometry shader, and runs it on a 4x4 block of invocations in every way
// that there is.
#pragma once

#include <cmath>
#include <functional>

#include "../glsl/sources.h"
#include "render-core/shader/lower/lower.h"
#include "render-core/shader/passes/passes.h"
#include "render-core/shader/run/executor.h"
#include "render-core/state/objects/executable.h"
#include "render-core/vector/targets.h"

namespace telegl::shader {

using Vec4 = std::array<float, 4>;
using Block = std::array<Vec4, 16>;  // By rows of 4.

using LinkedProgram = std::shared_ptr<const glsl::Program>;

inline LinkedProgram program_in(const glsl::Linked& linked) {
  if (!linked.program) throw std::logic_error(linked.log);
  return linked.program;
}

// Its one input is "varying vec4 v", and its one output gl_FragColor.
inline LinkedProgram program_of(const std::string& text, int version = 120) {
  return program_in(
      glsl::linked({glsl::vertex("varying vec4 v; void main() { gl_Position = v = gl_Vertex; }"),
                    glsl::fragment("#extension all : warn\nvarying vec4 v;\n" + text, version)}));
}

// The text declares its one input, "in vec4 given[]", and its one output, "out vec4 color".
inline LinkedProgram geometry_program_of(const std::string& text) {
  return program_in(
      glsl::linked({glsl::vertex("varying vec4 given; void main() { gl_Position = given = gl_Vertex; }"),
                    glsl::geometry("#extension all : warn\n" + text, 330)},
                   {.captured = {"color"}}));
}

// What every uniform block holds: the float n / 4 in word n.
inline const std::vector<float>& counting_block() {
  static const auto words = [] {
    std::vector<float> quarters(glsl::Resources().uniform_block_bytes / sizeof(float));
    for (float n = 0; float& word : quarters) word = n++ / 4;
    return quarters;
  }();
  return words;
}

// What every sampler reads: a trilinear texture of 4x4 texels of noise.
inline const Sampler& noise_texture() {
  static const auto texels = [] {
    std::array<uint32_t, 20> words;
    for (uint32_t i = 0; uint32_t & word : words) word = ++i * 0x9E3779B9;
    return words;
  }();
  const auto* bytes = reinterpret_cast<const std::byte*>(texels.data());
  static const SamplerLevel levels[] = {
      {bytes, 4, 0, {4, 4, 1}}, {bytes, 2, 0, {2, 2, 1}}, {bytes, 1, 0, {1, 1, 1}}};
  static const Sampler sampler = [] {
    state::Texture texture;
    texture.faces[0][0].format = formats::rgba8;
    texture.parameters.min_filter = state::Filter::linear_mipmap_linear;
    return Sampler::of(texture, {0, 2}, levels, 0);
  }();
  return sampler;
}

inline Routine routine_of(const glsl::Program& program, bool optimizes) {
  Specialization specialization;
  for (uint16_t i = 0; i < 4; ++i) specialization.outputs.push_back({Port::fragment_color, i});
  specialization.outputs.push_back({Port::discarded});
  const bool has_geometry = program.stage(glsl::Stage::geometry).has_value();
  if (has_geometry) specialization.outputs = captured_signals(program)[0];
  for (const glsl::Uniform& uniform : program.uniforms)
    if (uniform.type->is_sampler())
      specialization.samplers.push_back(
          {static_cast<uint32_t>(uniform.offset), SamplerKey::of(noise_texture())});
  Routine routine =
      lower(program, has_geometry ? glsl::Stage::geometry : glsl::Stage::fragment, specialization, optimizes);
  EXPECT_EQ(validate(routine), "") << print(routine);
  if (optimizes) optimize(routine);
  EXPECT_EQ(validate(routine), "") << print(routine);
  return routine;
}

struct Outcome {
  // Which NaN an operation gives is not fixed.
  bool operator==(const Outcome& other) const {
    for (size_t i = 0; i < 64; ++i) {
      const float a = colors[i / 4][i % 4], b = other.colors[i / 4][i % 4];
      if (std::bit_cast<uint32_t>(a) != std::bit_cast<uint32_t>(b) && !(std::isnan(a) && std::isnan(b)))
        return false;
    }
    return discarded == other.discarded && strips == other.strips;
  }

  Block colors{};  // Of a geometry shader: the sum of each vertex times its number, from 1.
  std::array<std::string, 16> strips;  // For each vertex "|" if it starts a strip, or else "-".
  uint32_t discarded = 0;              // A bit for each fragment.
  bool ran_out_of_iterations = false;
};

class Machine {
 public:
  Machine(const std::shared_ptr<const glsl::Program>& program, Routine routine, bool as_machine_code)
      : routine_(std::move(routine)),
        executor_(as_machine_code ? make_machine_code(routine_) : make_interpreter(routine_)),
        uniforms_(state::Executable(program).uniforms),
        emits_(program->stage(glsl::Stage::geometry).has_value()) {
    if (!executor_ || executor_->machine_code.empty() == as_machine_code)
      throw std::logic_error("the executor is not the one asked for");
    const auto address = reinterpret_cast<uint64_t>(counting_block().data());
    for (size_t block = 0; block < program->uniform_blocks.size(); ++block)
      uniforms_.insert(uniforms_.end(),
                       {static_cast<uint32_t>(address), static_cast<uint32_t>(address >> 32)});
    for (const SamplerWords places(SamplerKey::of(noise_texture()));
         uniforms_.size() < routine_.program_uniforms;) {
      uniforms_.resize(uniforms_.size() + places.count);
      describe(noise_texture(), places, std::span(uniforms_).last(places.count));
    }
    uniforms_.resize(routine_.uniform_count() + Routine::uniform_padding);
    complete_uniforms(routine_, uniforms_);
    scratch_.resize(executor_->scratch_rows);
    for (size_t i = 0; Row & row : scratch_)
      for (uint32_t& word : row.lanes) word = static_cast<uint32_t>(++i * 0x9E3779B9 + executor_->lanes);
  }

  Outcome run(const Block& inputs) {
    Outcome outcome;
    const size_t lanes = executor_->lanes;
    for (size_t vector = 0; vector < 16 / lanes; ++vector) {
      const auto pixel_of = [&](size_t lane) {
        const size_t quad = (vector * lanes + lane) / 4;
        return quad / 2 * 8 + quad % 2 * 2 + lane % 4 / 2 * 4 + lane % 2;
      };
      std::vector<Row> given(routine_.inputs.size()), taken(routine_.outputs.size());
      for (size_t row = 0; row < given.size(); ++row)
        for (size_t lane = 0; lane < lanes; ++lane)
          given[row].lanes[lane] =
              std::bit_cast<uint32_t>(inputs[pixel_of(lane)].at(routine_.inputs[row].component));
      Frame frame{uniforms_.data(), given.data(), taken.data(), scratch_.data(), &is_stopped, iterations};
      executor_->run(frame);
      outcome.ran_out_of_iterations |= frame.has_cut_loop;
      for (size_t lane = 0; emits_ && lane < lanes; ++lane)
        take_vertices(lane, outcome.colors[pixel_of(lane)], outcome.strips[pixel_of(lane)]);
      for (size_t lane = 0; !emits_ && lane < lanes; ++lane) {
        for (size_t i = 0; i < 4; ++i)
          outcome.colors[pixel_of(lane)][i] = std::bit_cast<float>(taken[i].lanes[lane]);
        if (taken.back().lanes[lane]) outcome.discarded |= 1u << pixel_of(lane);
      }
    }
    return outcome;
  }

  std::atomic<bool> is_stopped = false;
  int32_t iterations = most_iterations;

 private:
  void take_vertices(size_t lane, Vec4& sum, std::string& strips) const {
    const Row* row = &scratch_[scratch_row::private_memory];
    for (uint32_t number = 1, count = row++->lanes[lane]; number <= count; ++number) {
      for (float& component : sum)
        component += static_cast<float>(number) * std::bit_cast<float>(row++->lanes[lane]);
      strips += row++->lanes[lane] != 0 ? '|' : '-';
    }
  }

  Routine routine_;
  std::unique_ptr<Executor> executor_;
  std::vector<uint32_t> uniforms_;
  bool emits_;
  std::vector<Row> scratch_;
};

// Calls `use` with a machine for each target and executor, with and without optimization, and with its
// description.
void on_every_machine(const LinkedProgram& program, const auto& use) {
  for (const bool optimizes : {false, true}) {
    const Routine routine = routine_of(*program, optimizes);
    for (const std::string_view target : supported_vector_targets()) {
      ASSERT_TRUE(select_vector_target(target));
      for (const bool as_machine_code : {false, true}) {
        if (as_machine_code && !target.starts_with("avx")) continue;
        Machine machine(program, routine, as_machine_code);
        use(machine, fmt::format("{}, optimized {}, machine code {}", target, optimizes, as_machine_code));
      }
    }
  }
}

// What all of them give.
inline Outcome run_everywhere(const LinkedProgram& program, const Block& inputs) {
  std::optional<Outcome> first;
  on_every_machine(program, [&](Machine& machine, const std::string& name) {
    const Outcome outcome = machine.run(inputs);
    if (!first) first = outcome;
    EXPECT_TRUE(outcome == *first) << name << '\n'
                                   << testing::PrintToString(outcome.colors) << '\n'
                                   << testing::PrintToString(first->colors);
  });
  return *first;
}

inline Outcome run_everywhere(const std::string& text, const Block& inputs, int version = 120) {
  SCOPED_TRACE(text);
  return run_everywhere(program_of(text, version), inputs);
}

// Each invocation's input is its number, its column, its row, and 1.
inline Block numbered() {
  Block block;
  for (int n = 0; n < 16; ++n)
    block[n] = {static_cast<float>(n), static_cast<float>(n % 4), static_cast<float>(n >> 2), 1};
  return block;
}

// In `body`, n is the fragment's number, and r is the result, which starts as 0.
inline void expect_results(const std::string& globals, const std::string& body,
                           const std::function<int(int)>& expected, int version = 120) {
  const Outcome outcome = run_everywhere(
      globals + "void main() { int n = int(v.x); int r; " + body + " gl_FragColor = vec4(r); }", numbered(),
      version);
  for (int n = 0; n < 16; ++n)
    EXPECT_EQ(outcome.colors[n][0], static_cast<float>(expected(n))) << "fragment " << n << " of " << body;
}

}  // namespace telegl::shader
