// The telegl command's command line.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdlib>

#include "client-shim/command/failure.h"
#include "client-shim/command/installation.h"
#include "client-shim/command/run.h"

namespace telegl::command {
namespace {

constexpr int usage_status = 2;

// Removes the program and its arguments from `words` and returns them. CLI11 never sees them, because it
// gives meanings of its own to words such as "++" and "[a,b]".
Arguments split_off_program(Arguments& words, const CLI::App& run_command) {
  if (words.empty() || words[0] != run_command.get_name()) return {};
  auto word = words.begin() + 1;
  while (word != words.end() && word->starts_with('-') && *word != "--") {
    const CLI::Option* option = run_command.get_option_no_throw(*word++);
    if (option && option->get_items_expected_min() > 0 && word != words.end() && *word != "--") ++word;
  }
  Arguments program(word != words.end() && *word == "--" ? word + 1 : word, words.end());
  words.erase(word, words.end());
  return program;
}

void add_server_option(CLI::App& subcommand, std::string& server) {
  subcommand
      .add_option("--server", server,
                  "The server, as host:port or unix:PATH, or several between commas (default: TELEGL_SERVER)")
      ->type_name("ADDRESS")
      ->check([](const std::string& address) { return address.empty() ? "the address is empty" : ""; });
}

int dispatch(Arguments words) {
  CLI::App app("Runs OpenGL programs on a telegl server.", "telegl");
  app.set_version_flag("--version", "telegl " TELEGL_VERSION);
  app.require_subcommand(0, 1);
  // Not CLI11's envname, by which the subcommand that was not given would overwrite the other's flag.
  const char* variable = std::getenv("TELEGL_SERVER");
  std::string server = variable ? variable : "";
  std::string gl_version;
  std::string frames;
  bool json = false;

  CLI::App& run_command = *app.add_subcommand("run", "Run a program with telegl as its OpenGL driver");
  add_server_option(run_command, server);
  run_command
      .add_option("--gl", gl_version, "The highest version to offer: 1.1, which is strict, 1.5, 2.1 or 3.3")
      ->type_name("VERSION")
      ->envname("TELEGL_GL")
      ->check([](const std::string& version) {
        return version == "1.1" || version == "1.5" || version == "2.1" || version == "3.3"
                   ? ""
                   : "the version is not 1.1, 1.5, 2.1 or 3.3";
      });
  run_command.add_option("--frames", frames, "Write each swapped frame as a PNG file in this folder")
      ->type_name("DIR")
      ->check([](const std::string& folder) { return folder.empty() ? "the folder's name is empty" : ""; });
  run_command.footer(
      "The program follows the options: telegl run [OPTIONS] [--] PROGRAM [ARGUMENT...]\n"
      "With no server named, a private one starts and ends with the program.");

  CLI::App& status_command = *app.add_subcommand("status", "Show how a server is doing");
  add_server_option(status_command, server);
  status_command.add_flag("--json", json, "Print one JSON object");

  const Arguments program = split_off_program(words, run_command);
  try {
    std::ranges::reverse(words);  // As CLI11 takes them.
    app.parse(words);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw Failure(std::string(error.what()) + " (see telegl --help)", usage_status);
  }

  if (status_command) become({installed("libexec/telegl-status"), json ? "json" : "text", server});
  if (!run_command) throw Failure("name a command: run or status (see telegl --help)", usage_status);
  if (program.empty())
    throw Failure("name a program: telegl run [--server ADDRESS] -- PROGRAM ARGUMENT...", usage_status);
  if (!gl_version.empty()) setenv("TELEGL_GL", gl_version.c_str(), 1);
  run(server, frames, program);
}

}  // namespace
}  // namespace telegl::command

int main(int count, char** words) {
  using namespace telegl::command;
  try {
    return dispatch({words + 1, words + count});
  } catch (const Failure& failure) {
    complain(failure.what());
    return failure.status();
  } catch (const std::exception& error) {
    complain(error.what());
    return own_failure_status;
  }
}
