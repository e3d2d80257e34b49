#pragma once

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>
#include <functional>
#include <map>

#include "mullion/error.h"
#include "mullion/text.h"

// The kinds of value that a flag takes. A wrong one is refused with how to write it.

namespace mullion::cli {

/// Reads `60x20x25` and the like, whatever the locale.
template <typename Number, std::size_t Count>
std::optional<std::array<Number, Count>> parseNumbers(std::string_view text,
                                                      std::string_view separators) {
  std::array<Number, Count> numbers{};
  for (std::size_t i = 0; i < Count; ++i) {
    const std::size_t end = i + 1 < Count ? text.find_first_of(separators) : text.size();
    const std::string word = CLI::detail::trim_copy(std::string(text.substr(0, end)));
    const auto [rest, error] = std::from_chars(word.data(), word.data() + word.size(), numbers[i]);
    if (end == std::string_view::npos || error != std::errc() || *rest != '\0' ||
        !std::isfinite(numbers[i])) {
      return std::nullopt;
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return numbers;
}

/// `read` throws Error if the text is wrong.
inline CLI::Option* addText(CLI::App& command, const std::string& flag, const std::string& example,
                            const std::string& help,
                            const std::function<void(const std::string&)>& read) {
  const auto parse = [=](const std::string& text) {
    try {
      read(text);
    } catch (const Error& error) {
      throw CLI::ValidationError(flag, error.what());
    }
  };
  return command.add_option_function<std::string>(flag, parse, help)->type_name(example);
}

template <typename Number, std::size_t Count>
CLI::Option* addNumbers(CLI::App& command, const std::string& flag, const std::string& example,
                        const std::string& help,
                        const std::function<void(std::array<Number, Count>)>& store) {
  const auto parse = [=](const std::string& text) {
    const bool by_commas = example.find(',') != std::string::npos;
    const auto numbers = parseNumbers<Number, Count>(text, by_commas ? "," : "xX");
    if (!numbers) {
      throw Error("write it like " + example + ", not '" + text + "'");
    }
    store(*numbers);
  };
  return addText(command, flag, example, help, parse);
}

template <typename Enum, typename Target>
CLI::Option* addWord(CLI::App& command, const std::string& flag, const std::string& help,
                     const std::map<std::string, Enum>& words, Target& target) {
  std::string names;
  for (const auto& [name, value] : words) {
    names += (names.empty() ? "" : "|") + name;
  }
  const auto parse = [=, &target](const std::string& text) {
    const auto found = words.find(CLI::detail::to_lower(text));
    if (found == words.end()) {
      throw Error("'" + text + "' is not one of " + names);
    }
    target = found->second;
  };
  return addText(command, flag, names, help, parse);
}

inline CLI::Option* addPoints(CLI::App& command, const std::string& flag, const std::string& help,
                              Points& target) {
  return addText(command, flag, "\"X,Y X,Y ...\"", help,
                 [&target](const std::string& text) { target = pointsIn(text); });
}

template <typename Target>
void addLength(CLI::App& command, const std::string& flag, const std::string& help,
               Target& target) {
  addText(command, flag, "LENGTH", help,
          [&target](const std::string& text) { target = metresIn(text); });
}

template <typename Number, typename Target>
void addNumber(CLI::App& command, const std::string& flag, const std::string& example,
               const std::string& help, Target& target) {
  addNumbers<Number, 1>(command, flag, example, help,
                        [&target](auto number) { target = number[0]; });
}

}  // namespace mullion::cli
