// An x86-64 assembler that knows where a routine's values lie, and the differences between AVX2 and AVX-512.
#pragma once

#include <xbyak/xbyak.h>

#include <optional>
#include <unordered_map>

#include "render-core/shader/run/allocation.h"
#include "render-core/shader/run/executor.h"

namespace telegl::shader {

class Assembler : public Xbyak::CodeGenerator {
 protected:
  using Address = Xbyak::Address;
  using Reg64 = Xbyak::Reg64;
  using Vector = Xbyak::Ymm;

  // The first vector registers hold operands on their way from memory, and results on their way there.
  static constexpr uint32_t temporaries = 3;
  // Of the scratch memory, for operations that go a lane at a time. The spilled values follow.
  static constexpr uint32_t work_rows = 2;

  Assembler(const Routine& routine, bool has_avx512, std::span<uint8_t> memory)
      : CodeGenerator(memory.size(), memory.data()),
        has_avx512_(has_avx512),
        code_(routine.code),
        allocation_(allocate(code_, (has_avx512 ? 32 : 16) - temporaries)),
        first_work_row_(scratch_row::private_memory + routine.private_count) {}

  Vector vector(uint32_t index) const {
    return has_avx512_ ? Vector(index, Xbyak::Operand::ZMM, 512) : Vector(index);
  }
  Xbyak::RegExp work_row(size_t index) const { return scratch_ + (first_work_row_ + index) * sizeof(Row); }
  Address row(const Reg64& base, size_t index) const { return ptr[base + index * sizeof(Row)]; }

  bool is_in_register(Value value) const { return allocation_.homes[value].is_in_register(place_); }
  Vector register_of(Value value) const {
    return vector(temporaries + allocation_.homes[value].vector_register);
  }
  std::optional<uint32_t> constant_of(Value value) const {
    return code_[value].op == Op::constant ? std::optional(code_[value].immediate) : std::nullopt;
  }

  // With AVX-512, an instruction can spread one word of memory over its lanes. AVX2 has constants as whole
  // rows.
  bool is_one_word(Value value) const {
    return code_[value].op == Op::uniform || (code_[value].op == Op::constant && has_avx512_);
  }
  Xbyak::RegExp constant(uint32_t bits) {
    const auto [known, is_new] = constant_places_.try_emplace(bits, constants_.size());
    if (is_new) constants_.resize(constants_.size() + (has_avx512_ ? 1 : lanes_), bits);
    return constants_at_ + known->second * sizeof(uint32_t);
  }
  Address constant_operand(uint32_t bits) {
    return has_avx512_ ? ptr_b[constant(bits)] : ptr[constant(bits)];
  }
  Xbyak::RegExp address_of(Value value) {
    const auto [op, operands, immediate] = code_[value];
    if (op == Op::constant) return constant(immediate);
    if (op == Op::uniform) return uniforms_ + immediate * sizeof(uint32_t);
    if (op == Op::input) return inputs_ + immediate * sizeof(Row);
    return work_row(work_rows + allocation_.homes[value].spill_row);
  }

  void load(const Vector& to, Value value) {
    if (is_in_register(value)) return register_of(value) == to ? void() : vmovaps(to, register_of(value));
    is_one_word(value) ? vbroadcastss(to, ptr[address_of(value)]) : vmovups(to, ptr[address_of(value)]);
  }
  // In its own register, or else loaded into `spare`.
  Vector loaded(Value value, const Vector& spare) {
    return is_in_register(value) ? register_of(value) : (load(spare, value), spare);
  }
  // Calls `use` with the value as the last operand of an instruction on 32-bit lanes, which may be in memory.
  void with_operand(Value value, const Vector& spare, const auto& use) {
    if (is_in_register(value) || (is_one_word(value) && !has_avx512_)) return use(loaded(value, spare));
    use(is_one_word(value) ? ptr_b[address_of(value)] : ptr[address_of(value)]);
  }
  void store(const Address& to, Value value) { vmovaps(to, loaded(value, vector(0))); }
  void load_first_lane(const Xbyak::Reg32& to, Value value) {
    is_in_register(value) ? vmovd(to, Xbyak::Xmm(register_of(value).getIdx()))
                          : mov(to, ptr[address_of(value)]);
  }

  // A routine calls nothing, and needs no register that its caller would have it save. rax, rcx and rdx are
  // free.
  const Reg64 frame_ = rdi, uniforms_ = rsi, inputs_ = r8, outputs_ = r9, scratch_ = r10, constants_at_ = r11;
  const bool has_avx512_;
  const uint32_t lanes_ = has_avx512_ ? 16 : 8;
  const std::span<const Instruction> code_;
  const Allocation allocation_;
  const size_t first_work_row_;
  uint32_t place_ = 0;  // Of the instruction that is being written.
  std::vector<uint32_t> constants_;

 private:
  std::unordered_map<uint32_t, size_t> constant_places_;
};

}  // namespace telegl::shader
