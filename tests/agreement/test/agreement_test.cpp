// The shim answers errors and queries by itself. Whatever a program does, the server would say the same.
#include <gtest/gtest.h>

#include <random>

#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"
#include "proto/opcodes.h"
#include "tests/agreement/trial.h"
#include "tests/support/running_server.h"

namespace telegl::test {
namespace {

// Makes the call and returns its error, having compared that with the server's.
GLenum make_and_compare(const RandomCall& call, Trial& trial) {
  call.make(trial);
  const bool unsent = call.kind == RandomCall::unsent;
  if (unsent) shim::entry::End();  // So that glGetError clears the flags, which may now differ.
  const GLenum error = shim::entry::GetError();
  const bool is_kept = std::exchange(trial.has_kept_call, false);
  const Trial::Answer servers = trial.ask_server(wire::Opcode::GetError);
  if (!unsent) trial.compare_result(is_kept ? GL_NO_ERROR : error, servers);
  // The lists that glGenLists makes are empty, so the server is not told of them.
  if (std::string_view(call.name) == "glGenLists") shim::entry::DeleteLists(1, 1000);
  // With one of these bound, the trial's pointers would be offsets, which the shim refuses by itself.
  if (std::string_view(call.name) == "glBindBuffer" && error == GL_NO_ERROR &&
      !shim::Context::current()->gl().primitive)
    for (const GLenum target : {GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER})
      shim::entry::BindBuffer(target, 0);
  return error;
}

// Those that the profile lacks are drawn less often.
const RandomCall& draw_call(Trial& trial, const state::Profile& profile) {
  const RandomCall& first = random_calls[trial.below(random_calls.size())];
  return first.traits->is_in(profile) ? first : random_calls[trial.below(random_calls.size())];
}

// Chance would never bring these calls together.
const RandomCall new_program{"a new program", RandomCall::unsent,
                             [](Trial& trial) { trial.use_new_program(); }};

class Agreement : public testing::TestWithParam<size_t> {};
INSTANTIATE_TEST_SUITE_P(EveryProfile, Agreement, testing::Range(size_t{0}, state::offered_profiles.size()));

TEST_P(Agreement, TheShimsErrorsAndQueriesEqualTheServersOverRandomCalls) {
  const state::Profile& profile = state::offered_profiles[GetParam()];
  SCOPED_TRACE(profile.name);
  RunningServer server;
  setenv("TELEGL_SERVER", server.address().c_str(), 1);
  const auto connection = shim::Connection::open();
  ASSERT_TRUE(connection);

  std::vector<RandomCall> queries;
  std::ranges::copy_if(random_calls, std::back_inserter(queries),
                       [](const RandomCall& call) { return call.kind == RandomCall::query; });
  constexpr int steps = 750;
  // --gtest_shuffle tries other sequences, and prints the seed that repeats them.
  const int first_seed = GTEST_FLAG_GET(shuffle) ? testing::UnitTest::GetInstance()->random_seed() * 4 : 0;
  for (int seed = first_seed; seed < first_seed + 4; ++seed) {
    const uint32_t full = seed % 2;
    Trial trial(
        connection, {seed % 4 < 2, 8 * full, 24 * full, 8 * full},
        [random = std::mt19937(seed)](size_t limit) mutable { return random() % limit; }, profile);
    ASSERT_EQ(trial.disagreement, "");
    int refused = 0;
    for (int step = 0; step < steps; ++step) {
      // Or most calls would fall between glBegin and glEnd.
      if (trial.below(16) == 0 && shim::Context::current()->gl().primitive) shim::entry::End();
      const bool makes_program = profile.has_shaders() && step % 50 == 0;
      const RandomCall& call = makes_program ? new_program : draw_call(trial, profile);
      refused += make_and_compare(call, trial) != GL_NO_ERROR;
      ASSERT_EQ(trial.disagreement, "") << call.name << " at step " << step << " of seed " << seed;
      const RandomCall& query = queries[trial.below(queries.size())];
      make_and_compare(query, trial);
      ASSERT_EQ(trial.disagreement, "") << query.name << " after step " << step << " of seed " << seed;
    }
    // The sequence has tested both outcomes.
    EXPECT_GT(refused, steps / 10);
    EXPECT_LT(refused, profile.is_lenient ? steps * 2 / 3 : steps * 9 / 10);
    EXPECT_GT(trial.answers, steps);
  }
}

}  // namespace
}  // namespace telegl::test
