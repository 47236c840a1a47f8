// The platform of surfaceless and device displays, which have no windows and no pixmaps.
#include "client-shim/egl/platform.h"

namespace telegl::shim::egl {
namespace {

class HeadlessPlatform final : public Platform {
 public:
  std::optional<NativeVisual> visual(const OfferedConfig&) const override { return std::nullopt; }
  std::optional<NativeDrawable> find_drawable(uintptr_t) const override { return std::nullopt; }
  uintptr_t handle_of(const void*) const override { return 0; }
  std::shared_ptr<const Platform> reopen() const override { return nullptr; }
};

}  // namespace

std::shared_ptr<const Platform> headless_platform() { return std::make_shared<HeadlessPlatform>(); }

}  // namespace telegl::shim::egl
