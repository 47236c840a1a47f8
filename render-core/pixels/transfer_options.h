// What a transfer does to pixels besides converting them.
#pragma once

#include "render-core/state/images/pixel_transfer.h"

namespace telegl {

struct Imaging;

// What colours are clamped to at the end. Depths always go to [0, 1], and integers to their fields' range.
enum class Clamp : uint8_t {
  to_unit,        // To [0, 1], as OpenGL 1.5 has it.
  except_floats,  // The same, but floats are left alone, as the entries of the imaging subset's tables are.
  to_format,      // To whatever the destination can hold.
};

struct TransferOptions {
  // Null where GL applies none, as in glGetTexImage.
  const PixelOperations* operations = nullptr;
  // Luminance from the client goes to red, green and blue. Otherwise it goes to red alone (table 6.1).
  bool spread_luminance = false;
  // Luminance for glReadPixels is the sum of red, green and blue. Otherwise it is red (table 3.15).
  bool sum_luminance = false;
  Clamp clamp = Clamp::to_unit;
  // Follows `operations` where the destination holds colours. Null for none.
  const Imaging* imaging = nullptr;
};

}  // namespace telegl
