// Rows for formats that the core can handle, though no program can ask for them.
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
inline constexpr PixelFormat rgba16f =
    packed_format(BaseFormat::rgba, {16, 16, 16, 16}, NumericClass::floating);
inline constexpr PixelFormat r11_g11_b10f =
    packed_format(BaseFormat::rgb, {11, 11, 10, 0}, NumericClass::floating);
inline constexpr PixelFormat depth32 = packed_format(BaseFormat::depth, {32, 0, 0, 0});
inline constexpr PixelFormat depth32f =
    packed_format(BaseFormat::depth, {32, 0, 0, 0}, NumericClass::floating);
inline constexpr PixelFormat depth32f_stencil8{
    BaseFormat::depth, NumericClass::floating, 64, {{{0, 32}}}, {32, 8}};

}  // namespace telegl::formats
