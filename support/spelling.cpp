#include "support/spelling.hpp"

#include <algorithm>
#include <utility>

namespace pathfinder::support {
namespace {

char lower_case(char c) noexcept { return c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c; }

bool is_digit(char c) noexcept { return c >= '0' && c <= '9'; }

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

bool is_word(std::string_view name) noexcept {
  return name.size() > 2 && name.size() <= kLongestWord && std::ranges::none_of(name, is_digit);
}

std::vector<std::string> one_slip_from(const std::string& name, bool with_letters) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (is_digit(name[i])) continue;
    names.push_back(std::string(name).erase(i, 1));
    if (i == 0) continue;
    names.push_back(name);
    std::swap(names.back()[i - 1], names.back()[i]);
  }
  for (std::size_t i = 0; with_letters && i <= name.size(); ++i) {
    for (char letter = 'a'; letter <= 'z'; ++letter) {
      names.push_back(std::string(name).insert(i, 1, letter));
      if (i < name.size()) names.push_back(std::string(name).replace(i, 1, 1, letter));
    }
  }
  return names;
}

}  // namespace pathfinder::support
