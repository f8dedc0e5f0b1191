#pragma once

#include <string_view>

namespace pathfinder::w3c {

struct Exception {
  std::string_view test;  ///< "folder/test"
  std::string_view reason;
};

inline constexpr std::string_view kFreeSpelling =
    "SPARQL 1.1 fixes the datatype and value of a computed number, not its spelling";

/// The tests whose decimals, floats and doubles are compared by datatype and value, and not to the
/// letter. The runner fails for one that no longer needs it. docs/conformance.md lists them.
inline constexpr Exception kExceptions[] = {
    {"expr-ops/add-numbers-cast", kFreeSpelling},
    {"expr-ops/subtract-numbers-cast", kFreeSpelling},
    {"expr-ops/multiply-numbers-cast", kFreeSpelling},
    {"expr-ops/divide-numbers-cast", kFreeSpelling},
    {"expr-ops/unplus-2", kFreeSpelling},
    {"expr-ops/unminus-2", kFreeSpelling},
    {"aggregates/agg-avg-distinct", kFreeSpelling},
    {"aggregates/agg-sum-distinct", kFreeSpelling},
    {"cast/cast-float", kFreeSpelling},
    {"cast/cast-double", kFreeSpelling},
    {"aggregates/agg-min-02", "it expects the stored 2E-1 as 2.0E-1, another term in RDF 1.1"},
    {"cast/cast-decimal", "it expects the stored 0E1 as 0.0, another term in RDF 1.1"},
    {"csv-tsv-res/tsv03", "it expects the stored 1.0E6 as 1.0e6, another term in RDF 1.1"},
};

}  // namespace pathfinder::w3c
