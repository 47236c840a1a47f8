#include "render-core/imaging/tiles.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "render-core/imaging/byte_convolution.h"
#include "render-core/imaging/convolution.h"
#include "render-core/imaging/tally.h"
#include "render-core/threads/thread_pool.h"

namespace telegl {
namespace {

// Taller tiles load fewer rows twice, and shorter ones even out the threads' finishing times.
constexpr int least_tile_height = 128;
constexpr int tile_height_in_filters = 16;
// Fewer pixels than this are done before another thread has arrived.
constexpr int64_t least_shared_area = 1 << 14;

struct TiledTransfer {
  const Conversion& conversion;
  const Pipeline pipeline;
  const ConstImageView& source;
  Point corner;
  const ImageView& destination;
  const ByteConvolution::Kernel fused = ByteConvolution::choose(conversion);

  // `tile` is a part of the destination.
  void run(const Rect& tile, Tally* tally) const {
    const Imaging& imaging = *conversion.imaging;
    const Rect part = destination.bounds().relocate(tile, corner);
    if (fused) return fused(conversion, source, part.origin, destination.crop(tile));
    std::optional<Convolution> convolution;
    if (imaging.filter) convolution.emplace(conversion, pipeline, source, part);
    Strip strip;
    strip.count = tile.size.width;
    for (int row = 0; row < tile.size.height; ++row) {
      if (convolution)
        convolution->next_row(strip);
      else
        pipeline.load(source.row(part.bottom() + row) + source.format.row_bytes(part.left()), strip);
      pipeline.adjust(strip);
      if (tally) tally->count(strip);
      if (!imaging.sinks()) pipeline.store(strip, destination.pixel({tile.left(), tile.bottom() + row}));
    }
  }
};

}  // namespace

void transfer_in_tiles(const Conversion& conversion, const ConstImageView& source, Point corner,
                       const ImageView& destination, ThreadPool& threads) {
  const Imaging& imaging = *conversion.imaging;
  const TiledTransfer job{conversion, Pipeline(conversion), source, corner, destination};
  const int filter_height = imaging.filter ? imaging.filter->size.height : 1;
  const Size tile{job.fused ? ByteConvolution::tile_width(filter_height) : Convolution::widest,
                  std::max(least_tile_height, tile_height_in_filters * filter_height)};
  const int columns = (destination.size.width - 1) / tile.width + 1;
  const int tiles = columns * ((destination.size.height - 1) / tile.height + 1);

  // A share of the statistics may be large, so there is only one for each thread.
  const int tasks = destination.size.area() < least_shared_area ? 1
                    : imaging.gathers_statistics()              ? std::min(tiles, threads.size())
                                                                : tiles;
  std::vector<Tally> tallies;
  if (imaging.gathers_statistics()) tallies = std::vector(tasks, Tally(imaging, tasks == 1));
  threads.parallel_for(tasks, [&](int task) {
    for (int index = task; index < tiles; index += tasks) {
      const Rect whole{{index % columns * tile.width, index / columns * tile.height}, tile};
      job.run(whole.intersection(destination.bounds()), tallies.empty() ? nullptr : &tallies[task]);
    }
  });
  for (const Tally& tally : tallies) tally.hand_in();
}

}  // namespace telegl
