// Carries out one instruction after another, with a row of memory for each value.
#include "render-core/shader/run/executor.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/shader/run/interpreter.cpp"
#include <hwy/foreach_target.h>

#include "render-core/vector/halves-inl.h"
#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

using shader::Frame;
using shader::Instruction;
using shader::Op;
using shader::Row;

HWY_INLINE Words load(const Row& row) { return hn::Load(words, row.lanes.data()); }
HWY_INLINE void store(auto value, Row& row) { hn::Store(as_words(value), words, row.lanes.data()); }
HWY_INLINE Integers truths(auto mask) { return hn::VecFromMask(integers, as_mask(mask)); }
HWY_INLINE bool any_true(Words truth) { return any(as_integers(truth) < splat(0)); }

// The lane of a quad's pair that has `Bit` in its number, less the one that lacks it.
template <int Bit>
HWY_INLINE Floats difference_across(Floats value) {
  const auto from = [&](Integers lane)
                        INLINED { return hn::TableLookupLanes(value, hn::IndicesFromVec(floats, lane)); };
  const Integers first = hn::Iota(integers, 0) & ~Bit;
  return from(first + Bit) - from(first);
}

// Returns false if the operation has no vector form.
HWY_INLINE bool compute(const Instruction& instruction, const Row* values, Row& result) {
  const auto [first, second, third] = instruction.operands;
  const Words a = load(values[first]), b = load(values[second]);
  const Floats x = as_floats(a), y = as_floats(b);
  const Integers i = as_integers(a), j = as_integers(b);
  const auto give = [&](auto value) INLINED { return store(value, result), true; };
  switch (instruction.op) {
    case Op::add: return give(x + y);
    case Op::subtract: return give(x - y);
    case Op::multiply: return give(x * y);
    case Op::divide: return give(x / y);
    case Op::sqrt: return give(hn::Sqrt(x));
#if HWY_TARGET != HWY_EMU128  // Plain C++ takes these from the table, which says what they do at the edges.
    case Op::floor: return give(hn::Floor(x));
    case Op::truncate: return give(hn::ConvertTo(integers, x));
#endif
    case Op::min: return give(at_most(x, y));
    case Op::max: return give(at_least(x, y));
    case Op::less: return give(truths(x < y));
    case Op::less_or_equal: return give(truths(x <= y));
    case Op::equal: return give(truths(x == y));
    case Op::to_float: return give(to_floats(i));
    case Op::add_int: return give(a + b);
    case Op::subtract_int: return give(a - b);
    case Op::multiply_int: return give(a * b);
    case Op::min_int: return give(hn::Min(i, j));
    case Op::max_int: return give(hn::Max(i, j));
    case Op::min_unsigned: return give(hn::Min(a, b));
    case Op::less_int: return give(truths(i < j));
    case Op::equal_int: return give(truths(i == j));
    case Op::bit_and: return give(a & b);
    case Op::bit_or: return give(a | b);
    case Op::bit_xor: return give(a ^ b);
    case Op::shift_left: return give(a << (b & 31u));
    case Op::shift_right: return give(i >> (j & 31));
    case Op::shift_right_unsigned: return give(a >> (b & 31u));
    case Op::multiply_halves: return give(multiply_halves(a, b));
    case Op::multiply_halves_high: return give(multiply_halves_high(a, b));
    case Op::select: return give(select(i < splat(0), b, load(values[third])));
    case Op::difference_x: return give(difference_across<1>(x));
    case Op::difference_y: return give(difference_across<2>(x));
    case Op::variable:
    case Op::copy: return give(a);
    default: return false;
  }
}

void run_by_lanes(const Instruction& instruction, const Frame& frame, const Row* values, Row& result) {
  Row* memory = frame.scratch + shader::scratch_row::private_memory;
  for (size_t lane = 0; lane < lanes; ++lane) {
    const auto operand = [&](size_t n) { return values[instruction.operands[n]].lanes[lane]; };
    const size_t place = size_t{instruction.immediate} + std::min(operand(0), operand(1));
    switch (instruction.op) {
      case Op::load_uniform: result.lanes[lane] = frame.uniforms[place]; break;
      case Op::load_private: result.lanes[lane] = memory[place].lanes[lane]; break;
      case Op::store_private:
        if (frame.scratch[shader::scratch_row::store_mask].lanes[lane] != 0)
          memory[place].lanes[lane] = operand(2);
        break;
      default: result.lanes[lane] = instruction.row().compute(operand(0), operand(1), operand(2));
    }
  }
}

