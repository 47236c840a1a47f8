// The client sessions that hold memory on this server. Any thread may use it.
#pragma once

#include <atomic>
#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

namespace telegl::server {

class ClientSession;

class SessionList {
 public:
  uint64_t next_id() { return ++last_id_; }
  // False once the server is stopping.
  bool add(uint64_t id, std::shared_ptr<ClientSession> session);
  std::shared_ptr<ClientSession> find(uint64_t id);
  void remove(uint64_t id);

  std::vector<std::shared_ptr<ClientSession>> oldest_first();

  // For a server that is stopping. Those that are in the list may still resume once it is closed.
  void close();
  bool is_closed();
  void end_all();
  void wait_until_empty();

 private:
  std::atomic<uint64_t> last_id_ = 0;
  std::mutex mutex_;
  std::condition_variable removed_;
  bool closed_ = false;
  std::map<uint64_t, std::shared_ptr<ClientSession>> sessions_;
};

}  // namespace telegl::server
