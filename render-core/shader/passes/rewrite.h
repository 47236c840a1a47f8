// Copies a routine's code through a Builder, which folds and shares what a pass has made simpler.
#pragma once

#include <functional>

#include "render-core/shader/ir/builder.h"

namespace telegl::shader {

// What becomes of an instruction.
struct Fate {
  bool is_dropped = false;
  std::optional<Instruction> source;  // A constant or a uniform that stands for it.
};

// The ends of regions share the fate of their starts, and assignments that of their variables.
void rewrite(Routine& routine, const std::function<Fate(Value)>& fate_of);

}  // namespace telegl::shader
