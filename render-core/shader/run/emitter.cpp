// Writes a routine as x86-64 code, for AVX2 or AVX-512.
#include "render-core/shader/run/executor.h"

#if defined(__x86_64__)

#include <deque>
#include <numeric>

#include "render-core/shader/passes/passes.h"
#include "render-core/shader/run/assembler.h"
#include "render-core/shader/run/code_pages.h"
#include "render-core/vector/targets.h"

namespace telegl::shader {
namespace {

using Xbyak::Label;
using Xbyak::Operand;

// Of vcmpps. None is true of a NaN.
enum Predicate : uint8_t { is_equal = 0, is_less = 1, is_less_or_equal = 2 };

constexpr bool is_commutative(Op op) {
  using enum Op;
  return std::ranges::count(std::array{add, multiply, equal, add_int, multiply_int, min_int, max_int,
                                       min_unsigned, equal_int, bit_and, bit_or, bit_xor},
                            op) > 0;
}

// At most, with its constants.
size_t bytes_for(const Instruction& instruction) { return instruction.op == Op::load_texel ? 512 : 192; }

class Emitter : Assembler {
 public:
  Emitter(const Routine& routine, bool has_avx512, std::span<uint8_t> memory)
      : Assembler(routine, has_avx512, memory), is_uniform_(find_uniform_values(routine)) {
    constants_.resize(lanes_);
    std::iota(constants_.begin(), constants_.end(), 0);  // The first row numbers the lanes.
    Label constants;
    lea(constants_at_, ptr[rip + constants]);
    mov(uniforms_, ptr[frame_ + offsetof(Frame, uniforms)]),
        mov(inputs_, ptr[frame_ + offsetof(Frame, inputs)]);
    mov(outputs_, ptr[frame_ + offsetof(Frame, outputs)]),
        mov(scratch_, ptr[frame_ + offsetof(Frame, scratch)]);
    for (place_ = 0; place_ < code_.size(); ++place_)
      has_result(code_[place_]) ? define(place_, code_[place_]) : emit_effect(code_[place_]);
    vzeroupper(), ret();
    code_size = getSize();
    while (getSize() % sizeof(Row) != 0) int3();
    L(constants);
    for (const uint32_t word : constants_) dd(word);
  }

  using CodeGenerator::getSize;
  size_t scratch_rows() const { return first_work_row_ + work_rows + allocation_.spill_rows; }
  size_t code_size;

 private:
  void define(Value value, const Instruction& instruction) {
    const Vector to = is_in_register(value) ? register_of(value) : vector(0);
    emit_operation(to, instruction);
    if (allocation_.homes[value].is_ever_in_memory()) vmovaps(ptr[address_of(value)], to);
  }

  // `to` may be an operand's register, so it is written last.
  void emit_operation(const Vector& to, const Instruction& instruction) {
    const Op op = instruction.op;
    auto [first, second, third] = instruction.operands;
    switch (op) {
      case Op::variable:
      case Op::copy: return load(to, first);
      case Op::select: return emit_select(to, first, second, third);
      case Op::shift_left:
      case Op::shift_right:
      case Op::shift_right_unsigned: return emit_shift(op, to, loaded(first, vector(1)), second);
      case Op::multiply_halves: return vpmullw(to, loaded(first, vector(1)), loaded(second, vector(2)));
      case Op::multiply_halves_high: return vpmulhuw(to, loaded(first, vector(1)), loaded(second, vector(2)));
      case Op::divide_int: return emit_division(to, first, second);
      case Op::load_uniform: return emit_uniform_load(to, instruction);
      case Op::load_block: return emit_block_load(to, instruction);
      case Op::load_private: return emit_private_load(to, instruction);
      case Op::load_texel: return emit_texel_load(to, first, second, third);
      case Op::next_word: return vmovaps(to, vector(2));
      default: break;
    }
    if (instruction.row().operands == 1) return emit_unary(op, to, loaded(first, vector(1)));
    if (is_commutative(op) && !is_in_register(first)) std::swap(first, second);
    const Vector a = loaded(first, vector(1));
    with_operand(second, vector(2), [&](const Operand& b) { emit_binary(op, to, a, b); });
  }

