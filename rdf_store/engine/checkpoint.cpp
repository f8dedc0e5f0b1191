#include "rdf_store/engine/checkpoint.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "rdf_store/damage.hpp"
#include "rdf_store/engine/database.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/manifest.hpp"

namespace pathfinder::rdf_store {
namespace {

namespace fs = std::filesystem;

/// Sets `piece` to the next bytes of `part` from `offset` on.
void read_piece(const Checkpoint::Part& part, std::uint64_t offset, std::string& piece) {
  piece.resize(std::min<std::uint64_t>(part.size - offset, support::kMebibyte));
  if (!part.file.read_at(offset, piece)) report_damage(part.file.path() + " is cut short");
}

}  // namespace

void Checkpoint::Part::copy_to(const std::string& path,
                               const support::Cancellation& cancellation) const {
  File to = File::create(path);
  std::string piece;
  for (std::uint64_t offset = 0; offset < size; offset += piece.size()) {
    cancellation.check();
    read_piece(*this, offset, piece);
    to.write(piece);
  }
  to.sync();
}

bool Checkpoint::Part::matches(const std::string& path, std::uint64_t offset,
                               const support::Cancellation& cancellation) const {
  const std::optional<File> other = File::open_if_there(path);
  if (!other || other->size() != size) return false;
  std::string ours;
  std::string theirs;
  for (; offset < size; offset += ours.size()) {
    cancellation.check();
    read_piece(*this, offset, ours);
    theirs.resize(ours.size());
    try {
      if (!other->read_at(offset, theirs) || ours != theirs) return false;
    } catch (const support::StorageError&) {
      return false;  // a bad sector is damage like any other
    }
  }
  return true;
}

Checkpoint::Checkpoint(const std::string& folder) {
  with_steady_manifest(folder, [&](const std::string& live) {
    parts_.clear();
    // A commit to the log may bring one such file in and take another away, before or after the
    // log's size is taken. So they are listed at both times.
    add_files(live, is_array_file);
    manifest_ = current_manifest(live);
    for (const std::string& name : Database(live, Database::Mode::kRead).table_files()) {
      add(name, File::open(fs::path(live) / name));
    }
    // A log that goes while the manifest stands still was obsolete before.
    add_files(live, is_log);
    add(manifest_, File::open(fs::path(live) / manifest_));
    add_files(live, is_array_file);
  });
}

void Checkpoint::write_current(const std::string& folder) const {
  write_file(fs::path(folder) / kCurrentFile, manifest_ + '\n');
}

void Checkpoint::add(const std::string& name, File file) {
  const std::uint64_t size = file.size();
  parts_.push_back({name, std::move(file), size});
}

void Checkpoint::add_files(const std::string& folder, bool (*is_wanted)(const std::string&)) {
  for (const std::string& name : list_folder(folder)) {
    const auto has_name = [&name](const Part& part) { return part.name == name; };
    if (!is_wanted(name) || std::ranges::any_of(parts_, has_name)) continue;
    if (auto file = File::open_if_there(fs::path(folder) / name)) add(name, std::move(*file));
  }
}

}  // namespace pathfinder::rdf_store
