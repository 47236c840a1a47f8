// Configs in EGL's terms, and the rules by which a program chooses among them (EGL 1.5 §3.4).
#include <algorithm>

#include "client-shim/driver/offer.h"
#include "client-shim/egl/functions.h"
#include "client-shim/egl/objects.h"
#include "render-core/state/api/limits.h"

namespace telegl::shim::egl {
namespace {

// Table 3.4: how each attribute is matched, and its default.
constexpr Criterion criteria[] = {
    {EGL_BUFFER_SIZE, Match::at_least, 0},
    {EGL_RED_SIZE, Match::at_least, 0},
    {EGL_GREEN_SIZE, Match::at_least, 0},
    {EGL_BLUE_SIZE, Match::at_least, 0},
    {EGL_LUMINANCE_SIZE, Match::at_least, 0},
    {EGL_ALPHA_SIZE, Match::at_least, 0},
    {EGL_ALPHA_MASK_SIZE, Match::at_least, 0},
    {EGL_BIND_TO_TEXTURE_RGB, Match::exact, EGL_DONT_CARE},
    {EGL_BIND_TO_TEXTURE_RGBA, Match::exact, EGL_DONT_CARE},
    {EGL_COLOR_BUFFER_TYPE, Match::exact, EGL_RGB_BUFFER},
    {EGL_COLOR_COMPONENT_TYPE_EXT, Match::exact, EGL_COLOR_COMPONENT_TYPE_FIXED_EXT},
    {EGL_CONFIG_CAVEAT, Match::exact, EGL_DONT_CARE},
    {EGL_CONFIG_ID, Match::exact, EGL_DONT_CARE},
    {EGL_CONFORMANT, Match::mask, 0},
    {EGL_DEPTH_SIZE, Match::at_least, 0},
    {EGL_LEVEL, Match::exact, 0},
    {EGL_MATCH_NATIVE_PIXMAP, Match::ignored, EGL_NONE},
    {EGL_MAX_PBUFFER_WIDTH, Match::ignored, EGL_DONT_CARE},
    {EGL_MAX_PBUFFER_HEIGHT, Match::ignored, EGL_DONT_CARE},
    {EGL_MAX_PBUFFER_PIXELS, Match::ignored, EGL_DONT_CARE},
    {EGL_MAX_SWAP_INTERVAL, Match::exact, EGL_DONT_CARE},
    {EGL_MIN_SWAP_INTERVAL, Match::exact, EGL_DONT_CARE},
    {EGL_NATIVE_RENDERABLE, Match::exact, EGL_DONT_CARE},
    {EGL_NATIVE_VISUAL_ID, Match::ignored, EGL_DONT_CARE},
    {EGL_NATIVE_VISUAL_TYPE, Match::exact, EGL_DONT_CARE},
    {EGL_RENDERABLE_TYPE, Match::mask, EGL_OPENGL_ES_BIT},
    {EGL_SAMPLE_BUFFERS, Match::at_least, 0},
    {EGL_SAMPLES, Match::at_least, 0},
    {EGL_STENCIL_SIZE, Match::at_least, 0},
    {EGL_SURFACE_TYPE, Match::mask, EGL_WINDOW_BIT},
    {EGL_TRANSPARENT_TYPE, Match::exact, EGL_NONE},
    {EGL_TRANSPARENT_RED_VALUE, Match::exact, EGL_DONT_CARE},
    {EGL_TRANSPARENT_GREEN_VALUE, Match::exact, EGL_DONT_CARE},
    {EGL_TRANSPARENT_BLUE_VALUE, Match::exact, EGL_DONT_CARE},
};

ConfigAttributes describe(const OfferedConfig& offered, EGLint id, std::optional<NativeVisual> visual) {
  const wire::Config& buffers = offered.buffers;
  const auto [red, green, blue] = offered.color_bits();
  const bool can_be_texture = buffers.samples == 0 && buffers.colors == wire::Colors::rgb8;
  const EGLint native_surfaces = visual ? EGL_WINDOW_BIT | EGL_PIXMAP_BIT : 0;
  return {
      {EGL_BUFFER_SIZE, offered.pixel_bits()},
      {EGL_RED_SIZE, red},
      {EGL_GREEN_SIZE, green},
      {EGL_BLUE_SIZE, blue},
      {EGL_LUMINANCE_SIZE, 0},
      {EGL_ALPHA_SIZE, buffers.alpha_bits},
      {EGL_ALPHA_MASK_SIZE, 0},
      {EGL_BIND_TO_TEXTURE_RGB, can_be_texture},
      {EGL_BIND_TO_TEXTURE_RGBA, can_be_texture},
      {EGL_COLOR_BUFFER_TYPE, EGL_RGB_BUFFER},
      {EGL_COLOR_COMPONENT_TYPE_EXT,
       offered.has_floats() ? EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT : EGL_COLOR_COMPONENT_TYPE_FIXED_EXT},
      {EGL_CONFIG_CAVEAT, offered.is_slow() ? EGL_SLOW_CONFIG : EGL_NONE},
      {EGL_CONFIG_ID, id},
      {EGL_CONFORMANT, EGL_OPENGL_BIT | EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT},
      {EGL_DEPTH_SIZE, buffers.depth_bits},
      {EGL_LEVEL, 0},
      {EGL_MAX_PBUFFER_WIDTH, limits::surface_size},
      {EGL_MAX_PBUFFER_HEIGHT, limits::surface_size},
      {EGL_MAX_PBUFFER_PIXELS, limits::surface_size * limits::surface_size},
      {EGL_MAX_SWAP_INTERVAL, max_swap_interval},
      {EGL_MIN_SWAP_INTERVAL, 0},
      {EGL_NATIVE_RENDERABLE, EGL_FALSE},
      {EGL_NATIVE_VISUAL_ID, visual ? visual->id : 0},
      {EGL_NATIVE_VISUAL_TYPE, visual ? visual->type : EGL_NONE},
      {EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT | EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT},
      {EGL_SAMPLE_BUFFERS, buffers.samples > 0},
      {EGL_SAMPLES, buffers.samples},
      {EGL_STENCIL_SIZE, buffers.stencil_bits},
      {EGL_SURFACE_TYPE, native_surfaces | EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT},
      {EGL_TRANSPARENT_TYPE, EGL_NONE},
      {EGL_TRANSPARENT_RED_VALUE, 0},
      {EGL_TRANSPARENT_GREEN_VALUE, 0},
      {EGL_TRANSPARENT_BLUE_VALUE, 0},
  };
}

bool is_legal(const Criterion& criterion) {
  const auto [attribute, match, value] = criterion;
  if (value == EGL_DONT_CARE) return attribute != EGL_LEVEL && attribute != EGL_MATCH_NATIVE_PIXMAP;
  switch (attribute) {
    case EGL_BIND_TO_TEXTURE_RGB:
    case EGL_BIND_TO_TEXTURE_RGBA:
    case EGL_NATIVE_RENDERABLE: return value == EGL_TRUE || value == EGL_FALSE;
    case EGL_COLOR_BUFFER_TYPE: return value == EGL_RGB_BUFFER || value == EGL_LUMINANCE_BUFFER;
    case EGL_COLOR_COMPONENT_TYPE_EXT:
      return value == EGL_COLOR_COMPONENT_TYPE_FIXED_EXT || value == EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT;
    case EGL_CONFIG_CAVEAT:
      return value == EGL_NONE || value == EGL_SLOW_CONFIG || value == EGL_NON_CONFORMANT_CONFIG;
    case EGL_TRANSPARENT_TYPE: return value == EGL_NONE || value == EGL_TRANSPARENT_RGB;
    default: return match != Match::at_least || value >= 0;
  }
}

// §3.4.1.1: some attributes switch others off.
void apply_exceptions(ConfigRequest& request) {
  const auto ignore = [&](EGLint attribute) { request.find(attribute)->match = Match::ignored; };
  if (request.wanted(EGL_CONFIG_ID) != EGL_DONT_CARE) return request.ignore_all_but(EGL_CONFIG_ID);
  if (!(request.wanted(EGL_SURFACE_TYPE) & EGL_WINDOW_BIT)) ignore(EGL_NATIVE_VISUAL_TYPE);
  if (request.wanted(EGL_TRANSPARENT_TYPE) == EGL_NONE)
    for (const EGLint attribute :
         {EGL_TRANSPARENT_RED_VALUE, EGL_TRANSPARENT_GREEN_VALUE, EGL_TRANSPARENT_BLUE_VALUE})
      ignore(attribute);
}

ConfigRequest parse_request(const EGLint* attributes) {
  ConfigRequest request(criteria);
  for (const auto& [attribute, value] : attribute_pairs(attributes)) {
    Criterion* criterion = request.find(attribute);
    require(criterion != nullptr, EGL_BAD_ATTRIBUTE);
    criterion->wanted = value;
    require(is_legal(*criterion), EGL_BAD_ATTRIBUTE);
  }
  apply_exceptions(request);
  return request;
}

// §3.4.1.2. The caveats and the types of component and buffer are numbered in the order in which they sort.
std::vector<int> sort_key(const ConfigRequest& request, const ConfigAttributes& config) {
  constexpr int color_sizes[] = {EGL_RED_SIZE, EGL_GREEN_SIZE, EGL_BLUE_SIZE, EGL_LUMINANCE_SIZE,
                                 EGL_ALPHA_SIZE};
  return {config.at(EGL_CONFIG_CAVEAT),     config.at(EGL_COLOR_COMPONENT_TYPE_EXT),
          config.at(EGL_COLOR_BUFFER_TYPE), -request.wanted_bits(config, color_sizes),
          config.at(EGL_BUFFER_SIZE),       config.at(EGL_SAMPLE_BUFFERS),
          config.at(EGL_SAMPLES),           config.at(EGL_DEPTH_SIZE),
          config.at(EGL_STENCIL_SIZE),      config.at(EGL_ALPHA_MASK_SIZE),
          config.at(EGL_CONFIG_ID)};
}

const Display& initialized(EGLDisplay display) {
  session_of(display);
  return Display::from(display);
}

// Returns how many were handed out, or how many there are if `handles` is null.
EGLint hand_out(const std::vector<const Config*>& configs, EGLConfig* handles, EGLint capacity) {
  const auto total = static_cast<EGLint>(configs.size());
  if (!handles) return total;
  const EGLint count = std::clamp(capacity, 0, total);
  for (EGLint index = 0; index < count; ++index) handles[index] = const_cast<Config*>(configs[index]);
  return count;
}

}  // namespace

// In EGL it is the surface that says whether it has a back buffer and sRGB colours, so every config allows
// them. It knows neither accumulation buffers nor colour indices.
std::vector<Config> make_configs(const Platform& platform) {
  std::vector<Config> configs;
  EGLint id = 0;
  for (const OfferedConfig& offered : offered_configs()) {
    const wire::Config& buffers = offered.buffers;
    if (!buffers.double_buffered || buffers.srgb || buffers.accum_bits != 0 || buffers.index_bits != 0)
      continue;
    if (const auto visual = platform.visual(offered); visual || !offered.is_translucent)
      configs.push_back({buffers, describe(offered, ++id, visual)});
  }
  return configs;
}

void get_configs(EGLDisplay display, EGLConfig* configs, EGLint capacity, EGLint* count) {
  std::vector<const Config*> all;
  for (const Config& config : initialized(display).configs()) all.push_back(&config);
  EGLint& result = output(count);
  result = hand_out(all, configs, capacity);
}

void choose_config(EGLDisplay display, const EGLint* attributes, EGLConfig* configs, EGLint capacity,
                   EGLint* count) {
  const std::vector<Config>& all = initialized(display).configs();
  EGLint& result = output(count);
  const ConfigRequest request = parse_request(attributes);
  // A pixmap that can show frames at all can show those of any config.
  const EGLint pixmap = request.wanted(EGL_MATCH_NATIVE_PIXMAP);
  const bool suits_pixmap = pixmap == EGL_NONE || native_pixmap(*session_of(display), pixmap).make_output;

  std::vector<const Config*> chosen;
  for (const Config& config : all)
    if (suits_pixmap && request.matches(config.attributes)) chosen.push_back(&config);
  std::ranges::sort(chosen, {}, [&](const Config* config) { return sort_key(request, config->attributes); });
  result = hand_out(chosen, configs, capacity);
}

void get_config_attribute(EGLDisplay display, EGLConfig config, EGLint attribute, EGLint* value) {
  const ConfigAttributes& attributes = initialized(display).config(config).attributes;
  require(attributes.contains(attribute), EGL_BAD_ATTRIBUTE);
  output(value) = attributes.at(attribute);
}

}  // namespace telegl::shim::egl
