#include "rdf_store/tables/statistics.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace pathfinder::rdf_store {
namespace {

void apply(Change change, std::uint64_t amount, std::uint64_t& count) {
  count = change == Change::kInsert ? count + amount : count - amount;
}

void apply(Change change, const Tally::Share& subjects, const Tally::Share& objects,
           Counts& counts) {
  apply(change, subjects.quads, counts.quads);
  apply(change, subjects.nodes, counts.subjects);
  apply(change, objects.nodes, counts.objects);
}

}  // namespace

void Tally::begin_group(TermId node, TermId predicate) {
  if (node != node_) {
    node_is_new_ = !without_ || without_->find({node}) == nullptr;
    if (node_is_new_) ++total_.nodes;
  }
  node_ = node;
  predicate_ = predicate;
  group_ = &by_predicate_[predicate];
  if (node_is_new_ || without_->find({node, predicate}) == nullptr) ++group_->nodes;
}

void update_statistics(Change change, const Tally& subjects, const Tally& objects, const View& view,
                       RecordSink& sink, Summary& summary) {
  apply(change, subjects.total(), objects.total(), summary.counts);
  apply(change, subjects.named_quads(), summary.named_quads);

  std::vector<std::pair<Tuple, Change>> rows;
  TupleCursor stored(view, Table::kPredicates);
  for (const auto& [predicate, share] : subjects.by_predicate()) {
    PredicateCounts row{predicate, {}};
    if (const Tuple* const old = stored.find({predicate})) {
      row = predicate_counts_of(*old);
      rows.emplace_back(*old, Change::kErase);
      --summary.predicates;
    }
    apply(change, share, objects.by_predicate().at(predicate), row.counts);
    if (row.counts.quads == 0) continue;
    rows.emplace_back(tuple_of(row), Change::kInsert);
    ++summary.predicates;
  }
  std::sort(rows.begin(), rows.end());

  TupleWriter writer(view, Table::kPredicates, summary.format, sink);
  for (const auto& [tuple, row_change] : rows) writer.apply(row_change, tuple);
  writer.finish();
}

}  // namespace pathfinder::rdf_store
