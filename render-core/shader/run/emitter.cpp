// Writes a routine as x86-64 code, for AVX2 or AVX-512. Its pages are never writable and executable at once.
#include "render-core/shader/run/executor.h"

#if defined(__x86_64__)
#include <xbyak/xbyak.h>

#include <deque>
#include <numeric>
#include <optional>

#include "render-core/shader/run/allocation.h"
#include "render-core/vector/targets.h"

namespace telegl::shader {
namespace {

using Xbyak::Address;
using Xbyak::Label;
using Xbyak::Operand;
using Xbyak::Reg64;
using Xbyak::Ymm;

// Vector registers 0 to 2 hold operands on their way from memory, and results on their way there.
constexpr uint32_t temporaries = 3;
constexpr size_t most_bytes_an_instruction = 160;

// Of vcmpps. None is true of a NaN.
enum Predicate : uint8_t { is_equal = 0, is_less = 1, is_less_or_equal = 2 };

class Emitter final : public Executor, Xbyak::CodeGenerator {
 public:
  Emitter(const Routine& routine, bool has_avx512)
      : CodeGenerator((routine.code.size() + 2) * most_bytes_an_instruction, Xbyak::DontSetProtectRWE),
        has_avx512_(has_avx512),
        code_(routine.code),
        allocation_(allocate(code_, (has_avx512 ? 32 : 16) - temporaries)),
        first_work_row_(scratch_row::private_memory + routine.private_count) {
    lanes = has_avx512 ? 16 : 8, scratch_rows = first_work_row_ + temporaries + allocation_.spill_rows,
    is_machine_code = true;
    gather_constants();
    enter();
    for (Value value = 0; value < code_.size(); ++value) emit(value);
    leave();
    code_ = {}, allocation_ = {}, constant_rows_ = {};
  }

  bool make_executable() { return setProtectModeRE(false); }
  void run(Frame& frame) const override { getCode<void (*)(Frame*)>()(&frame); }

 private:
  // The first row numbers the lanes.
  void gather_constants() {
    std::array<uint32_t, 16>& numbers = constants_.emplace_back().lanes;
    std::iota(numbers.begin(), numbers.end(), 0);
    constant_rows_.resize(code_.size());
    for (Value value = 0; value < code_.size(); ++value) {
      if (code_[value].op != Op::constant) continue;
      constant_rows_[value] = constants_.size();
      constants_.emplace_back().lanes.fill(code_[value].immediate);
    }
  }

  // An odd count of pushes aligns the stack for texture calls.
  void enter() {
    for (const Reg64& saved : {frame_, constants_at_, uniforms_, inputs_, scratch_}) push(saved);
    mov(frame_, rdi);
    mov(constants_at_, reinterpret_cast<uintptr_t>(constants_.data()));
    mov(uniforms_, ptr[frame_ + offsetof(Frame, uniforms)]);
    mov(inputs_, ptr[frame_ + offsetof(Frame, inputs)]);
    mov(scratch_, ptr[frame_ + offsetof(Frame, scratch)]);
  }

  void leave() {
    vzeroupper();
    for (const Reg64& saved : {scratch_, inputs_, uniforms_, constants_at_, frame_}) pop(saved);
    ret();
  }

  Ymm vector(uint32_t index) const { return has_avx512_ ? Ymm(index, Operand::ZMM, 512) : Ymm(index); }
  Address row(const Reg64& base, size_t index) const { return ptr[base + index * sizeof(Row)]; }
  bool is_in_register(Value value) const {
    return allocation_.homes[value].kind == Home::Kind::vector_register;
  }
  Ymm register_of(Value value) const { return vector(temporaries + allocation_.homes[value].index); }

  // Of a value that is neither in a register nor a uniform.
  Address memory_of(Value value) const {
    if (code_[value].op == Op::constant) return row(constants_at_, constant_rows_[value]);
    if (code_[value].op == Op::input) return row(inputs_, code_[value].immediate);
    return row(scratch_, first_work_row_ + temporaries + allocation_.homes[value].index);
  }

  // In its own register, or else loaded into `spare`.
  Ymm loaded(Value value, const Ymm& spare) {
    if (is_in_register(value)) return register_of(value);
    if (code_[value].op == Op::uniform)
      vbroadcastss(spare, ptr[uniforms_ + code_[value].immediate * sizeof(uint32_t)]);
    else
      vmovaps(spare, memory_of(value));
    return spare;
  }

  // Calls `use` with the value as an instruction's last operand, which may be in memory.
  void with_operand(Value value, const Ymm& spare, const auto& use) {
    is_in_register(value) || code_[value].op == Op::uniform ? use(loaded(value, spare))
                                                            : use(memory_of(value));
  }

  void store(const Address& to, Value value) { vmovaps(to, loaded(value, vector(0))); }

