// `telegl run`: arguments, exit statuses, signals, and the life of the private server.
#include <filesystem>
#include <fstream>

#include "client-shim/examples/toolkit/png_file.h"
#include "telegl.h"

namespace telegl::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

Command run_script(const std::string& script) { return telegl_command({"run", "--", "sh", "-c", script}); }

// Whether any process has `text` in its command line.
bool some_process_mentions(const std::string& text) {
  for (const auto& entry : fs::directory_iterator("/proc")) {
    std::string command_line;
    std::getline(std::ifstream(entry.path() / "cmdline"), command_line);
    if (command_line.find(text) != std::string::npos) return true;
  }
  return false;
}

// A private server's socket is under `temporary`, so its command line names that folder.
class TeleglRun : public testing::Test {
 protected:
  bool nothing_is_left() const {
    return fs::is_empty(temporary.path()) && !some_process_mentions(temporary.path());
  }

  TemporaryFolder temporary;
  Environment environment{{"TMPDIR", temporary.path()}};
};

TEST_F(TeleglRun, DrawsOnAPrivateServerSilentlyAndLeavesNothing) {
  const Outcome outcome = run(telegl_command({"run", "--", probe()}), environment);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.output, shows_a_picture());
  EXPECT_EQ(outcome.errors, "");
  EXPECT_TRUE(nothing_is_left());
}

TEST_F(TeleglRun, PrefersTheFlagToTheVariableAndTheVariableToAPrivateServer) {
  RunningServer server(Transport::loopback);
  const Environment elsewhere{{"TELEGL_SERVER", "unix:" + temporary / "none"}};
  EXPECT_THAT(run(telegl_command({"run", "--server", server.address(), probe()}), elsewhere).output,
              shows_a_picture());
  EXPECT_EQ(run(run_script("printf %s $TELEGL_SERVER"), {{"TELEGL_SERVER", server.address()}}).output,
            server.address());
  EXPECT_THAT(run(telegl_command({"run", probe()}), {{"TELEGL_SERVER", ""}}).output, shows_a_picture());
}

TEST_F(TeleglRun, PassesArgumentsUntouched) {
  const Outcome outcome =
      run(telegl_command({"run", "printf", "<%s>", "--server", "--", "", "[a,b]", "++", "-h"}));
  EXPECT_EQ(outcome.output, "<--server><--><><[a,b]><++><-h>");
}

TEST_F(TeleglRun, LeavesTheProgramsDescriptorsAndSignalsAsTheyWere) {
  for (const Command& inspect : {Command{"ls", "/proc/self/fd"}, {"grep", "^Sig[BI]", "/proc/self/status"}}) {
    Command command = telegl_command({"run"});
    command.insert(command.end(), inspect.begin(), inspect.end());
    EXPECT_EQ(run(command).output, run(inspect).output);
  }
}

TEST_F(TeleglRun, WorksWithItsInputClosedAndChildSignalsIgnored) {
  const std::string script = "exec env --ignore-signal=CHLD \"$0\" run sh -c '\"$0\"; exit 3' \"$1\" <&-";
  const Outcome outcome = run({"sh", "-c", script, built("bin/telegl"), probe()});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.output, shows_a_picture());
}

TEST_F(TeleglRun, PassesBackTheExitStatusOrTheFatalSignal) {
  EXPECT_EQ(run(run_script("exit 42"), environment).status, 42);
  const std::string print_code = "import subprocess, sys; print(subprocess.call(sys.argv[1:]))";
  EXPECT_EQ(
      run({"python3", "-c", print_code, built("bin/telegl"), "run", "sh", "-c", "kill -USR1 $$"}, environment)
          .output,
      std::to_string(-SIGUSR1) + "\n");
  EXPECT_TRUE(nothing_is_left());
}

TEST_F(TeleglRun, PassesSignalsOn) {
  for (const int signal : {SIGTERM, SIGHUP, SIGUSR2}) {
    ChildProcess command(
        run_script("trap 'exit 7' " + std::to_string(signal) + "; echo ready; while :; do sleep 0.02; done"),
        environment);
    ASSERT_TRUE(command.wait_for_text("ready"));
    command.kill(signal);
    EXPECT_EQ(command.wait(), 7);
    EXPECT_TRUE(nothing_is_left());
  }
}

