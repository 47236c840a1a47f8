#include "client-shim/gl/surface.h"

#include "client-shim/connection/log.h"
#include "client-shim/gl/binding.h"
#include "client-shim/gl/frame_files.h"
#include "render-core/state/objects/framebuffer.h"
#include "render-core/state/objects/renderer.h"

namespace telegl::shim {
namespace {

using wire::FrameSource;

Size within_limit(Size size) {
  return {std::min(size.width, limits::surface_size), std::min(size.height, limits::surface_size)};
}

bool can_show(const Connection& connection, const Output& output) {
  return output.format() <= wire::FrameFormat::index8 || connection.terms().color_formats;
}

std::shared_ptr<Surface> refuse_colors() {
  log_line("the server is of an older release, whose surfaces and frames have only linear colours of 8 bits");
  return nullptr;
}

}  // namespace

std::shared_ptr<Surface> Surface::create(const std::shared_ptr<Connection>& connection,
                                         const wire::Config& config, Size size, bool or_largest) {
  if ((config.colors != wire::Colors::rgb8 || config.srgb) && !connection->terms().color_formats)
    return refuse_colors();
  if (!or_largest && size != within_limit(size)) return nullptr;
  for (size = within_limit(size);;) {
    if (const wire::SurfaceId id = connection->create_surface({config, size.width, size.height}))
      return std::make_shared<Surface>(connection, id, config, size);
    int& longer = size.width > size.height ? size.width : size.height;
    if (!or_largest || longer <= 1 || connection->lost()) return nullptr;
    longer /= 2;
  }
}

std::shared_ptr<Surface> Surface::create(const std::shared_ptr<Connection>& connection,
                                         const wire::Config& config, std::shared_ptr<Output> output) {
  if (!can_show(*connection, *output)) return refuse_colors();
  auto surface = create(connection, config, within_limit(output->known_size()), false);
  if (surface) surface->output_ = std::move(output);
  return surface;
}

Surface::Surface(std::shared_ptr<Connection> connection, wire::SurfaceId id, const wire::Config& config,
                 Size size)
    : connection_(std::move(connection)),
      id_(id),
      config_(config),
      framebuffer_(std::make_shared<state::Framebuffer>()) {
  state::Renderer nothing;
  *framebuffer_ = state::Framebuffer::for_surface(state::FramebufferConfig::from(config), size, nothing);
}

Surface::~Surface() { connection_->destroy_surface(id_); }

Size Surface::measure() {
  if (connection_->is_inherited()) return framebuffer_->size;  // A thread of the parent's may have the mutex.
  const std::lock_guard lock(mutex_);
  if (output_ && !connection_->lost()) follow(output_->measure());
  return framebuffer_->size;
}

// A window that has shrunk can wait for the next frame, since what is drawn meanwhile still fits.
void Surface::notice_viewport(const Rect& viewport) {
  if (!output_ || connection_->is_inherited()) return;
  const std::lock_guard lock(mutex_);
  const auto [width, height] = framebuffer_->size;
  if ((viewport.right() > width || viewport.top() > height) && !connection_->lost())
    follow(output_->measure());
}

// Calls that are still pending run after this, so a frame that was begun too early is drawn at the new size.
void Surface::follow(Size wanted) {
  const Size size = within_limit(wanted);
  if (size == framebuffer_->size || size == refused_size_) return;
  if (connection_->resize_surface(id_, size.width, size.height)) {
    framebuffer_->size = size;
    refused_size_ = {};
  } else if (!connection_->lost()) {
    refused_size_ = size;
    log_line("the server has no room for a window of " + std::to_string(size.width) + "x" +
             std::to_string(size.height) + ", so its picture keeps its old size");
  }
}

void Surface::swap_buffers(Swap swap) {
  const auto [interval, preserve] = swap;
  if (connection_->lost()) return send_pending_calls();  // Which lets glGetError tell of the loss.
  const std::lock_guard lock(mutex_);
  if (output_) {
    output_->pace(interval);
    show(preserve ? FrameSource::back : FrameSource::swap);
  } else if (preserve) {
    flush_current();  // With nothing to swap, this is how the server knows that a frame has ended.
  } else {
    send_pending_calls();
    connection_->swap_buffers(id_);
  }
  if (config_.index_bits == 0)
    write_frame_file(*connection_, id_, preserve ? FrameSource::back : FrameSource::front,
                     framebuffer_->size);
}

void Surface::show_front() {
  if (!output_ || !front_touched_ || connection_->lost()) return;
  const std::lock_guard lock(mutex_);
  show(FrameSource::front);
}

void Surface::show(FrameSource source) {
  front_touched_ = false;
  output_->throttle(connection_->round_trip());
  follow(output_->known_size());

  output_->show(*connection_, id_, source, framebuffer_->size);
}

void Surface::wait_until_shown() {
  if (!output_ || connection_->lost()) return;
  const std::lock_guard lock(mutex_);
  output_->finish();
}

bool Surface::copy_to(Output& target) {
  if (!can_show(*connection_, target)) return false;
  const std::lock_guard lock(mutex_);
  target.show(*connection_, id_, FrameSource::back, framebuffer_->size);
  target.finish();
  return true;
}

}  // namespace telegl::shim
