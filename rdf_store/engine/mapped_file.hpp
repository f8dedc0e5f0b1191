#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace pathfinder::rdf_store {

/// A whole file, mapped for reading. It must never change, but it may be removed. Thread-safe.
class MappedFile {
 public:
  /// Null if there is no such file. Throws StorageError if it cannot be mapped.
  static std::unique_ptr<MappedFile> open_if_there(const std::string& path);

  MappedFile(std::string path, std::string_view bytes) : path_(std::move(path)), bytes_(bytes) {}
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  /// Aligned to a page.
  [[nodiscard]] std::string_view bytes() const noexcept { return bytes_; }

  /// Brings in a part of `bytes()` that starts at a page. A failure of the disk is then a
  /// StorageError, where touching the bytes would end the process.
  void load(std::string_view part) const;

 private:
  std::string path_;
  std::string_view bytes_;
};

}  // namespace pathfinder::rdf_store
