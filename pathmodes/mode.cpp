#include "pathmodes/mode.hpp"

#include <fmt/format.h>

#include <array>

namespace pathfinder::pathmodes {

std::string to_string(const Mode& mode) {
  constexpr std::array kRestrictors = {"WALK", "TRAIL", "SIMPLE", "ACYCLIC"};
  // By selector: the form for k = 1, and the one with k.
  constexpr std::array<std::array<const char*, 2>, 5> kSelectors = {{
      {"ALL", "ALL"},
      {"ANY", "ANY {}"},
      {"ANY SHORTEST", "SHORTEST {}"},
      {"ALL SHORTEST", "SHORTEST {} GROUPS"},
      {"ANY CHEAPEST", "CHEAPEST {}"},
  }};
  const char* const selector =
      kSelectors[static_cast<std::size_t>(mode.selector)][mode.k > 1 ? 1 : 0];
  return fmt::format(fmt::runtime(selector), mode.k) + " " +
         kRestrictors[static_cast<std::size_t>(mode.restrictor)];
}

}  // namespace pathfinder::pathmodes
