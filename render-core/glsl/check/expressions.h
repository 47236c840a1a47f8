// The rules of GLSL 3.30 chapter 5. Each function checks its operands, and builds the expression or fails.
#pragma once

#include "render-core/glsl/check/builder.h"
#include "render-core/glsl/text/lexer.h"

namespace telegl::glsl {

// conversions.cpp
bool converts_implicitly(const Dialect& dialect, const Type& from, const Type& to);
// `value` itself, unless it converts implicitly to `type`.
const Expression& converted(Builder& build, const Expression& value, const Type& type);
// `role` is what the value is for, such as "the condition".
const Expression& expect_type(Builder& build, const Expression& value, const Type& type,
                              std::string_view role);
// An int or a uint.
const Expression& expect_integer(const Expression& value, std::string_view role);
const Expression& construct(Builder& build, const Type& type, Expressions arguments, Location at);

// operators.cpp
const Expression& apply_prefix(Builder& build, const Token& sign, const Expression& operand);
const Expression& apply_postfix(Builder& build, const Token& sign, const Expression& operand);
const Expression& apply_binary(Builder& build, const Token& sign, const Expression& left,
                               const Expression& right);
const Expression& apply_assignment(Builder& build, const Token& sign, const Expression& target,
                                   const Expression& value);
const Expression& choose(Builder& build, const Expression& condition, const Expression& if_true,
                         const Expression& if_false);
const Expression& logical_not(Builder& build, const Expression& operand);

// selectors.cpp
const Expression& select_field(Builder& build, const Expression& base, const Token& field);
const Expression& select_element(Builder& build, const Expression& base, const Expression& index);
// `index` is null unless the block is an array.
const Expression& select_member(Builder& build, Block& block, const Expression* index, const Token& field);
const Expression& length_of(Builder& build, const Expression& base, Location at);
// Fails unless `target` is an l-value.
void note_write(const Expression& target);

// calls.cpp
// Null if none takes the arguments.
const Function* exact_overload(std::span<Function* const> overloads, const Expressions& arguments);
const Function* choose_overload(const Dialect& dialect, std::span<Function* const> overloads,
                                const Expressions& arguments, Location at);
[[noreturn]] void fail_to_call(const Token& name, std::span<Function* const> overloads,
                               const Expressions& arguments);
const Expression& call(Builder& build, const Function& function, Expressions arguments, Location at);

}  // namespace telegl::glsl
