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

namespace telegl::server {

class RecentErrors;
class SessionList;

// What all client sessions use.
struct SessionServices {
  ThreadPool& threads;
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

  // It holds `seat` until it ends.
  ClientSession(const SessionServices& services, const v1::Welcome& terms, std::string program,
                Tenant& tenant, std::shared_ptr<void> seat, Credentials credentials);

  const Tenant& tenant() const { return tenant_; }
  // Those of its latest stream.
  Credentials credentials();
  // For what its messages take up once they are parsed.
  Sponsor sponsor() const { return {account_.get(), &gone_, true}; }
  bool is_cut_off();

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
  // Ends it only if it waits to be resumed, and returns whether it did.
  bool end_if_cut_off(const std::string& cause);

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

  // The task that runs calls, of which at most one is posted or running. Only it touches the interpreter.
  void take_turn();
  void work();
  std::optional<v1::ClientMessage> take_message();
  void show_picture(const std::vector<Viewer>& viewers);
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
  void end_later(std::chrono::seconds delay, bool only_if_working);
  void note_activity();
  void note_errors(const v1::ServerMessage& message);
  LogFields log_fields() const;

  const SessionServices& services_;
  const v1::Welcome terms_;
  const std::string program_;
  const Clock::time_point start_ = Clock::now();
  Tenant& tenant_;
  const std::shared_ptr<Account> account_;
  std::atomic<bool> gone_ = false;
  std::unique_ptr<Interpreter> interpreter_;
  std::optional<Clock::time_point>
      awaited_since_;  // Of the interpreter's message, if it is to be acknowledged.

  std::mutex mutex_;
  std::shared_ptr<void> seat_;
  Credentials credentials_;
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
  bool is_calling_ = false;  // The turn has started, and is not only for a picture.
  bool busy_ = false;        // The interpreter as the last turn left it.
  Activity activity_;
  std::vector<Viewer> viewers_;

  std::shared_ptr<Outbox> outbox_ = std::make_shared<Outbox>();
  PartEncoding encoding_;
  SendWindow window_;
  bool sending_ = false;

  uint64_t errors_ = 0;
  uint64_t bytes_received_ = 0;
  uint64_t bytes_sent_ = 0;
};

}  // namespace telegl::server
