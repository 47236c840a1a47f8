// Scenes in which the wire does most of the work.
#pragma once

#include "tests/benchmark/scene.h"

namespace telegl::benchmark {

// Uploads of noise that changes with every step.
std::unique_ptr<Workload> make_upload_workload(Size texture);
// glColor, glGetIntegerv and glRect, with glGetError after each.
std::unique_ptr<Workload> make_errors_workload(Size surface);
// Steps that each build on all before them, with large uploads and readbacks. It prints a hash of each
// readback.
std::unique_ptr<Workload> make_chain_workload(Size surface);

}  // namespace telegl::benchmark
