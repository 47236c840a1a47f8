#include "render-core/glsl/parse/built_ins.h"

#include "render-core/glsl/library/library.h"
#include "render-core/glsl/parse/keywords.h"
#include "render-core/glsl/parse/parser.h"

namespace telegl::glsl {

const Symbol* BuiltIns::find(std::string_view name) {
  if (const auto known = symbols_.find(std::string(name)); known != symbols_.end()) return &known->second;
  const std::string text = library_text(name, build_.dialect, build_.resources);
  if (text.empty()) return nullptr;

  Tokens tokens;
  for (Lexer lexer(text, spellings_); tokens.empty() || tokens.back().kind != TokenKind::end;)
    if (const Token token = lexer.next(); token.kind != TokenKind::newline) tokens.push_back(token);
  Dialect with_every_sampler = build_.dialect;
  with_every_sampler.extensions.set();
  find_keywords(tokens, with_every_sampler);

  // The symbol is there, and empty, while its own declaration looks for it.
  Symbol& symbol = symbols_[std::string(name)];
  Parser parser(tokens, build_, *this, true);
  parser.parse_all();
  return &(symbol = *parser.declared(name));
}

}  // namespace telegl::glsl
