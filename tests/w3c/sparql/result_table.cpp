#include "tests/w3c/sparql/result_table.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "query/remote/solutions.hpp"
#include "support/input_file.hpp"
#include "tests/w3c/manifest.hpp"

namespace pathfinder::w3c {
namespace {

std::size_t column_of(const std::vector<std::string>& variables, const std::string& name) {
  const auto found = std::ranges::find(variables, name);
  if (found == variables.end()) throw std::runtime_error("the result has no column " + name);
  return found - variables.begin();
}

ResultTable parse_xml_or_json(const std::string& text) {
  if (text.find("<results") == std::string::npos && text.find("\"results\"") == std::string::npos) {
    const std::string value = text.substr(text.find("boolean"));
    return {value.find("true") < value.find("false")};
  }

  support::MemoryBudget budget;
  const auto solutions = query::remote::read_solutions(text, {}, budget);
  ResultTable table{.variables = solutions.variables};
  const std::size_t width = table.variables.size();
  for (std::size_t row = 0; row < solutions.row_count; ++row) {
    const auto first = solutions.cells.begin() + row * width;
    table.rows.emplace_back(first, first + width);
  }
  return table;
}

/// Quotes are kept, but hide separators.
Rows split(const std::string& text, char separator) {
  Rows lines = {{""}};
  bool quoted = false;
  for (const char c : text) {
    quoted ^= c == '"' && separator == ',';
    if (quoted || (c != separator && c != '\r' && c != '\n')) {
      lines.back().back() += c;
    } else if (c == separator) {
      lines.back().emplace_back();
    } else if (c == '\n') {
      lines.push_back({""});
    }
  }
  lines.pop_back();
  return lines;
}

/// A TSV cell is a term as Turtle writes it.
std::string term_of(const std::string& cell) {
  if (cell.empty() || cell.starts_with("_:")) return cell;
  const std::string triple = "<urn:s> <urn:p> " + cell + " .";
  return quads_of(loader::Document::in_memory(triple, "cell.ttl")).at(0)[2];
}

ResultTable parse_separated(const std::string& text, char separator) {
  const Rows lines = split(text, separator);
  ResultTable table{.variables = lines.at(0), .rows = {lines.begin() + 1, lines.end()}};
  if (separator == ',') return table;
  for (std::string& name : table.variables) name.erase(0, 1);
  for (Row& row : table.rows) std::ranges::transform(row, row.begin(), term_of);
  return table;
}

ResultTable read_result_set(const Graph& graph) {
  const std::string set = graph.instances("rs:ResultSet").at(0);
  const std::string boolean = graph.object(set, "rs:boolean");
  if (!boolean.empty()) return {value_of(boolean) == "true"};

  ResultTable table;
  for (const auto& name : graph.objects(set, "rs:resultVariable")) {
    table.variables.push_back(value_of(name));
  }
  std::multimap<int, Row> by_index;
  for (const auto& solution : graph.objects(set, "rs:solution")) {
    Row row(table.variables.size());
    for (const auto& binding : graph.objects(solution, "rs:binding")) {
      const std::string name = value_of(graph.object(binding, "rs:variable"));
      row[column_of(table.variables, name)] = graph.object(binding, "rs:value");
    }
    const std::string index = graph.object(solution, "rs:index");
    by_index.emplace(index.empty() ? 0 : std::stoi(value_of(index)), row);
  }
  for (const auto& [index, row] : by_index) table.rows.push_back(row);
  return table;
}

}  // namespace

Rows ResultTable::select(const std::vector<std::string>& names) const {
  Rows selected(rows.size());
  for (const std::string& name : names) {
    const std::size_t column = column_of(variables, name);
    for (std::size_t row = 0; row < rows.size(); ++row)
      selected[row].push_back(rows[row].at(column));
  }
  return selected;
}

std::string read_file(const std::string& path) {
  return support::read_file(path, support::kGibibyte, {});
}

ResultTable parse_result(const std::string& text, const std::string& extension) {
  if (extension == "csv") return parse_separated(text, ',');
  if (extension == "tsv") return parse_separated(text, '\t');
  return parse_xml_or_json(text);
}

ResultTable read_result(const std::string& path) {
  const std::string extension = path.substr(path.rfind('.') + 1);
  if (extension == "ttl" || extension == "rdf") return read_result_set(Graph(path));
  return parse_result(read_file(path), extension);
}

ResultTable pull_result(query::Answer& answer) {
  using query::Answer;
  if (answer.kind() == Answer::Kind::kBoolean) return {!answer.next().empty()};
  ResultTable table;
  for (const auto& column : answer.columns()) table.variables.push_back(column.name);
  for (auto batch = answer.next(); !batch.empty(); batch = answer.next()) {
    for (std::size_t i = 0; i < batch.size(); ++i) {
      Row& row = table.rows.emplace_back();
      for (const auto& column : answer.columns()) {
        const auto id = batch[i][column.variable];
        row.emplace_back(id == query::kNoTerm ? "" : answer.terms().text(id));
      }
    }
  }
  return table;
}

}  // namespace pathfinder::w3c
