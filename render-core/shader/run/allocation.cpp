#include "render-core/shader/run/allocation.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <queue>

namespace telegl::shader {
namespace {

// The loops that are open at one place in the code.
class OpenLoops {
 public:
  void enter(const Instruction& instruction, uint32_t place) {
    if (instruction.op == Op::loop) starts_.push_back(place);
  }
  void leave(const Instruction& instruction) {
    if (instruction.op == Op::repeat_while) starts_.pop_back();
  }
  // The starts of those that began after a value was computed, the outermost first.
  std::span<const uint32_t> since(Value value) const {
    return {std::ranges::upper_bound(starts_, value), starts_.end()};
  }

 private:
  std::vector<uint32_t> starts_;
};

// The places that need each value. One from before a loop that is used within it is needed at its end too.
class Uses {
 public:
  explicit Uses(std::span<const Instruction> code) : next_(code.size() + 1), last_(code.size()) {
    std::vector<uint32_t> loop_ends(code.size());
    walk(code, [&](uint32_t place, const OpenLoops& loops) {
      if (code[place].op == Op::repeat_while) loop_ends[loops.since(0).back()] = place;
    });
    const auto for_each_use = [&](const auto& visit) {
      walk(code, [&](uint32_t place, const OpenLoops& loops) {
        for (const Value operand : code[place].used()) {
          visit(operand, place);
          if (const auto starts = loops.since(operand); !starts.empty())
            visit(operand, loop_ends[starts.back()]), visit(operand, loop_ends[starts.front()]);
        }
      });
    };
    for_each_use([&](Value value, uint32_t) { ++next_[value]; });
    std::partial_sum(next_.begin(), next_.end(), next_.begin());
    places_.resize(next_.back());
    for_each_use([&](Value value, uint32_t place) { places_[--next_[value]] = place; });
    for (Value value = 0; value < code.size(); ++value) {
      const std::span own(places_.begin() + next_[value], places_.begin() + next_[value + 1]);
      std::ranges::sort(own);
      last_[value] = own.empty() ? value : own.back();
    }
  }

  uint32_t last(Value value) const { return last_[value]; }
  // Of a value that is needed after `place`, which never goes back.
  uint32_t next(Value value, uint32_t place) {
    while (places_[next_[value]] <= place) ++next_[value];
    return places_[next_[value]];
  }

  static void walk(std::span<const Instruction> code, const auto& visit) {
    OpenLoops loops;
    for (uint32_t place = 0; place < code.size(); ++place) {
      loops.enter(code[place], place);
      visit(place, loops);
      loops.leave(code[place]);
    }
  }

 private:
  std::vector<uint32_t> places_;
  std::vector<uint32_t> next_;
  std::vector<uint32_t> last_;
};

// When registers run out, the value that is needed last goes. If a loop has begun since it was computed, it
// is gone for all of that loop, whose next iteration would otherwise look for it in its register.
void assign_registers(std::span<const Instruction> code, Uses& uses, uint32_t registers,
                      std::vector<Home>& homes) {
  std::vector<std::optional<Value>> holders(registers);
  Uses::walk(code, [&](uint32_t place, const OpenLoops& loops) {
    if (!has_result(code[place])) return;
    auto chosen =
        std::ranges::find_if(holders, [&](auto holder) { return !holder || uses.last(*holder) <= place; });
    if (chosen == holders.end()) {
      const auto next_use = [&](std::optional<Value> holder) { return uses.next(*holder, place); };
      chosen = std::ranges::max_element(holders, {}, next_use);
      if (uses.last(place) == place || next_use(place) >= next_use(*chosen)) return;
      const std::span starts = loops.since(**chosen);
      homes[**chosen].evicted_at = starts.empty() ? place + 1 : starts.front();
    }
    *chosen = place;
    homes[place] = {Home::never, static_cast<uint32_t>(chosen - holders.begin())};
  });
}

uint32_t assign_spill_rows(std::span<const Instruction> code, const Uses& uses, std::vector<Home>& homes) {
  using Row = std::pair<uint32_t, uint32_t>;  // When it is free, and its index.
  std::priority_queue<Row, std::vector<Row>, std::greater<>> rows;
  for (Value value = 0; value < homes.size(); ++value) {
    if (!has_result(code[value]) || !homes[value].is_ever_in_memory()) continue;
    const bool reuses = !rows.empty() && rows.top().first < value;
    homes[value].spill_row = reuses ? rows.top().second : rows.size();
    if (reuses) rows.pop();
    rows.emplace(uses.last(value), homes[value].spill_row);
  }
  return rows.size();
}

}  // namespace

Allocation allocate(std::span<const Instruction> code, uint32_t registers) {
  Uses uses(code);
  Allocation allocation{std::vector<Home>(code.size())};
  assign_registers(code, uses, registers, allocation.homes);
  allocation.spill_rows = assign_spill_rows(code, uses, allocation.homes);
  return allocation;
}

}  // namespace telegl::shader
