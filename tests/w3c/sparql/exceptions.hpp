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

inline constexpr std::string_view kSurrogatePair =
    "an escaped surrogate pair has always been read as its one character";

/// The tests that fail because SPARQL 1.2 refuses or changes a query that was answered before, and
/// such a query keeps its meaning. docs/conformance.md lists them too.
inline constexpr Exception kKeptMeanings[] = {
    {"codepoint-escapes/codepoint-esc-03-bad", "SPARQL 1.1 allows an escape in a prefixed name"},
    {"codepoint-escapes/surrogate-esc-01-bad", kSurrogatePair},
    {"codepoint-escapes/surrogate-esc-05-bad", kSurrogatePair},
    {"expression/not-not",
     "as in SPARQL 1.1, a string with a language is true unless it is empty, and an ill-typed "
     "boolean is false; SPARQL 1.2 makes both errors"},
};

}  // namespace pathfinder::w3c
