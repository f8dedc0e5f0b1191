#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rdf_store/engine/file.hpp"
#include "rdf_store/store.hpp"

namespace pathfinder::support {
class TemporaryFolder;
}

namespace pathfinder::rdf_store {

/// The file that makes a folder a store, and names its format.
inline constexpr const char* kFormatFile = "FORMAT";
/// Says whose commits a backup holds (backup/lineage.hpp).
inline constexpr const char* kBackupFile = "BACKUP";
inline constexpr const char* kScratchFolder = "scratch";
// RocksDB's own.
inline constexpr const char* kCurrentFile = "CURRENT";
inline constexpr const char* kIdentityFile = "IDENTITY";
inline constexpr const char* kLockFile = "LOCK";

/// A store's folder: checks that it is one before anything is written, and holds the writer's lock.
class Folder {
 public:
  /// Throws StorageError if the folder cannot be used in that way.
  Folder(std::string path, Store::Access access);
  /// A temporary one.
  Folder();
  Folder(Folder&&) noexcept;
  ~Folder();

  [[nodiscard]] const std::string& path() const noexcept { return path_; }
  [[nodiscard]] bool writable() const noexcept { return lock_ || temporary_; }
  [[nodiscard]] bool temporary() const noexcept { return temporary_ != nullptr; }

  /// True until `finish_creation`: the folder is ours but is not yet a store.
  [[nodiscard]] bool is_new() const noexcept { return is_new_; }
  void finish_creation();

  /// Makes the format file name `format`, unless it names that or a later one already. Atomic, and
  /// durable on return. Needs a writable folder.
  void raise_format(int format) const;

  /// Makes the empty scratch folder, and returns its path.
  [[nodiscard]] std::string make_scratch() const;
  void remove_scratch() const noexcept;

 private:
  void lock();
  void begin_creation();

  std::unique_ptr<support::TemporaryFolder> temporary_;
  std::string path_;
  std::optional<File> lock_;
  bool is_new_ = false;
};

/// The format that a folder's format file names, or 0 if it has none of ours. Throws StorageError
/// if it has one that we cannot go by.
[[nodiscard]] int format_of(const std::string& path);

/// Folder::make_scratch and Folder::remove_scratch, for one who holds the lock of `path`.
std::string make_scratch_of(const std::string& path);
void remove_scratch_of(const std::string& path) noexcept;

/// The names of what is in a folder.
[[nodiscard]] std::vector<std::string> list_folder(const std::string& path);

/// Whether `name` is a number and then `ending`. A file such as `serve.log` is the user's.
[[nodiscard]] inline bool is_numbered(const std::string& name, std::string_view ending) {
  const std::size_t digits = name.find_first_not_of("0123456789");
  return digits != 0 && digits != std::string::npos && name.substr(digits) == ending;
}

/// Whether this is the name of one of RocksDB's tables.
[[nodiscard]] inline bool is_table(const std::string& name) { return is_numbered(name, ".sst"); }

/// Whether this is the name of one of RocksDB's logs of commits.
[[nodiscard]] inline bool is_log(const std::string& name) { return is_numbered(name, ".log"); }

/// Whether this is the name of a file of adjacency arrays.
[[nodiscard]] inline bool is_array_file(const std::string& name) {
  return is_numbered(name, ".adj");
}

/// The size of the files right in a folder.
[[nodiscard]] std::uint64_t folder_bytes(const std::string& path);

/// Whether a folder holds nothing, or only the "lost+found" of a new file system.
[[nodiscard]] bool is_empty_folder(const std::string& path);

/// Makes a folder, and those above it, durably. False if it was there.
bool make_folder(const std::string& path);

}  // namespace pathfinder::rdf_store
