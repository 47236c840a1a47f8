// A thread that accepts Render streams and passes their events to client sessions.
//
// It polls a completion queue. gRPC 1.51's callback API would be shorter, but its threads sleep for 100 ms
// after each idle second, and a call that arrived meanwhile would wait for them.
#pragma once

#include <functional>
#include <memory>
#include <thread>

#include "telegl/v1/renderer.grpc.pb.h"

namespace telegl::server {

class Connections;
class EventLoop;
class Reception;

// The service, with the Render stream's messages left as bytes.
using RawRenderer = v1::Renderer::WithRawMethod_Render<v1::Renderer::Service>;

class NetworkThread {
 public:
  // The server that `queue` belongs to has started.
  NetworkThread(RawRenderer& service, grpc::ServerCompletionQueue& queue, Reception& reception,
                Connections& connections, EventLoop& loop, std::chrono::seconds hello_timeout);
  // Destruction waits until the server has shut down and the last stream is over.

 private:
  class RenderStream;

  void run();

  RawRenderer& service_;
  grpc::ServerCompletionQueue& queue_;
  Reception& reception_;
  Connections& connections_;
  EventLoop& loop_;
  std::chrono::seconds hello_timeout_;
  int streams_ = 0;  // With the one that waits for a client.
  std::jthread thread_;
};

}  // namespace telegl::server
