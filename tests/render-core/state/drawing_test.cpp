// What reaches the renderer from immediate mode, display lists, plans and evaluators.
#include <random>

#include "machine.h"
#include "render-core/state/wire/draw_plan.h"

namespace telegl::state {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;
using Step = std::function<void(Machine&)>;

// Three vertices, with the array of one more attribute or without.
void draw_arrays(Machine& machine, GLenum mode, Attribute other) {
  const PlannedArray arrays[] = {
      {.attribute = 0, .size = 2, .type = GL_FLOAT, .stride = 8},
      {.attribute = static_cast<uint32_t>(other), .size = 3, .type = GL_FLOAT, .stride = 4}};
  const PlannedRun run{0, 3};
  std::vector<uint32_t> words;
  DrawPlan{{.mode = mode, .vertex_count = 3}, {arrays, other == Attribute::position ? 1u : 2u}, {&run, 1}}
      .write(words);
  machine.run<call::DrawArrays>(std::span<const uint32_t>(words),
                                std::as_bytes(values<float>({1, 2, 3, 4, 5, 6})));
}

// Few different values, so that vertices repeat. A careless program also nests and omits glBegin.
std::vector<Step> random_program(std::mt19937& random, bool careless) {
  std::vector<Step> steps;
  bool inside = false;
  for (int i = 0; i < 200 || inside; ++i) {
    const auto x = static_cast<float>(random() % 3);
    const GLenum mode = random() % 10;
    const unsigned choice = random() % 20;
    const bool as_if_inside = careless && random() % 8 == 0 ? !inside : inside;
    if (choice < 3) {
      steps.emplace_back([=](Machine& m) { as_if_inside ? m.run<call::End>() : m.run<call::Begin>(mode); });
      inside = !as_if_inside;
    } else if (choice == 3) {
      steps.emplace_back([=](Machine& m) { m.run<call::Color4f>(x, 0.f, 1.f, 1.f); });
    } else if (choice == 4) {
      steps.emplace_back([=](Machine& m) { m.run<call::Normal3f>(0.f, x, 0.f); });
    } else if (choice == 5) {
      steps.emplace_back([=](Machine& m) { m.run<call::Materialf>(GL_FRONT_AND_BACK, GL_SHININESS, x); });
    } else if (choice == 6 && !as_if_inside) {
      steps.emplace_back([=](Machine& m) { m.run<call::Translatef>(x, 0.f, 0.f); });
    } else if (choice == 7 && !as_if_inside) {
      steps.emplace_back([=](Machine& m) { m.run<call::Rectf>(x, 0.f, 1.f, 2.f); });
    } else if (choice <= 9 && !as_if_inside) {
      steps.emplace_back([=](Machine& m) { draw_arrays(m, mode, static_cast<Attribute>(x)); });
    } else if (as_if_inside) {
      steps.emplace_back([=](Machine& m) { m.run<call::Vertex3f>(x, 1.f, 0.f); });
    }
  }
  return steps;
}

// Cuts the program anywhere, in mid-primitive too, and returns the number of lists.
GLuint compile_in_pieces(Machine& machine, const std::vector<Step>& steps, unsigned seed) {
  std::mt19937 random(seed);
  GLuint lists = 0;
  for (size_t next = 0; next < steps.size();) {
    const size_t end = std::min<size_t>(steps.size(), next + 1 + random() % 120);
    machine.compile(++lists, [&] {
      while (next < end) steps[next++](machine);
    });
  }
  return lists;
}

TEST(DisplayLists, DrawWhatTheirCallsWouldHave) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    const std::vector<Step> steps = random_program(random, false);
    Machine direct, listed;
    const GLuint lists = compile_in_pieces(listed, steps, seed);
    for (const float inherited : {0.25f, 0.5f}) {
      for (Machine* machine : {&direct, &listed}) machine->run<call::Color4f>(inherited, 0.f, 0.f, 1.f);
      for (const Step& step : steps) step(direct);
      for (GLuint list = 1; list <= lists; ++list) listed.run<call::CallList>(list);
    }
    ASSERT_TRUE(listed.drawn() == direct.drawn()) << "seed " << seed;
    ASSERT_EQ(listed.gl.current.values, direct.gl.current.values) << "seed " << seed;
    ASSERT_THAT(listed.errors, IsEmpty());
  }
}

