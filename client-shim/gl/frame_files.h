// `telegl run --frames`: swapped frames as PNG files in the folder that TELEGL_FRAMES names.
#pragma once

#include "client-shim/connection/connection.h"
#include "render-core/maths/rect.h"

namespace telegl::shim {

// Does nothing unless a folder is named. Returns once the file is whole, so that none is lost at exit.
// After a failure it says why in one line, and writes no more.
void write_frame_file(Connection& connection, wire::SurfaceId surface, wire::FrameSource source, Size size);

}  // namespace telegl::shim
