#pragma once

#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>
#include <vector>

#include "rdf_store/prefix_map.hpp"
#include "rdf_store/tables/statistics.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {

class Catalogue;
struct StoredArrays;

/// The next version of all tables, as a batch of records on top of a view. After each call the
/// tables and the statistics agree with one another.
class Draft {
 public:
  Draft(const View& base, const Summary& summary, support::MemoryBudget& budget,
        const support::Cancellation& cancellation);

  /// They get consecutive ids from `summary().id_bound`.
  void add_terms(std::span<const std::string_view> texts);

  /// They are new, and get consecutive ids after those of `summary().triple_terms`.
  void add_triple_terms(std::span<const TripleIds> triples);

  /// Takes distinct quads that are all absent, for kInsert, or all present, for kErase.
  void change_quads(Change change, std::span<const Quad> quads);

  /// Changes which named graphs exist, and none of their quads.
  void change_graphs(Change change, std::span<const TermId> graphs);

  void set_prefixes(const PrefixTable& prefixes);

  void set_catalogue(const Catalogue& catalogue);

  /// For a file that has just been written from this version of the quads.
  void forget_changed_rows(const StoredArrays& file);

  /// Whether changes of quads have taken a file of arrays off the catalogue.
  [[nodiscard]] bool has_given_up_files() const noexcept { return has_given_up_files_; }

  /// Many small changes write the same blocks again and again. This frees the old versions, once
  /// they may be half of the batch. Needs that nothing is reading the view.
  void drop_old_blocks();

  [[nodiscard]] bool empty() const { return batch_->bytes() == empty_bytes_; }
  [[nodiscard]] const View& view() const noexcept { return view_; }
  [[nodiscard]] const Summary& summary() const noexcept { return summary_; }
  [[nodiscard]] std::span<const Quad> changed_quads() const noexcept { return changed_; }

  /// Gives the draft the next version, and returns all its records.
  const Batch& finish();

 private:
  using Tuples = std::pmr::vector<Tuple>;

  void write_sorted(Change change, Table table, const Tuples& tuples);
  void pause();

  support::MemoryBudget& budget_;
  const support::Cancellation& cancellation_;
  std::shared_ptr<Batch> batch_ = std::make_shared<Batch>();
  std::size_t empty_bytes_ = batch_->bytes();
  std::size_t compacted_bytes_ = 0;
  support::Reservation batch_memory_;
  View view_;
  Summary summary_;
  std::pmr::vector<Quad> changed_;
  bool has_given_up_files_ = false;
};

}  // namespace pathfinder::rdf_store