TEST(DisplayLists, LeaveTheSameStateAtBothEndsEvenWhenTheyAreWrong) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    const std::vector<Step> steps = random_program(random, true);
    Machine server, shim(false);
    const GLuint lists = compile_in_pieces(server, steps, seed);
    compile_in_pieces(shim, steps, seed);
    for (int i = 0; i < 10; ++i) {
      const GLuint list = 1 + random() % lists;
      for (Machine* machine : {&server, &shim}) machine->run<call::CallList>(list);
      ASSERT_EQ(shim.gl.current.values, server.gl.current.values) << "seed " << seed;
      ASSERT_EQ(shim.gl.primitive, server.gl.primitive) << "seed " << seed;
      ASSERT_EQ(shim.gl.modelview.top, server.gl.modelview.top) << "seed " << seed;
      ASSERT_EQ(std::exchange(shim.gl.error, 0), std::exchange(server.gl.error, 0)) << "seed " << seed;
    }
  }
}

void draw_grid(Machine& machine) {
  for (int cell = 0; cell < 100; ++cell) {
    const int row = cell / 10;
    machine.run<call::Normal3f>(0.f, 1.f, 0.f);
    machine.run<call::Begin>(GL_QUADS);
    for (const int corner : {0, 1, 3, 2})
      machine.run<call::Vertex3f>(static_cast<float>(cell % 10 + corner % 2),
                                  static_cast<float>(row + (corner >> 1)), 0.f);
    machine.run<call::End>();
  }
}

TEST(DisplayLists, MergeTheirPrimitivesIntoOneKeptAndIndexedDraw) {
  Machine machine;
  machine.compile(1, [&] { draw_grid(machine); });
  machine.run<call::CallList>(1);
  ASSERT_THAT(machine.renderer.draws, SizeIs(1));
  const Draw& draw = machine.renderer.draws[0];
  machine.run<call::DeleteLists>(1, 1);
  EXPECT_EQ(draw.vertex_count, 11 * 11);
  EXPECT_EQ(draw.varying, AttributeSet{1});
  EXPECT_EQ(draw.kept, draw.varying);
  EXPECT_EQ(draw.arrays[Attribute::position][120], (Vector4{10, 10, 0, 1}));
}

TEST(DisplayLists, MergeSmallDrawsFromArraysAndTheColorsBetweenThem) {
  Machine machine;
  machine.compile(1, [&] {
    for (const float red : {0.f, 0.5f, 1.f}) {
      machine.run<call::Color4f>(red, 0.f, 0.f, 1.f);
      draw_arrays(machine, GL_TRIANGLES, Attribute::normal);
    }
  });
  machine.run<call::CallList>(1);
  EXPECT_THAT(machine.renderer.draws, SizeIs(1));
  EXPECT_THAT(machine.drawn(), SizeIs(9));
}

TEST(DisplayLists, OfGeometryAreOneRecordInTheShim) {
  Machine shim(false);
  shim.compile(1, [&] { draw_grid(shim); });
  EXPECT_THAT(shim.gl.shared->lists.find(1)->records, SizeIs(1));
}

TEST(DisplayLists, LeaveNoDepthBehindWhenEvenReportingAnErrorFails) {
  Machine machine;
  machine.compile(1, [&] { machine.run<call::LineWidth>(-1.F); });
  machine.gl.error_listener = [](const char*, const Error&) { throw std::bad_alloc(); };
  EXPECT_THROW(machine.run<call::CallList>(1U), std::bad_alloc);
  EXPECT_EQ(machine.gl.list_progress.depth, 0);
}