  void emit_unary(Op op, const Vector& to, const Vector& a) {
    constexpr uint8_t downwards = 9;
    switch (op) {
      case Op::sqrt: return vsqrtps(to, a);
      case Op::floor: return has_avx512_ ? vrndscaleps(to, a, downwards) : vroundps(to, a, downwards);
      case Op::to_float: return vcvtdq2ps(to, a);
      case Op::widen_half: return emit_widening(to, a);
      case Op::truncate: return vcvttps2dq(to, a);
      case Op::difference_x: return vmovshdup(vector(2), a), vmovsldup(to, a), vsubps(to, vector(2), to);
      default: return vshufps(vector(2), a, a, 0xEE), vshufps(to, a, a, 0x44), vsubps(to, vector(2), to);
    }
  }

  // The halves have to be next to each other first.
  void emit_widening(const Vector& to, const Vector& a) {
    const Xbyak::Ymm packed(2);
    if (has_avx512_) return vpmovdw(packed, a), vcvtph2ps(to, packed);
    vandps(packed, a, constant_operand(0xFFFF)), vpackusdw(packed, packed, packed),
        vpermq(packed, packed, 0x08);
    vcvtph2ps(to, Xbyak::Xmm(2));
  }

  void emit_binary(Op op, const Vector& to, const Vector& a, const Operand& b) {
    const auto compare = [&](Predicate predicate) {
      has_avx512_ ? (vcmpps(k1, a, b, predicate), vpmovm2d(to, k1)) : vcmpps(to, a, b, predicate);
    };
    switch (op) {
      case Op::add: return vaddps(to, a, b);
      case Op::subtract: return vsubps(to, a, b);
      case Op::multiply: return vmulps(to, a, b);
      case Op::divide: return vdivps(to, a, b);
      case Op::min: return vminps(to, a, b);
      case Op::max: return vmaxps(to, a, b);
      case Op::less: return compare(is_less);
      case Op::less_or_equal: return compare(is_less_or_equal);
      case Op::equal: return compare(is_equal);
      case Op::add_int: return vpaddd(to, a, b);
      case Op::subtract_int: return vpsubd(to, a, b);
      case Op::multiply_int: return vpmulld(to, a, b);
      case Op::min_int: return vpminsd(to, a, b);
      case Op::max_int: return vpmaxsd(to, a, b);
      case Op::min_unsigned: return vpminud(to, a, b);
      case Op::less_int:
        if (has_avx512_) return vpcmpd(k1, a, b, is_less), vpmovm2d(to, k1);
        return vmovups(vector(2), b), vpcmpgtd(to, vector(2), a);
      case Op::equal_int: return has_avx512_ ? (vpcmpeqd(k1, a, b), vpmovm2d(to, k1)) : vpcmpeqd(to, a, b);
      case Op::bit_and: return vandps(to, a, b);
      case Op::bit_or: return vorps(to, a, b);
      default: return vxorps(to, a, b);
    }
  }

  void emit_shift(Op op, const Vector& to, const Vector& a, Value count) {
    if (const std::optional<uint32_t> known = constant_of(count)) {
      const uint8_t bits = *known & 31;
      return op == Op::shift_left    ? vpslld(to, a, bits)
             : op == Op::shift_right ? vpsrad(to, a, bits)
                                     : vpsrld(to, a, bits);
    }
    const Vector bits = vector(2);
    vandps(bits, loaded(count, bits), constant_operand(31));
    op == Op::shift_left    ? vpsllvd(to, a, bits)
    : op == Op::shift_right ? vpsravd(to, a, bits)
                            : vpsrlvd(to, a, bits);
  }

