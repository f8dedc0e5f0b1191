#include "support/control_group.hpp"

#include <fstream>

namespace pathfinder::support {

std::vector<std::string> control_group_folders(const std::string& controller) {
  std::vector<std::string> folders;
  std::ifstream groups("/proc/self/cgroup");
  // A line is "number:controllers:group". Version 2 lists no controllers.
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':') + 1;
    const std::size_t last = line.find(':', first);
    const std::string controllers = line.substr(first, last - first);
    std::string root = "/sys/fs/cgroup";
    if (!controllers.empty()) {
      if (("," + controllers + ",").find("," + controller + ",") == std::string::npos) continue;
      root += "/" + controller;
    }
    std::string group = line.substr(last + 1);
    if (group == "/") group.clear();
    folders.push_back(root + group);
    while (group.find('/') != std::string::npos) {
      group.resize(group.rfind('/'));
      folders.push_back(root + group);
    }
  }
  return folders;
}

}  // namespace pathfinder::support
