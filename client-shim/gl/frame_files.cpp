#include "client-shim/gl/frame_files.h"

#include <png.h>

#include <cerrno>
#include <cstring>
#include <future>
#include <vector>

#include "client-shim/connection/log.h"

namespace telegl::shim {
namespace {

// A window shows no alpha, and most programs leave theirs at zero.
constexpr wire::FrameFormat format = wire::FrameFormat::rgb8;

struct Picture final : FrameReceiver {
  explicit Picture(Size size)
      : size(size), row_bytes(wire::frame_row_bytes(format, size.width)), pixels(row_bytes * size.height) {}

  void changed(const wire::Region& part, const std::byte* rows) override {
    std::memcpy(&pixels[part.y * row_bytes], rows, part.height * row_bytes);
  }
  void end(bool whole) override { arrival.set_value(whole); }

  Size size;
  size_t row_bytes;
  std::vector<std::byte> pixels;
  std::promise<bool> arrival;
};

// Takes the first number that has no file, so that neither an earlier run nor another process loses a frame.
FILE* create_next_file(const std::string& folder, std::string& path) {
  static std::atomic<unsigned> last_number = 0;
  while (true) {
    char name[32];
    std::snprintf(name, sizeof name, "/frame-%06u.png", ++last_number);
    path = folder + name;
    FILE* file = std::fopen(path.c_str(), "wbxe");
    if (file || errno != EEXIST) return file;
  }
}

// Returns why it failed, or nothing.
std::string write_png(const std::string& folder, const Picture& picture) {
  std::string path;
  FILE* file = create_next_file(folder, path);
  if (!file) return "cannot write " + path + ": " + std::strerror(errno);
  png_image image{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(picture.size.width),
                  .height = static_cast<png_uint_32>(picture.size.height),
                  .format = PNG_FORMAT_RGB,
                  .flags = PNG_IMAGE_FLAG_FAST};
  std::string cause;
  if (!png_image_write_to_stdio(&image, file, false, picture.pixels.data(), picture.row_bytes, nullptr))
    cause = std::ferror(file) ? std::strerror(errno) : image.message;
  if (std::fclose(file) != 0 && cause.empty()) cause = std::strerror(errno);
  if (cause.empty()) return {};
  std::remove(path.c_str());
  return "cannot write " + path + ": " + cause;
}

}  // namespace

void write_frame_file(Connection& connection, wire::SurfaceId surface, wire::FrameSource source, Size size) {
  static const char* const folder = std::getenv("TELEGL_FRAMES");
  static std::atomic<bool> failed = false;
  if (!folder || !*folder || failed || size.empty()) return;

  const auto picture = std::make_shared<Picture>(size);
  std::future<bool> whole = picture->arrival.get_future();
  connection.present({{surface, source, format}, size.width, size.height, picture}, nullptr);
  if (!whole.get()) return;
  if (const std::string failure = write_png(folder, *picture); !failure.empty() && !failed.exchange(true))
    log_line(failure + "; no more frames are written");
}

}  // namespace telegl::shim
