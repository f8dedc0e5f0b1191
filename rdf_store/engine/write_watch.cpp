#include "rdf_store/engine/write_watch.hpp"

#include <sys/stat.h>
#include <xxhash.h>

#include <array>
#include <chrono>

#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/switchover.hpp"

namespace pathfinder::rdf_store {
namespace {

using FileStatus = struct stat;

/// All zero for a file that has gone.
FileStatus status_of(const std::string& path) {
  FileStatus status{};
  return stat(path.c_str(), &status) == 0 ? status : FileStatus{};
}

std::uint64_t stamp_of(const FileStatus& status) {
  const std::array<std::int64_t, 4> facts = {static_cast<std::int64_t>(status.st_ino),
                                             status.st_size, status.st_mtim.tv_sec,
                                             status.st_mtim.tv_nsec};
  return XXH3_64bits(facts.data(), sizeof facts);
}

/// Times of files move in ticks, whole seconds on some file systems, so a second change within the
/// same tick does not show.
bool is_ticks_old(const timespec& time) {
  using std::chrono::milliseconds;
  const auto age = std::chrono::system_clock::now().time_since_epoch() -
                   std::chrono::seconds(time.tv_sec) - std::chrono::nanoseconds(time.tv_nsec);
  return age > milliseconds(time.tv_nsec == 0 ? 3000 : 50);
}

}  // namespace

std::uint64_t file_stamp(const std::string& path) { return stamp_of(status_of(path)); }

std::uint64_t WriteWatch::stamp() {
  const FileStatus folder = status_of(folder_);
  if (!settled_ || stamp_of(folder) != listed_at_) {
    settled_ = false;
    const bool old_enough = is_ticks_old(folder.st_mtim);
    files_.clear();
    for (const std::string& name : list_folder(folder_)) {
      if (is_log(name) || name.starts_with("MANIFEST-") || name == kCurrentFile ||
          name == kIncomingFolder) {
        files_.emplace_back(folder_).append("/").append(name);
      }
    }
    listed_at_ = stamp_of(folder);
    settled_ = old_enough;
  }
  std::uint64_t sum = 0;
  for (const std::string& file : files_) sum += file_stamp(file);
  return sum;
}

}  // namespace pathfinder::rdf_store
