#include "render-core/glsl/text/macros.h"

#include <algorithm>
#include <utility>

namespace telegl::glsl {
namespace {

// Takes "(a, b)" from the front of `line`.
std::vector<std::string_view> parse_parameters(const Token& name, std::span<const Token>& line) {
  std::vector<std::string_view> parameters;
  const auto take = [&]() -> const Token& {
    if (line.empty()) fail(name.at, "the parameters of '{}' lack their ')'", name.text);
    return std::exchange(line, line.subspan(1)).front();
  };
  take();
  if (!line.empty() && line.front().is(")")) return take(), parameters;
  for (;;) {
    const Token& parameter = take();
    if (parameter.kind != TokenKind::identifier)
      fail(parameter.at, "expected a parameter's name, not {}", quoted(parameter));
    if (std::ranges::count(parameters, parameter.text) > 0)
      fail(parameter.at, "two parameters are named '{}'", parameter.text);
    if (parameters.size() == limits::members)
      fail(parameter.at, "a macro may have {} parameters", limits::members);
    parameters.push_back(parameter.text);
    const Token& after = take();
    if (after.is(")")) return parameters;
    if (!after.is(",")) fail(after.at, "expected ',' or ')', not {}", quoted(after));
  }
}

// A long name costs more each time that it is looked up.
size_t weight_of(std::span<const Token> tokens) {
  size_t weight = tokens.empty();
  for (const Token& token : tokens) weight += 1 + token.text.size() / 32;
  return weight;
}

bool are_the_same(const Macro& a, const Macro& b) {
  return a.parameters == b.parameters &&
         std::ranges::equal(a.body, b.body, [&](const auto& x, const auto& y) {
           return x.token.text == y.token.text &&
                  (&x == a.body.data() || x.token.follows_space == y.token.follows_space);
         });
}

}  // namespace

Macro Macro::parse(const Token& name, std::span<const Token> line) {
  Macro macro;
  std::unordered_map<std::string_view, size_t> places;
  if (!line.empty() && line.front().is("(") && !line.front().follows_space) {
    macro.parameters = parse_parameters(name, line);
    for (const std::string_view parameter : *macro.parameters) places.emplace(parameter, places.size());
  }
  if (!line.empty() && (line.front().is("##") || line.back().is("##")))
    fail(name.at, "'##' needs a token on each side");
  for (const Token& token : line) {
    if (token.is("#")) fail(token.at, "GLSL has no strings, and so no '#' operator");
    const auto place = places.find(token.text);
    macro.body.push_back({token, place == places.end() ? std::nullopt : std::optional(place->second)});
  }
  return macro;
}

// The input, with the expansions that have been put in front of it. A macro is active until its own is used
// up.
class Macros::Reader {
 public:
  explicit Reader(std::span<const Token> input) : input_(input) {}

  const Token* peek() {
    while (!expansions_.empty() && expansions_.back().next == expansions_.back().tokens.size()) {
      expansions_.back().macro->is_active = false;
      expansions_.pop_back();
    }
    if (!expansions_.empty()) return &expansions_.back().tokens[expansions_.back().next];
    return input_.empty() ? nullptr : &input_.front();
  }
  bool sees(std::string_view spelling) { return peek() && peek()->is(spelling); }

  // A token of the kind `end` once there are no more.
  Token take() {
    const Token* next = peek();
    if (!next) return {};
    if (expansions_.empty())
      input_ = input_.subspan(1);
    else
      ++expansions_.back().next;
    return *next;
  }

  void put_in_front(Macro& macro, Tokens tokens) {
    expansions_.push_back({&macro, std::move(tokens)});
    macro.is_active = true;
  }

