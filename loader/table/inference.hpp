#pragma once

#include <span>

#include "loader/table/column_survey.hpp"

namespace pathfinder::loader {

/// Settles the types and the spellings of a table's columns, each by the survey beside it. Where
/// that leaves a choice, the options decide, or else the other columns.
void settle_columns(std::span<Column> columns, std::span<const ColumnSurvey> surveys,
                    char delimiter, const TableOptions& options);

}  // namespace pathfinder::loader
