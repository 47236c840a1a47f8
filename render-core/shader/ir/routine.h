// One stage of a program as scalar SSA, with every call inlined. It is run across the lanes of a vector.
#pragma once

#include <array>
#include <cstring>
#include <span>
#include <string>
#include <vector>

#include "render-core/shader/ir/operation.h"
#include "render-core/shader/ir/signal.h"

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

struct Routine {
  // What a vector may read beyond the last uniform.
  static constexpr uint32_t uniform_padding = 16;

  uint32_t uniform_count() const {
    return static_cast<uint32_t>(program_uniforms + tables.size() + per_draw.size());
  }

  std::vector<Instruction> code;
  std::vector<Signal> inputs;
  std::vector<Signal> outputs;  // Those that were asked for, with none for any that the shader lacks.
  uint32_t private_count = 0;   // The words that each lane has for arrays that it indexes.

  // Its uniforms are the program's, the low and high address of each of its uniform blocks, and its samplers'
  // words, then the constant arrays that it indexes, then a value for each of these instructions, whose
  // operands are their own places.
  uint32_t program_uniforms = 0;
  uint32_t first_block_address = 0;
  std::vector<uint32_t> block_words;  // The size of each uniform block.
  std::vector<uint32_t> tables;
  std::vector<Instruction> per_draw;
};

// Fills in the rest of a routine's uniforms, once `words` starts with the program's, the blocks' and the
// samplers'. It reads the blocks.
void complete_uniforms(const Routine& routine, std::span<uint32_t> words);

// What Op::load_block reads. `address` points to its two halves.
inline uint32_t word_of_block(const uint32_t* address, size_t place) {
  uint32_t word;
  std::memcpy(&word, reinterpret_cast<const void*>((uint64_t{address[1]} << 32 | address[0]) + 4 * place),
              sizeof word);
  return word;
}

// A line for each instruction.
std::string print(const Routine& routine);

// What is wrong with it, or nothing. A routine that passes touches no memory but its own, uniform blocks and
// texels.
std::string validate(const Routine& routine);

}  // namespace telegl::shader