 private:
  struct Expansion {
    Macro* macro;
    Tokens tokens;
    size_t next = 0;
  };
  std::span<const Token> input_;
  std::vector<Expansion> expansions_;
};

Macros::Macros(Spellings& spellings) : spellings_(spellings) {
  predefine("__LINE__", 0), predefine("__FILE__", 0);  // expand() gives them their values.
}

void Macros::predefine(std::string_view name, int value) {
  macros_[name] = {.body = {{number(value, {})}}, .is_predefined = true};
}

void Macros::define(const Token& name, Macro macro) {
  const auto known = macros_.find(name.text);
  if (known == macros_.end()) return void(macros_.emplace(name.text, std::move(macro)));
  if (known->second.is_predefined) fail(name.at, "'{}' is predefined", name.text);
  if (!are_the_same(known->second, macro))
    fail(name.at, "'{}' is already defined as something else", name.text);
}

void Macros::undefine(const Token& name) {
  const auto known = macros_.find(name.text);
  if (known == macros_.end()) return;
  if (known->second.is_predefined && !name.text.starts_with("GL_"))
    fail(name.at, "'{}' is predefined", name.text);
  macros_.erase(known);
}

void Macros::expand(std::span<const Token> input, Tokens& output, bool is_condition) {
  if (input.empty()) return;
  const Nested nested(depth_, input.front().at);
  for (Reader reader(input); reader.peek();) {
    Token token = reader.take();
    if (output.size() >= limits::tokens) fail(token.at, "the shader has more than {} tokens", limits::tokens);
    const auto found =
        token.kind == TokenKind::identifier && !token.is_expanded ? macros_.find(token.text) : macros_.end();
    if (found == macros_.end()) {
      output.push_back(is_condition && token.is("defined") ? evaluate_defined(token, reader) : token);
    } else if (token.is("__LINE__") || token.is("__FILE__")) {
      output.push_back(number(token.is("__LINE__") ? token.at.line : token.at.source, token.at));
    } else if (Macro& macro = found->second; macro.is_active) {
      token.is_expanded = true;
      output.push_back(token);
    } else if (macro.parameters && !reader.sees("(")) {
      output.push_back(token);
    } else {
      const auto arguments = macro.parameters ? read_arguments(token, macro, reader) : std::vector<Tokens>();
      reader.put_in_front(macro, substitute(token, macro, arguments, is_condition));
    }
  }
}

Token Macros::number(int value, Location at) {
  return {spellings_.keep(std::to_string(static_cast<uint32_t>(value))), at, TokenKind::number};
}

Token Macros::evaluate_defined(const Token& defined, Reader& reader) {
  const bool has_brackets = reader.sees("(");
  if (has_brackets) reader.take();
  const Token name = reader.take();
  if (name.kind != TokenKind::identifier) fail(defined.at, "'defined' needs a macro's name");
  if (has_brackets && !reader.take().is(")")) fail(defined.at, "'defined(' lacks its ')'");
  return {has(name.text) ? "1" : "0", defined.at, TokenKind::number};
}

// If they span lines, `name` moves to their end, which is where __LINE__ in the macro's body counts from.
std::vector<Tokens> Macros::read_arguments(Token& name, const Macro& macro, Reader& reader) {
  reader.take();
  std::vector<Tokens> arguments(1);
  for (size_t open = 1;;) {
    Token token = reader.take();
    charge(weight_of({&token, 1}), name.at);
    if (token.kind == TokenKind::end)
      fail(name.at, "the arguments of the macro '{}' lack their ')'", name.text);
    if (token.is("(")) ++open;
    if (token.is(")") && --open == 0) {
      if (token.at.line != name.at.line) name.at = token.at;
      break;
    }
    if (const auto named = macros_.find(token.text); named != macros_.end())
      token.is_expanded |= named->second.is_active;
    if (token.is(",") && open == 1)
      arguments.emplace_back();
    else
      arguments.back().push_back(token);
  }
  if (macro.parameters->empty() && arguments.size() == 1 && arguments[0].empty()) arguments.clear();
  if (arguments.size() != macro.parameters->size())
    fail(name.at, "the macro '{}' takes {} arguments, not {}", name.text, macro.parameters->size(),
         arguments.size());
  return arguments;
}

// An argument is expanded first, unless it is pasted. The body's own tokens take the place of the macro's
// name.
Tokens Macros::substitute(const Token& name, const Macro& macro, const std::vector<Tokens>& arguments,
                          bool is_condition) {
  std::vector<std::optional<Tokens>> expanded(arguments.size());
  Tokens result;
  bool has_left_operand = false;
  for (size_t i = 0; i < macro.body.size(); ++i) {
    const auto& [written, parameter] = macro.body[i];
    if (written.is("##")) continue;
    const bool follows_paste = i > 0 && macro.body[i - 1].token.is("##");
    const bool precedes_paste = i + 1 < macro.body.size() && macro.body[i + 1].token.is("##");
    Token placed = written;
    placed.at = name.at;
    std::span<const Token> tokens(&placed, 1);
    if (parameter && (follows_paste || precedes_paste)) {
      tokens = arguments[*parameter];
    } else if (parameter) {
      if (!expanded[*parameter]) expand(arguments[*parameter], expanded[*parameter].emplace(), is_condition);
      tokens = *expanded[*parameter];
    }
    charge(weight_of(tokens), name.at);
    const bool pastes = follows_paste && has_left_operand && !tokens.empty();
    if (pastes) paste(result.back(), tokens.front());
    result.insert(result.end(), tokens.begin() + pastes, tokens.end());
    has_left_operand = !tokens.empty() || (follows_paste && has_left_operand);
  }
  return result;
}

void Macros::paste(Token& left, const Token& right) {
  const std::string joined = fmt::format("{}{}", left.text, right.text);
  charge(joined.size(), left.at);
  const Token token = joined == "/*" ? Token{} : Lexer(joined, spellings_).next();
  if (token.text != joined)
    fail(left.at, "pasting '{}' to '{}' does not give a token", right.text, left.text);
  left = {token.text, left.at, token.kind};
}

void Macros::charge(size_t work, Location at) {
  work_ += work;
  if (work_ > limits::expansion_work)
    fail(at, "expanding macros takes more than {} steps", limits::expansion_work);
}

}  // namespace telegl::glsl
