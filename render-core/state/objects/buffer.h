// Buffer objects (OpenGL 1.5 §2.9). Both ends of the wire hold the bytes, so the shim can map a buffer or
// read from it without asking the server.
#pragma once

#include <cstdlib>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "render-core/state/api/object_id.h"
#include "render-core/state/api/result.h"

namespace telegl::state {

class Renderer;

struct ByteRange {
  uint64_t offset = 0;
  uint64_t size = 0;

  uint64_t end() const { return offset + size; }
};

// The contents of a buffer, zeroed at first.
class BufferStore {
 public:
  explicit BufferStore(size_t size);

  std::span<std::byte> bytes() const { return {memory_.get(), size_}; }

  // While anyone but the buffer holds the store, the bytes before this must not change.
  uint64_t lent_end = 0;

 private:
  struct Free {
    void operator()(std::byte* memory) const { std::free(memory); }
  };

  std::unique_ptr<std::byte, Free> memory_;
  size_t size_;
};

class Buffer {
 public:
  explicit Buffer(uint32_t name) : name(name) {}

  size_t size() const { return size_; }
  std::span<const std::byte> bytes() const { return store().bytes(); }
  // Refuses a range that is not all inside with `code`, and any range while the buffer is mapped.
  Result<> check_access(ByteRange range, GLenum code = GL_INVALID_OPERATION) const;

  // The bytes before `end` stay alive and as they are for as long as the result is held.
  std::shared_ptr<const BufferStore> lend(uint64_t end);
  // A range that is inside, for writing. Whoever has borrowed the bytes does not see the change.
  std::span<std::byte> writable(Renderer& renderer, ByteRange range);
  // Gives it new contents, all zero.
  void replace(Renderer& renderer, size_t size);
  // In the shim, for when the server writes to its own copy.
  void mark_stale(ByteRange range);

  uint32_t name;
  ObjectId id = 0;
  GLenum usage = GL_STATIC_DRAW;
  GLenum access = GL_READ_WRITE;
  struct Mapping {
    ByteRange range;
    GLbitfield flags = 0;           // Those of glMapBufferRange.
    std::vector<std::byte> before;  // In the shim, what the range held, if the program may change part of it.
  };
  std::optional<Mapping> mapping;
  bool deleted = false;  // Its name is gone, but something is still bound to it.

  ByteRange stale;  // What the shim must fetch before it reads.

 private:
  // Allocates it, if that was put off for want of memory.
  BufferStore& store() const;
  bool is_lent() const;
  void change_store(Renderer& renderer, std::shared_ptr<BufferStore> next);

  size_t size_ = 0;
  mutable std::shared_ptr<BufferStore> store_;
};

}  // namespace telegl::state
