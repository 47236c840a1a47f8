#include "render-core/shader/ir/builder.h"

#include <algorithm>

#include <utility>

namespace telegl::shader {

namespace {

// A longer search shares a little more, and makes a value that has many users slow to compile.
constexpr int most_users_searched = 32;

Value latest_operand(const Instruction& instruction) { return std::ranges::max(instruction.used()); }

}  // namespace

std::optional<uint32_t> Builder::constant_of(Value value) const {
  return code_[value].op == Op::constant ? std::optional(code_[value].immediate) : std::nullopt;
}

Value Builder::add(Instruction instruction) {
  const Nature nature = instruction.row().nature;
  if (nature == Nature::pure)
    if (const std::optional<Value> simpler = simplify(instruction)) return *simpler;
  if (nature != Nature::source)
    return nature == Nature::pure && optimizes_ ? share(instruction) : append(instruction);
  const auto [known, is_new] = sources_.try_emplace(
      uint64_t{instruction.immediate} << 8 | static_cast<uint8_t>(instruction.op), code_.size());
  return is_new ? append(instruction) : known->second;
}

Value Builder::share(const Instruction& instruction) {
  const Value operand = latest_operand(instruction);
  Value user = links_[operand].newest_user;
  for (int searched = 0; user != none && searched < most_users_searched;
       ++searched, user = links_[user].older)
    if (code_[user] == instruction) return user;
  const Value value = append(instruction);
  links_[value].older = std::exchange(links_[operand].newest_user, value);
  shared_.push_back(value);
  return value;
}

// What a region has computed cannot be shared once it has ended.
Value Builder::append(const Instruction& instruction) {
  const auto value = static_cast<Value>(code_.size());
  code_.push_back(instruction), links_.emplace_back();
  if (instruction.op == Op::guard || instruction.op == Op::loop) regions_.push_back(value);
  if (instruction.op == Op::end_guard || instruction.op == Op::repeat_while) {
    for (; !shared_.empty() && shared_.back() > regions_.back(); shared_.pop_back())
      links_[latest_operand(code_[shared_.back()])].newest_user = links_[shared_.back()].older;
    regions_.pop_back();
  }
  return value;
}

void Builder::close_loop(std::vector<std::pair<Value, Value>> assignments, Value condition,
                         Value other_condition) {
  for (std::pair<Value, Value>& assignment : assignments)
    if (code_[assignment.second].op == Op::variable) assignment.second = add(Op::copy, assignment.second);
  for (const auto& [variable, value] : assignments) add(Op::assign, variable, value);
  add(Op::repeat_while, condition, other_condition);
}

std::optional<Value> Builder::simplify(const Instruction& instruction) {
  const auto [a, b, c] = instruction.operands;
  const Op op = instruction.op;
  if (op == Op::load_block && optimizes_ && constant_of(a).value_or(0) != 0)
    return add({op,
                {bits(0), bits(0), c},
                instruction.immediate + std::min(code_[a].immediate, code_[b].immediate)});
  if (op == Op::select) return simplify_select(instruction);
  if (op == Op::bit_and || op == Op::bit_or || op == Op::bit_xor) return simplify_bits(instruction);
  if (!optimizes_) return std::nullopt;
  if (const std::optional<Value> folded = fold(instruction)) return folded;

  const auto is_one_of = [op](auto... ops) { return ((op == ops) || ...); };
  // Adding a float's 0 or multiplying by it would change the sign of a zero, or hide a NaN.
  std::optional<uint32_t> neutral;
  if (is_one_of(Op::multiply, Op::divide)) neutral = std::bit_cast<uint32_t>(1.f);
  if (op == Op::multiply_int) neutral = 1;
  if (is_one_of(Op::subtract, Op::add_int, Op::subtract_int, Op::shift_left, Op::shift_right,
                Op::shift_right_unsigned))
    neutral = 0;
  if (neutral && constant_of(b) == neutral) return a;
  if (neutral && constant_of(a) == neutral && is_one_of(Op::multiply, Op::multiply_int, Op::add_int))
    return b;
  if (op == Op::multiply_int && (constant_of(a) == 0u || constant_of(b) == 0u)) return bits(0);
  return std::nullopt;
}

std::optional<Value> Builder::fold(const Instruction& instruction) {
  if (!std::ranges::all_of(instruction.used(),
                           [&](Value operand) { return constant_of(operand).has_value(); }))
    return std::nullopt;
  const auto [a, b, c] = instruction.operands;
  const OpRow& row = instruction.row();
  if (row.op == Op::difference_x || row.op == Op::difference_y) return add(Op::subtract, a, a);
  if (row.op == Op::load_uniform)
    return add({Op::uniform, {}, instruction.immediate + std::min(code_[a].immediate, code_[b].immediate)});
  if (!row.compute) return std::nullopt;
  return bits(row.compute(code_[a].immediate, code_[b].immediate, code_[c].immediate));
}

bool Builder::is_negation_of(Value value, Value other) const {
  return code_[value].op == Op::bit_xor && code_[value].operands[0] == other &&
         is(code_[value].operands[1], true);
}

std::optional<Value> Builder::simplify_bits(const Instruction& instruction) {
  if (const std::optional<Value> folded = fold(instruction)) return folded;
  const auto [a, b, unused] = instruction.operands;
  if (instruction.op == Op::bit_xor)
    return is(b, true) && is_negation_of(a, code_[a].operands[0]) ? std::optional(code_[a].operands[0])
                                                                  : std::nullopt;
  const bool decisive = instruction.op == Op::bit_or;
  if (is(a, decisive) || is(b, decisive) || is_negation_of(a, b) || is_negation_of(b, a))
    return truth(decisive);
  if (a == b || is(b, !decisive)) return a;
  return is(a, !decisive) ? std::optional(b) : std::nullopt;
}

std::optional<Value> Builder::simplify_select(const Instruction& instruction) {
  const auto [condition, yes, no] = instruction.operands;
  if (yes == no || is(condition, true)) return yes;
  if (is(condition, false)) return no;
  if (is(no, false)) return add(Op::bit_and, condition, yes);
  if (is(yes, true)) return add(Op::bit_or, condition, no);
  return std::nullopt;
}

}  // namespace telegl::shader
