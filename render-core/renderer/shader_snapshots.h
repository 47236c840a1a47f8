// Finds or compiles the routine that a stage of a program needs for a draw, and takes the values that it
// reads.
#pragma once

#include "render-core/renderer/texture_snapshots.h"
#include "render-core/shader/run/compiled_stage.h"

namespace telegl {

class ShaderSnapshots {
 public:
  // All that it gives lasts until forget(), or the clearing of `arena`.
  ShaderSnapshots(Arena& arena, std::vector<std::string>& warnings) : arena_(arena), warnings_(warnings) {}

  // For a stage that the context has a shader for.
  shader::PreparedStage prepare(const state::Context& gl, glsl::Stage stage,
                                std::span<const shader::Signal> outputs, const DrawTargets& targets);
  const shader::BoundStage& bind(const state::Context& gl, glsl::Stage stage,
                                 const shader::PreparedStage& prepared);

  // Warns of what has happened in the drawing that has been done.
  void report();
  void forget() { kept_.clear(); }

 private:
  const std::byte* borrow_block(const state::BufferRange& binding, size_t bytes);
  void keep(std::shared_ptr<const void> object);

  Arena& arena_;
  std::vector<std::string>& warnings_;
  std::vector<std::shared_ptr<const void>> kept_;
  std::atomic<bool> has_cut_loop_ = false;
  // These only save allocations.
  shader::Specialization wanted_;
  std::vector<uint32_t> sampler_words_;
};

// Brings up to date the uniforms that follow the context's state. Returns whether any may have changed.
bool refresh_built_in_uniforms(const state::Context& gl, state::Changes changes);

}  // namespace telegl
