#pragma once

#include <memory>
#include <mutex>
#include <string>

#include "rdf_store/engine/records.hpp"
#include "rdf_store/prefix_map.hpp"

namespace pathfinder::rdf_store {

/// Replaces the one record of Table::kPrefixes. Needs prefixes that a store takes.
void write_prefixes(const PrefixTable& prefixes, RecordSink& sink);

/// Reads that record. It keeps the last map, as few commits change it. Thread-safe.
class PrefixReader {
 public:
  /// Reports damage if the record holds what no store takes.
  [[nodiscard]] std::shared_ptr<const PrefixMap> read(const View& view);

 private:
  std::mutex mutex_;  ///< guards the next two
  std::string record_;
  std::shared_ptr<const PrefixMap> map_ = std::make_shared<const PrefixMap>();
};

}  // namespace pathfinder::rdf_store
