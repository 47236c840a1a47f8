// connection_probe SCENARIO: uses the connection to TELEGL_SERVER, and prints "yes" or "no" for whether all
// went as with a sound server.
#include <sys/wait.h>
#include <unistd.h>

#include <future>
#include <iostream>
#include <map>
#include <thread>

#include "client-shim/connection/connection.h"
#include "tests/support/child_process.h"
#include "tests/support/records.h"

namespace telegl::test {
namespace {

using namespace records;
using shim::Connection;

wire::Bytes bytes_of(const std::string& text) { return std::as_bytes(std::span(text)); }

struct Rows final : shim::ReplyReceiver {
  size_t expected_bytes() const override { return size_t{4} << 20; }
  void answer(std::span<const double>) override {
    throw wire::ProtocolError("an answer where pixels are due");
  }
  void readback(const wire::Region&, wire::Bytes rows) override {
    bytes.append(reinterpret_cast<const char*>(rows.data()), rows.size());
  }
  std::string bytes;
};

// A context bound to a surface.
struct Canvas {
  Canvas() {
    const wire::Config config{.alpha_bits = 8};
    context = connection->create_context({config}, mailbox);
    const wire::SurfaceId surface = connection->create_surface({config, 1024, 1024});
    connection->bind_surfaces(context, surface, surface);
  }

  std::string read_back(const std::string& calls) const {
    Rows rows;
    return connection->send_and_wait({context, 0, bytes_of(calls)}, rows) ? std::move(rows.bytes) : "lost";
  }

  bool draws(uint8_t red, int size = 1) const {
    return read_back(clear_to(red) + read_pixels(size, size)) == repeated(cleared_pixel(red), size * size);
  }

  bool returns(const std::string& image, int size) const {
    return connection->send_chunk(context, image.size(), bytes_of(image)) &&
           read_back(tex_image(size, attached) + get_tex_image()) == image;
  }

  std::shared_ptr<Connection> connection = Connection::open();
  std::shared_ptr<shim::ErrorMailbox> mailbox = std::make_shared<shim::ErrorMailbox>();
  wire::ContextId context = 0;
};

void say(const char* line) { std::cout << line << std::endl; }

bool draw() { return Canvas().draws(7); }

bool get_frame() {
  struct Frame final : shim::FrameReceiver {
    void changed(const wire::Region&, const std::byte*) override {}
    void end(bool whole) override { arrival.set_value(whole); }
    std::promise<bool> arrival;
  };
  const auto frame = std::make_shared<Frame>();
  std::future<bool> whole = frame->arrival.get_future();
  Canvas().connection->present({{.surface = 1}, 1024, 1024, frame}, nullptr);
  return whole.get();
}

bool send_huge_image() { return Canvas().returns(noise(size_t{256} << 20), 8192); }

bool send_flat_image() {
  if (!Canvas().returns(repeated("flat", 1024 * 1024), 1024)) return false;
  say("sent");
  pause();
  return true;
}

bool draw_on_threads() {
  std::atomic<int> wrong = 0;
  std::vector<std::jthread> threads(8);
  for (int index = 0; index < 8; ++index) {
    threads[index] = std::jthread([&wrong, index] {
      const Canvas canvas;
      for (int step = 0; step < 30; ++step) wrong += !canvas.draws(index * 30 + step, step % 10 ? 3 : 1024);
      wrong += !canvas.returns(noise(size_t{4} << 20, index), 1024);
    });
  }
  threads.clear();
  return wrong == 0;
}

// Returns whether the mailbox stayed empty.
bool raise_error() {
  const Canvas canvas;
  canvas.read_back(finish() + enable(0x1234));
  return canvas.mailbox->empty();
}

bool read_until_lost() {
  const Canvas canvas;
  say("working");
  while (canvas.draws(1, 1024)) continue;
  return !canvas.connection->lost() || Connection::open();
}

bool write_until_lost() {
  const Canvas canvas;
  say("working");
  const std::string calls = repeated(finish(), 100'000);
  while (canvas.connection->send({canvas.context, 0, bytes_of(calls)})) continue;
  return !canvas.connection->lost() || canvas.connection->create_surface({}) != 0;
}

bool reconnect() {
  read_until_lost();
  return eventually([] { return Connection::open() != nullptr; }) && draw();
}

bool fork_a_child() {
  const Canvas canvas;
  const pid_t child = fork();
  if (child == 0) {
    canvas.connection->destroy_context(canvas.context);
    std::exit(canvas.connection->lost() && !canvas.draws(1) && draw() ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  return status == 0 && canvas.draws(2);
}

bool exit_while_busy() {
  static const Canvas canvas;
  std::atexit([] { say(canvas.draws(3) ? "drew at exit" : "failed at exit"); });
  std::thread([busy = Canvas()] {
    while (busy.draws(1, 512)) continue;
  }).detach();
  return canvas.draws(2, 512);
}

// A signal that this thread waits for would kill the process if any other thread took it.
bool keep_signals() {
  if (!draw_on_threads()) return false;
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigset_t before;
  pthread_sigmask(SIG_BLOCK, &signals, &before);
  kill(getpid(), SIGTERM);
  return draw() && sigwaitinfo(&signals, nullptr) == SIGTERM && !sigismember(&before, SIGTERM);
}

}  // namespace
}  // namespace telegl::test

int main(int count, char** arguments) {
  using namespace telegl::test;
  const std::map<std::string, bool (*)()> scenarios = {{"draw", draw},
                                                       {"frame", get_frame},
                                                       {"huge-image", send_huge_image},
                                                       {"flat-image", send_flat_image},
                                                       {"threads", draw_on_threads},
                                                       {"error", raise_error},
                                                       {"read-until-lost", read_until_lost},
                                                       {"write-until-lost", write_until_lost},
                                                       {"reconnect", reconnect},
                                                       {"fork", fork_a_child},
                                                       {"exit", exit_while_busy},
                                                       {"signals", keep_signals}};
  if (count != 2) return 2;
  // Registered before the connection is made, it runs after the exit handlers of the libraries behind that.
  if (std::string_view(arguments[1]) == "exit")
    std::atexit([] { say(draw() ? "drew last" : "failed last"); });
  say(Connection::open() && scenarios.at(arguments[1])() ? "yes" : "no");
  return 0;
}