  // AVX-512 has any function of three vectors' bits, and overwrites the first.
  void emit_select(const Vector& to, Value where, Value yes, Value no) {
    const auto is_at_result = [&](Value value) { return is_in_register(value) && register_of(value) == to; };
    const auto combine = [&](Value second, Value third, uint8_t truth_table) {
      const Vector middle = loaded(second, vector(1));
      with_operand(third, vector(2), [&](const Operand& last) { vpternlogd(to, middle, last, truth_table); });
    };
    if (!has_avx512_) {
      const Vector mask = loaded(where, vector(0)), otherwise = loaded(no, vector(1));
      return with_operand(yes, vector(2),
                          [&](const Operand& chosen) { vblendvps(to, otherwise, chosen, mask); });
    }
    if (is_at_result(yes)) return combine(where, no, 0xE2);
    if (is_at_result(no)) return combine(where, yes, 0xB8);
    load(to, where), combine(yes, no, 0xCA);
  }

  // Doubles hold every quotient well enough to truncate it, and the lowest integer over -1 wraps round.
  void emit_division(const Vector& to, Value dividend, Value divisor) {
    store(ptr[work_row(0)], dividend), store(ptr[work_row(1)], divisor);
    const Xbyak::Xmm half = has_avx512_ ? Xbyak::Xmm(Xbyak::Ymm(0)) : Xbyak::Xmm(0);
    for (const size_t offset : {0u, 2 * lanes_}) {
      vcvtdq2pd(vector(0), ptr[work_row(0) + offset]), vcvtdq2pd(vector(1), ptr[work_row(1) + offset]);
      vdivpd(vector(0), vector(0), vector(1));
      vcvttpd2dq(half, vector(0)), vmovups(ptr[work_row(0) + offset], half);
    }
    vxorps(vector(1), vector(1), vector(1));
    emit_binary(Op::equal_int, vector(1), vector(1), ptr[work_row(1)]);
    vandnps(to, vector(1), ptr[work_row(0)]);
  }

  // Into temporary 1, within its limit.
  Vector emit_index(const Instruction& access) {
    vpminud(vector(1), loaded(access.operands[0], vector(1)),
            constant_operand(code_[access.operands[1]].immediate));
    return vector(1);
  }

  // Into rax, for an index that every lane has.
  void emit_scalar_index(const Instruction& access) {
    load_first_lane(eax, access.operands[0]);
    mov(ecx, code_[access.operands[1]].immediate), cmp(eax, ecx), cmova(eax, ecx);
  }

  void emit_gather(const Vector& to, const Address& from) {
    vxorps(to, to, to);  // Or the gather would wait for what the register held.
    has_avx512_ ? (kxnorw(k1, k1, k1), vgatherdps(to | k1, from))
                : (vpcmpeqd(vector(2), vector(2), vector(2)), vgatherdps(to, from, vector(2)));
  }

  // A short table is a vector or two, among whose lanes the index chooses.
  void emit_uniform_load(const Vector& to, const Instruction& access) {
    const Xbyak::RegExp table = uniforms_ + access.immediate * sizeof(uint32_t);
    if (is_uniform_[access.operands[0]])
      return emit_scalar_index(access), vbroadcastss(to, ptr[table + rax * 4]);
    const uint32_t last = code_[access.operands[1]].immediate;
    const Vector index = emit_index(access);
    if (last < lanes_) return vpermd(to, index, ptr[table]);
    if (last >= 2 * lanes_) return emit_gather(to, ptr[table + index * 4]);
    const Address upper = ptr[table + lanes_ * sizeof(uint32_t)];
    if (has_avx512_) return vmovups(to, ptr[table]), vpermt2d(to, index, upper);
    vpermd(vector(0), index, ptr[table]), vpermd(vector(2), index, upper);
    vpslld(index, index, 28), vblendvps(to, vector(0), vector(2), index);
  }

