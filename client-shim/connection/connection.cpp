#include "client-shim/connection/connection.h"

#include <unistd.h>

#include "client-shim/connection/host_process.h"
#include "client-shim/connection/link.h"
#include "client-shim/connection/log.h"
#include "client-shim/connection/server_errors.h"

namespace telegl::shim {
namespace {

thread_local bool present_is_next = false;

// One line for each outage, however often the program tries again.
std::atomic<bool> outage_reported = false;

void report_outage(const std::string& line) {
  if (!outage_reported.exchange(true)) log_line(line);
}

// Says so once in each such process, and touches no lock.
bool forked_off() {
  if (!grpc_is_inherited()) return false;
  static std::atomic<pid_t> told = 0;
  if (const pid_t process = getpid(); told.exchange(process) != process)
    log_line(
        "this process was forked after it connected, and a child cannot use the server until it calls exec");
  return true;
}

void encode(const wire::Config& config, v1::Config& message) {
  message.set_double_buffered(config.double_buffered);
  message.set_alpha_bits(config.alpha_bits);
  message.set_depth_bits(config.depth_bits);
  message.set_stencil_bits(config.stencil_bits);
  message.set_accum_bits(config.accum_bits);
  message.set_samples(config.samples);
  message.set_index_bits(config.index_bits);
}

v1::ClientMessage encode(const Batch& batch) {
  v1::ClientMessage message;
  message.mutable_batch()->set_context(batch.context);
  message.mutable_batch()->set_first_call(batch.first_call);
  return message;
}

void hand_over(const v1::ServerMessage& reply, wire::Bytes data, ReplyReceiver& receiver) {
  if (reply.has_answer()) {
    const auto& values = reply.answer().values();
    receiver.answer({values.data(), static_cast<size_t>(values.size())});
  } else if (reply.has_readback()) {
    const v1::ReadbackPart& part = reply.readback();
    receiver.readback({part.x(), part.y(), part.width(), part.height()}, data);
  } else {
    throw wire::ProtocolError("the reply to a batch is neither an answer nor a readback");
  }
}

// Hands the parts of one frame to its receiver, if they are what was asked for.
class FrameChecker final : public Link::Follower {
 public:
  FrameChecker(wire::FrameFormat format, int32_t width, int32_t height,
               std::shared_ptr<FrameReceiver> receiver)
      : row_bytes_(wire::frame_row_bytes(format, width)),
        width_(width),
        height_(width > 0 ? height : 0),
        receiver_(std::move(receiver)) {}

  void reply(const v1::ServerMessage& message, wire::Bytes data) override {
    const v1::ReadbackPart& part = message.readback();
    if (part.x() != 0 || part.width() != width_ || part.y() != next_row_ || part.height() <= 0 ||
        part.height() > height_ - next_row_ || data.size() != part.height() * row_bytes_)
      throw wire::ProtocolError("it sent pixels that do not fit the frame that was asked for");
    receiver_->rows(next_row_, part.height(), data);
    next_row_ += part.height();
  }

  void end() override { receiver_->end(next_row_ == height_); }

 private:
  size_t row_bytes_;
  int32_t width_;
  int32_t height_;
  int32_t next_row_ = 0;
  std::shared_ptr<FrameReceiver> receiver_;
};

class GrpcConnection final : public Connection {
 public:
  GrpcConnection(const wire::Address& address, bool compress)
      : link_(
            new Link(address, compress,
                     {[errors = errors_](const v1::Error& error) { errors->report(error); }, report_outage}),
            [](Link* link) {
              if (!grpc_is_inherited()) delete link;
            }) {}

  bool connect() { return link_->connect(); }

  bool lost() const override { return forked_off() || link_->lost(); }

  wire::ContextId create_context(const wire::ContextDescription& description,
                                 std::shared_ptr<ErrorMailbox> mailbox) override {
    v1::ClientMessage message;
    v1::CreateContext& request = *message.mutable_create_context();
    request.set_context(++last_context_);
    request.set_share_with(description.share_with);
    request.set_profile(static_cast<v1::CreateContext::Profile>(description.profile));
    encode(description.config, *request.mutable_config());
    if (!allocate(message)) return 0;
    errors_->add(request.context(), std::move(mailbox));
    return request.context();
  }

  wire::SurfaceId create_surface(const wire::SurfaceDescription& description) override {
    v1::ClientMessage message;
    v1::CreateSurface& request = *message.mutable_create_surface();
    request.set_surface(++last_surface_);
    request.set_width(description.width);
    request.set_height(description.height);
    encode(description.config, *request.mutable_config());
    return allocate(message) ? request.surface() : 0;
  }

  bool resize_surface(wire::SurfaceId surface, int32_t width, int32_t height) override {
    v1::ClientMessage message;
    v1::ResizeSurface& request = *message.mutable_resize_surface();
    request.set_surface(surface);
    request.set_width(width);
    request.set_height(height);
    return allocate(message);
  }

  // A forked child that only exits destroys what it inherited, and has done nothing to be told about.
  void destroy_context(wire::ContextId context) override {
    if (grpc_is_inherited()) return;
    v1::ClientMessage message;
    message.mutable_destroy_context()->set_context(context);
    link_->send(message);
    errors_->remove(context);
  }

  void destroy_surface(wire::SurfaceId surface) override {
    if (grpc_is_inherited()) return;
    v1::ClientMessage message;
    message.mutable_destroy_surface()->set_surface(surface);
    link_->send(message);
  }

