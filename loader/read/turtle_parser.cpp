#include "loader/read/turtle_parser.hpp"

#include <fmt/core.h>

#include <deque>
#include <utility>

#include "loader/read/nesting.hpp"
#include "loader/read/tokens.hpp"
#include "loader/read/turtle_directives.hpp"
#include "loader/read/turtle_terms.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::loader {
namespace {

namespace vocabulary = rdf_store::vocabulary;

/// The texts of the triple that is being read at one depth of brackets.
struct Triple {
  std::string subject;
  std::string predicate;
  std::string object;
  std::size_t paid_bytes = 0;
};

/// Recursive descent, with a function for each rule of the grammar that can state something.
class TurtleParser {
 public:
  TurtleParser(Scanner scanner, const ParseOptions& options, const StatementHandler& handler)
      : scanner_(std::move(scanner)),
        options_(options),
        handler_(handler),
        budget_(support::MemoryBudget::kUnlimited, options.budget),
        terms_(scanner_, options.base, budget_) {}

  void document() {
    while (!scanner_.at_end()) {
      if (read_directive(scanner_, terms_, options_.on_prefix) || unnamed_or_announced_graph())
        continue;
      Triple& triple = triples_.front();
      const Subject kind = subject(triple);
      if (kind.may_name_graph && scanner_.sees("{") && !scanner_.sees("{|")) {
        graph(triple.subject);
      } else {
        properties_of_subject(triple, kind);
        expect(".", "'.', ';' or ',' before this");
      }
    }
  }

 private:
  struct Subject {
    bool may_name_graph = false;
    bool may_stand_alone = false;
  };

  bool unnamed_or_announced_graph() {
    std::string name;
    if (const std::string_view word = terms_.keyword(); is_word(word, "graph")) {
      need_trig();
      scanner_.take(word.size());
      if (!terms_.read_resource(name)) throw terms_.expected("the name of the graph");
    } else if (!scanner_.sees("{")) {
      return false;
    }
    graph(name);
    return true;
  }

  void graph(std::string_view name) {
    need_trig();
    expect("{", "the '{' that starts the graph");
    graph_ = name;
    while (!scanner_.accept("}")) {
      if (scanner_.at_end()) throw terms_.expected("the '}' that ends the graph");
      Triple& triple = triples_.front();
      properties_of_subject(triple, subject(triple));
      if (!scanner_.sees("}")) expect(".", "'.', ';', ',' or '}' before this");
    }
    graph_.clear();
    if (scanner_.sees(".")) throw scanner_.fault("no '.' follows the '}' of a graph");
  }

  void need_trig() const {
    if (options_.format == RdfFormat::kTriG) return;
    throw scanner_.fault("Turtle has no graphs in braces\n  if this is TriG, give --format trig");
  }

  Subject subject(Triple& triple) {
    std::string& node = triple.subject;
    node.clear();
    if (scanner_.sees("[")) {
      // The grammar has no `[] .`, but it states nothing and has always been taken.
      return {.may_name_graph = !blank_node(node, nullptr), .may_stand_alone = true};
    }
    if (scanner_.sees("(")) {
      collection(node, nullptr);
      return {};
    }
    if (reified_triple(node)) return {.may_stand_alone = true};
    if (!terms_.read_resource(node)) throw terms_.expected("a subject");
    return {.may_name_graph = true};
  }

  void properties_of_subject(Triple& triple, Subject kind) {
    if (!kind.may_stand_alone || !(scanner_.sees(".") || scanner_.sees("}"))) properties(triple);
  }

  void properties(Triple& triple) {
    for (bool more = true; more;) {
      predicate(triple);
      do {
        object(triple);
        annotations(triple);
      } while (scanner_.accept(","));
      more = false;
      while (scanner_.accept(";")) more = true;
      const char next = scanner_.peek();
      more = more && next != '.' && next != ']' && next != '}' && next != '|';
    }
  }

  void predicate(Triple& triple) {
    triple.predicate.clear();
    if (!terms_.read_predicate(triple.predicate)) throw terms_.expected("a predicate");
  }

  /// Reads the object of `triple`, and states it.
  void object(Triple& triple) {
    std::string& node = triple.object;
    node.clear();
    if (scanner_.sees("[")) {
      blank_node(node, &triple);
    } else if (scanner_.sees("(")) {
      collection(node, &triple);
    } else {
      if (!reified_triple(node) && !terms_.read_object(node)) throw terms_.expected("an object");
      state(triple);
    }
  }

  // If `node` is the object of a triple, these two state that `outer` one before their own.

  /// Returns whether it has properties.
  bool blank_node(std::string& node, const Triple* outer) {
    Triple& inner = open("[");
    terms_.append_new_blank_node(node);
    if (outer != nullptr) state(*outer);
    const bool has_properties = !scanner_.sees("]");
    inner.subject = node;
    if (has_properties) properties(inner);
    close("]", "']', ';' or ',' before this");
    return has_properties;
  }

