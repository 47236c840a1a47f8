// GL_EXTENSIONS in each profile, made from the `offer` lines of the call table.
#pragma once

namespace telegl::state {

struct Extensions {
  const char* standard;
  const char* strict;
  const char* es;
};

extern const Extensions offered_extensions;

}  // namespace telegl::state
