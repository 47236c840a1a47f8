// How a vendor library, which needs only the C library, brings in the shim that lies beside it.
#pragma once

#include <dlfcn.h>

#include <climits>
#include <cstdio>
#include <cstring>

namespace telegl::shim {

// The shim's function of that name. Null, after one line on why, if it cannot be loaded.
inline void* load_from_shim(const char* function) {
  Dl_info self{};
  dladdr(reinterpret_cast<void*>(&load_from_shim), &self);
  const char* slash = std::strrchr(self.dli_fname, '/');
  const int folder_length = slash ? static_cast<int>(slash + 1 - self.dli_fname) : 0;
  char path[PATH_MAX];
  std::snprintf(path, sizeof path, "%.*s%s", folder_length, self.dli_fname, TELEGL_SHIM_FILE);
  void* shim = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
  void* address = shim ? dlsym(shim, function) : nullptr;
  if (!address) std::fprintf(stderr, "telegl: cannot load the client shim: %s\n", dlerror());
  return address;
}

}  // namespace telegl::shim
