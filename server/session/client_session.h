// One client: queues what arrives, runs it in order on the shared threads, and sends what comes of it. It
// holds a thread only while it has work that it can do, and may outlive its stream. Any thread may call it.
#pragma once

#include <chrono>
#include <functional>
#include <mutex>

#include "server/session/interpreter.h"
#include "server/session/send_window.h"
#include "server/session/stream.h"

namespace telegl::server {

class SessionList;

// What all client sessions use.
struct SessionServices {
  ThreadPool& threads;
  SessionList& list;
  std::function<void(std::chrono::milliseconds, std::function<void()>)> after;
};

class ClientSession : public std::enable_shared_from_this<ClientSession> {
 public:
  ClientSession(const SessionServices& services, const v1::Welcome& terms, std::string program);

  // Its hello has been read from `stream`.
  void start(std::shared_ptr<Stream> stream);
  // Moves to another stream, whose client has `received` so many messages. Throws Rejection.
  void resume(std::shared_ptr<Stream> stream, uint64_t received);
  bool has_secret(std::string_view secret) const;
  // Null unless the welcome has offered it, and this is the first time.
  std::shared_ptr<wire::SharedMemory> make_shared_memory();

  // A stream's events, which count for nothing once it has been replaced. `size` is that on the wire.
  void on_message(const Stream& from, v1::ClientMessage message, size_t size);
  void on_end_of_input(const Stream& from);
  void on_written(const Stream& from);
  void on_broken(const Stream& from);

  // Finishes the stream now, and frees the client's memory once the call that is running has returned.
  void end(Ending ending, const std::string& cause);

  void describe(v1::SessionStatus& status);

 private:
  struct Received {
    v1::ClientMessage message;
    size_t cost = 0;
  };

  // The task that runs calls, of which at most one is posted or running. Only it touches the interpreter.
  void take_turn();
  void work();
  std::optional<v1::ClientMessage> take_message();
  void send_or_delegate();
  void release();

  // For whichever thread has set `sending_`.
  void send(Outbox& outbox);
  // Ends the session if `task` throws.
  void guard(const std::function<void()>& task);

  // These need the mutex held.
  void accept(v1::ClientMessage message, size_t size);
  void advance();
  void write_next();
  bool can_send() const;
  void detach();
  void finish(Ending ending, const std::string& cause);
  void post_turn();
  std::string name() const { return "client " + std::to_string(terms_.session()); }

  const SessionServices& services_;
  const v1::Welcome terms_;
  const std::string program_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::unique_ptr<Interpreter> interpreter_;

  std::mutex mutex_;
  std::shared_ptr<Stream> stream_;  // Null while it waits to be resumed.
  uint64_t streams_ = 0;            // How many it has had.
  bool reading_ = false;
  bool writing_ = false;
  bool input_ended_ = false;
  bool ended_ = false;
  bool resumable_;
  std::shared_ptr<wire::SharedMemory> memory_;

  std::deque<Received> inbox_;
  size_t inbox_bytes_ = 0;
  uint64_t received_ = 1;
  bool has_turn_ = false;
  bool busy_ = false;  // The interpreter as the last turn left it.
  Activity activity_;

  std::shared_ptr<Outbox> outbox_ = std::make_shared<Outbox>();
  PartEncoding encoding_;
  SendWindow window_;
  bool sending_ = false;

  uint64_t bytes_received_ = 0;
  uint64_t bytes_sent_ = 0;
};

}  // namespace telegl::server
