// gl-benchmark: measures one scene on the driver that the environment selects. compare.py runs it.

#include <GL/gl.h>
#include <GL/glext.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <string>

#include "client-shim/examples/toolkit/headless_context.h"
#include "client-shim/examples/toolkit/png_file.h"
#include "tests/benchmark/copy_workload.h"
#include "tests/benchmark/scene.h"

namespace telegl::benchmark {
namespace {

using examples::check_gl;
using examples::HeadlessContext;

constexpr const char* usage = R"(Usage: gl-benchmark COMMAND
  list                                       Describe the scenes, one JSON object a line
  time SCENE RENDERER pbuffer|fbo [SECONDS]  Print the steps made in a second
  count SCENE RENDERER START END             Print the steps made between two Unix times
  run SCENE RENDERER STEPS                   Make so many steps
  memcpy SCENE THREADS                       Print the same for memcpy
  memory SCENE RENDERER                      Print a line and read one, before a few steps and after
  picture SCENE RENDERER FILE.png            Write what a few steps draw
  difference FILE.png FILE.png               Print the mean difference of their channels, from 0 to 255
  first-pixel RENDERER                       Clear, read one pixel and exit
)";

// Longer timings are steadier, but leave room for fewer interleaved rounds.
constexpr double default_seconds = 0.2;

const Scene& scene_named(const std::string& name) {
  for (const Scene& scene : scenes())
    if (scene.name == name) return scene;
  throw std::runtime_error("there is no scene named " + name);
}

Accuracy accuracy_of(const std::string& renderer) {
  return renderer == "telegl" ? Accuracy::exact : Accuracy::approximate;
}

// Returns once the driver has done all that it was asked. A pixel cannot come back sooner.
void synchronize() {
  examples::Color pixel;
  glFinish();
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
}

// Times ever longer calls of run(steps) until one lasts about `seconds`. The others warm it up.
double steps_per_second(double seconds, const std::function<void(int)>& run) {
  for (int steps = 1;;) {
    const auto start = std::chrono::steady_clock::now();
    run(steps);
    const double elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (steps > 1 && elapsed >= 0.7 * seconds) return steps / elapsed;
    const double growth = elapsed < seconds / 20 ? 4 : seconds / elapsed;
    steps = std::max(steps + 1, static_cast<int>(steps * growth));
  }
}

// Replaces the pbuffer with a framebuffer object, from which Mesa copies faster.
void use_framebuffer_object(const Scene& scene) {
  const Size size = scene.surface;
  const auto* extensions = reinterpret_cast<const char*>(glGetString(GL_EXTENSIONS));
  if (!extensions || !std::strstr(extensions, "GL_EXT_framebuffer_object"))
    throw std::runtime_error("the driver has no framebuffer objects");
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size.width, size.height, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  if (scene.draws) {
    GLuint depth = 0;
    glGenRenderbuffers(1, &depth);
    glBindRenderbuffer(GL_RENDERBUFFER, depth);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, size.width, size.height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER, depth);
  }
  glBindTexture(GL_TEXTURE_2D, 0);
}

void list_scenes() {
  for (const Scene& scene : scenes())
    std::printf(
        R"({"name": "%s", "description": "%s", "target": %g, "copied_pixels": %zu, "needed_bytes": %zu, )"
        R"("draws": %s})"
        "\n",
        scene.name, scene.description, scene.target, scene.copied.area(), scene.needed_bytes,
        scene.draws ? "true" : "false");
}

void time_scene(const Scene& scene, const std::string& renderer, bool framebuffer_object, double seconds) {
  const HeadlessContext context(scene.surface, renderer, scene.draws);
  if (framebuffer_object) use_framebuffer_object(scene);
  const auto workload = scene.set_up();
  synchronize();
  check_gl("setting up");
  int next = 0;
  const double rate = steps_per_second(seconds, [&](int steps) {
    for (const int end = next + steps; next < end; ++next) workload->step(next);
    synchronize();
  });
  check_gl("a step");
  workload->verify(next - 1, accuracy_of(renderer));
  std::printf("%f\n", rate);
}

// A step that straddles either end counts for the part of it that lies inside.
void count_steps(const Scene& scene, const std::string& renderer, double start, double end) {
  const auto now = [] {
    return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
  };
  const HeadlessContext context(scene.surface, renderer, scene.draws);
  const auto workload = scene.set_up();
  double steps = 0, before = now();
  if (before > start) throw std::runtime_error("setting up lasted past the start");
  for (int index = 0; before < end; ++index) {
    workload->step(index);
    synchronize();
    const double after = now();
    steps += std::max(std::min(after, end) - std::max(before, start), 0.0) / (after - before);
    before = after;
  }
  check_gl("a step");
  std::printf("%f\n", steps);
}

