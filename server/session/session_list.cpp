#include "server/session/session_list.h"

#include "server/session/client_session.h"

namespace telegl::server {

bool SessionList::add(uint64_t id, std::shared_ptr<ClientSession> session) {
  const std::lock_guard lock(mutex_);
  return !closed_ && sessions_.emplace(id, std::move(session)).second;
}

std::shared_ptr<ClientSession> SessionList::find(uint64_t id) {
  const std::lock_guard lock(mutex_);
  const auto entry = sessions_.find(id);
  return entry != sessions_.end() ? entry->second : nullptr;
}

void SessionList::remove(uint64_t id) {
  const std::lock_guard lock(mutex_);
  sessions_.erase(id);
  removed_.notify_all();
}

void SessionList::close() {
  const std::lock_guard lock(mutex_);
  closed_ = true;
}

bool SessionList::is_closed() {
  const std::lock_guard lock(mutex_);
  return closed_;
}

void SessionList::end_all() {
  close();
  for (const auto& session : oldest_first()) session->end(Ending::server_stopping, "the server is stopping");
}

void SessionList::wait_until_empty() {
  std::unique_lock lock(mutex_);
  removed_.wait(lock, [this] { return sessions_.empty(); });
}

std::vector<std::shared_ptr<ClientSession>> SessionList::oldest_first() {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<ClientSession>> sessions;
  sessions.reserve(sessions_.size());
  for (const auto& [id, session] : sessions_) sessions.push_back(session);
  return sessions;
}

}  // namespace telegl::server
