// What every EGL call has in common: how it fails, and how it reads a list of attributes.
#pragma once

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <vector>

#include "client-shim/driver/attribute_list.h"

namespace telegl::shim::egl {

// Ends a call. Its entry point keeps `code` for eglGetError and returns EGL_FALSE or a null handle.
struct Error {
  EGLint code;
};

inline void require(bool condition, EGLint code) {
  if (!condition) throw Error{code};
}

// What a pointer argument points to. EGL_BAD_PARAMETER if it is null.
template <typename Value>
Value& output(Value* pointer) {
  require(pointer != nullptr, EGL_BAD_PARAMETER);
  return *pointer;
}

template <typename Value>
bool is_empty(const Value* attributes) {
  return !attributes || *attributes == EGL_NONE;
}

inline AttributeList<EGL_NONE> attribute_pairs(const int* attributes) { return {attributes}; }

// One of EGL 1.5's lists, as earlier versions spell it.
inline std::vector<EGLint> narrowed(const EGLAttrib* attributes) {
  std::vector<EGLint> list;
  for (; !is_empty(attributes); attributes += 2)
    list.insert(list.end(), {static_cast<EGLint>(attributes[0]), static_cast<EGLint>(attributes[1])});
  list.push_back(EGL_NONE);
  return list;
}

inline bool boolean_attribute(EGLint value) {
  require(value == EGL_TRUE || value == EGL_FALSE, EGL_BAD_ATTRIBUTE);
  return value == EGL_TRUE;
}

}  // namespace telegl::shim::egl
