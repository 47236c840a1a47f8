// What a GL test reaches by name: the context's strings, and functions that the headers do not declare.
#pragma once

#include <string>

#include "fixture.h"

namespace telegl::test {

inline std::string string(GLenum name) { return reinterpret_cast<const char*>(glGetString(name)); }

// The arguments have the function's exact types.
template <class Result = void, class... Arguments>
Result call(const char* name, Arguments... arguments) {
  return reinterpret_cast<Result (*)(Arguments...)>(eglGetProcAddress(name))(arguments...);
}

}  // namespace telegl::test
