// The scope outside a shader's global one. A name is parsed from the library when it is first looked for.
#pragma once

#include "render-core/glsl/check/builder.h"
#include "render-core/glsl/check/scopes.h"

namespace telegl::glsl {

class BuiltIns {
 public:
  explicit BuiltIns(Builder& build) : build_(build) {}

  // Null if there is no such name.
  const Symbol* find(std::string_view name);
  // The same, but for the library's own helpers.
  const Symbol* find_public(std::string_view name) { return name.starts_with("__") ? nullptr : find(name); }

 private:
  Builder& build_;
  Spellings spellings_;
  std::unordered_map<std::string, Symbol> symbols_;
};

}  // namespace telegl::glsl
