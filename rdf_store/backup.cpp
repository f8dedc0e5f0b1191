#include "rdf_store/backup.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <vector>

#include "rdf_store/engine/checkpoint.hpp"
#include "rdf_store/engine/database.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/manifest.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

/// A folder being filled, which is put back as it was unless it is kept.
class Destination {
 public:
  explicit Destination(std::string path) : path_(std::move(path)), made_(make_folder(path_)) {
    lock_.emplace(File::open(path_));
    if (!lock_->try_lock() || !is_empty_folder(path_)) {
      throw support::StorageError(
          fmt::format("{} is not empty; a backup needs a new or empty folder", path_));
    }
  }
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;

  ~Destination() {
    for (const std::string& file : files_) std::remove(file.c_str());
    if (made_) std::remove(path_.c_str());
  }

  /// The path for a new file.
  const std::string& add(const std::string& name) {
    return files_.emplace_back(path_ + '/' + name);
  }

  void sync() { lock_->sync(); }

  void keep() {
    sync();
    files_.clear();
    made_ = false;
  }

 private:
  std::string path_;
  bool made_;
  std::optional<File> lock_;
  std::vector<std::string> files_;
};

}  // namespace

std::uint64_t backup(const std::string& source, const std::string& destination,
                     const support::Cancellation& cancellation) {
  const Folder store(source, Store::Access::kRead);
  Checkpoint checkpoint(store.path());
  Destination folder(destination);

  const std::uint64_t bytes = checkpoint.copy(
      [&folder](const std::string& name) { return folder.add(name); }, cancellation);
  Database(destination, Database::Mode::kRead).verify_checksums(cancellation);
  folder.add(kSealFile);
  seal_manifest(destination);
  folder.sync();

  write_file(folder.add(kFormatFile), File::open(source + '/' + kFormatFile).read_all());
  folder.keep();
  return bytes;
}

}  // namespace pathfinder::rdf_store
