// The main thread's work: signals, timers and the link to a parent process.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>

namespace boost::asio {
class io_context;
}

namespace telegl::server {

class EventLoop {
 public:
  // From here on SIGINT stops the loop instead of the process, and SIGTERM and SIGHUP stop neither.
  EventLoop();
  ~EventLoop();

  boost::asio::io_context& context();

  // Runs `task` on the loop's thread. Any thread may call it.
  void after(std::chrono::milliseconds delay, std::function<void()> task);

  void every(std::chrono::milliseconds interval, const std::function<void()>& task);
  void on_hangup(const std::function<void()>& task);
  // For the first SIGTERM. The second stops the loop.
  void on_termination(std::function<void()> task);

  // Takes over a stream socket, and stops the loop when its other end closes. Throws if it is no socket.
  void watch_parent(int descriptor);
  // Does nothing if there is no parent to watch.
  void tell_parent(const std::string& line);

  void stop(std::string why);
  // Returns why it stopped.
  std::string run();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace telegl::server