  bool bind_surfaces(wire::ContextId context, wire::SurfaceId draw, wire::SurfaceId read) override {
    v1::ClientMessage message;
    v1::BindSurfaces& binding = *message.mutable_bind_surfaces();
    binding.set_context(context);
    binding.set_draw(draw);
    binding.set_read(read);
    return !lost() && link_->send(message);
  }

  bool swap_buffers(wire::SurfaceId surface) override {
    v1::ClientMessage message;
    message.mutable_swap_buffers()->set_surface(surface);
    return !lost() && link_->send(message);
  }

  bool copy_context(wire::ContextId source, wire::ContextId destination, uint32_t mask) override {
    v1::ClientMessage message;
    v1::CopyContext& request = *message.mutable_copy_context();
    request.set_source(source);
    request.set_destination(destination);
    request.set_mask(mask);
    return !lost() && link_->send(message);
  }

  bool bind_texture(wire::ContextId context, wire::SurfaceId surface, wire::TextureFormat format) override {
    v1::ClientMessage message;
    v1::BindTexture& request = *message.mutable_bind_texture();
    request.set_context(context);
    request.set_surface(surface);
    request.set_format(static_cast<v1::BindTexture::Format>(format));
    return !lost() && link_->send(message);
  }

  void expect_present() override { present_is_next = true; }

  void present(const wire::Presentation& presentation, int32_t width, int32_t height,
               std::shared_ptr<FrameReceiver> receiver) override {
    present_is_next = false;
    if (lost()) return receiver->end(false);
    v1::ClientMessage message;
    v1::Present& request = *message.mutable_present();
    request.set_surface(presentation.surface);
    request.set_source(static_cast<v1::Present::Source>(presentation.source));
    request.set_format(static_cast<v1::Present::Format>(presentation.format));
    link_->post(message,
                std::make_unique<FrameChecker>(presentation.format, width, height, std::move(receiver)));
  }

  bool send_chunk(wire::ContextId context, uint64_t total, wire::Bytes part) override {
    while (!part.empty() && !lost()) {
      v1::ClientMessage message;
      message.mutable_chunk()->set_context(context);
      message.mutable_chunk()->set_total(total);
      const size_t size = std::min(part.size(), wire::max_part_bytes);
      link_->send(message, part.first(size));
      part = part.subspan(size);
    }
    return !lost();
  }

  bool send(const Batch& batch) override {
    v1::ClientMessage message = encode(batch);
    return !lost() &&
           link_->send(message, batch.records, present_is_next ? Delivery::with_next : Delivery::now);
  }

  bool send_and_wait(const Batch& batch, ReplyReceiver& receiver) override {
    v1::ClientMessage message = encode(batch);
    const auto on_reply = [&](const v1::ServerMessage& reply, wire::Bytes data) {
      hand_over(reply, data, receiver);
    };
    return !lost() && link_->exchange(message, batch.records, on_reply);
  }

 private:
  bool allocate(v1::ClientMessage& message) {
    bool room = true;
    const auto on_reply = [&](const v1::ServerMessage& reply, wire::Bytes) {
      if (!reply.has_no_room()) throw wire::ProtocolError("it replies to a creation as if to a call");
      room = false;
    };
    return !lost() && link_->exchange(message, {}, on_reply) && room;
  }

  std::shared_ptr<ServerErrors> errors_ = std::make_shared<ServerErrors>();
  std::shared_ptr<Link> link_;
  std::atomic<wire::ContextId> last_context_ = 0;
  std::atomic<wire::SurfaceId> last_surface_ = 0;
};

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value ? value : "";
}

// On one machine, copying bytes is quicker than compressing them.
bool should_compress(const wire::Address& address) {
  const std::string choice = variable("TELEGL_COMPRESSION");
  if (choice.empty() || choice == "auto") return !address.is_local();
  if (choice == "always" || choice == "never") return choice == "always";
  throw std::invalid_argument("TELEGL_COMPRESSION is \"" + choice + "\", not auto, always or never");
}

std::shared_ptr<Connection> connect_to(const std::string& server) try {
  const wire::Address address = wire::Address::parse(server);
  const bool compress = should_compress(address);
  start_grpc();
  auto connection = std::make_shared<GrpcConnection>(address, compress);
  return connection->connect() ? connection : nullptr;
} catch (const std::exception& error) {
  report_outage("cannot reach the server at " + server + ": " + error.what());
  return nullptr;
}

}  // namespace

std::shared_ptr<Connection> Connection::open() {
  if (forked_off()) return nullptr;
  struct Current {
    std::mutex mutex;
    std::shared_ptr<Connection> connection;
    std::atomic<unsigned> attempts = 0;
  };
  static Current& current = *new Current;  // Never destroyed: GL may be used during exit.

  const unsigned attempts_before = current.attempts;
  const std::lock_guard lock(current.mutex);
  if (current.connection && !current.connection->lost()) return current.connection;
  // Threads that waited through a failed attempt share it, rather than each wait through another.
  if (current.attempts != attempts_before) return nullptr;

  const std::string server = variable("TELEGL_SERVER");
  if (server.empty()) report_outage("no server is named: set TELEGL_SERVER, or use `telegl run`");
  current.connection = server.empty() ? nullptr : connect_to(server);
  ++current.attempts;
  if (current.connection) outage_reported = false;
  return current.connection;
}

}  // namespace telegl::shim
