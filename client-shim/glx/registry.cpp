// The contexts and drawables that have handles.
#include <algorithm>
#include <cstring>
#include <mutex>
#include <set>

#include "client-shim/glx/functions.h"
#include "client-shim/glx/objects.h"

namespace telegl::shim::glx {
namespace {

template <class Object>
using List = std::vector<std::shared_ptr<Object>>;

struct Registry {
  ForkSafeMutex mutex;
  std::set<Display*> displays;
  List<Context> contexts;
  List<Drawable> drawables;
};

// Never destroyed: programs call GLX from their exit handlers, and from threads that outlive main.
Registry& registry() {
  static auto* const instance = new Registry;
  return *instance;
}

void keep_track_of(Display* display) {
  std::unique_lock lock(registry().mutex);
  const bool is_new = registry().displays.insert(display).second;
  lock.unlock();
  if (is_new) watch_for_closing(display);
}

// Destroying an object may wait for the network, so that happens after the lock is released.
template <class Object>
void remove_where(List<Object>& list, auto predicate) {
  List<Object> removed;
  const std::scoped_lock lock(registry().mutex);
  const auto tail = std::ranges::partition(list, [&](const auto& object) { return !predicate(*object); });
  std::ranges::move(tail, std::back_inserter(removed));
  list.erase(tail.begin(), tail.end());
}

// The caller holds the mutex. An id means the same on every connection to one X server.
std::shared_ptr<Drawable> find_locked(Display* display, XID id) {
  for (const auto& drawable : registry().drawables)
    if (id != None && !drawable->origin.is_inherited() && (drawable->id == id || drawable->window == id) &&
        (drawable->display == display ||
         std::strcmp(XDisplayString(drawable->display), XDisplayString(display)) == 0))
      return drawable;
  return nullptr;
}

}  // namespace

GLXContext add_context(std::shared_ptr<Context> context) {
  keep_track_of(context->display);
  const std::scoped_lock lock(registry().mutex);
  return reinterpret_cast<GLXContext>(registry().contexts.emplace_back(std::move(context)).get());
}

std::shared_ptr<Context> context_at(GLXContext handle) {
  // A context that is destroyed while current keeps its handle until it is released (GLX 1.4 §3.3.7).
  if (const auto& current = current_binding().context; current && current.get() == static_cast<void*>(handle))
    return current;
  const std::scoped_lock lock(registry().mutex);
  for (const auto& context : registry().contexts)
    if (context.get() == static_cast<void*>(handle)) return context;
  throw Error(GlxError::bad_context);
}

void remove_context(GLXContext handle) {
  remove_where(registry().contexts,
               [&](const Context& context) { return &context == static_cast<void*>(handle); });
}

std::shared_ptr<Drawable> add_drawable(std::shared_ptr<Drawable> drawable) {
  keep_track_of(drawable->display);
  const std::scoped_lock lock(registry().mutex);
  const auto existing = find_locked(drawable->display, drawable->id);
  return existing ? existing : registry().drawables.emplace_back(std::move(drawable));
}

std::shared_ptr<Drawable> find_drawable(Display* display, XID id) {
  const std::scoped_lock lock(registry().mutex);
  return find_locked(display, id);
}

bool is_inherited_drawable(XID id) {
  const std::scoped_lock lock(registry().mutex);
  return std::ranges::any_of(registry().drawables, [&](const auto& drawable) {
    return drawable->id == id && drawable->origin.is_inherited();
  });
}

void remove_drawable(const Drawable& drawable) {
  remove_where(registry().drawables, [&](const Drawable& other) { return &other == &drawable; });
}

void forget_destroyed_windows() {
  std::unique_lock lock(registry().mutex);
  const List<Drawable> drawables = registry().drawables;
  lock.unlock();
  for (const auto& drawable : drawables)
    if (drawable->kind == DrawableKind::plain_window && !drawable->origin.is_inherited() &&
        drawable->output->gone())
      remove_drawable(*drawable);
}

void forget_display(Display* display) {
  const Binding& current = current_binding();
  if (current.display == display) make_current(display, None, nullptr);
  remove_where(registry().contexts, [&](const Context& context) { return context.display == display; });
  remove_where(registry().drawables, [&](const Drawable& drawable) {
    if (drawable.display == display && drawable.output && !drawable.origin.is_inherited())
      drawable.output->leave_window_system();
    return drawable.display == display;
  });
  const std::scoped_lock lock(registry().mutex);
  registry().displays.erase(display);
}

}  // namespace telegl::shim::glx
