#include "gql/translate/expressions/signatures.hpp"

#include <algorithm>

#include "rdf_store/vocabulary.hpp"
#include "support/spelling.hpp"

namespace pathfinder::gql::translate {
namespace {

using algebra::graph_function;
using enum Type;
using Signatures = std::vector<Signature>;

std::string xpath_math(std::string_view name) {
  return std::string(rdf_store::vocabulary::kXPathMath).append(name);
}

Signatures on_graphs() {
  return {
      {"id", {kElements}, kInteger},
      {"elementId", {kElements}, kString},
      {"element_id", {kElements}, kString, graph_function("elementId")},
      {"labels", {kNode}, kList, "", 0, kString},
      {"type", {kEdge}, kString},
      {"keys", {kRecords}, kList, "", 0, kString},
      {"properties", {kRecords}, kMap},
      {"startNode", {kEdge}, kNode},
      {"endNode", {kEdge}, kNode},
      {"nodes", {kPath}, kList, "", 0, kNode},
      {"relationships", {kPath}, kList, "", 0, kEdge},
      {"edges", {kPath}, kList, graph_function("relationships"), 0, kEdge},
      {"length", {kPath}, kInteger},
      {"path_length", {kPath}, kInteger, graph_function("length")},
  };
}

Signatures on_lists() {
  return {
      {"size", {kSequences}, kInteger},
      {"cardinality", {kList}, kInteger, graph_function("size")},
      {"isEmpty", {kSequences | kMap}, kBoolean},
      {"reverse", {kSequences}},
      {"head", {kList}},
      {"last", {kList}},
      {"tail", {kList}, kList},
      {"range", {kInteger, kInteger, kInteger}, kList, "", 1, kInteger},
  };
}

Signatures on_numbers() {
  Signatures all{
      {"abs", {kNumbers}},
      {"sign", {kNumbers}, kInteger},
      {"round", {kNumbers, kNumbers, kString}, kFloat, "", 2},
      {"ceiling", {kNumbers}, kFloat, graph_function("ceil")},
      {"isNaN", {kNumbers}, kBoolean},
      {"rand", {}, kFloat, "RAND"},
      {"e", {}, kFloat},
      {"pi", {}, kFloat, xpath_math("pi")},
      {"log", {kNumbers, kNumbers}, kFloat, "", 1},
      {"ln", {kNumbers}, kFloat, xpath_math("log")},
      {"atan2", {kNumbers, kNumbers}, kFloat, xpath_math("atan2")},
      {"power", {kNumbers, kNumbers}, kFloat, graph_function("^")},
      {"mod", {kNumbers, kNumbers}, kAny, graph_function("%")},
  };
  for (const char* name : {"exp", "log10", "sqrt", "sin", "cos", "tan", "asin", "acos", "atan"})
    all.push_back({name, {kNumbers}, kFloat, xpath_math(name)});
  for (const char* name :
       {"ceil", "floor", "cot", "sinh", "cosh", "tanh", "coth", "degrees", "radians", "haversin"})
    all.push_back({name, {kNumbers}, kFloat});
  return all;
}

Signatures on_strings() {
  return {
      {"toLower", {kString}, kString, "LCASE"},
      {"lower", {kString}, kString, "LCASE"},
      {"toUpper", {kString}, kString, "UCASE"},
      {"upper", {kString}, kString, "UCASE"},
      {"char_length", {kString}, kInteger, "STRLEN"},
      {"character_length", {kString}, kInteger, "STRLEN"},
      {"randomUUID", {}, kString, "STRUUID"},
      {"substring", {kString, kInteger, kInteger}, kString, "", 1},
      {"left", {kString, kInteger}, kString},
      {"right", {kString, kInteger}, kString},
      {"trim", {kString}, kString, graph_function("btrim")},
      {"btrim", {kString, kString}, kString, "", 1},
      {"ltrim", {kString, kString}, kString, "", 1},
      {"rtrim", {kString, kString}, kString, "", 1},
      {"replace", {kString, kString, kString}, kString},
      {"split", {kString, kSequences}, kList, "", 0, kString},
      {"normalize", {kString, kString}, kString, "", 1},
  };
}

Signatures conversions() {
  const TypeSet numerals = kNumbers | kString;
  Signatures all{
      {"toBoolean", {TypeSet(kBoolean) | kInteger | kString}, kBoolean},
      {"toInteger", {numerals | kBoolean}, kInteger},
      {"toFloat", {numerals}, kFloat},
      {"toString", {kScalars}, kString},
  };
  for (const Signature& strict : Signatures(all)) {
    const std::string lenient = strict.name + "OrNull";
    all.push_back({lenient, {kAny}, strict.result});
    all.push_back(
        {strict.name + "List", {kList}, kList, graph_function(lenient), 0, strict.result, true});
  }
  return all;
}

Signatures on_temporals() {
  const TypeSet source = TypeSet(kString) | kMap | kTemporal;
  Signatures all{
      {"timestamp", {}, kInteger},
      {"duration", {source}, kTemporal},
      {"datetime.fromEpoch", {kInteger, kInteger}, kTemporal},
      {"datetime.fromEpochMillis", {kInteger}, kTemporal},
      {"duration_between", {kTemporal, kTemporal}, kTemporal, graph_function("duration.between")},
      {"zoned_time", {source}, kTemporal, graph_function("time"), 1},
      {"local_time", {source}, kTemporal, graph_function("localtime"), 1},
      {"zoned_datetime", {source}, kTemporal, graph_function("datetime"), 1},
      {"local_datetime", {source}, kTemporal, graph_function("localdatetime"), 1},
  };
  for (const std::string unit : {"between", "inMonths", "inDays", "inSeconds"})
    all.push_back({"duration." + unit, {kTemporal, kTemporal}, kTemporal});
  for (const std::string type : {"date", "time", "localtime", "datetime", "localdatetime"}) {
    all.push_back({type, {source}, kTemporal, "", 1});
    all.push_back({type + ".truncate", {kString, kTemporal, kMap}, kTemporal, "", 1});
    for (const char* clock : {".transaction", ".statement", ".realtime"})
      all.push_back({type + clock, {kString}, kTemporal, graph_function(type + ".now"), 1});
  }
  return all;
}

Signatures gather_families() {
  Signatures all;
  for (const auto family :
       {on_graphs, on_lists, on_numbers, on_strings, conversions, on_temporals}) {
    for (Signature& signature : family()) {
      if (signature.function.empty()) signature.function = graph_function(signature.name);
      all.push_back(std::move(signature));
    }
  }
  return all;
}

}  // namespace

std::span<const Signature> signatures() {
  static const Signatures kAll = gather_families();
  return kAll;
}

const Signature* find_signature(std::string_view name) {
  const std::span<const Signature> all = signatures();
  const auto found = std::ranges::find_if(
      all, [&](const Signature& each) { return support::same_ignoring_case(each.name, name); });
  return found == all.end() ? nullptr : &*found;
}

}  // namespace pathfinder::gql::translate
