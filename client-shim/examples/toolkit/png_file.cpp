#include "client-shim/examples/toolkit/png_file.h"

#include <png.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <stdexcept>

#include "client-shim/examples/toolkit/resampler.h"

namespace telegl::examples {
namespace {

// Bounds the memory that one row takes. The format itself allows 2^31 - 1.
constexpr png_uint_32 longest_side = 1 << 24;

struct CloseFile {
  void operator()(FILE* file) const { std::fclose(file); }
};

// libpng lets an error handler leave by an exception in place of longjmp.
[[noreturn]] void throw_damage(png_structp, const char* cause) {
  throw std::runtime_error(std::string("the PNG is damaged (") + cause + ")");
}

void ignore_warning(png_structp, const char*) {}

void read_bytes(png_structp png, png_bytep bytes, size_t count) {
  auto* file = static_cast<FILE*>(png_get_io_ptr(png));
  if (std::fread(bytes, 1, count, file) == count) return;
  throw std::runtime_error(std::ferror(file) ? std::strerror(errno) : "the PNG is cut short");
}

// Decodes what follows a PNG's signature.
class Decoder {
 public:
  Decoder() {
    if (!png_ || !info_) throw std::bad_alloc();
  }
  ~Decoder() { png_destroy_read_struct(&png_, &info_, nullptr); }
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;

  Picture decode(FILE* file, std::optional<Size> bounds) {
    const Size size = read_header(file);
    Resampler resampler(size, bounds ? fit(size, *bounds) : size);
    std::vector<Color> row(size.width);
    auto read_pass = [&](int first_x, int first_y, int step_x, int step_y) {
      if (first_x >= size.width) return;
      const size_t count = (size.width - first_x + step_x - 1) / step_x;
      for (int y = first_y; y < size.height; y += step_y) {
        png_read_row(png_, reinterpret_cast<png_bytep>(row.data()), nullptr);
        resampler.add(y, {row.data(), count}, first_x, step_x);
      }
    };
    // libpng would need the whole picture in memory to merge the passes of an interlaced file.
    if (png_get_interlace_type(png_, info_) == PNG_INTERLACE_NONE) {
      read_pass(0, 0, 1, 1);
    } else {
      for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; ++pass)
        read_pass(PNG_PASS_START_COL(pass), PNG_PASS_START_ROW(pass), PNG_PASS_COL_OFFSET(pass),
                  PNG_PASS_ROW_OFFSET(pass));
    }
    return resampler.result();
  }

 private:
  // Also arranges for rows to come out as 8-bit RGBA.
  Size read_header(FILE* file) {
    png_set_read_fn(png_, file, read_bytes);
    png_set_sig_bytes(png_, 8);
    png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_read_info(png_, info_);
    const png_uint_32 width = png_get_image_width(png_, info_);
    const png_uint_32 height = png_get_image_height(png_, info_);
    if (width > longest_side || height > longest_side)
      throw std::runtime_error("a side is longer than the limit of " + std::to_string(longest_side) +
                               " pixels");
    png_set_expand(png_);
    png_set_scale_16(png_);
    png_set_gray_to_rgb(png_);
    png_set_add_alpha(png_, 0xffff, PNG_FILLER_AFTER);
    png_read_update_info(png_, info_);
    return {static_cast<int>(width), static_cast<int>(height)};
  }

  png_structp png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, throw_damage, ignore_warning);
  png_infop info_ = png_create_info_struct(png_);
};

}  // namespace

Picture read_png(const std::string& path, std::optional<Size> bounds) try {
  const std::unique_ptr<FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
  png_byte signature[8] = {};
  if (!file || (std::fread(signature, sizeof signature, 1, file.get()) != 1 && std::ferror(file.get())))
    throw std::runtime_error(std::strerror(errno));
  if (png_sig_cmp(signature, 0, sizeof signature) != 0) throw std::runtime_error("it is not a PNG file");
  return Decoder().decode(file.get(), bounds);
} catch (const std::runtime_error& error) {
  throw std::runtime_error("cannot read " + path + ": " + error.what());
}

void write_png(const std::string& path, const Picture& picture) {
  png_image image{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(picture.size().width),
                  .height = static_cast<png_uint_32>(picture.size().height),
                  .format = PNG_FORMAT_RGBA};
  if (!png_image_write_to_file(&image, path.c_str(), false, picture.data(), 0, nullptr))
    throw std::runtime_error("cannot write " + path + ": " + image.message);
}

}  // namespace telegl::examples