  void emit(Value value) {
    const Instruction& instruction = code_[value];
    if (instruction.op == Op::assign)
      return define(instruction.operands[0], {Op::copy, {instruction.operands[1]}});
    allocation_.homes[value].kind == Home::Kind::none ? emit_effect(instruction) : define(value, instruction);
  }

  void define(Value value, const Instruction& instruction) {
    const Ymm to = is_in_register(value) ? register_of(value) : vector(0);
    const auto [op, operands, immediate] = instruction;
    if (op == Op::result) {
      vmovaps(to, row(scratch_, immediate));
    } else if (op == Op::select) {
      emit_select(to, operands);
    } else if (op == Op::load_uniform || op == Op::load_private) {
      emit_load(to, instruction);
    } else if (op == Op::divide_int) {
      emit_division(to, operands);
    } else if (instruction.row().operands == 1) {
      emit_unary(op, to, loaded(operands[0], vector(1)), immediate);
    } else {
      const Ymm a = loaded(operands[0], vector(1));
      with_operand(operands[1], vector(2), [&, op = op](const Operand& b) { emit_binary(op, to, a, b); });
    }
    if (!is_in_register(value)) vmovaps(memory_of(value), to);
  }

  void emit_unary(Op op, const Ymm& to, const Ymm& a, uint8_t bits) {
    constexpr uint8_t downwards = 9;
    switch (op) {
      case Op::sqrt: return vsqrtps(to, a);
      case Op::floor: return has_avx512_ ? vrndscaleps(to, a, downwards) : vroundps(to, a, downwards);
      case Op::to_float: return vcvtdq2ps(to, a);
      case Op::truncate: return vcvttps2dq(to, a);
      case Op::shift_left: return vpslld(to, a, bits);
      case Op::shift_right: return vpsrad(to, a, bits);
      case Op::difference_x: return vmovshdup(vector(2), a), vmovsldup(to, a), vsubps(to, vector(2), to);
      case Op::difference_y:
        return repeat_rows(vector(2), a, 1), repeat_rows(to, a, 0), vsubps(to, vector(2), to);
      default: return vmovaps(to, a);
    }
  }

  // Each 128 bits are a row of pixels. Both rows of each pair become its lower or its upper.
  void repeat_rows(const Ymm& to, const Ymm& a, int upper) {
    has_avx512_ ? vshuff32x4(to, a, a, upper ? 0xF5 : 0xA0) : vperm2f128(to, a, a, upper ? 0x11 : 0x00);
  }

  void emit_binary(Op op, const Ymm& to, const Ymm& a, const Operand& b) {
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
      case Op::min_unsigned: return vpminud(to, a, b);
      case Op::less_int:
        if (has_avx512_) return vpcmpd(k1, a, b, is_less), vpmovm2d(to, k1);
        return vmovaps(vector(2), b), vpcmpgtd(to, vector(2), a);
      case Op::equal_int: return has_avx512_ ? (vpcmpeqd(k1, a, b), vpmovm2d(to, k1)) : vpcmpeqd(to, a, b);
      case Op::bit_and: return vandps(to, a, b);
      case Op::bit_or: return vorps(to, a, b);
      default: return vxorps(to, a, b);
    }
  }

  void emit_select(const Ymm& to, const std::array<Value, 3>& operands) {
    const Ymm where = loaded(operands[0], vector(0)), no = loaded(operands[2], vector(1));
    with_operand(operands[1], vector(2), [&](const Operand& yes) {
      has_avx512_ ? (vpmovd2m(k1, where), vblendmps(to | k1, no, yes)) : vblendvps(to, no, yes, where);
    });
  }

  // Nothing if the index is not a constant. Then it is in temporary 1, within its limit.
  std::optional<size_t> emit_index(const Instruction& access) {
    const auto [index, last, unused] = access.operands;
    if (code_[index].op == Op::constant)
      return size_t{access.immediate} + std::min(code_[index].immediate, code_[last].immediate);
    vpminud(vector(1), loaded(index, vector(1)), memory_of(last));
    return std::nullopt;
  }

  void emit_load(const Ymm& to, const Instruction& load) {
    const bool is_private = load.op == Op::load_private;
    if (const std::optional<size_t> place = emit_index(load))
      return is_private ? vmovaps(to, row(scratch_, scratch_row::private_memory + *place))
                        : vbroadcastss(to, ptr[uniforms_ + *place * 4]);
    if (is_private) vpslld(vector(1), vector(1), 4), vpaddd(vector(1), vector(1), row(constants_at_, 0));
    const Address from =
        is_private
            ? ptr[scratch_ + vector(1) * 4 + (scratch_row::private_memory + load.immediate) * sizeof(Row)]
            : ptr[uniforms_ + vector(1) * 4 + size_t{load.immediate} * 4];
    vxorps(to, to, to);  // Or the gather would wait for what the register held.
    has_avx512_ ? (kxnorw(k1, k1, k1), vgatherdps(to | k1, from))
                : (vpcmpeqd(vector(2), vector(2), vector(2)), vgatherdps(to, from, vector(2)));
  }

