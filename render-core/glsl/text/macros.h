// Macros and their expansion, which is C++'s but for the # operator (GLSL 1.20 §3.3).
#pragma once

#include <optional>
#include <unordered_map>

#include "render-core/glsl/text/lexer.h"

namespace telegl::glsl {

struct Macro {
  struct Part {
    Token token;
    std::optional<size_t> parameter;
  };

  // `line` is what follows the macro's name in its #define.
  static Macro parse(const Token& name, std::span<const Token> line);

  std::optional<std::vector<std::string_view>> parameters;  // If it is like a function.
  std::vector<Part> body;
  bool is_predefined = false;
  bool is_active = false;  // Its expansion is being read.
};

class Macros {
 public:
  explicit Macros(Spellings& spellings);

  void predefine(std::string_view name, int value);
  void define(const Token& name, Macro macro);
  void undefine(const Token& name);
  bool has(std::string_view name) const { return macros_.contains(name); }

  // Appends to `output`. Only in a condition is `defined` an operator.
  void expand(std::span<const Token> input, Tokens& output, bool is_condition = false);

 private:
  class Reader;

  Token number(int value, Location at);
  Token evaluate_defined(const Token& defined, Reader& reader);
  std::vector<Tokens> read_arguments(Token& name, const Macro& macro, Reader& reader);
  Tokens substitute(const Token& name, const Macro& macro, const std::vector<Tokens>& arguments,
                    bool is_condition);
  void paste(Token& left, const Token& right);
  void charge(size_t work, Location at);

  Spellings& spellings_;
  std::unordered_map<std::string_view, Macro> macros_;
  size_t work_ = 0;
  int depth_ = 0;
};

}  // namespace telegl::glsl
