#pragma once

#include <cstddef>

#include "loader/table/layout.hpp"
#include "loader/table/row_mapper.hpp"

namespace pathfinder::loader {

/// Fills in the form and the columns of `report`. The layout's columns must be settled.
void describe_table(const Layout& layout, const RowDefaults& defaults, std::size_t comments,
                    TableReport& report);

}  // namespace pathfinder::loader
