#include "rdf_store/object_kinds.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "rdf_store/digest.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::size_t kMostSampledPredicates = 64;

/// Adds terms to an ObjectKinds.
class KindCollector {
 public:
  KindCollector(const Snapshot& snapshot, ObjectKinds& kinds)
      : reader_(snapshot), terms_(snapshot), kinds_(kinds) {}

  void add(TermId object) {
    const TermKind kind = reader_.of(object);
    kinds_.has_resources = kinds_.has_resources || kind == TermKind::kResource;
    kinds_.has_strings = kinds_.has_strings || kind == TermKind::kString;
    if (kind != TermKind::kOtherLiteral) return;
    const std::string_view text = terms_.text(object);
    const std::string_view suffix = text.substr(text.rfind('"') + 1);
    if (suffix.starts_with('^'))
      add_spelling(text.substr(1, text.size() - suffix.size() - 2), suffix);
    std::vector<std::string>& suffixes = kinds_.suffixes;
    const auto place = std::lower_bound(suffixes.begin(), suffixes.end(), suffix);
    if (place != suffixes.end() && *place == suffix) return;
    if (suffixes.size() < ObjectKinds::kMostSuffixes) {
      suffixes.emplace(place, suffix);
    } else {
      kinds_.has_more_suffixes = true;
    }
  }

 private:
  void add_spelling(std::string_view lexical, std::string_view suffix) {
    const std::string_view digits = lexical.substr(lexical.starts_with('-') ? 1 : 0);
    kinds_.has_other_spellings = kinds_.has_other_spellings || digits.empty() ||
                                 (digits.front() == '0' && lexical != "0") ||
                                 digits.find_first_not_of("0123456789") != std::string_view::npos;
    kinds_.has_json_scalars =
        kinds_.has_json_scalars || (suffix.substr(3, suffix.size() - 4) == vocabulary::kRdfJson &&
                                    !lexical.starts_with('[') && !lexical.starts_with('{'));
  }

  KindReader reader_;
  TermReader terms_;
  ObjectKinds& kinds_;
};

struct KindsDigest final : Digest {
  KindsDigest(TermId predicate, ObjectKinds kinds)
      : predicate(predicate), kinds(std::move(kinds)) {}

  [[nodiscard]] std::shared_ptr<const Digest> widened(std::span<const Quad> changed,
                                                      const Snapshot& snapshot) const override {
    auto wider = std::make_shared<KindsDigest>(predicate, kinds);
    KindCollector collector(snapshot, wider->kinds);
    for (const Quad& quad : changed) {
      if (quad.predicate == predicate) collector.add(quad.object);
    }
    return wider;
  }

  TermId predicate;
  ObjectKinds kinds;
};

ObjectKinds scan_objects(const Snapshot& snapshot, TermId predicate,
                         const support::Cancellation& cancellation) {
  ObjectKinds kinds;
  KindCollector collector(snapshot, kinds);
  QuadCursor cursor(snapshot, Permutation::kPos);
  cursor.seek({predicate}, kDictionaryIds);
  TermId last = kNoTerm;
  for (auto tuples = cursor.next(); !tuples.empty(); tuples = cursor.next()) {
    cancellation.check();
    const bool is_one_object = tuples.back()[1] == last;
    for (const Tuple& tuple : tuples) {
      if (std::exchange(last, tuple[1]) != tuple[1]) collector.add(last);
    }
    if (is_one_object) cursor.seek({predicate}, {TermId{bits_of(last) + 1}, kDictionaryIds.last});
  }
  return kinds;
}

/// The share of a store's quads that are edges.
struct EdgeShare final : Digest {
  [[nodiscard]] std::shared_ptr<const Digest> widened(std::span<const Quad> /*changed*/,
                                                      const Snapshot& snapshot) const override {
    const std::uint64_t now = snapshot.counts().quads;
    return now <= quads + quads / 4 && quads <= now + now / 4 ? shared_from_this() : nullptr;
  }

  std::uint64_t quads = 0;
  std::uint64_t edges = 0;
};

std::shared_ptr<const Digest> sample_edges(const Snapshot& snapshot,
                                           const support::Cancellation& cancellation) {
  std::vector<PredicateCounts> predicates = snapshot.predicates();
  std::ranges::sort(predicates, std::greater(), [](const auto& row) { return row.counts.quads; });
  predicates.resize(std::min(predicates.size(), kMostSampledPredicates));
  auto share = std::make_shared<EdgeShare>();
  share->edges = share->quads = snapshot.counts().quads;
  NodeTest test(snapshot, GraphSet::everything(), cancellation);
  QuadCursor cursor(snapshot, Permutation::kPos);
  for (const PredicateCounts& row : predicates) {
    cursor.seek({row.predicate}, kDictionaryIds);
    const std::span<const Tuple> first = cursor.next();
    if (first.empty() || row.predicate == test.type() ||
        test.kind_of(first.front()[1]) != TermKind::kResource) {
      share->edges -= row.counts.quads;
    }
  }
  return share;
}

}  // namespace

ObjectKinds object_kinds(const Snapshot& snapshot, TermId predicate,
                         const support::Cancellation& cancellation) {
  const auto scan = [&](support::MemoryBudget& /*memory*/) {
    return std::make_shared<KindsDigest>(predicate,
                                         scan_objects(snapshot, predicate, cancellation));
  };
  DigestSlot slot(snapshot, {typeid(KindsDigest), predicate});
  const std::shared_ptr<const Digest> digest = slot.make(scan, cancellation);
  return digest ? static_cast<const KindsDigest&>(*digest).kinds
                : scan_objects(snapshot, predicate, cancellation);
}

std::optional<ObjectKinds> known_object_kinds(const Snapshot& snapshot, TermId predicate,
                                              const support::Cancellation& cancellation,
                                              std::uint64_t most_objects) {
  if (const auto digest = DigestSlot(snapshot, {typeid(KindsDigest), predicate}).find()) {
    return static_cast<const KindsDigest&>(*digest).kinds;
  }
  QuadCursor cursor(snapshot, Permutation::kPos);
  cursor.seek({predicate}, kDictionaryIds);
  if (!cursor.next().empty() && snapshot.counts(predicate).objects > most_objects) return {};
  return object_kinds(snapshot, predicate, cancellation);
}

std::uint64_t estimate_edges_between_nodes(const Snapshot& snapshot) {
  const support::Cancellation never;
  const auto sample = [&](support::MemoryBudget& /*memory*/) {
    return sample_edges(snapshot, never);
  };
  const auto digest = DigestSlot(snapshot, {typeid(EdgeShare)}).make(sample, never);
  const auto quads = snapshot.counts().quads;
  if (!digest) return quads;
  const auto& share = static_cast<const EdgeShare&>(*digest);
  return quads - std::min(quads, share.quads - share.edges);
}

}  // namespace pathfinder::rdf_store
