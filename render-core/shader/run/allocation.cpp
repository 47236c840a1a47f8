#include "render-core/shader/run/allocation.h"

#include <algorithm>
#include <numeric>
#include <queue>
#include <set>

namespace telegl::shader {
namespace {

bool needs_home(const Instruction& instruction) {
  const Nature nature = instruction.row().nature;
  return (nature == Nature::pure || nature == Nature::ordered) && instruction.op != Op::argument &&
         instruction.op != Op::sample;
}

// Where each value is last needed. One from before a loop that is used within it lasts through that loop.
std::vector<uint32_t> find_ends(std::span<const Instruction> code) {
  std::vector<uint32_t> ends(code.size()), loops;
  std::iota(ends.begin(), ends.end(), 0);
  for (uint32_t place = 0; place < code.size(); ++place) {
    if (code[place].op == Op::loop) loops.push_back(place);
    if (code[place].op == Op::repeat_while) ends[loops.back()] = place, loops.pop_back();
  }
  for (uint32_t place = 0; place < code.size(); ++place) {
    if (code[place].op == Op::loop) loops.push_back(place);
    for (const Value operand : code[place].used()) {
      const auto outermost = std::ranges::upper_bound(loops, operand);
      ends[operand] = std::max(ends[operand], outermost == loops.end() ? place : ends[*outermost]);
    }
    if (code[place].op == Op::repeat_while) loops.pop_back();
  }
  return ends;
}

// When registers run out, the value that lasts longest goes to memory.
void assign_registers(std::span<const Instruction> code, std::span<const uint32_t> ends, uint32_t registers,
                      std::vector<Home>& homes) {
  std::vector<uint32_t> unused(registers);
  std::iota(unused.rbegin(), unused.rend(), 0);
  std::set<std::pair<uint32_t, Value>> held;  // By end.
  const auto release = [&](auto holder, bool spills) {
    unused.push_back(homes[holder->second].index);
    if (spills) homes[holder->second].kind = Home::Kind::spill_row;
    held.erase(holder);
  };
  for (Value value = 0; value < code.size(); ++value) {
    while (!held.empty() && held.begin()->first <= value) release(held.begin(), false);
    while (code[value].op == Op::sample && !held.empty()) release(held.begin(), true);
    if (!needs_home(code[value])) continue;
    if (unused.empty() && held.rbegin()->first > ends[value]) release(std::prev(held.end()), true);
    homes[value].kind = unused.empty() ? Home::Kind::spill_row : Home::Kind::vector_register;
    if (unused.empty()) continue;
    homes[value].index = unused.back();
    unused.pop_back();
    held.emplace(ends[value], value);
  }
}

uint32_t assign_spill_rows(std::span<const uint32_t> ends, std::vector<Home>& homes) {
  using Row = std::pair<uint32_t, uint32_t>;  // When it is free, and its index.
  std::priority_queue<Row, std::vector<Row>, std::greater<>> rows;
  for (Value value = 0; value < homes.size(); ++value) {
    if (homes[value].kind != Home::Kind::spill_row) continue;
    const bool reuses = !rows.empty() && rows.top().first < value;
    homes[value].index = reuses ? rows.top().second : rows.size();
    if (reuses) rows.pop();
    rows.emplace(ends[value], homes[value].index);
  }
  return rows.size();
}

}  // namespace

Allocation allocate(std::span<const Instruction> code, uint32_t registers) {
  const std::vector<uint32_t> ends = find_ends(code);
  Allocation allocation{std::vector<Home>(code.size())};
  assign_registers(code, ends, registers, allocation.homes);
  allocation.spill_rows = assign_spill_rows(ends, allocation.homes);
  return allocation;
}

}  // namespace telegl::shader
