#include "render-core/shader/ir/routine.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace telegl::shader {
namespace {

std::string name_of(Signal signal) {
  constexpr std::array ports{"none",          "attribute",        "vertex id",       "instance id",
                             "position",      "clip vertex",      "point size",      "layer",
                             "colour",        "back colour",      "fog coordinate",  "texture coordinate",
                             "clip distance", "primitive id",     "varying",         "window position",
                             "front facing",  "point coordinate", "fragment colour", "second colour",
                             "depth",         "discarded"};
  static_assert(ports.size() == static_cast<size_t>(Port::discarded) + 1);
  return fmt::format(
      "{} {}.{}{}{}{}", ports[static_cast<size_t>(signal.port)], signal.component / 4,
      "xyzw" [signal.component % 4],
      std::array { "", "", ", linear", ", flat" }[static_cast<size_t>(signal.interpolation)],
      signal.is_centroid ? ", centroid" : "",
      signal.vertex > 0 ? fmt::format(", of vertex {}", signal.vertex) : "");
}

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

void complete_uniforms(const Routine& routine, std::span<uint32_t> words) {
  std::ranges::copy(routine.tables, words.begin() + routine.program_uniforms);
  const std::span values = words.subspan(routine.program_uniforms + routine.tables.size());
  std::ranges::fill(values, 0);
  for (size_t i = 0; const Instruction& instruction : routine.per_draw) {
    const auto [op, operands, immediate] = instruction;
    const uint32_t a = values[operands[0]], b = values[operands[1]], c = values[operands[2]];
    values[i++] = op == Op::constant       ? immediate
                  : op == Op::uniform      ? words[immediate]
                  : op == Op::load_uniform ? words[immediate + std::min(a, b)]
                  : op == Op::load_block   ? word_of_block(&words[routine.per_draw[operands[2]].immediate],
                                                           immediate + std::min(a, b))
                                           : row_of(op).compute(a, b, c);
  }
}

std::string print(const Routine& routine) {
  std::string text;
  for (size_t i = 0; const Signal signal : routine.inputs)
    text += fmt::format("input[{}]: {}\n", i++, name_of(signal));
  for (size_t i = 0; const Signal signal : routine.outputs)
    text += fmt::format("output[{}]: {}\n", i++, name_of(signal));
  if (!routine.per_draw.empty())
    text += fmt::format("for each draw, from uniform[{}]:\n{}",
                        routine.program_uniforms + routine.tables.size(), print_code(routine.per_draw));
  return text + "for each vector:\n" + print_code(routine.code);
}

}  // namespace telegl::shader
