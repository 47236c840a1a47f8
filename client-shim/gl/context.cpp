#include "client-shim/gl/context.h"

#include <pthread.h>

#include "client-shim/connection/log.h"
#include "render-core/state/attribute_stack.h"

namespace telegl::shim {
namespace {

void log_error(const char* call, const state::Error& error) {
  static const bool wanted = logs("errors");
  if (wanted)
    log_line(std::string(call) + ": " + state::Detail(state::Enum{error.code}).text() + ": " + error.reason);
}

// A thread owns its current context through this key. A thread_local would let go of it in exit(), before
// the atexit handlers and static destructors in which programs still make GL calls.
pthread_key_t owner_key() {
  static const pthread_key_t key = [] {
    pthread_key_t made{};
    pthread_key_create(&made, [](void* owner) {
      Context::set_current(nullptr);
      delete static_cast<std::shared_ptr<Context>*>(owner);
    });
    return made;
  }();
  return key;
}

}  // namespace

Context::Context(std::shared_ptr<Connection> connection, wire::ContextId id,
                 std::shared_ptr<ErrorMailbox> mailbox, const Context* share_with)
    : stream_(connection, id),
      gl_(nothing_, share_with ? share_with->gl_.shared : std::make_shared<state::SharedObjects>(),
          log_error),
      shared_objects_mutex_(share_with ? share_with->shared_objects_mutex_ : std::make_shared<std::mutex>()),
      connection_(std::move(connection)),
      id_(id),
      mailbox_(std::move(mailbox)) {}

Context::~Context() { connection_->destroy_context(id_); }

void Context::set_current(std::shared_ptr<Context> context) {
  if (context.get() == current_) return;
  if (current_) {
    current_->flush();
    current_->bind(nullptr, nullptr);
  }
  current_ = context.get();
  delete static_cast<std::shared_ptr<Context>*>(pthread_getspecific(owner_key()));
  pthread_setspecific(owner_key(), context ? new std::shared_ptr<Context>(std::move(context)) : nullptr);
}

bool Context::bind(std::shared_ptr<Surface> draw, std::shared_ptr<Surface> read) {
  if (draw == draw_ && read == read_) return !lost();
  flush();
  {
    const std::lock_guard lock(*shared_objects_mutex_);
    gl_.bind(draw ? draw->framebuffer() : nullptr, read ? read->framebuffer() : nullptr);
  }
  const bool delivered = connection_->bind_surfaces(id_, draw ? draw->id() : 0, read ? read->id() : 0);
  draw_ = std::move(draw);
  read_ = std::move(read);
  return delivered;
}

void Context::copy_attributes_from(const Context& source, GLbitfield mask) {
  const std::lock_guard lock(*shared_objects_mutex_);
  state::copy_attributes(source.gl_, gl_, mask);
}

// The connection has already written its line about each of these.
void Context::collect_remote_errors() {
  notice_remote_errors();
  if (gl_.error == GL_NO_ERROR) gl_.error = std::exchange(remote_error_, GL_NO_ERROR);
}

void Context::notice_remote_errors() {
  if (mailbox_->load(std::memory_order_relaxed) != GL_NO_ERROR) {
    remote_error_ = mailbox_->exchange(GL_NO_ERROR);
    gl_.debug.report("an earlier call", {remote_error_, "the server had no room for it"});
  }
  if (stream_.take_loss()) {
    remote_error_ = GL_CONTEXT_LOST;
    gl_.debug.report("an earlier call", {remote_error_, "the connection to the server is lost"});
  }
}

bool Context::refuse(const char* call, const state::Error& error) {
  gl_.raise(call, error);
  return false;
}

bool Context::has_room(const char* call, size_t bytes) {
  return bytes <= room_ || refuse(call, *state::invalid_operation(
                                            "the result needs {} bytes, and bufSize is {}", bytes, room_));
}

bool Context::fits_the_wire(const char* call, size_t bytes) {
  return bytes <= wire::max_payload_bytes ||
         refuse(call,
                *state::out_of_memory("an argument is over the limit of {} bytes", wire::max_payload_bytes));
}

void Context::write_argument(const char* accepted_call, const Upload& image) {
  const void* memory = image.memory;
  if (gl_.unpack_buffer)
    memory = unpacked_store_ ? unpacked_store_->bytes().data() + address_of(memory) : nullptr;
  const bool readable = accepted_call && memory && fits_the_wire(accepted_call, image.layout.bytes());
  stream_.image(readable ? memory : nullptr, image.layout, gl_.unpack);
}

}  // namespace telegl::shim
