// Drops what no output depends on, and the guards that are not worth a branch.
#include <algorithm>

#include "render-core/shader/passes/passes.h"
#include "render-core/shader/passes/rewrite.h"

namespace telegl::shader {
namespace {

// A branch that is often mispredicted costs about so many instructions.
constexpr size_t most_unguarded_instructions = 12;

// For each instruction, what it needs besides its operands: its region, a loop's end, or a variable's
// assignment.
std::vector<std::vector<Value>> find_control_dependences(std::span<const Instruction> code) {
  std::vector<std::vector<Value>> needs(code.size());
  std::vector<Value> regions;
  for (Value value = 0; value < code.size(); ++value) {
    const Instruction& instruction = code[value];
    if (!regions.empty() && instruction.row().nature != Nature::source)
      needs[value].push_back(regions.back());
    if (instruction.op == Op::assign) needs[instruction.operands[0]].push_back(value);
    if (instruction.op == Op::repeat_while) needs[regions.back()].push_back(value);
    if (instruction.op == Op::guard || instruction.op == Op::loop) regions.push_back(value);
    if (instruction.op == Op::end_guard || instruction.op == Op::repeat_while) regions.pop_back();
  }
  return needs;
}

}  // namespace

void remove_dead_code(Routine& routine) {
  const std::vector<std::vector<Value>> needs = find_control_dependences(routine.code);
  std::vector<bool> is_live(routine.code.size());
  std::vector<Value> waiting;
  for (Value value = 0; value < routine.code.size(); ++value)
    if (routine.code[value].row().nature == Nature::effect) waiting.push_back(value);
  while (!waiting.empty()) {
    const Value value = waiting.back();
    waiting.pop_back();
    if (is_live[value]) continue;
    is_live[value] = true;
    for (const std::span<const Value> others :
         {routine.code[value].used(), std::span<const Value>(needs[value])})
      waiting.insert(waiting.end(), others.begin(), others.end());
  }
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
