#include "rdf_store/check.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include "rdf_store/adjacency/catalogue.hpp"
#include "rdf_store/adjacency/edge_scan.hpp"
#include "rdf_store/damage.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/rdf12.hpp"
#include "rdf_store/tables/statistics.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/term_identity.hpp"
#include "rdf_store/term_reader.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::array kPermutationNames = {"SPO", "OPS", "POS", "OSP", "GSPO"};

/// Stands for a set of tuples, whatever the order in which they were met.
struct Digest {
  void add(const Tuple& tuple) {
    ++size;
    sum += XXH3_64bits(tuple.data(), sizeof tuple);
  }
  friend bool operator==(const Digest&, const Digest&) = default;

  std::uint64_t size = 0;
  std::uint64_t sum = 0;
};

std::string path_of(const Snapshot& snapshot, const StoredArrays& stored) {
  return snapshot.state().resources->folder.path() + '/' + stored.file.name();
}

[[noreturn]] void report_bad_file(const Snapshot& snapshot, const StoredArrays& stored,
                                  std::string_view fault) {
  throw support::StorageError(fmt::format(
      "the store is damaged: {} {}. It only repeats edges that the store has, so no data is lost: "
      "remove the file if it is there, and any load, even of an empty file, writes it anew",
      path_of(snapshot, stored), fault));
}

/// Null if a writer has given the file up since the snapshot.
std::unique_ptr<MappedFile> open_array_file(const Snapshot& snapshot, const StoredArrays& stored) {
  if (auto file = MappedFile::open_if_there(path_of(snapshot, stored))) return file;
  const Database latest(snapshot.state().resources->folder.path(), Database::Mode::kRead);
  const std::optional<StoredArrays> listed = Catalogue(latest.view()).find(stored.edge_set());
  if (listed && listed->file.number == stored.file.number)
    report_bad_file(snapshot, stored, "is missing");
  return nullptr;
}

class Checker {
 public:
  Checker(const Snapshot& snapshot, const support::Cancellation& cancellation)
      : snapshot_(snapshot),
        view_(snapshot.state().view),
        summary_(snapshot.state().summary),
        cancellation_(cancellation) {}

  void check_dictionary() {
    TermReader terms(snapshot_);
    Digest expected;
    for (std::uint64_t id = 1; id < summary_.id_bound; ++id) {
      cancellation_.check();
      const std::string_view text = terms.text(TermId{id});
      if (text.starts_with("_:")) continue;
      if (inline_id(text, summary_.format))
        report_damage(fmt::format("term {} should be inline", id));
      expected.add({TermId{index_key(term_hash(text))}, TermId{id}});
    }
    Digest found;
    TermId last_key = kGreatestId;
    scan(Table::kTermIndex, [&](const Tuple& entry) {
      found.add(entry);
      require_known(entry[1]);
      if (std::exchange(last_key, entry[0]) != entry[0]) return;
      // Only terms that share a key can be the same term twice, and a search finds the first.
      if (terms.find(std::string(terms.text(entry[1]))) != entry[1]) {
        report_damage(fmt::format("term {} is in the dictionary twice", bits_of(entry[1])));
      }
    });
    if (found != expected) report_damage("the dictionary and its index disagree");
  }

  void check_triple_terms() {
    Digest expected;
    scan(Table::kTripleParts, [&](const Tuple& row) {
      const auto [id, subject, predicate, object] = row;
      if (id != triple_term_id(expected.size)) report_damage("the ids of triple terms have a gap");
      for (const TermId part : {subject, predicate, object}) require_known(part);
      if (is_triple_term(subject) || is_triple_term(predicate) ||
          (is_triple_term(object) && object >= id)) {
        report_damage(fmt::format("triple term {} has a part that it cannot have", expected.size));
      }
      expected.add({subject, predicate, object, id});
    });
    Digest found;
    TripleIds last{};
    scan(Table::kTripleTerms, [&](const Tuple& entry) {
      found.add(entry);
      const TripleIds parts = {entry[0], entry[1], entry[2]};
      if (std::exchange(last, parts) == parts) report_damage("a triple term has two ids");
    });
    if (found != expected || found.size != summary_.triple_terms) {
      report_damage("the triple terms, their index and their count disagree");
    }
  }

