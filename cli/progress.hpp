#pragma once

#include <chrono>
#include <optional>

#include "loader/load.hpp"

namespace pathfinder::cli {

/// A line on standard error, if that is a terminal, with a load's rate and time left. It is erased
/// on destruction.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// Redraws a few times a second at most.
  void show(const loader::LoadProgress& progress);

 private:
  using Clock = std::chrono::steady_clock;

  bool enabled_;
  std::optional<loader::LoadProgress::Phase> phase_;
  Clock::time_point phase_start_;
  Clock::time_point next_draw_;
};

}  // namespace pathfinder::cli
