#pragma once

#include <cstddef>
#include <string>

namespace pathfinder {

/// Something in a query or an update that is legal, but probably not what its author meant.
struct Warning {
  std::string message;   ///< for the user: the place, the cause and the cure, on several lines
  std::size_t line = 1;  ///< both count from 1, and columns count code points
  std::size_t column = 1;
};

}  // namespace pathfinder
