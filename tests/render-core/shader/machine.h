// Compiles a fragment shader, and runs it on a 4x4 block of fragments in every way that there is.
#pragma once

#include <cmath>

#include "../glsl/sources.h"
#include "render-core/shader/lower/lower.h"
#include "render-core/shader/passes/passes.h"
#include "render-core/shader/run/executor.h"
#include "render-core/state/objects/executable.h"
#include "render-core/vector/targets.h"

namespace telegl::shader {

using Vec4 = std::array<float, 4>;
using Block = std::array<Vec4, 16>;  // By rows of 4.

// Its one input is "varying vec4 v", and its one output gl_FragColor.
inline std::shared_ptr<const glsl::Program> program_of(const std::string& text) {
  const glsl::Linked result =
      glsl::linked({glsl::vertex("varying vec4 v; void main() { gl_Position = v = gl_Vertex; }"),
                    glsl::fragment("#extension all : warn\nvarying vec4 v;\n" + text)});
  if (!result.program) throw std::logic_error(result.log);
  return result.program;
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
  for (const glsl::Uniform& uniform : program.uniforms)
    if (uniform.type->is_sampler())
      specialization.samplers.push_back(
          {static_cast<uint32_t>(uniform.offset), SamplerKey::of(noise_texture())});
  Routine routine = lower(program, glsl::Stage::fragment, specialization, optimizes);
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
    return discarded == other.discarded;
  }

  Block colors{};
  uint32_t discarded = 0;  // A bit for each fragment.
  bool ran_out_of_iterations = false;
};

class Machine {
 public:
  Machine(const std::shared_ptr<const glsl::Program>& program, Routine routine, bool as_machine_code)
      : routine_(std::move(routine)),
        executor_(as_machine_code ? make_machine_code(routine_) : make_interpreter(routine_)),
        uniforms_(state::Executable(program).uniforms) {
    if (!executor_ || executor_->machine_code.empty() == as_machine_code)
      throw std::logic_error("the executor is not the one asked for");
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
      for (size_t lane = 0; lane < lanes; ++lane) {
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
  Routine routine_;
  std::unique_ptr<Executor> executor_;
  std::vector<uint32_t> uniforms_;
  std::vector<Row> scratch_;
};

// Calls `use` with a machine for each target and executor, with and without optimization, and with its
// description.
void on_every_machine(const std::string& text, const auto& use) {
  const auto program = program_of(text);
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
inline Outcome run_everywhere(const std::string& text, const Block& inputs) {
  std::optional<Outcome> first;
  on_every_machine(text, [&](Machine& machine, const std::string& name) {
    const Outcome outcome = machine.run(inputs);
    if (!first) first = outcome;
    EXPECT_TRUE(outcome == *first) << name << '\n'
                                   << text << '\n'
                                   << testing::PrintToString(outcome.colors) << '\n'
                                   << testing::PrintToString(first->colors);
  });
  return *first;
}

}  // namespace telegl::shader
