// A GL context in the shim: the state machine with nothing behind it, and the stream to the real one.
#pragma once

#include <functional>
#include <mutex>

#include "client-shim/gl/array_upload.h"
#include "client-shim/gl/binding.h"
#include "client-shim/gl/call_stream.h"
#include "client-shim/gl/receivers.h"
#include "render-core/state/buffers/buffer.h"
#include "render-core/state/perform.h"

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

class Context {
 public:
  Context(std::shared_ptr<Connection> connection, wire::ContextId id, std::shared_ptr<ErrorMailbox> mailbox,
          const Context* share_with);
  ~Context();
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  static Context* current() { return current_; }
  static void set_current(std::shared_ptr<Context> context);

  wire::ContextId id() const { return id_; }
  bool lost() const { return connection_->lost(); }
  // True the first time that it is asked after the server is lost.
  bool take_reset() { return lost() && !std::exchange(reset_reported_, true); }
  state::Context& gl() { return gl_; }
  bool bind(std::shared_ptr<Surface> draw, std::shared_ptr<Surface> read);
  // The shim's half of glXCopyContext. Neither context has calls that are yet to be sent.
  void copy_attributes_from(const Context& source, GLbitfield mask);
  void flush() { stream_.flush(); }
  bool flush_with(Connection& connection, const FrameRequest& request) {
    return stream_.flush_with(connection, request);
  }
  // Raises the errors that the state machine could not foresee.
  void collect_remote_errors();

  std::unique_lock<std::mutex> lock_shared_objects() { return std::unique_lock(*shared_objects_mutex_); }

  // Runs a call on the state machine alone.
  template <class Call>
  [[gnu::always_inline]] auto run(const auto&... arguments) {
    if constexpr (Call::traits.shared) {
      const std::lock_guard lock(*shared_objects_mutex_);
      return state::perform<Call>(gl_, without_data(arguments)...);
    } else {
      return state::perform<Call>(gl_, without_data(arguments)...);
    }
  }

  // Runs a call here and queues it for the server. A refused call goes too, so that the server's state
  // machine sees what this one saw, but its image is not read unless a display list keeps it.
  template <class Call, class... Arguments>
  [[gnu::always_inline]] bool submit(const Arguments&... arguments) {
    if (!(sendable(Call::traits.name, arguments) && ...)) return false;
    const bool accepted = run<Call>(arguments...).has_value();
    write<Call>(accepted || (gl_.open_list && !gl_.primitive), arguments...);
    end_record<Call>();
    return accepted;
  }

  // Queues a call that has been run here, or that only the server runs.
  template <class Call>
  void send(const auto&... arguments) {
    write<Call>(true, arguments...);
    end_record<Call>();
  }

  // Sends a call that has been run here, and waits for its replies.
  template <class Call>
  void ask(ReplyReceiver& receiver, const auto&... arguments) {
    write<Call>(true, arguments...);
    stream_.end_record_and_wait(receiver, Call::traits.name);
    notice_remote_errors();
  }

  template <class Call>
  void read_back(void* pixels, const auto&... arguments) {
    const auto layout = run<Call>(arguments...);
    if (!layout || layout->size.empty()) return;
    if (!gl_.pack_buffer) {
      if (!has_room(Call::traits.name, state::ClientImage(*layout, gl_.pack).extent())) return;
      PixelReceiver receiver(pixels, *layout, gl_.pack);
      ask<Call>(receiver, arguments...);
    } else if (aim_at_pack_buffer(Call::traits.name, pixels, *layout)) {
      send<Call>(arguments...);
      flush();  // So that it comes before another context's request for the contents.
    }
  }

  // While a call of ARB_robustness runs, how many bytes of the program's memory its result may fill.
  void set_room(size_t bytes) { room_ = bytes; }

  template <class Call>
  void query(auto* destination, const auto&... arguments) {
    const auto values = run<Call>(arguments...);
    if (values && destination && has_room(Call::traits.name, values->numbers().size() * sizeof *destination))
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

  // Raises an error that only the shim can see, and returns false.
  bool refuse(const char* call, const state::Error& error);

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
  static const auto& without_data(const auto& argument) { return argument; }
  static state::Pixels without_data(const Upload&) { return {}; }
  static wire::Bytes without_data(const ArrayUpload&) { return {}; }

  bool fits_the_wire(const char* call, size_t bytes);
  bool has_room(const char* call, size_t bytes);
  bool fits_unpack_buffer(const char* call, const Upload& image);
  bool aim_at_pack_buffer(const char* call, const void* pointer, const state::ImageLayout& layout);
  void prepare_unpacking(const state::CallTraits&, const auto&) {}
  void prepare_unpacking(const state::CallTraits& call, const Upload& image);
  // Tells debug output at once, and keeps the error for glGetError.
  void notice_remote_errors();

  // A change to a shared object shows in this process at once, so the server must not get it after the calls
  // that another context makes next.
  template <class Call>
  [[gnu::always_inline]] void end_record() {
    stream_.end_record();
    if (Call::traits.alters && shared_objects_mutex_.use_count() > 1) flush();
  }

  template <class Call, class... Arguments>
  void write([[maybe_unused]] bool accepted, const Arguments&... arguments) {
    if constexpr ((std::is_arithmetic_v<Arguments> && ...)) {
      stream_.numbers(Call::traits.opcode, arguments...);
    } else {
      constexpr bool has_image = (std::is_same_v<Arguments, Upload> || ...);
      if (has_image && accepted && gl_.unpack_buffer) (prepare_unpacking(Call::traits, arguments), ...);
      stream_.numbers(Call::traits.opcode);
      (write_argument(accepted ? Call::traits.name : nullptr, arguments), ...);
      if (has_image) unpacked_store_ = nullptr;
    }
  }
  void write_argument(const char*, auto number) { stream_.numbers(number); }
  template <class T>
  void write_argument(const char*, std::span<const T> elements) {
    stream_.payload(std::as_bytes(elements));
  }
  void write_argument(const char* accepted_call, const Upload& image);
  void write_argument(const char*, const ArrayUpload& arrays) { arrays.write(stream_); }

  // Initial-exec makes it one load. The loader keeps a little such room for libraries that it opens late.
  [[gnu::tls_model("initial-exec")]] static inline constinit thread_local Context* current_ = nullptr;

  CallStream stream_;
  state::Renderer nothing_;
  state::Context gl_;
  std::vector<uint32_t> plan_memory_;
  std::shared_ptr<const state::BufferStore> unpacked_store_;  // While images are sent from the shim's copy.
  std::vector<std::byte> unpacked_bytes_;
  std::shared_ptr<std::mutex> shared_objects_mutex_;
  std::shared_ptr<Connection> connection_;
  wire::ContextId id_;
  std::shared_ptr<ErrorMailbox> mailbox_;
  GLenum remote_error_ = GL_NO_ERROR;
  size_t room_ = SIZE_MAX;
  bool reset_reported_ = false;
  std::shared_ptr<Surface> draw_;
  std::shared_ptr<Surface> read_;
};

}  // namespace telegl::shim
