#pragma once

#include <string>
#include <vector>

namespace pathfinder::support {

/// The folders whose files may limit this process: that of its control group and of each group
/// above it. `controller`, such as "memory", picks among the hierarchies of version 1.
[[nodiscard]] std::vector<std::string> control_group_folders(const std::string& controller);

}  // namespace pathfinder::support
