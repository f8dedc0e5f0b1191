#pragma once

#include "cli/command.hpp"
#include "loader/load.hpp"

namespace pathfinder::cli {

/// The flags that say how to read tables.
Flags table_flags();

/// Those, and --base. Throws UsageError.
loader::TableOptions table_options(const Arguments& arguments);

/// Tells how each table and its columns were read.
void tell_tables(const loader::LoadReport& report);

/// Tells the skipped lines and the warnings.
void tell_problems(const loader::LoadReport& report);

/// As in "1,200 edges".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace pathfinder::cli
