#include "render-core/shader/ir/routine.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace telegl::shader {
namespace {

std::string print_operand(std::span<const Instruction> code, Value value) {
  const Instruction& source = code[value];
  if (source.op == Op::uniform || source.op == Op::input)
    return fmt::format("{}[{}]", source.row().name, source.immediate);
  if (source.op != Op::constant) return fmt::format("%{}", value);
  // Small integers and truths are subnormal or NaN as floats.
  const auto integer = static_cast<int32_t>(source.immediate);
  const bool looks_integer = integer > -(1 << 23) && integer < 1 << 23;
  return looks_integer ? std::to_string(integer) : fmt::format("{}f", std::bit_cast<float>(source.immediate));
}

std::string print_code(std::span<const Instruction> code) {
  std::string text;
  size_t depth = 1;
  for (Value value = 0; value < code.size(); ++value) {
    const Instruction& instruction = code[value];
    const OpRow& row = instruction.row();
    if (row.nature == Nature::source) continue;
    depth -= row.op == Op::end_guard || row.op == Op::repeat_while;
    text += std::string(2 * depth, ' ');
    if (row.nature == Nature::pure || row.nature == Nature::ordered) text += fmt::format("%{} = ", value);
    text +=
        row.has_immediate ? fmt::format("{}[{}]", row.name, instruction.immediate) : std::string(row.name);
    for (const Value operand : instruction.used()) text += ' ' + print_operand(code, operand);
    text += '\n';
    depth += row.op == Op::guard || row.op == Op::loop;
  }
  return text;
}

}  // namespace

std::vector<uint32_t> prepare_uniforms(const Routine& routine, std::span<const uint32_t> program_uniforms) {
  std::vector<uint32_t> words(routine.uniform_count());
  std::ranges::copy(
      program_uniforms.first(std::min<size_t>(program_uniforms.size(), routine.program_uniforms)),
      words.begin());
  std::ranges::copy(routine.tables, words.begin() + routine.program_uniforms);
  const std::span values = std::span(words).last(routine.per_draw.size());
  for (size_t i = 0; const Instruction& instruction : routine.per_draw) {
    const auto [op, operands, immediate] = instruction;
    const uint32_t a = values[operands[0]], b = values[operands[1]], c = values[operands[2]];
    values[i++] = op == Op::constant  ? immediate
                  : op == Op::uniform ? words[immediate]
                  : op == Op::load_uniform
                      ? words[immediate + std::min(a, b)]
                      : row_of(op).compute(a, row_of(op).has_immediate ? immediate : b, c);
  }
  return words;
}

std::string print(const Routine& routine) {
  std::string text;
  for (const Port& port : routine.inputs)
    text += fmt::format("input[{}] x{}: {}\n", port.first, port.count, port.name);
  for (const Port& port : routine.outputs)
    text += fmt::format("output[{}] x{}: {}\n", port.first, port.count, port.name);
  if (!routine.per_draw.empty())
    text += fmt::format("for each draw, from uniform[{}]:\n{}",
                        routine.program_uniforms + routine.tables.size(), print_code(routine.per_draw));
  return text + "for each vector:\n" + print_code(routine.code);
}

}  // namespace telegl::shader
