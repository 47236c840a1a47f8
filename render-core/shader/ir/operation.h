// The operations of the IR, a row for each. A value is 32 bits in each lane, and a truth is all ones or all
// zeros.
#pragma once

#include <cstdint>
#include <string_view>

namespace telegl::shader {

enum class Op : uint8_t {
  // These three are never carried out. They name memory, and so can be used anywhere.
  constant,  // The immediate's bits.
  uniform,   // The immediate is its place, as it is for the next.
  input,

  add,
  subtract,
  multiply,
  divide,
  sqrt,
  floor,
  min,
  max,  // The second operand if either is NaN.
  less,
  less_or_equal,
  equal,
  to_float,
  widen_half,  // The low 16 bits, to a float.
  truncate,    // Of a float that fits in an int.
  add_int,
  subtract_int,
  multiply_int,
  divide_int,  // By zero, it gives zero.
  min_int,
  max_int,
  min_unsigned,
  less_int,
  equal_int,
  bit_and,
  bit_or,
  bit_xor,
  // By the low five bits of the second operand.
  shift_left,
  shift_right,  // The sign is kept.
  shift_right_unsigned,
  // Of each 16 bits, unsigned: the low half of the product, and the high half.
  multiply_halves,
  multiply_halves_high,
  select,  // The second operand where the first is true, and the third elsewhere.

  // Between the lanes of a quad.
  difference_x,
  difference_y,

  // At the immediate plus an index, which is limited to the second operand, a constant.
  load_uniform,
  load_block,  // Of words. The third operand is the uniform that has the low half of the block's address.
  load_private,
  store_private,  // The third operand, in the lanes that `store_mask` has just named.
  store_mask,
  output,

  // The word at an address, from its low half, its high half and an unsigned offset. Eight bytes there can be
  // read. Only the sampler makes these, from coordinates that it has clamped.
  load_texel,
  next_word,  // The other four bytes of the load that comes just before it.

  // Every lane runs every instruction, and selects keep what each should see. So control only saves work.
  guard,  // Skips to the matching `end_guard` if no lane is true. The values between are then unspecified.
  end_guard,
  variable,  // It starts as its operand, and only the loop that follows assigns to it.
  loop,
  copy,
  assign,
  repeat_while,  // Goes back to the matching `loop` if both operands are true in any lane.
};

enum class Nature : uint8_t {
  source,
  pure,     // It may be shared, moved or dropped.
  ordered,  // It may be dropped if nothing uses it.
  effect,
  control,
};

struct OpRow {
  Op op;
  std::string_view name;
  uint8_t operands;
  Nature nature;
  bool has_immediate = false;
  // What it does in one lane, if it depends on nothing else.
  uint32_t (*compute)(uint32_t, uint32_t, uint32_t) = nullptr;
};

const OpRow& row_of(Op op);

inline constexpr uint32_t true_bits = ~0u;

}  // namespace telegl::shader
