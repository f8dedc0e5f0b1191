#include "rdf_store/backup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <set>

#include "rdf_store/adjacency/array_file.hpp"
#include "rdf_store/backup/destination.hpp"
#include "rdf_store/backup/lineage.hpp"
#include "rdf_store/engine/checkpoint.hpp"
#include "rdf_store/engine/database.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/manifest.hpp"
#include "rdf_store/engine/switchover.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

namespace fs = std::filesystem;
using Part = Checkpoint::Part;
using support::StorageError;

/// A table ends with its properties, which name the run of RocksDB that wrote it. So two of one
/// name and size are told apart by this much of their ends.
constexpr std::uint64_t kTailBytes = 64 * support::kKibibyte;

/// Throws StorageError if the copy of `part` at `path` has a wrong checksum. The logs and the
/// manifest are verified when the database is opened.
void verify_copy(const Part& part, const std::string& path,
                 const support::Cancellation& cancellation) {
  if (is_table(part.name)) Database::verify_table(path);
  if (is_array_file(part.name) && !ArrayFile::is_whole(path, cancellation))
    throw StorageError(fmt::format("{} has a wrong checksum", path));
}

/// A switchover that has committed may not have moved its own into place yet.
std::string read_format_file(const std::string& store) {
  std::optional<File> live = File::open_if_there(fs::path(live_folder(store)) / kFormatFile);
  return live ? live->read_all() : File::open(fs::path(store) / kFormatFile).read_all();
}

class Backup {
 public:
  Backup(const std::string& source, const std::string& destination,
         const support::Cancellation& cancellation, const BackupOptions& options)
      : source_(source),
        cancellation_(cancellation),
        options_(options),
        destination_(destination),
        lineage_(Lineage::of_store(source)),
        checkpoint_(source),
        format_(read_format_file(source)) {}

  BackupReport run() {
    if (destination_.has_store()) {
      find_files_to_keep();
      require_earlier_backup();
      if (options_.verify) verify_files_to_keep();
    }
    for (const Part& part : checkpoint_.parts()) {
      (kept_.contains(part.name) ? report_.kept_bytes : report_.copied_bytes) += part.size;
    }
    // A server on a backup that is left alone keeps its caches.
    if (!is_up_to_date()) {
      fill(destination_.stage());
      cancellation_.check();
      destination_.commit(format_);
    }
    return report_;
  }

 private:
  [[nodiscard]] std::string old_path(const std::string& name) const {
    return fs::path(destination_.path()) / name;
  }

  void find_files_to_keep() {
    for (const Part& part : checkpoint_.parts()) {
      const bool is_immutable = is_table(part.name) || is_array_file(part.name);
      const std::uint64_t from = is_immutable ? part.size - std::min(part.size, kTailBytes) : 0;
      if (part.matches(old_path(part.name), from, cancellation_)) kept_.insert(part.name);
    }
  }

  void verify_files_to_keep() {
    for (const Part& part : checkpoint_.parts()) {
      if (kept_.contains(part.name) && !part.matches(old_path(part.name), 0, cancellation_)) {
        report_.mended_files += kept_.erase(part.name);
      }
    }
  }

