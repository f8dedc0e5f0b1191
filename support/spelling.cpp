#include "support/spelling.hpp"

#include <algorithm>
#include <utility>

namespace pathfinder::support {
namespace {

char lower_case(char c) noexcept { return c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c; }

bool same_letter(char a, char b) noexcept { return lower_case(a) == lower_case(b); }

}  // namespace

bool same_ignoring_case(std::string_view a, std::string_view b) noexcept {
  return std::ranges::equal(a, b, same_letter);
}

bool within_one_slip(std::string_view a, std::string_view b) noexcept {
  if (a.size() < b.size()) std::swap(a, b);
  const std::size_t same = std::ranges::mismatch(a, b, same_letter).in1 - a.begin();
  a.remove_prefix(same);
  b.remove_prefix(same);
  if (a.empty()) return true;
  if (a.size() != b.size()) return same_ignoring_case(a.substr(1), b);
  return same_ignoring_case(a.substr(1), b.substr(1)) ||
         (a.size() > 1 && same_letter(a[0], b[1]) && same_letter(a[1], b[0]) &&
          same_ignoring_case(a.substr(2), b.substr(2)));
}

}  // namespace pathfinder::support
