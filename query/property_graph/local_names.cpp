#include "query/property_graph/local_names.hpp"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <utility>

#include "loader/table/names.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/term.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query {
namespace {

using rdf_store::kNoTerm;
using rdf_store::TermId;

/// Past so many names that updates have added, the index is made anew.
constexpr std::size_t kMostAdded = 4096;

using Entry = std::pair<std::size_t, TermId>;  ///< the hash of a folded name, and its term

std::size_t hash_of(const std::string& name) { return std::hash<std::string>()(name); }

/// Reads the IRIs of terms.
class IriReader {
 public:
  explicit IriReader(const rdf_store::Snapshot& snapshot)
      : terms_(snapshot), bound_(snapshot.id_bound()) {}

  /// Empty for an id that is no IRI of the snapshot.
  std::string iri_of(TermId id) {
    const std::string_view text = bits_of(id) < bound_ ? terms_.text(id) : "";
    return rdf_store::is_iri_text(text) ? rdf_store::from_text(text).value : "";
  }

  template <typename Entries>
  void append_entries(TermId id, Entries& out) {
    const std::string iri = iri_of(id);
    if (iri.empty()) return;
    const std::string plain = plain_local_name(iri);
    out.emplace_back(hash_of(folded(plain)), id);
    const std::string_view spelled = support::local_name(iri);
    if (spelled != plain) out.emplace_back(hash_of(folded(spelled)), id);
  }

 private:
  rdf_store::TermReader terms_;
  std::uint64_t bound_;
};

/// Calls `visit(id)` for each class, or for each predicate.
template <typename Visit>
void for_each_term(const rdf_store::Snapshot& snapshot, TermId type,
                   const support::Cancellation& cancellation, Visit visit) {
  if (type == kNoTerm) {
    for (const rdf_store::PredicateCounts& row : snapshot.predicates()) {
      cancellation.check();
      visit(row.predicate);
    }
    return;
  }
  rdf_store::QuadCursor cursor(snapshot, rdf_store::Permutation::kPos);
  for (TermId last = kNoTerm;;) {
    cancellation.check();
    // Leaps over the other members of a large class.
    cursor.seek({type}, {TermId{bits_of(last) + 1}, rdf_store::kDictionaryIds.last});
    const std::span<const rdf_store::Tuple> tuples = cursor.next();
    if (tuples.empty()) return;
    for (const rdf_store::Tuple& tuple : tuples) {
      if (std::exchange(last, tuple[1]) != tuple[1]) visit(last);
    }
  }
}

struct NameIndex final : rdf_store::Digest {
  [[nodiscard]] std::shared_ptr<const Digest> widened(
      std::span<const rdf_store::Quad> changed,
      const rdf_store::Snapshot& snapshot) const override {
    std::vector<TermId> ids;
    for (const rdf_store::Quad& quad : changed) {
      if (type == kNoTerm) ids.push_back(quad.predicate);
      if (quad.predicate == type) ids.push_back(quad.object);
    }
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    std::vector<Entry> more;
    IriReader reader(snapshot);
    for (const TermId id : ids) reader.append_entries(id, more);
    std::erase_if(more, [this](const Entry& entry) {
      return std::ranges::binary_search(*scanned, entry) ||
             std::ranges::binary_search(added, entry);
    });
    if (more.empty()) return shared_from_this();
    if (added.size() + more.size() > kMostAdded) return nullptr;
    auto wider = std::make_shared<NameIndex>(*this);
    wider->added.insert(wider->added.end(), more.begin(), more.end());
    std::ranges::sort(wider->added);
    return wider;
  }

  TermId type = kNoTerm;
  // Both are sorted.
  std::shared_ptr<const std::pmr::vector<Entry>> scanned;
  std::vector<Entry> added;
};

}  // namespace

std::string plain_local_name(std::string_view iri) {
  const bool is_ours = iri.starts_with(loader::kDefaultTableBase);
  return loader::name_in_iri_part(is_ours ? iri.substr(loader::kDefaultTableBase.size())
                                          : support::local_name(iri));
}

std::string folded(std::string_view name) {
  std::string out = absl::AsciiStrToLower(std::string(name));
  std::erase_if(out, [](char byte) { return byte == '_' || byte == '-' || byte == ' '; });
  return out;
}

LocalNames::LocalNames(const rdf_store::Snapshot& snapshot, TermId type,
                       const support::Cancellation& cancellation)
    : snapshot_(snapshot), type_(type), cancellation_(cancellation) {
  const auto scan = [&](support::MemoryBudget& memory) {
    std::pmr::vector<Entry> entries(&memory);
    entries.reserve(type == kNoTerm ? snapshot.predicate_count() : snapshot.counts(type).objects);
    IriReader reader(snapshot);
    for_each_term(snapshot, type, cancellation,
                  [&](TermId id) { reader.append_entries(id, entries); });
    std::ranges::sort(entries);
    auto index = std::make_shared<NameIndex>();
    index->type = type;
    index->scanned = std::make_shared<const std::pmr::vector<Entry>>(std::move(entries));
    return index;
  };
  index_ = rdf_store::DigestSlot(snapshot, {typeid(NameIndex), type}).make(scan, cancellation);
}

void LocalNames::find(const std::vector<std::string>& folded_names, const Visitor& visit) {
  std::vector<std::size_t> hashes(folded_names.size());
  std::ranges::transform(folded_names, hashes.begin(), hash_of);
  IriReader reader(snapshot_);
  bool goes_on = true;
  const auto look_in = [&](std::span<const Entry> entries) {
    for (const std::size_t hash : hashes) {
      auto entry = std::lower_bound(entries.begin(), entries.end(), Entry{hash, kNoTerm});
      for (TermId last = kNoTerm; goes_on && entry != entries.end() && entry->first == hash;
           last = (entry++)->second) {
        cancellation_.check();
        const std::string iri = entry->second == last ? "" : reader.iri_of(entry->second);
        if (!iri.empty()) goes_on = visit(entry->second, iri);
      }
    }
  };
  if (const auto* index = static_cast<const NameIndex*>(index_.get())) {
    look_in(*index->scanned);
    look_in(index->added);
    return;
  }
  std::vector<Entry> entries;
  for_each_term(snapshot_, type_, cancellation_, [&](TermId id) {
    entries.clear();
    if (goes_on) reader.append_entries(id, entries);
    std::ranges::sort(entries);
    look_in(entries);
  });
}

}  // namespace pathfinder::query
