// Drawing that has been asked for and not yet done. All threads set up its geometry, and then share its
// tiles.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>

#include "render-core/geometry/geometry_stage.h"
#include "render-core/raster/clear.h"
#include "render-core/raster/rasterizer.h"
#include "render-core/threads/thread_pool.h"

namespace telegl {

// Each tile carries out the commands that touch it in order, so the picture does not depend on the threads.
// What a command points to lasts until it has run. If a function throws, the commands are dropped.
class Pass {
 public:
  explicit Pass(ThreadPool& threads) : threads_(threads) {}

  void add(const Clear& clear);
  void add(const GeometryJob& job, const FragmentProgram& program);
  void add(const SetUpGeometry& geometry, const FragmentProgram& program, const FragmentImage& image = {});

  // Has idle threads set up the jobs so far, if they are enough, while the caller goes on recording.
  void get_ahead();
  // Sets up all of them now, after which they no longer need their streams.
  void set_up_jobs();
  // Drops the commands.
  void forget();

  bool empty() const { return commands_.empty() && !opening_; }
  // Whether it should be run before more is added, to keep its memory bounded.
  bool full() const;

  // Runs the commands, but leaves the opening clear undone on the tiles that none of them touches.
  void run_commands();
  // Brings the tiles that `region` touches up to date. The rest may wait.
  void run(Box region);
  void run() { run({0, 0, limits::surface_size, limits::surface_size}); }

 private:
  struct Command {
    const Clear* clear = nullptr;
    GeometryJob job;
    PrimitiveBatch batch;

    Box bounds() const { return clear ? clear->area : batch.bins.bounds(); }
    bool touches(Point tile) const { return clear || !batch.bins.in(tile).empty(); }
  };

  std::byte* allocate(size_t bytes);
  void append(const Command& command);
  void store(const SetUpGeometry& geometry, PrimitiveBatch& batch);
  void set_up(Command& command);
  void catch_up();
  void run_tiles(const Rect& tiles);
  void open(Point tile);
  void open_all();
  void run_command(const Command& command, Point tile) const;

  ThreadPool& threads_;
  std::vector<Command> commands_;
  size_t commands_set_up_ = 0;
  size_t commands_begun_ = 0;  // Those that are set up, and those that head starts have taken.
  size_t vertices_ = 0;
  size_t vertices_begun_ = 0;
  int64_t cleared_pixels_ = 0;
  Box bounds_;  // Of those that are set up.

  // A clear that came before every command. It outlasts run_commands(), so that however long the frame, a
  // tile is cleared just before it is first drawn to, and then is in the cache.
  std::optional<Clear> opening_;
  std::vector<uint8_t> opened_;  // For each of its tiles.

  // The tiles of `finished_tiles_` have run this many commands, and the others none.
  Rect finished_tiles_;
  size_t finished_commands_ = 0;

  std::mutex memory_mutex_;
  Arena memory_;
  std::atomic<size_t> memory_used_ = 0;

  std::optional<ThreadPool::HeadStart> head_start_;  // Last, since its threads use the rest.
};

}  // namespace telegl
