// Stand-ins for the GL functions that telegl lacks. libglvnd hands a program a function for any name.
#pragma once

#include <string_view>

namespace telegl::shim {

// A function that raises GL_INVALID_OPERATION and returns 0, and names itself on standard error once.
void* absent_function(std::string_view name);

}  // namespace telegl::shim