void run_steps(const Scene& scene, const std::string& renderer, int steps) {
  const HeadlessContext context(scene.surface, renderer, scene.draws);
  const auto workload = scene.set_up();
  for (int index = 0; index < steps; ++index) workload->step(index);
  synchronize();
  check_gl("a step");
  workload->verify(steps - 1, accuracy_of(renderer));
}

void time_memcpy(const Scene& scene, int threads) {
  MemoryCopy copy(scene.surface, scene.copied);
  std::printf("%f\n", steps_per_second(default_seconds / 2, [&](int steps) { copy.run(steps, threads); }));
}

// Holds still on each side of the steps, while the caller looks at the server's memory.
void step_between_pauses(const Scene& scene, const std::string& renderer) {
  constexpr int steps = 8;
  auto pause = [] {
    synchronize();
    std::puts("paused");
    std::fflush(stdout);
    std::getchar();
  };
  const HeadlessContext context(scene.surface, renderer, scene.draws);
  const auto workload = scene.set_up();
  pause();
  for (int index = 0; index < steps; ++index) workload->step(index);
  pause();
  check_gl("a step");
  workload->verify(steps - 1, accuracy_of(renderer));
}

void write_picture(const Scene& scene, const std::string& renderer, const std::string& path) {
  const HeadlessContext context(scene.surface, renderer, scene.draws);
  const auto workload = scene.set_up();
  for (int index = 0; index < 4; ++index) workload->step(index);
  examples::write_png(path, examples::read_picture(scene.surface));
}

double mean_difference(const examples::Picture& a, const examples::Picture& b) {
  if (a.size() != b.size()) throw std::runtime_error("the pictures differ in size");
  double sum = 0;
  for (size_t i = 0; i < a.size().area(); ++i) {
    const examples::Color p = a.data()[i], q = b.data()[i];
    sum += std::abs(p.red - q.red) + std::abs(p.green - q.green) + std::abs(p.blue - q.blue);
  }
  return sum / static_cast<double>(3 * a.size().area());
}

void read_first_pixel(const std::string& renderer) {
  const HeadlessContext context({256, 256}, renderer);
  glClearColor(1, 0, 1, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  if (examples::read_picture({1, 1}).at(0, 0) != examples::Color{255, 0, 255})
    throw std::runtime_error("wrong pixel");
  std::puts("read");
  std::fflush(stdout);
}

bool run_command(const std::vector<std::string>& words) {
  const size_t count = words.size();
  if (count == 1 && words[0] == "list") {
    list_scenes();
  } else if ((count == 4 || count == 5) && words[0] == "time" &&
             (words[3] == "pbuffer" || words[3] == "fbo")) {
    const double seconds = count == 5 ? std::stod(words[4]) : default_seconds;
    time_scene(scene_named(words[1]), words[2], words[3] == "fbo", seconds);
  } else if (count == 5 && words[0] == "count") {
    count_steps(scene_named(words[1]), words[2], std::stod(words[3]), std::stod(words[4]));
  } else if (count == 4 && words[0] == "run") {
    run_steps(scene_named(words[1]), words[2], std::stoi(words[3]));
  } else if (count == 3 && words[0] == "memcpy") {
    time_memcpy(scene_named(words[1]), std::max(1, std::stoi(words[2])));
  } else if (count == 3 && words[0] == "memory") {
    step_between_pauses(scene_named(words[1]), words[2]);
  } else if (count == 4 && words[0] == "picture") {
    write_picture(scene_named(words[1]), words[2], words[3]);
  } else if (count == 3 && words[0] == "difference") {
    std::printf("%f\n", mean_difference(examples::read_png(words[1]), examples::read_png(words[2])));
  } else if (count == 2 && words[0] == "first-pixel") {
    read_first_pixel(words[1]);
  } else {
    return false;
  }
  return true;
}

}  // namespace
}  // namespace telegl::benchmark

int main(int argc, char** argv) try {
  if (telegl::benchmark::run_command({argv + 1, argv + argc})) return 0;
  std::fputs(telegl::benchmark::usage, stderr);
  return 2;
} catch (const std::exception& error) {
  std::fprintf(stderr, "gl-benchmark: %s\n", error.what());
  return 1;
}
