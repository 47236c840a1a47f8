#include "client-shim/connection/connection.h"

#include "client-shim/connection/credentials.h"
#include "client-shim/connection/followers.h"
#include "client-shim/connection/host_process.h"
#include "client-shim/connection/log.h"
#include "client-shim/connection/server_errors.h"
#include "client-shim/connection/traffic.h"
#include "proto/printable.h"

namespace telegl::shim {
namespace {

// A smaller readback is quicker inside its message.
constexpr size_t min_shared_bytes = 16 << 10;

// What the process has been told, so that it gets one line however often it tries again.
struct Told {
  std::atomic<bool> of_outage = false;
  std::atomic<bool> of_fork = false;
};

void report_outage(const std::string& line) {
  if (!per_process<Told>().of_outage.exchange(true)) log_line(line);
}

void report_fork() {
  if (!per_process<Told>().of_fork.exchange(true))
    log_line(
        "this process was forked, and cannot use its parent's contexts and surfaces: it must make its own");
}

void encode(const wire::Config& config, v1::Config& message) {
  message.set_double_buffered(config.double_buffered);
  message.set_alpha_bits(config.alpha_bits);
  message.set_depth_bits(config.depth_bits);
  message.set_stencil_bits(config.stencil_bits);
  message.set_accum_bits(config.accum_bits);
  message.set_samples(config.samples);
  message.set_index_bits(config.index_bits);
  message.set_colors(static_cast<v1::Config::Colors>(config.colors));
  message.set_srgb(config.srgb);
}

void encode(const wire::Presentation& presentation, v1::Present& message) {
  message.set_surface(presentation.surface);
  message.set_source(static_cast<v1::Present::Source>(presentation.source));
  message.set_format(static_cast<v1::Present::Format>(presentation.format));
  message.set_age(presentation.age);
}

Cargo encode(const Batch& batch, v1::ClientMessage& message) {
  Traffic::of_process().calls += batch.calls;
  message.mutable_batch()->set_context(batch.context);
  message.mutable_batch()->set_first_call(batch.first_call);
  return {batch.records, batch.pieces, batch.attachment};
}

class GrpcConnection final : public Connection {
 public:
  GrpcConnection(const Addresses& servers, const Credentials& credentials, const v1::Capabilities& wanted)
      : link_(make_process_owned<Link>(
            servers, credentials, wanted,
            Link::Listener{[errors = errors_](const v1::Error& error) { errors->report(error); },
                           report_outage})) {}

  bool connect() { return link_->connect(); }

  bool lost() const override {
    if (is_inherited()) report_fork();
    return is_inherited() || link_->lost();
  }
  ServerTerms terms() const override {
    const v1::Welcome& welcome = link_->welcome();
    return {welcome.highest_opcode(), welcome.object_allowance(),
            std::max<uint32_t>(welcome.highest_profile(), v1::CreateContext::ES_1_1), welcome.color_formats(),
            welcome.images()};
  }
  void leave() { link_->leave(); }
  std::chrono::duration<double> round_trip() const override {
    return is_inherited() ? LinkMeter::Seconds() : link_->round_trip();
  }

  std::shared_ptr<SharedBlock> shared_block(size_t bytes) override {
    return !lost() && link_->arena() ? link_->arena()->allocate(bytes) : nullptr;
  }

  wire::ContextId create_context(const wire::ContextDescription& description,
                                 std::shared_ptr<ErrorMailbox> mailbox) override {
    v1::ClientMessage message;
    v1::CreateContext& request = *message.mutable_create_context();
    request.set_context(++last_context_);
    request.set_share_with(description.share_with);
    request.set_profile(static_cast<v1::CreateContext::Profile>(description.profile));
    encode(description.config, *request.mutable_config());
    if (!allocate(message, "making a context")) return 0;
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
    return allocate(message, "making a surface") ? request.surface() : 0;
  }

  bool resize_surface(wire::SurfaceId surface, int32_t width, int32_t height) override {
    v1::ClientMessage message;
    v1::ResizeSurface& request = *message.mutable_resize_surface();
    request.set_surface(surface);
    request.set_width(width);
    request.set_height(height);
    return allocate(message, "resizing a window");
  }

  // A forked child that only exits destroys what it inherited, and has done nothing to be told about.
  void destroy_context(wire::ContextId context) override {
    if (is_inherited()) return;
    v1::ClientMessage message;
    message.mutable_destroy_context()->set_context(context);
    link_->send(message);
    errors_->remove(context);
  }

