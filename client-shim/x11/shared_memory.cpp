#include "client-shim/x11/shared_memory.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xcb/shm.h>

#include "proto/shared_memory.h"

namespace telegl::shim::x11 {
namespace {

// Reserving the pages turns a shortage into a failure here, instead of SIGBUS later.
int make_memory_file(size_t size) {
  const int file = wire::fits_file_size_limit(size) ? memfd_create("telegl-frame", MFD_CLOEXEC) : -1;
  if (file < 0 || posix_fallocate(file, 0, static_cast<off_t>(size)) == 0) return file;
  close(file);
  return -1;
}

}  // namespace

uint32_t Segment::id(xcb_connection_t* xcb, int file) {
  if (id_) return *id_;
  id_ = XCB_NONE;
  // XCB closes the copy.
  if (const int copy = side_->can_share_memory() ? fcntl(file, F_DUPFD_CLOEXEC, 0) : -1; copy >= 0) {
    constexpr bool read_only = true;
    if (const uint32_t id = xcb_generate_id(xcb); demand(xcb, xcb_shm_attach_fd_checked, id, copy, read_only))
      id_ = id;
  }
  return *id_;
}

Segment::~Segment() {
  if (id_.value_or(XCB_NONE) != XCB_NONE)
    side_->post([id = *id_](xcb_connection_t* xcb) { xcb_shm_detach(xcb, id); });
}

StagingImage::StagingImage(std::shared_ptr<SideConnection> side, size_t size)
    : file_(make_memory_file(size)), segment_(std::move(side)) {
  void* data = mmap(nullptr, size, PROT_READ | PROT_WRITE,
                    file_ >= 0 ? MAP_SHARED : MAP_PRIVATE | MAP_ANONYMOUS, file_, 0);
  if (data == MAP_FAILED) {
    if (file_ >= 0) close(file_);
    throw std::bad_alloc();
  }
  bytes_ = {static_cast<std::byte*>(data), size};
}

StagingImage::~StagingImage() {
  munmap(bytes_.data(), bytes_.size());
  if (file_ >= 0) close(file_);
}

}  // namespace telegl::shim::x11
