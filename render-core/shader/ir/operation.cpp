#include "render-core/shader/ir/operation.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace telegl::shader {
namespace {

uint32_t bits_of(float value) { return std::bit_cast<uint32_t>(value); }
uint32_t bits_of(bool holds) { return holds ? true_bits : 0; }
uint32_t bits_of(std::integral auto value) { return static_cast<uint32_t>(value); }

uint32_t products_of_halves(uint32_t a, uint32_t b, int shift) {
  return ((a & 0xFFFF) * (b & 0xFFFF) >> shift & 0xFFFF) | (a >> 16) * (b >> 16) >> shift << 16;
}

// A NaN becomes a quiet one.
uint32_t widened(uint32_t half) {
  const uint32_t sign = (half & 0x8000) << 16, magnitude = half & 0x7FFF;
  if (magnitude < 0x400) return sign | bits_of(static_cast<float>(magnitude) * 0x1p-24f);
  if (magnitude < 0x7C00) return sign | ((magnitude << 13) + (112 << 23));
  return sign | magnitude << 13 | (magnitude > 0x7C00 ? 0x7FC00000 : 0x7F800000);
}

// A row's result, from operands of the type T.
#define OF(T, result)                                                                   \
  [](uint32_t first, uint32_t second, [[maybe_unused]] uint32_t c) {                    \
    [[maybe_unused]] const T a = std::bit_cast<T>(first), b = std::bit_cast<T>(second); \
    return bits_of(result);                                                             \
  }

using enum Nature;
constexpr OpRow op_table[] = {
    {Op::constant, "constant", 0, source, true},
    {Op::uniform, "uniform", 0, source, true},
    {Op::input, "input", 0, source, true},
    {Op::add, "add", 2, pure, false, OF(float, a + b)},
    {Op::subtract, "subtract", 2, pure, false, OF(float, a - b)},
    {Op::multiply, "multiply", 2, pure, false, OF(float, (a) * (b))},
    {Op::divide, "divide", 2, pure, false, OF(float, a / b)},
    {Op::sqrt, "sqrt", 1, pure, false, OF(float, std::sqrt(a))},
    {Op::floor, "floor", 1, pure, false, OF(float, std::floor(a))},
    {Op::min, "min", 2, pure, false, OF(float, a < b ? a : b)},
    {Op::max, "max", 2, pure, false, OF(float, a > b ? a : b)},
    {Op::less, "less", 2, pure, false, OF(float, a < b)},
    {Op::less_or_equal, "less_or_equal", 2, pure, false, OF(float, a <= b)},
    {Op::equal, "equal", 2, pure, false, OF(float, a == b)},
    {Op::to_float, "to_float", 1, pure, false, OF(int32_t, static_cast<float>(a))},
    {Op::widen_half, "widen_half", 1, pure, false, OF(uint32_t, widened(a))},
    {Op::truncate, "truncate", 1, pure, false,
     OF(float, std::abs(a) < 0x1p31f ? static_cast<int32_t>(a) : INT32_MIN)},
    {Op::add_int, "add_int", 2, pure, false, OF(uint32_t, a + b)},
    {Op::subtract_int, "subtract_int", 2, pure, false, OF(uint32_t, a - b)},
    {Op::multiply_int, "multiply_int", 2, pure, false, OF(uint32_t, (a) * (b))},
    {Op::divide_int, "divide_int", 2, pure, false, OF(int32_t, b == 0 ? 0 : int64_t{a} / b)},
    {Op::min_int, "min_int", 2, pure, false, OF(int32_t, std::min(a, b))},
    {Op::max_int, "max_int", 2, pure, false, OF(int32_t, std::max(a, b))},
    {Op::min_unsigned, "min_unsigned", 2, pure, false, OF(uint32_t, std::min(a, b))},
    {Op::less_int, "less_int", 2, pure, false, OF(int32_t, a < b)},
    {Op::equal_int, "equal_int", 2, pure, false, OF(int32_t, a == b)},
    {Op::bit_and, "and", 2, pure, false, OF(uint32_t, (a) & (b))},
    {Op::bit_or, "or", 2, pure, false, OF(uint32_t, a | b)},
    {Op::bit_xor, "xor", 2, pure, false, OF(uint32_t, a ^ b)},
    {Op::shift_left, "shift_left", 2, pure, false, OF(uint32_t, a << (b & 31))},
    {Op::shift_right, "shift_right", 2, pure, false, OF(int32_t, a >> (b & 31))},
    {Op::shift_right_unsigned, "shift_right_unsigned", 2, pure, false, OF(uint32_t, a >> (b & 31))},
    {Op::multiply_halves, "multiply_halves", 2, pure, false, OF(uint32_t, products_of_halves(a, b, 0))},
    {Op::multiply_halves_high, "multiply_halves_high", 2, pure, false,
     OF(uint32_t, products_of_halves(a, b, 16))},
    {Op::select, "select", 3, pure, false, OF(uint32_t, a != 0 ? b : c)},
    {Op::difference_x, "difference_x", 1, pure},
    {Op::difference_y, "difference_y", 1, pure},
    {Op::load_uniform, "load_uniform", 2, pure, true},
    {Op::load_block, "load_block", 3, pure, true},
    {Op::load_private, "load_private", 2, ordered, true},
    {Op::store_private, "store_private", 3, effect, true},
    {Op::store_mask, "store_mask", 1, effect},
    {Op::output, "output", 1, effect, true},
    {Op::load_texel, "load_texel", 3, ordered},
    {Op::next_word, "next_word", 1, ordered},
    {Op::guard, "guard", 1, control},
    {Op::end_guard, "end_guard", 0, control},
    {Op::variable, "variable", 1, ordered},
    {Op::loop, "loop", 0, control},
    {Op::copy, "copy", 1, ordered},
    {Op::assign, "assign", 2, control},
    {Op::repeat_while, "repeat_while", 2, control},
};

#undef OF

static_assert(std::ranges::all_of(op_table, [](const OpRow& row) {
  return &row - op_table == static_cast<int>(row.op);
}));

}  // namespace

const OpRow& row_of(Op op) { return op_table[static_cast<size_t>(op)]; }

}  // namespace telegl::shader
