#include "server/session/client_session.h"

#include <malloc.h>

#include "proto/printable.h"
#include "proto/stream.h"
#include "render-core/threads/thread_pool.h"
#include "server/session/log.h"
#include "server/session/session_list.h"

namespace telegl::server {
namespace {

constexpr size_t max_name_bytes = 64;

}  // namespace

ClientSession::ClientSession(Stream& stream, ThreadPool& threads, SessionList& list)
    : stream_(stream),
      threads_(threads),
      list_(list),
      id_(list.next_id()),
      interpreter_(std::make_unique<Interpreter>(threads)) {}

void ClientSession::start() {
  list_.add(id_, shared_from_this());
  const std::lock_guard lock(mutex_);
  advance();
}

void ClientSession::on_message(v1::ClientMessage message, size_t size) {
  const std::lock_guard lock(mutex_);
  if (ended_) return;
  if (message.has_hello() && !program_) {
    program_ = wire::printable(message.hello().program(), max_name_bytes);
    log_info("client " + std::to_string(id_) + " is " + *program_ + ", on telegl " +
             wire::printable(message.hello().software_version(), max_name_bytes));
  }
  inbox_.push_back({std::move(message), size + wire::message_overhead_bytes});
  inbox_bytes_ += inbox_.back().cost;
  bytes_received_ += size;
  reading_ = false;
  advance();
}

void ClientSession::on_end_of_input() {
  const std::lock_guard lock(mutex_);
  input_ended_ = true;
  advance();
}

void ClientSession::on_written() {
  const std::lock_guard lock(mutex_);
  writing_ = false;
  advance();
}

void ClientSession::end(Ending ending, const std::string& cause) {
  const std::lock_guard lock(mutex_);
  finish(ending, cause);
}

void ClientSession::end_unless_greeted() {
  const std::lock_guard lock(mutex_);
  if (!program_) finish(Ending::never_greeted, "no hello came in time");
}

void ClientSession::describe(v1::SessionStatus& status) {
  const std::lock_guard lock(mutex_);
  status.set_id(id_);
  status.set_program(program_.value_or(""));
  status.set_seconds(std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count());
  status.set_contexts(activity_.contexts);
  status.set_surfaces(activity_.surfaces);
  status.set_calls(activity_.calls);
  status.set_bytes_received(bytes_received_);
  status.set_bytes_sent(bytes_sent_);
}

// Starts whatever can start. Every event ends here.
void ClientSession::advance() {
  if (ended_) return;
  if (!writing_ && next_frame_) {
    writing_ = true;
    bytes_sent_ += next_frame_->message.ByteSizeLong() + next_frame_->data.size();
    stream_.start_write(*std::exchange(next_frame_, std::nullopt));
  }
  const bool can_send = has_output_ && !next_frame_;
  const bool can_run = !backed_up_ && (busy_ || !inbox_.empty());
  if (can_send || can_run) post_turn();
  if (!reading_ && inbox_bytes_ < wire::window_bytes) {
    reading_ = true;
    stream_.start_read();
  }
  if (input_ended_ && !has_turn_ && !writing_) finish(Ending::finished, "");
}

void ClientSession::finish(Ending ending, const std::string& cause) {
  if (std::exchange(ended_, true)) return;
  const std::string client = "client " + std::to_string(id_);
  if (ending == Ending::finished || ending == Ending::disconnected || ending == Ending::server_stopping)
    log_info(client + " has left");
  else
    log_warning(client + " is ended: " + cause);
  inbox_.clear();
  next_frame_.reset();
  stream_.finish(ending, cause);
  post_turn();
}

void ClientSession::post_turn() {
  if (!std::exchange(has_turn_, true)) threads_.post([self = shared_from_this()] { self->take_turn(); });
}

void ClientSession::take_turn() {
  try {
    work();
  } catch (const wire::ProtocolError& error) {
    end(Ending::broke_protocol, error.what());
  } catch (const std::bad_alloc&) {
    interpreter_.reset();  // Ending takes a little memory too.
    end(Ending::out_of_memory, "the server is out of memory");
  } catch (const std::exception& error) {
    end(Ending::server_fault, std::string("a fault in the server: ") + error.what());
  }

  std::unique_lock lock(mutex_);
  if (ended_) {
    lock.unlock();
    return release();
  }
  busy_ = interpreter_->busy();
  has_output_ = !interpreter_->outbox().empty();
  backed_up_ = interpreter_->outbox().backed_up();
  activity_ = interpreter_->activity();
  has_turn_ = false;
  advance();
}

void ClientSession::work() {
  if (const std::lock_guard lock(mutex_); ended_) return;
  const TimeSlice slice;
  send_what_fits();
  while (!interpreter_->outbox().backed_up()) {
    if (!interpreter_->busy()) {
      std::optional<v1::ClientMessage> message = take_message();
      if (!message) return;
      interpreter_->begin(std::move(*message));
    }
    if (interpreter_->busy()) interpreter_->run_calls(slice);
    send_what_fits();
    if (slice.over()) return;
  }
}

std::optional<v1::ClientMessage> ClientSession::take_message() {
  const std::lock_guard lock(mutex_);
  if (inbox_.empty()) return std::nullopt;
  Received received = std::move(inbox_.front());
  inbox_.pop_front();
  inbox_bytes_ -= received.cost;
  advance();
  return std::move(received.message);
}

void ClientSession::send_what_fits() {
  // One frame for the stream and one to wait behind it. A fast reader must not prolong the turn.
  for (int frames = 0; frames < 2 && !interpreter_->outbox().empty(); ++frames) {
    if (const std::lock_guard lock(mutex_); ended_ || next_frame_) return;
    Frame frame = interpreter_->outbox().take();
    const std::lock_guard lock(mutex_);
    next_frame_ = std::move(frame);
    activity_ = interpreter_->activity();
    advance();
  }
}

// The last turn, which is never given back.
void ClientSession::release() {
  interpreter_.reset();
  malloc_trim(0);  // Or the allocator would keep the client's pages from the rest of the machine.
  list_.remove(id_);
}

}  // namespace telegl::server
