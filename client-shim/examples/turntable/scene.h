// Three linked rings that turn above a mirror.
#pragma once

#include <GL/gl.h>

#include "client-shim/examples/toolkit/picture.h"

namespace telegl::examples {

// It needs a current context with a depth buffer.
class TurntableScene {
 public:
  static constexpr Size size{640, 360};
  static constexpr int frames_a_turn = 300;

  TurntableScene();
  void draw(int frame) const;

 private:
  void draw_rings(int frame) const;

  GLuint ring_;
};

}  // namespace telegl::examples
