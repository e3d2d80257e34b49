#include "core/base/scanner.h"

#include <algorithm>
#include <charconv>

#include "core/base/error.h"

namespace mullion::inline core {
namespace {

/// Text that is copied from a web page has these.
constexpr std::string_view no_break_space = "\xc2\xa0";

bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

// Bytes past ASCII count as letters, so names can be in any script.
bool startsName(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         static_cast<unsigned char>(c) >= 0x80;
}

bool continuesName(char c) {
  return startsName(c) || isDigit(c) || c == '.';
}

}  // namespace

std::size_t Scanner::nextPosition() const {
  std::size_t at = position_;
  while (at < text_.size()) {
    const std::string_view rest = text_.substr(at);
    if (std::string_view(" \t\r\n").find(rest.front()) != std::string_view::npos) {
      ++at;
    } else if (rest.starts_with(no_break_space)) {
      at += no_break_space.size();
    } else if (rest.starts_with("//") || rest.starts_with('#')) {
      at = std::min(text_.find('\n', at), text_.size());
    } else if (rest.starts_with("/*") && rest.find("*/", 2) != std::string_view::npos) {
      at += rest.find("*/", 2) + 2;
    } else {
      break;
    }
  }
  return at;
}

bool Scanner::atEnd() {
  return nextPosition() == text_.size();
}

bool Scanner::sees(std::string_view symbol) {
  return text_.substr(nextPosition()).starts_with(symbol);
}

bool Scanner::accept(std::string_view symbol) {
  if (!sees(symbol)) {
    return false;
  }
  position_ = nextPosition() + symbol.size();
  return true;
}

void Scanner::expect(std::string_view symbol) {
  if (!accept(symbol)) {
    failExpecting(fmt::format("'{}'", symbol));
  }
}

bool Scanner::acceptWord(std::string_view word) {
  const std::size_t before = position_;
  if (acceptName() == word) {
    return true;
  }
  position_ = before;
  return false;
}

std::string_view Scanner::acceptName() {
  const std::size_t start = nextPosition();
  if (start == text_.size() || !startsName(text_[start])) {
    return {};
  }
  position_ = start;
  while (position_ < text_.size() && continuesName(text_[position_]) &&
         !text_.substr(position_).starts_with(no_break_space)) {
    ++position_;
  }
  return between(start, position_);
}

std::string Scanner::expectName(std::string_view what) {
  const std::string_view name = acceptName();
  if (name.empty()) {
    failExpecting(what);
  }
  return std::string(name);
}

std::optional<double> Scanner::acceptNumber() {
  const std::size_t start = nextPosition();
  if (start == text_.size() || (!isDigit(text_[start]) && text_[start] != '.')) {
    return std::nullopt;
  }
  double number = 0;
  const auto [end, error] = std::from_chars(&text_[start], text_.data() + text_.size(), number);
  if (error == std::errc::result_out_of_range) {
    fail("this number is out of range");
  }
  if (error != std::errc()) {
    return std::nullopt;
  }
  position_ = end - text_.data();
  return number;
}

std::string Scanner::expectQuoted() {
  expect("\"");
  const std::size_t start = position_;
  const std::size_t end = text_.find_first_of("\"\n", start);
  if (end == std::string_view::npos || text_[end] != '"') {
    fail("the closing quote is missing");
  }
  position_ = end + 1;
  return std::string(between(start, end));
}

int Scanner::line() {
  const std::size_t at = nextPosition();
  if (at < counted_to_) {
    counted_to_ = 0;
    counted_line_ = 1;
  }
  counted_line_ += static_cast<int>(std::ranges::count(between(counted_to_, at), '\n'));
  counted_to_ = at;
  return counted_line_;
}

void Scanner::fail(std::string_view cause) const {
  const std::string_view before = between(0, nextPosition());
  const std::size_t column = before.size() - (before.rfind('\n') + 1) + 1;
  failAt(static_cast<int>(std::ranges::count(before, '\n')) + 1, static_cast<int>(column),
         std::string(cause));
}

void Scanner::failExpecting(std::string_view what) const {
  constexpr std::size_t longest_quote = 24;
  const std::string_view rest = text_.substr(nextPosition(), longest_quote);
  if (rest.empty()) {
    fail(fmt::format("expected {}, but the text ends", what));
  }
  std::string found(rest.substr(0, rest.find_first_of(" \t\r\n")));
  std::ranges::replace_if(found, [](unsigned char c) { return c < ' '; }, '?');
  fail(fmt::format("expected {}, not '{}'", what, found));
}

bool isName(std::string_view text) {
  return !text.empty() && startsName(text.front()) && std::ranges::all_of(text, continuesName);
}

}  // namespace mullion::inline core