  /// Throws unless the store in the destination may be replaced.
  void require_earlier_backup() {
    const std::string& path = destination_.path();
    const std::optional<Lineage> record = Lineage::recorded_in(path);
    // RocksDB makes these when it first opens a folder for writing.
    const bool had_writer = File::open_if_there(old_path(kLockFile)).has_value() ||
                            File::open_if_there(old_path(kIdentityFile)).has_value();
    try {
      old_lineage_ = Lineage::of_store(path);
    } catch (const StorageError&) {
      // It is damaged, and this backup mends it if the record or a table shows whose it is.
    }
    if (had_writer && !(record && old_lineage_ == record)) {
      throw StorageError(fmt::format(
          "{} {}, so it may hold data that {} lacks; check the order of the two names, and name a "
          "new folder or remove that one",
          path,
          !record        ? "is not a backup but a store that has had a writer"
          : old_lineage_ ? "has been written to since it was made as a backup"
                         : "cannot be read, and has had a writer since it was made as a backup",
          source_));
    }
    const Lineage old = old_lineage_.value_or(record.value_or(Lineage()));
    if (!lineage_.is_related_to(old) && !shares_records()) {
      throw StorageError(
          fmt::format("{} is {} {}; name a new or empty folder, or remove that one", path,
                      old.writers.empty() ? "a store with nothing to show that it is a backup of"
                                          : "a backup of another store than",
                      source_));
    }
    if (!options_.rewind && !lineage_.includes(old)) {
      throw StorageError(fmt::format(
          "the backup {} has commits that {} lacks, as after a restore; check the order of the two "
          "names, and name a new folder, or give --rewind to drop those commits",
          path, source_));
    }
  }

  /// Two stores that were loaded from one file have the same arrays and may have the same manifest.
  [[nodiscard]] bool shares_records() const {
    return std::ranges::any_of(checkpoint_.parts(), [this](const Part& part) {
      return kept_.contains(part.name) && part.size > 0 &&
             (is_table(part.name) || is_log(part.name));
    });
  }

  [[nodiscard]] bool is_up_to_date() const {
    if (kept_.size() < checkpoint_.parts().size() || old_lineage_ != lineage_) return false;
    std::set<std::string> wanted = kept_;
    wanted.insert({kFormatFile, kCurrentFile, kSealFile, kBackupFile});
    return std::ranges::equal(wanted, list_store_files(destination_.path())) &&
           Lineage::recorded_in(destination_.path()) == lineage_ &&
           File::open(old_path(kFormatFile)).read_all() == format_;
  }

  void fill(const fs::path& folder) {
    for (const Part& part : checkpoint_.parts()) {
      cancellation_.check();
      if (kept_.contains(part.name)) {
        link_file(old_path(part.name), folder / part.name);
      } else {
        part.copy_to(folder / part.name, cancellation_);
        blaming([&] { verify_copy(part, folder / part.name, cancellation_); },
                fmt::format("the copy of {} is bad; `pathfinder check --db {}` tells whether the "
                            "original is",
                            part.file.path(), source_));
      }
    }
    checkpoint_.write_current(folder);
    seal_manifest(folder);
    // The source may have taken more commits between the reading of its lineage and the checkpoint.
    blaming([&] { lineage_.advance_to(Lineage::of_store(folder).version); },
            kept_.empty() || options_.verify
                ? "the new backup does not open"
                : "the new backup does not open; --verify replaces any damaged file that it kept");
    write_file(folder / kBackupFile, lineage_.text());
  }

  /// Puts `advice` in front of an error of `step`.
  template <typename Step>
  static void blaming(const Step& step, const std::string& advice) {
    try {
      step();
    } catch (const StorageError& error) {
      throw StorageError(fmt::format("{}\n  {}", advice, error.what()));
    }
  }

  const std::string& source_;
  const support::Cancellation& cancellation_;
  BackupOptions options_;
  Destination destination_;  // locked first, so that a later backup has a later checkpoint
  Lineage lineage_;
  Checkpoint checkpoint_;
  std::string format_;  ///< read last, since it is raised before the commit that needs it
  std::optional<Lineage> old_lineage_;  ///< of the destination, if it can be opened
  std::set<std::string> kept_;          ///< the names of the parts that the destination has
  BackupReport report_;
};

}  // namespace

BackupReport backup(const std::string& source, const std::string& destination,
                    const support::Cancellation& cancellation, const BackupOptions& options) {
  const Folder store(source, Store::Access::kRead);
  if (std::error_code missing; fs::equivalent(source, destination, missing)) {
    throw StorageError(
        fmt::format("{} is the store itself; name another folder for its backup", destination));
  }
  return Backup(source, destination, cancellation, options).run();
}

}  // namespace pathfinder::rdf_store
