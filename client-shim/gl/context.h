// A GL context in the shim: the state machine with nothing behind it, and the stream to the real one.
#pragma once

#include <functional>
#include <mutex>

#include "client-shim/gl/array_upload.h"
#include "client-shim/gl/binding.h"
#include "client-shim/gl/call_stream.h"
#include "client-shim/gl/query_results.h"
#include "client-shim/gl/receivers.h"
#include "render-core/state/dispatch/perform.h"
#include "render-core/state/objects/buffer.h"

namespace telegl::shim {

// An image argument, still in the program's memory or at that offset in the unpack buffer.
struct Upload {
  const void* memory;
  state::ImageLayout layout;
};

// An array argument. A negative count is the handler's to refuse.
template <class T>
std::span<const T> array(const T* elements, int64_t count) {
  return {elements, static_cast<size_t>(std::max<int64_t>(count, 0))};
}
inline wire::Bytes array(const void* bytes, int64_t count) {
  return array(static_cast<const std::byte*>(bytes), count);
}

// A pointer that the state machine keeps without following it.
inline uint64_t address_of(const void* pointer) { return reinterpret_cast<uintptr_t>(pointer); }

// It is its state machine's renderer, and draws nothing.
class Context final : private state::Renderer {
 public:
  Context(std::shared_ptr<Connection> connection, wire::ContextId id, std::shared_ptr<ErrorMailbox> mailbox,
          const Context* share_with);
  ~Context() override;
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  static Context* current() { return current_; }
  static void set_current(std::shared_ptr<Context> context);
  // For a forked child. If another thread was changing the shared objects, GL calls have nothing sound to run
  // on.
  static void drop_current_if_torn() {
    if (current_ && current_->group().is_locked()) current_ = nullptr;
  }

  wire::ContextId id() const { return id_; }
  bool lost() const { return connection_->lost(); }
  // True the first time that it is asked after the server is lost.
  bool take_reset() { return lost() && !std::exchange(reset_reported_, true); }
  state::Context& gl() { return gl_; }
  const std::shared_ptr<Connection>& connection() const { return connection_; }
  CallStream& stream() { return stream_; }
  ShareGroup& group() { return *stream_.group(); }
  QueryResults& query_results() { return query_results_; }
  bool bind(std::shared_ptr<Surface> draw, std::shared_ptr<Surface> read);
  // glXCopyContext. Neither context has calls that are yet to be sent.
  void copy_attributes_from(const Context& source, GLbitfield mask);
  void flush() {
    query_results_.request_all(*this);
    stream_.flush();
  }
  bool flush_with(Connection& connection, const FrameRequest& request) {
    query_results_.request_all(*this);
    return stream_.flush_with(connection, request);
  }
  // Sends the calls so far, and returns what tells when all their drawing is done.
  std::shared_ptr<Completion> set_fence();

  // Raises the errors that the state machine could not foresee.
  void collect_remote_errors();

  // Counts `count` new objects against the allowance, and asks the server once that is spent. False if it
  // then has no memory left.
  bool has_memory_for_objects(uint64_t count);

  // How often a wait has brought news that the server ran out of memory.
  uint64_t failures_on_server() const { return failures_on_server_; }

  ShareGroup::Lock lock_shared_objects() { return group().lock(); }
  // The lock, for a change to shared objects that is sent as a message of its own.
  ShareGroup::Lock lock_for_direct_change();

  // Takes in what other contexts have done to shared objects, as every call but a vertex's does.
  [[gnu::always_inline]] void catch_up() {
    if (have_shared_objects_changed()) [[unlikely]]
      follow_shared_objects();
  }

  // Runs a call on the state machine alone.
  template <class Call>
  [[gnu::always_inline]] auto run(const auto&... arguments) {
    const auto lock = lock_if(Call::traits.shared);
    return perform<Call>(arguments...);
  }

  // Runs a call that is then sent whatever comes of it, so that the server raises its errors too. The caller
  // holds the lock over both, if the call is shared.
  template <class Call>
  [[gnu::always_inline]] auto mirror(const auto&... arguments) {
    if (Call::traits.vertex && Call::traits.is_in_every_profile()) return perform<Call>(arguments...);
    mirroring_ = true;
    auto result = perform<Call>(arguments...);
    mirroring_ = false;
    return result;
  }
  // After a mirrored call: whether it has failed in the shim alone, and so must not be sent after all.
  bool take_own_failure() { return std::exchange(has_own_failure_, false); }

