#pragma once

#include <optional>

#include "support/cancellation.hpp"

namespace pathfinder::cli {

/// A Cancellation that Ctrl-C, SIGTERM and SIGHUP stop, so that the work unwinds and removes its
/// temporary files. A second such signal ends the program at once.
///
/// `main` has one. A command with a time limit makes another, which takes over while it lives.
class Interruption {
 public:
  /// The time counts from now.
  explicit Interruption(std::optional<support::Cancellation::Seconds> limit = {});
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption();

  [[nodiscard]] const support::Cancellation& cancellation() const noexcept { return cancellation_; }

  /// If a signal came, ends the program by it, which tells a shell to stop its script too.
  static void die_by_received_signal() noexcept;

 private:
  support::Cancellation cancellation_;
  support::Cancellation* outer_;
};

}  // namespace pathfinder::cli
