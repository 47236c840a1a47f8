#include "render-core/glsl/check/scopes.h"

#include <ranges>

namespace telegl::glsl {

Scopes::Inner::Inner(Scopes& scopes) : scopes_(scopes) { scopes.scopes_.emplace_back(); }

Scopes::Inner::~Inner() {
  for (const std::string_view name : scopes_.scopes_.back().names)
    scopes_.entries_.find(name)->second.pop_back();
  scopes_.scopes_.pop_back();
}

Scopes::Scopes(const Dialect& dialect) : scopes_(1) {
  if (!dialect.is_es) return;
  const bool is_fragment = dialect.stage == Stage::fragment;
  if (!is_fragment) set_default_precision(Type::of(Scalar::floating), Precision::high);
  set_default_precision(Type::of(Scalar::integer), is_fragment ? Precision::medium : Precision::high);
  for (const char* sampler : {"sampler2D", "samplerCube"})
    set_default_precision(*Type::named(sampler), Precision::low);
}

const Symbol* Scopes::find(std::string_view name, bool (*suits)(const Symbol&)) const {
  const auto found = entries_.find(name);
  if (found == entries_.end()) return nullptr;
  for (const Entry& entry : std::views::reverse(found->second))
    if (suits(entry.symbol)) return &entry.symbol;
  return nullptr;
}

Symbol& Scopes::declare(std::string_view name) {
  std::vector<Entry>& entries = entries_[name];
  if (entries.empty() || entries.back().depth != scopes_.size()) {
    entries.push_back({scopes_.size(), {}});
    scopes_.back().names.push_back(name);
  }
  return entries.back().symbol;
}

Precision Scopes::default_precision(const Type& type) const {
  for (const Scope& scope : std::views::reverse(scopes_))
    if (const auto found = scope.precisions.find(&type); found != scope.precisions.end())
      return found->second;
  return Precision::none;
}

void Scopes::set_default_precision(const Type& type, Precision precision) {
  scopes_.back().precisions[&type] = precision;
}

}  // namespace telegl::glsl
