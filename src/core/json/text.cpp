// JSON to and from text.

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "core/base/text.h"
#include "core/json/field.h"

namespace mullion::inline core {
namespace {

constexpr std::size_t most_nesting = 100;
/// Of those that are kept, which take some 50 bytes each.
constexpr std::size_t most_values = 10'000'000;
constexpr std::size_t longest_line = 150;

std::string inQuotes(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string print(const Json& value, const std::string& indent) {
  if (!value.is_structured()) {
    return inQuotes(value);
  }
  std::vector<std::string> items;
  for (const auto& item : value.items()) {
    items.push_back((value.is_object() ? inQuotes(item.key()) + ": " : "") +
                    print(item.value(), indent + "  "));
  }
  const std::string_view brackets = value.is_object() ? "{}" : "[]";
  std::string line = fmt::format("{}{}{}", brackets[0], fmt::join(items, ", "), brackets[1]);
  if (indent.size() + line.size() <= longest_line && line.find('\n') == std::string::npos) {
    return line;
  }
  const std::string separator = ",\n  " + indent;
  return fmt::format("{}\n  {}{}\n{}{}", brackets[0], indent, fmt::join(items, separator), indent,
                     brackets[1]);
}

/// The library's own builders search an object for each key that they add, and with a callback an
/// array for each item, so their time grows with the square of its length.
class Builder : public nlohmann::json_sax<Json> {
 public:
  Builder(std::string_view key, std::function<void(const Json&)> take)
      : key_(key), take_(std::move(take)) {}

  bool null() override { return add(nullptr); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(number_integer_t value) override { return add(value); }
  bool number_unsigned(number_unsigned_t value) override { return add(value); }
  bool number_float(number_float_t value, const string_t& /*text*/) override { return add(value); }
  bool string(string_t& value) override { return add(std::move(value)); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*count*/) override { return open(true); }
  bool start_array(std::size_t /*count*/) override { return open(false); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    Level& level = levels_.back();
    // Of two that are the same, one would be lost unnoticed.
    if (!level.is_taken && !level.seen.insert(name).second) {
      fail("an object has the key {} twice", inQuotes(name));
    }
    level.key = std::move(name);
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& error) override {
    constexpr std::size_t longest_message = 300;
    const std::string_view message = error.what();
    fail("{}", message.substr(message.find("] ") + 2, longest_message));
  }

  Json result() && { return std::move(result_.at(0)); }

 private:
  /// An object or an array that is still open.
  struct Level {
    bool is_object = false;
    bool is_taken = false;
    std::size_t values_before = 0;
    std::string key;
    std::set<std::string> seen;
    std::vector<std::string> keys;
    Json::array_t items;
  };

  bool open(bool is_object) {
    if (levels_.size() >= most_nesting) {
      fail("it nests more than {} deep", most_nesting);
    }
    const bool is_member = (levels_.size() == 1 || (levels_.size() == 2 && !levels_[0].is_object));
    levels_.push_back({is_object, take_ && is_member && levels_.back().key == key_, values_});
    return true;
  }

  bool close() {
    Level level = std::move(levels_.back());
    levels_.pop_back();
    if (!level.is_object) {
      return add(std::move(level.items));
    }
    Json::object_t members;
    members.reserve(level.keys.size());
    for (std::size_t i = 0; i < level.keys.size(); ++i) {
      members.emplace_back(std::move(level.keys[i]), std::move(level.items[i]));
    }
    return add(std::move(members));
  }

  bool add(Json value) {
    if (++values_ > most_values) {
      fail("it holds more than {} values", most_values);
    }
    if (levels_.empty()) {
      result_.push_back(std::move(value));
    } else if (Level& level = levels_.back(); level.is_taken) {
      take_(value);
      values_ = level.values_before;
    } else {
      if (level.is_object) {
        level.keys.push_back(std::move(level.key));
      }
      level.items.push_back(std::move(value));
    }
    return true;
  }

  std::string_view key_;
  std::function<void(const Json&)> take_;
  std::vector<Level> levels_;
  Json::array_t result_;
  std::size_t values_ = 0;
};

}  // namespace

Json parseJson(std::string_view bytes) {
  return parseJson(bytes, {}, {});
}

Json parseJson(std::string_view bytes, std::string_view key,
               const std::function<void(const Json&)>& take) {
  Builder builder(key, take);
  Json::sax_parse(decodeText(bytes, true), &builder, Json::input_format_t::json, true, true);
  return std::move(builder).result();
}

std::string printJson(const Json& value) {
  return print(value, "") + "\n";
}

}  // namespace mullion::inline core
