#include "server/network_thread.h"

#include "proto/telegl/framing.h"
#include "server/event_loop.h"

#include "server/grpc_security.h"
#include "server/limits/connections.h"
#include "server/session/reception.h"

namespace telegl::server {
namespace {

// What a tag on the completion queue points to.
using Handler = std::function<void(bool succeeded)>;

// How long a client that has been ended gets to read what is on its way, which holds memory.
constexpr std::chrono::seconds time_to_read_ending{5};

grpc::StatusCode status_code(Ending ending) {
  switch (ending) {
    case Ending::finished: return grpc::OK;
    case Ending::disconnected: return grpc::CANCELLED;
    case Ending::replaced: return grpc::ABORTED;
    case Ending::broke_protocol: return grpc::INVALID_ARGUMENT;
    case Ending::never_greeted: return grpc::DEADLINE_EXCEEDED;
    case Ending::no_such_session: return grpc::NOT_FOUND;
    case Ending::out_of_memory:
    case Ending::too_many_clients: return grpc::RESOURCE_EXHAUSTED;
    case Ending::access_denied: return grpc::UNAUTHENTICATED;
    case Ending::by_operator: return grpc::ABORTED;
    case Ending::server_stopping: return grpc::UNAVAILABLE;
    case Ending::server_fault: break;
  }
  return grpc::INTERNAL;
}

// Lends a frame's data to gRPC for as long as it takes to send.
grpc::Slice lend(const OutgoingMessage& frame) {
  if (frame.data.empty()) return {};
  using Owner = std::shared_ptr<const void>;
  return {const_cast<std::byte*>(frame.data.data()), frame.data.size(),
          [](void* owner) { delete static_cast<Owner*>(owner); }, new Owner(frame.owner)};
}

}  // namespace

// Joins one gRPC stream to its client session, and keeps itself alive until its last event.
class NetworkThread::RenderStream final : public Stream, public std::enable_shared_from_this<RenderStream> {
 public:
  static void await_client(NetworkThread& owner) {
    const auto stream = std::make_shared<RenderStream>(owner);
    stream->self_ = stream;
    ++owner.streams_;
    Call& call = *stream->call_;
    call.context.AsyncNotifyWhenDone(&stream->closed_);
    owner.service_.RequestRender(&call.context, &call.stream, &owner.queue_, &owner.queue_,
                                 &stream->accepted_);
  }

  explicit RenderStream(NetworkThread& owner) : owner_(owner) {}

  const Credentials& credentials() const override { return credentials_; }

  void start_read() override {
    const std::lock_guard lock(mutex_);
    if (is_finished_) return;
    ++events_due_;
    call_->stream.Read(&call_->incoming, &read_);
  }

  void start_write(const OutgoingMessage& frame) override {
    const grpc::ByteBuffer buffer = wire::serialize(frame.message, lend(frame));
    const std::lock_guard lock(mutex_);
    if (is_finished_) return;
    ++events_due_;
    call_->stream.Write(buffer, &written_);
  }

  void finish(Ending ending, const std::string& cause) override {
    const std::lock_guard lock(mutex_);
    if (std::exchange(is_finished_, true)) return;
    if (ending != Ending::disconnected) call_->context.AddTrailingMetadata(wire::ending_trailer, "1");
    // After a cut, a write that is under way might never end.
    if (ending == Ending::replaced) call_->context.TryCancel();
    call_->stream.Finish({status_code(ending), cause}, &finished_);
    owner_.loop_.after(time_to_read_ending, [weak = weak_from_this()] {
      const auto alive = weak.lock();
      if (!alive) return;
      const std::lock_guard lock(alive->mutex_);
      if (alive->call_) alive->call_->context.TryCancel();
    });
  }

 private:
  struct Call {
    grpc::ServerContext context;
    grpc::ServerAsyncReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer> stream{&context};
    grpc::ByteBuffer incoming;
  };

