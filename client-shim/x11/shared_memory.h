// Memory that the X server reads images from (MIT-SHM).
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "client-shim/x11/side_connection.h"

namespace telegl::shim::x11 {

// A file as the X server has it. Only the side connection's jobs use it, and any thread may destroy it.
class Segment {
 public:
  explicit Segment(std::shared_ptr<SideConnection> side) : side_(std::move(side)) {}
  ~Segment();
  Segment(const Segment&) = delete;
  Segment& operator=(const Segment&) = delete;

  // The first call attaches the file. XCB_NONE if the X server cannot or will not take it.
  uint32_t id(xcb_connection_t* xcb, int file);

 private:
  const std::shared_ptr<SideConnection> side_;
  std::optional<uint32_t> id_;
};

// Where a frame that arrives in no shared block is put together, so that a slow link does not tear it.
class StagingImage {
 public:
  // Throws std::bad_alloc.
  StagingImage(std::shared_ptr<SideConnection> side, size_t size);
  ~StagingImage();

  std::span<std::byte> bytes() const { return bytes_; }
  uint32_t segment(xcb_connection_t* xcb) { return segment_.id(xcb, file_); }

 private:
  int file_;  // Negative if the memory is private.
  std::span<std::byte> bytes_;
  Segment segment_;
};

}  // namespace telegl::shim::x11