void load_texel_words(const Instruction& load, const Row* values, size_t word, Row& result) {
  for (size_t lane = 0; lane < lanes; ++lane) {
    const auto operand = [&](size_t n) -> uint64_t { return values[load.operands[n]].lanes[lane]; };
    const uint64_t address = (operand(1) << 32 | operand(0)) + operand(2) + 4 * word;
    result.lanes[lane] = load_unaligned<uint32_t>(reinterpret_cast<const void*>(address));
  }
}

void load_block_words(const Instruction& load, const uint32_t* address, const Row* values, Row& result) {
  for (size_t lane = 0; lane < lanes; ++lane) {
    const uint32_t index =
        std::min(values[load.operands[0]].lanes[lane], values[load.operands[1]].lanes[lane]);
    result.lanes[lane] = shader::word_of_block(address, size_t{load.immediate} + index);
  }
}

void load_sources(std::span<const Instruction> code, const Frame& frame, Row* values) {
  for (const auto& [op, operands, immediate] : code) {
    if (op == Op::constant) store(splat(immediate), *values);
    if (op == Op::uniform) store(splat(frame.uniforms[immediate]), *values);
    if (op == Op::input) store(load(frame.inputs[immediate]), *values);
    ++values;
  }
}

bool may_repeat(Frame& frame) {
  if (frame.is_stopped->load(std::memory_order_relaxed)) return false;
  const bool may = frame.repeats_left > 0 && frame.iterations_left > 0;
  if (may) --frame.repeats_left, --frame.iterations_left;
  frame.has_cut_loop |= !may;
  return may;
}

// The immediate of a guard or of a loop's end is the place of its match.
void interpret(std::span<const Instruction> code, Frame& frame, Row* values) {
  load_sources(code, frame, values);
  for (size_t next = 0; next < code.size(); ++next) {
    const Instruction& instruction = code[next];
    if (compute(instruction, values, values[next])) continue;
    const auto& [op, operands, immediate] = instruction;
    const Words a = load(values[operands[0]]), b = load(values[operands[1]]);
    switch (op) {
      case Op::constant:
      case Op::uniform:
      case Op::input:
      case Op::end_guard: break;
      case Op::loop: frame.repeats_left = shader::most_repeats; break;
      case Op::store_mask: store(a, frame.scratch[shader::scratch_row::store_mask]); break;
      case Op::output: store(a, frame.outputs[immediate]); break;
      case Op::load_block:
        load_block_words(instruction, frame.uniforms + code[operands[2]].immediate, values, values[next]);
        break;
      case Op::load_texel: load_texel_words(instruction, values, 0, values[next]); break;
      case Op::next_word: load_texel_words(code[operands[0]], values, 1, values[next]); break;
      case Op::assign: store(b, values[operands[0]]); break;
      case Op::guard: next = any_true(a) ? next : immediate; break;
      case Op::repeat_while:
        if (any_true(a & b) && may_repeat(frame))
          next = immediate;
        else
          frame.repeats_left = shader::most_repeats;
        break;
      default: run_by_lanes(instruction, frame, values, values[next]);
    }
  }
}

class Interpreter final : public shader::Executor {
 public:
  explicit Interpreter(const shader::Routine& routine)
      : code_(routine.code), first_value_(shader::scratch_row::private_memory + routine.private_count) {
    lanes = HWY_NAMESPACE::lanes, scratch_rows = first_value_ + code_.size();
    std::vector<uint32_t> open;
    for (uint32_t place = 0; place < code_.size(); ++place) {
      const Op op = code_[place].op;
      if (op == Op::guard || op == Op::loop) open.push_back(place);
      if (op != Op::end_guard && op != Op::repeat_while) continue;
      code_[place].immediate = open.back(), code_[open.back()].immediate = place;
      open.pop_back();
    }
  }

  void run(Frame& frame) const override { interpret(code_, frame, frame.scratch + first_value_); }

 private:
  std::vector<Instruction> code_;
  size_t first_value_;
};

shader::Executor* new_interpreter(const shader::Routine& routine) { return new Interpreter(routine); }

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(new_interpreter);

std::unique_ptr<shader::Executor> shader::make_interpreter(const Routine& routine) {
  return std::unique_ptr<Executor>(HWY_DYNAMIC_DISPATCH(new_interpreter)(routine));
}

}  // namespace telegl
#endif
