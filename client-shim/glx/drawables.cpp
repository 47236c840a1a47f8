// Windows, pixmaps and pbuffers (GLX 1.4 §3.3.4 to §3.3.6), and swapping their buffers (§3.3.10).
#include "client-shim/driver/offer.h"
#include "client-shim/gl/image.h"
#include "client-shim/glx/functions.h"
#include "client-shim/glx/objects.h"

namespace telegl::shim::glx {
namespace {

std::shared_ptr<Drawable> new_drawable(Display* display, DrawableKind kind, const Config& config) {
  auto drawable = std::make_shared<Drawable>();
  drawable->kind = kind;
  drawable->display = display;
  drawable->screen = config.screen();
  drawable->config = &config;
  return drawable;
}

// GLX_EXT_texture_from_pixmap. As with Mesa, a pixmap that is given no target is for 2D textures.
void take_texture_attributes(Drawable& drawable, const x11::DrawableInfo& pixmap, const int* attributes) {
  drawable.pixmap = pixmap;
  for (const auto& [attribute, value] : attribute_pairs(attributes)) {
    if (attribute == GLX_TEXTURE_FORMAT_EXT) drawable.texture_format = value;
    if (attribute == GLX_TEXTURE_TARGET_EXT) drawable.texture_target = value;
  }
  const int format = drawable.texture_format, target = drawable.texture_target;
  require(format >= GLX_TEXTURE_FORMAT_NONE_EXT && format <= GLX_TEXTURE_FORMAT_RGBA_EXT, BadValue);
  if (format == GLX_TEXTURE_FORMAT_NONE_EXT) return;
  require(pixmap.format && (target == GLX_TEXTURE_2D_EXT || target == GLX_TEXTURE_RECTANGLE_EXT), BadMatch);
}

std::shared_ptr<Drawable> texture_pixmap(Display* display, GLXDrawable id, int buffer) {
  auto drawable = find_drawable(display, id);
  require(drawable && drawable->kind == DrawableKind::pixmap, {GlxError::bad_pixmap, id});
  require(buffer == GLX_FRONT_LEFT_EXT, {BadValue, static_cast<XID>(buffer)});
  require(drawable->texture_format != GLX_TEXTURE_FORMAT_NONE_EXT, BadMatch);
  return drawable;
}

// The surface waits until the drawable is first bound.
XID add_native(Display* display, const Config& config, XID native, DrawableKind kind,
               const int* attributes = nullptr) {
  const bool is_window = kind == DrawableKind::window;
  const auto info = x11::describe(display, native);
  require(info && info->is_window == is_window, {is_window ? BadWindow : BadPixmap, native});
  const bool suits = config.buffers.index_bits != 0 ? info->holds_indices : info->format.has_value();
  require(suits && info->screen == config.screen() && config.attributes.at(GLX_X_RENDERABLE), BadMatch);
  if (const auto earlier = is_window ? find_drawable(display, native) : nullptr) {
    require(earlier->kind == DrawableKind::plain_window || earlier->output->gone(), BadAlloc);
    remove_drawable(*earlier);
  }
  auto drawable = new_drawable(display, kind, config);
  if (!is_window) take_texture_attributes(*drawable, *info, attributes);
  drawable->id = allocate_id(display);
  drawable->window = is_window ? native : None;
  drawable->output = x11::make_output(display, *info);
  return add_drawable(std::move(drawable))->id;
}

void destroy(Display* display, XID id, DrawableKind kind, GlxError error) {
  const auto drawable = find_drawable(display, id);
  if (!drawable && is_inherited_drawable(id)) return;
  require(drawable && drawable->id == id && drawable->kind == kind, {error, id});
  remove_drawable(*drawable);
  if (kind != DrawableKind::window) return;
  // A GLXWindow has ended with its X window.
  drawable->output->measure();
  require(!drawable->output->gone(), {error, id});
}

std::optional<unsigned> drawable_attribute(Drawable& drawable, int attribute) {
  switch (attribute) {
    case GLX_WIDTH:
    case GLX_HEIGHT: {
      const auto surface = surface_of(drawable);
      const Size size = surface ? surface->measure() : drawable.output->measure();
      return attribute == GLX_WIDTH ? size.width : size.height;
    }
    case GLX_FBCONFIG_ID:
    case GLX_SCREEN: return drawable.config.load()->attributes.at(attribute);
    case GLX_PRESERVED_CONTENTS: return True;  // Whatever was asked for, no pbuffer is ever clobbered.
    case GLX_LARGEST_PBUFFER: return drawable.largest_pbuffer;
    case GLX_TEXTURE_FORMAT_EXT: return drawable.texture_format;
    case GLX_TEXTURE_TARGET_EXT: return drawable.texture_target;
    case GLX_MIPMAP_TEXTURE_EXT: return False;
    case GLX_Y_INVERTED_EXT: return True;
    case GLX_SWAP_INTERVAL_EXT: return drawable.swap_interval;
    case GLX_MAX_SWAP_INTERVAL_EXT: return max_swap_interval;
    default: return std::nullopt;
  }
}

int set_current_swap_interval(int interval) {
  const auto& drawable = current_binding().draw;
  if (!drawable) return GLX_BAD_CONTEXT;
  drawable->swap_interval = std::min(interval, max_swap_interval);
  return Success;
}

}  // namespace

std::shared_ptr<Drawable> drawable_at(Display* display, XID id, GlxError error) {
  if (auto known = find_drawable(display, id);
      known && !(known->kind == DrawableKind::plain_window && known->output->gone()))
    return known;
  // One that is destroyed while current lives until it is released.
  if (const Binding& current = current_binding();
      current.display == display && current.draw && current.draw->id == id && !current.draw->is_window())
    return current.draw;
  forget_destroyed_windows();
  const auto info = x11::describe(display, id);
  require(info && info->is_window, {error, id});
  require(info->format || info->holds_indices, BadMatch);
  const Config* config = config_of_visual(display, info->screen, info->visual);
  auto drawable = new_drawable(display, DrawableKind::plain_window,
                               config ? *config : configs_of(display, info->screen).front());
  drawable->id = drawable->window = id;
  drawable->output = x11::make_output(display, *info);
  return add_drawable(std::move(drawable));
}

std::shared_ptr<Surface> surface_of(Drawable& drawable) {
  const std::scoped_lock lock(drawable.mutex);
  return drawable.surface;
}

std::shared_ptr<Surface> surface_for(Drawable& drawable, const Context& context) {
  if (drawable.origin.is_inherited()) throw NoServer{};
  const std::scoped_lock lock(drawable.mutex);
  if (drawable.surface && (drawable.surface->connection() == context.connection || !drawable.output))
    return drawable.surface;
  if (drawable.kind == DrawableKind::plain_window && context.config->attributes.at(GLX_X_RENDERABLE) &&
      context.config->render_type() == drawable.config.load()->render_type())
    drawable.config = context.config;
  wire::Config buffers = drawable.config.load()->buffers;
  if (!drawable.is_window()) buffers.double_buffered = false;  // A pixmap could never show its back buffer.
  auto surface = Surface::create(context.connection, buffers, drawable.output);
  if (!surface) fail_creation(*context.connection);
  return drawable.surface = std::move(surface);
}

GLXWindow create_window(Display* display, GLXFBConfig config, Window window, const int* /*attributes*/) {
  return add_native(display, config_at(config), window, DrawableKind::window);
}

GLXPixmap create_pixmap(Display* display, GLXFBConfig config, Pixmap pixmap, const int* attributes) {
  return add_native(display, config_at(config), pixmap, DrawableKind::pixmap, attributes);
}

GLXPixmap create_plain_pixmap(Display* display, GLXFBConfig config, Pixmap pixmap) {
  return create_pixmap(display, config, pixmap, nullptr);
}

GLXPixmap create_pixmap_from_visual(Display* display, XVisualInfo* visual, Pixmap pixmap) {
  const Config* config = config_of_visual(display, visual->screen, visual->visualid, visual);
  require(config != nullptr, {BadValue, visual->visualid});
  return add_native(display, *config, pixmap, DrawableKind::pixmap);
}

GLXPbuffer create_pbuffer(Display* display, GLXFBConfig config, const int* attributes) {
  const Config& chosen = config_at(config);
  auto drawable = new_drawable(display, DrawableKind::pbuffer, chosen);
  Size size;
  for (const auto& [attribute, value] : attribute_pairs(attributes)) {
    if (attribute == GLX_PBUFFER_WIDTH) size.width = value;
    if (attribute == GLX_PBUFFER_HEIGHT) size.height = value;
    if (attribute == GLX_LARGEST_PBUFFER) drawable->largest_pbuffer = value != False;
  }
  require(size.width >= 0 && size.height >= 0, BadValue);
  const auto connection = open_connection();
  drawable->surface = Surface::create(connection, chosen.buffers, size, drawable->largest_pbuffer);
  if (!drawable->surface) fail_creation(*connection);
  drawable->id = allocate_id(display);
  return add_drawable(std::move(drawable))->id;
}

void destroy_window(Display* display, GLXWindow window) {
  destroy(display, window, DrawableKind::window, GlxError::bad_window);
}

void destroy_pixmap(Display* display, GLXPixmap pixmap) {
  destroy(display, pixmap, DrawableKind::pixmap, GlxError::bad_pixmap);
}

void destroy_pbuffer(Display* display, GLXPbuffer pbuffer) {
  destroy(display, pbuffer, DrawableKind::pbuffer, GlxError::bad_pbuffer);
}

void query_drawable(Display* display, GLXDrawable drawable, int attribute, unsigned* value) {
  if (const auto answer = drawable_attribute(*drawable_at(display, drawable), attribute); answer && value)
    *value = *answer;
}

// The texture gets a copy of what the pixmap holds now, which the extension allows. If the X pixmap has been
// freed, it keeps what it had.
void bind_tex_image(Display* display, GLXDrawable drawable, int buffer, const int* /*attributes*/) {
  const auto source = texture_pixmap(display, drawable, buffer);
  const bool has_alpha = source->texture_format == GLX_TEXTURE_FORMAT_RGBA_EXT;
  if (current_binding().draw == source) flush_current();
  if (const auto bytes = x11::read_colors(display, source->pixmap, has_alpha))
    define_texture(source->texture_target == GLX_TEXTURE_2D_EXT ? GL_TEXTURE_2D : GL_TEXTURE_RECTANGLE,
                   source->pixmap.size, has_alpha, *bytes);
}

void release_tex_image(Display* display, GLXDrawable drawable, int buffer) {
  texture_pixmap(display, drawable, buffer);
}

// The one event that GLX has is for a clobbered pbuffer, and is never sent.
void select_events(Display* display, GLXDrawable drawable, unsigned long mask) {
  drawable_at(display, drawable)->selected_events = mask;
}

void get_selected_events(Display* display, GLXDrawable drawable, unsigned long* mask) {
  if (const auto target = drawable_at(display, drawable); mask) *mask = target->selected_events;
}

// A window's end is not looked for here: its last frames are simply dropped.
void swap_buffers(Display* display, GLXDrawable drawable) {
  auto target = find_drawable(display, drawable);
  if (!target && is_inherited_drawable(drawable))
    return send_pending_calls();  // glGetError then tells of the loss.
  if (!target) target = drawable_at(display, drawable);
  if (const auto surface = surface_of(*target)) surface->swap_buffers({.interval = target->swap_interval});
}

void set_swap_interval(Display* display, GLXDrawable drawable, int interval) {
  require(interval >= 0, {BadValue, static_cast<XID>(interval)});
  const auto target = drawable_at(display, drawable, GlxError::bad_window);
  require(target->is_window(), {GlxError::bad_window, drawable});
  target->swap_interval = std::min(interval, max_swap_interval);
}

int set_swap_interval_mesa(unsigned interval) {
  return static_cast<int>(interval) < 0 ? GLX_BAD_VALUE
                                        : set_current_swap_interval(static_cast<int>(interval));
}

int get_swap_interval_mesa() {
  const auto& drawable = current_binding().draw;
  return drawable ? drawable->swap_interval.load() : 0;
}

int set_swap_interval_sgi(int interval) {
  return interval <= 0 ? GLX_BAD_VALUE : set_current_swap_interval(interval);
}

}  // namespace telegl::shim::glx
