#include "sparql/syntax/translate/patterns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "rdf_store/iri_text.hpp"
#include "sparql/syntax/escapes.hpp"
#include "sparql/syntax/translate/expressions.hpp"
#include "sparql/syntax/translate/paths.hpp"
#include "sparql/syntax/translate/select.hpp"
#include "sparql/syntax/translate/triple_terms.hpp"
#include "sparql/syntax/translate/triples.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using algebra::Element;
using algebra::Group;

bool reads_base(Syntax token) {
  if (!token.is(Token::kBuiltIn)) return false;
  const std::string keyword = keyword_form(token.text());
  return keyword == "IRI" || keyword == "URI";
}

/// Writes the group as a query that needs no prologue of ours. Prefixed names are written out, so
/// the other side need not know the default `path:`.
void write_service_query(Syntax group, Request& request, algebra::Service& service) {
  std::string query;
  bool needs_base = false;
  group.walk([&](Syntax node) {
    if (!node.is(Rule::kNone)) return true;
    const bool is_suffix = node.is(Token::kLanguageTag) || node.is(Token::kTwoCarets);
    if (!is_suffix && !query.ends_with("^^")) query += ' ';
    query += is_iri(node) ? rdf_store::iri_text(request.iri(node)) : std::string(node.text());
    needs_base |= reads_base(node);
    return false;
  });
  // The base is often the name of a local file, so it is told only if IRI() or URI() needs it.
  if (needs_base && !request.base().empty()) {
    service.query = fmt::format("BASE {} ", rdf_store::iri_text(request.base()));
  }
  service.query += "SELECT * WHERE";
  service.group_offset = service.query.size();
  request.charge(group, service.query.size() + query.size());
  service.query += query;
}

class GroupTranslator final : private TripleReader {
 public:
  GroupTranslator(Syntax node, Scope& scope)
      : TripleReader(scope.request),
        node_(node),
        unscanned_(node.begin()),
        scope_(scope),
        translation_(scope.translation) {}

  Group translate() && {
    for (auto child = node_.begin(); child != node_.end(); ++child) {
      if ((*child).is(Rule::kTriplesBlock)) {
        read(*child);
      } else if ((*child).is(Rule::kFilter)) {
        translation_.join(*child);
        group_.filters.push_back(translate_expression((*child)[1], scope_));
      } else if (!(*child).is(Rule::kNone)) {
        require_unbound_targets(child);
        count(*child);
        add_element(*child);
        basic_pattern_ = translation_.new_basic_pattern();
      }
    }
    return std::move(group_);
  }

 private:
  Node variable(Syntax token) override { return scope_.variable(token); }

  Node blank(Syntax node) override {
    return node.is(Token::kBlankLabel) ? translation_.blank_variable(node, basic_pattern_)
                                       : translation_.hidden_variable(node);
  }

  void add(Syntax place, algebra::Triple triple) override {
    count(place);
    append(std::move(triple));
  }

  Node triple_term(Syntax place, algebra::Triple parts) override {
    count(place);
    const Variable term = translation_.hidden_variable(place);
    append(algebra::TripleTerm{term, std::move(parts)});
    return term;
  }

  void add_paths(Syntax property, const Node& subject, std::span<const Node> objects) override {
    translate_paths(property, subject, objects, scope_, group_);
  }

  void count(Syntax element) {
    translation_.join(element);
    request_.charge(element, 2 * sizeof(Element));
  }

  template <typename Kind>
  void append(Kind element) {
    group_.elements.emplace_back().value = std::move(element);
  }

  Group inner_group(Syntax node) { return translate_group(node.last(), scope_); }

  void add_element(Syntax node) {
    switch (node.rule()) {
      case Rule::kAlternatives:
        return node.has_one_child() ? append(inner_group(node)) : append(branches(node));
      case Rule::kOptional:
        return append(algebra::Optional{inner_group(node)});
      case Rule::kMinus:
        return append(algebra::Minus{inner_group(node)});
      case Rule::kGraph:
        return append(algebra::Graph{scope_.node(node[1]), inner_group(node)});
      case Rule::kService:
        return append(service(node));
      case Rule::kBind:
        return append(
            algebra::Bind{translate_expression(node[1][1], scope_), scope_.variable(node[1][3])});
      case Rule::kUnfold:
        return append(unfold(node));
      case Rule::kValues:
        return append(translate_values(node, scope_));
      default:
        return append(translate_subquery(node, scope_));
    }
  }