  void emit_block_load(const Vector& to, const Instruction& access) {
    mov(rdx, ptr[address_of(access.operands[2])]);
    const Xbyak::RegExp words = rdx + access.immediate * sizeof(uint32_t);
    if (is_uniform_[access.operands[0]])
      return emit_scalar_index(access), vbroadcastss(to, ptr[words + rax * 4]);
    emit_gather(to, ptr[words + emit_index(access) * 4]);
  }

  Xbyak::RegExp private_rows(const Instruction& access) const {
    return scratch_ + (scratch_row::private_memory + access.immediate) * sizeof(Row);
  }

  void emit_private_load(const Vector& to, const Instruction& access) {
    if (is_uniform_[access.operands[0]])
      return emit_scalar_index(access), shl(eax, 6), vmovaps(to, ptr[private_rows(access) + rax]);
    const Vector index = emit_index(access);
    vpslld(index, index, 4), vpaddd(index, index, ptr[constants_at_]);
    emit_gather(to, ptr[private_rows(access) + index * 4]);
  }

  void emit_private_store(const Instruction& access) {
    const Address mask = row(scratch_, scratch_row::store_mask);
    if (is_uniform_[access.operands[0]]) {
      emit_scalar_index(access), shl(eax, 6);
      const Address place = ptr[private_rows(access) + rax];
      const Vector value = loaded(access.operands[2], vector(1));
      vmovaps(vector(0), mask), vxorps(vector(1), value, place), vandps(vector(1), vector(1), vector(0));
      return vxorps(vector(1), vector(1), place), vmovaps(place, vector(1));
    }
    vmovaps(ptr[work_row(0)], emit_index(access));
    store(ptr[work_row(1)], access.operands[2]);
    Label again, next;
    xor_(ecx, ecx);
    L(again);
    cmp(dword[mask.getRegExp() + rcx * 4], 0), je(next);
    mov(eax, ptr[work_row(0) + rcx * 4]), shl(eax, 4), add(eax, ecx);
    mov(edx, ptr[work_row(1) + rcx * 4]), mov(ptr[private_rows(access) + rax * 4], edx);
    L(next);
    inc(ecx), cmp(ecx, lanes_), jne(again);
  }

  // A lane at a time, which is quicker than a gather on most processors. The first two lanes of each 128 bits
  // go to one vector and the others to a second, so that one shuffle finds the first words, and another the
  // next.
  void emit_texel_load(const Vector& to, Value low, Value high, Value offset) {
    const bool has_one_image = is_uniform_[low] && is_uniform_[high];
    if (has_one_image) {
      load_first_lane(edx, high), load_first_lane(eax, low), shl(rdx, 32), or_(rdx, rax);
      store(ptr[work_row(0)], offset);
    }
    for (size_t half = 0; half < 2 && !has_one_image; ++half) {
      const auto interleave = [&](const Vector& into, const Vector& a, const Vector& b) {
        half == 0 ? vpunpckldq(into, a, b) : vpunpckhdq(into, a, b);
      };
      interleave(vector(0), loaded(low, vector(0)), loaded(high, vector(1)));
      vxorps(vector(2), vector(2), vector(2)), interleave(vector(1), loaded(offset, vector(1)), vector(2));
      vpaddq(vector(0), vector(0), vector(1)), vmovaps(ptr[work_row(half)], vector(0));
    }
    for (uint32_t half = 0; half < 2; ++half) {
      for (uint32_t segment = 0; segment < lanes_ / 4; ++segment) {
        const auto texel = [&](size_t n) {
          if (!has_one_image)
            return mov(rax, ptr[work_row(half) + (size_t{16} * segment + 8 * n)]), qword[rax];
          return mov(eax, ptr[work_row(0) + (size_t{16} * segment + size_t{8} * half + 4 * n)]),
                 qword[rdx + rax];
        };
        const Xbyak::Xmm pair(static_cast<int>(segment == 0 ? half : 2));
        vmovq(pair, texel(0));
        vmovhps(pair, pair, texel(1));
        if (segment == 0) continue;
        has_avx512_ ? vinsertf32x4(vector(half), vector(half), pair, segment)
                    : vinsertf128(vector(half), vector(half), pair, 1);
      }
    }
    vshufps(vector(2), vector(0), vector(1), 0xDD), vshufps(to, vector(0), vector(1), 0x88);
  }

