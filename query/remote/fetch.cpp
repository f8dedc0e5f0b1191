#include "query/remote/fetch.hpp"

#include <curl/curl.h>
#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <new>

#include "query/remote/unpack.hpp"
#include "query/remote/url.hpp"
#include "support/c_library.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::query::remote {
namespace {

constexpr long kConnectSeconds = 30;
constexpr int kPollMilliseconds = 20;
constexpr long kAccepted = 202;
constexpr long kPartialContent = 206;
constexpr long kSeeOther = 303;
/// What stores say to syntax that they do not know.
constexpr std::array kNotUnderstood = {400L, 422L, 500L, 501L};
constexpr std::array kRequestTooLarge = {413L, 414L, 431L};

using Cause = FailedRequest::Cause;

template <typename Handle>
Handle* allocated(Handle* handle) {
  if (handle == nullptr) throw std::bad_alloc();
  return handle;
}

CURLM* new_multi_handle() {
  [[maybe_unused]] static const CURLcode initialised = curl_global_init(CURL_GLOBAL_DEFAULT);
  return allocated(curl_multi_init());
}

std::string form_encoded(std::string_view text) {
  constexpr std::size_t kSlice = 1'000'000;  // libcurl escapes at most 8 MB at once
  std::string encoded;
  for (std::size_t at = 0; at < text.size(); at += kSlice) {
    const std::string_view slice = text.substr(at, kSlice);
    const support::CHandle<char, curl_free> escaped(
        allocated(curl_easy_escape(nullptr, slice.data(), static_cast<int>(slice.size()))));
    encoded += escaped.get();
  }
  return encoded;
}

/// One request and its reply. It follows no redirect, as each must be allowed first.
class Transfer {
 public:
  Transfer(const Url& url, const HttpRequest& request, std::pmr::string& body)
      : url_(request.url), body_(body) {
    set(CURLOPT_URL, url.text.c_str());
    set(CURLOPT_PROTOCOLS_STR, "http,https");
    if (url.is_loopback()) set(CURLOPT_PROXY, "");
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_QUICK_EXIT, 1L);  // or a cancelled query would wait for a slow DNS look-up
    set(CURLOPT_CONNECTTIMEOUT, kConnectSeconds);
    set(CURLOPT_USERAGENT, "pathfinder");
    // libcurl's own decoding takes a compressed body that stops early for a whole one.
    set(CURLOPT_ACCEPT_ENCODING, "gzip");
    set(CURLOPT_HTTP_CONTENT_DECODING, 0L);
    set(CURLOPT_ERRORBUFFER, error_.data());
    set(CURLOPT_WRITEFUNCTION, &Transfer::receive);
    set(CURLOPT_WRITEDATA, this);

    const std::string accept = fmt::format("Accept: {}", request.accept);
    headers_.reset(allocated(curl_slist_append(nullptr, accept.c_str())));
    set(CURLOPT_HTTPHEADER, headers_.get());
    if (request.query) {
      form_ = "query=" + form_encoded(*request.query);
      set(CURLOPT_POSTFIELDS, form_.c_str());
    }
  }

  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;
  ~Transfer() { curl_multi_remove_handle(multi_.get(), easy_.get()); }

  /// Returns the status. The multi interface lets it look at `cancellation` while nothing comes.
  long run(const support::Cancellation& cancellation) {
    check(curl_multi_add_handle(multi_.get(), easy_.get()));
    for (int running = 1;;) {
      cancellation.check();
      check(curl_multi_perform(multi_.get(), &running));
      if (running == 0) break;
      check(curl_multi_poll(multi_.get(), nullptr, 0, kPollMilliseconds, nullptr));
    }
    guard_.rethrow();
    int queued = 0;
    check(allocated(curl_multi_info_read(multi_.get(), &queued))->data.result);
    long status = 0;
    check(curl_easy_getinfo(easy_.get(), CURLINFO_RESPONSE_CODE, &status));
    return status;
  }

  /// Empty if the reply has no such thing.
  [[nodiscard]] std::string info(CURLINFO which) const {
    const char* text = nullptr;
    check(curl_easy_getinfo(easy_.get(), which, &text));
    return text != nullptr ? text : "";
  }

  /// A field of the head or the trailer, with repeats joined by commas; empty if there is none.
  [[nodiscard]] std::string field(const char* name) const {
    constexpr int kLastRequest = -1;
    std::string value;
    curl_header* found = nullptr;
    for (std::size_t i = 0; curl_easy_header(easy_.get(), name, i, CURLH_HEADER | CURLH_TRAILER,
                                             kLastRequest, &found) == CURLHE_OK;
         ++i) {
      value.append(i > 0 ? "," : "").append(found->value);
    }
    return value;
  }

  [[noreturn]] void fail(std::string_view reason, Cause cause = Cause::kOther) const {
    throw FailedRequest(url_, reason, cause);
  }

 private:
  template <typename Value>
  void set(CURLoption option, Value value) {
    check(curl_easy_setopt(easy_.get(), option, value));
  }

