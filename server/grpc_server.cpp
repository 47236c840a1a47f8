#include "server/grpc_server.h"

#include <grpc/grpc.h>
#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <sys/stat.h>

#include <deque>

#include "proto/stream.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/vector/targets.h"
#include "server/event_loop.h"
#include "server/load_meter.h"
#include "server/memory_sockets.h"
#include "server/network_thread.h"
#include "server/session/log.h"
#include "server/session/reception.h"
#include "server/session/session_list.h"

namespace telegl::server {
namespace {

using namespace std::chrono_literals;

// How long clients get to hear why their streams end. A client that does not read delays the exit by this.
constexpr auto farewell_time = 50ms;
// Moving a client's bytes takes a fraction of the time that rendering them does.
constexpr int render_threads_per_network_thread = 4;

class RendererService final : public RawRenderer {
 public:
  RendererService(ThreadPool& threads, EventLoop& loop)
      : threads_(threads), loop_(loop), meter_(threads.size()) {
    keep_measuring_load();
  }

  SessionList& sessions() { return sessions_; }

 private:
  grpc::Status Status(grpc::ServerContext*, const v1::StatusRequest*, v1::StatusReply* reply) override {
    reply->set_protocol_version(wire::protocol_version);
    reply->set_software_version(TELEGL_VERSION);
    reply->set_threads(threads_.size());
    reply->set_vector_target(std::string(current_vector_target()));
    reply->set_load(meter_.load());
    reply->set_uptime_seconds(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count());
    sessions_.describe(*reply);
    return grpc::Status::OK;
  }

  void keep_measuring_load() {
    loop_.after(1s, [this] {
      meter_.sample();
      keep_measuring_load();
    });
  }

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
  Parts(ThreadPool& threads, EventLoop& loop) : service(threads, loop) {}

  RendererService service;
  std::vector<std::unique_ptr<grpc::ServerCompletionQueue>> queues;
  std::unique_ptr<grpc::Server> server;
  std::optional<MemorySockets> memory_sockets;
  std::optional<Reception> reception;
  std::deque<NetworkThread> network_threads;
};

GrpcServer::GrpcServer(const Options& options, ThreadPool& threads, EventLoop& loop)
    : parts_(std::make_unique<Parts>(threads, loop)), addresses_(options.listen) {
  gpr_set_log_function([](gpr_log_func_args* entry) { log_debug(std::string("gRPC: ") + entry->message); });
  // This start is never undone. Once a write has had to wait, gRPC would take up to 10 s to shut down.
  grpc_init();
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();

  grpc::ServerBuilder builder;
  configure_transport(builder, options);
  builder.RegisterService(&parts_->service);
  for (int served = 0; served < threads.size(); served += render_threads_per_network_thread)
    parts_->queues.push_back(builder.AddCompletionQueue());
  std::vector<int> ports(addresses_.size());
  for (size_t i = 0; i < addresses_.size(); ++i)
    builder.AddListeningPort(addresses_[i].grpc_target(), grpc::InsecureServerCredentials(), &ports[i]);

  // Unix sockets are private from their first moment, which a chmod afterwards would miss.
  const mode_t previous_mask = umask(S_IXUSR | S_IRWXG | S_IRWXO);
  parts_->server = builder.BuildAndStart();
  if (parts_->server && options.shares_memory)
    parts_->memory_sockets.emplace(loop, parts_->service.sessions(), addresses_);
  umask(previous_mask);
  if (!parts_->server) throw std::runtime_error("cannot listen; --log-level debug shows gRPC's reason");

  Terms terms{.grace = std::chrono::seconds(options.grace_seconds),
              .cache_bytes = options.cache_bytes,
              .memory_socket = parts_->memory_sockets ? parts_->memory_sockets->token() : 0};
  for (size_t i = 0; i < addresses_.size(); ++i)
    if (!addresses_[i].is_unix()) terms.ports.push_back(addresses_[i].port = ports[i]);
  parts_->reception.emplace(
      SessionServices{threads, parts_->service.sessions(), std::bind_front(&EventLoop::after, &loop)}, terms);
  for (const auto& queue : parts_->queues)
    parts_->network_threads.emplace_back(parts_->service, *queue, *parts_->reception, loop,
                                         std::chrono::seconds(options.hello_timeout_seconds));
  parts_->server->GetHealthCheckService()->SetServingStatus(v1::Renderer::service_full_name(), true);
}

GrpcServer::~GrpcServer() {
  parts_->server->GetHealthCheckService()->Shutdown();
  parts_->service.sessions().end_all();
  parts_->server->Shutdown(std::chrono::system_clock::now() + farewell_time);
  parts_->network_threads.clear();
  parts_->service.sessions().wait_until_empty();
}

}  // namespace telegl::server
