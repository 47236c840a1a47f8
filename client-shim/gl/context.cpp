#include "client-shim/gl/context.h"

#include <pthread.h>

#include "client-shim/connection/log.h"
#include "render-core/state/calls/attribute_stack.h"

namespace telegl::shim {
namespace {

bool logs_errors() {
  static const bool wanted = logs("errors");
  return wanted;
}

void log_error(const char* call, const state::Error& error) {
  if (logs_errors())
    log_line(std::string(call) + ": " + state::Detail(state::Enum{error.code}).text() + ": " + error.reason);
}

std::span<const GLubyte> bytes_of(std::string_view text) {
  return {reinterpret_cast<const GLubyte*>(text.data()), text.size()};
}

class RasterPositionReceiver final : public Receiver {
 public:
  explicit RasterPositionReceiver(state::RasterPosition& raster) : raster_(raster) {}

  void answer(std::span<const double> numbers) override {
    raster_.visit([&]<class T>(T& number) {
      if (numbers.empty()) throw wire::ProtocolError("it sent only part of the raster position");
      number = static_cast<T>(numbers.front());
      numbers = numbers.subspan(1);
    });
    raster_.is_known = true;
  }

 private:
  state::RasterPosition& raster_;
};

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

[[gnu::constructor]] void check_current_in_children() {
  pthread_atfork(nullptr, nullptr, Context::drop_current_if_torn);
}

}  // namespace

Context::Context(std::shared_ptr<Connection> connection, wire::ContextId id,
                 std::shared_ptr<ErrorMailbox> mailbox, const Context* share_with)
    : stream_(connection, id, share_with ? share_with->stream_.group() : std::make_shared<ShareGroup>()),
      gl_(*this, group().objects, std::bind_front(&Context::on_error, this)),
      connection_(std::move(connection)),
      id_(id),
      mailbox_(std::move(mailbox)) {}

// Letting go of a deleted program frees its name, which is a change to shared objects.
Context::~Context() {
  const auto lock = lock_if(gl_.program != nullptr);
  if (gl_.program) group().make_way(stream_, Access::alters);
  gl_.program.reset();
  connection_->destroy_context(id_);
}

void Context::set_current(std::shared_ptr<Context> context) {
  if (context.get() == current_) return;
  if (current_ && !current_->connection_->is_inherited()) {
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
    const auto lock = lock_shared_objects();
    gl_.bind(draw ? draw->framebuffer() : nullptr, read ? read->framebuffer() : nullptr);
  }
  const bool delivered = connection_->bind_surfaces(id_, draw ? draw->id() : 0, read ? read->id() : 0);
  draw_ = std::move(draw);
  read_ = std::move(read);
  return delivered;
}

void Context::copy_attributes_from(const Context& source, GLbitfield mask) {
  const auto lock = lock_for_direct_change();
  state::copy_attributes(source.gl_, gl_, mask);
  connection_->copy_context(source.id_, id_, mask);
}

ShareGroup::Lock Context::lock_for_direct_change() {
  auto lock = lock_shared_objects();
  flush();
  group().make_way(stream_, Access::alters);
  return lock;
}

void Context::follow_shared_objects() {
  const auto lock = lock_shared_objects();
  revision_seen_ = gl_.shared->revision.load(std::memory_order_relaxed);
  gl_.follow_shared_objects();
}

// The server puts off drawing until something needs it, so a fence has to ask for it.
std::shared_ptr<Completion> Context::set_fence() {
  query_results_.request_all(*this);
  if (!gl_.primitive) stream_.add_short_record(state::call::Finish::traits.opcode);
  auto fence = std::make_shared<Completion>(connection_, 0);
  stream_.flush(fence);
  return fence;
}

// Past its memory limit the server has a reserve for the state of so many objects, and for no more.
bool Context::has_memory_for_objects(uint64_t count) {
  static std::atomic<uint64_t> made_since_asking = 0;
  const uint32_t allowance = connection_->terms().object_allowance;
  if (allowance == 0 || made_since_asking.fetch_add(count) + count <= allowance) return true;
  NumberReceiver receiver;
  ask<state::call::CheckMemory>(receiver);
  if (receiver.number) made_since_asking = 0;
  return receiver.number || lost();
}

void Context::fetch_raster_position() {
  RasterPositionReceiver receiver(gl_.raster);
  ask<state::call::FetchRasterPosition>(receiver);
}

uint64_t Context::timestamp() {
  NumberReceiver receiver;
  ask<state::call::GetInteger64v>(receiver, GLenum{GL_TIMESTAMP});
  return state::nearest<uint64_t>(receiver.number.value_or(0));
}

// What a display list does, the server will do too, so the shim cannot refuse it.
void Context::before_new_object() {
  const bool may_refuse = !gl_.open_list && gl_.list_progress.depth == 0;
  if (may_refuse && !has_memory_for_objects(1)) throw std::bad_alloc();
}

// The server hears of the errors that it will not raise itself, so that its operator sees them all.
void Context::on_error(const char* call, const state::Error& error) {
  log_error(call, error);
  if (mirroring_ && error.foreseeable) return;
  has_own_failure_ = mirroring_ && gl_.list_progress.depth == 0;
  if (connection_->terms().highest_opcode >= state::call::ReportError::traits.opcode)
    send<state::call::ReportError>(error.code, bytes_of(call), bytes_of(error.reason));
}

void Context::tell(state::DebugMessage message) {
  if (logs_errors()) log_line(message.text);
  gl_.debug.send(std::move(message));
}

// The connection has already written its line about each of these.
void Context::collect_remote_errors() {
  notice_remote_errors();
  if (gl_.error == GL_NO_ERROR) gl_.error = std::exchange(remote_error_, GL_NO_ERROR);
}

void Context::notice_remote_errors() {
  bool has_lacked_memory = false;
  for (const auto& [code, call, reason] : mailbox_->take()) {
    if (code == GL_NO_ERROR) {
      gl_.debug.send(
          {GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR, 0, GL_DEBUG_SEVERITY_HIGH, reason});
      continue;
    }
    remote_error_ = code;
    if (code != GL_OUT_OF_MEMORY) {
      gl_.debug.report(call.c_str(), {code, reason});
    } else if (!std::exchange(has_lacked_memory, true)) {
      ++failures_on_server_;
      gl_.debug.report("an earlier call", {code, "the server had no room for it"});
    }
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

bool Context::fits_buffer_size(const char* call, size_t bytes) {
  return bytes <= buffer_size_ ||
         refuse(call, *state::invalid_operation("the result needs {} bytes, and bufSize is {}", bytes,
                                                buffer_size_));
}

bool Context::fits_the_wire(const char* call, size_t bytes) {
  return bytes <= wire::max_payload_bytes ||
         refuse(call,
                *state::out_of_memory("an argument is over the limit of {} bytes", wire::max_payload_bytes));
}

bool Context::prepare_image(const state::CallTraits& call, const Upload& image) {
  if (!gl_.unpack_buffer) return !image.memory || fits_the_wire(call.name, image.layout.bytes());
  prepare_unpacking(call, image);
  return true;
}

void Context::write_argument(bool is_read, const Upload& image) {
  const void* memory = image.memory;
  if (gl_.unpack_buffer)
    memory = unpacked_store_ ? unpacked_store_->bytes().data() + address_of(memory) : nullptr;
  stream_.image(is_read ? memory : nullptr, image.layout, gl_.unpack);
}

}  // namespace telegl::shim
