// The rules that passes keep, and that executors rely on.
#include <fmt/core.h>

#include "render-core/shader/ir/routine.h"

namespace telegl::shader {
namespace {

class Validator {
 public:
  explicit Validator(const Routine& routine)
      : routine_(routine), code_(routine.code), is_visible_(code_.size()) {}

  std::string run() {
    for (Value value = 0; value < code_.size(); ++value)
      for (const auto check :
           {&Validator::check_operands, &Validator::check_memory, &Validator::check_structure})
        if (const char* fault = (this->*check)(value))
          return fmt::format("%{}, {}: {}", value, code_[value].row().name, fault);
    return open_.empty() ? "" : fmt::format("%{} has no end", open_.back());
  }

 private:
  const char* check_operands(Value value) {
    const Instruction& instruction = code_[value];
    for (const Value operand : instruction.used())
      if (operand >= value || !is_visible_[operand]) return "an operand has no value here";
    const Nature nature = instruction.row().nature;
    is_visible_[value] = nature != Nature::effect && nature != Nature::control;
    if (!open_.empty() && nature != Nature::source) defined_within_.push_back(value);
    return nullptr;
  }

  const char* check_memory(Value value) {
    const auto [op, operands, immediate] = code_[value];
    const bool is_indexed =
        op == Op::load_uniform || op == Op::load_block || op == Op::load_private || op == Op::store_private;
    if (is_indexed && code_[operands[1]].op != Op::constant) return "its last index is not a constant";
    const uint64_t last = uint64_t{immediate} + (is_indexed ? code_[operands[1]].immediate : 0);
    return last < (op == Op::load_block ? words_of_block(code_[operands[2]]) : places_for(op))
               ? nullptr
               : "its immediate is out of range";
  }

  uint64_t words_of_block(const Instruction& address) const {
    const uint32_t place = address.immediate - routine_.first_block_address;
    const bool is_address =
        address.op == Op::uniform && place % 2 == 0 && place / 2 < routine_.block_words.size();
    return is_address ? routine_.block_words[place / 2] : 0;
  }

  uint64_t places_for(Op op) const {
    switch (op) {
      case Op::uniform:
      case Op::load_uniform: return routine_.uniform_count();
      case Op::input: return routine_.inputs.size();
      case Op::output: return routine_.outputs.size();
      case Op::load_private:
      case Op::store_private: return routine_.private_count;
      default: return UINT64_MAX;
    }
  }

  const char* check_structure(Value value) {
    const Instruction& instruction = code_[value];
    const auto is_within = [&](Op op) { return !open_.empty() && code_[open_.back()].op == op; };
    switch (instruction.op) {
      case Op::guard:
      case Op::loop: open_.push_back(value); return nullptr;
      case Op::next_word:
        return value > 0 && instruction.operands[0] == value - 1 && code_[value - 1].op == Op::load_texel
                   ? nullptr
                   : "it does not follow its load";
      case Op::assign:
        if (code_[instruction.operands[0]].op != Op::variable) return "only a variable can be assigned to";
        return is_within(Op::loop) && instruction.operands[0] < open_.back()
                   ? nullptr
                   : "it is not in its variable's loop";
      case Op::end_guard:
        if (!is_within(Op::guard)) return "it has no guard";
        return open_.pop_back(), nullptr;
      case Op::repeat_while:
        if (!is_within(Op::loop)) return "it has no loop";
        for (; !defined_within_.empty() && defined_within_.back() > open_.back(); defined_within_.pop_back())
          is_visible_[defined_within_.back()] = false;
        return open_.pop_back(), nullptr;
      default: return nullptr;
    }
  }

  const Routine& routine_;
  std::span<const Instruction> code_;
  std::vector<bool> is_visible_;
  std::vector<Value> open_;
  std::vector<Value> defined_within_;
};

}  // namespace

std::string validate(const Routine& routine) { return Validator(routine).run(); }

}  // namespace telegl::shader
