#include "server/grpc_server.h"

#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <sys/stat.h>

#include "proto/stream.h"
#include "proto/telegl/framing.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/vector/targets.h"
#include "server/event_loop.h"
#include "server/load_meter.h"
#include "server/log.h"
#include "server/session/client_session.h"
#include "server/session/session_list.h"
#include "telegl/v1/renderer.grpc.pb.h"

namespace telegl::server {
namespace {

using namespace std::chrono_literals;

// How long clients get to hear why their streams end. A client that does not read delays the exit by this.
constexpr auto farewell_time = 100ms;

grpc::StatusCode status_code(Ending ending) {
  switch (ending) {
    case Ending::finished: return grpc::OK;
    case Ending::disconnected: return grpc::CANCELLED;
    case Ending::broke_protocol: return grpc::INVALID_ARGUMENT;
    case Ending::never_greeted: return grpc::DEADLINE_EXCEEDED;
    case Ending::out_of_memory: return grpc::RESOURCE_EXHAUSTED;
    case Ending::server_stopping: return grpc::UNAVAILABLE;
    case Ending::server_fault: break;
  }
  return grpc::INTERNAL;
}

// Lends a frame's data to gRPC for as long as it takes to send.
grpc::Slice lend(Frame& frame) {
  if (frame.data.empty()) return {};
  using Owner = std::shared_ptr<const void>;
  return {const_cast<std::byte*>(frame.data.data()), frame.data.size(),
          [](void* owner) { delete static_cast<Owner*>(owner); }, new Owner(std::move(frame.owner))};
}

// Joins one gRPC stream to its client session, and deletes itself when the stream is over.
class RenderStream final : public grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>, Stream {
 public:
  RenderStream(ThreadPool& threads, SessionList& sessions)
      : session_(std::make_shared<ClientSession>(static_cast<Stream&>(*this), threads, sessions)) {
    session_->start();
  }

  std::weak_ptr<ClientSession> session() const { return session_; }

 private:
  void start_read() override { StartRead(&incoming_); }

  void start_write(Frame frame) override {
    outgoing_ = wire::serialize(frame.message, lend(frame));
    StartWrite(&outgoing_);
  }

  void finish(Ending ending, const std::string& cause) override { Finish({status_code(ending), cause}); }

  void OnReadDone(bool received) override {
    if (!received) return session_->on_end_of_input();
    try {
      const size_t size = incoming_.Length();
      v1::ClientMessage message;
      if (!wire::parse(incoming_, message))
        return session_->end(Ending::broke_protocol, "a message is not a telegl.v1.ClientMessage");
      incoming_.Clear();
      session_->on_message(std::move(message), size);
    } catch (const std::bad_alloc&) {
      session_->end(Ending::out_of_memory, "the server is out of memory");
    }
  }

  void OnWriteDone(bool written) override {
    outgoing_.Clear();
    if (written)
      session_->on_written();
    else
      OnCancel();
  }

  void OnCancel() override { session_->end(Ending::disconnected, "the client has gone"); }
  void OnDone() override { delete this; }

  grpc::ByteBuffer incoming_;
  grpc::ByteBuffer outgoing_;
  std::shared_ptr<ClientSession> session_;
};

class RendererService final : public v1::Renderer::WithRawCallbackMethod_Render<
                                  v1::Renderer::WithCallbackMethod_Status<v1::Renderer::Service>> {
 public:
  RendererService(const Options& options, ThreadPool& threads, EventLoop& loop)
      : hello_timeout_(options.hello_timeout_seconds),
        threads_(threads),
        loop_(loop),
        meter_(threads.size()) {
    keep_measuring_load();
  }

  SessionList& sessions() { return sessions_; }

 private:
  grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>* Render(grpc::CallbackServerContext*) override {
    auto* stream = new RenderStream(threads_, sessions_);
    loop_.after(hello_timeout_, [weak = stream->session()] {
      if (const auto session = weak.lock()) session->end_unless_greeted();
    });
    return stream;
  }

  grpc::ServerUnaryReactor* Status(grpc::CallbackServerContext* context, const v1::StatusRequest*,
                                   v1::StatusReply* reply) override {
    reply->set_protocol_version(wire::protocol_version);
    reply->set_software_version(TELEGL_VERSION);
    reply->set_threads(threads_.size());
    reply->set_vector_target(std::string(current_vector_target()));
    reply->set_load(meter_.load());
    reply->set_uptime_seconds(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count());
    sessions_.describe(*reply);
    grpc::ServerUnaryReactor* reactor = context->DefaultReactor();
    reactor->Finish(grpc::Status::OK);
    return reactor;
  }

  void keep_measuring_load() {
    loop_.after(1s, [this] {
      meter_.sample();
      keep_measuring_load();
    });
  }

  std::chrono::seconds hello_timeout_;
  ThreadPool& threads_;
  EventLoop& loop_;
  LoadMeter meter_;
  SessionList sessions_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

void configure_transport(grpc::ServerBuilder& builder, const Options& options) {
  builder.SetMaxReceiveMessageSize(wire::max_message_bytes);
  // gRPC would inflate a message before it looked at its size.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_CHANNELZ, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 1000);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // A program stopped in a debugger answers no pings. On this machine the kernel says when it has gone;
  // elsewhere a long timeout is all that tells it from a dead link.
  const bool local = std::ranges::all_of(options.listen, &wire::Address::is_local);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, local ? std::numeric_limits<int>::max() : 60'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 600'000);
}

}  // namespace

struct GrpcServer::Parts {
  Parts(const Options& options, ThreadPool& threads, EventLoop& loop) : service(options, threads, loop) {}

  RendererService service;
  std::unique_ptr<grpc::Server> server;
};

GrpcServer::GrpcServer(const Options& options, ThreadPool& threads, EventLoop& loop)
    : parts_(std::make_unique<Parts>(options, threads, loop)), addresses_(options.listen) {
  gpr_set_log_function([](gpr_log_func_args* entry) { log_debug(std::string("gRPC: ") + entry->message); });
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();

  grpc::ServerBuilder builder;
  configure_transport(builder, options);
  builder.RegisterService(&parts_->service);
  std::vector<int> ports(addresses_.size());
  for (size_t i = 0; i < addresses_.size(); ++i)
    builder.AddListeningPort(addresses_[i].grpc_target(), grpc::InsecureServerCredentials(), &ports[i]);

  // Unix sockets are private from their first moment, which a chmod afterwards would miss.
  const mode_t previous_mask = umask(S_IXUSR | S_IRWXG | S_IRWXO);
  parts_->server = builder.BuildAndStart();
  umask(previous_mask);
  if (!parts_->server) throw std::runtime_error("cannot listen; --log-level debug shows gRPC's reason");

  parts_->server->GetHealthCheckService()->SetServingStatus(v1::Renderer::service_full_name(), true);
  for (size_t i = 0; i < addresses_.size(); ++i)
    if (!addresses_[i].is_unix()) addresses_[i].port = ports[i];
}

GrpcServer::~GrpcServer() {
  parts_->server->GetHealthCheckService()->Shutdown();
  parts_->service.sessions().end_all();
  parts_->server->Shutdown(std::chrono::system_clock::now() + farewell_time);
  parts_->service.sessions().wait_until_empty();
}

}  // namespace telegl::server
