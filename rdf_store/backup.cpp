#include "rdf_store/backup.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <vector>

#include "rdf_store/engine/database.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/manifest.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

/// The files of a RocksDB checkpoint: the manifest, the tables that it lists, and the logs.
///
/// RocksDB's own class for this needs the database open for writing, which a server may have. So
/// the files are opened at a steady moment instead, and stay readable whatever it then deletes.
struct Checkpoint {
  explicit Checkpoint(const std::string& folder) {
    with_steady_manifest(folder, [&] {
      std::vector<std::string> names = Database(folder, Database::Mode::kRead).table_files();
      for (std::string& name : list_folder(folder)) {
        if (name.ends_with(".log")) names.push_back(std::move(name));
      }
      files.clear();
      for (const std::string& name : names)
        files.emplace_back(name, File::open(fmt::format("{}/{}", folder, name)));
      manifest_name = current_manifest(folder);
      manifest = File::open(folder + '/' + manifest_name).read_all();
    });
  }

  std::vector<std::pair<std::string, File>> files;
  std::string manifest_name;
  std::string manifest;
};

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

std::uint64_t copy(File& from, const std::string& path, const support::Cancellation& cancellation) {
  File to = File::create(path);
  std::uint64_t bytes = 0;
  for (std::string piece; !(piece = from.read_some()).empty(); bytes += piece.size()) {
    cancellation.check();
    to.write(piece);
  }
  to.sync();
  return bytes;
}

}  // namespace

std::uint64_t backup(const std::string& source, const std::string& destination,
                     const support::Cancellation& cancellation) {
  const Folder store(source, Store::Access::kRead);
  Checkpoint checkpoint(store.path());
  Destination folder(destination);

  std::uint64_t bytes = checkpoint.manifest.size();
  for (auto& [name, file] : checkpoint.files) bytes += copy(file, folder.add(name), cancellation);
  write_file(folder.add(checkpoint.manifest_name), checkpoint.manifest);
  write_file(folder.add("CURRENT"), checkpoint.manifest_name + '\n');
  Database(destination, Database::Mode::kRead).verify_checksums();
  cancellation.check();
  folder.add(kSealFile);
  seal_manifest(destination);
  folder.sync();

  File format = File::open(source + '/' + kFormatFile);
  bytes += copy(format, folder.add(kFormatFile), cancellation);
  folder.keep();
  return bytes;
}

}  // namespace pathfinder::rdf_store
