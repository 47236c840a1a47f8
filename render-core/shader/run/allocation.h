// Gives each value one home for all its life, by linear scan. So a guard can be skipped without any fixing
// up.
#pragma once

#include "render-core/shader/ir/routine.h"

namespace telegl::shader {

struct Home {
  enum class Kind : uint8_t { none, vector_register, spill_row };
  Kind kind = Kind::none;
  uint32_t index = 0;
};

struct Allocation {
  std::vector<Home> homes;  // By value. A source has none, since it is in memory already.
  uint32_t spill_rows = 0;
};

// A result may share its register with an operand that dies there. A texture call keeps no register.
Allocation allocate(std::span<const Instruction> code, uint32_t registers);

}  // namespace telegl::shader
