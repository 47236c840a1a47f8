#include "render-core/state/perform.h"

namespace telegl::state {

void raise_inside_primitive(Context& gl, const char* call) {
  gl.raise(call, *invalid_operation("it is between glBegin and glEnd"));
}

void raise_out_of_memory(Context& gl, const char* call) { gl.raise(call, *no_memory()); }

}  // namespace telegl::state
