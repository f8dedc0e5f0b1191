#include "sparql/syntax/built_ins.hpp"

#include <algorithm>

namespace pathfinder::sparql::syntax {
namespace {

constexpr std::size_t kAny = BuiltIn::kAny;

constexpr BuiltIn kBuiltIns[] = {{"ABS", 1, 1},         {"BNODE", 0, 1},
                                 {"BOUND", 1, 1},       {"CEIL", 1, 1},
                                 {"COALESCE", 0, kAny}, {"CONCAT", 0, kAny},
                                 {"CONTAINS", 2, 2},    {"DATATYPE", 1, 1},
                                 {"DAY", 1, 1},         {"ENCODE_FOR_URI", 1, 1},
                                 {"FLOOR", 1, 1},       {"HASLANG", 1, 1},
                                 {"HASLANGDIR", 1, 1},  {"HOURS", 1, 1},
                                 {"IF", 3, 3},          {"IRI", 1, 1},
                                 {"ISBLANK", 1, 1},     {"ISIRI", 1, 1},
                                 {"ISLITERAL", 1, 1},   {"ISNUMERIC", 1, 1},
                                 {"ISTRIPLE", 1, 1},    {"ISURI", 1, 1, "ISIRI"},
                                 {"LANG", 1, 1},        {"LANGDIR", 1, 1},
                                 {"LANGMATCHES", 2, 2}, {"LCASE", 1, 1},
                                 {"MD5", 1, 1},         {"MINUTES", 1, 1},
                                 {"MONTH", 1, 1},       {"NOW", 0, 0},
                                 {"OBJECT", 1, 1},      {"PREDICATE", 1, 1},
                                 {"RAND", 0, 0},        {"REGEX", 2, 3},
                                 {"REPLACE", 3, 4},     {"ROUND", 1, 1},
                                 {"SAMETERM", 2, 2},    {"SECONDS", 1, 1},
                                 {"SHA1", 1, 1},        {"SHA256", 1, 1},
                                 {"SHA384", 1, 1},      {"SHA512", 1, 1},
                                 {"STR", 1, 1},         {"STRAFTER", 2, 2},
                                 {"STRBEFORE", 2, 2},   {"STRDT", 2, 2},
                                 {"STRENDS", 2, 2},     {"STRLANG", 2, 2},
                                 {"STRLANGDIR", 3, 3},  {"STRLEN", 1, 1},
                                 {"STRSTARTS", 2, 2},   {"STRUUID", 0, 0},
                                 {"SUBJECT", 1, 1},     {"SUBSTR", 2, 3},
                                 {"TIMEZONE", 1, 1},    {"TRIPLE", 3, 3},
                                 {"TZ", 1, 1},          {"UCASE", 1, 1},
                                 {"URI", 1, 1, "IRI"},  {"UUID", 0, 0},
                                 {"YEAR", 1, 1}};
static_assert(std::ranges::is_sorted(kBuiltIns, {}, &BuiltIn::keyword));

}  // namespace

std::span<const BuiltIn> built_ins() noexcept { return kBuiltIns; }

const BuiltIn* find_built_in(std::string_view capitals) noexcept {
  const BuiltIn* found = std::ranges::lower_bound(kBuiltIns, capitals, {}, &BuiltIn::keyword);
  return found != std::end(kBuiltIns) && found->keyword == capitals ? found : nullptr;
}

}  // namespace pathfinder::sparql::syntax
