// What names stand for, in nested scopes (GLSL 1.20 §4.2).
#pragma once

#include <unordered_map>

#include "render-core/glsl/text/lexer.h"
#include "render-core/glsl/tree/shader.h"

namespace telegl::glsl {

// Only in GLSL 1.10 can one name be both a variable and a function.
struct Symbol {
  Variable* variable = nullptr;
  const Type* type = nullptr;
  std::vector<Function*> overloads;
  Block* block = nullptr;           // Of which it is the instance name.
  std::vector<Storage> interfaces;  // Those that have a block of this name.
};

class Scopes {
 public:
  // A scope that lasts as long as this does.
  class Inner {
   public:
    explicit Inner(Scopes& scopes);
    Inner(const Inner&) = delete;
    ~Inner();

   private:
    Scopes& scopes_;
  };

  // It starts with the global scope.
  explicit Scopes(const Dialect& dialect);

  bool is_global() const { return scopes_.size() == 1; }

  // The innermost symbol of that name for which `suits` holds, or null.
  const Symbol* find(std::string_view name, bool (*suits)(const Symbol&)) const;
  // The name's symbol in the innermost scope, which is empty if it is new. It lasts until the next call.
  Symbol& declare(std::string_view name);

  // Of a scalar or a sampler type (GLSL ES 1.00 §4.5.3).
  Precision default_precision(const Type& type) const;
  void set_default_precision(const Type& type, Precision precision);

 private:
  struct Entry {
    size_t depth;
    Symbol symbol;
  };
  struct Scope {
    std::vector<std::string_view> names;
    std::unordered_map<const Type*, Precision> precisions;
  };

  std::unordered_map<std::string_view, std::vector<Entry>> entries_;  // The innermost is last.
  std::vector<Scope> scopes_;
};

}  // namespace telegl::glsl
