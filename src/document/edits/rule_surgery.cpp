#include "document/edits/rule_surgery.h"

#include <algorithm>
#include <map>

#include "document/edits/building_parts.h"

namespace mullion::inline document {
namespace {

using Renaming = std::map<std::string, std::string>;

/// What an operation holds directly.
struct Contents {
  std::vector<Body*> bodies;
  std::vector<Expression*> expressions;

  void operator()(op::Call& /*call*/) {}
  void operator()(op::Nil& /*nil*/) {}
  void operator()(op::Insert& /*insert*/) {}
  void operator()(op::Transform& transform) {
    for (Amount& amount : transform.amounts) {
      expressions.push_back(&amount.value);
    }
  }
  void operator()(op::Bracket& bracket) { bodies.push_back(&bracket.body); }
  void operator()(op::Split& split) {
    bodies.push_back(&split.filler);
    for (Run& run : split.runs) {
      for (Part& part : run.parts) {
        bodies.push_back(&part.body);
        expressions.push_back(&part.size.value);
      }
    }
  }
  void operator()(op::Comp& comp) { addBranches(comp); }
  void operator()(op::Choose& choose) { addBranches(choose); }
  void operator()(op::Case& choice) {
    addBranches(choice);
    bodies.push_back(&choice.otherwise);
    for (Branch<Expression>& branch : choice.branches) {
      expressions.push_back(&branch.test);
    }
  }
  void operator()(op::Verge& verge) {
    bodies = {&verge.edge, &verge.inside};
    expressions = {&verge.width};
  }
  void operator()(op::Curve& curve) {
    addBranches(curve);
    for (Expression& value : curve.values) {
      expressions.push_back(&value);
    }
  }
  void operator()(op::Repeat& repeat) {
    bodies = {&repeat.body};
    for (Expression& value : repeat.values) {
      expressions.push_back(&value);
    }
  }

  template <typename Owner>
  void addBranches(Owner& owner) {
    for (auto& branch : owner.branches) {
      bodies.push_back(&branch.body);
    }
  }
};

Contents contentsOf(Operation& operation) {
  Contents contents;
  std::visit(contents, operation.action);
  return contents;
}

void walk(Body& body, const std::function<void(Operation&)>& visit) {
  for (Operation& operation : body) {
    visit(operation);
    for (Body* inner : contentsOf(operation).bodies) {
      walk(*inner, visit);
    }
  }
}

std::string inQuotes(const std::string& terminal) {
  return '"' + terminal + '"';
}

/// Gives each of `items` a name that is in neither list, unless `own` has the very same item.
template <typename Named>
Renaming makeDistinct(std::vector<Named>& items, const std::vector<Named>& own, bool share_equal) {
  Renaming renaming;
  for (Named& item : items) {
    const std::string name = item.name;
    const auto clash = std::ranges::find(own, name, &Named::name);
    if (clash != own.end() && !(share_equal && *clash == item)) {
      item.name = freeName(name + "_2", [&](const std::string& other) {
        return std::ranges::count(own, other, &Named::name) +
                   std::ranges::count(items, other, &Named::name) >
               0;
      });
    }
    renaming[name] = item.name;
  }
  return renaming;
}

}  // namespace

StyleParts::StyleParts(const Style& style)
    : rules(parseRules(style.text())),
      terminals(*style.terminals()),
      roof(style.roof()),
      face_pictures(style.facePictures()) {}

Style StyleParts::assemble() const {
  std::vector<FacePicture> kept = face_pictures;
  std::erase_if(kept, [&](const FacePicture& picture) {
    return std::ranges::count(terminals, picture.terminal, &Terminal::name) == 0;
  });
  return Style(printRules(rules), terminals, roof).withFacePictures(std::move(kept));
}

void StyleParts::forEachOperation(const std::function<void(Operation&)>& visit) {
  for (Rule& rule : rules.rules) {
    walk(rule.body, visit);
  }
}

std::vector<std::string> StyleParts::reachable() const {
  std::vector<std::string> names{rules.rules.front().name};
  const auto reach = [&](const std::string& used) {
    if (std::ranges::find(names, used) == names.end()) {
      names.push_back(used);
    }
  };
  std::size_t visited = 0;
  while (visited < names.size()) {
    const std::string& name = names[visited++];
    Body body = name.starts_with('"') ? Body() : itemNamed(rules.rules, name, "rule").body;
    walk(body, [&](const Operation& operation) {
      if (const auto* call = std::get_if<op::Call>(&operation.action)) {
        reach(call->rule);
      } else if (const auto* insert = std::get_if<op::Insert>(&operation.action)) {
        reach(inQuotes(insert->terminal));
        reach(inQuotes(itemNamed(terminals, insert->terminal, "terminal").fallback));
      }
    });
  }
  return names;
}

void StyleParts::removeUnreachable(const std::vector<std::string>& names) {
  // Whatever stays may need more, so all that stays is reached from a start of its own.
  StyleParts staying = *this;
  for (const Rule& rule : rules.rules) {
    if (std::ranges::count(names, rule.name) == 0) {
      staying.rules.rules.front().body.push_back({op::Call{rule.name}});
    }
  }
  for (const Terminal& terminal : terminals) {
    if (std::ranges::count(names, inQuotes(terminal.name)) == 0) {
      staying.rules.rules.front().body.push_back({op::Insert{terminal.name}});
    }
  }
  const std::vector<std::string> kept = staying.reachable();
  std::erase_if(rules.rules,
                [&](const Rule& rule) { return std::ranges::count(kept, rule.name) == 0; });
  std::erase_if(terminals, [&](const Terminal& terminal) {
    return std::ranges::count(kept, inQuotes(terminal.name)) == 0;
  });
}

Body StyleParts::absorb(StyleParts other) {
  const Renaming new_rules = makeDistinct(other.rules.rules, rules.rules, false);
  const Renaming new_attributes = makeDistinct(other.rules.attributes, rules.attributes, false);
  const Renaming new_terminals = makeDistinct(other.terminals, terminals, true);
  const auto rename = [&](Expression& expression) {
    for (const auto& [name, new_name] : new_attributes) {
      expression = expression.renamed(name, new_name);
    }
  };
  other.forEachOperation([&](Operation& operation) {
    if (auto* call = std::get_if<op::Call>(&operation.action)) {
      call->rule = new_rules.at(call->rule);
    } else if (auto* insert = std::get_if<op::Insert>(&operation.action)) {
      insert->terminal = new_terminals.at(insert->terminal);
    }
    for (Expression* expression : contentsOf(operation).expressions) {
      rename(*expression);
    }
  });
  for (Attribute& attribute : other.rules.attributes) {
    rename(attribute.value);
    rules.attributes.push_back(attribute);
  }
  for (Terminal& terminal : other.terminals) {
    terminal.fallback = terminal.fallback.empty() ? "" : new_terminals.at(terminal.fallback);
    if (std::ranges::count(terminals, terminal.name, &Terminal::name) == 0) {
      terminals.push_back(std::move(terminal));
    }
  }
  rules.rules.insert(rules.rules.end(), other.rules.rules.begin() + 1, other.rules.rules.end());
  return other.rules.rules.front().body;
}

}  // namespace mullion::inline document
