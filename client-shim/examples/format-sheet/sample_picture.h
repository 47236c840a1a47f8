// The picture that the sheet shows when it is given none.
#pragma once

#include "client-shim/examples/toolkit/picture.h"

namespace telegl::examples {

// A sunset over hills that fades out at its edges: smooth in colour and alpha, so few bits show as bands.
Picture sample_picture(Size size);

}  // namespace telegl::examples
