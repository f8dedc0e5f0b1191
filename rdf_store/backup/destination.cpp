#include "rdf_store/backup/destination.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <utility>

#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/manifest.hpp"
#include "rdf_store/engine/switchover.hpp"
#include "support/error.hpp"

// A first backup is made in place, so it needs no hard links. Its format file has another name
// until the end, which tells what a kill leaves from someone else's files.

namespace pathfinder::rdf_store {
namespace {

constexpr const char* kUnfinishedBackup = "/FORMAT.pathfinder-backup";

}  // namespace

Destination::Destination(std::string path)
    : path_(std::move(path)), made_(make_folder(path_)), lock_(File::open(path_)) {
  if (!lock_.try_lock()) {
    throw support::StorageError(
        fmt::format("{} is being written to, by another backup or by a load, an update or a server "
                    "with --allow-update; wait for that or stop it, or name another folder",
                    path_));
  }
  has_store_ = format_of(path_) != 0;
  if (has_store_) {
    finish_switchover(path_);
    remove_scratch_of(path_);
  } else if (!is_empty_folder(path_) && !File::open_if_there(path_ + kUnfinishedBackup)) {
    throw support::StorageError(fmt::format(
        "{} is not empty, and is not a pathfinder store; name a new or empty folder, or "
        "an earlier backup of this store",
        path_));
  }
}

Destination::~Destination() {
  try {
    if (is_staging_) remove_staged();
    if (is_staging_ && !has_store_) remove_file(path_ + kUnfinishedBackup);
  } catch (const support::StorageError&) {
    // The next backup tries again.
  }
  if (made_) std::remove(path_.c_str());  // only if it is empty
}

std::string Destination::stage() {
  is_staging_ = true;
  if (has_store_) return make_scratch_of(path_);
  write_file(path_ + kUnfinishedBackup, "");
  lock_.sync();
  remove_staged();
  return path_;
}

void Destination::commit(const std::string& format) {
  if (has_store_) {
    write_file(fmt::format("{}/{}/{}", path_, kScratchFolder, kFormatFile), format);
    switch_over(path_);
    return;
  }
  write_file(path_ + kUnfinishedBackup, format);
  lock_.sync();
  rename_file(path_ + kUnfinishedBackup, path_ + '/' + kFormatFile);
  has_store_ = true;
  lock_.sync();
}

void Destination::remove_staged() const {
  if (has_store_) return remove_scratch_of(path_);
  for (const std::string& name : list_store_files(path_)) remove_file(path_ + '/' + name);
}

}  // namespace pathfinder::rdf_store
