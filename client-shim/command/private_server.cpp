#include "client-shim/command/private_server.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "client-shim/command/installation.h"
#include "client-shim/command/program.h"

namespace telegl::command {
namespace {

using namespace std::chrono_literals;

// A server starts and stops in milliseconds. These only keep a stuck one from hanging the command.
constexpr auto start_timeout = 30s;
constexpr auto stop_timeout = 5s;

constexpr std::string_view folder_pattern = "/telegl-XXXXXX";
constexpr std::string_view socket_name = "/socket";

// The path must mean the same after the program changes folder, fit in sun_path, and read as itself
// inside a gRPC address, which is a URI.
bool suits_a_socket(std::string_view parent) {
  const auto is_plain = [](unsigned char character) {
    return std::isalnum(character) || character == '/' || character == '.' || character == '-' ||
           character == '_';
  };
  return parent.starts_with('/') && std::ranges::all_of(parent, is_plain) &&
         parent.size() + folder_pattern.size() + socket_name.size() < sizeof(sockaddr_un::sun_path);
}

std::filesystem::path make_private_folder() {
  for (const char* parent :
       std::initializer_list<const char*>{std::getenv("TMPDIR"), "/tmp", std::getenv("XDG_RUNTIME_DIR")}) {
    if (!parent || !suits_a_socket(parent)) continue;
    std::string path = std::filesystem::path(parent + std::string(folder_pattern)).lexically_normal();
    if (mkdtemp(path.data())) return path;
  }
  throw Failure("cannot make a folder for the private server's socket: set TMPDIR to a short, writable path");
}

void remove_folder(const std::filesystem::path& folder) {
  std::error_code ignored;
  std::filesystem::remove_all(folder, ignored);
}

enum class Heard { line, end, nothing };

Heard read_line(int socket, std::chrono::milliseconds timeout) {
  pollfd readable{.fd = socket, .events = POLLIN};
  for (char character = 0; character != '\n';) {
    const int ready = poll(&readable, 1, static_cast<int>(timeout.count()));
    if (ready < 0 && errno == EINTR) continue;
    if (ready <= 0) return Heard::nothing;
    if (read(socket, &character, 1) <= 0) return Heard::end;
  }
  return Heard::line;
}

// The program's input and output are its own.
void detach_input_and_output() {
  const int null = open("/dev/null", O_RDWR);
  dup2(null, STDIN_FILENO);
  dup2(null, STDOUT_FILENO);
  if (fcntl(STDERR_FILENO, F_GETFD) < 0) dup2(null, STDERR_FILENO);
  if (null > STDERR_FILENO) close(null);
}

// The server's warnings share the program's standard error only until the command ends, since its caller may
// be waiting for the end of that.
void pass_on_log(int log, pid_t command) {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGHUP, [](int) { dup2(STDOUT_FILENO, STDERR_FILENO); });
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  prctl(PR_SET_PDEATHSIG, SIGHUP);
  if (getppid() != command) raise(SIGHUP);
  char text[4096];
  for (ssize_t size = 0; (size = read(log, text, sizeof text)) > 0;) std::fwrite(text, 1, size, stderr);
}

}  // namespace

PrivateServer::PrivateServer() {
  const std::filesystem::path executable = installed("bin/telegl-server");
  folder_ = make_private_folder();
  try {
    start(executable);
  } catch (...) {
    stop();
    throw;
  }
}

std::string PrivateServer::address() const { return "unix:" + folder_.string() + std::string(socket_name); }

void PrivateServer::start(const std::filesystem::path& executable) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    throw Failure::from_errno("cannot start the private server", errno);
  lifeline_ = ends[0];
  const pid_t command = getpid();
  keeper_ = fork();
  const int error = errno;
  if (keeper_ == 0) keep(executable, ends[1], command);
  close(ends[1]);
  if (keeper_ < 0) throw Failure::from_errno("cannot start the private server", error);

  const Heard heard = read_line(lifeline_, start_timeout);
  if (heard == Heard::end) throw Failure("the private server ended before it was ready");
  if (heard == Heard::nothing) throw Failure("the private server did not become ready");
}

void PrivateServer::keep(const std::filesystem::path& executable, int server_end, pid_t command) const {
  setsid();
  close(lifeline_);
  // A copy that survives exec, and is none of the standard three even if our caller closed those.
  const int inherited = fcntl(server_end, F_DUPFD, STDERR_FILENO + 1);
  close(server_end);
  close_descriptors(STDERR_FILENO + 1, {inherited});
  detach_input_and_output();

  // These are meant for a server that is shared. This one's socket is all the protection that it needs.
  for (const char* variable : {"TELEGL_ADMIN_LISTEN", "TELEGL_ADMIN_TOKEN_FILE", "TELEGL_TOKEN_FILE",
                               "TELEGL_TLS_CERT", "TELEGL_TLS_KEY", "TELEGL_TLS_CLIENT_CA"})
    unsetenv(variable);

  int log[2];
  const pid_t server = pipe2(log, O_CLOEXEC) == 0 ? fork() : -1;
  if (server == 0) {
    dup2(log[1], STDERR_FILENO);
    become({executable, "--listen", address(), "--log-level", "warning", "--parent-fd",
            std::to_string(inherited)});
  }
  if (server > 0) {
    close(log[1]);
    pass_on_log(log[0], command);
    waitpid(server, nullptr, 0);
  }
  remove_folder(folder_);
  _exit(0);
}

void PrivateServer::release() {
  keeper_ = -1;
  folder_.clear();
}

void PrivateServer::stop() {
  if (keeper_ > 0) {
    shutdown(lifeline_, SHUT_WR);
    Heard heard = Heard::line;
    while (heard == Heard::line) heard = read_line(lifeline_, stop_timeout);
    if (heard == Heard::nothing) kill(-keeper_, SIGKILL);
    waitpid(keeper_, nullptr, 0);
  }
  if (lifeline_ >= 0) close(lifeline_);
  if (!folder_.empty()) remove_folder(folder_);
}

}  // namespace telegl::command
