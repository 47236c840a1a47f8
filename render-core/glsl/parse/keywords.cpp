#include "render-core/glsl/parse/keywords.h"

#include <unordered_map>

#include "render-core/glsl/tree/type.h"
#include "render-core/quota/lasting.h"

namespace telegl::glsl {
namespace {

constexpr int never = Since::never;
constexpr Since nowhere{never, never};

// Until it is reserved, a word is an identifier.
struct WordStatus {
  Since keyword;
  Since reserved = nowhere;
  std::optional<TokenKind>
      in_es_3;  // Where that has withdrawn it: an identifier, or a stray if it is reserved.
};

// The names of samplers are keywords where their types say.
constexpr std::pair<WordStatus, std::string_view> word_groups[] = {
    {{Since{}},
     "const uniform in out inout break continue do for while if else discard return struct true false void "
     "bool int float vec2 vec3 vec4 ivec2 ivec3 ivec4 bvec2 bvec3 bvec4 mat2 mat3 mat4"},
    {{Since{}, nowhere, TokenKind::stray}, "attribute varying"},
    {{{120, 100}}, "invariant"},
    {{{120, 300}}, "centroid mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 mat4x3 mat4x4"},
    {{{130, 100}, {120, 100}}, "lowp mediump highp precision"},
    {{version_3}, "uint uvec2 uvec3 uvec4 smooth case"},
    {{version_3, {}}, "switch default"},
    {{version_3, es_only}, "flat"},
    {{{130, never}, version_3}, "noperspective"},
    {{uniform_blocks}, "layout"},
    {{uniform_blocks, {}, TokenKind::identifier}, "packed"},
    {{uniform_blocks, version_3, TokenKind::identifier}, "row_major"},
    {{nowhere, {130, 100}}, "superp"},
    {{nowhere, {}},
     "asm class union enum typedef template this goto inline noinline volatile public static extern external "
     "interface long short double half fixed unsigned input output hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 "
     "fvec3 fvec4 sizeof cast namespace using sampler1D sampler3D sampler1DShadow sampler2DShadow "
     "sampler2DRect sampler2DRectShadow sampler3DRect"},
    {{nowhere, version_3},
     "common partition active filter samplerBuffer image1D image2D image3D imageCube iimage1D iimage2D "
     "iimage3D iimageCube uimage1D uimage2D uimage3D uimageCube image1DArray image2DArray iimage1DArray "
     "iimage2DArray uimage1DArray uimage2DArray imageBuffer iimageBuffer uimageBuffer"},
    {{nowhere, {130, never}}, "image1DShadow image2DShadow image1DArrayShadow image2DArrayShadow"},
    {{nowhere, {never, 300}},
     "coherent restrict readonly writeonly resource atomic_uint patch sample subroutine sampler1DArray "
     "sampler1DArrayShadow isampler1D isampler1DArray usampler1D usampler1DArray isampler2DRect "
     "usampler2DRect isamplerBuffer usamplerBuffer sampler2DMS isampler2DMS usampler2DMS sampler2DMSArray "
     "isampler2DMSArray usampler2DMSArray"},
};

std::unordered_map<std::string_view, WordStatus> index_words() {
  std::unordered_map<std::string_view, WordStatus> words;
  for (const auto& [status, group] : word_groups) {
    for (size_t start = 0, end = 0; start < group.size(); start = end + 1) {
      end = std::min(group.find(' ', start), group.size());
      words.emplace(group.substr(start, end - start), status);
    }
  }
  for (const Type* sampler : Type::samplers()) words[sampler->name].keyword = sampler->since;
  return words;
}

TokenKind kind_of_word(std::string_view word, const WordStatus& status, const Dialect& dialect) {
  if (status.in_es_3 && dialect.is_es_3()) return *status.in_es_3;
  if (dialect.has(status.keyword)) return TokenKind::keyword;
  if (word == "layout" && (dialect.has(explicit_locations) || dialect.has(window_conventions)))
    return TokenKind::keyword;
  return dialect.has(status.reserved) ? TokenKind::stray : TokenKind::identifier;
}

}  // namespace

void find_keywords(Tokens& tokens, const Dialect& dialect) {
  static const auto& words = lasting(index_words);
  for (Token& token : tokens) {
    if (token.kind == TokenKind::stray) fail(token.at, "'{}' may appear only in a comment", token.text);
    if (token.kind == TokenKind::identifier && token.text.size() > limits::name_length && dialect.is_es_3())
      fail(token.at, "in {}, a name may have {} characters", dialect.name(), limits::name_length);
    const auto word = token.kind == TokenKind::identifier ? words.find(token.text) : words.end();
    if (word == words.end()) continue;
    token.kind = kind_of_word(token.text, word->second, dialect);
    if (token.kind == TokenKind::stray)
      fail(token.at, "'{}' is a reserved word in {}", token.text, dialect.name());
  }
}

}  // namespace telegl::glsl
