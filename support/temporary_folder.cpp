#include "support/temporary_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <string>
#include <system_error>

#include "support/error.hpp"

namespace pathfinder::support {
namespace {

namespace fs = std::filesystem;

// A killed process cannot remove its folder, so the next one does. The owner holds a lock on the
// folder, which the kernel drops when it dies, and sets the marker only once it has the lock.
constexpr const char* kMarker = "removable-when-unlocked";

int open_locked(const fs::path& folder, int flags) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (descriptor < 0 || flock(descriptor, LOCK_EX | flags) == 0) return descriptor;
  close(descriptor);
  return -1;
}

void remove_abandoned(const fs::path& parent) {
  std::error_code ignored;
  for (fs::directory_iterator entry(parent, ignored); entry != fs::directory_iterator();
       entry.increment(ignored)) {
    if (!entry->path().filename().string().starts_with("pathfinder-")) continue;
    if (!fs::exists(entry->path() / kMarker, ignored)) continue;
    const int lock = open_locked(entry->path(), LOCK_NB);
    if (lock < 0) continue;
    fs::remove_all(entry->path(), ignored);
    close(lock);
  }
}

}  // namespace

TemporaryFolder::TemporaryFolder() {
  const char* const variable = std::getenv("TMPDIR");
  const fs::path parent = variable != nullptr && *variable != '\0' ? variable : "/tmp";
  remove_abandoned(parent);
  std::string name = parent / "pathfinder-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw StorageError(fmt::format("cannot make a temporary folder in {}: {}; set TMPDIR",
                                   parent.string(), std::generic_category().message(errno)));
  }
  lock_ = open_locked(name, 0);
  if (lock_ >= 0) std::ofstream(fs::path(name) / kMarker).flush();
  path_ = fs::path(name) / "files";
  fs::create_directory(path_);
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_.parent_path(), ignored);
  if (lock_ >= 0) close(lock_);
}

}  // namespace pathfinder::support
