// Cuts source into preprocessing tokens, without its comments (GLSL 1.20 §3.1 to §3.4).
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "render-core/glsl/base/diagnostics.h"

namespace telegl::glsl {

// Only the parser tells keywords from identifiers. A stray byte is an error only if it gets that far.
enum class TokenKind : uint8_t { end, newline, identifier, keyword, number, punctuation, stray };

struct Token {
  bool is(std::string_view spelling) const { return text == spelling; }

  std::string_view text;
  Location at;
  TokenKind kind = TokenKind::end;
  bool follows_space = false;
  bool is_expanded = false;  // It named a macro within that macro's own expansion, and so stays as it is.
};
using Tokens = std::vector<Token>;

// For a message.
std::string quoted(const Token& token);

// Holds the text that tokens point into.
class Spellings {
 public:
  std::string_view keep(std::string text) { return texts_.emplace_back(std::move(text)); }

 private:
  std::deque<std::string> texts_;
};

class Lexer {
 public:
  // A line may end in any of CR, LF, CRLF and LFCR, and a backslash joins it to the next.
  Lexer(std::string_view source, Spellings& spellings);

  Token next();
  // The tokens from the next line on count from here.
  void renumber(int line, int source);

 private:
  Location here();
  void start_line(size_t offset);
  bool skip_space();
  size_t number_length() const;

  std::string_view text_;
  std::vector<size_t> joins_;  // Where in `text_` a line began that was joined to the one before.
  size_t next_join_ = 0;
  size_t offset_ = 0;
  size_t line_offset_ = 0;
  uint32_t line_ = 1;  // Unsigned, since #line may set it just short of overflowing.
  int source_ = 0;
};

}  // namespace telegl::glsl
