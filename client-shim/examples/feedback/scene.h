// Video feedback: each frame starts from a copy of the last, a little larger, turned and tinted.
#pragma once

#include "client-shim/examples/toolkit/picture.h"
#include "client-shim/examples/toolkit/torus.h"

namespace telegl::examples {

// It draws in the current context, with OpenGL 1.1 alone.
class FeedbackScene {
 public:
  static constexpr Size size{800, 450};

  FeedbackScene();
  void draw(int frame) const;

 private:
  void draw_last_frame(float seconds) const;
  void draw_rings(float seconds) const;

  std::vector<MeshVertex> ring_ = make_torus(0.13f, 72, 18);
};

}  // namespace telegl::examples
