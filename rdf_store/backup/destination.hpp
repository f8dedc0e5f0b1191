#pragma once

#include <optional>
#include <string>

#include "rdf_store/engine/file.hpp"

namespace pathfinder::rdf_store {

/// The folder that a backup writes to, which it locks as a writer does. Until `commit` it holds the
/// store that it held, or none. Failures throw StorageError.
class Destination {
 public:
  /// Takes a folder that is missing or empty, has what a killed first backup left, or is a store.
  explicit Destination(std::string path);
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  /// Removes what was staged and not committed.
  ~Destination();

  [[nodiscard]] const std::string& path() const noexcept { return path_; }
  [[nodiscard]] bool has_store() const noexcept { return has_store_; }

  /// Returns a folder with no database, in which to make the new one. Call it once.
  [[nodiscard]] std::string stage();

  /// Makes the staged database the folder's store, atomically and durably. `format` is the contents
  /// of its format file.
  void commit(const std::string& format);

 private:
  void remove_staged() const;

  std::string path_;
  bool made_;
  File lock_;
  bool has_store_ = false;
  bool is_staging_ = false;
};

}  // namespace pathfinder::rdf_store
