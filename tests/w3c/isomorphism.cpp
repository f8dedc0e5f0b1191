#include "tests/w3c/isomorphism.hpp"

#include <algorithm>
#include <cctype>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "loader/dump.hpp"
#include "rdf_store/term.hpp"

// Blank nodes are coloured by their surroundings until that tells no more of them apart. Where some
// are still alike, each pairing is tried. Colours are hashes, but only prune: the last step
// compares the rows themselves.

namespace pathfinder::w3c {
namespace {

using Colours = std::map<std::string, std::size_t>;  // by blank node

bool is_blank(const std::string& term) { return term.starts_with("_:"); }

std::size_t hash_of(const std::string& text) { return std::hash<std::string>()(text); }

/// A triple term becomes a mark and its three parts, each in a column of its own.
void append_flat(std::string_view term, Row& row) {
  if (!rdf_store::is_triple_text(term)) {
    row.emplace_back(term);
    return;
  }
  row.emplace_back("<<(");
  for (const std::string_view part : rdf_store::split_triple_text(term)) append_flat(part, row);
}

/// With no triple terms, and with language tags in lower case.
Rows normalised(Rows rows) {
  for (Row& row : rows) {
    for (const std::string& term : std::exchange(row, {})) append_flat(term, row);
    for (std::string& term : row) {
      if (!term.starts_with('"') || term.ends_with('>')) continue;
      for (std::size_t i = term.rfind('"'); i < term.size(); ++i) term[i] = std::tolower(term[i]);
    }
  }
  return rows;
}

/// With each blank node named after its colour, sorted.
Rows painted(Rows rows, const Colours& colours) {
  for (Row& row : rows) {
    for (std::string& term : row) {
      if (is_blank(term)) term = "_:" + std::to_string(colours.at(term));
    }
  }
  std::sort(rows.begin(), rows.end());
  return rows;
}

std::map<std::size_t, std::vector<std::string>> classes_of(const Colours& colours) {
  std::map<std::size_t, std::vector<std::string>> classes;
  for (const auto& [node, colour] : colours) classes[colour].push_back(node);
  return classes;
}

Colours refined(const Rows& rows, Colours colours) {
  for (std::size_t classes = 0; classes < classes_of(colours).size();) {
    classes = classes_of(colours).size();
    Colours next = colours;
    for (const Row& row : rows) {
      if (std::none_of(row.begin(), row.end(), is_blank)) continue;
      const std::string look = to_string(painted({row}, colours));
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (is_blank(row[i])) next[row[i]] += hash_of(look + std::to_string(i));
      }
    }
    colours = std::move(next);
  }
  return colours;
}

bool match(const Rows& a, Colours of_a, const Rows& b, Colours of_b) {
  of_a = refined(a, std::move(of_a));
  of_b = refined(b, std::move(of_b));
  if (of_a.size() != of_b.size() || painted(a, of_a) != painted(b, of_b)) return false;
  for (const auto& [colour, alike] : classes_of(of_a)) {
    if (alike.size() == 1) continue;
    const std::size_t unique = hash_of("chosen " + std::to_string(colour));
    of_a[alike.front()] = unique;
    for (const auto& [candidate, its_colour] : of_b) {
      if (its_colour != colour) continue;
      Colours guess = of_b;
      guess[candidate] = unique;
      if (match(a, of_a, b, guess)) return true;
    }
    return false;
  }
  return true;
}

Colours uncoloured(const Rows& rows) {
  Colours colours;
  for (const Row& row : rows) {
    for (const std::string& term : row) {
      if (is_blank(term)) colours[term] = 0;
    }
  }
  return colours;
}

class Collector final : public loader::RdfWriter {
 public:
  void write(const loader::Statement& each) override {
    quads_.insert({std::string(each.subject), std::string(each.predicate), std::string(each.object),
                   std::string(each.graph)});
  }
  void finish() override {}

  [[nodiscard]] Rows rows() const { return {quads_.begin(), quads_.end()}; }

 private:
  std::set<Row> quads_;
};

}  // namespace

bool isomorphic(const Rows& a, const Rows& b) {
  const Rows flat_a = normalised(a);
  const Rows flat_b = normalised(b);
  return match(flat_a, uncoloured(flat_a), flat_b, uncoloured(flat_b));
}

Rows quads_of(const loader::Document& document) {
  Collector collector;
  loader::read_statements(document, [&](const loader::Statement& each) { collector.write(each); });
  return collector.rows();
}

Rows quads_of(const rdf_store::Snapshot& snapshot) {
  Collector collector;
  loader::dump(snapshot, rdf_store::GraphSet::everything(), collector);
  return collector.rows();
}

std::string to_string(const Rows& rows) {
  std::string text;
  for (const Row& row : rows) {
    for (const std::string& term : row) text.append(term).append("\t");
    text += '\n';
  }
  return text;
}

}  // namespace pathfinder::w3c
