#include "render-core/shader/passes/rewrite.h"

#include <utility>

#include "render-core/shader/passes/passes.h"

namespace telegl::shader {

void rewrite(Routine& routine, const std::function<Fate(Value)>& fate_of) {
  Builder build(true);
  build.reserve(routine.code.size());
  std::vector<Value> renamed(routine.code.size());
  std::vector<bool> is_kept(routine.code.size());
  std::vector<Value> regions;
  std::vector<std::pair<Value, Value>> assignments;
  for (Value value = 0; value < routine.code.size(); ++value) {
    const Instruction& old = routine.code[value];
    Instruction instruction{old.op, {}, old.immediate};
    for (size_t i = 0; i < old.used().size(); ++i) instruction.operands[i] = renamed[old.operands[i]];
    const auto [a, b, unused] = instruction.operands;

    if (old.op == Op::assign) {
      if (is_kept[old.operands[0]]) assignments.emplace_back(a, b);
    } else if (old.op == Op::end_guard || old.op == Op::repeat_while) {
      if (is_kept[regions.back()])
        old.op == Op::end_guard ? void(build.add(instruction))
                                : build.close_loop(std::exchange(assignments, {}), a, b);
      regions.pop_back();
    } else if (old.op == Op::copy) {
      renamed[value] = a;  // close_loop() makes the copies that are still needed.
    } else {
      if (old.op == Op::guard || old.op == Op::loop) regions.push_back(value);
      const Fate fate = fate_of(value);
      is_kept[value] = !fate.is_dropped && !fate.source;
      if (!fate.is_dropped) renamed[value] = build.add(fate.source.value_or(instruction));
    }
  }
  routine.code = build.take_code();
}

void optimize(Routine& routine) {
  for (const auto pass : {remove_dead_code, simplify_uniform_loops, hoist_uniform_work, drop_cheap_guards,
                          remove_dead_code, drop_unused_inputs})
    pass(routine);
}

}  // namespace telegl::shader
