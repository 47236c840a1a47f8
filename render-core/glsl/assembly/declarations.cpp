// A program's header, its options and its variables (ARB_vertex_program §2.14.2, §2.14.3).
#include <algorithm>

#include "render-core/glsl/assembly/translator.h"

namespace telegl::glsl::assembly {
namespace {

size_t end_of_header(std::string_view source, Stage stage) {
  const std::string_view header = stage == Stage::vertex ? "!!ARBvp1.0" : "!!ARBfp1.0";
  if (!source.starts_with(header))
    throw Fault{0, fmt::format("a {} program must start with {}", name_of(stage), header)};
  return header.size();
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

}  // namespace

Translator::Translator(std::string_view source, Stage stage, const Resources& resources)
    : stage_(stage), resources_(resources), tokens_(source, end_of_header(source, stage)) {
  counts_.texture_indirections = stage == Stage::fragment;
}

// What follows END is ignored.
void Translator::read_program() {
  while (tokens_.accept("OPTION")) {
    read_option();
    tokens_.expect(";");
  }
  while (tokens_.peek().text != "END") {
    if (!read_declaration()) read_instruction();
    tokens_.expect(";");
  }
}

void Translator::read_option() {
  const Token name = tokens_.take();
  const auto is_for = [&](Stage stage, std::initializer_list<std::string_view> names) {
    return stage_ == stage && is_among(name.text, names);
  };
  const auto choose = [&](std::string_view& chosen) {
    if (!chosen.empty() && chosen != name.text)
      name.fail("the option {} contradicts '{}'", name.quoted(), chosen);
    chosen = name.text;
  };
  if (is_for(Stage::vertex, {"ARB_position_invariant"})) {
    shader_.options.is_position_invariant = true;
  } else if (is_for(Stage::fragment, {"ARB_fog_linear", "ARB_fog_exp", "ARB_fog_exp2"})) {
    choose(shader_.options.fog);
  } else if (is_for(Stage::fragment, {"ARB_precision_hint_fastest", "ARB_precision_hint_nicest"})) {
    choose(shader_.options.precision);
  } else if (is_for(Stage::fragment, {"ARB_fragment_program_shadow"})) {
    shader_.options.has_shadows = true;
  } else if (is_for(Stage::fragment, {"ARB_draw_buffers"})) {
    bindings_.allow_draw_buffers();
  } else if (is_for(Stage::fragment, {"ARB_fragment_coord_origin_upper_left"})) {
    shader_.options.window.origin_upper_left = true;
  } else if (is_for(Stage::fragment, {"ARB_fragment_coord_pixel_center_integer"})) {
    shader_.options.window.pixel_center_integer = true;
  } else {
    name.fail("{} is no option of a {} program", name.quoted(), name_of(stage_));
  }
}

bool Translator::read_declaration() {
  const auto name_and_equals_sign = [&] {
    const Token name = read_new_name();
    tokens_.expect("=");
    return name;
  };
  if (tokens_.accept("TEMP")) {
    declare_registers(Variable::temporary);
  } else if (stage_ == Stage::vertex && tokens_.accept("ADDRESS")) {
    declare_registers(Variable::address);
  } else if (tokens_.accept("PARAM")) {
    declare_parameter();
  } else if (tokens_.accept("ATTRIB")) {
    const Token name = name_and_equals_sign();
    declare(name, {Variable::read_only, read_attribute()});
  } else if (tokens_.accept("OUTPUT")) {
    const Token name = name_and_equals_sign();
    declare(name, {.kind = Variable::output, .result = read_result()});
  } else if (tokens_.accept("ALIAS")) {
    const Token name = name_and_equals_sign();
    names_.emplace(name.text, &read_variable());
  } else {
    return false;
  }
  return true;
}

bool Translator::is_reserved(std::string_view word) const {
  return find_mnemonic(word, stage_).opcode || word == name_of(stage_) ||
         word == (stage_ == Stage::vertex ? "ADDRESS" : "texture") ||
         is_among(word, {"ALIAS", "ATTRIB", "END", "OPTION", "OUTPUT", "PARAM", "TEMP", "program", "result",
                         "state"});
}

Token Translator::read_new_name() {
  const Token name = tokens_.peek();
  if (name.kind != Token::word || (name.text[0] >= '0' && name.text[0] <= '9'))
    tokens_.fail_to_find("a name");
  if (is_reserved(name.text)) name.fail("{} is a reserved word", name.quoted());
  if (names_.contains(name.text)) name.fail("{} is declared already", name.quoted());
  return tokens_.take();
}

void Translator::declare(const Token& name, Variable variable) {
  names_[name.text] = &variables_.emplace_back(std::move(variable));
}

Translator::Variable& Translator::read_variable() {
  const Token name = tokens_.peek();
  if (name.kind != Token::word || is_reserved(name.text)) tokens_.fail_to_find("a variable");
  const auto found = names_.find(tokens_.take().text);
  if (found == names_.end()) name.fail("{} is not declared", name.quoted());
  return *found->second;
}

void Translator::declare_registers(Variable::Kind kind) {
  do {
    const Token name = read_new_name();
    if (kind == Variable::address) {
      count(&Counts::address_registers, "address registers", name);
      declare(name, {kind, shader_.add_register("int")});
    } else {
      count(&Counts::temporaries, "temporaries", name);
      declare(name, {kind, shader_.add_register("vec4"), Temporaries().set(counts_.temporaries - 1)});
    }
  } while (tokens_.accept(","));
}

void Translator::declare_parameter() {
  const Token name = read_new_name();
  if (!tokens_.accept("[")) {
    tokens_.expect("=");
    return declare(name, {Variable::read_only, read_parameters(false)[0].glsl});
  }
  std::optional<size_t> size;
  if (tokens_.peek().text != "]") size = tokens_.take_integer(max_counts.parameters + 1, "size");
  for (const char* text : {"]", "=", "{"}) tokens_.expect(text);
  Variable array{Variable::array};
  do {
    const std::vector<Parameter> more = read_parameters(true);
    array.elements.insert(array.elements.end(), more.begin(), more.end());
    array_elements_ += more.size();
    if (array_elements_ > max_array_elements)
      name.fail("with {}, the program's arrays have more than {} elements", name.quoted(),
                max_array_elements);
  } while (tokens_.accept(","));
  tokens_.expect("}");
  if (size && *size != array.elements.size())
    name.fail("{} has a size of {}, but {} elements", name.quoted(), *size, array.elements.size());
  declare(name, std::move(array));
}

std::string Translator::read_attribute() {
  const Token start = tokens_.peek();
  const auto [glsl, alias, is_generic] = bindings_.read_attribute();
  const auto [bound, is_new] = attributes_.emplace(alias, is_generic);
  if (bound->second != is_generic)
    start.fail("vertex.attrib[{}] and the conventional attribute that it may stand for are both bound",
               alias);
  if (is_new) count(&Counts::attributes, "attributes", start);
  return glsl;
}

// §2.14.3.7: a parameter counts once, however often it is bound.
std::vector<Parameter> Translator::read_parameters(bool for_array) {
  const Token start = tokens_.peek();
  std::vector<Parameter> parameters = bindings_.read_parameters(for_array);
  for (const Parameter& parameter : parameters) {
    shader_.use(parameter);
    if (parameters_.insert(parameter.glsl).second) count(&Counts::parameters, "parameters", start);
  }
  return parameters;
}

ResultBinding Translator::read_result() {
  const Token start = tokens_.peek();
  ResultBinding result = bindings_.read_result();
  if (shader_.options.is_position_invariant && result.variable == "gl_Position")
    start.fail("a position-invariant program has no result.position");
  return result;
}

void Translator::count(int Counts::*counter, std::string_view what, const Token& at) {
  if (++(counts_.*counter) > max_counts.*counter)
    at.fail("the program has more than {} {}", max_counts.*counter, what);
}

}  // namespace telegl::glsl::assembly
