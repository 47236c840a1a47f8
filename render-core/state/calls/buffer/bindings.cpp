// The binding points of buffer objects, plain and indexed (OpenGL 3.3 §2.9.1).
#include "render-core/state/calls/buffer/objects.h"
#include "render-core/state/calls/framebuffer/queries.h"
#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

struct Binding {
  GLenum target;
  GLenum query_name;
  std::shared_ptr<Buffer>* buffer;
};

std::array<Binding, 9> bindings(Context& gl) {
  return {
      {{GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING, &gl.arrays.array_buffer},
       {GL_ELEMENT_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER_BINDING, &gl.arrays.object->element_buffer},
       {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING, &gl.pack_buffer},
       {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING, &gl.unpack_buffer},
       {GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_BINDING, &gl.uniform_buffer},
       {GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER, &gl.copy_read_buffer},
       {GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER, &gl.copy_write_buffer},
       {GL_TEXTURE_BUFFER, GL_TEXTURE_BUFFER, &gl.texture_buffer},
       {GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, &gl.transform_feedback_buffer}}};
}

// Null unless the profile has a binding point with `name` in that column.
std::shared_ptr<Buffer>* find_binding(Context& gl, GLenum Binding::*column, GLenum name) {
  constexpr size_t before_version_3 = 4;
  for (size_t index = 0; const Binding& binding : bindings(gl)) {
    if (binding.*column == name && (index < before_version_3 || gl.profile.has_version_3()))
      return binding.buffer;
    ++index;
  }
  return nullptr;
}

Result<std::shared_ptr<Buffer>*> binding_of(Context& gl, GLenum target) {
  std::shared_ptr<Buffer>* binding = find_binding(gl, &Binding::target, target);
  if (!binding) return not_accepted("target", target);
  return binding;
}

Result<BufferRange*> indexed_binding(Context& gl, GLenum target, GLuint index) {
  TRY(one_of<GLenum>("target", target, {GL_UNIFORM_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER}));
  const auto all = target == GL_UNIFORM_BUFFER ? std::span<BufferRange>(gl.uniform_buffers)
                                               : std::span<BufferRange>(gl.transform_feedback->buffers);
  if (index >= all.size()) return invalid_value("index {} is not less than {}", index, all.size());
  return &all[index];
}

Result<> bind_indexed(Context& gl, GLenum target, GLuint index, GLuint name, ByteRange range) {
  BufferRange& binding = *TRY(indexed_binding(gl, target, index));
  const bool is_uniform = target == GL_UNIFORM_BUFFER;
  if (!is_uniform && gl.transform_feedback->is_active)
    return invalid_operation("transform feedback is active");
  const uint64_t alignment = is_uniform ? limits::uniform_buffer_alignment : sizeof(float);
  if (range.offset % alignment != 0 || (!is_uniform && range.size % alignment != 0))
    return invalid_value("{} bytes at {} are not aligned to {}", range.size, range.offset, alignment);
  TRY(bind_buffer(gl, target, name));
  const std::shared_ptr<Buffer>& buffer = *TRY(binding_of(gl, target));
  if (binding.buffer == buffer && binding.offset == range.offset && binding.size == range.size) return {};
  binding = {buffer, range.offset, range.size};
  if (!is_uniform) return {};
  gl.changes |= Changes::uniforms;
  if (buffer) buffer->feeds |= Changes::uniforms;
  return {};
}

Values name_of(const std::shared_ptr<Buffer>& buffer) {
  return static_cast<GLint>(buffer ? buffer->name : 0);
}

}  // namespace

Result<Buffer*> bound_buffer(Context& gl, GLenum target) {
  Buffer* buffer = TRY(binding_of(gl, target))->get();
  if (!buffer) return invalid_operation("no buffer is bound to {}", Enum{target});
  return buffer;
}

Result<> bind_buffer(Context& gl, GLenum target, GLuint name) {
  std::shared_ptr<Buffer>& binding = *TRY(binding_of(gl, target));
  if (gl.profile.is_core) TRY(require_generated(gl, gl.shared->buffers, name));
  binding = find_or_create(gl, gl.shared->buffers, name);
  return {};
}

Result<> bind_buffer_base(Context& gl, GLenum target, GLuint index, GLuint name) {
  return bind_indexed(gl, target, index, name, {});
}

// What lies outside the buffer when it is used is left out.
Result<> bind_buffer_range(Context& gl, GLenum target, GLuint index, GLuint name, int64_t offset,
                           int64_t size) {
  if (name == 0) return bind_buffer_base(gl, target, index, name);
  TRY(indexed_binding(gl, target, index));
  if (offset < 0) return invalid_value("offset {} is negative", offset);
  if (size <= 0) return invalid_value("size {} is not positive", size);
  return bind_indexed(gl, target, index, name, {static_cast<uint64_t>(offset), static_cast<uint64_t>(size)});
}

// EXT_transform_feedback.
Result<> bind_buffer_offset(Context& gl, GLenum target, GLuint index, GLuint name, int64_t offset) {
  if (target != GL_TRANSFORM_FEEDBACK_BUFFER) return not_accepted("target", target);
  if (offset < 0) return invalid_value("offset {} is negative", offset);
  return bind_indexed(gl, target, index, name, {static_cast<uint64_t>(offset), 0});
}

void unbind_buffer(Context& gl, const Buffer& buffer) {
  if (buffer.feeds != Changes::none) gl.flush_vertices();
  gl.changes |= buffer.feeds;
  for (const Binding& binding : bindings(gl))
    if (binding.buffer->get() == &buffer) *binding.buffer = nullptr;
  for (ClientArray& array : gl.arrays.object->all)
    if (array.buffer.get() == &buffer) array.buffer = nullptr;
  for (const auto indexed :
       {std::span<BufferRange>(gl.uniform_buffers), std::span<BufferRange>(gl.transform_feedback->buffers)})
    for (BufferRange& binding : indexed)
      if (binding.buffer.get() == &buffer) binding = {};
}

void unbind_deleted_buffers(Context& gl) {
  for (const Binding& binding : bindings(gl))
    if (*binding.buffer && (*binding.buffer)->deleted) *binding.buffer = nullptr;
}

std::optional<Values> query_buffer_binding(Context& gl, GLenum pname) {
  if (const auto* binding = find_binding(gl, &Binding::query_name, pname)) return name_of(*binding);
  if (const ClientArray* array = gl.arrays.find(&ArrayKind::buffer_name, pname))
    return name_of(array->buffer);
  return std::nullopt;
}

Result<Values> get_indexed(Context& gl, GLenum pname, GLuint index) {
  const auto uniform = [&] { return indexed_binding(gl, GL_UNIFORM_BUFFER, index); };
  const auto feedback = [&] { return indexed_binding(gl, GL_TRANSFORM_FEEDBACK_BUFFER, index); };
  switch (pname) {
    case GL_UNIFORM_BUFFER_BINDING: return name_of(TRY(uniform())->buffer);
    case GL_UNIFORM_BUFFER_START: return TRY(uniform())->offset;
    case GL_UNIFORM_BUFFER_SIZE: return TRY(uniform())->size;
    case GL_TRANSFORM_FEEDBACK_BUFFER_BINDING: return name_of(TRY(feedback())->buffer);
    case GL_TRANSFORM_FEEDBACK_BUFFER_START: return TRY(feedback())->offset;
    case GL_TRANSFORM_FEEDBACK_BUFFER_SIZE: return TRY(feedback())->size;
    default: break;
  }
  if (auto answer = query_indexed_output(gl, pname, index)) return std::move(*answer);
  return not_accepted("target", pname);
}

}  // namespace telegl::state
