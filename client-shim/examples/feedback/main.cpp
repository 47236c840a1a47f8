// feedback-demo: an animation that feeds each frame into the next with glCopyTexSubImage2D. It plays for a
// few seconds in a window if there is a display, and either way writes its last frame.

#include <GL/gl.h>

#include <chrono>
#include <cstdio>
#include <optional>
#include <thread>

#include "client-shim/examples/feedback/scene.h"
#include "client-shim/examples/feedback/window.h"
#include "client-shim/examples/toolkit/headless_context.h"
#include "client-shim/examples/toolkit/png_file.h"

namespace telegl::examples {
namespace {

constexpr int frames = 200;
constexpr std::chrono::microseconds frame_time{1'000'000 / 60};

void play(const char* path) {
  const std::unique_ptr<GlWindow> window = GlWindow::open(FeedbackScene::size, "telegl: feedback");
  std::optional<HeadlessContext> headless;
  if (!window) headless.emplace(FeedbackScene::size, "telegl", true);

  const FeedbackScene scene;
  const auto start = std::chrono::steady_clock::now();
  scene.draw(0);
  for (int frame = 1; frame <= frames; ++frame) {
    const bool goes_on = !window || window->swap();
    if (window) std::this_thread::sleep_until(start + frame * frame_time);
    scene.draw(frame);
    if (!goes_on) break;
  }
  write_png(path, read_picture(FeedbackScene::size));
  std::printf("Wrote %s, rendered by %s\n", path, reinterpret_cast<const char*>(glGetString(GL_RENDERER)));
}

}  // namespace
}  // namespace telegl::examples

int main(int argc, char** argv) try {
  if (argc != 2 || argv[1][0] == '-') {
    std::fputs("Usage: telegl run -- feedback-demo OUTPUT.png\n", stderr);
    return 2;
  }
  telegl::examples::play(argv[1]);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "feedback-demo: %s\n", error.what());
  return 1;
}
