#include "rdf_store/term_identity.hpp"

#include <xxhash.h>

#include <algorithm>

namespace pathfinder::rdf_store {
namespace {

char lower(char c) noexcept { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 'a' - 'A') : c; }

/// Where the language tag starts, with its "@"; the end of the text if there is none.
std::size_t tag_start(std::string_view text) noexcept {
  if (!text.starts_with('"') || text.ends_with('>')) return text.size();
  return text.rfind('"') + 1;
}

}  // namespace

bool same_term(std::string_view a, std::string_view b) noexcept {
  if (a.size() != b.size()) return false;
  const std::size_t tag = tag_start(a);
  return a.substr(0, tag) == b.substr(0, tag) &&
         std::equal(a.begin() + tag, a.end(), b.begin() + tag,
                    [](char x, char y) { return lower(x) == lower(y); });
}

std::uint64_t term_hash(std::string_view text) noexcept {
  const std::size_t tag = tag_start(text);
  std::uint64_t seed = 0;
  for (const char c : text.substr(tag)) seed = seed * 131 + static_cast<unsigned char>(lower(c));
  return XXH3_64bits_withSeed(text.data(), tag, seed);
}

}  // namespace pathfinder::rdf_store
