// Gives values registers. A value has its register from where it is computed until it is evicted, and from
// then on lies in memory, where it was also stored at the start. So no branch or loop needs any fixing up.
#pragma once

#include "render-core/shader/ir/routine.h"

namespace telegl::shader {

struct Home {
  static constexpr uint32_t never = UINT32_MAX;

  bool is_in_register(uint32_t place) const { return place < evicted_at; }
  bool is_ever_in_memory() const { return evicted_at != never; }

  uint32_t evicted_at = 0;  // The first instruction that finds it in memory. A source is always there.
  uint32_t vector_register = 0;
  uint32_t spill_row = 0;
};

struct Allocation {
  std::vector<Home> homes;  // By value.
  uint32_t spill_rows = 0;
};

inline bool has_result(const Instruction& instruction) {
  return instruction.row().nature == Nature::pure || instruction.row().nature == Nature::ordered;
}

// A result may share its register with an operand that dies or is evicted there.
Allocation allocate(std::span<const Instruction> code, uint32_t registers);

}  // namespace telegl::shader
