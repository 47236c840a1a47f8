// A gRPC server that answers as a test tells it to, to show that the shim trusts no reply.
#pragma once

#include <functional>
#include <memory>

#include "telegl/v1/renderer.pb.h"
#include "tests/support/temporary_folder.h"

namespace telegl::test {

class ScriptedServer {
 public:
  // Gets each message that is due a reply, and a sound but empty reply to invalidate.
  using Script = std::function<void(const v1::ClientMessage&, v1::ServerMessage&)>;

  // With no script it implements no method at all.
  explicit ScriptedServer(Script script);
  ~ScriptedServer();

  std::string address() const { return "unix:" + folder_ / "socket"; }

 private:
  struct Grpc;
  TemporaryFolder folder_;
  std::unique_ptr<Grpc> grpc_;
};

}  // namespace telegl::test
