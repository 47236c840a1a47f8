// turntable: renders a range of an animation's frames to PNG files, as a worker in a farm does. A frame
// depends on its number alone, so any worker can take any range, and take it again.

#include <GL/gl.h>
#include <GL/glext.h>
#include <sysexits.h>

#include <charconv>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <random>

#include "client-shim/examples/toolkit/headless_context.h"
#include "client-shim/examples/toolkit/png_file.h"
#include "client-shim/examples/turntable/scene.h"

namespace telegl::examples {
namespace {

namespace fs = std::filesystem;

std::optional<int> frame_number(std::string_view text) {
  int number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc{} && end == text.end() && number >= 0 && number < 100'000 ? std::optional(number)
                                                                                      : std::nullopt;
}

fs::path file_of(const fs::path& folder, int frame) {
  char name[32];
  std::snprintf(name, sizeof name, "frame-%05d.png", frame);
  return folder / name;
}

// A file that has its name is whole, even if the worker is killed or has a twin.
void publish(const fs::path& file, const Picture& picture) {
  const std::string draft = file.string() + "." + std::to_string(std::random_device()()) + ".part";
  write_png(draft, picture);
  fs::rename(draft, file);
}

int try_again(const std::string& cause) {
  std::fprintf(stderr, "turntable: %s; run it again for the frames that are missing\n", cause.c_str());
  return EX_TEMPFAIL;
}

int render(int first, int last, const fs::path& folder) {
  fs::create_directories(folder);
  std::optional<HeadlessContext> context;
  try {
    context.emplace(TurntableScene::size, "telegl", true);
  } catch (const std::runtime_error& error) {
    return try_again(error.what());
  }
  const TurntableScene scene;
  for (int frame = first; frame <= last; ++frame) {
    if (fs::exists(file_of(folder, frame))) continue;
    scene.draw(frame);
    try {
      publish(file_of(folder, frame), read_picture(TurntableScene::size));
    } catch (const GlError& error) {
      if (error.code != GL_CONTEXT_LOST) throw;
      return try_again("the context was lost in frame " + std::to_string(frame));
    }
    std::printf("%s\n", file_of(folder, frame).c_str());
    std::fflush(stdout);
  }
  return 0;
}

}  // namespace
}  // namespace telegl::examples

int main(int argc, char** argv) try {
  using namespace telegl::examples;
  const auto first = argc == 4 ? frame_number(argv[1]) : std::nullopt;
  const auto last = first ? frame_number(argv[2]) : std::nullopt;
  if (!first || !last || *first > *last) {
    std::fputs(
        "Usage: telegl run -- turntable FIRST LAST FOLDER\n"
        "Renders those frames, from 0 to 99999, that the folder lacks. Exits with 75 if it loses its "
        "server.\n",
        stderr);
    return 2;
  }
  return render(*first, *last, argv[3]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "turntable: %s\n", error.what());
  return 1;
}