TEST(DisplayLists, NestToTheLimitWithoutAnError) {
  Machine machine;
  machine.compile(1, [&] {
    machine.run<call::Translatef>(1.f, 0.f, 0.f);
    machine.run<call::CallList>(1);
  });
  machine.run<call::CallList>(1);
  EXPECT_EQ(machine.gl.modelview.top.at(0, 3), limits::list_nesting);
  EXPECT_THAT(machine.errors, IsEmpty());
}

TEST(DisplayLists, ThatRunAwayAreStoppedAtTheSameCallAtBothEnds) {
  // Each list calls the next twice. A single one calls itself.
  for (const auto& [lists, reason] : {std::pair{1u, "nested more than 64 deep"}, {60u, "at the limit of"}}) {
    Machine server, shim(false);
    for (Machine* machine : {&server, &shim}) {
      for (GLuint list = 1; list <= lists; ++list) {
        machine->compile(list, [&, next = lists == 1 ? 1 : list + 1] {
          machine->run<call::Translatef>(1.f, 0.f, 0.f);
          for (int i = 0; i < 5000; ++i) machine->run<call::Color4f>(1.f, 0.f, 0.f, 1.f);
          machine->run<call::CallList>(next);
          machine->run<call::CallList>(next);
        });
      }
      machine->run<call::CallList>(1);
      ASSERT_THAT(machine->errors, SizeIs(1));
      EXPECT_THAT(machine->errors[0].reason, HasSubstr(reason));
    }
    EXPECT_EQ(shim.gl.modelview.top, server.gl.modelview.top);
  }
}

TEST(DisplayLists, KeepTheOldContentsUntilTheNewAreEnded) {
  Machine machine, sharer(true, machine.gl.shared);
  machine.compile(1, [&] { machine.run<call::Translatef>(1.f, 0.f, 0.f); });
  machine.run<call::NewList>(1, GL_COMPILE_AND_EXECUTE);
  machine.run<call::CallList>(1);
  sharer.run<call::CallList>(1);
  machine.run<call::EndList>();
  sharer.run<call::CallList>(1);
  EXPECT_EQ(machine.gl.modelview.top.at(0, 3), 1);
  EXPECT_EQ(sharer.gl.modelview.top.at(0, 3), 1);
}

TEST(ImmediateMode, DrawsOnlyWhenStateThatItDependsOnChanges) {
  Machine machine;
  draw_grid(machine);
  machine.gl.changes = Changes::none;
  machine.run<call::Disable>(GL_BLEND);
  machine.run<call::PushMatrix>();
  machine.run<call::Color4f>(1.f, 0.f, 0.f, 1.f);
  EXPECT_THAT(machine.renderer.draws, IsEmpty());
  machine.run<call::Translatef>(1.f, 0.f, 0.f);
  ASSERT_THAT(machine.renderer.draws, SizeIs(1));
  EXPECT_EQ(machine.drawn().back().translation, 0);
  EXPECT_EQ(machine.drawn().back()[Attribute::color], (Vector4{1, 1, 1, 1}));
  EXPECT_EQ(machine.gl.changes, Changes::matrices);
  machine.run<call::Enable>(GL_BLEND);
  EXPECT_EQ(machine.gl.changes, Changes::matrices | Changes::outputs);
}

