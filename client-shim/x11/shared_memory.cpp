#include "client-shim/x11/shared_memory.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xcb/shm.h>

#include "proto/shared_memory.h"

namespace telegl::shim::x11 {
namespace {

// Closes the file.
std::unique_ptr<SharedMemory> attach_file(xcb_connection_t* xcb, int file, std::byte* data, size_t size) {
  auto memory = std::make_unique<SharedMemory>(xcb, xcb_generate_id(xcb), data, size);
  constexpr bool read_only = true;
  const Owned<xcb_generic_error_t> refusal(
      xcb_request_check(xcb, xcb_shm_attach_fd_checked(xcb, memory->id(), file, read_only)));
  return refusal ? nullptr : std::move(memory);
}

}  // namespace

std::unique_ptr<SharedMemory> SharedMemory::create(const SideConnection& connection, size_t size) {
  const int file = wire::fits_file_size_limit(size) ? memfd_create("telegl-frame", MFD_CLOEXEC) : -1;
  if (file < 0) return nullptr;
  // Reserving the pages turns a shortage into a failure here, instead of SIGBUS later.
  void* data = posix_fallocate(file, 0, static_cast<off_t>(size)) == 0
                   ? mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                   : MAP_FAILED;
  if (data == MAP_FAILED) {
    close(file);
    return nullptr;
  }
  return attach_file(connection.xcb(), file, static_cast<std::byte*>(data), size);
}

std::unique_ptr<SharedMemory> SharedMemory::attach(const SideConnection& connection, int descriptor) {
  const int file = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
  return file < 0 ? nullptr : attach_file(connection.xcb(), file, nullptr, 0);
}

SharedMemory::~SharedMemory() {
  xcb_shm_detach(xcb_, id_);
  xcb_flush(xcb_);
  if (data_) munmap(data_, size_);
}

}  // namespace telegl::shim::x11
