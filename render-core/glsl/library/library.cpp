#include "render-core/glsl/library/library.h"
#include "render-core/quota/lasting.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_map>

namespace telegl::glsl {
namespace {

using Replacements = std::map<std::string_view, std::string>;

constexpr std::string_view word_letters = "$_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

std::string replace_words(std::string_view text, const Replacements& replacements) {
  std::string result;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, std::max<size_t>(text.find_first_not_of(word_letters), 1));
    const auto replacement = replacements.find(word);
    result += replacement == replacements.end() ? word : replacement->second;
    text.remove_prefix(word.size());
  }
  return result;
}

// The word before the first punctuation, which for a block is its instance name.
std::string_view declared_name(std::string_view declaration) {
  if (declaration.starts_with("in gl_PerVertex")) declaration.remove_prefix(declaration.find('}') + 1);
  declaration = declaration.substr(0, declaration.find_first_of("([{=;"));
  declaration = declaration.substr(0, declaration.find_last_not_of(' ') + 1);
  return declaration.substr(declaration.rfind(' ') + 1);
}

// The ways to fill in each family of generic types.
std::array<std::vector<Replacements>, 2> generic_families() {
  std::vector<Replacements> any_size{
      {{"genType", "float"}, {"genIType", "int"}, {"genUType", "uint"}, {"genBType", "bool"}}},
      one_size;
  for (int n = 2; n <= 4; ++n) {
    const auto sized = [n](std::string_view stem) {
      return Replacements::value_type(stem, fmt::format("{}{}", stem, n));
    };
    any_size.push_back({{"genType", sized("vec").second},
                        {"genIType", sized("ivec").second},
                        {"genUType", sized("uvec").second},
                        {"genBType", sized("bvec").second}});
    one_size.push_back({sized("vec"), sized("ivec"), sized("uvec"), sized("bvec"), sized("mat")});
  }
  return {any_size, one_size};
}

class Library {
 public:
  Library() {
    for (const auto part : {variable_chapters, function_chapters, texture_chapters})
      std::ranges::move(part(), std::back_inserter(chapters_));
    for (const LibraryChapter& chapter : chapters_) index(chapter);
  }

  std::string text_of(std::string_view name, const Dialect& dialect) const {
    const auto found = declarations_.find(name);
    if (found == declarations_.end()) return {};
    std::string text;
    for (const auto& [is_available, declaration] : found->second)
      if ((*is_available)(dialect)) text += instances_of(declaration);
    return text;
  }

 private:
  void index(const LibraryChapter& chapter) {
    for (std::string_view rest = chapter.text; !rest.empty();) {
      size_t length = rest.find('\n');
      while (rest.substr(length + 1).starts_with(' ')) length = rest.find('\n', length + 1);
      const std::string_view declaration = rest.substr(0, length + 1);
      if (length > 0)
        declarations_[declared_name(declaration)].emplace_back(&chapter.availability, declaration);
      rest.remove_prefix(length + 1);
    }
  }

  std::string instances_of(std::string_view declaration) const {
    for (const std::vector<Replacements>& family : families_) {
      if (replace_words(declaration, family.front()) == declaration) continue;
      std::string text;
      for (const Replacements& replacements : family) text += replace_words(declaration, replacements);
      return text;
    }
    return std::string(declaration);
  }

  std::array<std::vector<Replacements>, 2> families_ = generic_families();
  std::vector<LibraryChapter> chapters_;
  std::unordered_map<std::string_view, std::vector<std::pair<const Availability*, std::string_view>>>
      declarations_;
};

}  // namespace

std::string library_text(std::string_view name, const Dialect& dialect, const Resources& resources) {
  static const Library& library = lasting([] { return Library(); });
  std::string text = library.text_of(name, dialect);
  if (text.find('$') == std::string::npos) return text;
  const std::pair<std::string_view, int> values[] = {
      {"$lights", resources.lights},
      {"$clip_planes", resources.clip_planes},
      {"$texture_units", resources.texture_units},
      {"$vertex_attributes", resources.vertex_attributes},
      {"$uniform_components", resources.uniform_components},
      {"$varying_components", resources.varying_components},
      {"$samplers", resources.samplers},
      {"$combined_samplers", resources.combined_samplers},
      {"$draw_buffers", dialect.has(Since{0, 300}) ? resources.draw_buffers : 1},
      {"$geometry_vertices", resources.geometry_vertices},
      {"$geometry_components", resources.geometry_components},
      {"$min_texel_offset", resources.min_texel_offset},
      {"$max_texel_offset", resources.max_texel_offset}};
  Replacements replacements;
  for (const auto& [word, value] : values) replacements[word] = std::to_string(value);
  return replace_words(text, replacements);
}

}  // namespace telegl::glsl
