#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "loader/bulk/batch.hpp"
#include "loader/bulk/job.hpp"
#include "loader/bulk/spill.hpp"
#include "loader/bulk/term_table.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::loader {

/// A stretch of the input whose distinct terms fit in memory, with ids of its own.
struct Segment {
  LocalId term_count = 0;
  std::uint64_t quad_count = 0;
  Spill terms;         ///< texts, by local id
  Spill terms_by_key;  ///< key, local id and text of the terms that are not inline; may be left out
  Spill quads;         ///< an array of LocalQuad
  Spill ids;           ///< the store's id for each local id from 0, once the terms are numbered
};

/// Cuts a stream of batches into segments, within three quarters of the job's memory.
class Segmenter {
 public:
  /// A lone segment gets no `terms_by_key` unless `base`, the store, has terms.
  Segmenter(const Job& job, const rdf_store::Snapshot& base);

  void add(const Batch& batch);
  [[nodiscard]] std::vector<Segment> finish();

 private:
  void end_segment(bool with_keys);

  const Job& job_;
  bool store_has_terms_;
  int format_;
  std::shared_ptr<SpillFile> term_file_;
  std::shared_ptr<SpillFile> key_file_;
  std::shared_ptr<SpillFile> quad_file_;
  std::vector<Segment> segments_;

  // The open segment.
  TermTable table_;
  SpillWriter quads_;
  std::uint64_t quad_count_ = 0;

  std::vector<LocalId> batch_ids_;
  std::vector<LocalQuad> batch_quads_;
};

}  // namespace pathfinder::loader
