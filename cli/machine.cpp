#include "cli/machine.hpp"

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>

namespace pathfinder::cli {
namespace {

/// Lowers `memory` to the limit in `file` of `group` and of each group above it.
void apply_limits(const std::string& root, std::string group, const char* file,
                  std::size_t& memory) {
  while (true) {
    std::size_t limit = 0;  // "max" does not parse, and is no limit
    if (std::ifstream(root + group + file) >> limit) memory = std::min(memory, limit);
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return;
    group.resize(slash);
  }
}

}  // namespace

std::size_t usable_memory() {
  std::size_t memory = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::string group = line.substr(line.find(':', line.find(':') + 1) + 1);
    if (line.starts_with("0::")) {
      apply_limits("/sys/fs/cgroup", group, "/memory.max", memory);
    } else if (line.find(":memory:") != std::string::npos) {
      apply_limits("/sys/fs/cgroup/memory", group, "/memory.limit_in_bytes", memory);
    }
  }
  return memory;
}

}  // namespace pathfinder::cli
