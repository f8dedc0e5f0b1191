#include "query/optimiser/lowering/products.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/join_order.hpp"
#include "query/optimiser/lowering/joins.hpp"
#include "query/optimiser/lowering/tables.hpp"
#include "query/optimiser/sideways.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

/// Fewer pairs are compared one by one, which also finds a comparison that is always an error.
constexpr double kFewPairs = 100;
/// So few rows may each read a side that is too large to keep.
constexpr double kFewRows = 8;

/// Atoms that share nothing with the rows so far.
struct Part {
  std::vector<Atom> atoms;
  std::vector<Atom> rest;
  VariableSet variables;
  VariableSet certain;
  VariableSet mentioned;
};

/// All that is connected to the first atom or, if that leads to the rows, the atoms before it does.
Part first_part(std::vector<Atom> atoms, const VariableSet& bound) {
  const auto meets_rows = [&](const Atom& atom) { return atom.variables.meets(bound); };
  std::vector<Atom> gathered = atoms;
  if (const auto end = gather_component(gathered.begin(), gathered.end(), {});
      std::none_of(gathered.begin(), end, meets_rows)) {
    atoms = std::move(gathered);
  }
  Part part;
  auto atom = atoms.begin();
  for (; atom != atoms.end() && !meets_rows(*atom); ++atom) {
    if (atom != atoms.begin() && !atom->variables.meets(part.variables)) break;
    part.variables |= atom->variables;
    part.certain |= always_bound(*atom->element);
    part.mentioned |= atom->variables | mentioned(*atom->element);
  }
  part.atoms.assign(atoms.begin(), atom);
  part.rest.assign(atom, atoms.end());
  return part;
}

/// The two sides of `=` or sameTerm.
struct Equality {
  const Expression* of_rows;
  const Expression* of_part;
  bool is_same_term;
};

std::optional<Equality> find_equality(const Shape& rows, const Part& part,
                                      const PendingFilters& filters) {
  const auto only_reads = [](const Expression& expression, const auto& is_ready) {
    const VariableSet variables = mentioned(expression);
    return !variables.empty() && std::ranges::all_of(variables, is_ready);
  };
  const auto in_rows = [&](Variable v) {
    return rows.certain.contains(v) ||
           (rows.possible.contains(v) && filters.is_final_before_join(v));
  };
  const auto in_part = [&](Variable v) {
    const auto binds = [&](const Atom& atom) { return atom.variables.contains(v); };
    return part.certain.contains(v) ||
           (part.variables.contains(v) && filters.is_final_after_join(v) &&
            std::ranges::none_of(part.rest, binds));
  };
  for (const Expression* filter : filters.movable()) {
    const Builtin builtin = builtin_of(*filter);
    if (builtin != Builtin::kEqual && builtin != Builtin::kGraphEqual &&
        builtin != Builtin::kSameTerm)
      continue;
    if (has_degree(*filter)) continue;  // a key is computed without a graph
    for (const std::size_t side : {0, 1}) {
      const Equality found{&filter->arguments[side], &filter->arguments[1 - side],
                           calls(*filter, Builtin::kSameTerm)};
      if (only_reads(*found.of_rows, in_rows) && only_reads(*found.of_part, in_part)) return found;
    }
  }
  return {};
}

/// The rows of its largest atom, with no filter.
double size_of(const Part& part, Estimator& estimator) {
  double size = 0;
  for (const Atom& atom : part.atoms) size = std::max(size, estimator.of(atom, {}).rows);
  return size;
}

/// If the part's side of the equality is a position of a triple, or STR of its object, the step
/// that binds it from the rows' side.
std::optional<plan::EqualTerms> as_index_join(const Equality& equality, const Part& part,
                                              Atomiser& atomiser) {
  const std::optional<Variable> spelled = argument_of(*equality.of_part, Builtin::kStr);
  if (!spelled && equality.of_part->kind != Expression::Kind::kVariable) return {};
  plan::EqualTerms step{{{equality.of_rows, {}}, spelled.value_or(equality.of_part->variable)},
                        {},
                        spelled.has_value()};
  const Node position = step.term.variable;
  for (const Atom& atom : part.atoms) {
    const auto* triple = atom.as<Triple>();
    if (triple == nullptr) continue;
    // A subject is no literal, so it equals only itself.
    if (!spelled &&
        (triple->subject == position || (equality.is_same_term && triple->object == position)))
      return step;
    if (triple->object != position || std::holds_alternative<Variable>(triple->predicate)) continue;
    step.predicate = atomiser.slot(triple->predicate).constant;
    return step;
  }
  return {};
}

void add_keys(Draft& draft, const Expression& value, Variable key, bool builds) {
  draft.push(plan::EqualityKeys{{{&value, {}}, key}, builds});
  draft.shape.bind({key}, {});
}

}  // namespace

bool add_unconnected(Draft& draft, std::vector<Atom>& atoms, PendingFilters& filters,
                     const Scope& scope) {
  const Shape& rows = draft.shape;
  if ((rows.is_unit && !rows.may_restart) || atoms.front().variables.meets(rows.possible))
    return false;
  Part part = first_part(atoms, rows.possible);
  const auto reads_rows = [&](const Atom& atom) {
    return needs_bindings(*atom.element) || atom.needs.meets(rows.possible);
  };
  if (std::ranges::any_of(part.atoms, reads_rows)) return false;

  const double size = size_of(part, draft.bench.estimator);
  const double runs = std::max(rows.rows * rows.starts, 1.0);
  const bool may_keep = size < kMostHashedRows || runs > kFewRows;
  std::optional<Equality> equality;
  if (runs * size >= kFewPairs || draft.bench.options.as_if_large)
    equality = find_equality(rows, part, filters);
  // Either way of joining only narrows the pairs down. The filter stays, and decides.
  const bool may_seek =
      equality && !draft.bench.query.on_property_graph;  // which has its own seeks
  if (auto terms = may_seek ? as_index_join(*equality, part, draft.bench.atomiser) : std::nullopt;
      terms && (may_keep || !terms->of_str)) {
    const Variable term = terms->term.variable;
    draft.push(std::move(*terms));
    draft.shape.bind({term}, {});
    add_joins(draft, std::exchange(atoms, {}), filters, scope);
    return true;
  }
  if (!may_keep) equality.reset();
  const bool is_filtered = may_keep && !rows.is_unit && filters.any_settled_by(part.certain);
  if (!equality && !is_filtered && (rows.rows <= 1 || part.atoms.size() == 1)) return false;

  const Variable key = equality ? draft.bench.plan.hidden_variable("key") : Variable{};
  if (equality) add_keys(draft, *equality->of_rows, key, false);
  // Each atom has a graph of its own. Filters that settle there read this one, if it has no name.
  const Scope unnamed{scope.frame, {scope.graph.graphs, {}}};
  add_hashed(draft, part.mentioned, unnamed, [&](Draft& alone, const Scope& inner) {
    add_joins(alone, std::move(part.atoms), filters, inner);
    if (equality) add_keys(alone, *equality->of_part, key, true);
  });
  atoms = std::move(part.rest);
  return true;
}

}  // namespace pathfinder::query::optimiser
