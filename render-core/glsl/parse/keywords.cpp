#include "render-core/glsl/parse/keywords.h"

#include <unordered_map>

namespace telegl::glsl {
namespace {

// Until it is reserved, a word is an identifier.
struct WordStatus {
  Since keyword;
  Since reserved;
};

constexpr int never = Since::never;

constexpr std::pair<WordStatus, std::string_view> word_groups[] = {
    {{{}, {}},
     "attribute const uniform varying in out inout break continue do for while if else discard return struct "
     "true false "
     "void bool int float vec2 vec3 vec4 ivec2 ivec3 ivec4 bvec2 bvec3 bvec4 mat2 mat3 mat4 sampler2D "
     "samplerCube"},
    {{desktop_only, {}},
     "sampler1D sampler3D sampler1DShadow sampler2DShadow sampler2DRect sampler2DRectShadow"},
    {{{120, 100}, {120, 100}}, "invariant"},
    {{{120, 300}, {120, 300}}, "centroid mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 mat4x3 mat4x4"},
    {{{130, 100}, {120, 100}}, "lowp mediump highp precision"},
    {{{never, never}, {130, 100}}, "flat superp"},
    {{{never, never}, {}},
     "asm class union enum typedef template this packed goto switch default inline noinline volatile public "
     "static extern "
     "external interface long short double half fixed unsigned input output hvec2 hvec3 hvec4 dvec2 dvec3 "
     "dvec4 fvec2 fvec3 "
     "fvec4 sampler3DRect sizeof cast namespace using"},
};

std::unordered_map<std::string_view, WordStatus> index_words() {
  std::unordered_map<std::string_view, WordStatus> words;
  for (const auto& [status, group] : word_groups) {
    for (size_t start = 0, end = 0; start < group.size(); start = end + 1) {
      end = std::min(group.find(' ', start), group.size());
      words.emplace(group.substr(start, end - start), status);
    }
  }
  return words;
}

}  // namespace

void find_keywords(Tokens& tokens, const Dialect& dialect) {
  static const auto& words =
      *new auto(index_words());  // Never destroyed: other threads may be compiling at exit.
  for (Token& token : tokens) {
    if (token.kind == TokenKind::stray) fail(token.at, "'{}' may appear only in a comment", token.text);
    const auto word = token.kind == TokenKind::identifier ? words.find(token.text) : words.end();
    if (word == words.end()) continue;
    const bool is_disabled =
        token.text.starts_with("sampler2DRect") && !dialect.has(Extension::texture_rectangle);
    if (dialect.has(word->second.keyword) && !is_disabled)
      token.kind = TokenKind::keyword;
    else if (dialect.has(word->second.reserved))
      fail(token.at, "'{}' is a reserved word in {}", token.text, dialect.name());
  }
}

}  // namespace telegl::glsl