  algebra::Union branches(Syntax node) {
    algebra::Union result;
    const std::size_t before = translation_.joined_patterns;
    std::size_t longest = before;
    for (const Syntax branch : node.all(Rule::kGroup)) {
      request_.charge(branch, 2 * sizeof(Group));
      translation_.joined_patterns = before;
      result.branches.push_back(translate_group(branch, scope_));
      longest = std::max(longest, translation_.joined_patterns);
    }
    translation_.joined_patterns = longest;
    return result;
  }

  algebra::Service service(Syntax node) {
    const bool silent = node[1].is(Token::kSilent);
    const Syntax endpoint = node[silent ? 2 : 1];
    algebra::Service result{.endpoint = scope_.node(endpoint),
                            .silent = silent,
                            .group = inner_group(node),
                            .place = request_.place_of(endpoint)};
    write_service_query(node.last(), request_, result);
    return result;
  }

  algebra::Unfold unfold(Syntax node) {
    const std::vector<Syntax> names = node.all(Token::kVariable);
    require_distinct(names, "UNFOLD", request_);
    algebra::Unfold result{translate_expression(node[2], scope_), scope_.variable(names[0]),
                           scope_.variable(names[1]), scope_.variable(names[2])};
    std::size_t next = 3;
    if (node.has(Token::kTilde)) result.edge = scope_.variable(names[next++]);
    if (next < names.size()) result.index = scope_.variable(names[next++]);
    if (next < names.size()) result.inverse = scope_.variable(names[next]);
    return result;
  }

  /// BIND and UNFOLD may bind only variables that nothing before them in the group binds.
  void require_unbound_targets(Syntax::Iterator child) {
    const Syntax node = *child;
    if (!node.is(Rule::kBind) && !node.is(Rule::kUnfold)) return;
    for (; unscanned_ != child; ++unscanned_) bound_.add(*unscanned_);
    for (const Syntax target : (node.is(Rule::kBind) ? node[1] : node).all(Token::kVariable)) {
      if (bound_.contains(name_of(target))) {
        request_.fail(
            target,
            fmt::format("{} is already bound in this group", support::excerpt(target.text())),
            "use a new variable, and compare the two in a FILTER");
      }
    }
  }

  Syntax node_;
  NamesInScope bound_;  ///< by the children before `unscanned_`
  Syntax::Iterator unscanned_;
  Scope& scope_;
  Translation& translation_;
  std::size_t basic_pattern_ = translation_.new_basic_pattern();
  Group group_;
};

/// Returns how many cells `list` has.
std::size_t append_cells(Syntax list, Request& request, std::vector<std::string>& cells) {
  const std::size_t before = cells.size();
  for (auto cell = ++list.begin();
       !(*cell).is(Token::kCloseParen) && !(*cell).is(Token::kCloseBrace); ++cell) {
    cells.push_back(
        (*cell).is(Token::kUndef) ? "" : rdf_store::to_text(translate_constant(*cell, request)));
    request.charge(*cell, 2 * sizeof(std::string) + cells.back().size());
  }
  return cells.size() - before;
}

}  // namespace

Group translate_group(Syntax node, Scope& scope) {
  return GroupTranslator(node, scope).translate();
}

algebra::Values translate_values(Syntax node, Scope& scope) {
  const std::vector<Syntax> names = node.all(Token::kVariable);
  require_distinct(names, "VALUES", scope.request);
  algebra::Values values;
  for (const Syntax name : names) values.variables.push_back(scope.variable(name));

  const Syntax block = node.last();
  if (block.is(Rule::kColumn)) values.row_count = append_cells(block, scope.request, values.cells);
  for (const Syntax row : block) {
    if (!row.is(Rule::kRow)) continue;
    ++values.row_count;
    const std::size_t width = append_cells(row, scope.request, values.cells);
    if (width != names.size()) {
      scope.request.fail(row,
                         fmt::format("each row of this VALUES needs {} {}, but this one has {}",
                                     names.size(), names.size() == 1 ? "value" : "values", width),
                         "write UNDEF for no value");
    }
  }
  return values;
}

}  // namespace pathfinder::sparql::syntax
