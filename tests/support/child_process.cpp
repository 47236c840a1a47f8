#include "tests/support/child_process.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <sstream>
#include <system_error>
#include <thread>

namespace telegl::test {
namespace {

// A file in memory never fills up and blocks the child, as a pipe would.
int capture_file() {
  const int file = memfd_create("captured", MFD_CLOEXEC);
  if (file < 0) throw std::system_error(errno, std::generic_category(), "memfd_create");
  fcntl(file, F_SETFL, O_APPEND);
  return file;
}

std::string contents(int file) {
  std::ostringstream text;
  text << std::ifstream("/proc/self/fd/" + std::to_string(file)).rdbuf();
  return text.str();
}

std::vector<std::string> variables_with(const Environment& changes) {
  std::vector<std::string> variables;
  for (char** entry = environ; *entry; ++entry) {
    const std::string variable = *entry;
    if (!variable.starts_with("TELEGL_") && !changes.contains(variable.substr(0, variable.find('='))))
      variables.push_back(variable);
  }
  for (const auto& [name, value] : changes)
    if (value) variables.push_back(name + "=" + *value);
  return variables;
}

std::vector<char*> pointers_to(const std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (const std::string& string : strings) pointers.push_back(const_cast<char*>(string.c_str()));
  pointers.push_back(nullptr);
  return pointers;
}

}  // namespace

bool eventually(const std::function<bool()>& condition, std::chrono::milliseconds timeout) {
  const auto deadline = std::chrono::steady_clock::now() + timeout;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

std::string built(const std::string& path) { return TELEGL_BUILD_FOLDER "/" + path; }

ChildProcess::ChildProcess(const std::vector<std::string>& command, const Environment& environment,
                           int inherited)
    : output_(capture_file()), errors_(capture_file()) {
  const std::vector<std::string> variables = variables_with(environment);
  const std::vector<char*> argument_pointers = pointers_to(command);
  const std::vector<char*> variable_pointers = pointers_to(variables);
  id_ = fork();
  if (id_ < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (id_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(output_, STDOUT_FILENO);
  dup2(errors_, STDERR_FILENO);
  if (inherited >= 0) fcntl(inherited, F_SETFD, 0);
  execvpe(argument_pointers[0], argument_pointers.data(), variable_pointers.data());
  _exit(127);
}

ChildProcess::~ChildProcess() {
  kill();
  if (!status_) waitpid(id_, nullptr, 0);
  close(output_);
  close(errors_);
}

bool ChildProcess::running() {
  int status = 0;
  if (!status_ && waitpid(id_, &status, WNOHANG) == id_)
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  return !status_;
}

void ChildProcess::kill(int signal) {
  if (!running()) return;
  ::kill(id_, signal);
  // On a busy machine, the other threads run on until the one that takes the signal has its turn.
  siginfo_t change{};
  if (signal == SIGSTOP) waitid(P_PID, static_cast<id_t>(id_), &change, WSTOPPED | WEXITED | WNOWAIT);
}

int ChildProcess::wait(std::chrono::milliseconds timeout) {
  eventually([this] { return !running(); }, timeout);
  if (!status_) throw std::runtime_error("a child process is still running. It wrote:\n" + errors());
  return *status_;
}

std::string ChildProcess::output() const { return contents(output_); }
std::string ChildProcess::errors() const { return contents(errors_); }

bool ChildProcess::wait_for_text(const std::string& text) {
  const auto appeared = [&] { return (output() + errors()).find(text) != std::string::npos; };
  eventually([&] { return !running() || appeared(); });
  return appeared();
}

long ChildProcess::status_field(const std::string& name) const {
  std::ifstream status("/proc/" + std::to_string(id_) + "/status");
  for (std::string line; std::getline(status, line);)
    if (line.starts_with(name + ":")) return std::stol(line.substr(name.size() + 1));
  throw std::runtime_error("a child process has no " + name);
}

Outcome run(const std::vector<std::string>& command, const Environment& environment) {
  ChildProcess child(command, environment);
  return {child.wait(), child.output(), child.errors()};
}

}  // namespace telegl::test
