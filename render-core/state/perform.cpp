#include "render-core/state/perform.h"

namespace telegl::state {

void raise_inside_primitive(Context& gl, const char* call) {
  gl.raise(call, *invalid_operation("it is between glBegin and glEnd"));
}

void raise_out_of_memory(Context& gl, const char* call) {
  gl.raise(call, *out_of_memory("there is not enough memory"));
}

}  // namespace telegl::state
