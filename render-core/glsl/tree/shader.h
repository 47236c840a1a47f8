// A checked shader. Every expression has its type, conversions are explicit, and constants are folded.
#pragma once

#include <deque>
#include <span>

#include "render-core/glsl/base/qualifiers.h"
#include "render-core/glsl/tree/operation.h"
#include "render-core/glsl/tree/type.h"

namespace telegl::glsl {

// A double holds any bool, int, uint or float exactly.
using Components = std::span<const double>;

enum class Storage : uint8_t {
  local,
  global,
  constant,
  uniform,
  input,
  output,
  in_parameter,
  out_parameter,
  inout_parameter,
};

struct Variable;

enum class Packing : uint8_t { shared, packed, std140 };

// An interface block (GLSL 3.30 §4.3.7). It is no value, so each of its members is a variable of its own.
struct Block {
  bool is_unsized() const { return is_array && length == 0; }
  size_t instances() const { return std::max<size_t>(length > 0 ? length : indexed_length, 1); }

  std::string name;
  std::string instance;  // Empty if its members are in the global scope.
  Storage storage;
  Packing packing = Packing::shared;
  bool is_array = false;
  size_t length = 0;
  size_t indexed_length = 0;
  std::vector<Variable*> members;
  size_t data_size = 0;        // Of a uniform block, in bytes.
  bool is_redeclared = false;  // Of gl_PerVertex.
};

struct Variable {
  std::string_view member_name() const { return std::string_view(name).substr(name.find('.') + 1); }
  bool is_built_in() const { return name.starts_with("gl_"); }
  bool is_global() const {
    return storage == Storage::global || storage == Storage::uniform || storage == Storage::input ||
           storage == Storage::output;
  }
  // An array that was never given a size is as long as its indices need.
  size_t length() const { return type->is_unsized() ? std::max<size_t>(indexed_length, 1) : type->length; }

  // In a block with an instance name: "Block.member" for a uniform, and otherwise "instance.member".
  std::string name;
  const Type* type;
  Location at;
  Storage storage = Storage::local;
  Precision precision = Precision::none;
  bool is_read_only = false;
  bool is_invariant = false;
  bool is_centroid = false;
  Interpolation interpolation = Interpolation::none;
  bool is_per_vertex = false;  // An input of a geometry shader. It or its block is an array, by vertex.
  bool is_redeclared = false;  // Of a built-in one.
  std::optional<int> location;
  int index = 0;  // Of a fragment output: 1 for the second source of blending.
  const Block* block = nullptr;
  bool is_row_major = false;
  size_t block_offset = 0;  // In bytes.
  Components value;         // Of a constant, or of a uniform or a global that starts as one.

  // What the text does with it, whether or not that can run.
  bool is_used = false;
  bool is_written = false;
  size_t indexed_length = 0;  // One more than its highest constant index.
};

struct Function;

// Operands are evaluated from left to right.
struct Expression {
  enum class Kind : uint8_t {
    constant,
    variable,  // A member of an array of blocks has the index of the block as its operand.
    operation,
    call,
    // A structure or an array has an operand for each part. Otherwise see GLSL 1.20 §5.4.1 and §5.4.2.
    construction,
    swizzle,
    member,
    index,        // Into an array, a matrix or a vector.
    conditional,  // Only the chosen operand is evaluated. "&&" and "||" are such too.
    sequence,
    assignment,
    update,          // The first operand, evaluated once, becomes `operation` of itself and the second.
    postfix_update,  // The same, but its value is the old one.
  };

  bool is_constant() const { return kind == Kind::constant; }
  // The variable that it is a part of, or null.
  const Variable* root() const;
  // About how many instructions it takes, besides its operands and what it calls.
  size_t cost() const;

  Kind kind;
  const Type* type;
  Location at;
  std::vector<const Expression*> operands;

  Operation operation{};
  std::array<uint8_t, 4> swizzle{};
  uint16_t member = 0;
  uint16_t depth = 0;
  Components value;
  Variable* variable = nullptr;
  const Function* function = nullptr;
};

struct Statement {
  enum class Kind : uint8_t {
    block,
    expression,
    declaration,  // Of `variable`, with an expression if it has an initializer.
    selection,    // Runs the first child whose expression holds. One child more is the "else".
    loop,         // Repeats its two children until a "break". A "continue" goes to the second.
    // Each child is a block whose expressions are its labels. It goes on to the next, unless it jumps.
    switch_cases,
    break_switch,
    break_loop,
    continue_loop,
    return_from_function,
    discard,
  };

  Kind kind;
  std::vector<const Expression*> expressions;
  std::vector<const Statement*> children;
  const Variable* variable = nullptr;
  bool is_default = false;  // Of a case.
};

struct Function {
  // Such as "mix(vec3, vec3, float)". It names the function among all the shaders of a stage.
  std::string signature() const;

  std::string name;
  const Type* result;
  Location at;
  std::vector<Variable*> parameters;
  Precision precision = Precision::none;
  bool is_built_in = false;
  const Statement* body = nullptr;  // Null if this shader only declares it.

  // An entry for each place in its body.
  std::vector<const Function*> calls;
  std::vector<const Variable*> globals_used;
  size_t size = 0;  // Its expressions.
  size_t cost = 0;  // Theirs, and the components of its variables.
};

// Its parts point to each other, so it stays where it was made.
struct Shader {
  Shader() = default;
  Shader(const Shader&) = delete;

  Dialect dialect;
  bool makes_outputs_invariant = false;
  // What its layout qualifiers have said.
  std::optional<Primitive> input_primitive, output_primitive;
  std::optional<int> max_vertices;
  std::optional<WindowConventions> window_conventions;
  std::vector<Variable*> globals;  // With the built-in ones that it names.
  Function initializer{};          // Gives the globals their first values, before main().

  std::deque<Function> functions;
  std::deque<Variable> variables;
  std::deque<Block> blocks;
  std::deque<Type> types;
  std::deque<Statement> statements;
  std::deque<Expression> expressions;
  std::deque<std::vector<double>> constants;
};

}  // namespace telegl::glsl
