#include "support/check.hpp"

#include <cstdio>
#include <cstdlib>

namespace pathfinder::support {

void check_failed(const char* condition, const char* file, int line) noexcept {
  std::fprintf(stderr, "pathfinder has a bug: %s:%d: this should hold: %s\n", file, line,
               condition);
  std::abort();
}

}  // namespace pathfinder::support
