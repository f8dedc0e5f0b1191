#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "query/algebra/pattern.hpp"
#include "query/exec/joins/join_table.hpp"
#include "query/exec/tuple_index.hpp"
#include "query/remote/solutions.hpp"

namespace pathfinder::query::exec {

/// What other endpoints have said to one SERVICE, fetched by a bind join: the bindings that rows
/// have go with the pattern, as VALUES, and each combination is asked about once.
///
/// The *whole* answer, that of the pattern alone, must serve for a row with nothing to send and for
/// an endpoint that knows no VALUES. It is preferred after many requests, and where blank nodes
/// would come in several replies, if the endpoint's own count shows that it is small and uncut.
class ServiceAnswers {
 public:
  /// Both outlive this.
  ServiceAnswers(ThreadContext& context, const plan::RemoteCall& spec)
      : context_(context), spec_(spec) {}

  [[nodiscard]] std::size_t requests() const noexcept { return requests_; }

  /// Has the next `ask` cover `row`.
  void expect(Row row) { note(row); }
  /// How many more combinations fit one request.
  [[nodiscard]] std::size_t room() const noexcept;
  /// Sends what is expected. `is_last` promises that no other row will come. Unless the SERVICE is
  /// SILENT, it throws what remote::call_service does.
  void ask(bool is_last);

  /// A table with all the solutions that `row` joins with, which lasts as long as `*this`. Asks if
  /// need be.
  JoinTable& table_for(Row row);

 private:
  /// The rows that send the same variables. With UNDEF in VALUES, a solution would come twice.
  struct Part {
    Part(ThreadContext& context, const VariableSet& columns, std::vector<Variable> sent);

    std::vector<Variable> variables;
    TupleIndex keys;  ///< the combinations, those asked about first
    std::size_t asked = 0;
    JoinTable table;
  };
  struct Endpoint {
    std::map<std::vector<Variable>, Part> parts;
    std::optional<JoinTable> whole;
    std::size_t requests = 0;
    std::size_t small_requests = 0;
    bool needs_whole = false;
    bool tried_whole = false;
    bool has_answered = false;  ///< a reply to bindings was read to its end
    bool gave_blanks = false;
  };

  /// What shows that a reply is not cut. Some endpoints have a cap on rows and do not say so.
  enum class Proof : std::uint8_t { kNone, kCount };

  /// The endpoint of `row`, and its part unless the whole answer serves.
  std::pair<Endpoint*, Part*> note(Row row);
  void ask(TermId id, Endpoint& endpoint, bool is_last);
  void ask_part(TermId id, Endpoint& endpoint, Part& part, std::size_t count, bool is_last);
  void keep_whole(Endpoint& endpoint, const remote::Solutions& answer);
  /// Once at most. False if the endpoint or the memory is not up to it.
  bool try_whole(TermId id, Endpoint& endpoint, Proof proof);
  /// The endpoint's count of the solutions of the pattern alone, if it gives one.
  std::optional<std::size_t> size_of_whole(TermId id);
  void give_up_silently(Endpoint& endpoint);

  remote::Solutions call(TermId endpoint, const std::string& query);
  std::string query_for(const Part& part, std::size_t count);
  /// Calls `visit` with each solution as a row.
  template <typename Visit>
  void read(const remote::Solutions& answer, Visit visit);

  ThreadContext& context_;
  const plan::RemoteCall& spec_;
  std::map<TermId, Endpoint> endpoints_;
  std::vector<TermId> waiting_endpoints_;
  std::size_t waiting_ = 0;  ///< combinations
  std::size_t requests_ = 0;
  std::vector<Variable> bound_;
  std::vector<TermId> key_;
};

}  // namespace pathfinder::query::exec