TEST_F(TeleglRun, KeepsTheServerThroughASignalToTheWholeGroup) {
  const Outcome outcome = run({"setsid", "--wait", built("bin/telegl"), "run", "sh", "-c",
                               "trap '' INT TERM; kill -INT 0; kill 0; \"$0\"", probe()});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.output, shows_a_picture());
}

TEST_F(TeleglRun, LetsTheProgramDrawAfterCtrlC) {
  // Types Ctrl-C at a real terminal once the program has printed something, and prints what follows.
  const std::string terminal = R"(
import os, pty, sys
child, keyboard = pty.fork()
if child == 0:
    os.execv(sys.argv[1], sys.argv[1:])
os.read(keyboard, 99)
os.write(keyboard, b'\3')
os.waitpid(child, 0)
print(os.read(keyboard, 999).decode())
)";
  const Outcome outcome = run({"python3", "-c", terminal, built("bin/telegl"), "run", "sh", "-c",
                               "trap '\"$0\"; exit' INT; echo ready; while :; do sleep 0.02; done", probe()},
                              environment);
  EXPECT_THAT(outcome.output, HasSubstr("255 51 0 from telegl"));
  EXPECT_TRUE(nothing_is_left());
}

TEST_F(TeleglRun, LeavesNothingEvenWhenKilledOutright) {
  ChildProcess command(run_script("exec sh -c 'echo ready; while :; do sleep 0.02; done' $TMPDIR"),
                       environment);
  ASSERT_TRUE(command.wait_for_text("ready"));
  EXPECT_EQ(fs::directory_iterator(temporary.path())->status().permissions(), fs::perms::owner_all);
  command.kill(SIGKILL);
  EXPECT_TRUE(eventually([&] { return nothing_is_left(); }));
}

TEST_F(TeleglRun, KeepsTheServerForAChildThatOutlivesItsLauncherAndNoLonger) {
  const TemporaryFolder meeting;
  // A daemon, with a session of its own and none of the launcher's descriptors. The pipe to cat must end.
  const std::string daemon = "cd \"$1\"; until [ -e go ]; do sleep 0.02; done; \"$0\" >drawn; mv drawn done";
  const std::string launcher =
      "import subprocess as s, sys; s.Popen(sys.argv[1:], start_new_session=True, stdout=s.DEVNULL, "
      "stderr=s.DEVNULL); sys.exit(3)";
  const Outcome outcome = run({"sh", "-c", "{ \"$@\"; echo $?; } 2>&1 9>&1 | cat", "sh", built("bin/telegl"),
                               "run", "python3", "-c", launcher, "sh", "-c", daemon, probe(), meeting.path()},
                              environment);
  EXPECT_EQ(outcome.output, "3\n");
  EXPECT_FALSE(nothing_is_left());
  std::ofstream(meeting / "go").close();
  EXPECT_TRUE(eventually([&] { return fs::exists(meeting / "done"); }));
  EXPECT_THAT(run({"cat", meeting / "done"}).output, shows_a_picture());
  EXPECT_TRUE(eventually([&] { return nothing_is_left(); }));
}

TEST_F(TeleglRun, SurvivesALauncherThatReplacesTheSearchPath) {
  EXPECT_THAT(run(telegl_command({"run", "env", "LD_LIBRARY_PATH=/nowhere", probe()})).output,
              shows_a_picture());
}

TEST_F(TeleglRun, KeepsRelativePathsGoodForALauncherThatChangesFolder) {
  RunningServer server;
  const fs::path socket = server.address().substr(std::string_view("unix:").size());
  fs::create_directory(socket.parent_path() / "frames");
  const Outcome outcome =
      run({"env", "-C", socket.parent_path(), "TELEGL_FRAMES=frames", built("bin/telegl"), "run", "--server",
           "unix:" + socket.filename().string(), "env", "-C", "/", probe(), "swap"});
  EXPECT_THAT(outcome.output, shows_a_picture());
  EXPECT_TRUE(fs::exists(socket.parent_path() / "frames/frame-000002.png"));
}

TEST_F(TeleglRun, CopesWithOddTemporaryFolders) {
  const Command odd = {temporary / std::string(120, 'x'), temporary / "a b%41?#"};
  for (const std::string& folder : odd) fs::create_directory(folder);
  for (const std::string& folder : Command{odd[0], odd[1], temporary / "missing", ".", ""})
    EXPECT_THAT(run(telegl_command({"run", probe()}), {{"TMPDIR", folder}}).output, shows_a_picture())
        << folder;
}

