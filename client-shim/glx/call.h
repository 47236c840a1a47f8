// What every GLX call has in common: how it fails, and how it reads a list of attributes.
#pragma once

#include <GL/glx.h>

#include "client-shim/driver/attribute_list.h"

namespace telegl::shim::glx {

// Numbered from the extension's first error (GLX protocol §2).
enum class GlxError {
  bad_context = 0,
  bad_context_state = 1,
  bad_drawable = 2,
  bad_pixmap = 3,
  bad_fbconfig = 9,
  bad_pbuffer = 10,
  bad_window = 12,
  bad_profile = 13,
};

// Ends a call. Its entry point hands it to the program's X error handler, and returns zero.
struct Error {
  Error(int core_code, XID resource = 0) : code(core_code), resource(resource) {}
  Error(GlxError glx_code, XID resource = 0)
      : code(static_cast<int>(glx_code)), is_core(false), resource(resource) {}

  int code;
  bool is_core = true;
  XID resource;
};

// Ends a call with no X error, which would end most programs: the connection has already said what is wrong.
struct NoServer {};

inline void require(bool condition, const Error& error) {
  if (!condition) throw Error(error);
}

// As if the X server had refused the GLX request with that minor opcode.
void report(Display* display, int request, const Error& error);

inline AttributeList<None> attribute_pairs(const int* attributes) { return {attributes}; }

}  // namespace telegl::shim::glx