  void on_accepted(bool accepted) {
    if (!accepted) return;  // The server is shutting down.
    events_due_ += 2;       // closed_ and finished_
    await_client(owner_);
    credentials_ = credentials_of(call_->context);
    deliveries_ = owner_.connections_.deliveries_from(credentials_.peer);
    try {
      owner_.reception_.identify(credentials_);  // Nothing that a stranger sends is read.
    } catch (const Rejection& rejection) {
      return reject(rejection.ending, rejection.what());
    }
    owner_.loop_.after(owner_.hello_timeout_, [weak = std::weak_ptr(self_)] {
      if (const auto alive = weak.lock(); alive && !alive->has_spoken_.exchange(true))
        alive->reject(Ending::never_greeted, "no hello came in time");
    });
    start_read();
  }

  void on_read(bool received) try {
    if (!received) return session_ ? session_->on_end_of_input(*this) : finish(Ending::finished, "");
    const size_t size = call_->incoming.Length();
    deliveries_->add_message(size);
    v1::ClientMessage message;
    // A message can take far more room than it did on the wire.
    if (WorkingFor(session_ ? session_->owner() : WorkOwner{}), !wire::parse(call_->incoming, message))
      return reject_or_end(Ending::broke_protocol, "a message is not a telegl.v1.ClientMessage");
    call_->incoming.Clear();
    if (session_) return session_->on_message(*this, std::move(message), size);
    if (!has_spoken_.exchange(true)) session_ = owner_.reception_.admit(self_, message);
  } catch (const Rejection& rejection) {
    reject(rejection.ending, rejection.what());
  } catch (const std::bad_alloc&) {
    reject_or_end(Ending::out_of_memory, out_of_memory_cause);
  }

  void on_written(bool written) { written ? session_->on_written(*this) : on_closed(true); }

  void on_closed(bool) {
    if (session_) session_->on_broken(*this);
    finish(Ending::disconnected, "the client has gone");
  }

  void reject(Ending ending, const std::string& cause) {
    owner_.reception_.note_rejection(credentials_, ending, cause);
    finish(ending, cause);
  }

  void reject_or_end(Ending ending, const std::string& cause) {
    session_ ? session_->end(ending, cause) : reject(ending, cause);
  }

  // Others may still hold the stream, but gRPC's part of it goes here, before the server does.
  void retire() {
    const auto self = std::move(self_);
    session_.reset();
    const std::lock_guard lock(mutex_);
    is_finished_ = true;
    call_.reset();
    --owner_.streams_;
  }

  Handler handler(void (RenderStream::*event)(bool)) {
    return [this, event](bool succeeded) {
      (this->*event)(succeeded);
      if (--events_due_ == 0) retire();
    };
  }

  NetworkThread& owner_;
  std::shared_ptr<RenderStream> self_;
  Credentials credentials_;
  std::shared_ptr<Deliveries> deliveries_;
  std::shared_ptr<ClientSession> session_;
  std::atomic<bool> has_spoken_ = false;
  std::atomic<int> events_due_ = 1;

  std::mutex mutex_;
  std::unique_ptr<Call> call_ = std::make_unique<Call>();
  bool is_finished_ = false;

  Handler accepted_ = handler(&RenderStream::on_accepted);
  Handler read_ = handler(&RenderStream::on_read);
  Handler written_ = handler(&RenderStream::on_written);
  Handler closed_ = handler(&RenderStream::on_closed);
  Handler finished_ = handler(&RenderStream::on_closed);
};

NetworkThread::NetworkThread(RawRenderer& service, grpc::ServerCompletionQueue& queue, Reception& reception,
                             Connections& connections, EventLoop& loop, std::chrono::seconds hello_timeout)
    : service_(service),
      queue_(queue),
      reception_(reception),
      connections_(connections),
      loop_(loop),
      hello_timeout_(hello_timeout) {
  RenderStream::await_client(*this);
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
