// Compiles a fragment shader, and runs it on a 4x4 block of fragments in every way that there is.
#pragma once

#include <cmath>

#include "../glsl/sources.h"
#include "render-core/shader/lower/lower.h"
#include "render-core/shader/passes/passes.h"
#include "render-core/shader/run/executor.h"
#include "render-core/vector/targets.h"

namespace telegl::shader {

using Vec4 = std::array<float, 4>;
using Block = std::array<Vec4, 16>;  // By rows of 4.

// Its one input is "varying vec4 v", and its one output gl_FragColor.
inline std::shared_ptr<const glsl::Program> program_of(const std::string& text) {
  const glsl::Linked result =
      glsl::linked({glsl::fragment("#extension all : warn\nvarying vec4 v;\n" + text)});
  if (!result.program) throw std::logic_error(result.log);
  return result.program;
}

inline Routine routine_of(const glsl::Program& program, bool optimizes) {
  Routine routine = lower(program, glsl::Stage::fragment, optimizes);
  EXPECT_EQ(validate(routine), "") << print(routine);
  if (optimizes) optimize(routine);
  EXPECT_EQ(validate(routine), "") << print(routine);
  return routine;
}

// A texel tells what was asked for: the first coordinate plus the unit, the last, the level, and a
// derivative.
inline void echo_request(void*, uint32_t form_bits, Row* rows) noexcept {
  const auto form = std::bit_cast<SampleForm>(form_bits);
  for (size_t lane = 0; lane < 16; ++lane) {
    const auto at = [&](uint32_t row) { return std::bit_cast<float>(rows[row].lanes[lane]); };
    const Vec4 texel{at(texture_row::coordinates) + static_cast<float>(rows[texture_row::unit].lanes[lane]),
                     at(texture_row::coordinates + form.coordinates - 1), at(texture_row::lod),
                     form.lod_source == LodSource::derivatives ? at(texture_row::per_column) : -1};
    for (size_t i = 0; i < 4; ++i)
      rows[texture_row::results + i].lanes[lane] =
          rows[texture_row::wanted].lanes[lane] ? std::bit_cast<uint32_t>(texel[i]) : 0xBAD0BAD0;
  }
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
  Machine(const glsl::Program& program, Routine routine, bool as_machine_code)
      : routine_(std::move(routine)),
        executor_(as_machine_code ? make_machine_code(routine_) : make_interpreter(routine_)),
        uniforms_(prepare_uniforms(routine_, encode_uniforms(program, program.initial_uniform_values))) {
    if (!executor_ || executor_->is_machine_code != as_machine_code)
      throw std::logic_error("the executor is not the one asked for");
    scratch_.resize(executor_->scratch_rows);
    for (size_t i = 0; Row & row : scratch_)
      for (uint32_t& word : row.lanes) word = static_cast<uint32_t>(++i * 0x9E3779B9 + executor_->lanes);
  }

  Outcome run(const Block& inputs) {
    Outcome outcome;
    const size_t lanes = executor_->lanes;
    for (size_t vector = 0; vector < 16 / lanes; ++vector) {
      const auto pixel_of = [&](size_t lane) {
        return lanes > 4 ? vector * lanes + lane : vector / 2 * 8 + vector % 2 * 2 + lane / 2 * 4 + lane % 2;
      };
      std::vector<Row> given(4), taken(routine_.output_count());
      for (size_t i = 0; i < 4 * lanes; ++i)
        given[i % 4].lanes[i / 4] = std::bit_cast<uint32_t>(inputs[pixel_of(i / 4)][i % 4]);
      Frame frame{uniforms_.data(), given.data(), taken.data(), scratch_.data(),
                  echo_request,     nullptr,      &is_stopped,  iterations};
      executor_->run(frame);
      outcome.ran_out_of_iterations |= frame.iterations_left == 0;
      for (size_t lane = 0; lane < lanes; ++lane) {
        for (size_t i = 0; i < 4; ++i)
          outcome.colors[pixel_of(lane)][i] = std::bit_cast<float>(taken[i].lanes[lane]);
        if (routine_.outputs.back().name == discarded_port && taken.back().lanes[lane])
          outcome.discarded |= 1u << pixel_of(lane);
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
        Machine machine(*program, routine, as_machine_code);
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
