#include "client-shim/connection/server_errors.h"

#include "client-shim/connection/messages/messages.h"
#include "proto/error_names.h"
#include "proto/printable.h"

namespace telegl::shim {
namespace {

std::string describe(const v1::Error& error) {
  if (error.code() == 0) return "server: warning: " + error.reason();
  std::string line = "server: " + error.call() + " (call " + std::to_string(error.sequence()) +
                     " of context " + std::to_string(error.context()) +
                     "): " + wire::error_name(error.code()) + ": " + error.reason();
  if (error.omitted() != 0) line += " (and " + std::to_string(error.omitted()) + " more errors)";
  return line;
}

}  // namespace

void ServerErrors::add(wire::ContextId context, std::shared_ptr<ErrorMailbox> mailbox) {
  const std::lock_guard lock(mutex_);
  if (mailbox) mailboxes_[context] = std::move(mailbox);
}

void ServerErrors::remove(wire::ContextId context) {
  const std::lock_guard lock(mutex_);
  mailboxes_.erase(context);
}

void ServerErrors::report(const v1::Error& error) {
  if (log_all_ || (error.unforeseen() && log_unforeseen_)) log_line(describe(error));
  if (!error.unforeseen()) return;
  const std::lock_guard lock(mutex_);
  if (const auto entry = mailboxes_.find(error.context()); entry != mailboxes_.end())
    entry->second->post({error.code(), wire::printable(error.call()), wire::printable(error.reason())});
}

}  // namespace telegl::shim
