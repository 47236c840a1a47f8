// Scenes that draw. Each step is a frame, and its picture is checked against llvmpipe's.
#pragma once

#include "tests/benchmark/scene.h"

namespace telegl::benchmark {

enum class Submission { buffer_object, immediate_mode };

// A lit, depth-tested torus that fills the surface. No face is culled.
std::unique_ptr<Workload> make_mesh_workload(Size surface, int triangles, Submission submission);
// Four turning layers of a 1024x1024 texture, each over the whole surface, bilinear and blended.
std::unique_ptr<Workload> make_layers_workload();
// The last frame as a texture, a small lit mesh over it, and a copy of the result into the texture.
std::unique_ptr<Workload> make_feedback_workload(Size surface);

// Of 1,600 triangles in client arrays, on black.
struct GreyTorusOptions {
  bool turns = true;
  bool is_read = true;
};
std::unique_ptr<Workload> make_grey_torus_workload(Size surface, const GreyTorusOptions& options);

}  // namespace telegl::benchmark
