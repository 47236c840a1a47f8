// One stage of a program as scalar SSA, with every call inlined. It is run across the lanes of a vector.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "render-core/shader/ir/operation.h"

namespace telegl::shader {

// The place of the instruction that gives it.
using Value = uint32_t;

struct Instruction {
  const OpRow& row() const { return row_of(op); }
  std::span<const Value> used() const { return {operands.data(), row().operands}; }
  bool operator==(const Instruction&) const = default;

  Op op;
  std::array<Value, 3> operands{};
  uint32_t immediate = 0;
};

// A variable that a stage takes or gives, as so many consecutive inputs or outputs.
struct Port {
  std::string name;
  uint32_t first;
  uint32_t count;
};

// The output that is true where a fragment has been discarded, if the shader can discard.
inline constexpr std::string_view discarded_port = "discarded";

struct Routine {
  uint32_t input_count() const { return inputs.empty() ? 0 : inputs.back().first + inputs.back().count; }
  uint32_t output_count() const { return outputs.empty() ? 0 : outputs.back().first + outputs.back().count; }
  uint32_t uniform_count() const {
    return static_cast<uint32_t>(program_uniforms + tables.size() + per_draw.size());
  }

  std::vector<Instruction> code;
  std::vector<Port> inputs;
  std::vector<Port> outputs;
  uint32_t private_count = 0;  // The words that each lane has for arrays that it indexes.

  // Its uniforms are the program's, then the constant arrays that it indexes, then a value for each of these
  // instructions, whose operands are their own places.
  uint32_t program_uniforms = 0;
  std::vector<uint32_t> tables;
  std::vector<Instruction> per_draw;
};

// All of a routine's uniforms, from the program's.
std::vector<uint32_t> prepare_uniforms(const Routine& routine, std::span<const uint32_t> program_uniforms);

// A line for each instruction.
std::string print(const Routine& routine);

// What is wrong with it, or nothing. A routine that passes touches no memory but its own.
std::string validate(const Routine& routine);

}  // namespace telegl::shader
