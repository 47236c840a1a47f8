#include "server/network_thread.h"

#include <atomic>

#include "proto/telegl/framing.h"
#include "server/session/client_session.h"

namespace telegl::server {
namespace {

// What a tag on the completion queue points to.
using Handler = std::function<void(bool succeeded)>;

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

}  // namespace

// Joins one gRPC stream to its client session, and deletes itself after its last event.
class NetworkThread::RenderStream final : Stream {
 public:
  explicit RenderStream(NetworkThread& owner) : owner_(owner) {
    ++owner_.streams_;
    context_.AsyncNotifyWhenDone(&closed_);
    owner_.service_.RequestRender(&context_, &stream_, &owner_.queue_, &owner_.queue_, &accepted_);
  }
  ~RenderStream() override { --owner_.streams_; }

 private:
  void start_read() override {
    ++events_due_;
    stream_.Read(&incoming_, &read_);
  }

  void start_write(Frame frame) override {
    const grpc::ByteBuffer buffer = wire::serialize(frame.message, lend(frame));
    ++events_due_;
    stream_.Write(buffer, &written_);
  }

  void finish(Ending ending, const std::string& cause) override {
    stream_.Finish({status_code(ending), cause}, &finished_);
  }

  void on_accepted(bool accepted) {
    if (!accepted) return;  // The server is shutting down.
    events_due_ += 2;       // closed_ and finished_
    new RenderStream(owner_);
    session_ = owner_.make_session_(*this);
    session_->start();
  }

  void on_read(bool received) try {
    if (!received) return session_->on_end_of_input();
    const size_t size = incoming_.Length();
    v1::ClientMessage message;
    if (!wire::parse(incoming_, message))
      return session_->end(Ending::broke_protocol, "a message is not a telegl.v1.ClientMessage");
    incoming_.Clear();
    session_->on_message(std::move(message), size);
  } catch (const std::bad_alloc&) {
    session_->end(Ending::out_of_memory, "the server is out of memory");
  }

  void on_written(bool written) {
    if (!written) return on_closed(true);
    session_->on_written();
  }

  void on_closed(bool) { session_->end(Ending::disconnected, "the client has gone"); }

  Handler handler(void (RenderStream::*event)(bool)) {
    return [this, event](bool succeeded) {
      (this->*event)(succeeded);
      if (--events_due_ == 0) delete this;
    };
  }

  NetworkThread& owner_;
  grpc::ServerContext context_;
  grpc::ServerAsyncReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer> stream_{&context_};
  grpc::ByteBuffer incoming_;
  std::shared_ptr<ClientSession> session_;
  std::atomic<int> events_due_ = 1;
  Handler accepted_ = handler(&RenderStream::on_accepted);
  Handler read_ = handler(&RenderStream::on_read);
  Handler written_ = handler(&RenderStream::on_written);
  Handler closed_ = handler(&RenderStream::on_closed);
  Handler finished_ = handler(&RenderStream::on_closed);
};

NetworkThread::NetworkThread(RawRenderer& service, grpc::ServerCompletionQueue& queue,
                             MakeSession make_session)
    : service_(service), queue_(queue), make_session_(std::move(make_session)) {
  new RenderStream(*this);
  thread_ = std::jthread([this] { run(); });
}

void NetworkThread::run() {
  void* tag = nullptr;
  bool succeeded = false;
  while (queue_.Next(&tag, &succeeded)) {
    const Handler handler = *static_cast<Handler*>(tag);  // A copy, since it may delete its stream.
    handler(succeeded);
    if (streams_ == 0) queue_.Shutdown();
  }
}

}  // namespace telegl::server
