// Names for formats that only tests need to name.
#pragma once

#include "render-core/state/images/pixel_format.h"

namespace telegl::formats {

inline constexpr PixelFormat rgba32ui =
    packed_format(BaseFormat::rgba, {32, 32, 32, 32}, NumericClass::unsigned_integer);
inline constexpr PixelFormat rgba32i =
    packed_format(BaseFormat::rgba, {32, 32, 32, 32}, NumericClass::signed_integer);
inline constexpr PixelFormat rg16ui =
    packed_format(BaseFormat::rgb, {16, 16, 0, 0}, NumericClass::unsigned_integer);
inline constexpr PixelFormat rgba8i =
    packed_format(BaseFormat::rgba, {8, 8, 8, 8}, NumericClass::signed_integer);
inline constexpr PixelFormat rgba8_snorm =
    packed_format(BaseFormat::rgba, {8, 8, 8, 8}, NumericClass::signed_normalized);
inline constexpr PixelFormat depth32 = packed_format(BaseFormat::depth, {32, 0, 0, 0});

}  // namespace telegl::formats
