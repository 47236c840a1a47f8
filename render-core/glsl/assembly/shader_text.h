// The GLSL that an assembly program becomes, gathered piece by piece.
#pragma once

#include <map>
#include <span>

#include "render-core/glsl/assembly/bindings.h"
#include "render-core/glsl/base/qualifiers.h"

namespace telegl::glsl::assembly {

// What a program's OPTION statements ask for.
struct Options {
  bool is_position_invariant = false;
  bool has_shadows = false;
  WindowConventions window;
  std::string_view fog;  // The option's name.
  std::string_view precision;
};

// An array that is addressed relative to a register: its element 0 is `variable`[`start`].
struct IndexedArray {
  std::string variable;
  int start = 0;
};

class ShaderText {
 public:
  ShaderText(Stage stage, const Resources& resources) : stage_(stage), resources_(resources) {}

  // Each returns the name of the variable. Registers start as 0.
  std::string add_register(std::string_view type);
  std::string result(const ResultBinding& binding);
  IndexedArray add_array(std::span<const Parameter> elements);

  void use(const Parameter& parameter);
  // False if the unit has another target already.
  bool use_sampler(int unit, const TextureTarget& target);
  void add_statement(std::string_view statement) { (statements_ += statement) += '\n'; }

  static std::string sampler_name(int unit) { return fmt::format("unit{}", unit); }
  const std::map<int, const TextureTarget*>& samplers() const { return samplers_; }
  std::string finish() const;

  Options options;

 private:
  struct Result {
    std::string name;
    std::string_view component;
  };

  std::string declare_uniforms() const;
  std::string store_results() const;

  Stage stage_;
  const Resources& resources_;
  int variable_count_ = 0;
  int env_length_ = 0;
  int local_length_ = 0;
  std::map<int, const TextureTarget*> samplers_;
  std::map<std::string, Result> results_;  // By their built-in variables.
  std::string globals_;
  std::string statements_;
};

}  // namespace telegl::glsl::assembly
