#include "tests/gql/syntax/outline.hpp"

#include <array>
#include <string_view>

namespace pathfinder::gql::syntax {
namespace {

using std::string;

// Each overload may call any other, which members can without being declared first.
struct Printer {
  template <typename Value>
  string maybe(const string& before, const std::optional<Value>& value) {
    return value ? before + of(*value) : "";
  }

  template <typename Value>
  string each(const std::vector<Value>& values, std::string_view between = " ") {
    string text;
    for (const Value& value : values) text += string(text.empty() ? "" : between) + of(value);
    return text;
  }

  template <typename Enum, typename... Names>
  static string pick(Enum value, Names... names) {
    return std::array{names...}.at(static_cast<std::size_t>(value));
  }

  static string bounds(std::uint32_t min, std::optional<std::uint32_t> max) {
    return "{" + std::to_string(min) + "," + (max ? std::to_string(*max) : "") + "}";
  }

  string of(const ast::Name& name) { return name.text; }
  string of(const ast::Quantifier& times) { return bounds(times.min, times.max); }

  string of(const ast::LabelExpression& labels) {
    using Kind = ast::LabelExpression::Kind;
    if (labels.operands.empty()) return labels.kind == Kind::kAny ? "%" : labels.name.text;
    if (labels.kind == Kind::kNot) return "!" + each(labels.operands);
    return "(" + each(labels.operands, labels.kind == Kind::kAnd ? "&" : "|") + ")";
  }

  string of(const ast::Expression& value) {
    using Kind = ast::Expression::Kind;
    if (value.kind == Kind::kString) return "'" + value.text + "'";
    if (value.kind == Kind::kParameter) return "$" + value.text;
    if (value.kind <= Kind::kVariable) return value.kind == Kind::kNull ? "null" : value.text;
    if (value.kind == Kind::kProperty) return of(value.operands[0]) + "." + each(value.names);
    if (value.kind == Kind::kHasLabels) return of(value.operands[0]) + ":" + of(*value.labels);
    string text = pick(value.kind, "", "", "", "", "", "", "", "list", "map", "project", "",
                       "index", "slice", "", "", "case", "case-of", "", "comprehension", "",
                       "reduce", "pattern", "exists", "count", "collect") +
                  value.text + (value.distinct ? " distinct" : "");
    if (!value.names.empty()) text += "<" + each(value.names) + ">";
    if (!value.operands.empty()) text += " " + each(value.operands);
    return "(" + text + (value.query ? " " + of(*value.query) : "") + ")";
  }

  string filler(const ast::Filler& part) {
    return maybe("", part.variable) + maybe(":", part.labels) + maybe(" ", part.properties) +
           maybe(" WHERE ", part.where);
  }
  string steps(const ast::StepClauses& part) {
    return maybe(" WHILE ", part.succession) + maybe(" COST ", part.cost);
  }

  string of(const ast::NodePattern& node) { return "(" + filler(node) + ")"; }
  string of(const ast::EdgePattern& edge) {
    return pick(edge.direction, "-[", "<-[", "-[") + filler(edge) + steps(edge) +
           pick(edge.direction, "]->", "]-", "]-") + maybe("", edge.quantifier);
  }
  string of(pathmodes::Restrictor kept) { return pick(kept, "WALK", "TRAIL", "SIMPLE", "ACYCLIC"); }
  string of(const ast::Subpath& path) {
    return "{" + (path.variable ? of(*path.variable) + " = " : "") +
           (path.restrictor ? of(*path.restrictor) + " " : "") +
           each(path.alternatives, path.keeps_duplicates ? " |+| " : " | ") +
           maybe(" WHERE ", path.where) + steps(path) + "}" + maybe("", path.quantifier);
  }
  string of(const ast::Regex& regex) {
    using Kind = ast::Regex::Kind;
    if (regex.kind == Kind::kLink) return each(regex.types);
    if (regex.kind == Kind::kRepeat) return each(regex.operands) + bounds(regex.min, regex.max);
    return pick(regex.kind, "", "!(", "^(", "(", "(") + each(regex.types, "|") +
           each(regex.operands, regex.kind == Kind::kSequence ? "/" : "|") + ")";
  }
  string of(const ast::Arrow& arrow) {
    return (arrow.points_left ? "<=[" : "=[") + to_string(arrow.mode) + maybe(" ", arrow.variable) +
           " " + of(arrow.regex) + (arrow.points_left ? "]=" : "]=>");
  }
  string of(const ast::PathElement& element) {
    return std::visit([this](const auto& part) { return this->of(part); }, element.value);
  }
  string of(const ast::PathTerm& term) { return each(term, ""); }
  string of(const ast::PathPattern& path) {
    const bool has_mode = path.mode.selector != pathmodes::Selector::kAll || path.names_restrictor;
    return (path.variable ? of(*path.variable) + " = " : "") +
           (path.is_function ? "Cypher's " : "") + (has_mode ? to_string(path.mode) + " " : "") +
           of(path.elements);
  }