  void jump_if_none(const Vector& a, const Vector& b, const Label& to) {
    has_avx512_ ? (vptestmd(k1, a, b), kortestw(k1, k1)) : vptest(a, b);
    jz(to, T_NEAR);
  }

  Address repeats_left() const { return dword[frame_ + offsetof(Frame, repeats_left)]; }

  void emit_repeat(Value first, Value second) {
    Label cut, done;
    const Address iterations_left = dword[frame_ + offsetof(Frame, iterations_left)];
    jump_if_none(loaded(first, vector(0)), loaded(second, vector(1)), done);
    mov(rax, ptr[frame_ + offsetof(Frame, is_stopped)]), cmp(byte[rax], 0), jne(done);
    dec(repeats_left()), js(cut);
    dec(iterations_left), jns(regions_.back(), T_NEAR);
    inc(iterations_left);
    L(cut);
    mov(byte[frame_ + offsetof(Frame, has_cut_loop)], 1);
    L(done);
    mov(repeats_left(), most_repeats);
    regions_.pop_back();
  }

  void emit_effect(const Instruction& instruction) {
    const auto [op, operands, immediate] = instruction;
    switch (op) {
      case Op::assign: return define(operands[0], {Op::copy, {operands[1]}});
      case Op::store_mask: return store(row(scratch_, scratch_row::store_mask), operands[0]);
      case Op::store_private: return emit_private_store(instruction);
      case Op::output: return store(row(outputs_, immediate), operands[0]);
      case Op::guard: {
        const Vector where = loaded(operands[0], vector(0));
        return jump_if_none(where, where, regions_.emplace_back());
      }
      case Op::end_guard: return L(regions_.back()), regions_.pop_back();
      case Op::loop: return mov(repeats_left(), most_repeats), L(regions_.emplace_back());
      case Op::repeat_while: return emit_repeat(operands[0], operands[1]);
      default: return;
    }
  }

  const std::vector<bool> is_uniform_;
  std::deque<Label> regions_;
};

class MachineCode final : public Executor {
 public:
  explicit MachineCode(std::span<const uint8_t> bytes) : pages(bytes) {}

  void run(Frame& frame) const override {
    reinterpret_cast<void (*)(Frame*)>(const_cast<uint8_t*>(machine_code.data()))(&frame);
  }

  CodePages pages;
};

}  // namespace

std::unique_ptr<Executor> make_machine_code(const Routine& routine) {
  const std::string_view target = current_vector_target();
  if (target != "avx512" && target != "avx2") return nullptr;
  const size_t capacity =
      std::transform_reduce(routine.code.begin(), routine.code.end(), size_t{256}, std::plus(), bytes_for);
  const auto memory = std::make_unique_for_overwrite<uint8_t[]>(capacity);
  const Emitter emitter(routine, target == "avx512", {memory.get(), capacity});
  auto code = std::make_unique<MachineCode>(std::span(memory.get(), emitter.getSize()));
  if (code->pages.bytes().empty()) return nullptr;
  code->lanes = target == "avx512" ? 16 : 8;
  code->scratch_rows = emitter.scratch_rows();
  code->machine_code = code->pages.bytes().first(emitter.code_size);
  return code;
}

}  // namespace telegl::shader

#else

std::unique_ptr<telegl::shader::Executor> telegl::shader::make_machine_code(const Routine&) {
  return nullptr;
}

#endif
