// One client's stream: queues what arrives, runs it in order on the shared threads, and sends what comes
// of it. It holds a thread only while it has work that it can do. Any thread may call it.
#pragma once

#include <chrono>
#include <mutex>

#include "server/session/interpreter.h"

namespace telegl::server {

class SessionList;

enum class Ending {
  finished,
  disconnected,
  broke_protocol,
  never_greeted,
  out_of_memory,
  server_stopping,
  server_fault,
};

// The network beneath a client session. No function calls the session back before it returns. At most one
// read and one write are under way, and nothing is called after finish.
class Stream {
 public:
  virtual ~Stream() = default;
  virtual void start_read() = 0;
  virtual void start_write(Frame frame) = 0;
  virtual void finish(Ending ending, const std::string& cause) = 0;
};

class ClientSession : public std::enable_shared_from_this<ClientSession> {
 public:
  ClientSession(Stream& stream, ThreadPool& threads, SessionList& list);

  void start();

  // The stream's events. `size` is how many bytes the message took on the wire.
  void on_message(v1::ClientMessage message, size_t size);
  void on_end_of_input();
  void on_written();

  // Finishes the stream now, and frees the client's memory once the call that is running has returned.
  void end(Ending ending, const std::string& cause);
  void end_unless_greeted();

  void describe(v1::SessionStatus& status);

 private:
  struct Received {
    v1::ClientMessage message;
    size_t cost = 0;
  };

  // The task, of which at most one is posted or running. Only it touches the interpreter.
  void take_turn();
  void work();
  std::optional<v1::ClientMessage> take_message();
  void send_what_fits();
  void release();

  // These need the mutex held.
  void advance();
  void finish(Ending ending, const std::string& cause);
  void post_turn();

  Stream& stream_;
  ThreadPool& threads_;
  SessionList& list_;
  const uint64_t id_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::unique_ptr<Interpreter> interpreter_;

  std::mutex mutex_;
  std::deque<Received> inbox_;
  size_t inbox_bytes_ = 0;
  std::optional<Frame> next_frame_;  // Cut and compressed while the one before it is being written.
  bool reading_ = false;
  bool writing_ = false;
  bool input_ended_ = false;
  bool ended_ = false;
  bool has_turn_ = false;

  // The interpreter as the last turn left it.
  bool busy_ = false;
  bool has_output_ = false;
  bool backed_up_ = false;
  Activity activity_;

  std::optional<std::string> program_;  // From the hello.
  uint64_t bytes_received_ = 0;
  uint64_t bytes_sent_ = 0;
};

}  // namespace telegl::server
