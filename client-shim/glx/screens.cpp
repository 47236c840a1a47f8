// The configs of each X screen, and the visuals that stand for them.
//
// An X server with GLX has hundreds of like visuals, and each config gets its own. One without has a single
// visual for them all. A program then means the config for which we handed it that very XVisualInfo, or
// failing that the config for which we last handed out the visual.
#include <algorithm>
#include <map>
#include <mutex>
#include <string>

#include "client-shim/driver/offer.h"
#include "client-shim/glx/objects.h"
#include "render-core/state/api/limits.h"

namespace telegl::shim::glx {
namespace {

struct ScreenConfigs {
  std::vector<Config> configs;
  std::map<VisualID, const Config*> by_visual;
  std::map<const XVisualInfo*, const Config*> by_handed_out;
};

struct Screens {
  ForkSafeMutex mutex;
  std::map<std::pair<std::string, int>, ScreenConfigs> by_name;
};

// Never destroyed: programs call GLX from their exit handlers.
Screens& screens() {
  static auto* const instance = new Screens;
  return *instance;
}

ConfigAttributes describe(const OfferedConfig& offered, int id, int screen, uint32_t visual,
                          int visual_type) {
  const wire::Config& buffers = offered.buffers;
  const bool rgba = buffers.index_bits == 0, can_be_texture = rgba && visual != 0;
  const auto [red, green, blue] = offered.color_bits();
  return {
      {GLX_FBCONFIG_ID, id},
      {GLX_SCREEN, screen},
      {GLX_BUFFER_SIZE, offered.pixel_bits()},
      {GLX_LEVEL, 0},
      {GLX_DOUBLEBUFFER, buffers.double_buffered},
      {GLX_STEREO, False},
      {GLX_AUX_BUFFERS, 0},
      {GLX_RED_SIZE, red},
      {GLX_GREEN_SIZE, green},
      {GLX_BLUE_SIZE, blue},
      {GLX_ALPHA_SIZE, buffers.alpha_bits},
      {GLX_DEPTH_SIZE, buffers.depth_bits},
      {GLX_STENCIL_SIZE, buffers.stencil_bits},
      {GLX_ACCUM_RED_SIZE, buffers.accum_bits},
      {GLX_ACCUM_GREEN_SIZE, buffers.accum_bits},
      {GLX_ACCUM_BLUE_SIZE, buffers.accum_bits},
      {GLX_ACCUM_ALPHA_SIZE, buffers.accum_bits},
      {GLX_SAMPLE_BUFFERS, buffers.samples > 0},
      {GLX_SAMPLES, buffers.samples},
      {GLX_USE_GL, True},
      {GLX_RGBA, rgba},
      {GLX_RENDER_TYPE, offered.has_floats() ? GLX_RGBA_FLOAT_BIT_ARB
                        : rgba               ? GLX_RGBA_BIT
                                             : GLX_COLOR_INDEX_BIT},
      {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT | (visual != 0 ? GLX_WINDOW_BIT | GLX_PIXMAP_BIT : 0)},
      {GLX_X_RENDERABLE, visual != 0},
      {GLX_X_VISUAL_TYPE, visual != 0 ? visual_type : GLX_NONE},
      {GLX_VISUAL_ID, visual},
      {GLX_CONFIG_CAVEAT, offered.is_slow() ? GLX_SLOW_CONFIG : GLX_NONE},
      {GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, buffers.srgb},
      {GLX_BIND_TO_TEXTURE_RGB_EXT, can_be_texture},
      {GLX_BIND_TO_TEXTURE_RGBA_EXT, can_be_texture},
      {GLX_BIND_TO_MIPMAP_TEXTURE_EXT, False},
      {GLX_BIND_TO_TEXTURE_TARGETS_EXT,
       can_be_texture ? GLX_TEXTURE_2D_BIT_EXT | GLX_TEXTURE_RECTANGLE_BIT_EXT : 0},
      {GLX_Y_INVERTED_EXT, True},
      {GLX_TRANSPARENT_TYPE, GLX_NONE},
      {GLX_TRANSPARENT_INDEX_VALUE, 0},
      {GLX_TRANSPARENT_RED_VALUE, 0},
      {GLX_TRANSPARENT_GREEN_VALUE, 0},
      {GLX_TRANSPARENT_BLUE_VALUE, 0},
      {GLX_TRANSPARENT_ALPHA_VALUE, 0},
      {GLX_MAX_PBUFFER_WIDTH, limits::surface_size},
      {GLX_MAX_PBUFFER_HEIGHT, limits::surface_size},
      {GLX_MAX_PBUFFER_PIXELS, limits::surface_size * limits::surface_size},
  };
}

// The X classes run from StaticGray to PseudoColor, and GLX's names for them the other way.
int visual_type(const x11::IndexedVisual& visual) { return GLX_STATIC_GRAY - visual.visual_class; }

// A config for which the screen has no visual has pbuffers alone.
void fill(ScreenConfigs& table, Display* display, int screen) {
  const std::vector<x11::VisualInfo> visuals = x11::usable_visuals(display, screen);
  const std::vector<x11::IndexedVisual> indexed = x11::indexed_visuals(display, screen);
  for (const OfferedConfig& offered : offered_configs()) {
    const wire::Config& buffers = offered.buffers;
    const std::vector<x11::VisualInfo> suitable = x11::visuals_for(visuals, buffers, offered.is_translucent);
    if (offered.is_translucent && suitable.empty()) continue;
    const size_t index = table.configs.size();
    uint32_t visual = suitable.empty() ? 0 : suitable[index % suitable.size()].id;
    if (buffers.index_bits != 0 && !indexed.empty()) visual = indexed[0].id;
    const int type = buffers.index_bits != 0 && visual != 0 ? visual_type(indexed[0]) : GLX_TRUE_COLOR;
    table.configs.push_back({buffers, describe(offered, static_cast<int>(index) + 1, screen, visual, type)});
  }
  for (const Config& config : table.configs)
    if (const int visual = config.attributes.at(GLX_VISUAL_ID)) table.by_visual.try_emplace(visual, &config);
  for (const x11::VisualInfo& spare : visuals) table.by_visual.try_emplace(spare.id, &table.configs.front());
  for (const x11::IndexedVisual& spare : indexed)
    table.by_visual.try_emplace(spare.id, table.by_visual.at(indexed[0].id));
}

// The caller holds the mutex.
ScreenConfigs& table_of(Display* display, int screen) {
  ScreenConfigs& table = screens().by_name[{XDisplayString(display), screen}];
  if (table.configs.empty()) fill(table, display, screen);
  return table;
}

}  // namespace

const std::vector<Config>& configs_of(Display* display, int screen) {
  const std::scoped_lock lock(screens().mutex);
  return table_of(display, screen).configs;
}

const Config& config_at(GLXFBConfig handle) {
  const std::scoped_lock lock(screens().mutex);
  for (const auto& [name, table] : screens().by_name)
    for (const Config& config : table.configs)
      if (&config == static_cast<void*>(handle)) return config;
  throw Error(GlxError::bad_fbconfig);
}

const Config* config_of_visual(Display* display, int screen, VisualID visual, const XVisualInfo* handed_out) {
  const std::scoped_lock lock(screens().mutex);
  const ScreenConfigs& table = table_of(display, screen);
  if (const auto exact = table.by_handed_out.find(handed_out);
      exact != table.by_handed_out.end() &&
      exact->second->attributes.at(GLX_VISUAL_ID) == static_cast<int>(visual))
    return exact->second;
  const auto last = table.by_visual.find(visual);
  return last != table.by_visual.end() ? last->second : nullptr;
}

XVisualInfo* hand_out_visual(Display* display, const Config& config) {
  XVisualInfo wanted{.visualid = static_cast<VisualID>(config.attributes.at(GLX_VISUAL_ID)),
                     .screen = config.screen()};
  int count = 0;
  XVisualInfo* visual = XGetVisualInfo(display, VisualIDMask | VisualScreenMask, &wanted, &count);
  if (!visual) return nullptr;
  const std::scoped_lock lock(screens().mutex);
  ScreenConfigs& table = table_of(display, config.screen());
  table.by_visual[visual->visualid] = table.by_handed_out[visual] = &config;
  return visual;
}

}  // namespace telegl::shim::glx
