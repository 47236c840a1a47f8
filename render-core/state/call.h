// What the call table says of a call, and the functions that its size expressions use.
#pragma once

#include "render-core/state/client_image.h"
#include "render-core/state/values.h"

namespace telegl::state {

struct Context;

struct CallTraits {
  const char* name;
  uint16_t opcode = 0;
  bool listed = false;   // A display list keeps it,
  bool proxy = false;    // unless its first argument is a proxy target.
  bool inside = false;   // It is legal between glBegin and glEnd.
  bool vertex = false;   // It sets or ends a vertex, and cannot fail.
  bool query = false;    // It changes nothing that drawing depends on.
  bool matrix = false;   // It changes nothing that drawing depends on but a matrix.
  bool batched = false;  // It changes only current attributes, so recorded vertices may stay undrawn.
};

// How much of a program's memory a call reads. Nothing, where the arguments are sure to be refused.
inline namespace sizes {
int pixel_map_count(GLsizei size);
int tex_parameter_count(GLenum pname);
ImageLayout image_layout(Size size, GLenum format, GLenum type);
ImageLayout texture_layout(GLenum target, Size size, GLenum format, GLenum type);
}  // namespace sizes

}  // namespace telegl::state
