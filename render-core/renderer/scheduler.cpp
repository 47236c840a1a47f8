#include "render-core/renderer/scheduler.h"

#include "render-core/geometry/assembly.h"
#include "render-core/renderer/pixel_rectangle.h"
#include "render-core/renderer/streamed_draw.h"

namespace telegl {
namespace {

// A pass ends at these, so that a long frame holds bounded memory, deleted textures included.
constexpr size_t most_snapshot_bytes = 8 << 20;
constexpr size_t most_kept_bytes = 256 << 20;

void for_each_target(const state::Context& gl, const auto& visit) {
  const state::Framebuffer& framebuffer = *gl.draw_framebuffer;
  const auto visit_all = [&](const state::Attachment& buffer) {
    visit(buffer.storage);
    for (const auto& face : buffer.faces) visit(face);
  };
  for (const state::Attachment* color : DrawBuffers(gl)) visit_all(*color);
  for (const state::Attachment* other : {&framebuffer.depth, &framebuffer.stencil, &framebuffer.accumulation})
    if (other->exists()) visit_all(*other);
}

}  // namespace

void Scheduler::clear(const state::Context& gl, const Clear& clear) {
  finish_if_targets_are_sampled(gl);
  keep_targets(gl);
  pass_.add(clear);
}

void Scheduler::draw(state::Context& gl, const state::Draw& draw) {
  std::optional<state::Capture> capture;  // It may finish the pass, so it comes before the snapshots.
  if (gl.transform_feedback->is_capturing() && gl.stages.vertex)
    capture.emplace(*gl.transform_feedback, *gl.stages.vertex->program, *gl.renderer);
  const FragmentProgram& fragments = fragment_program(gl);
  const GeometryProgram& geometry = snapshots_.geometry(gl);
  if (const state::Query* query = gl.active_queries.primitives_generated.get();
      query && !geometry.is_streamed)
    *query->count += count_primitives(draw.runs) * draw.instance_count;
  if (geometry.drawable_area.empty() && !geometry.is_streamed) return;
  const DrawCall& call = DrawCall::of(draw, gl.current, geometry, snapshots_.vertex_stage(gl), arena_);
  if (geometry.is_streamed) return draw_streamed(gl, call, draw.runs, capture);

  if (draw.owner && (kept_.empty() || kept_.back() != draw.owner)) kept_.push_back(draw.owner);
  double stipple_count = 0;
  const auto take = [&](const GeometryJob& job) { add(job, fragments, stipple_count); };
  split_into_jobs(call, draw.runs, std::cref(take));
  pass_.get_ahead();
}

// A stipple runs on from one job into the next, so such jobs cannot wait for other threads.
void Scheduler::add(const GeometryJob& job, const FragmentProgram& fragments, double& stipple_count) {
  if (job.draw->program->line.stippled)
    pass_.add(set_up_geometry(job, stipple_count), fragments);
  else
    pass_.add(job, fragments);
  if (pass_.full()) pass_.run_commands();
}

void Scheduler::draw_streamed(state::Context& gl, const DrawCall& call, std::span<const state::Run> runs,
                              std::optional<state::Capture>& capture) {
  const auto count_in = [](const std::shared_ptr<state::Query>& query, uint64_t primitives) {
    if (query) *query->count += primitives;
  };
  double stipple_count = 0;
  const auto take_job = [&](const GeometryJob& job, uint32_t layer) {
    if (layer == 0 || std::cmp_less(layer, gl.draw_framebuffer->layers))
      add(job, snapshots_.fragments_for_layer(gl, static_cast<int>(layer)), stipple_count);
  };
  stream_draw(call, runs, threads_, [&](std::span<PrimitiveStream> streams) {
    try {
      for (PrimitiveStream& stream : streams) {
        count_in(gl.active_queries.primitives_generated, stream.primitives.size());
        if (capture)
          count_in(gl.active_queries.primitives_written, capture_primitives(call, stream, *capture));
        if (!call.program->drawable_area.empty()) split_by_layer(call, stream, std::cref(take_job));
      }
    } catch (...) {
      pass_.forget();  // Its jobs point into the streams.
      throw;
    }
    pass_.set_up_jobs();
  });
}

void Scheduler::draw_bitmap(state::Context& gl, const Rect& place, state::Pixels bits) {
  const FragmentProgram& program = fragment_program(gl);
  RasterRectangle rectangle(gl, program, place.intersection(gl.drawable_area()));
  if (rectangle.primitive.bounds.empty()) return;
  rectangle.primitive.kind.outline = Outline::bitmap;
  rectangle.primitive.corners[0] = place.origin;
  const auto row_bytes = static_cast<ptrdiff_t>(bits.size() / place.size.height);
  const VaryingLayout& layout = arena_.keep(rectangle.layout);
  pass_.add({{&rectangle.primitive, 1}, &layout, std::span(rectangle.varyings).first(layout.size), {}},
            program, {arena_.copy(bits).data(), row_bytes});
}

void Scheduler::refresh_uniforms(const state::Context& gl) {
  if (refresh_built_in_uniforms(gl, state::Changes::all)) snapshots_.invalidate(state::Changes::uniforms);
}

const FragmentProgram& Scheduler::program_for_pixels(state::Context& gl, ImageRole role) {
  before_writing_targets(gl);
  refresh_uniforms(gl);
  const FragmentProgram& program = snapshots_.fragments(gl, role);
  snapshots_.invalidate(state::Changes::all);
  return program;
}

const FragmentProgram& Scheduler::fragment_program(state::Context& gl) {
  using enum state::Changes;
  state::Changes changes =
      std::exchange(gl.changes, none) | std::exchange(gl.renderer->changed_by_buffers, none);
  if (std::exchange(context_, &gl) != &gl || (samples_its_target_ && changes != none && changes != matrices))
    changes = all;
  if ((gl.stages.vertex || gl.stages.fragment) && refresh_built_in_uniforms(gl, changes)) changes |= uniforms;
  if (changes != none) snapshots_.invalidate(changes);
  if (pass_.full() || arena_.used() > most_snapshot_bytes) finish();
  if (snapshots_.lacks_shading()) resolve_hazards(gl);
  if (gl.samples_passed && (kept_.empty() || kept_.back() != gl.samples_passed))
    kept_.push_back(gl.samples_passed);
  return snapshots_.fragments(gl);
}

// Runs the pass if it draws to what the context samples, or the reverse, and holds on to both.
void Scheduler::resolve_hazards(const state::Context& gl) {
  find_sampled_textures(gl, sampled_);
  const auto for_each_storage = [&](const auto& visit) {
    for (const CompleteTexture& texture : sampled_)
      texture.for_each_image([&](const state::TextureImage& image) { visit(image.storage); });
  };
  finish_if_targets_are_sampled(gl);
  for_each_storage([&](const auto& storage) { before_reading(ImageStorage::of(storage)); });
  keep_targets(gl);
  samples_its_target_ = false;
  for_each_storage([&](const auto& storage) {
    keep(storage, &ImageStorage::sampled_in);
    samples_its_target_ |= ImageStorage::of(storage).drawn_in == pass_number_;
  });
}

// Tiles keep the order of their own pixels, whatever the framebuffer. Sampling is what crosses tiles.
void Scheduler::finish_if_targets_are_sampled(const state::Context& gl) {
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
  snapshots_.report();
  if (pass_.empty()) forget();
}

void Scheduler::finish() {
  pass_.run();
  snapshots_.report();
  forget();
}

void Scheduler::forget() {
  ++pass_number_;
  snapshots_.forget();
  arena_.clear();
  kept_.clear();
  kept_bytes_ = 0;
}

}  // namespace telegl
