#pragma once

#include <filesystem>

namespace pathfinder::support {

/// A new, private folder that is removed, with all in it, on destruction.
class TemporaryFolder {
 public:
  /// Makes the folder in the system's place for temporary files. Throws StorageError.
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const std::filesystem::path& path() const noexcept { return path_; }

 private:
  std::filesystem::path path_;
  int lock_ = -1;
};

}  // namespace pathfinder::support
