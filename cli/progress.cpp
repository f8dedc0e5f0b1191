#include "cli/progress.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <string>

#include "support/terminal.hpp"

namespace pathfinder::cli {
namespace {

using loader::LoadProgress;

constexpr auto kInterval = std::chrono::milliseconds(200);
constexpr const char* kPhaseNames[] = {"reading", "numbering", "sorting", "writing", "linking"};

std::string duration_text(double seconds) {
  const auto whole = static_cast<long long>(seconds) + 1;
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
}

std::string describe(const LoadProgress& progress, double seconds) {
  const auto phase = static_cast<std::size_t>(progress.phase);
  std::string line = fmt::format("[{}/{}] {}: {} statements", phase + 1, std::size(kPhaseNames),
                                 kPhaseNames[phase], support::group_digits(progress.statements));
  if (progress.done == 0 || seconds <= 0) return line;
  const double share =
      progress.total == 0 ? 1 : std::min(1.0, 1.0 * progress.done / progress.total);
  const double handled = progress.statements * (phase == 0 ? 1 : share);
  line +=
      fmt::format(", {}/s", support::group_digits(static_cast<std::uint64_t>(handled / seconds)));
  if (progress.total == 0) return line;
  return line +
         fmt::format(", {:.0f}%, {} left", 100 * share, duration_text(seconds / share - seconds));
}

/// A line that wrapped could not be drawn over.
void draw(std::string line) {
  winsize window = {};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0) {
    line.resize(std::min<std::size_t>(line.size(), window.ws_col - 1));
  }
  std::fputs(fmt::format("\r{}\x1B[K", line).c_str(), stderr);
}

}  // namespace

ProgressLine::ProgressLine() : enabled_(isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
  if (phase_) draw("");
}

void ProgressLine::show(const LoadProgress& progress) {
  if (!enabled_) return;
  const Clock::time_point now = Clock::now();
  if (phase_ != progress.phase) {
    phase_ = progress.phase;
    phase_start_ = now;
  } else if (now < next_draw_) {
    return;
  }
  next_draw_ = now + kInterval;
  draw(describe(progress, std::chrono::duration<double>(now - phase_start_).count()));
}

}  // namespace pathfinder::cli
