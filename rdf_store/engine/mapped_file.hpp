#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "rdf_store/engine/file.hpp"

namespace pathfinder::rdf_store {

/// A whole file, mapped for reading. It may be removed meanwhile. Thread-safe.
class MappedFile {
 public:
  /// Null if there is no such file. Throws StorageError if it cannot be mapped.
  static std::unique_ptr<MappedFile> open_if_there(const std::string& path);

  explicit MappedFile(File file);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  /// Aligned to a page.
  [[nodiscard]] std::string_view bytes() const noexcept { return bytes_; }

  /// Brings in a part of `bytes()` that starts at a page. A failure of the disk is then a
  /// StorageError, where touching the bytes would end the process.
  void load(std::string_view part) const;

  /// Whether the file has been written to or cut since it was mapped. `bytes()` is then not safe.
  [[nodiscard]] bool has_changed() const noexcept;

 private:
  using Stamp = std::array<std::int64_t, 3>;

  [[nodiscard]] Stamp stamp() const noexcept;

  File file_;
  Stamp stamp_ = stamp();
  std::string_view bytes_;
};

}  // namespace pathfinder::rdf_store
