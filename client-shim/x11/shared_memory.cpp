#include "client-shim/x11/shared_memory.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xcb/shm.h>

namespace telegl::shim::x11 {

std::unique_ptr<SharedMemory> SharedMemory::create(const SideConnection& connection, size_t size) {
  const int file = memfd_create("telegl-frame", MFD_CLOEXEC);
  if (file < 0) return nullptr;
  // Reserving the pages turns a shortage into a failure here, instead of SIGBUS later.
  void* data = posix_fallocate(file, 0, static_cast<off_t>(size)) == 0
                   ? mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                   : MAP_FAILED;
  if (data == MAP_FAILED) {
    close(file);
    return nullptr;
  }
  xcb_connection_t* xcb = connection.xcb();
  auto memory =
      std::make_unique<SharedMemory>(xcb, xcb_generate_id(xcb), static_cast<std::byte*>(data), size);
  constexpr bool read_only = true;
  const Owned<xcb_generic_error_t> refusal(xcb_request_check(
      xcb, xcb_shm_attach_fd_checked(xcb, memory->id(), file, read_only)));  // Closes the file.
  return refusal ? nullptr : std::move(memory);
}

SharedMemory::~SharedMemory() {
  xcb_shm_detach(xcb_, id_);
  xcb_flush(xcb_);
  munmap(data_, size_);
}

}  // namespace telegl::shim::x11
