// glXUseXFont (GLX 1.4 §3.3.11): a display list with one glBitmap for each glyph of an X font.
#include <array>
#include <climits>

#include "client-shim/glx/functions.h"
#include "client-shim/glx/objects.h"

// The GL function of that name, typed.
#define TELEGL_GL(name) reinterpret_cast<decltype(&(name))>(find_gl_function(#name))

namespace telegl::shim::glx {
namespace {

// Bitmaps are read as tight rows of bytes while it lives, and as the program chose afterwards.
class TightUnpacking {
 public:
  TightUnpacking() {
    for (Mode& mode : modes_) {
      TELEGL_GL(glGetIntegerv)(mode.name, &mode.saved);
      TELEGL_GL(glPixelStorei)(mode.name, mode.name == GL_UNPACK_ALIGNMENT ? 1 : 0);
    }
  }
  ~TightUnpacking() {
    for (const Mode& mode : modes_) TELEGL_GL(glPixelStorei)(mode.name, mode.saved);
  }
  TightUnpacking(const TightUnpacking&) = delete;
  TightUnpacking& operator=(const TightUnpacking&) = delete;

 private:
  struct Mode {
    GLenum name;
    GLint saved = 0;
  };
  std::array<Mode, 5> modes_{{{GL_UNPACK_ALIGNMENT},
                              {GL_UNPACK_LSB_FIRST},
                              {GL_UNPACK_ROW_LENGTH},
                              {GL_UNPACK_SKIP_PIXELS},
                              {GL_UNPACK_SKIP_ROWS}}};
};

// Null for a glyph that the font lacks. A font's glyphs are a matrix, of one row unless codes take two bytes.
const XCharStruct* metrics_of(const XFontStruct& font, int64_t code) {
  if (code < 0 || code > USHRT_MAX) return nullptr;
  const bool is_linear = font.min_byte1 == 0 && font.max_byte1 == 0;
  const unsigned row = is_linear ? 0 : code >> 8;
  const unsigned column = is_linear ? code : code & 0xFF;
  if (row < font.min_byte1 || row > font.max_byte1 || column < font.min_char_or_byte2 ||
      column > font.max_char_or_byte2)
    return nullptr;
  if (!font.per_char) return &font.max_bounds;
  const unsigned columns = font.max_char_or_byte2 - font.min_char_or_byte2 + 1;
  const XCharStruct& glyph =
      font.per_char[(row - font.min_byte1) * columns + column - font.min_char_or_byte2];
  const bool exists = glyph.width || glyph.lbearing || glyph.rbearing || glyph.ascent || glyph.descent;
  return exists ? &glyph : nullptr;
}

Size ink_size(const XCharStruct& glyph) {
  return {std::max(glyph.rbearing - glyph.lbearing, 0), std::max(glyph.ascent + glyph.descent, 0)};
}

// X has no request for a glyph's bits, so it draws the glyph and we read it back. Rows run upwards.
std::vector<GLubyte> read_glyph(Display* display, Font font, unsigned code, const XCharStruct& glyph) {
  const auto [width, height] = ink_size(glyph);
  if (width == 0 || height == 0) return {};
  const Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), width, height, 1);
  XGCValues values{.foreground = 0, .font = font};
  GC pen = XCreateGC(display, pixmap, GCForeground | GCFont, &values);
  XFillRectangle(display, pixmap, pen, 0, 0, width, height);
  XSetForeground(display, pen, 1);
  const XChar2b character{static_cast<unsigned char>(code >> 8), static_cast<unsigned char>(code)};
  XDrawString16(display, pixmap, pen, -glyph.lbearing, glyph.ascent, &character, 1);
  XImage* image = XGetImage(display, pixmap, 0, 0, width, height, 1, XYPixmap);
  XFreeGC(display, pen);
  XFreePixmap(display, pixmap);
  require(image != nullptr, BadAlloc);

  const int row_bytes = (width + 7) / 8;
  std::vector<GLubyte> bits(row_bytes * height);
  for (int y = 0; y < height; ++y)
    for (int x = 0; x < width; ++x)
      if (XGetPixel(image, x, height - 1 - y)) bits[y * row_bytes + x / 8] |= 0x80 >> x % 8;
  XDestroyImage(image);
  return bits;
}

}  // namespace

void use_x_font(Font font, int first, int count, int list_base) {
  Display* display = current_binding().display;
  if (!display) return;
  GLint open_list = 0;
  TELEGL_GL(glGetIntegerv)(GL_LIST_INDEX, &open_list);
  require(open_list == 0, GlxError::bad_context_state);
  const auto free_info = [](XFontStruct* info) { XFreeFontInfo(nullptr, info, 1); };
  const std::unique_ptr<XFontStruct, decltype(free_info)> info(XQueryFont(display, font), free_info);
  require(info != nullptr, {BadFont, font});

  const TightUnpacking unpacking;
  for (int64_t index = 0; index < count; ++index) {
    const XCharStruct* glyph = metrics_of(*info, first + index);
    const auto bits = glyph ? read_glyph(display, font, first + index, *glyph) : std::vector<GLubyte>();
    TELEGL_GL(glNewList)(list_base + index, GL_COMPILE);
    if (glyph) {
      const auto [width, height] = ink_size(*glyph);
      TELEGL_GL(glBitmap)(width, height, -glyph->lbearing, glyph->descent, glyph->width, 0, bits.data());
    }
    TELEGL_GL(glEndList)();
  }
}

}  // namespace telegl::shim::glx
