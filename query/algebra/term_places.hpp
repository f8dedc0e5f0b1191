#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string_view>
#include <vector>

#include "rdf_store/term.hpp"
#include "support/source_text.hpp"

namespace pathfinder::query::algebra {

/// Where the constants of a query are written, for warnings. It keeps only a hash of each.
class TermPlaces {
 public:
  struct Entry {
    std::size_t hash;
    support::Place place;
  };

  void add_iri(std::string_view iri, support::Place place) {
    entries_.push_back({Hash()(iri), place});
  }
  void add_literal(const rdf_store::Term& literal, support::Place place) {
    entries_.push_back({hash_of(literal), place});
  }

  /// The first place that was added for `term`; the start of the text if there is none.
  [[nodiscard]] support::Place of(const rdf_store::Term& term) const {
    const auto found = std::ranges::find(entries_, hash_of(term), &Entry::hash);
    return found != entries_.end() ? found->place : support::Place();
  }

 private:
  using Hash = std::hash<std::string_view>;

  static std::size_t hash_of(const rdf_store::Term& term) noexcept {
    if (term.kind == rdf_store::Term::Kind::kIri) return Hash()(term.value);
    return Hash()(term.value) + 3 * Hash()(term.language.empty() ? term.datatype : term.language);
  }

  std::vector<Entry> entries_;
};

}  // namespace pathfinder::query::algebra