  void destroy_surface(wire::SurfaceId surface) override {
    if (is_inherited()) return;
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

  bool create_image(wire::ImageId image, wire::ContextId context, const wire::ImageSource& source) override {
    v1::ClientMessage message;
    v1::CreateImage& request = *message.mutable_create_image();
    request.set_image(image);
    request.set_context(context);
    request.set_target(source.target);
    request.set_name(source.name);
    request.set_level(source.level);
    request.set_layer(source.layer);
    return !lost() && link_->send(message);
  }

  bool bind_image(wire::ImageId image, wire::ContextId context, uint32_t target) override {
    v1::ClientMessage message;
    v1::BindImage& request = *message.mutable_bind_image();
    request.set_image(image);
    request.set_context(context);
    request.set_target(target);
    return !lost() && link_->send(message);
  }

  void destroy_image(wire::ImageId image) override {
    v1::ClientMessage message;
    message.mutable_destroy_image()->set_image(image);
    if (!is_inherited() && !lost()) link_->send(message);
  }

  bool present(const FrameRequest& request, const Batch* calls) override {
    if (lost()) {
      request.receiver->end(false);
      return false;
    }
    v1::ClientMessage message;
    Cargo cargo = calls ? encode(*calls, message) : Cargo{};
    encode(request.presentation,
           calls ? *message.mutable_batch()->mutable_present() : *message.mutable_present());
    cargo.reply_buffer = request.reply_buffer;
    cargo.follower = std::make_shared<FrameChecker>(request);

    return link_->send(message, cargo);
  }

  bool send_chunk(wire::ContextId context, uint64_t total, wire::Bytes part) override {
    while (!part.empty() && !lost()) {
      v1::ClientMessage message;
      message.mutable_chunk()->set_context(context);
      message.mutable_chunk()->set_total(total);
      wire::Piece whole{.size = static_cast<uint32_t>(std::min(part.size(), link_->chunk_bytes()))};
      link_->send(message, {part.first(whole.size), {&whole, whole.size >= wire::Piece::min_bytes}});
      part = part.subspan(whole.size);
    }
    return !lost();
  }

  bool send(const Batch& batch) override {
    v1::ClientMessage message;
    return !lost() && link_->send(message, encode(batch, message));
  }

  bool send_and_follow(const Batch& batch, std::shared_ptr<LateReceiver> receiver) override {
    if (lost()) {
      receiver->end(false);
      return false;
    }
    v1::ClientMessage message;
    Cargo cargo = encode(batch, message);
    cargo.follower = std::make_shared<AnswerFollower>(std::move(receiver));
    return link_->send(message, cargo);
  }

  bool send_and_wait(const Batch& batch, ReplyReceiver& receiver, const char* call) override {
    v1::ClientMessage message;
    Cargo cargo = encode(batch, message);
    if (receiver.expected_bytes() >= min_shared_bytes)
      cargo.reply_buffer = shared_block(receiver.expected_bytes());
    return exchange(message, std::move(cargo), call, std::make_shared<CallWaiter>(receiver));
  }

 private:
  bool exchange(v1::ClientMessage& message, Cargo cargo, const char* cause,
                const std::shared_ptr<Waiter>& waiter) {
    if (lost()) return false;
    Traffic::of_process().note_round_trip(cause);
    cargo.follower = waiter;
    link_->send(message, cargo);
    return waiter->wait();
  }

  bool allocate(v1::ClientMessage& message, const char* cause) {
    const auto waiter = std::make_shared<CreationWaiter>();
    return exchange(message, {}, cause, waiter) && waiter->had_memory();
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

// On one machine, sharing memory is quicker than all the rest. The welcome settles which it is to be.
v1::Capabilities wanted_capabilities() {
  const std::string choice = variable("TELEGL_COMPRESSION");
  if (!choice.empty() && choice != "auto" && choice != "always" && choice != "never")
    throw std::invalid_argument("TELEGL_COMPRESSION is \"" + choice + "\", not auto, always or never");
  v1::Capabilities wanted;
  wanted.set_zstd(choice != "never");
  wanted.set_tiles(choice != "never");
  wanted.set_pieces(choice != "never");
  wanted.set_shared_memory(choice != "always");
  wanted.set_resume(true);
  return wanted;
}

std::shared_ptr<GrpcConnection> connect_to(const std::string& server) try {
  const Addresses servers = parse_servers(server);
  const v1::Capabilities wanted = wanted_capabilities();
  const Credentials credentials;
  for (const wire::Address& address : servers) credentials.authorization_for(address);  // Or it says why not.
  auto connection = std::make_shared<GrpcConnection>(servers, credentials, wanted);
  return connection->connect() ? connection : nullptr;
} catch (const std::exception& error) {
  report_outage("cannot reach the server at " + wire::printable(server, longest_named_servers) + ": " +
                error.what());
  return nullptr;
}

struct Current {
  std::mutex mutex;
  std::shared_ptr<GrpcConnection> connection;
  std::atomic<unsigned> attempts = 0;
};

// It runs after the program's exit handlers and static destructors, and last of the shim's own.
[[gnu::destructor(101)]] void leave_at_exit() {
  Current& current = per_process<Current>();
  if (current.attempts == 0) return;
  if (logs("stats")) Traffic::of_process().report();
  if (const std::unique_lock lock(current.mutex, std::try_to_lock); lock && current.connection)
    current.connection->leave();
}

}  // namespace

std::shared_ptr<Connection> Connection::open() {
  Current& current = per_process<Current>();
  const unsigned attempts_before = current.attempts;
  const std::lock_guard lock(current.mutex);
  if (current.connection && !current.connection->lost()) return current.connection;
  // Threads that waited through a failed attempt share it, rather than each wait through another.
  if (current.attempts != attempts_before) return nullptr;

  const std::string server = variable("TELEGL_SERVER");
  if (server.empty()) report_outage("no server is named: set TELEGL_SERVER, or use `telegl run`");
  current.connection = server.empty() ? nullptr : connect_to(server);
  ++current.attempts;
  if (current.connection) per_process<Told>().of_outage = false;
  return current.connection;
}

}  // namespace telegl::shim