  void collection(std::string& node, const Triple* outer) {
    Triple& cell = open("(");
    const auto next_cell = [this](std::string& out) {
      out = scanner_.sees(")") ? nil_ : "";
      if (out.empty()) terms_.append_new_blank_node(out);
    };
    next_cell(node);
    if (outer != nullptr) state(*outer);
    cell.predicate = first_;
    for (cell.subject = node; cell.subject != nil_; cell.subject.swap(cell.object)) {
      object(cell);
      next_cell(cell.object);
      handler_({cell.subject, rest_, cell.object, graph_});
    }
    close(")", "')'");
  }

  /// If `<< >>` is ahead, reads it and sets `reifier`, which is empty.
  bool reified_triple(std::string& reifier) {
    if (!scanner_.sees("<<") || scanner_.sees("<<(")) return false;
    Triple& inner = open("<<");
    inner.subject.clear();
    inner.object.clear();
    if (!reified_triple(inner.subject) && !terms_.read_resource(inner.subject)) {
      throw terms_.expected("the subject of a reified triple, an IRI, a blank node or a << >>");
    }
    predicate(inner);
    if (!reified_triple(inner.object) && !terms_.read_object(inner.object)) {
      throw terms_.expected("the object of a reified triple, which cannot be a list");
    }
    reify(inner, reifier);
    close(">>", "the '>>' that ends the reified triple");
    return true;
  }

  void annotations(const Triple& triple) {
    // A block describes the reifier right before it, or else a new one.
    while (scanner_.sees("~") || scanner_.sees("{|")) {
      reifier_.clear();
      reify(triple, reifier_);
      if (!scanner_.sees("{|")) continue;
      Triple& inner = open("{|");
      inner.subject.swap(reifier_);
      properties(inner);
      close("|}", "'|}', ';' or ',' before this");
    }
  }

  /// Sets `reifier`, which is empty, to the one that `~` names ahead or else to a new blank node,
  /// and states that it reifies `triple`.
  void reify(const Triple& triple, std::string& reifier) {
    if (!fits_in_triple_term(triple.object)) throw scanner_.fault(describe_deep_triple_term());
    if (!scanner_.accept("~") || !terms_.read_resource(reifier)) {
      terms_.append_new_blank_node(reifier);
    }
    triple_term_.clear();
    rdf_store::append_triple_text({triple.subject, triple.predicate, triple.object}, triple_term_);
    handler_({reifier, reifies_, triple_term_, graph_});
  }

  /// Takes the bracket ahead, and gives the triple for its inside.
  Triple& open(std::string_view bracket) {
    if (depth_ == kMaxNesting) {
      throw scanner_.fault(fmt::format("brackets nest deeper than the limit of {}", kMaxNesting));
    }
    scanner_.take(bracket.size());
    pay_for(triples_[depth_]);
    if (++depth_ == triples_.size()) triples_.emplace_back();
    return triples_[depth_];
  }

  void close(std::string_view bracket, std::string_view wanted) {
    expect(bracket, wanted);
    pay_for(triples_[depth_--]);
  }

  /// A short prefixed name may stand for a long IRI, at each depth anew.
  void pay_for(Triple& triple) {
    const std::size_t bytes =
        triple.subject.capacity() + triple.predicate.capacity() + triple.object.capacity();
    if (bytes <= triple.paid_bytes) return;
    triple_memory_.grow(bytes - triple.paid_bytes);
    triple.paid_bytes = bytes;
  }

  void expect(std::string_view token, std::string_view wanted) {
    if (!scanner_.accept(token)) throw terms_.expected(wanted);
  }

  void state(const Triple& triple) const {
    handler_({triple.subject, triple.predicate, triple.object, graph_});
  }

  const std::string first_ = rdf_store::iri_text(vocabulary::kRdfFirst);
  const std::string rest_ = rdf_store::iri_text(vocabulary::kRdfRest);
  const std::string nil_ = rdf_store::iri_text(vocabulary::kRdfNil);
  const std::string reifies_ = rdf_store::iri_text(vocabulary::kRdfReifies);

  Scanner scanner_;
  const ParseOptions& options_;
  const StatementHandler& handler_;
  support::MemoryBudget budget_;
  TurtleTerms terms_;
  support::Reservation triple_memory_{budget_};
  /// By depth. They are kept for their buffers.
  std::deque<Triple> triples_{1};
  std::size_t depth_ = 0;
  std::string graph_;
  std::string reifier_;
  std::string triple_term_;
};

}  // namespace

void parse_turtle(Scanner scanner, const ParseOptions& options, const StatementHandler& handler) {
  TurtleParser(std::move(scanner), options, handler).document();
}

}  // namespace pathfinder::loader
