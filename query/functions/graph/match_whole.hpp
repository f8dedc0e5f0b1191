#pragma once

#include <re2/re2.h>

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace pathfinder::query::functions {

/// The groups of `regex`, if it matches all of `text`. One that took no part is empty.
template <std::size_t Count>
std::optional<std::array<std::string_view, Count>> match_whole(const RE2& regex,
                                                               std::string_view text) {
  std::array<re2::StringPiece, Count + 1> pieces;
  if (!regex.Match({text.data(), text.size()}, 0, text.size(), RE2::ANCHOR_BOTH, pieces.data(),
                   Count + 1))
    return {};
  std::array<std::string_view, Count> groups;
  for (std::size_t i = 0; i < Count; ++i) groups[i] = {pieces[i + 1].data(), pieces[i + 1].size()};
  return groups;
}

}  // namespace pathfinder::query::functions
