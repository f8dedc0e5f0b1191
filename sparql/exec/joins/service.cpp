#include "sparql/exec/joins/service.hpp"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "sparql/exec/expander.hpp"
#include "sparql/exec/joins/join_table.hpp"
#include "sparql/remote/service.hpp"
#include "support/error.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::sparql::exec {
namespace {

class Service final : public Expander {
 public:
  Service(Context& context, OperatorPtr input, ServiceSpec spec)
      : Expander(context, std::move(input)), spec_(std::move(spec)) {}

 private:
  void begin(Row row) override {
    const TermId endpoint = context().terms.canonical(spec_.endpoint.in(row));
    const auto [entry, is_new] =
        answers_.try_emplace(endpoint, context(), spec_.columns, spec_.keys);
    table_ = &entry->second;
    if (is_new) keep(spec_.silent ? ask_silently(endpoint) : ask(endpoint));
    table_->search(row);
  }

  Progress expand(Row /*row*/, RowBuffer& out) override {
    return table_->join(out) ? Progress::kRowDone : Progress::kPaused;
  }

  remote::Solutions ask(TermId endpoint) const {
    if (endpoint == kNoTerm || !context().terms.text(endpoint).starts_with('<')) {
      throw support::InputError("SERVICE ?" +
                                context().variables[index_of(spec_.endpoint.variable)] +
                                " needs an IRI; bind the variable to one before the SERVICE");
    }
    return remote::call_service(context().terms.term(endpoint).value, spec_.query,
                                spec_.allow_remote, context().cancellation, context().budget);
  }

  /// A failure gives the one empty solution.
  remote::Solutions ask_silently(TermId endpoint) const {
    try {
      return ask(endpoint);
    } catch (const support::InputError&) {
      return {.row_count = 1};
    } catch (const support::PermissionError&) {
      return {.row_count = 1};
    }
  }

  void keep(const remote::Solutions& answer) {
    support::HashMap<std::string_view, TermId> blanks(&context().budget);
    const auto id_of = [&](std::string_view text) {
      if (text.empty()) return kNoTerm;
      if (!text.starts_with("_:")) return context().terms.intern(text);
      TermId& blank = blanks[text];
      if (blank == kNoTerm) blank = context().terms.new_blank();
      return blank;
    };

    std::vector<std::pair<Variable, std::size_t>> places;
    for (const Variable column : spec_.columns) {
      const auto name = std::find(answer.variables.begin(), answer.variables.end(),
                                  context().variables[index_of(column)]);
      if (name != answer.variables.end())
        places.emplace_back(column, name - answer.variables.begin());
    }

    std::vector<TermId> row(context().width());
    for (std::size_t i = 0; i < answer.row_count; ++i) {
      context().cancellation.check();
      for (const auto& [column, place] : places) {
        row[index_of(column)] = id_of(answer.cells[i * answer.variables.size() + place]);
      }
      table_->add(row);
    }
  }

  ServiceSpec spec_;
  std::map<TermId, JoinTable> answers_;
  JoinTable* table_ = nullptr;
};

}  // namespace

OperatorPtr make_service(Context& context, OperatorPtr input, ServiceSpec spec) {
  return std::make_unique<Service>(context, std::move(input), std::move(spec));
}

}  // namespace pathfinder::sparql::exec
