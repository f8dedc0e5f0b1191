// The properties and labels of nodes and edges, read for a whole batch at once.

#include <memory>

#include "query/functions/graph/comparison.hpp"
#include "query/functions/kernels/kernel.hpp"
#include "query/property_graph/property_graph.hpp"
#include "query/property_graph/property_reader.hpp"
#include "rdf_store/node_test.hpp"

namespace pathfinder::query::functions::kernels {
namespace {

/// A kernel must be copyable, and a reader is not.
template <typename Column, typename... Arguments>
Kernel shared(Arguments&&... arguments) {
  return [column = std::make_shared<Column>(std::forward<Arguments>(arguments)...)](
             Batch batch, Rows rows) { return (*column)(batch, rows); };
}

class PropertyColumn {
 public:
  PropertyColumn(Kernel elements, TermId key, FunctionState& context)
      : elements_(std::move(elements)),
        graph_(*context.graph),
        reader_(context.terms, context.graph->literals(), context.graph->graphs(), key,
                context.cancellation),
        scratch_(context.terms),
        column_(make_column<TermId>(context)) {}

  const TermId* operator()(Batch batch, Rows rows) {
    const TermId* elements = elements_(batch, rows);
    scratch_.clear();
    reader_.read(elements, rows, kUndecided, column_.data(), scratch_);
    if (!graph_.sees_edits()) return column_.data();
    for (const std::uint32_t row : rows) {
      if (graph_.is_deleted(elements[row])) column_[row] = kUndecided;
    }
    return column_.data();
  }

 private:
  Kernel elements_;
  PropertyGraph& graph_;
  PropertyReader reader_;
  QueryTerms::Scratch scratch_;
  std::pmr::vector<TermId> column_;
};

class LabelColumn {
 public:
  LabelColumn(Kernel elements, TermId label, FunctionState& context)
      : elements_(std::move(elements)),
        label_(label),
        test_(context.graph->node_test()),
        reader_(context.terms.snapshot(), {context.graph->graphs(), test_.type()}, context.budget,
                context.cancellation),
        column_(make_column<TermId>(context)),
        nodes_(make_column<TermId>(context)),
        node_rows_(make_column<std::uint32_t>(context)) {}

  const TermId* operator()(Batch batch, Rows rows) {
    const TermId* elements = elements_(batch, rows);
    std::size_t count = 0;
    for (const std::uint32_t row : rows) {
      const TermId element = elements[row];
      const bool is_node = test_.can_be_node(element);
      column_[row] = is_node ? kFalse : error_or_undecided(element, element);
      nodes_[count] = element;
      node_rows_[count] = row;
      count += is_node ? 1 : 0;
    }
    for_each_neighbour(reader_, {nodes_.data(), count}, [this](std::uint32_t index, TermId type) {
      TermId& truth = column_[node_rows_[index]];
      truth = type == label_ ? kTrue : truth;
    });
    return column_.data();
  }

 private:
  Kernel elements_;
  TermId label_;
  rdf_store::NodeTest& test_;
  rdf_store::AdjacencyReader reader_;
  std::pmr::vector<TermId> column_;
  std::pmr::vector<TermId> nodes_;
  std::pmr::vector<std::uint32_t> node_rows_;
};

}  // namespace

Kernel property(const Node& call, Compiler& compiler) {
  const TermId key = call.arguments()[1].literal_id();
  Kernel elements = compiler.compile(call.arguments()[0]);
  if (!elements || key == kNoTerm) return {};
  return shared<PropertyColumn>(std::move(elements), key, compiler.context);
}

Kernel has_property(const Node& call, Compiler& compiler) {
  FunctionState& context = compiler.context;
  LiteralReader& literals = context.graph->literals();
  const auto equal = [&context, &literals](TermId value, TermId wanted) {
    if (are_inline_integers(value, wanted)) return rdf_store::boolean_id(value == wanted);
    if (value == kUndecided || wanted == kUndecided) return kUndecided;
    if (wanted == kNoTerm) return kNoTerm;
    if (value == kNoTerm) return kFalse;
    if (!QueryTerms::is_loose(wanted) && literals.kind_of(value) == rdf_store::TermKind::kString)
      return rdf_store::boolean_id(value == wanted);
    return boolean(graph_equal(value, wanted, context)).id;
  };
  return map(property(call, compiler), compiler.compile(call.arguments()[2]), context, equal);
}

Kernel has_label(const Node& call, Compiler& compiler) {
  PropertyGraph& graph = *compiler.context.graph;
  const TermId label = call.arguments()[1].literal_id();
  Kernel elements = compiler.compile(call.arguments()[0]);
  if (!elements || graph.node_test().type() == kNoTerm || !graph.is_label(label)) return {};
  return shared<LabelColumn>(std::move(elements), label, compiler.context);
}

Kernel edge(const Node& call, Compiler& compiler) {
  return map(compiler.compile(call.arguments()[3]), compiler.context,
             [](TermId reifier) { return is_boolean(reifier) ? kUndecided : reifier; });
}

}  // namespace pathfinder::query::functions::kernels
