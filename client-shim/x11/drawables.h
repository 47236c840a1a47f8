// What GLX and EGL need of X11: visuals, windows and pixmaps. Each function uses the program's display, and
// so belongs on a thread on which the program has called us.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "client-shim/gl/output.h"

using Display = struct _XDisplay;  // Spares the includer Xlib's macros.

namespace telegl::shim::x11 {

// The one that DISPLAY names, or null. It is never closed.
::Display* open_default_display();
int default_screen(::Display* display);
int screen_count(::Display* display);

struct VisualInfo {
  uint32_t id = 0;
  int depth = 0;
  wire::FrameFormat format{};
};

// The screen's TrueColor visuals in which frames can be shown: the default one first, then the others of
// its depth, then the rest.
std::vector<VisualInfo> usable_visuals(::Display* display, int screen);

// Those of them that a config's windows may have. A translucent one's alpha reaches the compositor.
std::vector<VisualInfo> visuals_for(std::span<const VisualInfo> usable, const wire::Config& config,
                                    bool is_translucent);

struct IndexedVisual {
  uint32_t id = 0;
  int visual_class = 0;
};

// The screen's visuals whose pixels are 8-bit indices into a colour map, PseudoColor first.
std::vector<IndexedVisual> indexed_visuals(::Display* display, int screen);

struct DrawableInfo {
  uint32_t id = 0;
  bool is_window = false;
  int screen = 0;
  Size size;
  int depth = 0;
  uint32_t visual = 0;                      // Of a window.
  std::optional<wire::FrameFormat> format;  // Unless frames of colours cannot be shown in it.
  bool holds_indices = false;
};

// Nothing if there is no such window or pixmap.
std::optional<DrawableInfo> describe(::Display* display, unsigned long drawable);

// The pixels of a drawable that has a format, as RGB or RGBA bytes from the top row down. Nothing if it is
// gone.
std::optional<std::vector<uint8_t>> read_colors(::Display* display, const DrawableInfo& drawable,
                                                bool with_alpha);

// Refreshes a second of the fastest monitor of a window's screen. Zero if that has none, as with Xvfb.
double refresh_rate(::Display* display, uint32_t window);

// The drawable has a format or holds indices.
std::shared_ptr<Output> make_output(::Display* display, const DrawableInfo& drawable);

}  // namespace telegl::shim::x11
