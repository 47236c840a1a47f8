#include "render-core/transfer/transfer.h"

#include <algorithm>

#include "render-core/imaging/tiles.h"
#include "render-core/pixels/pipeline.h"
#include "render-core/state/images/imaging.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/transfer/byte_table.h"
#include "render-core/transfer/fused.h"

namespace telegl {
namespace {

// The pixels in a band of rows: some microseconds of work. Smaller bands even out the threads' finishing
// times, and larger ones spend less on setting up.
constexpr int fused_band_area = 1 << 15;
constexpr int staged_band_area = 1 << 13;
// Less work than this is over before another thread has arrived.
constexpr int fewest_bands = 4;

template <class Convert>
void convert_in_bands(const ConstImageView& source, const ImageView& destination, int band_area,
                      ThreadPool& threads, const Convert& convert) {
  const Size size = source.size;
  if (size.area() < int64_t{fewest_bands} * band_area) return convert(source, destination);
  const int rows = std::max(band_area / size.width, 1);
  const auto convert_band = [&](int index) {
    const Rect band{{0, index * rows}, {size.width, std::min(rows, size.height - index * rows)}};
    convert(source.crop(band), destination.crop(band));
  };
  threads.parallel_for((size.height - 1) / rows + 1, std::cref(convert_band));
}

void convert_each_pixel(const Conversion& conversion, const ConstImageView& source,
                        const ImageView& destination, ThreadPool& threads) {
  if (const FusedKernel kernel = choose_fused_kernel(conversion)) {
    convert_in_bands(source, destination, fused_band_area, threads,
                     [&](const auto& from, const auto& to) { kernel(conversion, from, to); });
  } else if (ByteTable::suits(conversion, source.size)) {
    const ByteTable table(conversion);
    convert_in_bands(source, destination, fused_band_area, threads,
                     [&](const auto& from, const auto& to) { table.run(from, to); });
  } else {
    const Pipeline pipeline(conversion);
    convert_in_bands(source, destination, staged_band_area, threads,
                     [&](const auto& from, const auto& to) { pipeline.run(from, to); });
  }
}

}  // namespace

void transfer(const ConstImageView& source, const ImageView& destination, const TransferOptions& options,
              ThreadPool& threads) {
  transfer_part(source, {}, destination, options, threads);
}

void transfer_part(const ConstImageView& source, Point corner, const ImageView& destination,
                   const TransferOptions& options, ThreadPool& threads) {
  if (destination.size.empty()) return;
  const Conversion conversion(source.format, destination.format, options);
  if (const Imaging* imaging = conversion.imaging;
      imaging && (imaging->filter || imaging->gathers_statistics()))
    return transfer_in_tiles(conversion, source, corner, destination, threads);
  const ConstImageView part{source.row(corner.y) + source.format.row_bytes(corner.x), source.stride,
                            destination.size, source.format};
  convert_each_pixel(conversion, part, destination, threads);
}

}  // namespace telegl
