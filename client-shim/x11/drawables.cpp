#include "client-shim/x11/drawables.h"

#include <X11/Xlib-xcb.h>
#include <xcb/randr.h>

#include <algorithm>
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
