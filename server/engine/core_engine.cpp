#include "server/engine/core_engine.h"

#include <map>
#include <string>

#include "proto/calls.h"
#include "render-core/quota/work_owner.h"
#include "render-core/renderer/core_renderer.h"
#include "render-core/state/calls/attribute_stack.h"
#include "render-core/state/context/shared_image.h"
#include "render-core/state/context/surface_texture.h"
#include "server/engine/call_runner.h"
#include "server/engine/frames.h"
#include "server/engine/thumbnail.h"

namespace telegl {
namespace {

// A client's objects of one kind, by the ids that it chose.
template <class Object>
class ById {
 public:
  explicit ById(const char* kind) : kind_(kind) {}

  const std::shared_ptr<Object>& at(uint32_t id) const {
    const auto entry = objects_.find(id);
    if (entry == objects_.end()) throw complaint(id, "does not exist");
    return entry->second;
  }

  void add(uint32_t id, std::shared_ptr<Object> object) {
    if (id == 0 || !objects_.try_emplace(id, std::move(object)).second) throw complaint(id, "is taken");
  }

  void remove(uint32_t id) {
    if (objects_.erase(id) == 0) throw complaint(id, "does not exist");
  }

 private:
  wire::ProtocolError complaint(uint32_t id, const char* problem) const {
    return wire::ProtocolError{kind_ + " " + std::to_string(id) + " " + problem};
  }

  std::string kind_;
  std::map<uint32_t, std::shared_ptr<Object>> objects_;
};

class CoreEngine final : public wire::Engine {
 public:
  CoreEngine(wire::Replies& replies, ThreadPool& threads)
      : threads_(threads),
        runner_(replies, [this] { note_flush(); }),
        renderer_(threads, std::bind_front(&CallRunner::deliver, &runner_),
                  std::bind_front(&CallRunner::reply_buffer, &runner_)) {}

  void create_context(wire::ContextId id, const wire::ContextDescription& description) override {
    auto shared = description.share_with != 0 ? contexts_.at(description.share_with)->shared
                                              : std::make_shared<state::SharedObjects>();
    const auto report = [this](const char* call, const state::Error& error) {
      const WorkingFor overdrawing(WorkOwner::current().with_overdraft(true));
      runner_.replies.error(call, error.code, error.reason, error.foreseeable);
    };
    auto context = std::make_shared<state::Context>(renderer_, std::move(shared), report);
    context->set_profile(state::offered_profiles[description.profile]);
    contexts_.add(id, std::move(context));
  }

  void create_surface(wire::SurfaceId id, const wire::SurfaceDescription& description) override {
    const Size size{description.width, description.height};
    surfaces_.add(id, renderer_.create_framebuffer(state::FramebufferConfig::from(description.config), size));
  }

  void resize_surface(wire::SurfaceId id, int32_t width, int32_t height) override {
    state::Framebuffer& surface = *surfaces_.at(id);
    const Size size{width, height};
    finish_drawing();
    // A window is of no use at a size whose frames do not fit beside it.
    const Charge frames(size.area() > surface.size.area() ? FrameMaker::most_bytes_held(size) : 0);
    renderer_.resize(surface, size);
  }

  void destroy_context(wire::ContextId id) override {
    flush_vertices();
    runner_.context = nullptr;
    contexts_.remove(id);
  }
  void destroy_surface(wire::SurfaceId id) override {
    surfaces_.remove(id);
    if (shown_.surface == id) shown_ = {};
    frame_makers_.erase(id);
  }

  void bind_surfaces(wire::ContextId context, wire::SurfaceId draw, wire::SurfaceId read) override {
    const auto surface = [this](wire::SurfaceId id) { return id != 0 ? surfaces_.at(id) : nullptr; };
    contexts_.at(context)->bind(surface(draw), surface(read));
    if (draw != 0 && (shown_.surface == 0 || (shown_.surface != draw && !shown_.by_client)))
      shown_ = {draw, surface(draw)->config.double_buffered};
  }

  void swap_buffers(wire::SurfaceId id) override {
    finish_drawing();
    renderer_.swap_buffers(*surfaces_.at(id));
    shown_ = {.surface = id, .by_client = true};
    count_shown_frame();
  }

  void present(const wire::Presentation& presentation) override {
    finish_drawing();
    state::Framebuffer& surface = *surfaces_.at(presentation.surface);
    shown_ = {presentation.surface, presentation.source == wire::FrameSource::back, true};
    count_shown_frame();
    if (presentation.source != wire::FrameSource::front) renderer_.swap_buffers(surface);
    FrameMaker& maker = frame_makers_[presentation.surface];
    try {
      const ConstImageView colors = renderer_.front_image(surface);
      runner_.replies.readback(
          maker.make(colors, renderer_.front_tiles(surface), presentation, runner_.replies, threads_));
    } catch (const std::bad_alloc&) {
      maker.forget_frames();
      report_lack_of_memory("there is no memory for the frame, which is not shown");
    }
    if (presentation.source == wire::FrameSource::back) renderer_.swap_buffers(surface);
  }

