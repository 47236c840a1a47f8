#include "render-core/renderer/scheduler.h"

#include "render-core/geometry/assembly.h"
#include "render-core/renderer/fragment_setup.h"
#include "render-core/renderer/geometry_snapshots.h"
#include "render-core/renderer/pixel_rectangle.h"

namespace telegl {
namespace {

// A pass ends at these, so that a long frame holds bounded memory, deleted textures included.
constexpr size_t most_snapshot_bytes = 8 << 20;
constexpr size_t most_kept_bytes = 256 << 20;

void for_each_target(const state::Context& gl, const auto& visit) {
  const state::Framebuffer& framebuffer = *gl.draw_framebuffer;
  for (const state::Attachment* color : DrawBuffers(gl)) visit(color->storage);
  for (const state::Attachment* other : {&framebuffer.depth, &framebuffer.stencil, &framebuffer.accumulation})
    if (other->exists()) visit(other->storage);
}

}  // namespace

void Scheduler::clear(const state::Context& gl, const Clear& clear) {
  make_way(gl);
  keep_targets(gl);
  pass_.add(clear);
}

void Scheduler::draw(state::Context& gl, const state::Draw& draw) {
  const FragmentProgram& fragments = fragment_program(gl);
  if (!geometry_)
    geometry_ = &take_geometry_program(gl, fragments.varyings, fragments.multisamples, snapshots_);
  if (geometry_->drawable_area.empty()) return;
  if (std::exchange(gl.changes.matrices, false)) transforms_ = nullptr;
  if (!transforms_) transforms_ = &take_transforms(gl, fragments.varyings.textured_units, snapshots_);
  if (draw.owner && (kept_.empty() || kept_.back() != draw.owner)) kept_.push_back(draw.owner);

  const DrawCall& call = DrawCall::of(draw, gl.current, *geometry_, *transforms_, snapshots_);
  double stipple_count = 0;
  const auto take = [&](const GeometryJob& job) {
    // A stipple runs on from one job into the next, so such jobs cannot wait for other threads.
    if (gl.line.stippled)
      pass_.add(set_up_geometry(job, stipple_count), fragments);
    else
      pass_.add(job, fragments);
    if (pass_.full()) pass_.make_room();
  };
  split_into_jobs(call, draw.runs, snapshots_, std::cref(take));
  pass_.get_ahead();
}

void Scheduler::draw_bitmap(state::Context& gl, const Rect& place, state::Pixels bits) {
  const FragmentProgram& program = fragment_program(gl);
  RasterRectangle rectangle(gl, program, place.intersection(gl.drawable_area()));
  if (rectangle.primitive.bounds.empty()) return;
  rectangle.primitive.kind.outline = Outline::bitmap;
  rectangle.primitive.corners[0] = place.origin;
  const auto row_bytes = static_cast<ptrdiff_t>(bits.size() / place.size.height);
  pass_.add({{&rectangle.primitive, 1}, std::span(rectangle.varyings).first(program.varyings.size), {}},
            program, {snapshots_.copy(bits).data(), row_bytes});
}

const FragmentProgram& Scheduler::program_for_pixels(state::Context& gl, ImageRole role) {
  before_writing_targets(gl);
  return make_fragment_program(gl, SampledTextures(gl), role, snapshots_);
}

const FragmentProgram& Scheduler::fragment_program(state::Context& gl) {
  if (std::exchange(gl.changes.other, false) || context_ != &gl) fragments_ = nullptr;
  if (pass_.full() || snapshots_.used() > most_snapshot_bytes) finish();
  if (fragments_) return *fragments_;

  const SampledTextures textures(gl);
  make_way(gl);
  textures.for_each_storage([&](const auto& storage) { before_reading(ImageStorage::of(storage)); });
  keep_targets(gl);
  textures.for_each_storage([&](const auto& storage) { keep(storage, &ImageStorage::sampled_in); });
  if (gl.samples_passed) kept_.push_back(gl.samples_passed);

  context_ = &gl;
  geometry_ = nullptr;
  transforms_ = nullptr;
  return *(fragments_ = &make_fragment_program(gl, textures, ImageRole::none, snapshots_));
}

// Tiles keep the order of their own pixels, whatever the framebuffer. Sampling is what crosses tiles.
void Scheduler::make_way(const state::Context& gl) {
  bool must_finish = pass_.full() || kept_bytes_ > most_kept_bytes;
  for_each_target(
      gl, [&](const auto& storage) { must_finish |= ImageStorage::of(storage).sampled_in == pass_number_; });
  if (must_finish) finish();
}

void Scheduler::keep_targets(const state::Context& gl) {
  for_each_target(gl, [&](const auto& storage) { keep(storage, &ImageStorage::drawn_in); });
}

void Scheduler::keep(const std::shared_ptr<state::Storage>& storage, uint64_t ImageStorage::*use) {
  ImageStorage& image = ImageStorage::of(storage);
  if (image.*use == pass_number_) return;
  kept_.push_back(storage);
  image.*use = pass_number_;
  if (use == &ImageStorage::sampled_in) kept_bytes_ += image.bytes();
}

void Scheduler::before_writing_targets(const state::Context& gl) {
  finish();
  for_each_target(gl, [&](const auto& storage) { before_writing(ImageStorage::of(storage)); });
}

void Scheduler::run_for(const Rect& region) {
  pass_.run(Box::of(region));
  if (pass_.empty()) forget();
}

void Scheduler::finish() {
  pass_.run();
  forget();
}

void Scheduler::forget() {
  ++pass_number_;
  fragments_ = nullptr;
  snapshots_.clear();
  kept_.clear();
  kept_bytes_ = 0;
}

}  // namespace telegl
