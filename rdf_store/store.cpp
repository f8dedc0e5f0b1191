#include "rdf_store/store.hpp"

#include <algorithm>
#include <utility>

#include "rdf_store/state.hpp"

namespace pathfinder::rdf_store {

StoreOptions StoreOptions::within(std::size_t bytes) {
  StoreOptions options;
  options.write_buffer = std::min(options.write_buffer, bytes / 16);
  options.block_cache = bytes / 16 * 3;
  options.text_cache = bytes / 4;
  options.adjacency_cache = bytes / 2;
  return options;
}

Store::Store(std::shared_ptr<State> state) : state_(std::move(state)) {}

Store Store::open(const std::string& folder, Access access, const StoreOptions& options) {
  return Store(std::make_shared<State>(Folder(folder, access), options));
}

Store Store::temporary(const StoreOptions& options) {
  return Store(std::make_shared<State>(Folder(), options));
}

std::shared_ptr<const Snapshot> Store::snapshot() const { return state_->latest(); }

bool Store::writable() const noexcept { return state_->writable; }

const std::string& Store::folder() const noexcept { return state_->folder; }

std::uint64_t Store::bytes_on_disk() const { return folder_bytes(folder()); }

std::size_t Store::adjacency_bytes() const noexcept { return state_->allowance->adjacency.used(); }

}  // namespace pathfinder::rdf_store