  // Calls `step` to write a loop's body. In it, lane_of() is the lane's word of a row of the scratch memory.
  void for_each_lane(const auto& step) {
    Label again, done;
    xor_(ecx, ecx);
    L(again);
    step(done);
    L(done);
    inc(ecx), cmp(ecx, static_cast<uint32_t>(lanes)), jne(again);
  }
  Address lane_of(size_t index) const { return dword[scratch_ + rcx * 4 + index * sizeof(Row)]; }

  // In 64 bits, where the lowest integer over -1 does not trap.
  void emit_division(const Ymm& to, const std::array<Value, 3>& operands) {
    const size_t dividends = first_work_row_, results = first_work_row_ + 1;
    store(row(scratch_, dividends), operands[0]), store(row(scratch_, results), operands[1]);
    for_each_lane([&](const Label& done) {
      movsxd(rsi, lane_of(results)), test(rsi, rsi), jz(done);
      movsxd(rax, lane_of(dividends)), cqo(), idiv(rsi), mov(lane_of(results), eax);
    });
    vmovaps(to, row(scratch_, results));
  }

  void emit_store(const Instruction& access) {
    const size_t indices = first_work_row_, values = first_work_row_ + 1;
    const std::optional<size_t> place = emit_index(access);
    if (!place) vmovaps(row(scratch_, indices), vector(1));
    store(row(scratch_, values), access.operands[2]);
    for_each_lane([&](const Label& done) {
      cmp(lane_of(scratch_row::store_mask), 0), je(done);
      place ? xor_(eax, eax) : mov(eax, lane_of(indices));
      shl(rax, 4), add(rax, rcx), mov(edx, lane_of(values));
      mov(dword[scratch_ + rax * 4 +
                (scratch_row::private_memory + place.value_or(access.immediate)) * sizeof(Row)],
          edx);
    });
  }

  void jump_if_none(const Ymm& a, const Ymm& b, const Label& to) {
    has_avx512_ ? (vptestmd(k1, a, b), kortestw(k1, k1)) : vptest(a, b);
    jz(to, T_NEAR);
  }

  void emit_repeat(const std::array<Value, 3>& operands) {
    Label done;
    const Address iterations_left = dword[frame_ + offsetof(Frame, iterations_left)];
    const Ymm a = loaded(operands[0], vector(0));
    jump_if_none(a, loaded(operands[1], vector(1)), done);
    cmp(iterations_left, 0), je(done);
    mov(rax, ptr[frame_ + offsetof(Frame, is_stopped)]), cmp(byte[rax], 0), jne(done);
    dec(iterations_left), jmp(regions_.back(), T_NEAR);
    L(done);
    regions_.pop_back();
  }

  void emit_effect(const Instruction& instruction) {
    const auto [op, operands, immediate] = instruction;
    switch (op) {
      case Op::store_mask: return store(row(scratch_, scratch_row::store_mask), operands[0]);
      case Op::store_private: return emit_store(instruction);
      case Op::output:
        return mov(rax, ptr[frame_ + offsetof(Frame, outputs)]), store(row(rax, immediate), operands[0]);
      case Op::argument: return store(row(scratch_, immediate), operands[0]);
      case Op::sample:
        mov(rdi, ptr[frame_ + offsetof(Frame, textures)]), mov(esi, immediate), mov(rdx, scratch_);
        return vzeroupper(), call(ptr[frame_ + offsetof(Frame, sample)]);
      case Op::guard: {
        const Ymm where = loaded(operands[0], vector(0));
        return jump_if_none(where, where, regions_.emplace_back());
      }
      case Op::end_guard: return L(regions_.back()), regions_.pop_back();
      case Op::loop: return L(regions_.emplace_back());
      case Op::repeat_while: return emit_repeat(operands);
      default: return;
    }
  }

  const Reg64 frame_ = rbx, constants_at_ = rbp, uniforms_ = r12, inputs_ = r13, scratch_ = r14;
  const bool has_avx512_;
  std::vector<Row> constants_;

  // Only while it is being written.
  std::span<const Instruction> code_;
  Allocation allocation_;
  std::vector<uint32_t> constant_rows_;
  std::deque<Label> regions_;
  const size_t first_work_row_;  // For operations that go a lane at a time. The spilled values follow.
};

}  // namespace

std::unique_ptr<Executor> make_machine_code(const Routine& routine) {
  const std::string_view target = current_vector_target();
  if (target != "avx512" && target != "avx2") return nullptr;
  auto emitter = std::make_unique<Emitter>(routine, target == "avx512");
  return emitter->make_executable() ? std::move(emitter) : nullptr;
}

}  // namespace telegl::shader
#else
std::unique_ptr<telegl::shader::Executor> telegl::shader::make_machine_code(const Routine&) {
  return nullptr;
}
#endif
