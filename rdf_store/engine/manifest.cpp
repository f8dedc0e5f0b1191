#include "rdf_store/engine/manifest.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <array>
#include <chrono>
#include <sstream>
#include <thread>

#include "rdf_store/damage.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/switchover.hpp"
#include "rdf_store/engine/write_watch.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr int kAttempts = 200;

/// Where the manifest of a store stands. Each switchover replaces the folder's CURRENT while the
/// incoming folder is there, so a look at that file on either side of a look for the folder tells
/// two quiet times apart.
struct Position {
  explicit Position(const std::string& folder) {
    stamps[0] = file_stamp(folder + '/' + kCurrentFile);
    live = live_folder(folder);
    stamps[1] = file_stamp(live + '/' + kCurrentFile);
    try {
      stamps[2] = file_stamp(live + '/' + current_manifest(live));
    } catch (const support::StorageError&) {
      // If it stays so, the reader fails as well, and says why.
    }
  }

  friend bool operator==(const Position&, const Position&) = default;

  std::string live;
  std::array<std::uint64_t, 3> stamps{};
};

std::uint64_t hash_of(std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

}  // namespace

std::string current_manifest(const std::string& folder) {
  const std::string path = folder + '/' + kCurrentFile;
  std::optional<File> current = File::open_if_there(path);
  if (!current) report_damage(path + " is missing");
  const std::string line = current->read_some();
  return line.substr(0, line.find('\n'));
}

void with_steady_manifest(const std::string& folder,
                          const std::function<void(const std::string&)>& read) {
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const Position before(folder);
    try {
      read(before.live);
      if (Position(folder) == before) return;
    } catch (const support::StorageError&) {
      if (Position(folder) == before) throw;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(attempt % 16));
  }
  throw support::StorageError(
      fmt::format("a writer is changing the store {} too fast to open it; try again", folder));
}

void seal_manifest(const std::string& folder) {
  const std::string name = current_manifest(folder);
  File manifest = File::open(folder + '/' + name);
  manifest.sync();
  const std::string bytes = manifest.read_all();
  const std::string draft = folder + '/' + kSealDraft;
  write_file(draft, fmt::format("{} {} {}\n", name, bytes.size(), hash_of(bytes)));
  rename_file(draft, folder + '/' + kSealFile);
}

void verify_manifest_seal(const std::string& folder) {
  std::optional<File> seal = File::open_if_there(folder + '/' + kSealFile);
  if (!seal) return;
  std::string name;
  std::size_t size = 0;
  std::uint64_t hash = 0;
  std::istringstream(seal->read_some()) >> name >> size >> hash;
  if (name != current_manifest(folder)) return;  // a later writer has begun another
  std::optional<File> manifest = File::open_if_there(folder + '/' + name);
  if (manifest && hash_of(manifest->read_all().substr(0, size)) != hash) {
    report_damage(fmt::format("{} is not as it was when the store was closed", manifest->path()));
  }
}

}  // namespace pathfinder::rdf_store
