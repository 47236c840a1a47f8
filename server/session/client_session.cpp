#include "server/session/client_session.h"

#include <malloc.h>

#include "render-core/threads/thread_pool.h"
#include "server/access/secrets.h"
#include "server/session/session_list.h"
#include "server/watch/log.h"

namespace telegl::server {
namespace {

// A client that is cut off may have been killed, so one long call of its does not get the whole grace.
constexpr std::chrono::seconds longest_unattended_call{3};
// Longer finds more of the errors in a departed client's last calls, and holds its memory for longer.
constexpr std::chrono::seconds time_for_last_calls{1};

}  // namespace

ClientSession::ClientSession(const SessionServices& services, const v1::Welcome& terms, std::string program,
                             Tenant& tenant, std::shared_ptr<void> admission, Credentials credentials)
    : services_(services),
      terms_(terms),
      program_(std::move(program)),
      tenant_(tenant),
      account_(Account::open(services.tenants.limits().client.memory, tenant.budgets.memory)),
      admission_(std::move(admission)),
      credentials_(std::move(credentials)),
      resumable_(terms.capabilities().resume()),
      outbox_(std::make_shared<Outbox>(std::bind_front(&ClientSession::note_error, this))) {
  encoding_ = {.zstd = terms.capabilities().zstd(),
               .tiles = terms.capabilities().tiles(),
               .part_bytes = resumable_ ? wire::distant_part_bytes : wire::max_part_bytes};
  interpreter_ = std::make_unique<Interpreter>(
      services.make_engine, outbox_, terms, owner(),
      std::make_shared<Budget>(services.tenants.limits().client.contexts, tenant.budgets.contexts));
}

Credentials ClientSession::credentials() {
  const std::lock_guard lock(mutex_);
  return credentials_;
}

bool ClientSession::is_unattended() {
  const std::lock_guard lock(mutex_);
  return !ended_ && (!stream_ || departure_);
}

void ClientSession::start(std::shared_ptr<Stream> stream) {
  const std::lock_guard lock(mutex_);
  if (ended_) return stream->finish(Ending::server_stopping, "the server is stopping");
  v1::ServerMessage welcome;
  *welcome.mutable_welcome() = terms_;
  outbox_->reply(std::move(welcome));
  outbox_->end_message(true);
  window_.add(outbox_->take());
  stream_ = std::move(stream);
  advance();
}

void ClientSession::resume(std::shared_ptr<Stream> stream, uint64_t received) {
  const std::lock_guard lock(mutex_);
  if (ended_ || departure_ || !resumable_)
    throw Rejection(Ending::no_such_session, "it no longer holds this client session");
  if (!window_.rewind(received))
    throw Rejection(Ending::broke_protocol, "a client resumes from a message that it cannot have stopped at");
  if (stream_) stream_->finish(Ending::replaced, "another stream has resumed the client session");
  log_info("a client has resumed", log_fields());
  credentials_ = stream->credentials();
  stream_ = std::move(stream);
  ++streams_;
  reading_ = false;
  writing_ = true;
  OutgoingMessage answer;
  answer.message.mutable_resumed()->set_received(received_);
  stream_->start_write(answer);
  advance();
}

bool ClientSession::has_secret(std::string_view secret) const {
  return are_equal_secrets(secret, terms_.secret());
}

std::shared_ptr<wire::SharedMemory> ClientSession::make_shared_memory() {
  const std::lock_guard lock(mutex_);
  if (ended_ || memory_ || !terms_.capabilities().shared_memory()) return nullptr;
  return memory_ = wire::SharedMemory::create();
}

void ClientSession::on_message(const Stream& from, v1::ClientMessage message, size_t size) {
  const std::lock_guard lock(mutex_);
  if (&from != stream_.get()) return;
  reading_ = false;
  bytes_received_ += size;
  tenant_.meters.bytes_received.Increment(size);
  try {
    accept(std::move(message), size);
  } catch (const wire::ProtocolError& error) {
    finish(Ending::broke_protocol, error.what());
  }
  advance();
}

void ClientSession::accept(v1::ClientMessage message, size_t size) {
  if (message.received() > window_.last_written())
    throw wire::ProtocolError("a client confirms a message that has not been sent");
  window_.confirm(message.received());
  if (message.link_speed() != 0) encoding_.link_speed = message.link_speed();
  if (message.has_goodbye()) return depart(Ending::finished, "");
  if (message.has_receipt()) return;
  if (message.number() != ++received_)
    throw wire::ProtocolError("message " + std::to_string(received_) + " is numbered " +
                              std::to_string(message.number()));
  if (message.has_use_shared_memory()) {
    if (!memory_) throw wire::ProtocolError("a client uses shared memory that it has not fetched");
    resumable_ = false;
    encoding_ = {};
  }
  inbox_.push_back({std::move(message), size + wire::message_overhead_bytes, Clock::now()});
  inbox_bytes_ += inbox_.back().cost;
}

// gRPC does not tell a client that has closed its side from one that has been cut off.
void ClientSession::on_end_of_input(const Stream& from) {
  const std::lock_guard lock(mutex_);
  if (&from != stream_.get()) return;
  if (resumable_) return detach();
  input_ended_ = true;
  advance();
}

void ClientSession::on_written(const Stream& from) {
  const std::lock_guard lock(mutex_);
  if (&from != stream_.get()) return;
  writing_ = false;
  advance();
}

void ClientSession::on_broken(const Stream& from) {
  const std::lock_guard lock(mutex_);
  if (&from != stream_.get()) return;
  if (resumable_ && !departure_) return detach();
  std::exchange(stream_, nullptr)->finish(Ending::disconnected, "the client has gone");
  depart(Ending::disconnected, "the client has gone");
}

void ClientSession::detach() {
  std::exchange(stream_, nullptr)->finish(Ending::disconnected, "the stream has broken");
  log_info("a client is cut off, and is held for " + std::to_string(terms_.grace_seconds()) + " s",
           log_fields());
  constexpr const char* cause = "the client has not come back";
  unless_resumed_within(std::chrono::seconds(terms_.grace_seconds()),
                        [this] { depart(Ending::disconnected, cause); });
  if (!is_calling_) return;
  unless_resumed_within(longest_unattended_call, [this] {
    if (is_calling_ && !departure_) finish(Ending::disconnected, cause);
  });
}

// A program's last calls may tell why it left, so those that have arrived still run, but draw nothing.
void ClientSession::depart(Ending ending, const std::string& cause) {
  if (ended_ || departure_) return;
  departure_ = {ending, cause};
  outbox_->close();
  advance();
  if (ended_) return;
  unless_resumed_within(time_for_last_calls, [this] {
    finish(departure_->ending, "its last calls have taken too long, and are dropped");
  });
}

void ClientSession::unless_resumed_within(std::chrono::seconds delay, std::function<void()> action) {
  services_.after(delay, [weak = weak_from_this(), streams = streams_, action = std::move(action)] {
    const auto self = weak.lock();
    if (!self) return;
    const std::lock_guard lock(self->mutex_);
    if (self->streams_ == streams) action();
  });
}

void ClientSession::end(Ending ending, const std::string& cause) {
  const std::lock_guard lock(mutex_);
  finish(ending, cause);
}

bool ClientSession::end_if_unattended(const std::string& cause) {
  const std::lock_guard lock(mutex_);
  if (ended_ || (stream_ && !departure_)) return false;
  finish(departure_ ? departure_->ending : Ending::disconnected, cause);
  return true;
}

// Starts whatever can start. Every event ends here.
void ClientSession::advance() {
  if (ended_) return;
  if (stream_ && !writing_ && window_.has_unwritten()) write_next();
  if (can_send()) {
    sending_ = true;
    services_.threads.post([self = shared_from_this(), outbox = outbox_] { self->send(*outbox); });
  }
  if (!viewers_.empty() || (may_run_calls() && !outbox_->backed_up() && (busy_ || !inbox_.empty())))
    post_turn();
  if (departure_) {
    if (!has_turn_) finish(departure_->ending, departure_->cause);
    return;
  }
  // A client that keeps to its window is always read, and so its receipts are never stuck behind its calls.
  if (stream_ && !reading_ && inbox_bytes_ <= wire::window_bytes) {
    reading_ = true;
    stream_->start_read();
  }
  if (input_ended_ && !has_turn_ && !sending_ && !writing_) finish(Ending::finished, "");
}

void ClientSession::write_next() {
  OutgoingMessage& frame = window_.next();
  const auto now = Clock::now() - start_;
  frame.message.set_sent_at(std::chrono::duration_cast<std::chrono::microseconds>(now).count());
  writing_ = true;
  const size_t size = frame.size();
  bytes_sent_ += size;
  tenant_.meters.bytes_sent.Increment(size);
  stream_->start_write(frame);
  if (!resumable_) window_.confirm(window_.last_written());
}

bool ClientSession::can_send() const {
  return !ended_ && !departure_ && !sending_ && window_.is_open() && !outbox_->empty();
}

bool ClientSession::may_run_calls() const { return stream_ || departure_; }

void ClientSession::finish(Ending ending, const std::string& cause) {
  if (std::exchange(ended_, true)) return;
  gone_ = true;
  admission_.reset();
  services_.meters.count_ending(name_of(ending));
  LogFields fields = log_fields();
  fields.push_back({"reason", name_of(ending)});
  if (ending == Ending::finished || ending == Ending::disconnected || ending == Ending::server_stopping)
    log_info(cause.empty() ? "a client has left" : "a client has left: " + cause, fields);
  else
    log_warning("a client is ended: " + cause, fields);
  viewers_.clear();
  inbox_.clear();
  window_ = {};
  if (stream_) std::exchange(stream_, nullptr)->finish(ending, cause);
  post_turn();
}

void ClientSession::post_turn() {
  if (!std::exchange(has_turn_, true))
    services_.threads.post([self = shared_from_this()] { self->take_turn(); });
}

void ClientSession::guard(const std::function<void()>& task) try {
  task();
} catch (const wire::ProtocolError& error) {
  end(Ending::broke_protocol, error.what());
} catch (const std::bad_alloc&) {
  end(Ending::out_of_memory, out_of_memory_cause);
} catch (const std::exception& error) {
  end(Ending::server_fault, std::string("a fault in the server: ") + error.what());
}

void ClientSession::take_turn() {
  guard([this] {
    try {
      work();
    } catch (const std::bad_alloc&) {
      interpreter_.reset();  // Ending takes a little memory too.
      throw;
    }
  });

  std::unique_lock lock(mutex_);
  turn_began_.reset();
  if (const auto began = std::exchange(calls_began_, std::nullopt)) busy_time_ += Clock::now() - *began;
  if (ended_) {
    lock.unlock();
    return release();
  }
  busy_ = interpreter_->busy();
  note_activity();
  has_turn_ = is_calling_ = false;
  advance();
}

void ClientSession::work() {
  std::unique_lock lock(mutex_);
  if (ended_) return;
  const std::vector<Viewer> viewers = std::exchange(viewers_, {});
  const bool is_calling = is_calling_ = may_run_calls();
  turn_began_ = Clock::now();
  if (departure_) interpreter_->stop_drawing();
  if (!viewers.empty()) {
    lock.unlock();
    show_picture(viewers);
    lock.lock();
  }
  if (!is_calling) return;
  calls_began_ = Clock::now();
  lock.unlock();

  const TimeSlice slice;
  while (!outbox_->backed_up()) {
    if (!interpreter_->busy()) {
      std::optional<v1::ClientMessage> message = take_message();
      if (!message) return;
      interpreter_->begin(std::move(*message));
    }
    if (interpreter_->busy()) interpreter_->run_calls(slice);
    const auto since = interpreter_->busy() ? std::nullopt : std::exchange(awaited_since_, std::nullopt);
    if (since)
      services_.meters.reply_seconds.Observe(std::chrono::duration<double>(Clock::now() - *since).count());
    send_or_delegate();
    if (slice.over()) return;
  }
}

std::optional<v1::ClientMessage> ClientSession::take_message() {
  const std::lock_guard lock(mutex_);
  if (inbox_.empty()) return std::nullopt;
  Received received = std::move(inbox_.front());
  inbox_.pop_front();
  inbox_bytes_ -= received.cost;
  services_.meters.queue_seconds.Observe(std::chrono::duration<double>(Clock::now() - received.time).count());
  if (received.message.acknowledge()) awaited_since_ = received.time;
  if (received.message.has_use_shared_memory()) interpreter_->share(memory_);
  advance();
  return std::move(received.message);
}

// Waking another thread is worth it only if this one has calls to get on with meanwhile.
void ClientSession::send_or_delegate() {
  std::unique_lock lock(mutex_);
  note_activity();
  if (!can_send()) return;
  if (outbox_->is_laborious() && (interpreter_->busy() || !inbox_.empty())) return advance();
  sending_ = true;
  lock.unlock();
  send(*outbox_);
}

void ClientSession::send(Outbox& outbox) {
  guard([&] {
    std::unique_lock lock(mutex_);
    const PartEncoding encoding = encoding_;
    lock.unlock();
    OutgoingMessage frame = (WorkingFor(owner()), outbox.take(encoding));
    lock.lock();
    if (ended_) return;
    window_.add(std::move(frame));
    sending_ = false;
    advance();
  });
}

// The last turn, which is never given back.
void ClientSession::release() {
  interpreter_.reset();
  {
    const std::lock_guard lock(mutex_);
    outbox_.reset();
    memory_.reset();
  }
  malloc_trim(0);  // Or the allocator would keep the client's pages from the rest of the machine.
  services_.list.remove(terms_.session());
}

}  // namespace telegl::server