  // Runs a call here and queues it for the server. A refused call goes too, so that the server's state
  // machine sees what this one saw, but its image is not read unless a display list keeps it.
  template <class Call, class... Arguments>
  [[gnu::always_inline]] bool submit(const Arguments&... arguments) {
    const auto lock = lock_if(Call::traits.shared || (has_image<Arguments...> && gl_.unpack_buffer));
    if (!(sendable(Call::traits.name, arguments) && ...)) return false;
    const bool accepted = mirror<Call>(arguments...).has_value();
    if (!accepted && take_own_failure()) return false;
    write<Call>(accepted || (gl_.open_list && !gl_.primitive), arguments...);
    end_record<Call>();
    return accepted;
  }

  // In slices that lie inside their batches, so that the server needs no memory to take them.
  template <class Call>
  void delete_objects(GLsizei count, const GLuint* names) {
    constexpr GLsizei slice = wire::BatchWriter::max_inline_bytes / sizeof(GLuint);
    for (; count > slice && names; count -= slice, names += slice)
      if (!submit<Call>(slice, array(names, slice))) return;
    submit<Call>(count, array(names, count));
  }

  // Queues a call that has been mirrored here, or that only the server runs.
  template <class Call>
  void send(const auto&... arguments) {
    write<Call>(true, arguments...);
    end_record<Call>();
  }

  // Sends a call that has been run here, and waits for its replies.
  template <class Call>
  void ask(ReplyReceiver& receiver, const auto&... arguments) {
    query_results_.request_all(*this);
    write<Call>(true, arguments...);
    stream_.end_record_and_wait(receiver, Call::traits.name);
    notice_remote_errors();
  }

  template <class Call>
  void read_back(void* pixels, const auto&... arguments) {
    const auto lock = lock_if(Call::traits.shared || gl_.pack_buffer);
    const auto layout = perform<Call>(arguments...);
    if (!layout || layout->size.empty()) return;
    if (!gl_.pack_buffer) {
      if (!fits_buffer_size(Call::traits.name, state::ClientImage(*layout, gl_.pack).extent())) return;
      PixelReceiver receiver(pixels, *layout, gl_.pack);
      ask<Call>(receiver, arguments...);
    } else if (aim_at_pack_buffer(Call::traits.name, pixels, *layout)) {
      write<Call>(true, arguments...);
      stream_.end_record(Access::alters);
      flush();  // The program means the server to get on with it meanwhile.
    }
  }

  // While a call of ARB_robustness runs, how many bytes of the program's memory its result may fill.
  void set_buffer_size(size_t bytes) { buffer_size_ = bytes; }

  template <class Call>
  void query(auto* destination, const auto&... arguments) {
    const auto values = run<Call>(arguments...);
    if (values && destination &&
        fits_buffer_size(Call::traits.name, values->numbers().size() * sizeof *destination))
      values->store(destination);
  }

  template <class Call, class T>
  void query_pixels(T* destination, const auto&... arguments) {
    if (const auto values = run<Call>(arguments...))
      pack(Call::traits.name, destination, values->numbers().size() * sizeof(T),
           [&](void* memory) { values->store(static_cast<T*>(memory)); });
  }

  // Has `write` fill the bytes that `pointer` stands for, in the pack buffer or in the program's memory.
  void pack(const char* call, void* pointer, size_t bytes, const std::function<void(void*)>& write);
  // The elements that an argument stands for, until this is next called. If none, an error has been raised.
  template <class T>
  std::optional<std::span<const T>> unpacked(const char* call, std::span<const T> argument) {
    const auto memory = unpacked(call, argument.data(), argument.size_bytes());
    if (!memory) return std::nullopt;
    return std::span(static_cast<const T*>(*memory), argument.size());
  }
  std::optional<const void*> unpacked(const char* call, const void* pointer, size_t bytes);

  // For a query that returns its answer. A refused one returns 0.
  template <class Call>
  uint32_t answer(const auto&... arguments) {
    uint32_t value = 0;
    query<Call>(&value, arguments...);
    return value;
  }

  // How many of the elements that glUniform is given it needs, to set them or to refuse them. Programs
  // overstate the count, since the rest are ignored.
  GLsizei needed_uniforms(GLint location, GLsizei count) {
    if (count <= 1 || gl_.open_list) return count;
    const auto lock = lock_shared_objects();
    const state::UniformSlot* slot = gl_.program ? gl_.program->slot(location) : nullptr;
    return !slot ? 0 : slot->is_array ? std::min(count, static_cast<GLsizei>(slot->elements)) : 2;
  }

  // For what is no GL error: it goes to debug output, and to the log of errors.
  void tell(state::DebugMessage message);

  // Raises an error that only the shim can see, and returns false.
  bool refuse(const char* call, const state::Error& error);
  // The same, if `check` has failed.
  bool passes(const char* call, state::Result<> check) {
    return check || refuse(call, *check.take_refusal());
  }

