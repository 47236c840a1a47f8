// Qualifiers, in the order that GLSL 3.30 §4.7 gives them, and layout qualifiers (§4.3.8).
#include <algorithm>

#include "render-core/glsl/check/interfaces.h"
#include "render-core/glsl/parse/parser.h"
#include "render-core/glsl/text/literals.h"

namespace telegl::glsl {
namespace {

std::string in_lower_case(std::string_view word) {
  std::string lower(word);
  for (char& letter : lower)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter | 0x20) : letter;
  return lower;
}

// Its place among `words`.
std::optional<size_t> place_among(std::string_view word, std::span<const std::string_view> words) {
  const auto found = std::ranges::find(words, word);
  return found == words.end() ? std::nullopt : std::optional<size_t>(found - words.begin());
}

// The extensions that bring layout qualifiers to earlier versions bring these too.
bool has_in_and_out(const Dialect& dialect) {
  return dialect.has(version_3) || dialect.has(explicit_locations) || dialect.has(window_conventions);
}

}  // namespace

// The layout may come anywhere before "centroid" and the storage.
Qualifiers Parser::parse_qualifiers() {
  Qualifiers qualifiers{peek().at};
  if (peek().kind != TokenKind::keyword) return qualifiers;
  parse_layout(qualifiers.layout);
  qualifiers.is_invariant = accept("invariant");
  parse_layout(qualifiers.layout);
  qualifiers.interpolation = accept("smooth")          ? Interpolation::perspective
                             : accept("noperspective") ? Interpolation::linear
                             : accept("flat")          ? Interpolation::flat
                                                       : Interpolation::none;
  parse_layout(qualifiers.layout);
  qualifiers.is_centroid = accept("centroid");
  for (const std::string_view storage : {"const", "attribute", "uniform", "varying", "in", "out"})
    if (qualifiers.storage.empty() && accept(storage)) qualifiers.storage = storage;

  if ((qualifiers.storage == "in" || qualifiers.storage == "out") && !is_library_ &&
      !has_in_and_out(dialect_))
    fail(qualifiers.at, "in {}, '{}' is only for parameters", dialect_.name(), qualifiers.storage);
  if (qualifiers.are_of_varying() && qualifiers.storage != "varying" && !has_in_and_out(dialect_))
    fail(qualifiers.at, "'{}' must be followed by 'varying'",
         qualifiers.is_centroid ? "centroid" : "invariant");
  if (qualifiers.interpolation != Interpolation::none && qualifiers.storage == "varying")
    fail(qualifiers.at, "an interpolation must be followed by 'in' or 'out', not 'varying'");
  return qualifiers;
}

void Parser::parse_layout(Layout& layout) {
  if (!sees_keyword("layout")) return;
  if (layout.is_given()) fail(peek().at, "a declaration may have one layout qualifier");
  layout.at = take().at;
  expect("(");
  do parse_layout_identifier(layout);
  while (accept(","));
  expect(")");
}

// A later one overrides an earlier. Only GLSL ES minds their case.
void Parser::parse_layout_identifier(Layout& layout) {
  if (peek().kind != TokenKind::identifier && peek().kind != TokenKind::keyword)
    fail_expecting("a layout's name");
  const Token& name = take();
  const std::string word = dialect_.is_es ? std::string(name.text) : in_lower_case(name.text);
  const auto value = [&] {
    expect("=");
    if (peek().kind != TokenKind::number || !is_integer_literal(peek()) || integer_of(peek()) < 0)
      fail_expecting("an integer that is not negative");
    return integer_of(take());
  };
  const auto note = [&](Layout::Topic topic) { layout.identifiers.emplace_back(topic, name.text); };
  constexpr std::string_view packings[] = {"shared", "packed", "std140"};

  if (word == "location") {
    note(Layout::of_location), layout.location = value();
  } else if (word == "index") {
    note(Layout::of_index), layout.index = value();
  } else if (word == "max_vertices") {
    note(Layout::of_vertices), layout.max_vertices = value();
  } else if (word == "row_major" || word == "column_major") {
    note(Layout::of_matrices), layout.is_row_major = word == "row_major";
  } else if (word == "origin_upper_left") {
    note(Layout::of_window), layout.window.origin_upper_left = true;
  } else if (word == "pixel_center_integer") {
    note(Layout::of_window), layout.window.pixel_center_integer = true;
  } else if (const auto packing = place_among(word, packings)) {
    note(Layout::of_packing), layout.packing = static_cast<Packing>(*packing);
  } else if (const auto primitive = place_among(word, primitive_names)) {
    if (layout.primitive) fail(name.at, "a layout qualifier may name one primitive");
    note(Layout::of_primitive), layout.primitive = static_cast<Primitive>(*primitive);
  } else {
    fail(name.at, "{} has no layout({})", dialect_.name(), name.text);
  }
}

// Qualifiers with nothing after them.
void Parser::apply_default_layout(const Qualifiers& qualifiers) {
  const Layout& layout = qualifiers.layout;
  if (!scopes_.is_global()) fail(layout.at, "a layout qualifier is only for the global scope");
  if (qualifiers.are_of_varying()) fail(qualifiers.at, "these qualifiers need a variable");
  if (qualifiers.storage == "in" || qualifiers.storage == "out")
    return apply_stage_layout(build_, qualifiers);
  if (qualifiers.storage != "uniform") fail(layout.at, "a layout qualifier needs 'uniform', 'in' or 'out'");
  build_.require(uniform_blocks, "uniform blocks", layout.at);
  layout.allow_only({Layout::of_packing, Layout::of_matrices}, "uniform blocks");
  default_packing_ = layout.packing.value_or(default_packing_);
  is_row_major_by_default_ = layout.is_row_major.value_or(is_row_major_by_default_);
}

}  // namespace telegl::glsl