  string of(const ast::Match& match) {
    return string(match.optional ? "OPTIONAL " : "") + "MATCH " +
           pick(match.edges, "", "DIFFERENT ", "REPEATABLE ") + each(match.patterns, ", ") +
           maybe(" WHERE ", match.where);
  }
  string of(const ast::Unwind& unwind) {
    return "UNWIND " + of(unwind.list) + " AS " + of(unwind.variable) +
           maybe(unwind.counts_from_one ? " FROM 1 " : " FROM 0 ", unwind.index);
  }
  string of(const ast::Item& item) { return of(item.expression) + maybe(" AS ", item.alias); }
  string of(const ast::SortKey& key) {
    return of(key.expression) + (key.descending ? " DESC" : "") +
           (key.nulls_first ? pick(*key.nulls_first, " NULLS LAST", " NULLS FIRST") : "");
  }
  string of(const ast::Projection& part) {
    return pick(part.is_return, "WITH", "RETURN") + (part.distinct ? " DISTINCT" : "") +
           (part.star ? " *" : "") + (part.items.empty() ? "" : " " + each(part.items, ", ")) +
           (part.group_by ? " GROUP BY [" + each(*part.group_by) + "]" : "") +
           (part.order.empty() ? "" : " ORDER BY " + each(part.order, ", ")) +
           maybe(" SKIP ", part.skip) + maybe(" LIMIT ", part.limit) + maybe(" WHERE ", part.where);
  }
  string of(const ast::Let& let) { return "LET " + each(let.items, ", "); }
  string of(const ast::InlineCall& call) {
    return string(call.optional ? "OPTIONAL " : "") + "CALL " +
           (call.imports ? "(" + each(*call.imports) + ") {" : "{") + of(*call.query) + "}";
  }
  string of(const ast::Create& create) { return "CREATE " + each(create.patterns, ", "); }
  string of(const ast::Change& change) {
    const bool has_value = change.kind < ast::Change::Kind::kAddLabels;
    return of(change.target) + pick(change.kind, " . ", " =", " +=", " gains ", " loses ") +
           each(change.names) + (has_value ? " " + of(change.value) : "");
  }
  string of(const ast::Set& set) { return "SET " + each(set.changes, ", "); }
  string of(const ast::Delete& part) {
    return pick(part.detach, "DELETE ", "DETACH DELETE ") + each(part.targets);
  }
  string of(const ast::Merge& merge) {
    return "MERGE " + of(merge.pattern) + " new [" + each(merge.on_create, ", ") + "] old [" +
           each(merge.on_match, ", ") + "]";
  }
  string of(const ast::Foreach& loop) {
    return "FOREACH " + of(loop.variable) + " IN " + of(loop.list) + " {" + of(loop.clauses) + "}";
  }
  string of(const ast::Clause& clause) {
    return std::visit([this](const auto& part) { return this->of(part); }, clause.value);
  }
  string of(const std::vector<ast::Clause>& clauses) { return each(clauses, "; "); }
  string of(const ast::Composite& part) {
    return each(part.branches, pick(part.joined_by, " UNION ", " UNION ALL "));
  }
  string of(const ast::Query& query) { return each(query.parts, " NEXT "); }
};

}  // namespace

std::string outline(const ast::Query& query) { return Printer().of(query); }

}  // namespace pathfinder::gql::syntax
