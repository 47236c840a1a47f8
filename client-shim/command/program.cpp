#include "client-shim/command/program.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>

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
bool needs_passing_on(const siginfo_t& signal, pid_t program) {
  if (signal.si_code != SI_KERNEL) return signal.si_pid != program;
  switch (signal.si_signo) {
    case SIGINT:
    case SIGQUIT:
    case SIGWINCH: return getpgid(program) != getpgrp();
    case SIGHUP: return getsid(0) == getpid();
    default: return true;
  }
}

}  // namespace

void become(const Arguments& program) {
  std::vector<char*> arguments;
  for (const std::string& argument : program) arguments.push_back(const_cast<char*>(argument.c_str()));
  arguments.push_back(nullptr);
  execvp(arguments[0], arguments.data());
  const int error = errno;
  complain("cannot run " + program[0] + ": " + std::strerror(error));
  _exit(error == ENOENT ? not_found_status : cannot_run_status);
}

int supervise(const Arguments& program) {
  const sigset_t watched = watched_signals();
  sigset_t inherited_mask;
  sigprocmask(SIG_BLOCK, &watched, &inherited_mask);
  // While SIGCHLD is ignored the kernel throws exit statuses away.
  const auto inherited_child_action = std::signal(SIGCHLD, SIG_DFL);

  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) throw Failure::from_errno("cannot start " + program[0], errno);
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);  // The one signal that we cannot pass on ourselves.
    if (getppid() != parent) _exit(own_failure_status);
    std::signal(SIGCHLD, inherited_child_action);
    sigprocmask(SIG_SETMASK, &inherited_mask, nullptr);
    become(program);
  }

  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    siginfo_t signal{};
    if (sigwaitinfo(&watched, &signal) > 0 && signal.si_signo != SIGCHLD && needs_passing_on(signal, child))
      kill(child, signal.si_signo);
  }
  return status;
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
