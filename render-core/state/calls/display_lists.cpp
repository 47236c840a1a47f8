// Naming, making and calling display lists (OpenGL 1.5 §5.4).
#include <cstring>

#include "render-core/quota/work_owner.h"
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"
#include "render-core/state/lists/replay.h"

namespace telegl::state {
namespace {

// A step that is long has checkpoints of its own.
constexpr size_t steps_between_checkpoints = 32;

// 0 for a type that glCallLists does not take.
int name_bytes(GLenum type) {
  if (type >= GL_2_BYTES && type <= GL_4_BYTES) return static_cast<int>(type - GL_2_BYTES) + 2;
  return type >= GL_BYTE && type <= GL_FLOAT ? static_cast<int>(size_of(static_cast<NumberType>(type))) : 0;
}

uint32_t read_name(GLenum type, std::span<const std::byte> bytes) {
  if (type >= GL_2_BYTES) {
    uint32_t name = 0;
    for (const std::byte byte : bytes) name = name << 8 | std::to_integer<uint32_t>(byte);
    return name;
  }
  return visit_type(static_cast<NumberType>(type), [&](auto number) {
    std::memcpy(&number, bytes.data(), std::min(sizeof number, bytes.size()));
    const double whole = std::trunc(static_cast<double>(number));
    return whole < 0 ? static_cast<uint32_t>(nearest<int32_t>(whole)) : nearest<uint32_t>(whole);
  });
}

// Raises the depth for as long as it lives, however a list ends.
class Nesting {
 public:
  explicit Nesting(int& depth) : depth_(++depth) {}
  ~Nesting() { --depth_; }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;

 private:
  int& depth_;
};

// Lists that call each other twice over would run for ever. The limits depend on nothing but the calls that
// were made, so the shim and the server stop at the same one.
Result<> run_list(Context& gl, uint32_t name) {
  ListProgress& progress = gl.list_progress;
  const std::shared_ptr<const DisplayList> list = gl.shared->lists.hold(name);
  if (!list || progress.stopped) return {};
  if (progress.depth == limits::list_nesting) {
    progress.stopped = ++progress.calls_too_deep == limits::list_calls_too_deep;
    if (!progress.stopped) return {};
    return invalid_operation("it was stopped after {} calls that were nested more than {} deep",
                             limits::list_calls_too_deep, limits::list_nesting);
  }
  progress.stopped = progress.work > limits::list_work;
  if (progress.stopped)
    return invalid_operation("it was stopped at the limit of {} calls in lists", limits::list_work);
  progress.work += list->work + limits::list_entry_work;

  const Nesting nesting(progress.depth);
  for (size_t step = 0; const ListRecord& record : list->records) {
    if (step++ % steps_between_checkpoints == 0) checkpoint();
    std::visit([&](const auto& kind) { replay(gl, kind); }, record);
    if (progress.stopped) break;
  }
  return {};
}

void start_counting(Context& gl) {
  if (gl.list_progress.depth == 0) gl.list_progress = {};
}

}  // namespace

Result<Values> gen_lists(Context& gl, int range) {
  if (range < 0) return invalid_value("range {} is negative", range);
  return range > 0 && range <= limits::names_at_once ? gl.shared->lists.reserve(range) : 0;
}

Result<Values> is_list(Context& gl, GLuint name) { return gl.shared->lists.is_used(name); }

Result<> delete_lists(Context& gl, GLuint first, int range) {
  if (range < 0) return invalid_value("range {} is negative", range);
  gl.shared->lists.release(first, range);
  return {};
}

Result<> new_list(Context& gl, GLuint name, GLenum mode) {
  if (name == 0) return invalid_value("list is 0");
  TRY(one_of<GLenum>("mode", mode, {GL_COMPILE, GL_COMPILE_AND_EXECUTE}));
  if (gl.open_list) return invalid_operation("list {} has not been ended", gl.open_list->name());
  gl.renderer->before_new_object();
  gl.open_list = std::make_unique<ListBuilder>(name, gl.shared->new_id(), mode == GL_COMPILE_AND_EXECUTE,
                                               gl.renderer->draws());
  return {};
}

// A list for which memory has run out draws less or nothing, but changes state as it should.
Result<> end_list(Context& gl) {
  const std::unique_ptr<ListBuilder> builder = std::move(gl.open_list);
  if (!builder) return invalid_operation("there was no glNewList");
  try {
    std::shared_ptr<const DisplayList>& list = gl.shared->lists[builder->name()];
    list = builder->finish();
  } catch (const std::bad_alloc&) {
    builder->drop_vertices();
    gl.shared->lists[builder->name()] = builder->finish();
  }
  return builder->is_whole() ? Result<>() : no_memory();
}

Result<> list_base(Context& gl, GLuint base) {
  gl.list_base = base;
  return {};
}

Result<> call_list(Context& gl, GLuint name) {
  start_counting(gl);
  return run_list(gl, name);
}

int64_t sizes::list_name_bytes(GLsizei count, GLenum type) { return int64_t{count} * name_bytes(type); }

Result<> call_lists(Context& gl, int count, GLenum type, std::span<const std::byte> names) {
  const size_t size = name_bytes(type);
  if (size == 0) return not_accepted("type", type);
  if (count < 0) return invalid_value("n {} is negative", count);
  start_counting(gl);
  gl.list_progress.work += count;
  const uint32_t base = gl.list_base;
  for (size_t step = 1; !names.empty() && !gl.list_progress.stopped; names = names.subspan(size)) {
    if (step++ % steps_between_checkpoints == 0) checkpoint();
    TRY(run_list(gl, base + read_name(type, names.first(size))));
  }
  return {};
}

}  // namespace telegl::state