  void check(CURLcode code) const {
    if (code != CURLE_OK) fail(error_[0] != '\0' ? error_.data() : curl_easy_strerror(code));
  }
  void check(CURLMcode code) const {
    if (code != CURLM_OK) fail(curl_multi_strerror(code));
  }

  static std::size_t receive(char* bytes, std::size_t /*one*/, std::size_t size,
                             void* data) noexcept {
    auto& transfer = *static_cast<Transfer*>(data);
    const bool kept = transfer.guard_.run([&] { transfer.body_.append(bytes, size); });
    return kept ? size : CURL_WRITEFUNC_ERROR;
  }

  std::string url_;
  std::pmr::string& body_;
  support::CallbackGuard guard_;
  // libcurl points at these three, so they are declared before its handles.
  std::array<char, CURL_ERROR_SIZE> error_{};
  std::string form_;
  support::CHandle<curl_slist, curl_slist_free_all> headers_;
  support::CHandle<CURLM, curl_multi_cleanup> multi_{new_multi_handle()};
  support::CHandle<CURL, curl_easy_cleanup> easy_{allocated(curl_easy_init())};
};

constexpr std::size_t kShown = 200;

/// Whether a Content-Range, such as `bytes 0-9/10`, shows that bytes are left out.
bool is_proper_range(const std::string& range) {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  std::uint64_t size = 0;
  return !range.empty() &&
         RE2::FullMatch(range, R"((?i)bytes +(\d+)-(\d+)/(\d+))", &first, &last, &size) &&
         (first > 0 || last + 1 < size);
}

void require_whole(const Transfer& transfer, long status) {
  const auto refuse = [&](const std::string& sign, Cause cause) {
    transfer.fail(fmt::format("it gave only a part of its answer ({:.{}})", sign, kShown), cause);
  };
  // Virtuoso sends these two when it stops at its limit on rows, or on time.
  if (const std::string rows = transfer.field("X-SPARQL-MaxRows"); !rows.empty()) {
    refuse(fmt::format("X-SPARQL-MaxRows: {}; ask it for fewer rows", rows), Cause::kTooMuch);
  }
  if (const std::string state = transfer.field("X-SQL-State"); !state.empty() && state != "00000") {
    refuse(fmt::format("X-SQL-State: {} {}", state, transfer.field("X-SQL-Message")),
           Cause::kOther);
  }
  if (status == kPartialContent || status == kAccepted) {
    refuse(fmt::format("status {}", status), Cause::kOther);
  }
  if (const std::string range = transfer.field("Content-Range"); is_proper_range(range)) {
    refuse("Content-Range: " + range, Cause::kOther);
  }
}

Cause cause_of(long status) {
  if (std::ranges::count(kNotUnderstood, status) > 0) return Cause::kNotUnderstood;
  return std::ranges::count(kRequestTooLarge, status) > 0 ? Cause::kTooMuch : Cause::kOther;
}

[[noreturn]] void report_refusal(const Transfer& transfer, long status, HttpReply& reply,
                                 const support::Cancellation& cancellation) {
  try {
    undo_content_encoding(transfer.field("Content-Encoding"), reply, cancellation);
  } catch (const FailedRequest&) {
    reply.body.clear();  // the status says more
  }
  const std::string_view body = reply.body;
  const std::string_view first_line = body.substr(0, std::min(body.find_first_of("\r\n"), kShown));
  const bool is_readable = !first_line.empty() && !first_line.starts_with('<');
  transfer.fail(is_readable ? fmt::format("status {} ({})", status, first_line)
                            : fmt::format("status {}", status),
                cause_of(status));
}

}  // namespace

FailedRequest::FailedRequest(std::string_view url, std::string_view reason, Cause cause)
    : RemoteError(
          support::terminal_safe(fmt::format("the request to <{}> failed: {}", url, reason))),
      cause_(cause) {}

HttpReply fetch(HttpRequest request, std::span<const std::string> allow_remote,
                const support::Cancellation& cancellation, support::MemoryBudget& budget) {
  HttpReply reply{.url = std::string(request.url), .body = std::pmr::string(&budget)};
  for (int redirects = 0;; ++redirects) {
    request.url = reply.url;
    reply.body.clear();
    Transfer transfer(require_allowed(reply.url, allow_remote), request, reply.body);
    const long status = transfer.run(cancellation);
    if (status / 100 == 2) {
      require_whole(transfer, status);
      undo_content_encoding(transfer.field("Content-Encoding"), reply, cancellation);
      reply.content_type = transfer.info(CURLINFO_CONTENT_TYPE);
      return reply;
    }
    reply.url = transfer.info(CURLINFO_REDIRECT_URL);
    if (reply.url.empty()) report_refusal(transfer, status, reply, cancellation);
    if (redirects == kMaxRedirects) transfer.fail("it redirects too many times");
    if (status == kSeeOther) request.query.reset();
  }
}

}  // namespace pathfinder::query::remote
