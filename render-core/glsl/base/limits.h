// What bounds the time, the memory and the stack that untrusted source can take. docs/shaders.md states them.
#pragma once

#include <cstddef>

namespace telegl::glsl::limits {

inline constexpr size_t source_bytes = 4 << 20;
inline constexpr size_t tokens = 1 << 20;          // That reach the parser.
inline constexpr size_t expansion_work = 4 << 20;  // Tokens and pasted bytes that macros copy on the way.
inline constexpr int nesting = 200;  // Of brackets, statements, structures, macros' arguments, and calls.
inline constexpr int expression_depth = 2000;    // A sum of so many terms is that deep.
inline constexpr size_t members = 1024;          // Of a structure, and a function's or a macro's parameters.
inline constexpr size_t block_instances = 1024;  // In an array of blocks.
inline constexpr size_t overloads = 256;
inline constexpr size_t name_length =
    1024;  // Of a type, a function or a block, and in GLSL ES 3.00 of anything.
inline constexpr size_t uniform_name_length = 4096;  // With those of its block and its members.
inline constexpr size_t type_components = 1 << 22;
inline constexpr size_t variable_components = 1 << 22;  // Of all the variables that a shader declares.
inline constexpr size_t constant_components = 1 << 22;  // That constant expressions compute, in all.
inline constexpr size_t inlined_cost = 1 << 21;         // Of a stage, once every call is inlined.
inline constexpr size_t indexed_components = 1 << 18;   // Of the arrays that a stage indexes as it runs.
inline constexpr size_t implicit_components = 1 << 18;  // Of an array without a size, or a block's member.
inline constexpr size_t placed_varying_components = 1 << 12;  // Of those that are read or captured in part.
inline constexpr int warnings = 100;

}  // namespace telegl::glsl::limits
