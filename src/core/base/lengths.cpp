// Lengths as people write them.

#include <algorithm>
#include <charconv>
#include <map>
#include "core/base/text.h"

namespace mullion::inline core {

std::optional<double> lengthIn(std::string_view text, double bare_unit_m) {
  constexpr double foot = 0.3048;
  constexpr double inch = 0.0254;
  static const std::map<std::string, double, std::less<>> units{
      {"m", 1},     {"metre", 1},     {"metres", 1},  {"meter", 1}, {"meters", 1},
      {"cm", 0.01}, {"mm", 0.001},    {"ft", foot},   {"'", foot},  {"′", foot},
      {"’", foot},  {"feet", foot},   {"foot", foot}, {"in", inch}, {"\"", inch},
      {"″", inch},  {"inches", inch}, {"inch", inch}, {"”", inch},  {"''", inch}};
  std::string rest = lowerCase(std::string(text));
  std::optional<double> total;
  for (double last_unit = 0; rest.find_first_not_of(" \t") != std::string::npos;) {
    rest.erase(0, rest.find_first_not_of(" \t"));
    std::string number = rest.substr(0, rest.find_first_not_of("0123456789.,"));
    rest.erase(0, number.size());
    std::string word = rest.substr(0, rest.find_first_of("0123456789"));
    rest.erase(0, word.size());
    std::erase_if(word, [](char c) { return c == ' ' || c == '\t' || c == '-'; });
    const std::size_t comma = number.find(',');
    const bool may_be_thousands =
        comma != std::string::npos && number.size() - comma == 4 && !number.starts_with("0,");
    std::ranges::replace(number, ',', '.');
    double value = 0;
    const char* end = number.data() + number.size();
    const auto [stop, error] = std::from_chars(number.data(), end, value);
    if (error != std::errc() || stop != end || may_be_thousands ||
        (word.empty() ? !rest.empty() : !units.contains(word))) {
      return std::nullopt;
    }
    const double bare = total ? inch : bare_unit_m;
    const double unit = word.empty() ? bare : units.find(word)->second;
    if (total && (last_unit != foot || unit != inch)) {
      return std::nullopt;
    }
    total = total.value_or(0) + value * unit;
    last_unit = unit;
  }
  return total;
}

}  // namespace mullion::inline core
