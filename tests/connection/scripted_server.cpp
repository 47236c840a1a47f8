#include "tests/connection/scripted_server.h"

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "proto/stream.h"
#include "proto/telegl/framing.h"

namespace telegl::test {
namespace {

class ScriptedStream final : public grpc::ServerGenericBidiReactor {
 public:
  explicit ScriptedStream(const ScriptedServer::Script& script) : script_(script) { StartRead(&buffer_); }

 private:
  void OnReadDone(bool received) override {
    v1::ClientMessage message;
    if (!received || !wire::parse(buffer_, message)) return Finish(grpc::Status::OK);
    if (!message.has_hello() && !message.acknowledge()) return StartRead(&buffer_);
    v1::ServerMessage reply;
    reply.set_number(++replies_);
    reply.set_acknowledged(message.number());
    reply.set_reply_to(message.number());
    if (message.has_hello()) reply.mutable_welcome()->set_protocol_version(wire::protocol_version);
    script_(message, reply);
    buffer_ = wire::serialize(reply, {});
    StartWrite(&buffer_);
  }
  void OnWriteDone(bool) override { StartRead(&buffer_); }
  void OnDone() override { delete this; }

  const ScriptedServer::Script& script_;
  grpc::ByteBuffer buffer_;
  uint64_t replies_ = 0;
};

}  // namespace

struct ScriptedServer::Grpc final : grpc::CallbackGenericService {
  grpc::ServerGenericBidiReactor* CreateReactor(grpc::GenericCallbackServerContext* context) override {
    return script ? new ScriptedStream(script) : CallbackGenericService::CreateReactor(context);
  }

  Script script;
  std::unique_ptr<grpc::Server> server;
};

ScriptedServer::ScriptedServer(Script script) : grpc_(std::make_unique<Grpc>()) {
  grpc_->script = std::move(script);
  grpc::ServerBuilder builder;
  builder.AddListeningPort(address(), grpc::InsecureServerCredentials());
  builder.RegisterCallbackGenericService(grpc_.get());
  grpc_->server = builder.BuildAndStart();
}

ScriptedServer::~ScriptedServer() = default;

}  // namespace telegl::test
