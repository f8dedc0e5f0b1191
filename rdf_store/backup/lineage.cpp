#include "rdf_store/backup/lineage.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <algorithm>
#include <sstream>

#include "rdf_store/engine/database.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/manifest.hpp"
#include "rdf_store/tables/summary.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::string_view kRecordStart = "pathfinder backup of commit ";

std::string identity_of(const std::string& folder) {
  std::string identity;
  if (std::optional<File> file = File::open_if_there(folder + '/' + kIdentityFile)) {
    std::istringstream(file->read_some()) >> identity;
  }
  return identity;
}

}  // namespace

Lineage Lineage::of_store(const std::string& folder) {
  Lineage lineage;
  with_steady_manifest(folder, [&lineage](const std::string& live) {
    const Database database(live, Database::Mode::kRead);
    const std::uint64_t version = Summary::read(database.view()).version;
    const std::optional<Lineage> record = recorded_in(live);
    lineage = record.value_or(Lineage());
    // Older versions of pathfinder made backups with no record.
    if (!record) {
      for (const std::string& writer : database.table_writers()) lineage.writers[writer] = 0;
    }
    lineage.identity = identity_of(live);
    if (!record && !lineage.identity.empty()) lineage.writers[lineage.identity] = 0;
    lineage.advance_to(version);
  });
  return lineage;
}

std::optional<Lineage> Lineage::recorded_in(const std::string& folder) {
  std::optional<File> file = File::open_if_there(folder + '/' + kBackupFile);
  const std::string text = file ? file->read_all() : "";
  if (!text.starts_with(kRecordStart)) return {};
  Lineage lineage;
  std::istringstream in(text.substr(kRecordStart.size()));
  in >> lineage.version;
  std::string writer;
  for (std::uint64_t last = 0; in >> writer >> last;) lineage.writers[writer] = last;
  if (lineage.text() != text) return {};
  return lineage;
}

void Lineage::advance_to(std::uint64_t later) {
  if (later != version && !identity.empty()) writers[identity] = later;
  version = later;
}

std::string Lineage::text() const {
  std::string text = fmt::format("{}{}\n", kRecordStart, version);
  for (const auto& [writer, last] : writers) text += fmt::format("{} {}\n", writer, last);
  // So that a damaged record passes for none.
  return text + fmt::format("{}\n", XXH3_64bits(text.data(), text.size()));
}

bool Lineage::is_related_to(const Lineage& other) const {
  return std::ranges::any_of(
      writers, [&other](const auto& writer) { return other.writers.contains(writer.first); });
}

bool Lineage::includes(const Lineage& other) const {
  const auto has_commits = [this](const auto& theirs) {
    const auto ours = writers.find(theirs.first);
    return (ours == writers.end() ? 0 : ours->second) >= theirs.second;
  };
  return version >= other.version && std::ranges::all_of(other.writers, has_commits);
}

}  // namespace pathfinder::rdf_store
