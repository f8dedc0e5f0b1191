#include "rdf_store/engine/manifest.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <xxhash.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <sstream>
#include <thread>

#include "rdf_store/damage.hpp"
#include "rdf_store/engine/file.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr int kAttempts = 200;

std::pair<std::string, off_t> manifest_position(const std::string& folder) {
  std::string name = current_manifest(folder);
  struct stat status {};
  const bool there = stat((folder + '/' + name).c_str(), &status) == 0;
  return {std::move(name), there ? status.st_size : -1};
}

std::uint64_t hash_of(std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

}  // namespace

std::string current_manifest(const std::string& folder) {
  std::optional<File> current = File::open_if_there(folder + "/CURRENT");
  if (!current) report_damage(folder + "/CURRENT is missing");
  const std::string line = current->read_some();
  return line.substr(0, line.find('\n'));
}

void with_steady_manifest(const std::string& folder, const std::function<void()>& read) {
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const auto before = manifest_position(folder);
    try {
      read();
      if (manifest_position(folder) == before) return;
    } catch (const support::StorageError&) {
      if (manifest_position(folder) == before) throw;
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
  const std::string seal = folder + '/' + kSealFile;
  const std::string draft = seal + ".new";
  write_file(draft, fmt::format("{} {} {}\n", name, bytes.size(), hash_of(bytes)));
  if (std::rename(draft.c_str(), seal.c_str()) != 0) report_file_error("write", seal, errno);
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
