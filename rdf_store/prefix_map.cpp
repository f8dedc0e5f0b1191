#include "rdf_store/prefix_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "rdf_store/vocabulary.hpp"
#include "support/iri.hpp"
#include "support/name_characters.hpp"
#include "support/terminal.hpp"
#include "support/utf8.hpp"

namespace pathfinder::rdf_store {
namespace {

bool is_prefix_name(std::string_view name) {
  namespace names = support::names;
  if (!support::is_utf8(name) || name.ends_with('.')) return false;
  for (std::size_t at = 0; at < name.size();) {
    const bool first = at == 0;
    const char32_t code = support::next_code_point(name, at);
    if (first ? !names::is_letter(code) : !names::continues_label(code) && code != '.')
      return false;
  }
  return true;
}

}  // namespace

PrefixMap::PrefixMap(PrefixTable table) : table_(std::move(table)) {
  by_iri_.reserve(table_.size());
  for (const Prefix& prefix : table_) by_iri_.push_back({&prefix});
  // A search goes backwards, so the names of one IRI descend.
  std::ranges::sort(by_iri_, [](const Entry& a, const Entry& b) {
    return std::tie(a.prefix->second, b.prefix->first) <
           std::tie(b.prefix->second, a.prefix->first);
  });
  for (std::size_t i = 1; i < by_iri_.size(); ++i) {
    const std::string& iri = by_iri_[i].prefix->second;
    std::size_t other = i - 1;
    while (other != kNone && !iri.starts_with(by_iri_[other].prefix->second)) {
      other = by_iri_[other].enclosing;
    }
    by_iri_[i].enclosing = other;
  }
}

const std::string* PrefixMap::iri_of(std::string_view name) const {
  const auto found = table_.find(name);
  return found != table_.end() ? &found->second : nullptr;
}

// Whatever sorts between a start of `iri` and `iri` has that start too. So each prefix of `iri` is
// this entry or encloses it.
std::size_t PrefixMap::last_not_after(std::string_view iri) const {
  const auto after = std::ranges::partition_point(
      by_iri_, [iri](const Entry& entry) { return entry.prefix->second <= iri; });
  return after == by_iri_.begin() ? kNone : static_cast<std::size_t>(after - by_iri_.begin()) - 1;
}

std::optional<std::string> why_not_storable(std::string_view name, std::string_view iri) {
  if (name.size() + iri.size() > kMaxPrefixSize) {
    return fmt::format("its name and IRI are longer than the limit of {} bytes",
                       support::group_digits(kMaxPrefixSize));
  }
  if (!is_prefix_name(name)) {
    return "a name is a letter and then letters, digits, '_', '-' and inner dots";
  }
  if (!support::is_valid_iri(iri)) {
    return "its IRI must be absolute, with no space and none of <>\"{}|^`\\";
  }
  if (name == "path" && iri != vocabulary::kPathNamespace) {
    return fmt::format("path: is built in, as <{}>", vocabulary::kPathNamespace);
  }
  return {};
}

}  // namespace pathfinder::rdf_store
