// Appends instructions. As it goes it folds constants, applies identities that keep every bit, and shares
// values.
#pragma once

#include <bit>
#include <optional>
#include <unordered_map>

#include "render-core/shader/ir/routine.h"

namespace telegl::shader {

class Builder {
 public:
  // Without `optimizes` it still simplifies masks, of which straight-line code would otherwise be full.
  explicit Builder(bool optimizes) : optimizes_(optimizes) {}

  Value add(Instruction instruction);
  Value add(Op op, Value a, Value b = 0, Value c = 0) { return add({op, {a, b, c}}); }
  Value bits(uint32_t bits) { return add({Op::constant, {}, bits}); }
  Value number(float number) { return bits(std::bit_cast<uint32_t>(number)); }
  Value truth(bool holds) { return bits(holds ? true_bits : 0); }
  Value negation(Value truth) { return add(Op::bit_xor, truth, bits(true_bits)); }

  std::optional<uint32_t> constant_of(Value value) const;
  bool is(Value value, bool truth) const { return constant_of(value) == (truth ? true_bits : 0); }

  // Ends the loop. The assignments happen all at once, and then the two conditions are read.
  void close_loop(std::vector<std::pair<Value, Value>> assignments, Value condition, Value other_condition);

  const Instruction& operator[](Value value) const { return code_[value]; }
  void reserve(size_t instructions) { code_.reserve(instructions), links_.reserve(instructions); }
  size_t size() const { return code_.size(); }
  std::vector<Instruction> take_code() { return std::move(code_); }

 private:
  static constexpr Value none = UINT32_MAX;

  // The pure instructions that have one value as their latest operand are a list, with the newest first.
  struct Links {
    Value newest_user = none;
    Value older = none;
  };

  Value share(const Instruction& instruction);

  std::optional<Value> simplify(const Instruction& instruction);
  std::optional<Value> simplify_bits(const Instruction& instruction);
  std::optional<Value> simplify_select(const Instruction& instruction);
  std::optional<Value> fold(const Instruction& instruction);
  bool is_negation_of(Value value, Value other) const;
  Value append(const Instruction& instruction);

  const bool optimizes_;
  std::vector<Instruction> code_;
  std::unordered_map<uint64_t, Value> sources_;
  std::vector<Links> links_;
  std::vector<Value> shared_;   // All that are in those lists, in order.
  std::vector<Value> regions_;  // The guards and loops that are open.
};

}  // namespace telegl::shader
