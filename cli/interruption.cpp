#include "cli/interruption.hpp"

#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>

namespace pathfinder::cli {
namespace {

// A signal handler can reach nothing but globals.
std::atomic<support::Cancellation*> innermost{nullptr};
std::atomic<int> received{0};

/// Makes standard output a pipe that nobody reads, which frees a write that waits for its reader.
void break_output() {
  const int error = errno;
  int ends[2];
  if (pipe(ends) == 0) {
    dup2(ends[1], STDOUT_FILENO);
    close(ends[0]);
    close(ends[1]);
  }
  errno = error;
}

void on_signal(int signal) {
  received = signal;
  break_output();
  if (support::Cancellation* const cancellation = innermost) cancellation->cancel();
}

void install_handlers() {
  struct sigaction action = {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESETHAND;  // and no SA_RESTART, so that a blocked call returns
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction before = {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);  // as under nohup
  }
  // These two become errors of the write that causes them.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace

Interruption::Interruption(std::optional<support::Cancellation::Seconds> limit)
    : cancellation_(limit), outer_(innermost.exchange(&cancellation_)) {
  if (outer_ == nullptr) install_handlers();
  if (received != 0) cancellation_.cancel();
}

Interruption::~Interruption() {
  innermost = outer_;
  if (outer_ != nullptr && received != 0) outer_->cancel();
}

void Interruption::die_by_received_signal() noexcept {
  if (received == 0) return;
  std::signal(received, SIG_DFL);
  std::raise(received);
}

}  // namespace pathfinder::cli
