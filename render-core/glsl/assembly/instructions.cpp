// A program's instructions and their operands (ARB_vertex_program §2.14.4, ARB_fragment_program §3.11.4).
#include <algorithm>

#include "render-core/glsl/assembly/translator.h"

namespace telegl::glsl::assembly {
namespace {

constexpr std::string_view axes = "xyzw";

// The same components in terms of x, y, z and w. Empty unless all are of one set of names.
std::string as_axes(std::string_view letters, Stage stage) {
  const bool are_colors =
      stage == Stage::fragment && letters.find_first_not_of("rgba") == std::string_view::npos;
  const std::string_view names = are_colors ? "rgba" : axes;
  if (letters.size() > 4 || letters.find_first_not_of(names) != std::string_view::npos) return "";
  std::string components;
  for (const char letter : letters) components += axes[names.find(letter)];
  return components;
}

}  // namespace

// The operands are copied first, so the destination may be one of them.
void Translator::read_instruction() {
  const Token start = tokens_.peek();
  const auto [opcode, saturates] = find_mnemonic(start.text, stage_);
  if (!opcode) tokens_.fail_to_find("an instruction, a declaration or END");
  tokens_.take();

  Destination destination;
  if (opcode->form != Opcode::kill) {
    destination =
        opcode->form == Opcode::address_load ? Destination{read_address_register()} : read_destination();
    tokens_.expect(",");
  }
  Temporaries read;
  for (size_t i = 0; i < opcode->operands.size(); ++i) {
    if (i > 0) tokens_.expect(",");
    const std::string operand = opcode->form == Opcode::extended_swizzle
                                    ? read_source(read)
                                    : read_operand(opcode->operands[i] == 's', read);
    shader_.add_statement(fmt::format("{} = {};", "abc"[i], operand));
  }
  shader_.add_statement(opcode->preparation);

  std::string value(opcode->result);
  if (opcode->form == Opcode::extended_swizzle) value = read_extended_swizzle();
  if (opcode->form >= Opcode::sample) value = read_texture_lookup(*opcode);
  if (saturates) value = fmt::format("clamp({}, 0.0, 1.0)", value);
  if (opcode->form == Opcode::kill) {
    shader_.add_statement(fmt::format("if ({}) discard;", value));
  } else if (opcode->form == Opcode::address_load) {
    shader_.add_statement(fmt::format("{} = {};", destination.glsl, value));
  } else {
    shader_.add_statement(fmt::format("{0}.{1} = ({2}).{1};", destination.glsl, destination.mask, value));
  }
  count_instruction(start, opcode->form >= Opcode::kill, read, destination.temporaries);
}

Translator::Destination Translator::read_destination() {
  const Token start = tokens_.peek();
  const Variable target =
      start.text == "result" ? Variable{.kind = Variable::output, .result = read_result()} : read_variable();
  if (target.kind != Variable::temporary && target.kind != Variable::output)
    start.fail("{} is not a temporary or a result", start.quoted());

  std::string mask(axes);
  if (tokens_.accept(".")) {
    const Token letters = tokens_.peek();
    mask = read_components("a write mask");
    const auto is_out_of_order = [](char one, char next) { return axes.find(one) >= axes.find(next); };
    if (std::ranges::adjacent_find(mask, is_out_of_order) != mask.end())
      letters.fail("the components of the write mask {} are not in order", letters.quoted());
  }
  if (target.kind == Variable::temporary) return {target.glsl, mask, target.as_set};
  // A program that never writes the z of result.depth leaves the fragment's depth as it is.
  const bool has_effect = mask.find(target.result.component) != std::string::npos;
  return {has_effect ? shader_.result(target.result) : "c", mask};
}

std::string Translator::read_address_register() {
  const Token name = tokens_.peek();
  const Variable& variable = read_variable();
  if (variable.kind != Variable::address) name.fail("{} is not an address register", name.quoted());
  if (!tokens_.accept_member("x")) tokens_.fail_to_find("'.x'");
  return variable.glsl;
}

std::string Translator::read_operand(bool is_scalar, Temporaries& read) {
  const char* sign = tokens_.take_sign() ? "-" : "";
  const std::string source = read_source(read);
  if (!tokens_.accept(".")) {
    if (is_scalar) tokens_.fail_to_find("the one component that a scalar operand needs");
    return sign + source;
  }
  const Token letters = tokens_.peek();
  const std::string swizzle = read_components("a swizzle");
  if (swizzle.size() != 1 && (is_scalar || swizzle.size() != 4))
    letters.fail("the swizzle {} must have {}", letters.quoted(),
                 is_scalar ? "one component" : "one or four components");
  return fmt::format("{}vec4({}.{})", sign, source, swizzle);
}

std::string Translator::read_source(Temporaries& read) {
  if (bindings_.at_attribute()) return read_attribute();
  if (bindings_.at_parameter()) return read_parameters(false)[0].glsl;
  const Token name = tokens_.peek();
  Variable& variable = read_variable();
  if (variable.kind == Variable::array) return read_element(variable);
  if (variable.kind == Variable::output || variable.kind == Variable::address)
    name.fail("{} cannot be read", name.quoted());
  read |= variable.as_set;
  return variable.glsl;
}

// The specification stops offsets at 63 and -64. Drivers take more, and programs rely on it.
std::string Translator::read_element(Variable& array) {
  tokens_.expect("[");
  const Token start = tokens_.peek();
  std::string element;
  if (start.kind == Token::word && stage_ == Stage::vertex) {
    const std::string address = read_address_register();
    const int sign = tokens_.accept("+") ? 1 : tokens_.accept("-") ? -1 : 0;
    const int offset = sign == 0 ? 0 : sign * tokens_.take_integer(max_counts.parameters + 1, "offset");
    const auto& [variable, first] = indexed(array, start);
    element = fmt::format("{}[{} + {}]", variable, address, first + offset);
  } else {
    element = array.elements[tokens_.take_integer(static_cast<int>(array.elements.size()), "index")].glsl;
  }
  tokens_.expect("]");
  return element;
}

// §2.14.3.2 and §2.14.3.7: such an element needs a register of its own.
const IndexedArray& Translator::indexed(Variable& array, const Token& at) {
  if (array.indexed) return *array.indexed;
  for (const Parameter& element : array.elements) {
    if (indexed_parameters_.insert(element.glsl).second) continue;
    if (element.kind != Parameter::constant)
      at.fail("a parameter is bound twice in arrays that are addressed relative to a register");
    count(&Counts::parameters, "parameters", at);
  }
  return array.indexed.emplace(shader_.add_array(array.elements));
}

std::string Translator::read_components(std::string_view what) {
  std::string components = as_axes(tokens_.peek().text, stage_);
  if (components.empty()) tokens_.fail_to_find(what);
  tokens_.take();
  return components;
}

std::string Translator::read_extended_swizzle() {
  std::array<std::string, 4> components;
  std::string letters;
  for (std::string& component : components) {
    tokens_.expect(",");
    component = tokens_.take_sign() ? "-" : "";
    const Token selector = tokens_.take();
    if (selector.text == "0" || selector.text == "1") {
      component += fmt::format("{}.0", selector.text);
      continue;
    }
    letters += selector.text;
    if (selector.text.size() != 1 || as_axes(letters, stage_).empty())
      selector.fail("{} is not 0, 1, or a component that is named like the others", selector.quoted());
    component += fmt::format("a.{}", selector.text);
  }
  return fmt::format("vec4({}, {}, {}, {})", components[0], components[1], components[2], components[3]);
}

std::string Translator::read_texture_lookup(const Opcode& opcode) {
  tokens_.expect(",");
  tokens_.expect("texture");
  const int unit = tokens_.peek().text == "[" ? tokens_.take_index(resources_.samplers) : 0;
  tokens_.expect(",");
  const TextureTarget* target = find_texture_target(tokens_.peek().text);
  if (!target) tokens_.fail_to_find("a texture target");
  const Token name = tokens_.take();
  if (target->is_shadow() && !shader_.options.has_shadows)
    name.fail("{} needs the option ARB_fragment_program_shadow", name.quoted());
  if (!shader_.use_sampler(unit, *target))
    name.fail("texture[{}] has been sampled with another target", unit);
  const bool is_biased = opcode.form == Opcode::biased_sample && target->has_mipmaps;
  return fmt::format("{}({}, {}.{}{})", target->function, ShaderText::sampler_name(unit), opcode.result,
                     target->coordinates, is_biased ? ", a.w" : "");
}

// ARB_fragment_program §3.11.6.
void Translator::count_instruction(const Token& at, bool is_of_textures, Temporaries read,
                                   Temporaries written) {
  count(&Counts::instructions, "instructions", at);
  if (stage_ == Stage::vertex) return;
  if (is_of_textures) {
    count(&Counts::texture_instructions, "texture instructions", at);
    if ((read & written_).any() || (written & used_by_arithmetic_).any()) {
      count(&Counts::texture_indirections, "texture indirections", at);
      written_ = used_by_arithmetic_ = {};
    }
  } else {
    count(&Counts::alu_instructions, "ALU instructions", at);
    used_by_arithmetic_ |= read | written;
  }
  written_ |= written;
}

}  // namespace telegl::glsl::assembly
