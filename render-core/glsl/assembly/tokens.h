// The tokens of an assembly program, and a cursor over them (ARB_vertex_program §2.14.2).
#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

namespace telegl::glsl::assembly {

// Why a program does not load. The first one ends the reading.
struct Fault {
  size_t position;
  std::string reason;
};

struct Token {
  enum Kind : uint8_t { word, integer, real, punctuation, end_of_text };

  // As a reason shows it: short, and in plain characters.
  std::string quoted() const;

  template <class... Arguments>
  [[noreturn]] void fail(fmt::format_string<const Arguments&...> format,
                         const Arguments&... arguments) const {
    throw Fault{position, fmt::format(format, arguments...)};
  }

  Kind kind;
  std::string_view text;
  size_t position;
};

// A copy is a place to come back to.
class Tokens {
 public:
  Tokens(std::string_view source, size_t start) : source_(source), next_(scan(start)) {}

  const Token& peek() const { return next_; }
  bool at_number() const { return next_.kind == Token::integer || next_.kind == Token::real; }
  Token take();
  bool accept(std::string_view text);
  void expect(std::string_view text);
  // Takes a dot and this word, or neither.
  bool accept_member(std::string_view name);

  // `what` names it in the reason, if it is not less than `limit`.
  int take_integer(int limit, std::string_view what);
  int take_index(int limit);  // In brackets.
  bool take_sign();           // Whether it is a minus. There need be none.
  float take_number();

  [[noreturn]] void fail_to_find(std::string_view expected) const;

 private:
  Token scan(size_t position) const;

  std::string_view source_;
  Token next_;
};

}  // namespace telegl::glsl::assembly
