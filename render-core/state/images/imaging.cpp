#include "render-core/state/images/imaging.h"

#include <algorithm>

namespace telegl {

Size Imaging::result_size(Size source) const {
  if (!filter || convolution.border_mode != BorderMode::reduce || source.empty()) return source;
  return {std::max(source.width - filter->size.width + 1, 0),
          std::max(source.height - filter->size.height + 1, 0)};
}

}  // namespace telegl
