#include "rdf_store/adjacency/catalogue.hpp"

#include <algorithm>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "rdf_store/tables/keys.hpp"
#include "rdf_store/tables/tuple_cursor.hpp"
#include "rdf_store/tables/tuple_writer.hpp"
#include "rdf_store/tables/varint.hpp"

namespace pathfinder::rdf_store {
namespace {

std::pair<TermId, Direction> key_of(const StoredArrays& entry) noexcept {
  return {entry.predicate, entry.direction};
}

}  // namespace

std::vector<TermId> StoredArrays::changed_nodes(const View& view) const {
  const Tuple prefix = change_of(kNoTerm);
  TupleCursor cursor(view, Table::kChangedRows);
  cursor.seek(TupleRange::of(std::span(prefix).first(2)));
  std::vector<TermId> nodes;
  for_each_tuple(cursor, [&](const Tuple& tuple) { nodes.push_back(tuple[2]); });
  return nodes;
}

Catalogue::Catalogue(const View& view) {
  std::string record;
  if (!view.get(Key(Table::kCatalogue), record)) return;
  for (ByteReader reader(record); !reader.at_end();) {
    StoredArrays entry;
    entry.predicate = TermId{reader.varint()};
    entry.direction = static_cast<Direction>(reader.byte());
    entry.file = {reader.varint(), reader.varint()};
    entry.room = reader.varint();
    if (entry.direction > Direction::kBackward ||
        (!entries_.empty() && key_of(entry) <= key_of(entries_.back()))) {
      report_damage("its list of adjacency files is malformed");
    }
    entries_.push_back(entry);
  }
}

void Catalogue::write(RecordSink& sink) const {
  std::string record;
  for (const StoredArrays& entry : entries_) {
    for (const std::uint64_t number :
         {bits_of(entry.predicate), static_cast<std::uint64_t>(entry.direction), entry.file.number,
          entry.file.bytes, entry.room}) {
      append_varint(number, record);
    }
  }
  sink.put(Key(Table::kCatalogue), record);
}

std::optional<StoredArrays> Catalogue::find(const EdgeSet& set) const {
  const auto found = std::ranges::find(entries_, std::pair(set.predicate, set.direction), key_of);
  if (found == entries_.end() || found->edge_set() != set) return {};
  return *found;
}

void Catalogue::put(const StoredArrays& entry) {
  erase(entry);
  entries_.insert(std::ranges::lower_bound(entries_, key_of(entry), {}, key_of), entry);
}

void Catalogue::erase(const StoredArrays& entry) {
  std::erase_if(entries_,
                [key = key_of(entry)](const StoredArrays& each) { return key_of(each) == key; });
}

ChangedRows::ChangedRows(const View& view, support::MemoryBudget& budget)
    : view_(view), budget_(budget), catalogue_(view) {
  for (const StoredArrays& file : catalogue_.entries())
    files_.push_back({file, support::HashSet<TermId>(&budget)});
}

void ChangedRows::note_edge(const Quad& quad) {
  const auto predicate_of = [](const Changes& changes) { return changes.file.predicate; };
  for (auto each = std::ranges::lower_bound(files_, quad.predicate, {}, predicate_of);
       each != files_.end() && each->file.predicate == quad.predicate; ++each) {
    if (each->are_too_many) continue;
    each->nodes.insert(each->file.direction == Direction::kForward ? quad.subject : quad.object);
    each->are_too_many = each->nodes.size() > each->file.room;
  }
}

bool ChangedRows::finish(int format, RecordSink& rows, RecordSink& catalogue) {
  TupleWriter writer(view_, Table::kChangedRows, format, rows);
  bool has_changed = false;
  for (Changes& changes : files_) {
    StoredArrays& file = changes.file;
    if (changes.nodes.empty()) continue;
    has_changed = true;
    if (changes.are_too_many) {
      catalogue_.erase(file);
      continue;
    }
    std::pmr::vector<TermId> nodes(changes.nodes.begin(), changes.nodes.end(), &budget_);
    std::ranges::sort(nodes);
    for (const TermId node : nodes) file.room -= writer.insert(file.change_of(node)) ? 1 : 0;
    catalogue_.put(file);
  }
  if (!has_changed) return false;
  writer.finish();
  catalogue_.write(catalogue);
  return catalogue_.entries().size() < files_.size();
}

}  // namespace pathfinder::rdf_store
