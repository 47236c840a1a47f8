#include "server/event_loop.h"

#include <sys/stat.h>

#include <array>
#include <boost/asio/io_context.hpp>
#include <boost/asio/local/stream_protocol.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>

#include "server/watch/log.h"

namespace telegl::server {

namespace asio = boost::asio;
using boost::system::error_code;

struct EventLoop::State {
  void stop(std::string why) {
    reason = std::move(why);
    context.stop();
  }

  void read_parent_to_end() {
    parent.async_read_some(asio::buffer(discarded), [this](const error_code& error, size_t) {
      if (error) return stop("the parent process has gone");
      read_parent_to_end();
    });
  }

  asio::io_context context;
  asio::signal_set interruptions{context, SIGINT};
  asio::signal_set terminations{context, SIGTERM};
  asio::signal_set hangups{context, SIGHUP};
  asio::local::stream_protocol::socket parent{context};
  std::array<char, 64> discarded{};
  std::string reason;
};

EventLoop::EventLoop() : state_(std::make_unique<State>()) {
  state_->interruptions.async_wait([this](const error_code&, int) { stop("SIGINT"); });
}

EventLoop::~EventLoop() = default;

asio::io_context& EventLoop::context() { return state_->context; }

void EventLoop::after(std::chrono::milliseconds delay, std::function<void()> task) {
  auto timer = std::make_shared<asio::steady_timer>(state_->context, delay);
  timer->async_wait([timer, task = std::move(task)](const error_code&) { task(); });
}

void EventLoop::every(std::chrono::milliseconds interval, const std::function<void()>& task) {
  after(interval, [=, this] {
    every(interval, task);
    task();
  });
}

void EventLoop::on_hangup(const std::function<void()>& task) {
  state_->hangups.async_wait([=, this](const error_code&, int) {
    on_hangup(task);
    task();
  });
}

void EventLoop::on_termination(std::function<void()> task) {
  state_->terminations.async_wait([this, task = std::move(task)](const error_code&, int) {
    state_->terminations.async_wait([this](const error_code&, int) { stop("a second SIGTERM"); });
    task();
  });
}

void EventLoop::stop(std::string why) { state_->stop(std::move(why)); }

void EventLoop::watch_parent(int descriptor) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0 || !S_ISSOCK(status.st_mode))
    throw std::runtime_error("--parent-fd " + std::to_string(descriptor) + " is not an open socket");
  state_->parent.assign(asio::local::stream_protocol(), descriptor);
  state_->read_parent_to_end();
}

void EventLoop::tell_parent(const std::string& line) {
  error_code ignored;  // A parent that has gone is noticed by the read.
  if (state_->parent.is_open()) asio::write(state_->parent, asio::buffer(line + "\n"), ignored);
}

std::string EventLoop::run() {
  while (!state_->context.stopped()) {
    try {
      state_->context.run();
    } catch (const std::exception& error) {  // One request's trouble is no reason to drop every client.
      log_error(std::string("a fault in the server: ") + error.what());
    }
  }
  return state_->reason;
}

}  // namespace telegl::server
