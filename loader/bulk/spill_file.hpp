#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <string_view>

namespace pathfinder::loader {

/// Disk space for any number of streams. It has no name, so not even a kill leaves it behind.
/// Thread-safe. Failures throw StorageError.
class SpillFile {
 public:
  /// A range of the file for one stream. It takes disk space as it is written, and gives that back
  /// when it goes, if the file is large and the file system can punch holes.
  class Region {
   public:
    /// Has room for about `size` bytes, or for the file's `largest_region` if that is less.
    Region(std::shared_ptr<SpillFile> file, std::uint64_t size);
    Region(const Region&) = delete;
    Region& operator=(const Region&) = delete;
    ~Region();

    [[nodiscard]] std::uint64_t size() const noexcept { return size_; }

    void write(std::uint64_t offset, std::string_view bytes) const;
    void read(std::uint64_t offset, std::span<char> buffer) const;

   private:
    std::shared_ptr<SpillFile> file_;
    std::uint64_t start_ = 0;
    std::uint64_t size_;
  };

  SpillFile(std::string folder, std::uint64_t largest_region);
  SpillFile(const SpillFile&) = delete;
  SpillFile& operator=(const SpillFile&) = delete;
  ~SpillFile();

 private:
  /// Returns where the range starts.
  std::uint64_t reserve(std::uint64_t size);
  void release(std::uint64_t start, std::uint64_t size) noexcept;
  [[noreturn]] void fail(int error) const;

  std::string folder_;
  std::uint64_t largest_region_;
  int descriptor_ = -1;
  std::mutex mutex_;  // guards the size
  std::uint64_t size_ = 0;
};

}  // namespace pathfinder::loader
