// The rules by which a program chooses among configs (GLX 1.4 §3.3.3) and visuals (§3.4.1).
#include <algorithm>
#include <cstdlib>

#include "client-shim/glx/functions.h"
#include "client-shim/glx/objects.h"

namespace telegl::shim::glx {
namespace {

constexpr int dont_care = ConfigRequest::dont_care;

// Table 3.4: how each attribute is matched, and its default.
constexpr Criterion criteria[] = {
    {GLX_FBCONFIG_ID, Match::exact, dont_care},
    {GLX_BUFFER_SIZE, Match::at_least, 0},
    {GLX_LEVEL, Match::exact, 0},
    {GLX_DOUBLEBUFFER, Match::exact, dont_care},
    {GLX_STEREO, Match::exact, False},
    {GLX_AUX_BUFFERS, Match::at_least, 0},
    {GLX_RED_SIZE, Match::at_least, 0},
    {GLX_GREEN_SIZE, Match::at_least, 0},
    {GLX_BLUE_SIZE, Match::at_least, 0},
    {GLX_ALPHA_SIZE, Match::at_least, 0},
    {GLX_DEPTH_SIZE, Match::at_least, 0},
    {GLX_STENCIL_SIZE, Match::at_least, 0},
    {GLX_ACCUM_RED_SIZE, Match::at_least, 0},
    {GLX_ACCUM_GREEN_SIZE, Match::at_least, 0},
    {GLX_ACCUM_BLUE_SIZE, Match::at_least, 0},
    {GLX_ACCUM_ALPHA_SIZE, Match::at_least, 0},
    {GLX_SAMPLE_BUFFERS, Match::at_least, 0},
    {GLX_SAMPLES, Match::at_least, 0},
    {GLX_RENDER_TYPE, Match::mask, GLX_RGBA_BIT},
    {GLX_DRAWABLE_TYPE, Match::mask, GLX_WINDOW_BIT},
    {GLX_X_RENDERABLE, Match::exact, dont_care},
    {GLX_X_VISUAL_TYPE, Match::exact, dont_care},
    {GLX_CONFIG_CAVEAT, Match::exact, dont_care},
    {GLX_TRANSPARENT_TYPE, Match::exact, GLX_NONE},
    {GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, Match::exact, dont_care},
    {GLX_BIND_TO_TEXTURE_RGB_EXT, Match::exact, dont_care},
    {GLX_BIND_TO_TEXTURE_RGBA_EXT, Match::exact, dont_care},
    {GLX_BIND_TO_MIPMAP_TEXTURE_EXT, Match::exact, dont_care},
    {GLX_BIND_TO_TEXTURE_TARGETS_EXT, Match::mask, dont_care},
    {GLX_Y_INVERTED_EXT, Match::exact, dont_care},
    // No config is transparent, and these count only in one that is.
    {GLX_TRANSPARENT_INDEX_VALUE, Match::ignored, dont_care},
    {GLX_TRANSPARENT_RED_VALUE, Match::ignored, dont_care},
    {GLX_TRANSPARENT_GREEN_VALUE, Match::ignored, dont_care},
    {GLX_TRANSPARENT_BLUE_VALUE, Match::ignored, dont_care},
    {GLX_TRANSPARENT_ALPHA_VALUE, Match::ignored, dont_care},
    {GLX_VISUAL_ID, Match::ignored, dont_care},
    {GLX_MAX_PBUFFER_WIDTH, Match::ignored, dont_care},
    {GLX_MAX_PBUFFER_HEIGHT, Match::ignored, dont_care},
    {GLX_MAX_PBUFFER_PIXELS, Match::ignored, dont_care},
};

// Programs name the attributes of extensions without asking whether those are there. Mesa ignores what it
// does not know, and takes glXChooseVisual's GLX_RGBA in any list.
void want(ConfigRequest& request, int attribute, int value) {
  if (attribute == GLX_RGBA)
    return want(request, GLX_RENDER_TYPE, value ? GLX_RGBA_BIT : GLX_COLOR_INDEX_BIT);
  if (Criterion* criterion = request.find(attribute)) criterion->wanted = value;
}

// Table 3.4's priorities. A request for no depth buffer prefers none, and one for some prefers the deepest.
std::vector<int> sort_key(const ConfigRequest& request, const ConfigAttributes& config) {
  constexpr int color_sizes[] = {GLX_RED_SIZE, GLX_GREEN_SIZE, GLX_BLUE_SIZE, GLX_ALPHA_SIZE};
  constexpr int accum_sizes[] = {GLX_ACCUM_RED_SIZE, GLX_ACCUM_GREEN_SIZE, GLX_ACCUM_BLUE_SIZE,
                                 GLX_ACCUM_ALPHA_SIZE};
  return {config.at(GLX_CONFIG_CAVEAT),
          -request.wanted_bits(config, color_sizes),
          config.at(GLX_BUFFER_SIZE),
          config.at(GLX_DOUBLEBUFFER),
          config.at(GLX_SAMPLES),
          config.at(GLX_DEPTH_SIZE) != 0,
          -config.at(GLX_DEPTH_SIZE),
          config.at(GLX_STENCIL_SIZE),
          -request.wanted_bits(config, accum_sizes),
          config.at(GLX_ACCUM_RED_SIZE),
          config.at(GLX_FBCONFIG_ID)};
}

std::vector<const Config*> best_first(Display* display, int screen, const ConfigRequest& request) {
  std::vector<const Config*> chosen;
  for (const Config& config : configs_of(display, screen))
    if (request.matches(config.attributes)) chosen.push_back(&config);
  std::ranges::sort(chosen, {}, [&](const Config* config) { return sort_key(request, config->attributes); });
  return chosen;
}

// In memory that XFree takes.
GLXFBConfig* hand_out(const std::vector<const Config*>& configs, int* count) {
  auto* handles =
      configs.empty() ? nullptr : static_cast<GLXFBConfig*>(std::calloc(configs.size(), sizeof(void*)));
  if (count) *count = handles ? static_cast<int>(configs.size()) : 0;
  for (size_t index = 0; handles && index < configs.size(); ++index)
    handles[index] = reinterpret_cast<GLXFBConfig>(const_cast<Config*>(configs[index]));
  return handles;
}

int get_attribute(const Config& config, int attribute, int* value) {
  const auto entry = config.attributes.find(attribute);
  if (entry == config.attributes.end()) return GLX_BAD_ATTRIBUTE;
  if (value) *value = entry->second;
  return Success;
}

}  // namespace

GLXFBConfig* get_configs(Display* display, int screen, int* count) {
  std::vector<const Config*> all;
  for (const Config& config : configs_of(display, screen)) all.push_back(&config);
  return hand_out(all, count);
}

GLXFBConfig* choose_config(Display* display, int screen, const int* attributes, int* count) {
  if (!attributes) return get_configs(display, screen, count);
  ConfigRequest request(criteria);
  for (const auto& [attribute, value] : attribute_pairs(attributes)) want(request, attribute, value);
  if (!(request.wanted(GLX_DRAWABLE_TYPE) & GLX_WINDOW_BIT) || request.wanted(GLX_X_RENDERABLE) == False)
    request.find(GLX_X_VISUAL_TYPE)->match = Match::ignored;
  if (request.wanted(GLX_FBCONFIG_ID) != dont_care) request.ignore_all_but(GLX_FBCONFIG_ID);
  return hand_out(best_first(display, screen, request), count);
}

// In this list the Boolean attributes have no value, and are false unless they are named.
XVisualInfo* choose_visual(Display* display, int screen, int* attributes) {
  ConfigRequest request(criteria);
  want(request, GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT);
  want(request, GLX_DOUBLEBUFFER, False);
  while (attributes && *attributes != None) {
    switch (const int attribute = *attributes++) {
      case GLX_USE_GL: break;
      case GLX_RGBA: want(request, GLX_RENDER_TYPE, GLX_RGBA_BIT); break;
      case GLX_DOUBLEBUFFER:
      case GLX_STEREO: want(request, attribute, True); break;
      default: want(request, attribute, *attributes++);
    }
  }
  const std::vector<const Config*> chosen = best_first(display, screen, request);
  return chosen.empty() ? nullptr : hand_out_visual(display, *chosen.front());
}

XVisualInfo* get_visual_from_config(Display* display, GLXFBConfig config) {
  return hand_out_visual(display, config_at(config));
}

GLXFBConfig get_config_from_visual(Display* display, XVisualInfo* visual) {
  const Config* config = config_of_visual(display, visual->screen, visual->visualid, visual);
  return reinterpret_cast<GLXFBConfig>(const_cast<Config*>(config));
}

int get_config_attribute(Display* /*display*/, GLXFBConfig config, int attribute, int* value) {
  return get_attribute(config_at(config), attribute, value);
}

int get_visual_attribute(Display* display, XVisualInfo* visual, int attribute, int* value) {
  const Config* config = config_of_visual(display, visual->screen, visual->visualid, visual);
  if (!config && attribute != GLX_USE_GL) return GLX_BAD_VISUAL;
  if (config && attribute != GLX_VISUAL_ID) return get_attribute(*config, attribute, value);
  *value = config ? static_cast<int>(visual->visualid) : False;
  return Success;
}

}  // namespace telegl::shim::glx