  void copy_context(wire::ContextId source, wire::ContextId destination, uint32_t mask) override {
    flush_vertices();
    state::copy_attributes(*contexts_.at(source), *contexts_.at(destination), mask);
  }

  void bind_texture(wire::ContextId context, wire::SurfaceId id, wire::TextureFormat format) override {
    flush_vertices();
    state::Framebuffer& surface = *surfaces_.at(id);
    if (format == wire::TextureFormat::none) return release_as_texture(*contexts_.at(context), surface);
    if (surface.config.multisampled || surface.config.color_index ||
        surface.config.colors != state::SurfaceColors::rgb8)
      throw wire::ProtocolError(
          "a surface with samples, colour indices or other colours than bytes cannot be a texture");
    bind_as_texture(*contexts_.at(context), surface, format == wire::TextureFormat::rgba);
  }

  void create_image(wire::ImageId id, wire::ContextId context, const wire::ImageSource& source) override {
    auto image = export_image(*contexts_.at(context)->shared, id, source.target, source.name, source.level,
                              source.layer);
    if (!image) throw wire::ProtocolError("an image cannot be made: " + image.take_refusal()->reason);
    images_.add(id, std::make_shared<state::SharedImage>(std::move(*image)));
  }

  void bind_image(wire::ImageId id, wire::ContextId context, uint32_t target) override {
    flush_vertices();
    if (state::Result<> bound = import_image(*contexts_.at(context), target, *images_.at(id)); !bound)
      throw wire::ProtocolError("an image cannot be bound: " + bound.take_refusal()->reason);
  }

  void destroy_image(wire::ImageId id) override { images_.remove(id); }

  wire::Readback picture(int32_t longest_side) override {
    if (shown_.surface == 0) return {};
    flush_vertices();
    state::Framebuffer view = *surfaces_.at(shown_.surface);
    if (shown_.is_back) view.colors[state::ColorBuffers::front] = view.colors[state::ColorBuffers::back];
    return make_thumbnail(renderer_.front_image(view), longest_side, threads_);
  }

  uint64_t frames() const override { return frames_; }
  void stop_drawing() override { renderer_.stop_drawing(); }

  wire::Calls& calls_for(wire::ContextId context) override {
    state::Context* next = contexts_.at(context).get();
    if (next != runner_.context) {
      flush_vertices();
      next->follow_shared_objects();
    }
    runner_.context = next;
    return *calls_;
  }

 private:
  void report_lack_of_memory(const char* reason) {
    const WorkingFor overdrawing(WorkOwner::current().with_overdraft(true));
    runner_.replies.error("a frame", GL_OUT_OF_MEMORY, reason, false);
  }

  // Drawing that runs out of memory is dropped, here as within a call.
  void finish_drawing() try {
    const WorkingFor overdrawing(WorkOwner::current().with_overdraft(true));
    flush_vertices();
    renderer_.finish();
    runner_.pass_on_warnings(renderer_);
  } catch (const std::bad_alloc&) {
    report_lack_of_memory("there is no memory for its drawing");
  }

  // Only the context that made the latest calls can have vertices that are yet to be drawn.
  void flush_vertices() {
    if (runner_.context) runner_.context->flush_vertices();
  }

  void note_flush() {
    runner_.pass_on_warnings(renderer_);
    count_offscreen_frame();
  }

  void count_offscreen_frame() {
    if (shown_.by_client || !renderer_.take_has_drawn()) return;
    ++frames_;
    last_frame_was_offscreen_ = true;
  }

  // A client's first swap may follow a flush that has already counted the same frame.
  void count_shown_frame() {
    const bool has_drawn = renderer_.take_has_drawn();
    if (!std::exchange(last_frame_was_offscreen_, false) || has_drawn) ++frames_;
  }

  ThreadPool& threads_;
  CallRunner runner_;
  std::unique_ptr<wire::Calls> calls_ = make_core_calls(runner_);
  CoreRenderer renderer_;
  ById<state::Framebuffer> surfaces_{"surface"};
  std::map<wire::SurfaceId, FrameMaker> frame_makers_;
  ById<state::SharedImage> images_{"image"};
  ById<state::Context> contexts_{"context"};
  struct {
    wire::SurfaceId surface = 0;
    bool is_back = false;
    bool by_client = false;  // Or else it has only been drawn to.
  } shown_;
  uint64_t frames_ = 0;
  bool last_frame_was_offscreen_ = false;
};

}  // namespace

wire::EngineFactory core_engine_factory(ThreadPool& threads) {
  return [&threads](wire::Replies& replies) { return std::make_unique<CoreEngine>(replies, threads); };
}

}  // namespace telegl
