#include <fmt/format.h>

#include <algorithm>

#include "core/grammar/rules.h"

namespace mullion::inline core {
namespace {

/// A list that is longer than this gets a line for each item.
constexpr std::size_t longest_list = 72;

std::string print(const Body& body);

std::string indented(const std::string& text) {
  std::string result = "\n    ";
  for (const char c : text) {
    result += c == '\n' ? std::string("\n    ") : std::string(1, c);
  }
  return result;
}

std::string braced(const std::vector<std::string>& items) {
  const std::string line = fmt::format("{}", fmt::join(items, " | "));
  if (line.size() <= longest_list && line.find('\n') == std::string::npos) {
    return "{ " + line + " }";
  }
  return "{" + indented(fmt::format("{}", fmt::join(items, " |\n"))) + "\n}";
}

std::string print(const Amount& amount) {
  constexpr std::array<const char*, 3> prefixes{"", "'", "~"};
  return prefixes[static_cast<std::size_t>(amount.mode)] + amount.value.text();
}

std::string print(const Run& run) {
  std::vector<std::string> parts;
  parts.reserve(run.parts.size());
  for (const Part& part : run.parts) {
    parts.push_back(print(part.size) + " : " + print(part.body));
  }
  return run.repeats ? braced(parts) + "*" : fmt::format("{}", fmt::join(parts, " | "));
}

std::string print(const Selector& selector) {
  if (!selector.face.empty()) {
    return '"' + selector.face + '"';
  }
  return selector.surface ? std::string(surface_names[*selector.surface]) : "all";
}

std::string print(const FaceProfile& profile) {
  return fmt::format("{}{}({}, {}, {}, {})", profile.entrance ? "entrance " : "",
                     facing_names[profile.facing], corner_names[profile.left],
                     corner_names[profile.right], profile.width_m, profile.quality);
}

std::string print(RoofPart part) {
  return std::string(roof_parts[part]);
}

template <typename Test>
std::string print(const std::vector<Branch<Test>>& branches) {
  std::vector<std::string> items;
  items.reserve(branches.size());
  for (const Branch<Test>& branch : branches) {
    items.push_back(print(branch.test) + " : " + print(branch.body));
  }
  return braced(items);
}

struct ActionPrinter {
  std::string operator()(const op::Call& call) const { return call.rule; }
  std::string operator()(const op::Nil& /*nil*/) const { return "NIL"; }
  std::string operator()(const op::Insert& insert) const {
    return "i(\"" + insert.terminal + "\")";
  }
  std::string operator()(const op::Transform& transform) const {
    const auto& [x, y, z] = transform.amounts;
    return fmt::format("{}({}, {}, {})", transform_names[transform.kind], print(x), print(y),
                       print(z));
  }
  std::string operator()(const op::Bracket& bracket) const {
    return "[ " + print(bracket.body) + " ]";
  }
  std::string operator()(const op::Split& split) const {
    std::vector<std::string> runs;
    runs.reserve(split.runs.size());
    for (const Run& run : split.runs) {
      runs.push_back(print(run));
    }
    const bool is_one_repeat = runs.size() == 1 && split.runs.front().repeats;
    return fmt::format("{}({}{}) {}", split_names[split.method],
                       split.method == op::Split::Method::floors
                           ? print(split.filler)
                           : std::string(axis_names[split.axis]),
                       split.least_scale ? fmt::format(", {}", *split.least_scale) : "",
                       is_one_repeat ? runs.front() : braced(runs));
  }
  std::string operator()(const op::Comp& comp) const { return "comp(f) " + print(comp.branches); }
  std::string operator()(const op::Choose& choose) const {
    return "choose " + print(choose.branches);
  }
  std::string operator()(const op::Case& choice) const {
    std::string text;
    for (const Branch<Expression>& branch : choice.branches) {
      text += "case " + branch.test.text() + " : " + print(branch.body) + "\n";
    }
    return indented(text + "else : " + print(choice.otherwise));
  }
  std::string operator()(const op::Verge& verge) const {
    return "verge(" + verge.width.text() + ") " +
           braced({"edge : " + print(verge.edge), "inside : " + print(verge.inside)});
  }
  std::string operator()(const op::Curve& curve) const {
    const auto& [sag, lift, width, length] = curve.values;
    return fmt::format("curve({}, {}, {}, {}) {}", sag.text(), lift.text(), width.text(),
                       length.text(), print(curve.branches));
  }
  std::string operator()(const op::Repeat& repeat) const {
    std::string values;
    for (const Expression& value : repeat.values) {
      values += (values.empty() ? "" : ", ") + value.text();
    }
    return fmt::format("{}({}) {}", repeat.is_ring ? "ring" : "row", values, print(repeat.body));
  }
};

std::string print(const Body& body) {
  // Parts that are placed one by one get a line each.
  const bool is_list = std::ranges::count_if(body, [](const Operation& operation) {
                         return std::holds_alternative<op::Bracket>(operation.action);
                       }) > 1;
  std::string text;
  for (const Operation& operation : body) {
    const std::string action = std::visit(ActionPrinter(), operation.action);
    text += is_list ? indented(action) : (text.empty() ? "" : " ") + action;
  }
  return text;
}

}  // namespace

std::string printRules(const Rules& rules) {
  std::string text;
  for (const Attribute& attribute : rules.attributes) {
    text += fmt::format("attr {} = {}\n", attribute.name, attribute.value.text());
  }
  bool after_long = true;
  for (const Rule& rule : rules.rules) {
    const std::string body = print(rule.body);
    const bool is_long = body.find('\n') != std::string::npos;
    text += !text.empty() && (is_long || after_long) ? "\n" : "";
    text += fmt::format("{} -->{}{}\n", rule.name, body.starts_with('\n') ? "" : " ", body);
    after_long = is_long;
  }
  return text;
}

}  // namespace mullion::inline core
