// Drops what no output depends on, and the guards that are not worth a branch.
#include <algorithm>

#include "render-core/shader/passes/edges.h"
#include "render-core/shader/passes/passes.h"
#include "render-core/shader/passes/rewrite.h"

namespace telegl::shader {
namespace {

// A branch that is often mispredicted costs about so many instructions.
constexpr size_t most_unguarded_instructions = 12;

// An instruction needs its operands and its region, a loop needs its end, and a variable its assignment.
Edges find_needs(std::span<const Instruction> code) {
  Edges needs(code.size());
  std::vector<Value> regions;
  for (Value value = 0; value < code.size(); ++value) {
    const Instruction& instruction = code[value];
    for (const Value operand : instruction.used()) needs.add(value, operand);
    if (!regions.empty() && instruction.row().nature != Nature::source) needs.add(value, regions.back());
    if (instruction.op == Op::assign) needs.add(instruction.operands[0], value);
    if (instruction.op == Op::repeat_while) needs.add(regions.back(), value);
    if (instruction.op == Op::guard || instruction.op == Op::loop) regions.push_back(value);
    if (instruction.op == Op::end_guard || instruction.op == Op::repeat_while) regions.pop_back();
  }
  return needs;
}

}  // namespace

void remove_dead_code(Routine& routine) {
  std::vector<Value> effects;
  for (Value value = 0; value < routine.code.size(); ++value)
    if (routine.code[value].row().nature == Nature::effect) effects.push_back(value);
  const std::vector<bool> is_live = find_needs(routine.code).reach(std::move(effects));
  rewrite(routine, [&](Value value) { return Fate{!is_live[value]}; });
}

void drop_unused_inputs(Routine& routine) {
  std::vector<Signal> used;
  for (const Instruction& instruction : routine.code)
    if (instruction.op == Op::input) used.push_back(routine.inputs[instruction.immediate]);
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  for (Instruction& instruction : routine.code)
    if (instruction.op == Op::input)
      instruction.immediate =
          std::ranges::lower_bound(used, routine.inputs[instruction.immediate]) - used.begin();
  routine.inputs = std::move(used);
}

void drop_cheap_guards(Routine& routine) {
  std::vector<bool> is_cheap(routine.code.size());
  std::vector<std::pair<Value, size_t>> guards;  // Each with the cost of all that came before it.
  size_t cost = 0;
  for (Value value = 0; value < routine.code.size(); ++value) {
    const Instruction& instruction = routine.code[value];
    if (instruction.op == Op::guard) {
      guards.emplace_back(value, cost);
    } else if (instruction.op == Op::end_guard) {
      is_cheap[guards.back().first] = cost - guards.back().second <= most_unguarded_instructions;
      guards.pop_back();
    } else if (instruction.row().nature != Nature::source) {
      cost +=
          instruction.row().compute && instruction.op != Op::divide_int ? 1 : most_unguarded_instructions + 1;
    }
  }
  rewrite(routine, [&](Value value) { return Fate{is_cheap[value]}; });
}

}  // namespace telegl::shader
