// What a program can name of the GL's state, and the GLSL for each (ARB_vertex_program §2.14.3,
// ARB_fragment_program §3.11.3).
#pragma once

#include "render-core/glsl/assembly/opcodes.h"
#include "render-core/glsl/assembly/tokens.h"

namespace telegl::glsl::assembly {

struct AttributeBinding {
  std::string glsl;  // A vec4.
  int alias;         // The generic attribute that it is, or that a program may not bind beside it.
  bool is_generic;
};

struct ResultBinding {
  std::string variable;
  std::string_view component;  // The one that counts, if the variable is a float.
};

struct Parameter {
  enum Kind : uint8_t { constant, state, env, local };

  Kind kind;
  std::string glsl;  // A vec4. Equal parameters have equal text.
  int index = 0;     // Among the environment's or the local ones.
};

class BindingReader {
 public:
  BindingReader(Tokens& tokens, Stage stage, const Resources& resources)
      : tokens_(tokens),
        stage_(stage),
        resources_(resources),
        languages_(stage == Stage::vertex ? vertex_only : fragment_only) {}

  void allow_draw_buffers() { languages_ |= with_draw_buffers; }

  bool at_attribute() const { return tokens_.peek().text == name_of(stage_); }
  bool at_parameter() const;

  AttributeBinding read_attribute();
  ResultBinding read_result();
  // Just one, unless they are for an array.
  std::vector<Parameter> read_parameters(bool for_array);

 private:
  struct Row;
  struct Match;

  Match match(std::initializer_list<Row> rows, std::string_view what);
  Parameter read_constant();
  Parameter read_state();
  std::vector<Parameter> read_matrix_rows(bool for_array);
  std::vector<Parameter> read_program_parameters(bool for_array);
  std::pair<int, int> read_range(int limit, bool for_array);

  Tokens& tokens_;
  Stage stage_;
  const Resources& resources_;
  unsigned languages_;
};

}  // namespace telegl::glsl::assembly
