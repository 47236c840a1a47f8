// Reads an assembly program, checks it, and writes GLSL as it goes. It throws a Fault at the first error.
#pragma once

#include <bitset>
#include <deque>
#include <set>

#include "render-core/glsl/assembly/assemble.h"
#include "render-core/glsl/assembly/shader_text.h"

namespace telegl::glsl::assembly {

class Translator {
 public:
  Translator(std::string_view source, Stage stage, const Resources& resources);

  void read_program();
  const ShaderText& shader() const { return shader_; }
  const Counts& counts() const { return counts_; }

 private:
  using Temporaries = std::bitset<max_counts.temporaries>;

  struct Variable {
    enum Kind : uint8_t { temporary, address, read_only, array, output };

    Kind kind;
    std::string glsl;
    Temporaries as_set;  // Empty unless it is a temporary.
    ResultBinding result;
    std::vector<Parameter> elements;
    std::optional<IndexedArray> indexed;  // Once it has been addressed relative to a register.
  };

  struct Destination {
    std::string glsl;
    std::string mask;
    Temporaries temporaries;
  };

  // In declarations.cpp.
  void read_option();
  bool read_declaration();
  bool is_reserved(std::string_view word) const;
  Token read_new_name();
  void declare(const Token& name, Variable variable);
  Variable& read_variable();
  void declare_registers(Variable::Kind kind);
  void declare_parameter();
  std::string read_attribute();
  std::vector<Parameter> read_parameters(bool for_array);
  ResultBinding read_result();
  void count(int Counts::*counter, std::string_view what, const Token& at);

  // In instructions.cpp.
  void read_instruction();
  Destination read_destination();
  std::string read_address_register();
  std::string read_operand(bool is_scalar, Temporaries& read);
  std::string read_source(Temporaries& read);
  std::string read_element(Variable& array);
  const IndexedArray& indexed(Variable& array, const Token& at);
  std::string read_components(std::string_view what);
  std::string read_extended_swizzle();
  std::string read_texture_lookup(const Opcode& opcode);
  void count_instruction(const Token& at, bool is_of_textures, Temporaries read, Temporaries written);

  Stage stage_;
  const Resources& resources_;
  Tokens tokens_;
  BindingReader bindings_{tokens_, stage_, resources_};
  ShaderText shader_{stage_, resources_};
  Counts counts_;

  std::deque<Variable> variables_;
  std::map<std::string_view, Variable*> names_;  // An alias has its variable's.
  std::map<int, bool> attributes_;               // By alias: whether the generic one is bound.
  std::set<std::string> parameters_;
  std::set<std::string> indexed_parameters_;  // Those in arrays that are addressed relative to a register.
  size_t array_elements_ = 0;

  // Since the latest texture indirection.
  Temporaries written_;
  Temporaries used_by_arithmetic_;
};

}  // namespace telegl::glsl::assembly
