#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pathfinder::rdf_store {

/// The IRI of each prefix, by its name without the colon.
using PrefixTable = std::map<std::string, std::string, std::less<>>;

/// Prefixes, indexed both to expand a name and to shorten an IRI. Immutable and thread-safe.
class PrefixMap {
 public:
  using Prefix = PrefixTable::value_type;

  explicit PrefixMap(PrefixTable table = {});
  PrefixMap(const PrefixMap&) = delete;
  PrefixMap& operator=(const PrefixMap&) = delete;

  [[nodiscard]] const PrefixTable& table() const noexcept { return table_; }

  /// Null if there is no prefix of this name.
  [[nodiscard]] const std::string* iri_of(std::string_view name) const;

  /// Of the prefixes that `iri` starts with and for which `fits(name, rest of iri)` holds, the one
  /// with the longest IRI, and of those the first by name. Null if there is none.
  template <typename Fits>
  [[nodiscard]] const Prefix* shorten(std::string_view iri, Fits fits) const {
    for (std::size_t i = last_not_after(iri); i != kNone; i = by_iri_[i].enclosing) {
      const Prefix& prefix = *by_iri_[i].prefix;
      if (iri.starts_with(prefix.second) && fits(prefix.first, iri.substr(prefix.second.size()))) {
        return &prefix;
      }
    }
    return nullptr;
  }

 private:
  static constexpr std::size_t kNone = SIZE_MAX;

  struct Entry {
    const Prefix* prefix = nullptr;
    std::size_t enclosing = kNone;  ///< the nearest earlier entry whose IRI starts this one's
  };

  [[nodiscard]] std::size_t last_not_after(std::string_view iri) const;

  PrefixTable table_;
  std::vector<Entry> by_iri_;
};

/// How many prefixes a store takes.
inline constexpr std::size_t kMaxPrefixes = 1000;
/// In bytes, for the name and the IRI of a stored prefix together.
inline constexpr std::size_t kMaxPrefixSize = 1000;

/// Why no store takes this prefix, as in "its IRI is not valid". Empty if one with room does.
[[nodiscard]] std::optional<std::string> why_not_storable(std::string_view name,
                                                          std::string_view iri);

}  // namespace pathfinder::rdf_store
