#include "rdf_store/engine/checkpoint.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "rdf_store/damage.hpp"
#include "rdf_store/engine/database.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/manifest.hpp"

namespace pathfinder::rdf_store {

Checkpoint::Checkpoint(const std::string& folder) {
  with_steady_manifest(folder, [&] {
    parts_.clear();
    manifest_ = current_manifest(folder);
    std::vector<std::string> names = Database(folder, Database::Mode::kRead).table_files();
    for (std::string& name : list_folder(folder)) {
      if (is_log(name)) names.push_back(std::move(name));
    }
    names.push_back(manifest_);
    for (std::string& name : names) {
      File file = File::open(std::filesystem::path(folder) / name);
      const std::uint64_t size = file.size();
      parts_.push_back({std::move(name), std::move(file), size});
    }
  });
}

std::uint64_t Checkpoint::copy(const std::function<std::string(const std::string&)>& place,
                               const support::Cancellation& cancellation) {
  std::uint64_t bytes = 0;
  for (Part& part : std::exchange(parts_, {})) {
    File to = File::create(place(part.name));
    for (std::uint64_t left = part.size; left > 0;) {
      cancellation.check();
      std::string piece = part.file.read_some();
      if (piece.empty()) report_damage(part.file.path() + " is cut short");
      piece.resize(std::min<std::uint64_t>(piece.size(), left));
      to.write(piece);
      left -= piece.size();
    }
    to.sync();
    bytes += part.size;
  }
  write_file(place("CURRENT"), manifest_ + '\n');
  return bytes;
}

}  // namespace pathfinder::rdf_store
