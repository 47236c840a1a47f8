// What a transfer does to pixels besides converting them.
#pragma once

#include "render-core/state/images/pixel_transfer.h"

namespace telegl {

struct Imaging;

struct TransferOptions {
  // Null where GL applies none, as in glGetTexImage.
  const PixelOperations* operations = nullptr;
  // Luminance from the client goes to red, green and blue. Otherwise it goes to red alone (table 6.1).
  bool spread_luminance = false;
  // Luminance for glReadPixels is the sum of red, green and blue. Otherwise it is red (table 3.15).
  bool sum_luminance = false;
  // Only the entries of the imaging subset's tables go to floats without being clamped.
  bool clamp_floats = true;
  // Follows `operations` where the destination holds colours. Null for none.
  const Imaging* imaging = nullptr;
};

}  // namespace telegl
