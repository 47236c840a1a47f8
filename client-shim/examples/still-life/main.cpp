// still-life: renders a gold knot among spheres on a marble floor, with GLSL 1.20, to a PNG file.

#include <chrono>
#include <cstdio>

#include "client-shim/examples/still-life/scene.h"
#include "client-shim/examples/toolkit/headless_context.h"
#include "client-shim/examples/toolkit/png_file.h"

int main(int argc, char** argv) try {
  using namespace telegl::examples;
  if ((argc != 2 && argc != 3) || argv[1][0] == '-') {
    std::fputs(
        "Usage: telegl run -- still-life OUTPUT.png [RENDERER]\n"
        "Renders a shaded scene. GL_RENDERER must contain RENDERER, which is telegl unless given.\n",
        stderr);
    return 2;
  }
  const HeadlessContext context(still_life_size, argc == 3 ? argv[2] : "telegl");
  const auto start = std::chrono::steady_clock::now();
  draw_still_life();
  const Picture picture = read_picture(still_life_size);
  const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
  write_png(argv[1], picture);
  std::printf("%s: compiled and drawn in %.0f ms; renderer: %s\n", argv[1], time.count(),
              context.renderer().c_str());
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "still-life: %s\n", error.what());
  return 1;
}
