#pragma once

#include <string>
#include <string_view>

namespace pathfinder::query::functions {

/// A pattern for RegexCache that matches just the texts that a regex of Java matches whole. Throws
/// MalformedRegex; most faults are left for the cache to find.
[[nodiscard]] std::string whole_match_of_java_regex(std::string_view pattern);

}  // namespace pathfinder::query::functions
