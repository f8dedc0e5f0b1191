#include "rdf_store/engine/switchover.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/manifest.hpp"

namespace pathfinder::rdf_store {
namespace {

namespace fs = std::filesystem;

bool is_store_file(const std::string& name) {
  constexpr std::array kFixed = {kFormatFile, kCurrentFile, kSealFile,    kSealDraft,
                                 kBackupFile, kLockFile,    kIdentityFile};
  return is_table(name) || is_log(name) || is_array_file(name) || name.starts_with("MANIFEST-") ||
         name.starts_with("OPTIONS-") || std::ranges::find(kFixed, name) != kFixed.end();
}

/// Atomic, since readers look at the format file and the adjacency files at any time.
void replace_by_link(const fs::path& file, const fs::path& place) {
  std::error_code missing;
  if (fs::equivalent(file, place, missing)) return;
  const fs::path link = file.parent_path() / "link";
  remove_file(link);
  link_file(file, link);
  rename_file(link, place);
}

}  // namespace

void switch_over(const std::string& folder) {
  const fs::path root = folder;
  // Readers look for these in the store's own folder, and never at one that they do not know.
  for (const std::string& name : list_folder(root / kScratchFolder)) {
    if (is_array_file(name)) replace_by_link(root / kScratchFolder / name, root / name);
  }
  File::open(root / kScratchFolder).sync();
  rename_file(root / kScratchFolder, root / kIncomingFolder);
  finish_switchover(folder);
}

void finish_switchover(const std::string& folder) {
  const fs::path root = folder;
  const fs::path incoming = live_folder(folder);
  if (incoming == root) return;
  File directory = File::open(folder);
  directory.sync();
  // Without this file, a pathfinder that knows no switchover will not open a mix of the two.
  remove_file(root / kCurrentFile);
  const std::vector<std::string> names = list_store_files(incoming);
  for (const std::string& name : list_store_files(folder)) {
    if (!std::ranges::binary_search(names, name)) remove_file(root / name);
  }
  for (const std::string& name : names) {
    if (name != kCurrentFile) replace_by_link(incoming / name, root / name);
  }
  replace_by_link(incoming / kCurrentFile, root / kCurrentFile);
  directory.sync();
  remove_scratch_of(folder);
  rename_file(incoming, root / kScratchFolder);
  directory.sync();
  remove_scratch_of(folder);
}

std::string live_folder(const std::string& folder) {
  const fs::path incoming = fs::path(folder) / kIncomingFolder;
  return access(incoming.c_str(), F_OK) == 0 ? incoming.string() : folder;
}

std::vector<std::string> list_store_files(const std::string& folder) {
  std::vector<std::string> names = list_folder(folder);
  std::erase_if(names, [](const std::string& name) { return !is_store_file(name); });
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace pathfinder::rdf_store
