#include "cli/request_log.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <string>

namespace pathfinder::cli {
namespace {

std::string timestamp() {
  timespec now{};
  clock_gettime(CLOCK_REALTIME, &now);
  std::tm parts{};
  gmtime_r(&now.tv_sec, &parts);
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%FT%T", &parts);
  return fmt::format("{}.{:03}Z", text.data(), now.tv_nsec / 1'000'000);
}

}  // namespace

void RequestLog::write(std::string_view line) {
  const std::string time = timestamp();
  std::string text = fmt::format("{} {}\n", time, line);
  const std::lock_guard lock(mutex_);
  if (dropped_ > 0) text = fmt::format("{} {} lines were dropped\n{}", time, dropped_, text);
  pollfd entry{STDERR_FILENO, POLLOUT, 0};
  const bool written =
      poll(&entry, 1, 0) > 0 && ::write(STDERR_FILENO, text.data(), text.size()) > 0;
  dropped_ = written ? 0 : dropped_ + 1;
}

}  // namespace pathfinder::cli
