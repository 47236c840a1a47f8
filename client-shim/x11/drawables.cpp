#include "client-shim/x11/drawables.h"

#include <X11/Xlib-xcb.h>
#include <xcb/randr.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>

#include "client-shim/x11/requests.h"

namespace telegl::shim::x11 {
namespace {

struct Layout {
  int bits_per_pixel;
  unsigned long red;
  unsigned long green;
  unsigned long blue;
  bool operator==(const Layout&) const = default;
};

constexpr std::pair<Layout, wire::FrameFormat> layouts[] = {
    {{32, 0xFF0000, 0xFF00, 0xFF}, wire::FrameFormat::bgra8},
    {{32, 0xFF, 0xFF00, 0xFF0000}, wire::FrameFormat::rgba8},
    {{16, 0xF800, 0x7E0, 0x1F}, wire::FrameFormat::rgb565},
    {{32, 0x3FF00000, 0xFFC00, 0x3FF}, wire::FrameFormat::bgr10},
    {{32, 0x3FF, 0xFFC00, 0x3FF00000}, wire::FrameFormat::rgb10},
};

// Zero unless images of that depth are laid out as frames are.
int bits_per_pixel(::Display* display, int depth) {
  int count = 0;
  const std::unique_ptr<XPixmapFormatValues, int (*)(void*)> formats(XListPixmapFormats(display, &count),
                                                                     XFree);
  for (const XPixmapFormatValues& format : std::span(formats.get(), count))
    if (format.depth == depth && format.scanline_pad == 32 && ImageByteOrder(display) == LSBFirst)
      return format.bits_per_pixel;
  return 0;
}

// Those of the screen's visuals whose pixels are laid out as some frame's are.
std::vector<VisualInfo> visuals_of_class(::Display* display, int screen, int visual_class) {
  std::vector<VisualInfo> found;
  const Screen& details = *ScreenOfDisplay(display, screen);
  for (const Depth& depth : std::span(details.depths, details.ndepths)) {
    const int bits = bits_per_pixel(display, depth.depth);
    for (const Visual& visual : std::span(depth.visuals, depth.nvisuals)) {
      for (const auto& [layout, format] : layouts)
        if (visual.c_class == visual_class &&
            layout == Layout{bits, visual.red_mask, visual.green_mask, visual.blue_mask})
          found.push_back({static_cast<uint32_t>(visual.visualid), depth.depth, format});
    }
  }
  return found;
}

// A channel that a pixel lacks is full.
uint8_t byte_in(uint32_t pixel, uint32_t mask) {
  if (mask == 0) return 255;
  const int shift = std::countr_zero(mask);
  const uint32_t value = (pixel & mask) >> shift, most = mask >> shift;
  return most == 255 ? value : (value * 255 + most / 2) / most;
}

// A pixmap has no visual, so it gets the layout of the first one of its depth.
std::optional<wire::FrameFormat> format_of(::Display* display, const DrawableInfo& drawable) {
  for (const auto& visuals :
       {usable_visuals(display, drawable.screen), visuals_of_class(display, drawable.screen, DirectColor)})
    for (const VisualInfo& visual : visuals)
      if (drawable.is_window ? visual.id == drawable.visual : visual.depth == drawable.depth)
        return visual.format;
  return std::nullopt;
}

}  // namespace

::Display* open_default_display() { return XOpenDisplay(nullptr); }
int default_screen(::Display* display) { return DefaultScreen(display); }
int screen_count(::Display* display) { return ScreenCount(display); }

std::vector<VisualInfo> usable_visuals(::Display* display, int screen) {
  if (screen < 0 || screen >= screen_count(display)) return {};
  std::vector<VisualInfo> visuals = visuals_of_class(display, screen, TrueColor);
  std::ranges::stable_sort(visuals, {}, [&](const VisualInfo& visual) {
    return std::pair(visual.id != DefaultVisual(display, screen)->visualid,
                     visual.depth != DefaultDepth(display, screen));
  });
  return visuals;
}

// Those of another depth than the first would make windows translucent under a compositor.
std::vector<VisualInfo> visuals_for(std::span<const VisualInfo> usable, const wire::Config& config,
                                    bool is_translucent) {
  const auto suits = [&](const VisualInfo& visual) {
    if (is_translucent) return visual.depth == 32 && usable[0].depth != 32;
    switch (config.colors) {
      case wire::Colors::rgb8: return visual.depth == usable[0].depth;
      case wire::Colors::rgb565: return visual.depth == 16;
      case wire::Colors::rgb10: return visual.depth == 30;
      default: return false;
    }
  };
  std::vector<VisualInfo> found;
  if (config.index_bits == 0) std::ranges::copy_if(usable, std::back_inserter(found), suits);
  return found;
}

std::vector<IndexedVisual> indexed_visuals(::Display* display, int screen) {
  if (screen < 0 || screen >= screen_count(display) || bits_per_pixel(display, 8) != 8) return {};
  std::vector<IndexedVisual> found;
  const Screen& details = *ScreenOfDisplay(display, screen);
  for (const int visual_class : {PseudoColor, StaticColor, GrayScale, StaticGray})
    for (const Depth& depth : std::span(details.depths, details.ndepths))
      for (const Visual& visual : std::span(depth.visuals, depth.nvisuals))
        if (depth.depth == 8 && visual.c_class == visual_class)
          found.push_back({static_cast<uint32_t>(visual.visualid), visual_class});
  return found;
}

std::optional<DrawableInfo> describe(::Display* display, unsigned long drawable) {
  xcb_connection_t* xcb = XGetXCBConnection(display);
  const auto geometry = ask(xcb, xcb_get_geometry_reply, xcb_get_geometry, drawable);
  if (!geometry) return std::nullopt;
  const auto window = ask(xcb, xcb_get_window_attributes_reply, xcb_get_window_attributes, drawable);

  DrawableInfo info{.id = static_cast<uint32_t>(drawable),
                    .is_window = window != nullptr,
                    .size = {geometry->width, geometry->height},
                    .depth = geometry->depth,
                    .visual = window ? window->visual : 0};
  for (int screen = 0; screen < ScreenCount(display); ++screen)
    if (RootWindow(display, screen) == geometry->root) info.screen = screen;
  if (info.depth != 0) info.format = format_of(display, info);  // An InputOnly window has no depth.
  if (info.depth == 8)
    for (const IndexedVisual& visual : indexed_visuals(display, info.screen))
      info.holds_indices |= !info.is_window || visual.id == info.visual;
  return info;
}

std::optional<std::vector<uint8_t>> read_colors(::Display* display, const DrawableInfo& drawable,
                                                bool with_alpha) {
  const auto [width, height] = drawable.size;
  const auto image = ask(XGetXCBConnection(display), xcb_get_image_reply, xcb_get_image,
                         XCB_IMAGE_FORMAT_Z_PIXMAP, drawable.id, 0, 0, width, height, ~0u);
  const size_t row_bytes = wire::frame_row_bytes(*drawable.format, width);
  if (!image || std::cmp_less(xcb_get_image_data_length(image.get()), row_bytes * height))
    return std::nullopt;

  const Layout layout =
      std::ranges::find(layouts, *drawable.format, &std::pair<Layout, wire::FrameFormat>::second)->first;
  const unsigned long alpha =
      drawable.depth == 32 ? 0xFFFFFFFF & ~(layout.red | layout.green | layout.blue) : 0;
  const std::array masks{layout.red, layout.green, layout.blue, alpha};
  const size_t pixel_bytes = layout.bits_per_pixel / 8;
  std::vector<uint8_t> bytes;
  bytes.reserve(drawable.size.area() * masks.size());
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      uint32_t pixel = 0;
      std::memcpy(&pixel, xcb_get_image_data(image.get()) + y * row_bytes + x * pixel_bytes, pixel_bytes);
      for (const unsigned long mask : std::span(masks).first(with_alpha ? 4 : 3))
        bytes.push_back(byte_in(pixel, mask));
    }
  }
  return bytes;
}

double refresh_rate(::Display* display, uint32_t window) {
  xcb_connection_t* xcb = XGetXCBConnection(display);
  if (!has_extension(xcb, xcb_randr_id)) return 0;
  const auto screen =
      ask(xcb, xcb_randr_get_screen_resources_current_reply, xcb_randr_get_screen_resources_current, window);
  if (!screen) return 0;  // RandR is older than 1.3.
  const std::span controllers(xcb_randr_get_screen_resources_current_crtcs(screen.get()), screen->num_crtcs);
  const std::span modes(xcb_randr_get_screen_resources_current_modes(screen.get()), screen->num_modes);
  double fastest = 0;
  for (const xcb_randr_crtc_t id : controllers) {
    const auto controller =
        ask(xcb, xcb_randr_get_crtc_info_reply, xcb_randr_get_crtc_info, id, screen->config_timestamp);
    for (const xcb_randr_mode_info_t& mode : modes)
      if (controller && mode.id == controller->mode && mode.htotal != 0 && mode.vtotal != 0)
        fastest = std::max(fastest, static_cast<double>(mode.dot_clock) / mode.htotal / mode.vtotal);
  }
  return fastest;
}

}  // namespace telegl::shim::x11
