#include "render-core/state/texture.h"

namespace telegl::state {

Result<TextureTarget> texture_target(GLenum target) {
  switch (target) {
    case GL_TEXTURE_1D:
    case GL_PROXY_TEXTURE_1D: return TextureTarget{TextureKind::one_dimensional, is_proxy(target)};
    case GL_TEXTURE_2D:
    case GL_PROXY_TEXTURE_2D: return TextureTarget{TextureKind::two_dimensional, is_proxy(target)};
    default: return not_accepted("target", target);
  }
}

bool is_proxy(GLenum target) { return target == GL_PROXY_TEXTURE_1D || target == GL_PROXY_TEXTURE_2D; }

}  // namespace telegl::state
