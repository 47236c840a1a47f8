// What the benchmark can measure. A scene is a row of the table in scenes.cpp.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "client-shim/examples/toolkit/picture.h"

namespace telegl::benchmark {

using examples::Size;

// telegl must give the specification's values to the bit. Its peers may round as they like.
enum class Accuracy { exact, approximate };

// A scene's state in the current context.
class Workload {
 public:
  virtual ~Workload() = default;

  virtual void step(int index) = 0;
  // Throws std::runtime_error unless the context holds what step `index` should have left.
  // A scene that draws has no exact answer, and is compared with llvmpipe's picture instead.
  virtual void verify(int /*index*/, Accuracy) const {}
};

struct Scene {
  const char* name;
  const char* description;
  Size surface;
  std::function<std::unique_ptr<Workload>()> set_up;

  // A timed scene has a target: the least ratio of telegl's rate to llvmpipe's.
  double target = 0;
  // The pixels that a step reads from the surface, if a memcpy of them is the limit of its speed.
  Size copied;
  // A scene that measures memory has the bytes that its steps must allocate.
  size_t needed_bytes = 0;
  // It has depth and stencil buffers, and its picture is compared with llvmpipe's.
  bool draws = false;
};

std::span<const Scene> scenes();

}  // namespace telegl::benchmark
