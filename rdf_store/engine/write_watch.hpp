#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace pathfinder::rdf_store {

/// A value that changes when the file at `path` is written to, replaced or removed.
[[nodiscard]] std::uint64_t file_stamp(const std::string& path);

/// Notices the commits of another process, each of which grows a log or the manifest or is a
/// switchover.
class WriteWatch {
 public:
  explicit WriteWatch(std::string folder) : folder_(std::move(folder)) {}

  /// A value that changes with every commit. While the folder keeps its files, this costs about
  /// four calls of `stat`. Throws StorageError if the folder is gone.
  [[nodiscard]] std::uint64_t stamp();

 private:
  std::string folder_;
  std::vector<std::string> files_;  ///< the paths of the logs, the manifests and their like
  std::uint64_t listed_at_ = 0;     ///< the folder's own stamp when `files_` was made
  bool settled_ = false;            ///< whether any later change must alter that stamp
};

}  // namespace pathfinder::rdf_store