TEST(DrawPlans, AreRefusedIfTheyReachOutsideTheirData) {
  struct Parts {
    PlanHead head{.vertex_count = 3};
    PlannedArray array{.attribute = 0, .size = 2, .type = GL_FLOAT, .stride = 8};
    PlannedRun run{0, 3};
  };
  const std::pair<void (*)(Parts&), const char*> cases[] = {
      {[](Parts&) {}, nullptr},
      {[](Parts& p) { p.head.vertex_count = 4; }, "reads 32 bytes at 0 of its 24"},
      {[](Parts& p) { p.head.vertex_count = 0; }, "no vertices"},
      {[](Parts& p) { p.array.stride = UINT32_MAX; }, "reads"},
      {[](Parts& p) { p.array.stride = 0; }, "stride of 0"},
      {[](Parts& p) { p.array.place.offset = UINT32_MAX; }, "reads"},
      {[](Parts& p) { p.array.place.store = Place::Store{7}; }, "unknown store 7"},
      {[](Parts& p) {
         p.array.place = {Place::buffer, 1, 0};
       },
       nullptr},
      {[](Parts& p) {
         p.array.place = {Place::buffer, 1, 1};
       },
       "24 bytes at 1 do not fit in buffer 1"},
      {[](Parts& p) {
         p.array.place = {Place::buffer, 2, 0};
       },
       "buffer 2, which does not exist"},
      {[](Parts& p) {
         p.head.indexed = 1, p.head.indices = {Place::buffer, 1, UINT32_MAX};
       },
       "do not fit"},
      {[](Parts& p) { p.array.attribute = static_cast<uint32_t>(Attribute::first_material); },
       "has no array"},
      {[](Parts& p) { p.array.attribute = static_cast<uint32_t>(generic_attribute(0)); }, nullptr},
      {[](Parts& p) { p.array.attribute = static_cast<uint32_t>(generic_attribute(1)); }, "no positions"},
      {[](Parts& p) { p.array.attribute = static_cast<uint32_t>(texture_coordinate(0)); }, "no positions"},
      {[](Parts& p) { p.array.size = 5; }, "size 5"},
      {[](Parts& p) { p.array.type = GL_2_BYTES; }, "type GL_2_BYTES"},
      {[](Parts& p) {
         p.run = {INT32_MAX, INT32_MAX};
       },
       "runs end at"},
      {[](Parts& p) { p.head.indexed = 1, p.run.count = 7; }, "reads 28 bytes"},
  };
  for (const auto& [invalidate, reason] : cases) {
    Parts parts;
    invalidate(parts);
    std::vector<uint32_t> words;
    DrawPlan{parts.head, {&parts.array, 1}, {&parts.run, 1}}.write(words);
    Machine machine;
    machine.run<call::BindBuffer>(GL_ARRAY_BUFFER, 1);
    machine.run<call::BufferData>(GL_ARRAY_BUFFER, 24, std::span<const std::byte>(), GL_STATIC_DRAW);
    machine.run<call::DrawArrays>(std::span<const uint32_t>(words),
                                  std::as_bytes(values({1.f, 2.f, 3.f, 4.f, 5.f, 6.f})));
    EXPECT_THAT(machine.drawn(), SizeIs(reason ? 0 : 3));
    ASSERT_THAT(machine.errors, SizeIs(reason ? 1 : 0));
    if (reason) {
      EXPECT_THAT(machine.errors[0].reason, HasSubstr(reason));
    }
  }
}

TEST(Evaluators, MakeAMeshWithNormalsAndLeaveTheCurrentValues) {
  Machine machine;
  // x = 2u, y = v and z = 2u(1 - u).
  machine.run<call::Map2f>(GL_MAP2_VERTEX_3, 0.f, 1.f, 6, 3, 0.f, 1.f, 3, 2,
                           values<float>({0, 0, 0, 0, 1, 0, 1, 0, 1, 1, 1, 1, 2, 0, 0, 2, 1, 0}));
  machine.run<call::Enable>(GL_MAP2_VERTEX_3);
  machine.run<call::Enable>(GL_AUTO_NORMAL);
  machine.run<call::Normal3f>(1.f, 0.f, 0.f);
  machine.run<call::MapGrid2f>(2, 0.f, 1.f, 1, 0.f, 1.f);
  machine.run<call::EvalMesh2>(GL_FILL, 0, 2, 0, 1);
  ASSERT_THAT(machine.drawn(), SizeIs(6));
  EXPECT_THAT(machine.drawn()[3][Attribute::position], ElementsAre(1, 1, 0.5, 1));
  EXPECT_THAT(machine.drawn()[3][Attribute::normal], ElementsAre(0, 0, 1, 1));
  EXPECT_THAT(machine.drawn()[0][Attribute::normal], ElementsAre(-std::sqrt(0.5f), 0, std::sqrt(0.5f), 1));
  EXPECT_THAT(machine.gl.current[Attribute::normal], ElementsAre(1, 0, 0, 1));
}

}  // namespace
}  // namespace telegl::state
