// Memory that the X server reads images from (MIT-SHM).
#pragma once

#include <cstddef>
#include <memory>

#include "client-shim/x11/side_connection.h"

namespace telegl::shim::x11 {

class SharedMemory {
 public:
  // Null if it cannot be had, or the X server refuses it. The connection outlives it.
  static std::unique_ptr<SharedMemory> create(const SideConnection& connection, size_t size);
  // The same for memory that is already mapped, which then has no data() of its own.
  static std::unique_ptr<SharedMemory> attach(const SideConnection& connection, int descriptor);
  SharedMemory(xcb_connection_t* xcb, uint32_t id, std::byte* data, size_t size)
      : xcb_(xcb), id_(id), data_(data), size_(size) {}
  ~SharedMemory();
  SharedMemory(const SharedMemory&) = delete;
  SharedMemory& operator=(const SharedMemory&) = delete;

  uint32_t id() const { return id_; }
  std::byte* data() const { return data_; }
  size_t size() const { return size_; }

 private:
  xcb_connection_t* xcb_;
  uint32_t id_;
  std::byte* data_;
  size_t size_;
};

}  // namespace telegl::shim::x11
