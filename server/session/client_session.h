// One client: queues what arrives, runs it in order on the shared threads, and sends what comes of it. It
// holds a thread only while it has work that it can do, and may outlive its stream. Any thread may call it.
#pragma once

#include <chrono>
#include <functional>
#include <mutex>

#include "server/limits/account.h"
#include "server/limits/tenants.h"
#include "server/session/interpreter.h"
#include "server/session/send_window.h"
#include "server/session/stream.h"
#include "server/watch/log.h"

namespace telegl {
class ThreadPool;
}

namespace telegl::server {

class RecentErrors;
class SessionList;

// What all client sessions use.
struct SessionServices {
  ThreadPool& threads;
  wire::EngineFactory make_engine;
  SessionList& list;
  const Gate& gate;
  Tenants& tenants;
  Meters& meters;
  RecentErrors& errors;
  std::function<void(std::chrono::milliseconds, std::function<void()>)> after;
};

class ClientSession : public std::enable_shared_from_this<ClientSession> {
 public:
  using Viewer = std::function<void(const wire::Readback&)>;

  // It holds `admission` until it ends.
  ClientSession(const SessionServices& services, const v1::Welcome& terms, std::string program,
                Tenant& tenant, std::shared_ptr<void> admission, Credentials credentials);

  const Tenant& tenant() const { return tenant_; }
  // Those of its latest stream.
  Credentials credentials();
  // For what its messages take up once they are parsed.
  WorkOwner owner() const { return {account_.get(), &gone_, true}; }
  // Whether it waits to be resumed, or its client has left and only its last calls remain.
  bool is_unattended();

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

  // Finishes the stream now, stops the call that is running, and then frees the client's memory.
  void end(Ending ending, const std::string& cause);
  // Ends it only if it is unattended, and returns whether it did.
  bool end_if_unattended(const std::string& cause);

  void describe(v1::SessionStatus& status);
  // `viewer` is called between two of the client's calls, on any thread, unless the session ends first.
  bool ask_for_picture(Viewer viewer);

 private:
  using Clock = std::chrono::steady_clock;

  struct Received {
    v1::ClientMessage message;
    size_t cost = 0;
    Clock::time_point time;
  };

  struct Departure {
    Ending ending;
    std::string cause;
  };

  // The task that runs calls, of which at most one is posted or running. Only it touches the interpreter.
  void take_turn();
  void work();
  std::optional<v1::ClientMessage> take_message();
  void show_picture(const std::vector<Viewer>& viewers);
  void note_error(const v1::Error& error);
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
  bool may_run_calls() const;
  void detach();
  void depart(Ending ending, const std::string& cause);
  void finish(Ending ending, const std::string& cause);
  void post_turn();
  // Runs `action` with the mutex held, unless the session has been resumed or freed by then.
  void unless_resumed_within(std::chrono::seconds delay, std::function<void()> action);
  void note_activity();
  LogFields log_fields() const;

  const SessionServices& services_;
  const v1::Welcome terms_;
  const std::string program_;
  const Clock::time_point start_ = Clock::now();
  Tenant& tenant_;
  const std::shared_ptr<Account> account_;
  std::atomic<bool> gone_ = false;
  std::atomic<uint64_t> errors_ = 0;
  std::unique_ptr<Interpreter> interpreter_;
  std::optional<Clock::time_point>
      awaited_since_;  // Of the interpreter's message, if it is to be acknowledged.

  std::mutex mutex_;
  std::shared_ptr<void> admission_;
  Credentials credentials_;
  std::shared_ptr<Stream> stream_;  // Null while it waits to be resumed.
  uint64_t streams_ = 0;            // How many it has had.
  bool reading_ = false;
  bool writing_ = false;
  bool input_ended_ = false;
  std::optional<Departure> departure_;  // How it is to end, once the calls that have arrived have run.
  bool ended_ = false;
  bool resumable_;
  std::shared_ptr<wire::SharedMemory> memory_;

  std::deque<Received> inbox_;
  size_t inbox_bytes_ = 0;
  uint64_t received_ = 1;
  bool has_turn_ = false;
  bool is_calling_ = false;  // The turn has started, and is not only for a picture.
  bool busy_ = false;        // The interpreter as the last turn left it.
  std::optional<Clock::time_point> turn_began_;
  std::optional<Clock::time_point> calls_began_;  // In this turn, after any picture.
  Clock::duration busy_time_{};                   // On the calls of the turns that are over.
  Activity activity_;
  std::vector<Viewer> viewers_;

  std::shared_ptr<Outbox> outbox_;
  PartEncoding encoding_;
  SendWindow window_;
  bool sending_ = false;

  uint64_t bytes_received_ = 0;
  uint64_t bytes_sent_ = 0;
};

}  // namespace telegl::server
