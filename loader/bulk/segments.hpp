#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "loader/bulk/batch.hpp"
#include "loader/bulk/job.hpp"
#include "loader/bulk/quad_groups.hpp"
#include "loader/bulk/spill.hpp"
#include "loader/bulk/term_table.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::loader {

/// What the tables of a segment say of a term. A listed node stays so when an edge ends at it.
enum class NodeRole : std::uint8_t { kNone, kListed, kEnd };

/// The store's ids for a LocalTriple.
struct NumberedTriple {
  rdf_store::TermId id;
  rdf_store::TermId reifier;  ///< the blank node made for it, or kNoTerm
};

struct PlacedTriple {
  std::uint64_t place;
  NumberedTriple triple;
};

/// A stretch of the input whose distinct terms fit in memory, with ids of its own.
struct Segment {
  LocalId term_count = 0;
  std::uint64_t quad_count = 0;
  std::uint32_t triple_count = 0;
  std::size_t triple_depth = 0;  ///< the greatest
  LocalId reifies = 0;           ///< the term rdf:reifies, if there is an edge of a table
  Spill terms;                   ///< texts (spilled_texts.hpp), by local id
  /// The rise of the key, the local id and the text of each term that is not inline. May be left
  /// out.
  Spill terms_by_key;
  QuadGroups quads;
  Spill ids;      ///< the store's id for each local id from 0, once the terms are numbered
  Spill triples;  ///< an array of LocalTriple
  Spill roles;    ///< a NodeRole for each local id from 0; empty if there is no table
  std::vector<Spill> triple_ids;  ///< arrays of PlacedTriple, once the triple terms are numbered
};

/// Cuts a stream of batches into segments, within three quarters of the job's memory. The ids
/// of a segment (segment_ids.hpp) fit in one quarter.
class Segmenter {
 public:
  /// A lone segment gets no `terms_by_key` unless `base`, the store, has terms.
  Segmenter(const Job& job, const rdf_store::Snapshot& base);

  void add(const Batch& batch);
  [[nodiscard]] std::vector<Segment> finish();

 private:
  [[nodiscard]] bool is_full() const noexcept;
  /// The segment's id for one of the batch in hand that is no value.
  [[nodiscard]] LocalId translate(LocalId id) const noexcept;
  void add_quads(const Batch& batch);
  void add_triples(const Batch& batch);
  void add_roles(const Batch& batch);
  void end_segment(bool with_keys);

  const Job& job_;
  bool store_has_terms_;
  int format_;
  std::shared_ptr<SpillFile> term_file_;
  std::shared_ptr<SpillFile> key_file_;
  std::shared_ptr<SpillFile> quad_file_;
  std::shared_ptr<SpillFile> triple_file_;
  std::vector<Segment> segments_;

  // The open segment.
  TermTable table_;
  QuadGrouper quads_;
  SpillWriter triples_;
  LargeArray<NodeRole> roles_;
  std::uint64_t quad_count_ = 0;
  std::uint32_t triple_count_ = 0;
  std::size_t triple_depth_ = 0;
  LocalId reifies_ = 0;

  std::vector<LocalId> batch_ids_;
};

}  // namespace pathfinder::loader
