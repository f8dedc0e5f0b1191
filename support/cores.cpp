#include "support/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <string>
#include <thread>

#include "support/check.hpp"
#include "support/control_group.hpp"

namespace pathfinder::support {
namespace {

std::size_t cores_in_affinity_mask() {
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof mask, &mask) == 0) return CPU_COUNT(&mask);
  return std::thread::hardware_concurrency();
}

/// The quota of a control group in cores, rounded up, if it has one.
std::optional<std::size_t> cores_in_quota(const std::string& folder) {
  // No quota is "max" in version 2, which does not parse, and -1 in version 1.
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return {};
  return (quota + period - 1) / period;
}

}  // namespace

std::size_t Cores::of_machine() {
  std::size_t count = cores_in_affinity_mask();
  for (const std::string& folder : control_group_folders("cpu")) {
    count = std::min(count, cores_in_quota(folder).value_or(count));
  }
  return std::max<std::size_t>(count, 1);
}

Cores::Cores(std::size_t count) : count_(count) { PATHFINDER_CHECK(count >= 1); }

Cores::Lease Cores::occupy() noexcept {
  ++held_;
  return Lease(*this);
}

std::optional<Cores::Lease> Cores::try_lease() noexcept {
  for (std::size_t held = held_; held < count_;) {
    if (held_.compare_exchange_weak(held, held + 1)) return Lease(*this);
  }
  return {};
}

}  // namespace pathfinder::support
