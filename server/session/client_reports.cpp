// What the operator is told of a client session.
#include "server/session/client_session.h"
#include "server/watch/recent_errors.h"

namespace telegl::server {
namespace {

// Larger shows more, and keeps the client from its own work for longer.
constexpr int picture_side = 480;
constexpr size_t max_waiting_viewers = 16;

}  // namespace

void ClientSession::describe(v1::SessionStatus& status) {
  const std::lock_guard lock(mutex_);
  status.set_id(terms_.session());
  status.set_program(program_);
  status.set_tenant(tenant_.name);
  status.set_peer(credentials_.peer);
  using Seconds = std::chrono::duration<double>;
  const Clock::time_point now = Clock::now();
  status.set_seconds(Seconds(now - start_).count());
  status.set_busy_seconds(Seconds(busy_time_ + (now - calls_began_.value_or(now))).count());
  // A turn ends between two calls after a few milliseconds, so only one long call makes it longer.
  status.set_call_seconds(Seconds(now - turn_began_.value_or(now)).count());
  status.set_cut_off(!stream_ && !departure_ && !ended_);
  status.set_contexts(activity_.contexts);
  status.set_surfaces(activity_.surfaces);
  status.set_calls(activity_.calls);
  status.set_frames(activity_.frames);
  status.set_errors(errors_);
  status.set_memory_bytes(account_->used());
  status.set_bytes_received(bytes_received_);
  status.set_bytes_sent(bytes_sent_);
}

bool ClientSession::ask_for_picture(Viewer viewer) {
  const std::lock_guard lock(mutex_);
  if (ended_ || viewers_.size() == max_waiting_viewers) return false;
  viewers_.push_back(std::move(viewer));
  post_turn();
  return true;
}

void ClientSession::show_picture(const std::vector<Viewer>& viewers) {
  const wire::Readback picture = interpreter_->picture(picture_side);
  for (const Viewer& viewer : viewers) viewer(picture);
}

void ClientSession::note_activity() {
  const Activity now = interpreter_->activity();
  if (now.calls != activity_.calls) tenant_.meters.calls.Increment(now.calls - activity_.calls);
  if (now.frames != activity_.frames) tenant_.meters.frames.Increment(now.frames - activity_.frames);
  activity_ = now;
}

void ClientSession::note_error(const v1::Error& error) {
  const WorkingFor nobody({});  // The list outlives the client.
  ++errors_;
  tenant_.meters.errors.Increment();
  services_.errors.add(tenant_.name, terms_.session(), program_, error);
}

LogFields ClientSession::log_fields() const {
  return {{"client", terms_.session()}, {"tenant", tenant_.name}};
}

}  // namespace telegl::server