  // Whether an argument can cross the wire. If not, that has been raised.
  bool sendable(const char*, const auto&) { return true; }
  bool sendable(const char* call, const Upload& image) {
    return !gl_.unpack_buffer || fits_unpack_buffer(call, image);
  }
  bool sendable(const char* call, const ArrayUpload& arrays) { return fits_the_wire(call, arrays.bytes()); }
  template <class T>
  bool sendable(const char* call, const std::span<const T>& elements) {
    if (!elements.data() && !elements.empty())
      return refuse(call, {GL_INVALID_VALUE, "an array's pointer is null"});
    return fits_the_wire(call, elements.size_bytes());
  }

  // For the plan of a draw. It is kept so that drawing allocates nothing.
  std::vector<uint32_t>& plan_memory() { return plan_memory_; }

 private:
  template <class... Arguments>
  static constexpr bool has_image = std::disjunction_v<std::is_same<Arguments, Upload>...>;

  void before_new_object() override;
  void fetch_raster_position() override;
  uint64_t timestamp() override;
  void end_query(uint32_t name) override { query_results_.note_ended(name); }

  [[gnu::always_inline]] ShareGroup::Lock lock_if(bool wanted) {
    return wanted ? lock_shared_objects() : ShareGroup::Lock();
  }

  bool have_shared_objects_changed() const {
    return gl_.shared->revision.load(std::memory_order_relaxed) != revision_seen_;
  }
  void follow_shared_objects();

  template <class Call>
  [[gnu::always_inline]] auto perform(const auto&... arguments) {
    if (!Call::traits.vertex) catch_up();
    return state::perform<Call>(gl_, without_data(arguments)...);
  }

  static const auto& without_data(const auto& argument) { return argument; }
  static state::Pixels without_data(const Upload&) { return {}; }
  static wire::Bytes without_data(const ArrayUpload&) { return {}; }

  bool fits_the_wire(const char* call, size_t bytes);
  bool fits_buffer_size(const char* call, size_t bytes);
  bool fits_unpack_buffer(const char* call, const Upload& image);
  bool aim_at_pack_buffer(const char* call, const void* pointer, const state::ImageLayout& layout);
  // Whether an argument that is an image is to be read. It may queue calls, so it comes before the record.
  bool prepare_image(const state::CallTraits&, const auto&) { return true; }
  bool prepare_image(const state::CallTraits& call, const Upload& image);
  void prepare_unpacking(const state::CallTraits& call, const Upload& image);

  void on_error(const char* call, const state::Error& error);
  // Tells debug output at once, and keeps the error for glGetError.
  void notice_remote_errors();

  // Binding a new name alters shared objects too, and so may a display list.
  template <class Call>
  [[gnu::always_inline]] void end_record() {
    if (!Call::traits.shared) return stream_.end_record();
    stream_.end_record(Call::traits.alters || have_shared_objects_changed() ? Access::alters : Access::reads);
    revision_seen_ = gl_.shared->revision.load(std::memory_order_relaxed);
  }

  template <class Call, class... Arguments>
  void write([[maybe_unused]] bool accepted, const Arguments&... arguments) {
    if constexpr ((std::is_arithmetic_v<Arguments> && ...)) {
      stream_.numbers(Call::traits.opcode, arguments...);
    } else {
      accepted = accepted && (prepare_image(Call::traits, arguments) && ...);
      stream_.numbers(Call::traits.opcode);
      (write_argument(accepted, arguments), ...);
      if (has_image<Arguments...>) unpacked_store_ = nullptr;
    }
  }

  void write_argument(bool, auto number) { stream_.numbers(number); }
  template <class T>
  void write_argument(bool, std::span<const T> elements) {
    stream_.payload(std::as_bytes(elements));
  }
  void write_argument(bool is_read, const Upload& image);
  void write_argument(bool, const ArrayUpload& arrays) { arrays.write(stream_); }

  // Initial-exec makes it one load. The loader keeps a little such storage for libraries that it opens late.
  [[gnu::tls_model("initial-exec")]] static inline constinit thread_local Context* current_ = nullptr;

  CallStream stream_;
  state::Context gl_;
  uint64_t revision_seen_ = 0;  // Of the shared objects.
  bool mirroring_ = false;
  bool has_own_failure_ = false;
  QueryResults query_results_;
  std::vector<uint32_t> plan_memory_;
  std::shared_ptr<const state::BufferStore> unpacked_store_;  // While images are sent from the shim's copy.
  std::vector<std::byte> unpacked_bytes_;
  std::shared_ptr<Connection> connection_;
  wire::ContextId id_;
  std::shared_ptr<ErrorMailbox> mailbox_;
  GLenum remote_error_ = GL_NO_ERROR;
  uint64_t failures_on_server_ = 0;
  size_t buffer_size_ = SIZE_MAX;
  bool reset_reported_ = false;
  std::shared_ptr<Surface> draw_;
  std::shared_ptr<Surface> read_;
};

}  // namespace telegl::shim
