// Which values are the same in every lane, and what that saves.
#include <algorithm>

#include "render-core/shader/passes/edges.h"
#include "render-core/shader/passes/passes.h"
#include "render-core/shader/passes/rewrite.h"

namespace telegl::shader {

// Divergence spreads from inputs and private memory, to whatever uses them.
std::vector<bool> find_uniform_values(const Routine& routine) {
  Edges users(routine.code.size());
  std::vector<Value> divergent;
  for (Value value = 0; value < routine.code.size(); ++value) {
    const Instruction& instruction = routine.code[value];
    for (const Value operand : instruction.used())
      users.add(operand, instruction.op == Op::assign ? instruction.operands[0] : value);
    if (instruction.op == Op::input || instruction.op == Op::load_private) divergent.push_back(value);
  }
  std::vector<bool> is_uniform = users.reach(std::move(divergent));
  is_uniform.flip();
  return is_uniform;
}

// A variable that starts true, is uniform and ends the loop by being false is true all through the loop's
// body.
void simplify_uniform_loops(Routine& routine) {
  if (std::ranges::count(routine.code, Op::loop, &Instruction::op) == 0) return;
  const std::vector<bool> is_uniform = find_uniform_values(routine);
  std::vector<Instruction>& code = routine.code;
  std::vector<std::optional<Value>> truth_for(code.size());
  for (const Instruction& end : code) {
    if (end.op != Op::repeat_while) continue;
    const Instruction& running = code[end.operands[0]];
    if (is_uniform[end.operands[0]] && running.op == Op::variable &&
        code[running.operands[0]] == Instruction{Op::constant, {}, true_bits})
      truth_for[end.operands[0]] = running.operands[0];
  }
  for (Instruction& instruction : code) {
    if (instruction.op == Op::repeat_while) truth_for[instruction.operands[0]].reset();
    for (size_t i = instruction.op == Op::assign; i < instruction.used().size(); ++i)
      instruction.operands[i] = truth_for[instruction.operands[i]].value_or(instruction.operands[i]);
  }
  rewrite(routine, [](Value) { return Fate{}; });
  remove_dead_code(routine);
}

// Pure operations cannot fail, so those under a guard can be hoisted too.
void hoist_uniform_work(Routine& routine) {
  const std::vector<Instruction>& code = routine.code;
  std::vector<bool> is_scalar(code.size()), is_needed(code.size());
  for (Value value = 0; value < code.size(); ++value) {
    const Op op = code[value].op;
    is_scalar[value] =
        (code[value].row().compute || op == Op::constant || op == Op::uniform || op == Op::load_uniform ||
         op == Op::load_block) &&
        std::ranges::all_of(code[value].used(), [&](Value operand) { return is_scalar[operand]; });
    if (!is_scalar[value] || code[value].row().nature == Nature::source) continue;
    is_needed[value] = true;
    for (const Value operand : code[value].used()) is_needed[operand] = true;
  }

  std::vector<std::optional<Value>> hoisted(code.size());
  const uint32_t first = routine.uniform_count() - routine.per_draw.size();
  for (Value value = 0; value < code.size(); ++value) {
    if (!is_needed[value]) continue;
    Instruction instruction = code[value];
    for (size_t i = 0; i < instruction.used().size(); ++i)
      instruction.operands[i] = *hoisted[instruction.operands[i]];
    hoisted[value] = routine.per_draw.size();
    routine.per_draw.push_back(instruction);
  }
  rewrite(routine, [&](Value value) {
    if (!hoisted[value] || routine.code[value].row().nature == Nature::source) return Fate{};
    return Fate{.source = Instruction{Op::uniform, {}, first + *hoisted[value]}};
  });
}

}  // namespace telegl::shader
