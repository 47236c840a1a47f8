// The identity of a GL object, as opposed to its name.
#pragma once

#include <cstdint>

namespace telegl::state {

// A name can be deleted and used again while its object is still bound or attached. An id stays with the
// object, and no other of any kind in the share group ever has it. Default and proxy textures have 0.
using ObjectId = uint64_t;

}  // namespace telegl::state
