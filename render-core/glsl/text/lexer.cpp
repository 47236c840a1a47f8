#include "render-core/glsl/text/lexer.h"

#include <algorithm>

namespace telegl::glsl {
namespace {

// Not <cctype>'s, which follow the program's locale.
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_word_part(char c) { return is_digit(c) || c == '_' || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z'); }

size_t newline_length(std::string_view text) {
  if (text.starts_with("\r\n") || text.starts_with("\n\r")) return 2;
  return text.starts_with('\r') || text.starts_with('\n') ? 1 : 0;
}

size_t punctuation_length(std::string_view text) {
  const auto among = [&](size_t index, std::string_view set) {
    return index < text.size() && set.find(text[index]) != std::string_view::npos;
  };
  if (text.starts_with("<<=") || text.starts_with(">>=")) return 3;
  if (among(0, "+-<>&|^#") && among(1, text.substr(0, 1))) return 2;
  if (among(0, "+-*/%<>=!&|^") && among(1, "=")) return 2;
  return among(0, "+-*/%<>=!&|^~()[]{}.,:;?#") ? 1 : 0;
}

}  // namespace

std::string quoted(const Token& token) {
  if (token.kind == TokenKind::end) return "the end of the source";
  return token.kind == TokenKind::newline ? "the end of the line" : fmt::format("'{}'", token.text);
}

Lexer::Lexer(std::string_view source, Spellings& spellings) {
  std::string text;
  text.reserve(source.size());
  while (!source.empty()) {
    const bool joins = source.front() == '\\' && newline_length(source.substr(1)) > 0;
    const size_t newline = newline_length(source.substr(joins));
    if (joins)
      joins_.push_back(text.size());
    else
      text += newline > 0 ? '\n' : source.front();
    source.remove_prefix(joins + std::max<size_t>(newline, 1));
  }
  text_ = spellings.keep(std::move(text));
}

Token Lexer::next() {
  const bool follows_space = skip_space();
  Token token{.at = here(), .follows_space = follows_space};
  const std::string_view rest = text_.substr(offset_);
  if (rest.empty()) return token;

  size_t length = 1;
  if (rest[0] == '\n') {
    token.kind = TokenKind::newline;
    start_line(offset_ + 1);
  } else if (is_digit(rest[0]) || (rest[0] == '.' && rest.size() > 1 && is_digit(rest[1]))) {
    token.kind = TokenKind::number;
    length = number_length();
  } else if (is_word_part(rest[0])) {
    token.kind = TokenKind::identifier;
    length = std::ranges::find_if_not(rest, is_word_part) - rest.begin();
  } else {
    const size_t punctuation = punctuation_length(rest);
    token.kind = punctuation > 0 ? TokenKind::punctuation : TokenKind::stray;
    length = std::max(length, punctuation);
  }
  token.text = rest.substr(0, length);
  offset_ += length;
  return token;
}

void Lexer::renumber(int line, int source) { line_ = line, source_ = source; }

Location Lexer::here() {
  for (; next_join_ < joins_.size() && joins_[next_join_] <= offset_; ++next_join_)
    start_line(joins_[next_join_]);
  return {source_, static_cast<int>(line_), static_cast<int>(offset_ - line_offset_) + 1};
}

void Lexer::start_line(size_t offset) {
  ++line_;
  line_offset_ = std::max(line_offset_, offset);
}

// A byte-order mark is skipped anywhere, since programs put their own lines in front of a file.
bool Lexer::skip_space() {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  for (const size_t start = offset_;;) {
    const std::string_view rest = text_.substr(offset_);
    if (!rest.empty() && (rest[0] == ' ' || rest[0] == '\t' || rest[0] == '\v' || rest[0] == '\f')) {
      ++offset_;
    } else if (rest.starts_with(byte_order_mark)) {
      offset_ += byte_order_mark.size();
    } else if (rest.starts_with("//")) {
      offset_ += std::min(rest.find('\n'), rest.size());
    } else if (rest.starts_with("/*")) {
      const size_t length = rest.find("*/", 2);
      if (length == std::string_view::npos) fail(here(), "this comment has no end");
      for (size_t i = 0; i < length; ++i)
        if (rest[i] == '\n') start_line(offset_ + i + 1);
      offset_ += length + 2;
    } else {
      return offset_ > start;
    }
  }
}

// It takes in any letters that follow, so that "1.0x" is one bad number. "0xE+1" is a sum.
size_t Lexer::number_length() const {
  const std::string_view rest = text_.substr(offset_);
  const bool is_hexadecimal = rest.starts_with("0x") || rest.starts_with("0X");
  size_t length = 1;
  for (; length < rest.size(); ++length) {
    const char c = rest[length];
    const bool is_exponent_sign =
        (c == '+' || c == '-') && (rest[length - 1] | 0x20) == 'e' && !is_hexadecimal;
    if (!is_word_part(c) && c != '.' && !is_exponent_sign) break;
  }
  return length;
}

}  // namespace telegl::glsl
