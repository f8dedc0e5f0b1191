#include "cli/machine.hpp"

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>

#include "support/control_group.hpp"

namespace pathfinder::cli {

std::size_t usable_memory() {
  std::size_t memory = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  for (const std::string& folder : support::control_group_folders("memory")) {
    for (const char* const file : {"/memory.max", "/memory.limit_in_bytes"}) {
      std::size_t limit = 0;  // "max" does not parse, and is no limit
      if (std::ifstream(folder + file) >> limit) memory = std::min(memory, limit);
    }
  }
  return memory;
}

}  // namespace pathfinder::cli
