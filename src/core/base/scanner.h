#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace mullion::inline core {

/// Reads words, numbers and symbols from a text, passing over spaces and comments (`//`, `#`
/// and `/* */`) before each.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  bool atEnd();
  /// Whether `symbol` comes next.
  bool sees(std::string_view symbol);
  /// Takes `symbol` if it comes next.
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  /// Takes `word` if it comes next, whole.
  bool acceptWord(std::string_view word);

  /// Letters, digits, `_` and `.`, starting with a letter or `_`. Empty if there is none.
  std::string_view acceptName();
  /// `what` says in the error what the name is for.
  std::string expectName(std::string_view what);
  std::optional<double> acceptNumber();
  /// Text between double quotes.
  std::string expectQuoted();

  /// The offset after what was last taken.
  std::size_t position() const { return position_; }
  /// The offset of what comes next.
  std::size_t nextPosition() const;
  void moveTo(std::size_t position) { position_ = position; }
  std::string_view between(std::size_t from, std::size_t to) const {
    return text_.substr(from, to - from);
  }
  /// The line of what comes next, from 1.
  int line();

  /// Throws ParseError with the place of what comes next.
  [[noreturn]] void fail(std::string_view cause) const;
  /// The same, saying what is there instead.
  [[noreturn]] void failExpecting(std::string_view what) const;

 private:
  std::string_view text_;
  std::size_t position_ = 0;
  // Lines are counted onward from the last call, to keep long texts linear.
  std::size_t counted_to_ = 0;
  int counted_line_ = 1;
};

/// Whether Scanner would read all of `text` as one name.
bool isName(std::string_view text);

}  // namespace mullion::inline core
