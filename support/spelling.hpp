#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pathfinder::support {

/// Only ASCII letters have a case here.
[[nodiscard]] bool same_ignoring_case(std::string_view a, std::string_view b) noexcept;

/// Whether the two are the same but for the case of ASCII letters and at most one slip: a letter
/// added, dropped or changed, or two swapped.
[[nodiscard]] bool within_one_slip(std::string_view a, std::string_view b) noexcept;

inline constexpr std::size_t kLongestWord = 24;

/// Whether a slip in it is worth looking for. Q42 is not Q43 misspelt, but another thing.
[[nodiscard]] bool is_word(std::string_view name) noexcept;

/// `name` with a letter dropped or two swapped; `with_letters`, also with one added or changed.
[[nodiscard]] std::vector<std::string> one_slip_from(const std::string& name, bool with_letters);

/// What follows the last "#", "/" or ":".
[[nodiscard]] constexpr std::string_view local_name(std::string_view iri) noexcept {
  return iri.substr(iri.find_last_of("#/:") + 1);
}

}  // namespace pathfinder::support
