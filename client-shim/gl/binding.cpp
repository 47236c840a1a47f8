#include "client-shim/gl/binding.h"

#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"

namespace telegl::shim {

std::shared_ptr<Surface> Surface::create(std::shared_ptr<Connection> connection,
                                         const wire::SurfaceDescription& description) {
  const wire::SurfaceId id = connection->create_surface(description);
  return id != 0 ? std::make_shared<Surface>(std::move(connection), id, description) : nullptr;
}

Surface::Surface(std::shared_ptr<Connection> connection, wire::SurfaceId id,
                 const wire::SurfaceDescription& description)
    : connection_(std::move(connection)),
      id_(id),
      description_(description),
      framebuffer_(std::make_shared<state::Framebuffer>()) {
  state::Renderer nothing;
  *framebuffer_ = state::Framebuffer::for_surface(state::FramebufferConfig::from(description.config),
                                                  {description.width, description.height}, nothing);
}

Surface::~Surface() { connection_->destroy_surface(id_); }

bool Surface::swap_buffers() {
  if (Context* context = Context::current()) context->flush();
  return connection_->swap_buffers(id_);
}

std::shared_ptr<Context> create_context(std::shared_ptr<Connection> connection, const wire::Config& config,
                                        const Context* share_with) {
  auto mailbox = std::make_shared<ErrorMailbox>(GL_NO_ERROR);
  const wire::ContextId id = connection->create_context({config, share_with ? share_with->id() : 0}, mailbox);
  return id != 0 ? std::make_shared<Context>(std::move(connection), id, std::move(mailbox), share_with)
                 : nullptr;
}

bool make_current(std::shared_ptr<Context> context, std::shared_ptr<Surface> draw,
                  std::shared_ptr<Surface> read) {
  Context::set_current(std::move(context));
  return !Context::current() || Context::current()->bind(std::move(draw), std::move(read));
}

bool finish_current() {
  entry::Finish();
  return !Context::current() || !Context::current()->lost();
}

}  // namespace telegl::shim
