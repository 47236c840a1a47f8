#include "client-shim/command/program.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <optional>

#include "client-shim/command/failure.h"

namespace telegl::command {
namespace {

// Job control is left alone: it goes to the whole process group, and the shell must see this process stop.
sigset_t watched_signals() {
  sigset_t signals;
  sigfillset(&signals);
  for (const int job_control : {SIGTSTP, SIGTTIN, SIGTTOU, SIGCONT}) sigdelset(&signals, job_control);
  return signals;
}

// The terminal signals its whole foreground group, so the program has had that Ctrl-C already.
// A hang-up is the exception: it goes to the session's leader alone.
bool needs_passing_on(const signalfd_siginfo& signal, pid_t program) {
  if (signal.ssi_signo == SIGCHLD) return false;
  if (signal.ssi_code != SI_KERNEL) return static_cast<pid_t>(signal.ssi_pid) != program;
  switch (signal.ssi_signo) {
    case SIGINT:
    case SIGQUIT:
    case SIGWINCH: return getpgid(program) != getpgrp();
    case SIGHUP: return getsid(0) == getpid();
    default: return true;
  }
}

// A pipe carries each of these small values whole.
void tell(int pipe, const auto& value) {
  while (write(pipe, &value, sizeof value) < 0 && errno == EINTR) continue;
}

bool hear(int pipe, auto& value) { return read(pipe, &value, sizeof value) == sizeof value; }

// The reaper stands between the command and the program. It adopts the program's orphans, and so knows when
// the last has ended, however they have changed their sessions and descriptors.
[[noreturn]] void reap(pid_t command, pid_t program, int reports) {
  sigset_t child_signal;
  sigemptyset(&child_signal);
  sigaddset(&child_signal, SIGCHLD);
  prctl(PR_SET_PDEATHSIG, SIGCHLD);
  std::optional<int> program_status;
  while (true) {
    int status = 0;
    const pid_t ended = waitpid(-1, &status, WNOHANG);
    if (ended == program) program_status = status;
    if (ended > 0) continue;
    if (program_status) {
      tell(reports, Ending{*program_status, ended == 0});
      break;
    }
    if (getppid() != command) kill(program, SIGKILL);  // The one signal that the command cannot pass on.
    sigwaitinfo(&child_signal, nullptr);
  }
  while (wait(nullptr) > 0 || errno == EINTR) continue;
  _exit(0);
}

// In a new child: starts the program, and becomes its reaper. It reports the program's id, and then its
// Ending.
[[noreturn]] void start_reaper(pid_t command, int reports, int held,
                               const std::function<void()>& run_program) {
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const pid_t reaper = getpid(), program = fork();
  if (program == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == reaper) run_program();
    _exit(own_failure_status);
  }
  const pid_t id_or_error = program < 0 ? -errno : program;
  setpgid(0, 0);  // What stops or kills the job is not for the reaper.
  close_descriptors(0, {reports, held});
  tell(reports, id_or_error);
  if (program < 0) _exit(0);
  reap(command, program, reports);
}

}  // namespace

void close_descriptors(int first, const std::vector<int>& kept) {
  std::vector<int> open;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd", ignored))
    open.push_back(std::stoi(entry.path().filename()));
  for (const int descriptor : open)
    if (descriptor >= first && std::ranges::count(kept, descriptor) == 0) close(descriptor);
}

void become(const Arguments& program) {
  std::vector<char*> arguments;
  for (const std::string& argument : program) arguments.push_back(const_cast<char*>(argument.c_str()));
  arguments.push_back(nullptr);
  execvp(arguments[0], arguments.data());
  const int error = errno;
  complain("cannot run " + program[0] + ": " + std::strerror(error));
  _exit(error == ENOENT ? not_found_status : cannot_run_status);
}

Ending supervise(const Arguments& program, int held) {
  const sigset_t watched = watched_signals();
  sigset_t inherited_mask;
  sigprocmask(SIG_BLOCK, &watched, &inherited_mask);
  // While SIGCHLD is ignored the kernel throws exit statuses away.
  const auto inherited_child_action = std::signal(SIGCHLD, SIG_DFL);

  int reports[2];
  const pid_t command = getpid(), reaper = pipe2(reports, O_CLOEXEC) == 0 ? fork() : -1;
  if (reaper < 0) throw Failure::from_errno("cannot start " + program[0], errno);
  if (reaper == 0)
    start_reaper(command, reports[1], held, [&] {
      std::signal(SIGCHLD, inherited_child_action);
      sigprocmask(SIG_SETMASK, &inherited_mask, nullptr);
      become(program);
    });
  close(reports[1]);
  pid_t child = -ECHILD;
  if (!hear(reports[0], child) || child < 0) throw Failure::from_errno("cannot start " + program[0], -child);

  pollfd sources[] = {{reports[0], POLLIN}, {signalfd(-1, &watched, SFD_CLOEXEC), POLLIN}};
  while (poll(sources, std::size(sources), -1) <= 0 || sources[0].revents == 0)
    if (signalfd_siginfo signal{};
        sources[1].revents != 0 && hear(sources[1].fd, signal) && needs_passing_on(signal, child))
      kill(child, static_cast<int>(signal.ssi_signo));
  Ending ending{.wait_status = SIGKILL};  // Which is the program's end if the reaper is killed.
  hear(reports[0], ending);
  if (!ending.leaves_descendants) waitpid(reaper, nullptr, 0);
  return ending;
}

void end_like(int wait_status) {
  if (!WIFSIGNALED(wait_status)) _exit(WEXITSTATUS(wait_status));
  const int signal = WTERMSIG(wait_status);
  prctl(PR_SET_DUMPABLE, 0);  // A core file of ours would replace the program's.
  std::signal(signal, SIG_DFL);
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  sigprocmask(SIG_UNBLOCK, &only, nullptr);
  raise(signal);
  _exit(128 + signal);  // A container's first process is immune to its own signals.
}

}  // namespace telegl::command
