#include "rdf_store/tables/draft.hpp"

#include <algorithm>

#include "rdf_store/adjacency/catalogue.hpp"
#include "rdf_store/dictionary/text_block.hpp"
#include "rdf_store/tables/prefix_record.hpp"
#include "rdf_store/tables/rdf12.hpp"
#include "rdf_store/term_identity.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::rdf_store {
namespace {

/// A batch's buffer doubles as it grows, and the commit makes one more copy.
constexpr std::size_t kCopiesOfBatch = 3;

}  // namespace

Draft::Draft(const View& base, const Summary& summary, support::MemoryBudget& budget,
             const support::Cancellation& cancellation)
    : budget_(budget),
      cancellation_(cancellation),
      batch_memory_(budget),
      view_(base.with(batch_)),
      summary_(summary),
      changed_(&budget) {}

void Draft::pause() {
  cancellation_.check();
  if (const std::size_t bytes = kCopiesOfBatch * batch_->bytes(); bytes > batch_memory_.size()) {
    batch_memory_.resize(bytes);
  }
}

void Draft::write_sorted(Change change, Table table, const Tuples& tuples) {
  TupleWriter writer(view_, table, summary_.format, *batch_);
  for (const Tuple& tuple : tuples) {
    writer.apply(change, tuple);
    pause();
  }
  writer.finish();
}

void Draft::add_terms(std::span<const std::string_view> texts) {
  if (texts.empty()) return;
  TextWriter writer(view_, summary_.id_bound, *batch_, *batch_);
  Tuples index(&budget_);
  for (const std::string_view text : texts) {
    batch_memory_.grow(kCopiesOfBatch * text.size());
    const TermId id = writer.add(text);
    if (!text.starts_with("_:")) index.push_back({TermId{index_key(term_hash(text))}, id});
    pause();
  }
  summary_.id_bound = writer.finish();
  std::sort(index.begin(), index.end());
  write_sorted(Change::kInsert, Table::kTermIndex, index);
}

void Draft::add_triple_terms(std::span<const TripleIds> triples) {
  if (triples.empty()) return;
  Tuples rows(&budget_);
  for (const auto& [s, p, o] : triples) {
    rows.push_back({triple_term_id(summary_.triple_terms++), s, p, o});
  }
  write_sorted(Change::kInsert, Table::kTripleParts, rows);
  for (Tuple& row : rows) std::rotate(row.begin(), row.begin() + 1, row.end());
  std::sort(rows.begin(), rows.end());
  write_sorted(Change::kInsert, Table::kTripleTerms, rows);
}

void Draft::change_quads(Change change, std::span<const Quad> quads) {
  if (quads.empty()) return;
  changed_.insert(changed_.end(), quads.begin(), quads.end());
  Tally subjects(view_, Permutation::kSpo);
  Tally objects(view_, Permutation::kOps);
  Tuples tuples(&budget_);
  tuples.reserve(quads.size());
  for (const Permutation permutation : kPermutations) {
    tuples.clear();
    for (const Quad& quad : quads) {
      if (permutation == Permutation::kGspo && quad.graph == kDefaultGraph) continue;
      tuples.push_back(to_tuple(quad, permutation));
    }
    std::sort(tuples.begin(), tuples.end());

    // A tally reads the table while the quads are not in it.
    if (change == Change::kErase) write_sorted(change, table_of(permutation), tuples);
    if (permutation == Permutation::kSpo || permutation == Permutation::kOps) {
      for (const Tuple& tuple : tuples) {
        (permutation == Permutation::kSpo ? subjects : objects).add(tuple);
        cancellation_.check();
      }
    }
    if (change == Change::kInsert) write_sorted(change, table_of(permutation), tuples);
  }
  update_statistics(change, subjects, objects, view_, *batch_, summary_);

  ChangedRows rows(view_, budget_);
  for (const Quad& quad : quads) rows.note(quad);
  if (rows.finish(summary_.format, *batch_, *batch_)) has_given_up_files_ = true;
  pause();
}

void Draft::change_graphs(Change change, std::span<const TermId> graphs) {
  Tuples rows(&budget_);
  for (const TermId graph : graphs) rows.push_back({graph});
  std::sort(rows.begin(), rows.end());
  write_sorted(change, Table::kGraphs, rows);
}

void Draft::set_prefixes(const PrefixTable& prefixes) {
  write_prefixes(prefixes, *batch_);
  pause();
}

void Draft::set_catalogue(const Catalogue& catalogue) { catalogue.write(*batch_); }

void Draft::forget_changed_rows(const StoredArrays& file) {
  Tuples rows(&budget_);
  for (const TermId node : file.changed_nodes(view_)) rows.push_back(file.change_of(node));
  write_sorted(Change::kErase, Table::kChangedRows, rows);
}

void Draft::drop_old_blocks() {
  constexpr std::size_t kLeastWaste = 4 * support::kMebibyte;
  if (batch_->bytes() < 2 * compacted_bytes_ + kLeastWaste) return;
  batch_->compact();
  compacted_bytes_ = batch_->bytes();
}

const Batch& Draft::finish() {
  ++summary_.version;
  summary_.write(*batch_);
  return *batch_;
}

}  // namespace pathfinder::rdf_store
