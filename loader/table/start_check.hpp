#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "loader/table/layout.hpp"
#include "loader/table/table_start.hpp"

namespace pathfinder::loader {

/// Guards against a header that is taken for data, or data for a title. Throws a SyntaxError about
/// `name` where `start` is likely to be wrong, and returns a warning where it may be. `layout` is
/// what came of `start`, which was found in `head`.
[[nodiscard]] std::optional<std::string> check_start(std::string_view head, const TableStart& start,
                                                     const Layout& layout, const std::string& name,
                                                     const TableOptions& options);

}  // namespace pathfinder::loader
