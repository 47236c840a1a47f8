// Naming, binding, filling and mapping buffer objects (OpenGL 1.5 §2.9, §6.1.13).
#include "render-core/state/buffers/buffer_calls.h"

#include <cstring>
#include <numeric>

#include "render-core/state/buffers/buffer.h"
#include "render-core/state/calls/object_names.h"
#include "render-core/state/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

struct Binding {
  GLenum target;
  GLenum query_name;
  std::shared_ptr<Buffer>* buffer;
};

std::array<Binding, 4> bindings(Context& gl) {
  return {{{GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING, &gl.arrays.array_buffer},
           {GL_ELEMENT_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER_BINDING, &gl.arrays.element_buffer},
           {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING, &gl.pack_buffer},
           {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING, &gl.unpack_buffer}}};
}

Result<std::shared_ptr<Buffer>*> binding_of(Context& gl, GLenum target) {
  for (const Binding& binding : bindings(gl))
    if (binding.target == target) return binding.buffer;
  return not_accepted("target", target);
}

Values name_of(const std::shared_ptr<Buffer>& buffer) {
  return static_cast<GLint>(buffer ? buffer->name : 0);
}

void unbind(Context& gl, const Buffer* buffer) {
  for (const Binding& binding : bindings(gl))
    if (binding.buffer->get() == buffer) *binding.buffer = nullptr;
  for (ClientArray& array : gl.arrays.all)
    if (array.buffer.get() == buffer) array.buffer = nullptr;
}

// `data` is empty if the program gave none.
void fill(Context& gl, Buffer& buffer, uint64_t offset, std::span<const std::byte> data) {
  if (!data.empty()) std::memcpy(buffer.writable(gl, {offset, data.size()}).data(), data.data(), data.size());
}

}  // namespace

Result<Buffer*> bound_buffer(Context& gl, GLenum target) {
  Buffer* buffer = TRY(binding_of(gl, target))->get();
  if (!buffer) return invalid_operation("no buffer is bound to {}", Enum{target});
  return buffer;
}

Result<Values> gen_buffers(Context& gl, int count) { return generate_names(gl.shared->buffers, count); }

// Other contexts keep a deleted buffer for as long as they have it bound.
Result<> delete_buffers(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names) {
    if (Buffer* buffer = gl.shared->buffers.find(name)) {
      unbind(gl, buffer);
      buffer->deleted = true;
      buffer->mapped = false;
      buffer->before_mapping = nullptr;
    }
    gl.shared->buffers.release(name);
  }
  return {};
}

Result<Values> is_buffer(Context& gl, GLuint name) { return gl.shared->buffers.find(name) != nullptr; }

Result<> bind_buffer(Context& gl, GLenum target, GLuint name) {
  std::shared_ptr<Buffer>& binding = *TRY(binding_of(gl, target));
  if (name == 0) {
    binding = nullptr;
    return {};
  }
  std::shared_ptr<Buffer>& buffer = gl.shared->buffers[name];
  if (!buffer) buffer = std::make_shared<Buffer>(name);
  binding = buffer;
  return {};
}

Result<> buffer_data(Context& gl, GLenum target, int64_t size, std::span<const std::byte> data,
                     GLenum usage) {
  Buffer& buffer = *TRY(bound_buffer(gl, target));
  if (size < 0) return invalid_value("size {} is negative", size);
  if (usage < GL_STREAM_DRAW || usage > GL_DYNAMIC_COPY || usage % 4 == 3)
    return not_accepted("usage", usage);
  if (size > limits::buffer_size)
    return out_of_memory("size {} is over the limit of {} bytes", size, limits::buffer_size);
  buffer.replace(gl, size);
  buffer.usage = usage;
  buffer.access = GL_READ_WRITE;
  fill(gl, buffer, 0, data);
  return {};
}

Result<> buffer_sub_data(Context& gl, GLenum target, int64_t offset, int64_t size,
                         std::span<const std::byte> data) {
  Buffer& buffer = *TRY(bound_buffer(gl, target));
  TRY(buffer.check_access({static_cast<uint64_t>(offset), static_cast<uint64_t>(size)}, GL_INVALID_VALUE));
  fill(gl, buffer, offset, data);
  return {};
}

// The shim makes the results of these two.
Result<Values> map_buffer(Context& gl, GLenum target, GLenum access) {
  TRY(one_of<GLenum>("access", access, {GL_READ_ONLY, GL_WRITE_ONLY, GL_READ_WRITE}));
  Buffer& buffer = *TRY(bound_buffer(gl, target));
  TRY(buffer.check_access({}));
  buffer.mapped = true;
  buffer.access = access;
  return Values{};
}

Result<Values> unmap_buffer(Context& gl, GLenum target) {
  Buffer& buffer = *TRY(bound_buffer(gl, target));
  if (!buffer.mapped) return invalid_operation("buffer {} is not mapped", buffer.name);
  buffer.mapped = false;
  return Values{};
}

Result<> fetch_buffer(Context& gl, GLenum target, GLuint name, GLuint offset, GLuint size) {
  Buffer* buffer = target != 0 ? TRY(bound_buffer(gl, target)) : gl.shared->buffers.find(name);
  if (!buffer) return invalid_operation("there is no buffer {}", name);
  const ByteRange range{offset, size};
  TRY(buffer->check_access(range));
  gl.renderer.read_bytes({buffer->lend(range.end()), buffer->bytes().data() + offset}, size);
  return {};
}

Result<Values> get_buffer_parameteriv(Context& gl, GLenum target, GLenum pname) {
  const Buffer& buffer = *TRY(bound_buffer(gl, target));
  switch (pname) {
    case GL_BUFFER_SIZE: return buffer.size();
    case GL_BUFFER_USAGE: return buffer.usage;
    case GL_BUFFER_ACCESS: return buffer.access;
    case GL_BUFFER_MAPPED: return buffer.mapped;
    default: return not_accepted("pname", pname);
  }
}

void unbind_deleted_buffers(Context& gl) {
  for (const Binding& binding : bindings(gl))
    if (*binding.buffer && (*binding.buffer)->deleted) *binding.buffer = nullptr;
}

std::optional<Values> query_buffer_binding(Context& gl, GLenum pname) {
  for (const Binding& binding : bindings(gl))
    if (binding.query_name == pname) return name_of(*binding.buffer);
  if (const ClientArray* array = gl.arrays.find(&ArrayKind::buffer_name, pname))
    return name_of(array->buffer);
  return std::nullopt;
}

}  // namespace telegl::state
