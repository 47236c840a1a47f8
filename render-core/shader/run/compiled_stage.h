// A stage that is ready to run, and the running of it for a draw.
#pragma once

#include <filesystem>

#include "render-core/shader/lower/lower.h"
#include "render-core/shader/run/bound_stage.h"
#include "render-core/shader/run/executor.h"

namespace telegl::shader {

struct CompiledStage {
  // For the current vector target.
  CompiledStage(const glsl::Program& program, glsl::Stage stage, const Specialization& specialization);

  bool gives(size_t output) const { return routine.outputs[output].port != Port::none; }

  std::string refusal;  // The limit that it is past, if any. Then it draws nothing.
  Routine routine;      // Without its code.
  std::unique_ptr<Executor> executor;
};

// From now on, each stage that is compiled leaves its IR and its machine code in `folder`. To be called
// before any thread draws.
void dump_routines_to(std::filesystem::path folder);

// Runs a stage for one vector after another, on the calling thread.
class Invoker {
 public:
  explicit Invoker(const BoundStage& bound);
  Invoker(const Invoker&) = delete;

  Row* inputs() const { return rows_; }
  const Row* outputs() const { return frame_.outputs; }
  // A geometry shader has these instead. Each lane's number of vertices, which is at most max_vertices.
  const Row& emitted_counts() const { return frame_.scratch[scratch_row::private_memory]; }
  // A row for each output, and then one that is not 0 in the lanes where the vertex starts a strip.
  const Row* emitted(size_t vertex) const {
    return &emitted_counts() + 1 + vertex * (bound_.stage.routine.outputs.size() + 1);
  }
  // Long work passes checkpoints, so this thread may meanwhile do other clients' work, and it may throw.
  void run() {
    executor_.run(frame_);
    if (frame_.iterations_left != most_iterations) [[unlikely]]
      count_iterations();
  }

 private:
  void count_iterations();

  const BoundStage& bound_;
  const Executor& executor_;
  std::array<Row, 384> own_rows_;  // Enough for all but the largest routines.
  std::unique_ptr<Row[]> more_rows_;
  Row* rows_ = own_rows_.data();
  Frame frame_;
};

}  // namespace telegl::shader