TEST_F(TeleglRun, SaysWhyAProgramCannotRun) {
  const Outcome missing = run(telegl_command({"run", "no-such\nprogram"}), environment);
  EXPECT_EQ(missing.status, 127);
  EXPECT_EQ(missing.errors, "telegl: cannot run no-such\\x0aprogram: No such file or directory\n");
  const Outcome folder = run(telegl_command({"run", temporary.path()}), environment);
  EXPECT_EQ(folder.status, 126);
  EXPECT_THAT(folder.errors, is_one_line_with("Permission denied"));
  EXPECT_TRUE(nothing_is_left());
}

TEST_F(TeleglRun, SaysWhenThePrivateServerCannotStart) {
  environment["TELEGL_THREADS"] = "many";
  const Outcome outcome = run(run_script("echo ran"), environment);
  EXPECT_EQ(outcome.status, 125);
  EXPECT_EQ(outcome.output, "");
  EXPECT_THAT(outcome.errors, HasSubstr("telegl: the private server ended before it was ready"));
  EXPECT_TRUE(nothing_is_left());
}

TEST_F(TeleglRun, WorksFromAMovedTreeAndThroughALink) {
  const fs::path tree = temporary / "moved tree";
  for (const char* file : {"bin/telegl", "bin/telegl-server", "lib/libEGL_telegl.so.0",
                           "lib/libGLX_telegl.so.0", "lib/telegl/libGL.so.1", "lib/telegl/libGLX.so.0",
                           "lib/libtelegl-shim.so.0", "share/glvnd/egl_vendor.d/10_telegl.json"}) {
    fs::create_directories((tree / file).parent_path());
    fs::copy_file(built(file), tree / file);
  }
  fs::create_symlink(tree / "bin/telegl", temporary / "link");
  EXPECT_THAT(run({temporary / "link", "run", probe()}).output, shows_a_picture());

  fs::remove(tree / "lib/libtelegl-shim.so.0");
  EXPECT_THAT(run({temporary / "link", "run", probe()}).errors,
              is_one_line_with("libtelegl-shim.so.0 is missing"));
}

TEST(TeleglCommand, PrintsItsVersionAndHelp) {
  EXPECT_EQ(run(telegl_command({"--version"})).output, "telegl " TELEGL_VERSION "\n");
  EXPECT_THAT(run(telegl_command({"run", "--help"})).output, HasSubstr("PROGRAM"));
}

TEST(TeleglCommand, RefusesABadCommandLineInOneLine) {
  for (const Command& arguments : std::vector<Command>{{},
                                                       {"walk"},
                                                       {"run"},
                                                       {"run", "--"},
                                                       {"run", "--server"},
                                                       {"run", "--server", "", "true"},
                                                       {"run", "--sever", "x", "true"},
                                                       {"status", "x"}}) {
    const Outcome outcome = run(telegl_command(arguments));
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.errors, is_one_line_with(""));
  }
}

TEST_F(TeleglRun, WritesEachFrameThatAPbufferSwaps) {
  const std::string frames = temporary / "new/frames";
  ASSERT_EQ(run(telegl_command({"run", "--frames", frames, probe(), "swap"})).status, 0);
  EXPECT_EQ(std::distance(fs::directory_iterator(frames), {}), 2);
  EXPECT_EQ(examples::read_png(frames + "/frame-000002.png").at(3, 5), (examples::Color{255, 51, 0}));
}

TEST_F(TeleglRun, SaysWhyFramesCannotBeWritten) {
  std::ofstream(temporary / "file") << "in the way";
  const Outcome refused = run(telegl_command({"run", "--frames", temporary / "file", "true"}));
  EXPECT_EQ(refused.status, 125);
  EXPECT_THAT(refused.errors, is_one_line_with(temporary / "file"));

  const Outcome late =
      run(telegl_command({"run", probe(), "swap"}), {{"TELEGL_FRAMES", temporary / "absent"}});
  EXPECT_EQ(late.status, 0);
  EXPECT_THAT(late.errors, is_one_line_with("no more frames are written"));
}

}  // namespace
}  // namespace telegl::test
