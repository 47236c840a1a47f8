// Records drawing in a pass, and runs the pass when something depends on it.
#pragma once

#include "render-core/renderer/pass.h"
#include "render-core/renderer/snapshots.h"

namespace telegl {

class Scheduler {
 public:
  Scheduler(ThreadPool& threads, std::vector<std::string>& warnings)
      : threads_(threads), snapshots_(arena_, warnings), pass_(threads) {}

  void clear(const state::Context& gl, const Clear& clear);
  void draw(state::Context& gl, const state::Draw& draw);
  void draw_bitmap(state::Context& gl, const Rect& place, state::Pixels bits);

  // For drawing outside the pass, which has been run. The program lasts until the next call.
  const FragmentProgram& program_for_pixels(state::Context& gl, ImageRole role);

  // For work outside the pass. The pass's next draw will not miss the change.
  void refresh_uniforms(const state::Context& gl);

  // These run what has to come first. `region` is in the coordinates of a framebuffer that has the storage.
  void before_reading(const ImageStorage& storage, const Rect& region) {
    if (storage.drawn_in == pass_number_) run_for(region);
  }
  void before_reading(const ImageStorage& storage) {
    if (storage.drawn_in == pass_number_) finish();
  }
  void before_writing(ImageStorage& storage) {
    if (storage.drawn_in == pass_number_ || storage.sampled_in == pass_number_) finish();
    storage.solid_tiles.invalidate_all();
    ++storage.writes;
  }
  // For all the buffers that the context draws to.
  void before_writing_targets(const state::Context& gl);
  void finish();

 private:
  void add(const GeometryJob& job, const FragmentProgram& fragments, double& stipple_count);
  void draw_streamed(state::Context& gl, const DrawCall& call, std::span<const state::Run> runs,
                     std::optional<state::Capture>& capture);
  const FragmentProgram& fragment_program(state::Context& gl);
  void resolve_hazards(const state::Context& gl);
  void finish_if_targets_are_sampled(const state::Context& gl);
  void keep_targets(const state::Context& gl);
  void keep(const std::shared_ptr<state::Storage>& storage, uint64_t ImageStorage::*use);
  void run_for(const Rect& region);
  void forget();

  ThreadPool& threads_;
  uint64_t pass_number_ = 1;

  // What the pass's commands point to.
  Arena arena_;
  Snapshots snapshots_;
  std::vector<std::shared_ptr<const void>> kept_;
  size_t kept_bytes_ = 0;

  Pass pass_;  // After those, since threads may be at work on it until it is destroyed.

  std::vector<CompleteTexture> sampled_;     // Only while hazards are being resolved.
  const state::Context* context_ = nullptr;  // Whose the snapshots are.
  bool samples_its_target_ = false;          // Then it reads a copy, which any change of state renews.
};

}  // namespace telegl