  void check_quads() {
    Tally subjects;
    Digest all;
    Digest named;
    scan(Table::kSpo, [&](const Tuple& quad) {
      for (const TermId id : {quad[0], quad[1], quad[2]}) require_known(id);
      subjects.add(quad);
      all.add(quad);
      if (quad[3] != kDefaultGraph) named.add(quad);
    });
    Tally objects;
    TupleCursor graphs(view_, Table::kGraphs);
    compare(Permutation::kOps, all, [&](const Tuple& tuple) { objects.add(tuple); });
    compare(Permutation::kPos, all, [](const Tuple&) {});
    compare(Permutation::kOsp, all, [](const Tuple&) {});
    compare(Permutation::kGspo, named, [&](const Tuple& tuple) {
      if (graphs.find({tuple[0]}) == nullptr) report_damage("a graph with quads is not listed");
    });
    scan(Table::kGraphs, [this](const Tuple& row) { require_known(row[0]); });
    if (!statistics_match(subjects, objects)) {
      report_damage("the statistics and the quads disagree");
    }
  }

  /// Holds a file against the permutations, at the nodes that are not listed as changed.
  void check_arrays(const StoredArrays& stored, const PlainRows& rows) {
    const std::vector<TermId> changed = stored.changed_nodes(view_);
    const auto add = [&changed](Digest& digest, TermId source, TermId target) {
      if (!std::ranges::binary_search(changed, source)) digest.add({source, target});
    };
    Digest expected;
    EdgeScan scan(snapshot_, stored.edge_set(), cancellation_);
    for_each_tuple(scan, [&](const Tuple& edge) {
      add(expected, edge[scan.source_column()], edge[scan.target_column()]);
    });
    Digest found;
    for (std::uint64_t id = 0; (id = rows.numbers.first_from(id + 1)) < rows.numbers.bound;) {
      cancellation_.check();
      for (const std::uint32_t target : rows.of(id)) add(found, TermId{id}, TermId{target});
    }
    if (found != expected) report_bad_file(snapshot_, stored, "disagrees with the quads");
  }

 private:
  template <typename Visit>
  void scan(Table table, Visit visit) {
    TupleCursor cursor(view_, table);
    cursor.seek({});
    std::optional<Tuple> last_bound;
    for (auto tuples = cursor.next(); !tuples.empty(); tuples = cursor.next()) {
      cancellation_.check();
      if (last_bound && tuples.front() <= *last_bound) report_damage("two blocks overlap");
      last_bound = cursor.bound();
      for (const Tuple& tuple : tuples) visit(tuple);
    }
  }

  template <typename Visit>
  void compare(Permutation permutation, const Digest& expected, Visit visit) {
    Digest found;
    scan(table_of(permutation), [&](const Tuple& tuple) {
      found.add(to_tuple(to_quad(tuple, permutation), Permutation::kSpo));
      visit(tuple);
    });
    if (found == expected) return;
    report_damage(fmt::format("the permutations SPO and {} hold different quads ({} and {})",
                              kPermutationNames[static_cast<std::size_t>(permutation)],
                              expected.size, found.size));
  }

  void require_known(TermId id) const {
    if (!summary_.knows(id)) report_damage(fmt::format("the id {} has no term", bits_of(id)));
  }

  [[nodiscard]] bool statistics_match(const Tally& subjects, const Tally& objects) const {
    const auto counts = [](const Tally::Share& by_subject, const Tally::Share& by_object) {
      return Counts{by_subject.quads, by_subject.nodes, by_object.nodes};
    };
    const auto is_right = [&](const PredicateCounts& row) {
      const auto share = subjects.by_predicate().find(row.predicate);
      return share != subjects.by_predicate().end() &&
             row.counts == counts(share->second, objects.by_predicate().at(row.predicate));
    };
    const std::vector<PredicateCounts> rows = snapshot_.predicates();
    return summary_.counts == counts(subjects.total(), objects.total()) &&
           summary_.named_quads == subjects.named_quads() && summary_.predicates == rows.size() &&
           rows.size() == subjects.by_predicate().size() &&
           std::all_of(rows.begin(), rows.end(), is_right);
  }

  const Snapshot& snapshot_;
  const View& view_;
  const Summary& summary_;
  const support::Cancellation& cancellation_;
};

}  // namespace

void check(const Snapshot& snapshot, const support::Cancellation& cancellation) {
  snapshot.state().resources->database.verify_checksums(cancellation);
  std::ignore = snapshot.prefixes();  // reading checks them
  Checker checker(snapshot, cancellation);
  checker.check_dictionary();
  checker.check_triple_terms();
  checker.check_quads();

  const Catalogue catalogue(snapshot.state().view);
  for (const StoredArrays& stored : catalogue.entries()) {
    std::unique_ptr<MappedFile> file = open_array_file(snapshot, stored);
    if (!file) continue;
    const auto arrays = ArrayFile::verify(std::move(file), stored.file, cancellation);
    if (!arrays) report_bad_file(snapshot, stored, "has a wrong checksum");
    checker.check_arrays(stored, arrays->rows());
  }
}

}  // namespace pathfinder::rdf_store
